//! The speeds that the interlocking states beyond a signal and on the approach to it.
//!
//! Each becomes a restriction over every way, as far as the next main signal for those trains.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{
    Direction, End, Id, Length, NodeKind, NodePort, RangeKind, Speed, SpeedLimit, Track,
};

use super::file::File;
use super::lineside::Objects;
use crate::draft::Draft;
use crate::xml::ElementExt;

/// A walk along the rails from a signal.
struct Walk<'x> {
    speed: Speed,
    source: &'x str,
    signal: usize,
    /// Whether the walk runs against the trains that the speed is for.
    is_in_rear: bool,
}

pub fn read<'x>(file: &File<'x>, objects: &Objects<'x>, draft: &mut Draft<'x>) {
    let mut walks = Vec::new();
    for &asset in file.assets("signalIL") {
        for (attribute, is_in_rear) in [("passingSpeed", false), ("approachSpeed", true)] {
            let Some(speed) = draft.notes.speed(asset, attribute) else { continue };
            let assumption = "A signal's speed was taken to hold as far as the next main signal";
            draft.notes.assume(asset, assumption);
            let source = asset.attr("id").unwrap_or(attribute);
            let signals = objects.made_from(asset.reference("refersTo").unwrap_or_default());
            walks.extend(signals.map(|signal| Walk { speed, source, signal, is_in_rear }));
        }
    }
    if walks.is_empty() {
        return;
    }
    // The lowest speed comes first, so no later walk needs to enter a track again.
    walks.sort_by_key(|walk| walk.speed);
    let (rails, mut entered, mut found) = (Rails::new(draft), HashSet::new(), Vec::new());
    for Walk { speed, source, signal, is_in_rear } in walks {
        let signal = &draft.objects[signal];
        let Some((track, facing)) = rails.tracks.get(&signal.track).zip(signal.kind.direction())
        else {
            continue;
        };
        let turned =
            |direction: Direction| if is_in_rear { direction.reversed() } else { direction };
        let mut open = vec![(*track, Some(signal.offset), turned(facing))];
        while let Some((track, start, heading)) = open.pop() {
            let from = start.unwrap_or(heading.pick(Length::ZERO, track.length));
            let stop = rails.next_signal(track, start, heading, turned(heading));
            let to = stop.unwrap_or(heading.pick(track.length, Length::ZERO));
            let limit = SpeedLimit::new(speed, Some(turned(heading)));
            found.push((source, track.id.clone(), from.min(to)..from.max(to), limit));
            let exit = track.at(heading.pick(End::End, End::Start));
            for (next, end) in rails.onward(exit).filter(|_| stop.is_none()) {
                if entered.insert((&next.id, end, is_in_rear)) {
                    open.push((next, None, end.inward()));
                }
            }
        }
    }
    for (source, track, span, limit) in found {
        draft.add_range(
            &format!("{source}.speed"),
            &track,
            span,
            RangeKind::SpeedRestriction(limit),
        );
    }
}

struct Rails<'d> {
    tracks: HashMap<&'d Id, &'d Track>,
    kinds: HashMap<&'d Id, NodeKind>,
    at_port: HashMap<&'d NodePort, (&'d Track, End)>,
    /// The offsets of the main signals on each track that face one way.
    signals: HashMap<(&'d Id, Direction), Vec<Length>>,
}

impl<'d> Rails<'d> {
    fn new(draft: &'d Draft<'_>) -> Self {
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

    /// The offset of the first main signal that faces `facing`, beyond `start` if there is one.
    fn next_signal(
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
    fn onward(&self, from: &'d NodePort) -> impl Iterator<Item = (&'d Track, End)> {
        let exits = self.kinds.get(&from.node).into_iter().flat_map(|kind| kind.exits(from.port));
        exits.filter_map(|port| self.at_port.get(&NodePort::new(from.node.clone(), port)).copied())
    }
}
