//! Gives the tracks gradients, speeds and the other kinds of range.

use pointwork_layout::{
    Direction, Gradient, Kilometrage, Length, Platform, Project, Range, RangeKind, SpecialBrake,
    SpeedLimit,
};

use crate::Dice;
use crate::track::{LaidTrack, Role};

type Span = std::ops::Range<Length>;

pub fn cover(dice: &mut Dice, project: &mut Project, tracks: &[LaidTrack]) {
    let steepest_per_mille = dice.pick(&[0, 4, 12, 25]);
    let mut ranges = Vec::new();
    for track in tracks.iter().filter(|track| track.length > Length::ZERO) {
        let mut stated = gradients(dice, track, steepest_per_mille);
        stated.extend(line_speeds(dice, track));
        stated.extend(conditions(dice, track));
        for (span, kind) in stated.into_iter().filter(|(span, _)| !span.is_empty()) {
            let mut range = Range::new(format!("R{}", ranges.len() + 1), &*track.id, span, kind);
            range.name = dice.name();
            ranges.push(range);
        }
    }
    project.ranges = ranges.into_iter().collect();
}

fn gradients(dice: &mut Dice, track: &LaidTrack, steepest: i32) -> Vec<(Span, RangeKind)> {
    let pieces = pieces(dice, track);
    let gradient = |span| {
        let tenths = if dice.one_in(3) { 0 } else { dice.number(-10 * steepest..=10 * steepest) };
        let gradient = Gradient::from_units(i64::from(tenths) * Gradient::SCALE / 10);
        (!dice.one_in(8)).then_some((span, RangeKind::Gradient(gradient)))
    };
    pieces.into_iter().filter_map(gradient).collect()
}

fn line_speeds(dice: &mut Dice, track: &LaidTrack) -> Vec<(Span, RangeKind)> {
    let mut speeds = Vec::new();
    for span in pieces(dice, track) {
        let directions = match dice.number(0..=7) {
            0 | 1 => vec![None],
            2 => Direction::BOTH.map(Some).into(),
            _ => Vec::new(),
        };
        for direction in directions {
            let limit = SpeedLimit::new(dice.speed(30..=160), direction);
            speeds.push((span.clone(), RangeKind::Speed(limit)));
        }
    }
    speeds
}

fn conditions(dice: &mut Dice, track: &LaidTrack) -> Vec<(Span, RangeKind)> {
    let restriction = SpeedLimit::new(dice.speed(20..=80), dice.maybe(2, Dice::direction));
    let kilometrage = Kilometrage::new(dice.metres(3000..=90_000), dice.direction());
    let platform_odds = if track.role == Role::Road { 2 } else { 50 };
    let kinds = [
        (10, RangeKind::SpeedRestriction(restriction)),
        (15, RangeKind::ReducedAdhesion),
        (15, RangeKind::BrakeInhibition(dice.pick(&SpecialBrake::ALL))),
        (platform_odds, RangeKind::Platform(Platform::on(dice.maybe(2, Dice::side)))),
        (4, RangeKind::Kilometrage(kilometrage)),
    ];
    let somewhere = |(odds, kind)| {
        let (one, other) = (dice.offset(track.length), dice.offset(track.length));
        dice.one_in(odds).then_some((one.min(other)..one.max(other), kind))
    };
    kinds.into_iter().filter_map(somewhere).collect()
}

/// The whole track, in up to three pieces.
fn pieces(dice: &mut Dice, track: &LaidTrack) -> Vec<Span> {
    let mut cuts = vec![Length::ZERO, track.length];
    if track.role != Role::Throat {
        cuts.extend((0..dice.number(0..=2)).map(|_| dice.offset(track.length)));
    }
    cuts.sort();
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
