//! A violation of the proof must become a scenario that fails in the lab.

use pointwork_builder::{Image, Release};
use pointwork_compiler::compile;
use pointwork_lab::{LabStation, ProofTask, Replay, Rule, Scenario, replay};
use pointwork_layout::lab::{Action, Script};
use pointwork_layout::{Edit, Port, Project};
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::forgery::{Equation, equations, forge_logic};
use crate::logic_mutations::{drop_readings, readings};
use crate::mutations::table;
use crate::support::{example, sample, station_of};

/// Holds a release's images against a project's rails.
fn scenario(rails: &Project, images: &[Image]) -> Option<Scenario> {
    let task = ProofTask::new(rails, &compile(rails), Some(images)).unwrap();
    task.prove(&mut drop).unwrap().scenario
}

/// Replays a scenario as a user would, from its file.
fn replay_file(station: &LabStation, scenario: &Scenario) -> Replay {
    replay(station, &serde_json::from_str::<Script>(&scenario.script.to_json()).unwrap())
}

/// The scenario must fail with the forged logic, and for no other reason.
#[track_caller]
pub fn shown(project: Project, forge: impl FnOnce(&mut LabStation)) -> (Scenario, Replay) {
    let (sound, mut forged) = (station_of(project.clone()), station_of(project.clone()));
    forge(&mut forged);
    let scenario = scenario(&project, &forged.release().images).expect("the proof is violated");
    let replay = replay_file(&forged, &scenario);
    assert_ne!(scenario.findings, [""; 0]);
    assert_eq!(Vec::from_iter(replay.findings()), scenario.findings);
    assert_eq!(replay_file(&sound, &scenario).violations, []);
    (scenario, replay)
}

#[track_caller]
pub fn rule_broken(project: Project, forge: impl FnOnce(&mut LabStation)) -> (Scenario, Rule) {
    let (scenario, replay) = shown(project, forge);
    assert!(scenario.trips_monitor && scenario.script.steps.len() <= 12);
    assert!(scenario.script.until_ms - replay.violations[0].at_ms <= 2000);
    (scenario, replay.violations[0].rule)
}

fn cut_timers(station: &mut LabStation, roles: &[Role], to_ms: u32) {
    forge_logic(station, |equations| {
        for Equation { variable, .. } in equations {
            if roles.contains(&variable.label.role) {
                variable.kind = Kind::Timer { delay_ms: to_ms };
            }
        }
    });
}

#[test]
fn sound_logic_has_no_scenario() {
    let project = example("passing-loop");
    assert_eq!(scenario(&project, &station_of(project.clone()).release().images), None);
}

#[test]
fn a_missing_lock_is_shown() {
    let (scenario, rule) = rule_broken(example("passing-loop"), |station| {
        let (lock, _) = readings(station, Role::Locked)[0];
        drop_readings(station, |equation, _| equation == lock);
    });
    assert_eq!(rule, Rule::UnsafeProceed);
    assert!(scenario.story[0].ends_with("is requested."), "{:?}", scenario.story);
    assert!(scenario.story.last().unwrap().ends_with("is not locked."));
}

#[test]
fn missing_conflicts_are_shown() {
    rule_broken(example("passing-loop"), |station| {
        drop_readings(station, |equation, _| equation.role == Role::SectionLock);
    });
}

#[test]
fn a_missing_section_is_shown_with_a_wagon() {
    let (scenario, rule) = rule_broken(example("passing-loop"), |station| {
        let last = *readings(station, Role::PathClear).get(1).unwrap();
        drop_readings(station, |equation, read| (equation, read) == last);
    });
    assert_eq!(rule, Rule::UnsafeProceed);
    assert!(scenario.script.steps.iter().any(|step| matches!(step.action, Action::LeaveWagon(_))));
}

#[test]
fn approach_locking_that_is_too_short_is_shown_with_a_train_from_the_line() {
    let (scenario, rule) = rule_broken(sample("approach"), |station| {
        let control = &station.compilation.control;
        let nearest = Vec::from_iter(control.entries.iter().filter_map(|entry| entry.approach));
        drop_readings(station, |equation, read| {
            (equation.role, read.role) == (Role::Approached, Role::Clear)
                && !nearest.contains(&(read.subject as usize))
        });
    });
    assert_eq!(rule, Rule::MovedAheadOfTrain);
    assert!(scenario.script.steps.iter().any(|step| matches!(step.action, Action::Arrive(_))));
}

