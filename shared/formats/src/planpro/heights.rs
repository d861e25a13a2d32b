//! Heights along each edge. Gradients come from these, since the sign of `Neigung` cannot be
//! trusted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use pointwork_layout::{End, Length};

use super::net::{Arm, Net};
use super::state::State;
use crate::draft::Notes;

/// A distance to a height, and that height.
type Sighting = (Length, Length);

pub fn measure<'x>(state: &State<'x>, net: &mut Net<'x>, notes: &mut Notes) {
    let mut systems = BTreeSet::new();
    for point in state.all("Hoehenpunkt") {
        // A height at a distance from the track's axis is not the track's.
        if point.length("Seitlicher_Abstand", notes).is_some_and(|away| away != Length::ZERO) {
            notes.skip_many("height beside the track".into(), 1);
            continue;
        }
        let Some(height) = point.required_length("Hoehenpunkt_Hoehe", notes) else { continue };
        systems.extend(point.value("HSystem"));
        for spot in net.spots(point, notes) {
            net.edges[spot.edge].alignment.heights.push((spot.offset, height));
        }
    }
    if systems.len() > 1 {
        let systems = Vec::from_iter(systems).join(", ");
        notes.assume_once(format!("Heights in different systems ({systems}) were read as in one."));
    }
    for edge in &mut net.edges {
        let heights = &mut edge.alignment.heights;
        heights.sort();
        heights.dedup();
        if heights.array_windows().any(|[a, b]| (b.1 - a.1).abs() > b.0 - a.0) {
            notes.fault(edge.item, "has a step in its heights, so its gradients are in doubt");
        }
        heights.dedup_by_key(|point| point.0);
    }

    let nearest = nearest_heights(net);
    let at_nodes = Vec::from_iter(
        net.arms.values().filter_map(|arms| Some((arms, node_height(net, arms, &nearest)?))),
    );
    for (arms, (height, is_stated)) in at_nodes {
        if !is_stated {
            let assumption =
                "The height of a node was taken on a straight line between the nearest heights";
            notes.assume(net.edges[arms[0].0].item, assumption);
        }
        for &(edge, end) in arms {
            let offset = end.pick(Length::ZERO, net.edges[edge].length);
            let heights = &mut net.edges[edge].alignment.heights;
            if let Err(at) = heights.binary_search_by_key(&offset, |point| point.0) {
                heights.insert(at, (offset, height));
            }
        }
    }
}

/// The first height that a train comes to, once it has left a node by each arm.
fn nearest_heights(net: &Net<'_>) -> BTreeMap<Arm, Sighting> {
    let mut queue = BinaryHeap::new();
    for (number, edge) in net.edges.iter().enumerate() {
        let heights = &edge.alignment.heights;
        queue.extend(heights.first().map(|&first| Reverse((first, (number, End::Start)))));
        queue.extend(
            heights
                .last()
                .map(|last| Reverse(((edge.length - last.0, last.1), (number, End::End)))),
        );
    }
    let mut nearest = BTreeMap::new();
    while let Some(Reverse(((distance, height), arm))) = queue.pop() {
        if nearest.contains_key(&arm) {
            continue;
        }
        nearest.insert(arm, (distance, height));
        for (edge, end) in net.beside(arm).filter(|&other| !(net.is_leg(arm) && net.is_leg(other)))
        {
            queue.push(Reverse(((distance + net.edges[edge].length, height), (edge, end.other()))));
        }
    }
    nearest
}

/// The height of the node at these arms, and whether the file states it.
fn node_height(
    net: &Net<'_>,
    arms: &[Arm],
    nearest: &BTreeMap<Arm, Sighting>,
) -> Option<(Length, bool)> {
    let sightings = arms.iter().filter_map(|&arm| Some((*nearest.get(&arm)?, arm)));
    let ((near, from), arm) = sightings.clone().min()?;
    if near == Length::ZERO {
        return Some((from, true));
    }
    let opposite =
        sightings.filter(|&(_, other)| other != arm && !(net.is_leg(arm) && net.is_leg(other)));
    let ((far, to), _) = opposite.min()?;
    Some((from + (to - from).scaled(near.share_of(near + far)), false))
}
