//! A source may state line speeds for many kinds of train. The project keeps the lowest.

use std::collections::BTreeMap;

use pointwork_layout::{Direction, Id, Length, Range, RangeKind, Speed, SpeedLimit};

use super::Notes;

/// Replaces overlapping line speeds by ranges that do not overlap.
pub fn lowest_wins(ranges: Vec<Range>, notes: &mut Notes) -> Vec<Range> {
    let mut result = Vec::new();
    let mut by_track = BTreeMap::<Id, Vec<(Range, SpeedLimit)>>::new();
    for range in ranges {
        match range.kind {
            RangeKind::Speed(limit) => {
                by_track.entry(range.track.clone()).or_default().push((range, limit))
            }
            _ => result.push(range),
        }
    }
    let mut dropped_a_higher_speed = false;
    for stated in by_track.values() {
        let [forward, mut backward] = Direction::BOTH
            .map(|direction| envelope(stated, direction, &mut dropped_a_higher_speed));
        let mut keep = |(mut range, speed): (Range, Speed), direction| {
            range.kind = RangeKind::Speed(SpeedLimit::new(speed, direction));
            result.push(range);
        };
        for own in forward {
            let same = |other: &(Range, Speed)| {
                (other.0.from, other.0.to, other.1) == (own.0.from, own.0.to, own.1)
            };
            let twin = backward.iter().position(same).map(|index| backward.remove(index));
            keep(own, twin.is_none().then_some(Direction::Forward));
        }
        backward.into_iter().for_each(|own| keep(own, Some(Direction::Backward)));
    }
    if dropped_a_higher_speed {
        notes.assume_once("Where several line speeds overlap, the lowest was kept for all trains.");
    }
    result
}

fn envelope(
    stated: &[(Range, SpeedLimit)],
    direction: Direction,
    dropped: &mut bool,
) -> Vec<(Range, Speed)> {
    let stated: Vec<_> = stated.iter().filter(|(_, limit)| limit.applies(direction)).collect();
    let mut edges: Vec<Length> =
        stated.iter().flat_map(|(range, _)| [range.from, range.to]).collect();
    edges.sort();
    edges.dedup();

    let mut lowest: Vec<(Range, Speed)> = Vec::new();
    for edge in edges.windows(2) {
        let covering = stated
            .iter()
            .filter_map(|(range, limit)| Some((range.clipped(edge[0], edge[1])?, limit.speed)));
        let Some((range, speed)) = covering.clone().min_by_key(|&(_, speed)| speed) else {
            continue;
        };
        *dropped |= covering.into_iter().any(|(_, other)| other > speed);
        match lowest.last_mut() {
            Some(last) if (last.0.to, last.1) == (range.from, speed) => last.0.to = range.to,
            _ => lowest.push((range, speed)),
        }
    }
    lowest
}
