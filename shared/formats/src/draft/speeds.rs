//! A source may state line speeds for many kinds of train. The project keeps the lowest.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Direction, Id, Length, Range, RangeKind, Speed, SpeedLimit};

use super::Notes;

/// Replaces overlapping line speeds by ranges that do not overlap. Equal speeds become one range,
/// unless their names differ.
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
        let [forward, backward] = Direction::BOTH
            .map(|direction| envelope(stated, direction, &mut dropped_a_higher_speed));
        let mut keep = |(mut range, speed): (Range, Speed), direction| {
            range.kind = RangeKind::Speed(SpeedLimit::new(speed, direction));
            result.push(range);
        };
        let key =
            |(range, speed): &(Range, Speed)| (range.from, range.to, *speed, range.name.clone());
        let mut backward =
            BTreeMap::from_iter(backward.into_iter().map(|stretch| (key(&stretch), stretch)));
        for stretch in forward {
            let twin = backward.remove(&key(&stretch));
            keep(stretch, twin.is_none().then_some(Direction::Forward));
        }
        for stretch in backward.into_values() {
            keep(stretch, Some(Direction::Backward));
        }
    }
    if dropped_a_higher_speed {
        notes.assume_once("Where several line speeds overlap, the lowest was kept for all trains.");
    }
    result
}

/// The lowest speed at each place, in order along the track.
fn envelope(
    stated: &[(Range, SpeedLimit)],
    direction: Direction,
    dropped: &mut bool,
) -> Vec<(Range, Speed)> {
    let applying = stated.iter().enumerate().filter(|(_, (_, limit))| limit.applies(direction));
    let edges =
        applying.flat_map(|(number, (range, _))| [(range.from, number), (range.to, number)]);
    let mut edges: Vec<(Length, usize)> = edges.collect();
    edges.sort_unstable();

    let (mut lowest, mut in_force) = (Vec::<(Range, Speed)>::new(), BTreeSet::new());
    for &[(from, number), (to, _)] in edges.array_windows() {
        // A range comes into force at its first edge, and goes out at its second.
        let toggled = (stated[number].1.speed, number);
        if !in_force.remove(&toggled) {
            in_force.insert(toggled);
        }
        let Some(&(speed, winner)) = in_force.first().filter(|_| from < to) else { continue };
        *dropped |= in_force.last().is_some_and(|highest| highest.0 > speed);
        let range = &stated[winner].0;
        match lowest.last_mut() {
            Some(last) if (last.0.to, last.1, &last.0.name) == (from, speed, &range.name) => {
                last.0.to = to
            }
            _ => lowest.extend(range.clipped(from, to).map(|part| (part, speed))),
        }
    }
    lowest
}
