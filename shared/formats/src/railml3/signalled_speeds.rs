//! The speeds that the interlocking states beyond a signal and on the approach to it.
//!
//! Each becomes a restriction over every way, as far as the next main signal for those trains.

use std::collections::HashSet;

use pointwork_layout::{Direction, End, Length, RangeKind, Speed, SpeedLimit};

use super::file::File;
use super::lineside::Objects;
use super::rails::Rails;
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
        let Some((track, facing)) = rails.track(&signal.track).zip(signal.kind.direction()) else {
            continue;
        };
        let turned =
            |direction: Direction| if is_in_rear { direction.reversed() } else { direction };
        let mut open = vec![(track, Some(signal.offset), turned(facing))];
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
