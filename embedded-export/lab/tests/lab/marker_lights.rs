//! Routes that run past a main signal: in the table, on the rails and in the proof.

use pointwork_compiler::compile;
use pointwork_layout::lab::{Control, Voting};
use pointwork_layout::{Change, Code, ObjectKind, PassedBy, Project};

use crate::support::{Run, example, skipped_tests};

/// An example in which trains may run past the exit signal N1.
fn with_marker_light(name: &str) -> Project {
    let mut project = example(name);
    let mut exit = project.objects.get("N1").unwrap().clone();
    let ObjectKind::Signal(signal) = &mut exit.kind else { panic!("N1 is a signal") };
    signal.passed_by = Some(PassedBy::Trains);
    let mut change = Change::new(&mut project);
    change.replace(exit);
    change.finish();
    project
}

#[test]
fn every_route_passes_its_tests() {
    assert_eq!(
        skipped_tests(with_marker_light("passing-loop")),
        skipped_tests(example("passing-loop"))
    );
}

#[test]
fn a_train_runs_past_the_signal_only_on_the_route_that_lights_its_marker_light() {
    for (route, has_left) in [("A/N1/1", false), ("A/East/1", true)] {
        let mut run = Run::of(with_marker_light("passing-loop"), Voting::TwoOfTwo);
        run.place(1, "A", Control::Radio).set(route).wait(400);
        assert_eq!(run.at_station().trains.is_empty(), has_left, "{route}");
        run.assert_safe();
    }
}

#[test]
fn a_balise_group_at_the_signal_is_warned_of() {
    let warned = |project: &Project| {
        let found = compile(project).diagnostics.into_iter();
        let found = found.filter(|warning| warning.code == Code::MarkerLightBalises);
        Vec::from_iter(found.filter_map(|warning| Some(warning.element?.to_string())))
    };
    assert_eq!(warned(&with_marker_light("junction")), ["N1"]);
    assert_eq!(warned(&example("junction")), [""; 0]);
}
