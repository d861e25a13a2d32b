//! The speed and the direction that a signal shows must be those of the way, as the points really lie.

use pointwork_vital::logic::Role;

use super::{Builder, Claim, Goal, Parts};
use crate::circuit::Bit;
use crate::rails::{Path, SignalId};

/// One goal for each signal that has an indicator.
pub(super) fn goals(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Goal> {
    let mut goals = Vec::new();
    for signal in (0..builder.rails.signals.len()).map(SignalId) {
        let wrong = [wrong_speeds, wrong_directions, wrong_announcements]
            .map(|states| states(builder, parts, signal))
            .concat();
        if !wrong.is_empty() {
            let mut breaches =
                Vec::from_iter(wrong.into_iter().map(|state| builder.circuit.after(state)));
            breaches.extend(falling_speeds(builder, parts, signal));
            goals.push(Goal { claim: Claim::SafeIndication(signal), breaches });
        }
    }
    goals.extend(of_distant_signals(builder, parts));
    goals
}

fn of_distant_signals(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Goal> {
    let (Builder { rails, wiring, circuit, .. }, Parts { trackside, unit, .. }) = (builder, parts);
    let of_signal = |(number, &distant): (usize, &Option<usize>)| {
        let ways = &rails.distants[distant?].ways;
        let of_output = |&(kmh, output): &(u32, usize)| {
            let reasons = Vec::from_iter(ways.iter().map(|(main, needs)| {
                let lies = needs.iter().map(|need| trackside.lies(need.machine, need.state));
                circuit.all(lies.chain([trackside.shows_speed(*main, kmh)]))
            }));
            let conditions = [unit.latch(Some(output)), circuit.none(reasons)];
            let is_wrong = circuit.all(conditions);
            circuit.after(is_wrong)
        };
        let outputs = wiring.family(Role::DistantAnnouncesSpeed, Some(number));
        let breaches = Vec::from_iter(outputs.iter().map(of_output));
        (!breaches.is_empty())
            .then_some(Goal { claim: Claim::SafeAnnouncement(distant?), breaches })
    };
    wiring.distants.iter().enumerate().filter_map(of_signal).collect()
}

/// The states in which a signal permits a move with no speed, with two, or with one that is too
/// high. Nor may it show a train that has taken it a speed which is for another overlap.
fn wrong_speeds(builder: &mut Builder<'_>, parts: Parts<'_>, signal: SignalId) -> Vec<Bit> {
    let (Builder { rails, circuit, .. }, Parts { trackside, trains, .. }) = (builder, parts);
    let speeds = trackside.speeds(signal);
    if speeds.is_empty() {
        return Vec::new();
    }
    let permits = circuit.all([trackside.shows_proceed(signal), !trains.at(signal).is_on_the_way]);
    let outputs = || speeds.iter().map(|&(_, is_shown)| is_shown);
    let mut faults = vec![circuit.none(outputs()), !circuit.at_most_one(outputs())];
    for (id, path) in rails[signal].leaving.iter().map(|&id| (id, &rails[id])) {
        let too_high = speeds.iter().filter(|&&(kmh, _)| f64::from(kmh) > path.speed.value());
        let is_too_high = circuit.any(too_high.map(|&(_, is_shown)| is_shown));
        let leads = trackside.leads_to_end(circuit, rails, path);
        faults.push(circuit.all([leads, is_too_high]));
        for (pace, is_shown) in trackside.paces(circuit, path).into_iter().enumerate() {
            let has_taken = [trains.is_committed_to(id), trains.keeps_to(id, pace)];
            faults.push(circuit.all(has_taken.into_iter().chain([!is_shown])));
        }
    }
    faults.into_iter().map(|fault| circuit.all([permits, fault])).collect()
}

/// The steps in which the speed falls before a train that may be unable to stop at the signal.
fn falling_speeds(builder: &mut Builder<'_>, parts: Parts<'_>, signal: SignalId) -> Vec<Bit> {
    let (circuit, speeds) = (&mut builder.circuit, parts.trackside.speeds(signal));
    let falls_from = |&(kmh, is_shown): &(u32, Bit)| {
        let lower = speeds.iter().filter(|&&(lower, _)| lower < kmh);
        let shows_lower = circuit.any(lower.map(|&(_, is_shown)| is_shown));
        let is_too_late = circuit.all([shows_lower, parts.trains.at(signal).is_committed]);
        let is_too_late = circuit.after(is_too_late);
        circuit.all([is_shown, is_too_late])
    };
    speeds.iter().map(falls_from).collect()
}

fn wrong_directions(builder: &mut Builder<'_>, parts: Parts<'_>, signal: SignalId) -> Vec<Bit> {
    let wiring = builder.wiring;
    let of_output = |&(end, output): &(u32, usize)| {
        let ends_there = |path: &Path| Bit::from(wiring.endpoint(end) == Some(&*path.key.end));
        is_unfounded(builder, parts, signal, output, ends_there)
    };
    wiring.indicators(Role::ShowsDirection, signal).iter().map(of_output).collect()
}

fn wrong_announcements(builder: &mut Builder<'_>, parts: Parts<'_>, signal: SignalId) -> Vec<Bit> {
    let wiring = builder.wiring;
    let of_output = |&(kmh, output): &(u32, usize)| {
        let is_shown_next = |path: &Path| {
            path.end.map_or(Bit::FALSE, |next| parts.trackside.shows_speed(next, kmh))
        };
        is_unfounded(builder, parts, signal, output, is_shown_next)
    };
    wiring.indicators(Role::AnnouncesSpeed, signal).iter().map(of_output).collect()
}

/// Whether an output is on, though the points lead along no path for which it `is_right`.
fn is_unfounded(
    Builder { rails, circuit, .. }: &mut Builder<'_>,
    Parts { trackside, unit, .. }: Parts<'_>,
    signal: SignalId,
    output: usize,
    is_right: impl Fn(&Path) -> Bit,
) -> Bit {
    let reasons = Vec::from_iter(rails[signal].leaving.iter().map(|&path| {
        let leads = trackside.leads_to_end(circuit, rails, &rails[path]);
        circuit.all([leads, is_right(&rails[path])])
    }));
    let has_no_reason = circuit.none(reasons);
    circuit.all([unit.latch(Some(output)), has_no_reason])
}
