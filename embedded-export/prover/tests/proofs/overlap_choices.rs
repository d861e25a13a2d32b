//! A shorter overlap is proved against the speed that the signal shows.

use pointwork_layout::{Change, ObjectKind, Project, Speed};
use pointwork_prover::PropertyKind::{BlockHolds, RouteWorks, SafeIndication, SafeProceed};
use pointwork_prover::{Event, Verdict};
use pointwork_test_projects::layout;
use pointwork_vital::logic::{Kind, Role};

use crate::stations::assert_proved;
use crate::support::{Station, held_against, violations};

/// At 100 km/h the overlap beyond N1 runs over P2, where the other track joins. One of 100 m ends
/// before that section, and one of 50 m before the section in between too.
fn choosing_down_to(kmh: Option<i32>) -> Project {
    let project = layout(
        "T1 W P2.left 4000: Z0> 1000, D0 1000, A> 2000, D1 2000, N1> 3820, D2 3820, D3 3880, D4 3930
         T2 V P2.right 4000: B> 2000, D5 2000, N2> 3500, D6 3500, D7 3930
         T3 P2.toe E 2000: D9 60",
    );
    offering(project, kmh)
}

fn offering(mut project: Project, kmh: Option<i32>) -> Project {
    let mut signal = project.objects.get("N1").unwrap().clone();
    if let ObjectKind::Signal(signal) = &mut signal.kind {
        signal.overlap_choice = kmh.map(Speed::whole);
    }
    Change::new(&mut project).replace(signal);
    project
}

fn station() -> Station {
    Station::new(choosing_down_to(Some(40)))
}

#[test]
fn a_choice_is_proved_and_its_speed_is_named_as_an_assumption() {
    let names_speed = |station: &Station| {
        assert_proved(station);
        station
            .prove()
            .assumptions
            .iter()
            .any(|it| it.contains("keeps to the speed that was shown"))
    };
    assert!(names_speed(&station()));
    assert!(!names_speed(&Station::new(choosing_down_to(None))));
}

#[test]
fn an_overlap_that_the_signal_does_not_offer() {
    for offered in [Some(60), None] {
        let proof = held_against(choosing_down_to(Some(40)), choosing_down_to(offered)).prove();
        // The section that the logic lacks may be occupied, or blocked for works.
        assert!(matches!(violations(&proof)[..], [(SafeProceed | BlockHolds, "A")]), "{offered:?}");
        let events = proof.counterexample.unwrap().steps.concat();
        assert!(events.iter().any(|event| matches!(event, Event::Chooses(..))), "{events:?}");
    }
}

#[test]
fn an_overlap_that_is_too_short_for_the_speed_shown() {
    let mut rails = choosing_down_to(Some(40));
    let steps = &mut rails.settings.overlap_rules.steps;
    steps[0].length = steps[1].length;
    let proof = held_against(choosing_down_to(Some(40)), rails).prove();
    assert!(matches!(violations(&proof)[..], [(SafeProceed | BlockHolds, "A")]));
}

#[test]
fn an_overlap_that_is_changed_before_a_train() {
    let proof = station().with(Role::ReliedOn, Role::ChoiceAvailable, true).prove();
    assert_eq!(violations(&proof), [(SafeIndication, "A")]);
    let events = proof.counterexample.unwrap().steps.concat();
    assert!(events.iter().any(|event| matches!(event, Event::Commits(_))), "{events:?}");
}

/// The timers are just long enough at the arrival speed. A shunting route leads into the overlap.
#[test]
fn a_slower_train_needs_longer_to_arrive() {
    let verdict = |offered| {
        let line = "T1 W E 5000: A> 2000, D1 2000, N1> 3000, D2 3000, Sh2< 3000, D3 3060, Sh1< 3300, D4 3300";
        let mut project = offering(layout(line), offered);
        project.settings.overlap_rules.steps[0].up_to = Speed::whole(5);
        let station = Station::new(project);
        let paths = station.prover().rails().paths.clone();
        let delay_ms = paths.iter().map(|path| path.paces[0].arrival_ms[0]).max().unwrap();
        let timer = Kind::Timer { delay_ms };
        station.with_kind(Role::RunTimer, timer).with_kind(Role::StandTimer, timer).prove().result
    };
    assert_eq!([Some(60), Some(5)].map(verdict), [Verdict::Proved, Verdict::Violated]);
}

#[test]
fn each_choice_must_work() {
    let station = station();
    let of_second = station.readings().into_iter().filter(|reading| {
        (reading.equation.role, reading.equation.detail) == (Role::ChoiceAvailable, 2)
    });
    let proof = station.forced(of_second, false).prove();
    assert_eq!(violations(&proof), [(RouteWorks, "A/N1/1")]);
    let message = proof.properties[proof.counterexample.unwrap().property].message.as_deref();
    assert_eq!(message, Some("With its other overlap 2, route A/N1/1 never clears its signal."));
}
