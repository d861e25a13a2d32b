//! Walks along the tracks of a draft, from signal to signal.

use std::collections::HashMap;

use pointwork_layout::{Direction, End, Id, Length, NodeKind, NodePort, Object, Track};

use crate::draft::Draft;

pub struct Rails<'d> {
    tracks: HashMap<&'d Id, &'d Track>,
    kinds: HashMap<&'d Id, NodeKind>,
    at_port: HashMap<&'d NodePort, (&'d Track, End)>,
    /// The offsets of the signals on each track that stop trains in one direction.
    signals: HashMap<(&'d Id, Direction), Vec<Length>>,
}

impl<'d> Rails<'d> {
    /// `stops` gives the direction of the trains that stop at an object, given with its number.
    pub fn new(draft: &'d Draft<'_>, stops: impl Fn(usize, &Object) -> Option<Direction>) -> Self {
        let mut signals = HashMap::<_, Vec<_>>::new();
        for (number, object) in draft.objects.iter().enumerate() {
            if let Some(direction) = stops(number, object) {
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

    /// Whether a train that passes a signal comes to a junction before any signal stops it.
    pub fn leads_to_junction(&self, signal: &Object) -> bool {
        let (mut way, mut start) =
            (self.track(&signal.track).zip(signal.kind.direction()), Some(signal.offset));
        // A ring of plain track has no end.
        for _ in 0..=self.tracks.len() {
            let Some((track, heading)) = way else { break };
            if self.next_signal(track, start.take(), heading, heading).is_some() {
                break;
            }
            let exit = track.at(heading.pick(End::End, End::Start));
            if self.kinds.get(&exit.node).is_some_and(|kind| kind.is_junction()) {
                return true;
            }
            way = self.onward(exit).next().map(|(next, end)| (next, end.inward()));
        }
        false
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
