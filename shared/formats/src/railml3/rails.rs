//! Walks along the tracks of a draft, from signal to signal.

use std::collections::HashMap;

use pointwork_layout::{Direction, End, Id, Length, NodeKind, NodePort, Track};

use crate::draft::Draft;

pub struct Rails<'d> {
    tracks: HashMap<&'d Id, &'d Track>,
    kinds: HashMap<&'d Id, NodeKind>,
    at_port: HashMap<&'d NodePort, (&'d Track, End)>,
    /// The offsets of the signals on each track that stop trains in one direction.
    signals: HashMap<(&'d Id, Direction), Vec<Length>>,
}

impl<'d> Rails<'d> {
    pub fn new(draft: &'d Draft<'_>) -> Self {
        let mut signals = HashMap::<_, Vec<_>>::new();
        for object in &draft.objects {
            if let Some(direction) = object.route_direction() {
                signals.entry((&object.track, direction)).or_default().push(object.offset);
            }
        }
        let ends = draft.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        Self {
            tracks: draft.tracks.iter().map(|track| (&track.id, track)).collect(),
            kinds: draft.nodes.iter().map(|node| (&node.id, node.kind)).collect(),
            at_port: ends.map(|(track, end)| (track.at(end), (track, end))).collect(),
            signals,
        }
    }

    pub fn track(&self, id: &Id) -> Option<&'d Track> {
        self.tracks.get(id).copied()
    }

    /// The offset of the first signal that faces `facing`, beyond `start` if there is one.
    pub fn next_signal(
        &self,
        track: &'d Track,
        start: Option<Length>,
        heading: Direction,
        facing: Direction,
    ) -> Option<Length> {
        let along = |offset: Length| heading.pick(offset, -offset);
        let offsets = self.signals.get(&(&track.id, facing))?.iter().copied();
        let ahead =
            offsets.filter(|&offset| start.is_none_or(|start| along(offset) > along(start)));
        ahead.min_by_key(|&offset| along(offset))
    }

    /// The tracks that a train can go on to from a port, each with the end at which it enters.
    pub fn onward(&self, from: &'d NodePort) -> impl Iterator<Item = (&'d Track, End)> {
        let exits = self.kinds.get(&from.node).into_iter().flat_map(|kind| kind.exits(from.port));
        exits.filter_map(|port| self.at_port.get(&NodePort::new(from.node.clone(), port)).copied())
    }
}
