//! Fouling points, which the source gives as a distance from their switch or crossing.

use pointwork_layout::{Id, Length, Node, Port};

use super::ways::Ways;
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// The distance's name in railML 2.5, and in the Norwegian extension of earlier versions.
const NAMES: [&str; 2] = ["clearancePosOffset", "clearance"];

/// A node whose fouling points are known.
pub struct Clearance<'x> {
    element: Element<'x>,
    node: Id,
    legs: Vec<Port>,
    distance: Length,
}

impl<'x> Clearance<'x> {
    pub fn read(element: Element<'x>, node: &Node, notes: &mut Notes) -> Option<Self> {
        let name = NAMES.into_iter().find(|name| element.attr(name).is_some())?;
        let distance = notes.length(element, name)?;
        if distance <= Length::ZERO {
            notes.skip_attribute(element, name);
            return None;
        }
        let legs = node.kind.ports().iter().copied().filter(|port| port.side().is_some()).collect();
        Some(Self { element, node: node.id.clone(), legs, distance })
    }
}

/// Puts a fouling point on each leg, once all tracks are joined.
pub fn add<'x>(clearances: &[Clearance<'x>], draft: &mut Draft<'x>) {
    if clearances.is_empty() {
        return;
    }
    let ways = Ways::new(draft);
    let mut places = Vec::new();
    for clearance in clearances {
        for &leg in &clearance.legs {
            let first = ways.leaving(&clearance.node, leg);
            let mut remaining = clearance.distance;
            let mut along = first.into_iter().flat_map(|first| ways.along(first));
            let place = along.find_map(|(track, direction)| {
                let offset = direction.pick(remaining, track.length - remaining);
                let is_here = remaining <= track.length;
                remaining = remaining - track.length;
                is_here.then(|| (track.id.clone(), offset))
            });
            places.push((clearance, place));
        }
    }
    for (Clearance { element, node, .. }, place) in places {
        match place {
            Some(place) => draft.add_fouling_point_of(*element, node, place),
            None => draft.notes.assume(
                *element,
                "A fouling point beyond the next junction or track end was left out",
            ),
        }
    }
}
