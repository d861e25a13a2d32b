//! The fouling point and the turnout type of a switch or crossing.

use pointwork_layout::{Length, Node, NodeKind};

use crate::draft::{Notes, turnout_type};
use crate::xml::{Element, ElementExt};

/// The distance's name in railML 2.5, and in the Norwegian extension of earlier versions.
const NAMES: [&str; 2] = ["clearancePosOffset", "clearance"];

pub fn read(element: Element<'_>, node: &mut Node, notes: &mut Notes) {
    let distance = clearance(element, notes);
    node.fouling_point = distance;
    if matches!(node.kind, NodeKind::Points(_)) {
        node.turnout_type = element.attr("model").map(turnout_type).unwrap_or_default();
    } else {
        node.fouling_point_a = distance;
    }
}

fn clearance(element: Element<'_>, notes: &mut Notes) -> Option<Length> {
    let name = NAMES.into_iter().find(|name| element.attr(name).is_some())?;
    let distance = notes.length(element, name)?;
    if distance <= Length::ZERO {
        notes.skip_attribute(element, name);
        return None;
    }
    Some(distance)
}
