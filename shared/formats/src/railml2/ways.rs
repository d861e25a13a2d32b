//! Follows the draft's tracks from one to the next, as far as there is no junction.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Direction, End, NodeKind, NodePort, Port, Track};

use crate::draft::Draft;

/// A track, and a direction of travel on it.
pub type Way<'d> = (&'d Track, Direction);

pub struct Ways<'d> {
    by_port: HashMap<(&'d str, Port), Way<'d>>,
    joints: HashSet<&'d str>,
}

impl<'d> Ways<'d> {
    pub fn new(draft: &'d Draft<'_>) -> Self {
        let ends = draft.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        let by_port = ends.map(|(track, end)| {
            ((&*track.at(end).node, track.at(end).port), (track, end.inward()))
        });
        let joints = draft.nodes.iter().filter(|node| node.kind == NodeKind::Connection);
        Self { by_port: by_port.collect(), joints: joints.map(|node| &*node.id).collect() }
    }

    /// The way that leads away from a port of a node.
    pub fn leaving(&self, node: &'d str, port: Port) -> Option<Way<'d>> {
        self.by_port.get(&(node, port)).copied()
    }

    /// `first`, and the ways that follow it over plain joints. A ring is run round once.
    pub fn along(&self, first: Way<'d>) -> impl Iterator<Item = Way<'d>> {
        std::iter::successors(Some(first), move |&way| {
            let NodePort { node, port, .. } = far_end(way);
            let joint = self.joints.get(&**node)?;
            let next = self.leaving(joint, if *port == Port::A { Port::B } else { Port::A })?;
            (next.0.id != first.0.id).then_some(next)
        })
    }
}

fn far_end((track, direction): Way<'_>) -> &NodePort {
    track.at(direction.pick(End::End, End::Start))
}
