//! The two evaluators side by side.

use std::collections::BTreeSet;

use pointwork_checker::logic::CheckedPayload;
use pointwork_cross_check::{Objection, Trial, check_payload};
use pointwork_test_projects::sound_projects;
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Kind, Label, Restart, Role};

use crate::support::*;

/// The labels of the variables that were ever true, in a trial of the usual length or `cycles`.
fn seen_true(payload: &[u8], seed: u64, cycles: Option<usize>) -> Vec<Label> {
    let trial = Trial::new(payload, CheckedPayload::check(payload).unwrap(), seed).unwrap();
    let cycles = cycles.unwrap_or(trial.usual_cycles());
    let counted = logic_of(payload).variables().zip(trial.run(cycles).unwrap());
    counted.filter(|&(_, count)| count > 0).map(|(variable, _)| variable.label).collect()
}

fn signals_cleared(seen: &[Label]) -> usize {
    let drives = seen.iter().filter(|label| label.role == Role::Driven);
    drives.filter(|label| label.state() == Some(State::Proceed)).count()
}

fn assert_usual_trial_works_routes(name: &str, payload: &[u8]) {
    assert_eq!(check_payload(payload), Ok(()), "{name}");
    let seen = seen_true(payload, Trial::USUAL_SEED, None);
    assert!(signals_cleared(&seen) >= 2, "{name}");
    for role in [Role::Entered, Role::StageFreed] {
        assert!(seen.iter().any(|label| label.role == role), "{name}: {role:?}");
    }
}

#[test]
fn the_usual_trial_clears_signals_and_runs_trains_in_the_examples() {
    for name in ["figure-2", "passing-loop", "junction", "valley-line"] {
        assert_usual_trial_works_routes(name, &interlocking_of(&example(name)));
    }
}

#[test]
fn the_channels_agree_on_generated_projects_and_every_role_is_true_at_some_time() {
    let (mut roles, mut roles_seen, mut cleared) = (BTreeSet::new(), BTreeSet::new(), 0);
    for (seed, (project, _)) in (0..40).zip(sound_projects(0)) {
        let payload = interlocking_of(&project);
        let seen = seen_true(&payload, seed, Some(2000));
        cleared += signals_cleared(&seen);
        roles.extend(logic_of(&payload).variables().map(|variable| variable.label.role));
        roles_seen.extend(seen.iter().map(|label| label.role));
    }
    assert!(cleared >= 200, "{cleared} signals cleared");
    roles.remove(&Role::Never);
    assert_eq!(Vec::from_iter(roles.difference(&roles_seen)), [&Role::Never; 0]);
}

/// The usual trial, with a second channel that misreads the logic as `misread`.
fn trial_against(payload: &[u8], misread: &[u8]) -> Objection {
    let trial =
        Trial::new(payload, CheckedPayload::check(misread).unwrap(), Trial::USUAL_SEED).unwrap();
    let cycles = trial.usual_cycles();
    trial.run(cycles).unwrap_err()
}

#[test]
fn a_channel_that_misreads_a_literal_is_caught() {
    let payload = passing_loop();
    let variable = first_with(&payload, Role::Clear);
    let misread = altered(&payload, |parts| parts.change_literal(variable, |literal| literal ^ 1));
    let objection = trial_against(&payload, &misread);
    assert_eq!(objection.reason(), "channels-differ");
    let expected =
        format!("the two channels give variable {variable} of its logic different values");
    assert!(objection.to_string().starts_with(&expected), "{objection}");
}

#[test]
fn a_channel_whose_timers_are_a_millisecond_late_is_caught() {
    let payload = passing_loop();
    let misread = altered(&payload, |parts| {
        for (number, variable) in logic_of(&payload).variables().enumerate() {
            if let Kind::Timer { delay_ms } = variable.kind {
                parts.set_field(number, DELAY, delay_ms + 1);
            }
        }
    });
    assert!(matches!(trial_against(&payload, &misread), Objection::Differ { .. }));
}

#[test]
fn a_channel_that_starts_or_restarts_wrongly_is_caught() {
    let payload = passing_loop();
    let misread = with_field(&payload, first_with(&payload, Role::Held), COLD, 1);
    assert!(matches!(trial_against(&payload, &misread), Objection::Differ { cycle: 0, .. }));

    let forgetful = altered(&payload, |parts| {
        for (number, variable) in logic_of(&payload).variables().enumerate() {
            if let Kind::Latch { restart: Restart::Kept, .. } = variable.kind {
                parts.set_field(number, RESTART, 0);
            }
        }
    });
    assert!(matches!(trial_against(&payload, &forgetful), Objection::Differ { cycle: 384, .. }));
}

mod reference {
    use super::*;

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_usual_trial_clears_signals_and_runs_trains_in_real_stations() {
        let folder = std::env::var("POINTWORK_REFERENCE").unwrap();
        for name in ["arna", "asker"] {
            let project = read(&format!("{folder}/layouts/railml2/{name}.railml"));
            assert_usual_trial_works_routes(name, &interlocking_of(&project));
        }
    }
}
