//! The way of a `Fstr_Fahrweg`. It states no positions, so they follow from the edges that it covers.

use std::collections::BTreeSet;

use pointwork_layout::{Direction, End, Length, NodePort, Port};

use super::net::{Net, Spot, Stretch};
use super::state::Item;
use crate::draft::Notes;

pub struct Way {
    /// The legs of the points that it passes.
    pub legs: Vec<NodePort>,
    pub length: Length,
    /// Its edges in running order, each with the direction. Empty if they form no single line.
    pub edges: Vec<(usize, Direction)>,
    stretches: Vec<Stretch>,
}

impl Way {
    pub fn covers(&self, edge: usize, offset: Length) -> bool {
        self.stretches.iter().any(|stretch| stretch.edge == edge && stretch.span.contains(&offset))
    }
}

/// `start` is the signal at which the path starts.
pub fn way<'x>(path: Item<'x>, start: Option<Item<'x>>, net: &Net<'x>, notes: &mut Notes) -> Way {
    let stretches = net.stretches(path, notes);
    let length = stretches.iter().map(|stretch| stretch.span.end - stretch.span.start).sum();
    let touched = touched_legs(&stretches, net);
    // The signal's own faults are reported where it is read.
    let starts = start.map(|signal| net.spots(signal, &mut Notes::new(""))).unwrap_or_default();
    let followed = starts.into_iter().find_map(|start| follow(start, &stretches, net));
    let Some(edges) = followed else {
        return Way { legs: touched, length, edges: Vec::new(), stretches };
    };

    let joints = edges.windows(2).flat_map(|pair| {
        let [(rear, leaving), (ahead, entering)] = [pair[0], pair[1]];
        [(rear, far_end(leaving)), (ahead, far_end(entering).other())]
    });
    let legs = joints.map(|arm| &net.ports[&arm]).filter(|leg| leg.port.side().is_some());
    let legs = Vec::from_iter(BTreeSet::from_iter(legs.cloned()));
    if legs.iter().any(|leg| !touched.contains(leg)) {
        let assumption = "A path's stretches do not meet, so its way was taken from their edges";
        notes.assume(path, assumption);
    }
    Way { legs, length, edges, stretches }
}

fn far_end(direction: Direction) -> End {
    direction.pick(End::End, End::Start)
}

fn is_mere_point(stretch: &Stretch, net: &Net<'_>) -> bool {
    stretch.span.is_empty() && net.edges[stretch.edge].length > Length::ZERO
}

/// The path's edges from its signal on. `None` unless one line runs over them all.
fn follow(start: Spot, stretches: &[Stretch], net: &Net<'_>) -> Option<Vec<(usize, Direction)>> {
    let covered = stretches.iter().filter(|stretch| !is_mere_point(stretch, net));
    let mut remaining = BTreeSet::from_iter(covered.map(|stretch| stretch.edge));
    let mut last = (start.edge, start.facing.direction()?);
    remaining.remove(&start.edge);
    let mut edges = vec![last];
    while !remaining.is_empty() {
        let arm = (last.0, far_end(last.1));
        let is_onward = |&next: &(usize, End)| {
            remaining.contains(&next.0) && !(net.is_leg(arm) && net.is_leg(next))
        };
        let [(edge, end)] = Vec::from_iter(net.beside(arm).filter(is_onward))[..] else {
            return None;
        };
        remaining.remove(&edge);
        last = (edge, end.inward());
        edges.push(last);
    }
    Some(edges)
}

/// The legs that the stretches reach, of the points whose toe they reach too.
fn touched_legs(stretches: &[Stretch], net: &Net<'_>) -> Vec<NodePort> {
    let mut reached = BTreeSet::new();
    for stretch in stretches.iter().filter(|stretch| !is_mere_point(stretch, net)) {
        let length = net.edges[stretch.edge].length;
        let ends = End::BOTH
            .into_iter()
            .filter(|end| end.pick(stretch.span.start == Length::ZERO, stretch.span.end == length));
        reached.extend(ends.map(|end| &net.ports[&(stretch.edge, end)]));
    }
    let is_passed = |leg: &&&NodePort| {
        leg.port.side().is_some() && reached.contains(&NodePort::new(leg.node.clone(), Port::Toe))
    };
    reached.iter().filter(is_passed).map(|&leg| leg.clone()).collect()
}
