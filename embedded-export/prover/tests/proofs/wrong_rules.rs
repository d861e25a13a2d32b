//! Wrong rules, planted in the compiler's table or in its equations, are each caught.

use pointwork_compiler::Compilation;
use pointwork_compiler::control::{Entry, State};
use pointwork_layout::Port;
use pointwork_prover::PropertyKind::{
    self, NoCollision, NoDerailment, NoMovementUnderTrain, RestartFreesNothing, RouteWorks,
    SafeProceed,
};
use pointwork_prover::{Event, Failure};
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::support::{Station, case, example, violations};

fn in_each_entry(plant: impl Fn(&mut Entry)) -> impl FnOnce(&mut Compilation) {
    move |compilation| compilation.control.entries.iter_mut().for_each(plant)
}

fn passing_loop() -> Station {
    Station::new(example("passing-loop"))
}

/// Asserts that the first violation is of one of these kinds. Returns the events that lead to it.
#[track_caller]
fn assert_caught(station: &Station, kinds: &[PropertyKind]) -> Vec<Event> {
    let proof = station.prove();
    let violated = violations(&proof);
    assert!(violated.first().is_some_and(|(kind, _)| kinds.contains(kind)), "{violated:?}");
    proof.counterexample.unwrap().steps.concat()
}

const MOVED_AHEAD: [PropertyKind; 3] = [NoMovementUnderTrain, NoDerailment, NoCollision];

pub fn flank_forgotten() -> Station {
    Station::miscompiled(example("junction"), in_each_entry(|entry| entry.flanks.clear()))
}

pub fn legs_changed_over() -> Station {
    let mut station = passing_loop();
    let tracks = station.project.tracks.iter().cloned().map(|mut track| {
        if &*track.start.node == "P1" {
            track.start.port =
                if track.start.port == Port::Left { Port::Right } else { Port::Left };
        }
        track
    });
    station.project.tracks = tracks.collect();
    station
}

pub fn section_freed_early() -> Station {
    passing_loop().with(Role::Clear, Role::StageFreed, true)
}

pub fn signals_never_clear() -> Station {
    passing_loop().with(Role::Open, Role::Driven, false)
}

#[test]
fn a_flank_forgotten() {
    assert_caught(&flank_forgotten(), &[SafeProceed]);
}

#[test]
fn an_overlap_cut_short() {
    let cut = in_each_entry(|entry| {
        for variant in entry.overlaps.iter_mut().flat_map(|overlaps| &mut overlaps.variants) {
            variant.path.sections.pop();
        }
    });
    assert_caught(&Station::miscompiled(example("passing-loop"), cut), &[SafeProceed, NoCollision]);
}

#[test]
fn legs_swapped_in_the_table() {
    let swap = in_each_entry(|entry| {
        for lock in &mut entry.path.locks {
            lock.setting.state = match lock.setting.state {
                State::Left => State::Right,
                State::Right => State::Left,
                other => other,
            };
        }
    });
    assert_caught(&Station::miscompiled(example("passing-loop"), swap), &[SafeProceed]);
}

#[test]
fn legs_swapped_on_the_rails() {
    assert_caught(&legs_changed_over(), &[SafeProceed]);
}

#[test]
fn points_freed_with_an_earlier_section() {
    let early = in_each_entry(|entry| entry.path.locks.iter_mut().for_each(|lock| lock.stage = 0));
    assert_caught(&Station::miscompiled(example("junction"), early), &MOVED_AHEAD);
}

#[test]
fn a_section_freed_before_it_is_clear() {
    assert_caught(&section_freed_early(), &MOVED_AHEAD);
}

#[test]
fn release_1s_approach_section_frees_a_route_before_a_train_from_the_line() {
    let station = Station::new(case("approach"));
    // The table's approach section is read first.
    let readings = station.readings().into_iter();
    let of_approaches =
        Vec::from_iter(readings.filter(|reading| reading.equation.role == Role::Approached));
    let further_back =
        of_approaches.chunk_by(|a, b| a.equation == b.equation).flat_map(|approach| &approach[1..]);
    let events = assert_caught(&station.forced(further_back.copied(), false), &MOVED_AHEAD);
    assert!(events.iter().any(|event| matches!(event, Event::Arrives(_))), "{events:?}");
}

#[test]
fn timers_that_do_not_outlast_a_train() {
    for role in [Role::CancelTimer, Role::StandTimer, Role::RunTimer] {
        let station = passing_loop().with_kind(role, Kind::Timer { delay_ms: 30_000 });
        let events = assert_caught(&station, &MOVED_AHEAD);
        let is_the_timer =
            |event: &Event| matches!(event, Event::TimerRunsOut { delay_ms: 30_000, .. });
        assert!(events.iter().any(is_the_timer), "{role:?}: {events:?}");
    }
}

#[test]
fn a_filter_shorter_than_a_loss_of_detection() {
    let station = passing_loop().with_kind(Role::ClearTimer, Kind::Timer { delay_ms: 900 });
    let events = assert_caught(&station, &[SafeProceed, NoMovementUnderTrain]);
    assert!(events.iter().any(|event| matches!(event, Event::Fails(Failure::LostTrain(_)))));
}

#[test]
fn locks_that_a_restart_forgets() {
    let forgetful = Kind::Latch { is_on_when_cold: false, restart: Restart::Off };
    for role in [Role::HoldsStage, Role::Locked] {
        let events =
            assert_caught(&passing_loop().with_kind(role, forgetful), &[RestartFreesNothing]);
        assert!(events.contains(&Event::Restarts));
    }
}

#[test]
fn an_interlocking_that_does_nothing() {
    let proof = signals_never_clear().prove();
    let violated = violations(&proof);
    assert_eq!((violated.len(), violated[0]), (8, (RouteWorks, "A/N2/1")));
}

#[test]
fn routes_that_are_never_freed() {
    let proof = passing_loop().with(Role::RearPassed, Role::StageFreed, false).prove();
    let message = proof.properties.iter().find_map(|property| property.message.as_deref());
    assert_eq!(message, Some("Route A/N2/1 is never freed behind its train."));
}
