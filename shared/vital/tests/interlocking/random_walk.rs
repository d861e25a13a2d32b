//! Careless orders, stray occupations and faults in a seeded random order. Nothing unsafe may follow.

use std::collections::BTreeSet;

use fastrand::Rng;
use pointwork_vital::interlocking::State::{Derailing, Left, Passable, Proceed, Right};
use pointwork_vital::interlocking::{Occupancy, Part, Route, State, Table};
use pointwork_vital::telegram::route_state::State as RouteState;

use crate::station::*;
use crate::table::*;

const SEEDS: u64 = 100;
const ACTIONS_PER_SEED: usize = 200;

#[test]
fn no_order_of_events_breaks_a_safety_rule() {
    let (mut cleared_routes, mut seen_states) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..SEEDS {
        let (mut station, mut random) = (Station::new(), Rng::with_seed(seed));
        let steps = (0..ACTIONS_PER_SEED).flat_map(|_| random_action(&mut random));
        for (number, step) in steps.enumerate() {
            let before = station.clone();
            let is_refused = station.take(step).is_err();
            let rules = [
                ("a refusal changes nothing", !is_refused || is_as_if_idle(&before, &station)),
                ("held routes do not meet", routes_are_apart(&station)),
                ("held machines are locked", held_machines_are_locked(&station)),
                ("only free machines start to move", throws_are_safe(&before, &station)),
                ("a proceed aspect has a safe route", proceed_aspects_are_safe(&station)),
                ("an approached route is held", approached_routes_are_held(&before, &station)),
            ];
            for (rule, holds) in rules {
                assert!(holds, "seed {seed}, step {number}, {step:?}, breaks the rule: {rule}");
            }
            for route in station.routes() {
                seen_states.insert((route.state() as u8, route.freed() > 0));
                if route.state() == RouteState::Cleared {
                    cleared_routes.insert(route.entry());
                }
            }
        }
    }
    // A walk that never got far would keep every rule.
    assert_eq!(cleared_routes.len(), ROUTES.len() - 1, "every permitted route has cleared");
    assert!(RouteState::ALL.iter().all(|&state| seen_states.contains(&(state as u8, false))));
    assert!(seen_states.contains(&(RouteState::Occupied as u8, true)), "a section has been freed");
}

/// Repairs outnumber faults, or hardly a signal would clear. Time passes one cycle to a step, so
/// that the rules are checked after every cycle.
fn random_action(random: &mut Rng) -> Vec<Step> {
    let section = pick(random, &SECTIONS);
    let throws = [(P1, Left), (P1, Right), (P2, Left), (P2, Right), (D, Passable), (D, Derailing)];
    let (machine, to) = pick(random, &throws);
    match random.u32(0..100) {
        0..25 => vec![Set(pick(random, &ROUTES))],
        25..37 => vec![Cancel(pick(random, &SIGNALS))],
        37..42 => vec![Throw(machine, to)],
        42..50 => vec![Occupy(section)],
        50..52 => vec![Report(section)],
        52..66 => vec![Clear(section)],
        66..72 => SECTIONS.map(Clear).into(),
        72..75 => vec![Fail(pick(random, &DEVICES))],
        75..82 => DEVICES.map(Repair).into(),
        82..86 => RUN_TO_PLATFORM.into(),
        86..88 => vec![Restart],
        88..99 => vec![Wait(CYCLE_MS); random.usize(1..60)],
        _ => vec![Wait(CYCLE_MS); 1300],
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn is_as_if_idle(before: &Station, after: &Station) -> bool {
    let mut idle = before.clone();
    idle.cycle(None).unwrap();
    idle.slots == after.slots && idle.drives == after.drives
}

fn routes_are_apart(station: &Station) -> bool {
    let are_apart = |first: &Route, second: &Route| {
        let are_whole = first.freed() == 0 && second.freed() == 0;
        let (first_path, second_path) = (station.held_path(first), station.held_path(second));
        (!are_whole || station.table.are_compatible(first.entry(), second.entry()))
            && !first_path.iter().any(|section| second_path.contains(section))
    };
    (station.routes().enumerate())
        .all(|(at, first)| station.routes().skip(at + 1).all(|second| are_apart(first, second)))
}

/// The devices that the paths and flanks of all routes still hold, with the states that they need.
fn held_locks(station: &Station) -> impl Iterator<Item = (Device, State)> {
    station.routes().flat_map(|route| {
        let parts = [Part::Path, Part::Flank].map(|part| station.table.needs(route.entry(), part));
        let locks = parts.into_iter().flat_map(|needs| needs.locks);
        let held = locks.filter(|&&(_, _, stage)| stage >= route.freed());
        held.map(|&(device, state, _)| (device, state))
    })
}

fn held_machines_are_locked(station: &Station) -> bool {
    held_locks(station).all(|(device, _)| station.drive(device).is_locked)
}

fn throws_are_safe(before: &Station, after: &Station) -> bool {
    MACHINES.into_iter().all(|machine| {
        let order = after.drive(machine).order;
        let Some(to) = order.filter(|_| order != before.drive(machine).order) else { return true };
        let section = after.table.section_of(machine as usize).unwrap();
        after.sections[section] == Occupancy::Clear
            && held_locks(after).all(|(device, state)| device != machine || state == to)
    })
}

fn proceed_aspects_are_safe(station: &Station) -> bool {
    let mut at_proceed =
        SIGNALS.into_iter().filter(|&signal| station.drive(signal).order == Some(Proceed));
    at_proceed.all(|signal| {
        station.routes().any(|route| {
            let locks = station.table.needs(route.entry(), Part::Path).locks;
            locks.iter().any(|&(device, state, _)| (device, state) == (signal, Proceed))
                && is_safe_to_enter(station, route)
        })
    })
}

fn is_safe_to_enter(station: &Station, route: &Route) -> bool {
    let entry_of = |route: &Route| station.table.entry(route.entry()).unwrap();
    let end_signal = entry_of(route).end_signal;
    let mut routes_ahead =
        station.routes().filter(|next| Some(entry_of(next).signal) == end_signal);
    route.state() == RouteState::Cleared
        && is_proved(station, route, Part::Path)
        && is_proved(station, route, Part::Flank)
        && (is_proved(station, route, Part::Overlap)
            || routes_ahead.any(|next| is_proved(station, next, Part::Path)))
        && end_signal.is_none_or(|signal| station.detected(DEVICES[signal]).is_some())
}

/// Whether one part of a route is clear, and its devices are locked, detected and at rest.
fn is_proved(station: &Station, route: &Route, part: Part) -> bool {
    let needs = station.table.needs(route.entry(), part);
    let is_clear = |&section: &Section| station.sections[section as usize] == Occupancy::Clear;
    let is_in_place = |&(device, state, _): &(Device, State, usize)| {
        let (drive, detected) = (station.drive(device), station.detected(device));
        drive.is_locked
            && match state {
                Proceed => detected.is_some(),
                _ => detected == Some(state) && drive.order.is_none(),
            }
    };
    needs.sections.iter().all(is_clear) && needs.locks.iter().all(is_in_place)
}

/// Whether each route that was cleared for a waiting train is still held whole one cycle later.
fn approached_routes_are_held(before: &Station, after: &Station) -> bool {
    let is_approached = |route: &&Route| {
        let approach = before.table.entry(route.entry()).unwrap().approach;
        route.state() == RouteState::Cleared
            && approach.is_none_or(|section| before.sections[section] != Occupancy::Clear)
    };
    (before.routes().filter(is_approached))
        .all(|route| after.routes().any(|held| held.entry() == route.entry() && held.freed() == 0))
}
