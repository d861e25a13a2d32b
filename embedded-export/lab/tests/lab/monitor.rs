//! The monitor's rules, and the vehicles that are moved by hand.

use pointwork_lab::view::Aspect;
use pointwork_lab::{LabStation, Rule};
use pointwork_layout::lab::{Action, Arrival, Control, Driving, Fault, GroundUnit, Lie, Voting};
use pointwork_vital::logic::Role;

use crate::counterexamples::forget_at_restart;
use crate::logic_mutations::drop_readings;
use crate::support::{Run, example, sample, station_of};

fn forged(name: &str, forge: impl FnOnce(&mut LabStation)) -> Run {
    let mut station = station_of(example(name));
    forge(&mut station);
    Run::on(station, Voting::TwoOfTwo)
}

fn section(project: &str, name: &str) -> String {
    let sections = station_of(example(project)).compilation.control.sections;
    sections.into_iter().find(|section| section.name == name).unwrap().id
}

#[track_caller]
fn assert_tripped(run: &Run, rule: Rule, message: &str) {
    let violations = run.lab.violations();
    assert!(
        violations.iter().any(|found| found.rule == rule && found.message == message),
        "{violations:#?}"
    );
}

#[test]
fn a_wagon_between_a_route_and_its_flank_guard_is_seen() {
    let wagon = || Action::LeaveWagon(section("junction", "TS-P1"));
    let mut run = Run::of(example("junction"), Voting::TwoOfTwo);
    assert_eq!(run.set("A/N3/1").aspect("A"), Aspect::Proceed);
    assert_eq!(run.act(wagon()).aspect("A"), Aspect::Stop);
    run.assert_safe();

    let mut run = forged("junction", |station| {
        drop_readings(station, |equation, read| {
            equation.role == Role::Open && [Role::Clear, Role::LegClear].contains(&read.role)
        });
    });
    run.set("A/N3/1").act(wagon());
    assert_tripped(
        &run,
        Rule::UnsafeProceed,
        "A shows proceed, and its flank at P2 is open: leg left of P1 is occupied, TS-P1 is occupied.",
    );
}

#[test]
fn a_restart_that_frees_points_is_seen() {
    let mut run = forged("passing-loop", forget_at_restart);
    run.set("A/N1/1").assert_safe();
    run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(6);
    assert_tripped(&run, Rule::FreedByRestart, "The restart has freed P1.");
}

/// A train has seen A at proceed, and its route is then cancelled with no wait.
fn cancelled_in_front_of_a_train() -> Run {
    let mut run = forged("passing-loop", |station| {
        drop_readings(station, |equation, _| equation.role == Role::Approached)
    });
    run.place(1, "A", Control::OnSight).act(Action::Drive(1, Driving::Halt));
    run.set("A/N1/1").cancel("A").wait(2).assert_safe();
    run
}

#[test]
fn points_must_lie_still_for_as_long_as_a_train_may_need_to_stop() {
    let message = "P1 moves ahead of train 1, before it is sure to have stopped at A.";
    assert_tripped(
        cancelled_in_front_of_a_train().throw("P1", Lie::Left),
        Rule::MovedAheadOfTrain,
        message,
    );
    let mut run = cancelled_in_front_of_a_train();
    assert_eq!(run.wait(120).throw("P1", Lie::Left).lie("P1"), Some(Lie::Left));
    run.assert_safe();
}

#[test]
fn two_trains_that_are_permitted_into_one_section_are_seen() {
    let mut run = cancelled_in_front_of_a_train();
    run.place(2, "F", Control::OnSight).set("F/L1/1");
    assert!(run.lab.violations().iter().any(|found| found.rule == Rule::PermittedTogether));
}

#[test]
fn a_throw_under_a_wagon_is_seen() {
    let (mut run, id) = (Run::new(), section("passing-loop", "TS-P1"));
    run.act(Action::LeaveWagon(id.clone()))
        .fail(Fault::StuckClear(id))
        .wait(5)
        .throw("P1", Lie::Right);
    assert_tripped(&run, Rule::MovedUnderTrain, "P1 is thrown while a vehicle is in TS-P1.");
}

#[test]
fn a_train_is_driven_by_hand_section_by_section() {
    let (mut run, points) = (Run::new(), section("passing-loop", "TS-P1"));
    run.place(1, "A", Control::OnSight).act(Action::Drive(1, Driving::Halt)).set("A/N1/1").wait(20);
    assert_eq!((run.aspect("A"), run.cab(1).speed), (Aspect::Proceed, 0.0));
    assert_eq!(
        run.lab.act(Action::LeaveWagon(points.clone())),
        Err("train 1 is bound for TS-P1".into())
    );

    run.act(Action::Drive(1, Driving::Into(points.clone()))).run_out(1);
    assert_eq!((run.aspect("A"), run.routes().len()), (Aspect::Stop, 1));
    assert_eq!(run.throw("P1", Lie::Left).lie("P1"), Some(Lie::Right));
    run.act(Action::Drive(1, Driving::OutOf(points))).run_out(1);
    assert_eq!(run.wait(5).throw("P1", Lie::Left).lie("P1"), Some(Lie::Left));
    run.act(Action::Drive(1, Driving::Resume)).run_out(1);
    run.assert_safe();
}

#[test]
fn a_train_from_the_line_comes_at_speed_and_stops_at_its_signal() {
    let arrival = |signal: &str| Action::Arrive(Arrival::new(1, "passenger".into(), signal.into()));
    for project in [sample("approach"), example("passing-loop")] {
        let mut run = Run::of(project, Voting::TwoOfTwo);
        assert!(run.act(arrival("A")).cab(1).speed > 15.0);
        run.run_out(1);
        run.assert_safe();
    }
    let refusal = Run::new().lab.act(arrival("N1"));
    assert_eq!(refusal, Err("N1 is not the first main signal from an open end".into()));
}

#[test]
fn a_train_takes_the_place_of_a_wagon_at_its_signal() {
    let (mut run, id) = (Run::new(), section("passing-loop", "TS-D1-West"));
    run.act(Action::LeaveWagon(id.clone())).place(1, "A", Control::OnSight);
    assert_eq!(run.lab.act(Action::TakeWagon(id)), Err("there is no wagon in TS-D1-West".into()));
}
