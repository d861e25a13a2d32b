//! Why a signal is at stop, on the passing loop.

use pointwork_lab::view::Reason;
use pointwork_layout::lab::{Control, Fault, GroundUnit, Order};

use crate::support::{Run, machine};

fn outline(reasons: &[Reason], depth: usize) -> String {
    let line = |reason: &Reason| {
        format!("{}{}\n{}", "  ".repeat(depth), reason.sentence, outline(&reason.causes, depth + 1))
    };
    reasons.iter().map(line).collect()
}

#[track_caller]
fn check(run: &Run, signal: &str, expected: &str) {
    assert_eq!(run.lab.why_at_stop(signal).unwrap().sentence, expected);
}

fn occupied(section: &str) -> Fault {
    Fault::StuckOccupied(section.into())
}

#[test]
fn a_signal_without_a_route_says_so_and_one_at_proceed_says_nothing() {
    let mut run = Run::new();
    check(&run, "A", "No route is set from A.");
    assert_eq!(run.set("A/N1/1").lab.why_at_stop("A"), None);
    assert_eq!(run.lab.why_at_stop("P1"), None);
    let flank = run.lab.why_at_stop("L2").unwrap();
    assert_eq!(outline(&flank.reasons, 0), "Route A/N1/1 locks L2 at stop.\n");
}

#[test]
fn the_walk_follows_the_held_route_to_every_input_that_holds_the_signal() {
    let mut run = Run::new();
    run.set("A/N1/1").fail(occupied("TS-P2")).fail(Fault::NoDetection(machine("P1")));
    let why = run.lab.why_at_stop("A").unwrap();
    assert_eq!(why.sentence, "P1 is not detected right.");
    assert_eq!(
        outline(&why.reasons, 0),
        "\
Route A/N1/1 is held, but is not cleared.
  P1 is not secured right.
    P1 is not detected right.
  Route A/N1/1 lacks its overlap.
    The overlap beyond N1 is not secured.
      Section TS-P2 does not count as clear.
        Section TS-P2 is occupied.
  Route A/N1/1 does not call for its signal.
    It went back to stop and must be asked for again.
"
    );
    let input = &why.reasons[0].causes[0].causes[0];
    assert_eq!((input.variable.as_str(), input.is_on), ("P1 is detected right", false));
}

#[test]
fn the_answer_follows_a_section_that_fails_and_recovers() {
    let mut run = Run::new();
    check(run.set("A/N1/1").fail(occupied("TS-P1")), "A", "Section TS-P1 is occupied.");
    check(run.repair(occupied("TS-P1")), "A", "Section TS-P1 must stay clear for another 0.3 s.");
    check(run.wait(1), "A", "It went back to stop and must be asked for again.");
}

#[test]
fn points_are_told_as_moving_and_then_as_cut_off() {
    let mut run = Run::new();
    run.fail(Fault::Jam(machine("P1")));
    run.order(Order::Set(run.key("A/N1/1")));
    check(&run, "A", "P1 is driven to right, and is not yet detected there.");
    check(run.wait(12), "A", "P1 did not reach right in time, and its motor is cut off.");
}

#[test]
fn a_dark_signal_is_named() {
    for dark in ["A", "N1", "L2"] {
        let mut run = Run::new();
        run.set("A/N1/1").fail(Fault::Lamp(dark.into()));
        check(&run, "A", &format!("Signal {dark} is dark."));
    }
}

#[test]
fn a_cancelled_route_counts_down() {
    let mut run = Run::new();
    run.fail(occupied("TS-D1-West")).set("A/N1/1").cancel("A").wait(30);
    check(&run, "A", "Route A/N1/1 is cancelled, and is held for another 90 s.");
}

#[test]
fn a_route_behind_its_train_is_told_as_used() {
    let mut run = Run::new();
    run.place(1, "A", Control::Radio).set("A/N1/1").run_out(1);
    check(&run, "A", "A train has used route A/N1/1.");
}

#[test]
fn a_restart_is_named_only_if_the_signal_had_not_cleared() {
    let mut run = Run::new();
    run.fail(occupied("TS-P2")).set("A/N2/1").fail(Fault::Restart(GroundUnit::Interlocking));
    check(&run, "A", "The interlocking is not running.");
    run.repair(occupied("TS-P2")).wait(10);
    check(&run, "A", "After the restart, its route must be asked for again.");
}