#[test]
fn timers_that_are_cut_short_are_shown() {
    let with = |roles: &[Role], ms| {
        rule_broken(example("passing-loop"), |station| cut_timers(station, roles, ms)).1
    };
    let ahead = [Rule::MovedAheadOfTrain, Rule::PermittedTogether];
    assert!(ahead.contains(&with(&[Role::CancelTimer], 20_000)));
    assert!(ahead.contains(&with(&[Role::RunTimer, Role::StandTimer], 10_000)));
    with(&[Role::ClearTimer], 300);
}

#[test]
fn a_restart_that_forgets_the_routes_is_shown() {
    rule_broken(example("passing-loop"), forget_at_restart);
}

pub fn forget_at_restart(station: &mut LabStation) {
    forge_logic(station, |equations| {
        for Equation { variable, .. } in equations {
            if let Kind::Latch { restart, .. } = &mut variable.kind
                && [Role::Held, Role::HoldsStage, Role::HoldsOverlap].contains(&variable.label.role)
            {
                *restart = Restart::Off;
            }
        }
    });
}

#[test]
fn a_route_that_does_not_work_fails_by_its_outcome() {
    for dead in [Role::Open, Role::CancelDue, Role::StageFreed] {
        let forge =
            |station: &mut LabStation| drop_readings(station, |equation, _| equation.role == dead);
        let (scenario, replay) = shown(example("passing-loop"), forge);
        assert!(
            !scenario.trips_monitor && replay.differences[0].contains("was cleared"),
            "{dead:?}"
        );
        let mended = replay_file(&station_of(example("passing-loop")), &scenario);
        assert_eq!(mended.verdict(), "Passed.", "{dead:?}: {:?}", mended.differences);
    }
}

fn with_legs_changed_over(mut project: Project, points: &str) -> Project {
    for mut track in Vec::from_iter(project.tracks.iter().cloned()) {
        for end in [&mut track.start, &mut track.end].into_iter().filter(|end| &*end.node == points)
        {
            end.port = match end.port {
                Port::Left => Port::Right,
                Port::Right => Port::Left,
                toe => toe,
            };
        }
        project.apply(Edit::Replace(track.into()));
    }
    project
}

#[test]
fn images_on_rails_with_two_legs_changed_over_trip_the_monitor() {
    for (name, all_points) in [("passing-loop", ["P1", "P2"]), ("junction", ["P2", "P4"])] {
        // Unlike the lab's own, this release has only the units that the project lists.
        let images = &Release::build(&example(name), &compile(&example(name))).unwrap().images;
        let image = images.iter().find(|image| image.has_logic()).unwrap();
        for points in all_points {
            let rails = with_legs_changed_over(example(name), points);
            let scenario = scenario(&rails, images).expect("the proof is violated");
            let mut station = station_of(rails);
            station.flash_interlocking(image).unwrap();
            assert!(station.has_foreign_interlocking());
            let replay = replay_file(&station, &scenario);
            assert!(scenario.trips_monitor, "{name} {points}: {:#?}", scenario.story);
            assert_eq!(replay.verdict(), "FAILED: the monitor found a violation.");
            assert_eq!(replay.differences, [""; 0]);
        }
    }
}

#[test]
fn most_mutants_that_violate_the_proof_are_shown() {
    let project = example("passing-loop");
    let (sound, mut station) = (station_of(project.clone()), station_of(project.clone()));
    let mut literals = Vec::new();
    for (number, Equation { terms, .. }) in equations(&table(&station)).iter().enumerate() {
        for (term, factors) in terms.iter().enumerate() {
            literals.extend((0..factors.len()).map(|place| (number, term, place)));
        }
    }
    let (mut violating, mut unseen) = (0, Vec::new());
    for &(number, term, place) in literals.iter().step_by(53) {
        forge_logic(&mut station, |equations| _ = equations[number].terms[term].remove(place));
        let Some(scenario) = scenario(&project, &station.release().images) else { continue };
        violating += 1;
        assert_eq!(replay_file(&sound, &scenario).violations, [], "{:#?}", scenario.story);
        if scenario.findings.is_empty() {
            unseen.push(scenario.story);
        }
    }
    assert!(violating >= 8 && unseen.len() * 2 < violating, "{violating}: {unseen:#?}");
}
