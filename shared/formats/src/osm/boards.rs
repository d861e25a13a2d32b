//! Speed boards. The ways usually state the same speed, and a board counts only where they do not.

use std::collections::BTreeMap;

use pointwork_layout::{Direction, Length, RangeKind, Speed, SpeedLimit};

use super::network::OsmNetwork;
use super::profiles::LineSpeeds;
use super::tags::Tags;
use crate::draft::Draft;

/// The boards of each chain in each direction.
#[derive(Default)]
pub struct SpeedBoards<'e>(BTreeMap<(usize, Direction), Vec<Board<'e>>>);

struct Board<'e> {
    offset: Length,
    speed: Speed,
    tags: &'e Tags,
}

impl<'e> SpeedBoards<'e> {
    pub fn insert(
        &mut self,
        (chain, offset, direction): (usize, Length, Direction),
        speed: Speed,
        tags: &'e Tags,
    ) {
        self.0.entry((chain, direction)).or_default().push(Board { offset, speed, tags });
    }

    /// Adds a restriction from each board up to the next, or to where the line speed is as low.
    pub fn restrict(
        self,
        network: &OsmNetwork<'_>,
        line_speeds: &[LineSpeeds],
        draft: &mut Draft<'_>,
    ) {
        for ((number, direction), mut boards) in self.0 {
            let chain = &network.chains[number];
            // Turns an offset into the distance run on the track, and back.
            let run = |offset: Length| direction.pick(offset, chain.length() - offset);
            boards.sort_by_key(|board| run(board.offset));
            for &Board { offset, speed, tags } in &boards {
                let from = run(offset);
                let next = boards.get(boards.partition_point(|board| run(board.offset) <= from));
                let slow = line_speeds[number].at_most(speed, direction).filter_map(|span| {
                    let [entry, exit] =
                        direction.pick([span.start, span.end], [span.end, span.start]).map(run);
                    (exit > from).then_some(entry.max(from))
                });
                let to =
                    slow.fold(next.map_or(chain.length(), |next| run(next.offset)), Length::min);
                if from == chain.length() {
                    draft.notes.skip_many("speed board at the end of a track".into(), 1);
                } else if from < to {
                    let assumption = "A speed board below the line speed became a restriction, \
                                      up to the next board or junction at most";
                    draft.notes.assume(tags, assumption);
                    let span = direction.pick(from..to, run(to)..run(from));
                    let kind = RangeKind::SpeedRestriction(SpeedLimit::new(speed, Some(direction)));
                    draft.add_range(&format!("{}.restriction", tags.id()), &chain.id, span, kind);
                }
            }
        }
    }
}
