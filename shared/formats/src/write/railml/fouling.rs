//! The stated fouling points, as clearance points on the legs of their junctions.

use pointwork_layout::{Length, Node, Port};

use super::{Export, Groups, Tag, added};
use crate::draft::MAX_FOULING_DISTANCE;
use crate::railml3::extensions::CLEARANCE_LEGS;

pub fn write(export: &Export<'_, '_>, groups: &mut Groups) {
    for node in &export.project.nodes {
        for (leg, id, distance) in clearance_points(export, node) {
            let tip = export.layout.tip(node, leg);
            let offset = tip.end.pick(distance, tip.track.length - distance);
            let at = export.spot(&id, &tip.track.id, offset, None).facing(None);
            let point = Tag::with_id("trainDetectionElement", id).set("type", "clearancePoint");
            groups.add("trainDetectionElements", point.child(at));
        }
    }
}

/// The legs whose first track reaches to the fouling point, each with an id and the distance.
pub fn clearance_points<'p>(
    export: &Export<'_, 'p>,
    node: &'p Node,
) -> Vec<(Port, String, Length)> {
    let legs = CLEARANCE_LEGS.into_iter().enumerate();
    let points =
        legs.filter(|(_, leg)| node.kind.ports().contains(leg)).filter_map(|(number, leg)| {
            let reach = export.layout.tip(node, leg).track.length.min(MAX_FOULING_DISTANCE);
            let distance = if leg.is_at_a() { node.fouling_point_a? } else { node.fouling_point? };
            let id = added(&node.id, format!("fouling{number}"));
            (distance > Length::ZERO && distance <= reach).then_some((leg, id, distance))
        });
    points.collect()
}

/// Adds to a node's element its turnout type, and each fouling point that no clearance point shows.
pub fn with_facts<'p>(export: &Export<'_, 'p>, node: &'p Node, element: Tag) -> Tag {
    let points = clearance_points(export, node);
    let is_unshown = |is_at_a| points.iter().all(|(leg, ..)| leg.is_at_a() != is_at_a);
    // The quotes keep a name such as `190` from being read as a number.
    element
        .text_fact("turnout_type", &node.turnout_type)
        .fact("fouling_point_mm", node.fouling_point.filter(|_| is_unshown(false)))
        .fact("fouling_point_a_mm", node.fouling_point_a.filter(|_| is_unshown(true)))
}
