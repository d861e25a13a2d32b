//! The driver keeps to the speed that goes with a shorter overlap, and the monitor expects that overlap.

use pointwork_lab::Rule;
use pointwork_layout::lab::{Action, Control, Operation, Order, Voting};
use pointwork_vital::logic::{Label, Role};

use crate::choosing_overlaps::station;
use crate::counterexamples::{rule_broken, shown};
use crate::forgery::{Equation, forge_logic};
use crate::support::Run;

/// The highest speed of a train from Z0 between A and N1, in km/h.
fn top_speed_beyond_a(chosen_kmh: Option<i32>) -> f64 {
    let mut run = Run::of(station(), Voting::TwoOfTwo);
    run.act(Action::Local(Order::TakeControl)).place(1, "Z0", Control::Radio);
    match chosen_kmh {
        Some(kmh) => run.set_at(kmh),
        None => run.set_locally("A/N1/1"),
    };
    let front = |run: &Run| run.cab(1).stretches.last().unwrap().2.metres();
    let mut top = run.set_locally("Z0/A/1").until(|run| front(run) > 2000.0).cab(1).speed;
    while run.wait(1).cab(1).speed > 0.0 {
        top = top.max(run.cab(1).speed);
    }
    assert!((3700.0..3820.0).contains(&front(&run)), "{}", front(&run));
    run.assert_safe();
    top
}

#[test]
fn a_driver_keeps_to_the_speed_shown_up_to_the_next_signal() {
    assert!(top_speed_beyond_a(None) > 80.0);
    for kmh in [60, 40] {
        let top = top_speed_beyond_a(Some(kmh));
        assert!((f64::from(kmh - 5)..=f64::from(kmh)).contains(&top), "{top} at {kmh} km/h");
    }
}

/// Gives the output of one speed another number.
fn show_instead(station: &mut pointwork_lab::LabStation, kmh: u32, shown_kmh: u32) {
    forge_logic(station, |equations| {
        for Equation { variable, .. } in equations {
            let Label { role, detail, .. } = &mut variable.label;
            if [Role::ShowsSpeed, Role::AnnouncesSpeed].contains(role) && *detail == kmh {
                *detail = shown_kmh;
            }
        }
    });
}

#[test]
fn a_short_overlap_with_too_high_a_speed_is_shown() {
    let (scenario, rule) = rule_broken(station(), |station| show_instead(station, 60, 80));
    assert_eq!(rule, Rule::UnsafeProceed);
    let chooses =
        |action: &Action| matches!(action, Action::Operate(Operation::SetWithOverlap(..)));
    assert!(scenario.script.steps.iter().any(|step| chooses(&step.action)));
    let words = "with an overlap of 100 m over T1.";
    assert!(scenario.story[0].ends_with(words), "{:?}", scenario.story);
}

#[test]
fn a_speed_above_the_routes_is_shown() {
    let (scenario, rule) = rule_broken(station(), |station| show_instead(station, 100, 120));
    assert_eq!(rule, Rule::WrongIndication);
    let words = "A shows 120 km/h for a way that allows 100 km/h.";
    assert!(scenario.story.last().unwrap().ends_with(words), "{:?}", scenario.story);
}

#[test]
fn a_wrong_announcement_is_shown() {
    let (scenario, _) = rule_broken(station(), |station| {
        forge_logic(station, |equations| {
            for Equation { variable, .. } in equations {
                variable.label.detail += u32::from(variable.label.role == Role::AnnouncesSpeed);
            }
        });
    });
    let words = "which the next signal does not show.";
    assert!(scenario.story.last().unwrap().ends_with(words), "{:?}", scenario.story);
}

#[test]
fn a_choice_that_does_not_work_fails_by_its_outcome() {
    let (scenario, replay) = shown(station(), |station| {
        forge_logic(station, |equations| {
            for Equation { variable, terms } in equations {
                if variable.label.role == Role::ChoiceAvailable {
                    terms.clear();
                }
            }
        });
    });
    assert!(!scenario.trips_monitor && replay.differences[0].contains("was cleared"));
}
