//! Routes, modes and the console, on the passing loop.

use pointwork_lab::view::Aspect;
use pointwork_layout::lab::{Action, Control, Fault, Lie, Order};

use crate::support::{Run, machine};

#[test]
fn a_route_throws_its_points_before_its_signal_clears() {
    let mut run = Run::new();
    run.order(Order::Set(run.key("A/N1/1")));
    assert_eq!((run.routes(), run.lie("P1")), (vec!["A/N1/1 setting".into()], None));
    assert_eq!(run.aspect("A"), Aspect::Stop);
    run.wait(4);
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Proceed, Some(Lie::Right)));
    run.assert_logged("CTC: Set route A/N1/1: sent.\nInterlocking: Set route A/N1/1: accepted.");

    run.set("F/L1/1").throw("P2", Lie::Right);
    run.assert_logged("Set route F/L1/1: refused, as it conflicts with route A/N1/1.");
    run.assert_logged("Throw P2 to right: refused, as P2 is locked by route A/N1/1.");
    assert_eq!(run.routes(), ["A/N1/1 cleared"]);
}

#[test]
fn points_are_freed_behind_a_train_and_the_overlap_after_a_time() {
    let mut run = Run::new();
    run.place(1, "A", Control::Radio).set("A/N1/1").run_out(1);
    run.throw("P1", Lie::Left).throw("P2", Lie::Right);
    assert_eq!([run.lie("P1"), run.lie("P2")], [Some(Lie::Left); 2]);
    run.until(|run| run.routes().is_empty()).throw("P2", Lie::Right);
    assert_eq!(run.lie("P2"), Some(Lie::Right));
    run.assert_safe();
}

#[test]
fn a_route_is_held_when_it_is_cancelled_before_a_train() {
    let mut run = Run::new();
    run.set("A/N1/1").cancel("A");
    assert_eq!(run.routes(), [""; 0]);

    // The train comes in the very cycle of the order.
    run.set("A/N1/1").lab.act(Action::Break(Fault::StuckOccupied("TS-D1-West".into()))).unwrap();
    run.cancel("A").wait(115);
    assert_eq!((run.routes(), run.aspect("A")), (vec!["A/N1/1 releasing".into()], Aspect::Stop));
    assert_eq!(run.wait(5).routes(), [""; 0]);
}

#[test]
fn a_section_that_fails_for_a_moment_releases_nothing() {
    let mut run = Run::new();
    let fault = Fault::StuckOccupied("TS-P1".into());
    run.set("A/N1/1").fail(fault.clone()).repair(fault).wait(300).throw("P1", Lie::Left);
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Stop, Some(Lie::Right)));
    assert_eq!(run.set("A/N1/1").aspect("A"), Aspect::Proceed);
}

#[test]
fn a_hazardous_order_waits_for_its_confirmation() {
    let mut run = Run::new();
    let throw = || Action::Centre(Order::Throw(machine("P1"), Lie::Right));
    run.act(throw()).wait(10);
    assert_eq!(run.at_centre().unconfirmed.unwrap(), "Throw to normal: P1");
    run.wait(10).act(Action::Confirm).act(throw()).act(Action::Withdraw).act(Action::Confirm);
    assert_eq!(run.wait(5).lie("P1"), Some(Lie::Left));
    run.assert_logged("not confirmed in time");
    assert_eq!(run.act(throw()).act(Action::Confirm).wait(5).lie("P1"), Some(Lie::Right));
}

#[test]
fn only_the_place_that_has_control_is_obeyed() {
    let mut run = Run::new();
    let at_panel = Action::Local(Order::Set(run.key("L1/West/1")));
    assert_eq!(run.act(at_panel.clone()).routes(), [""; 0]);

    assert_eq!(run.order(Order::GiveControl).at_centre().mode, "Local mode");
    assert_eq!(run.set("N1/East/1").act(at_panel).wait(5).routes(), ["L1/West/1 cleared"]);
    run.assert_logged("Set route N1/East/1: refused, as the other place has control.");

    assert_eq!(run.act(Action::Local(Order::GiveControl)).at_centre().mode, "Local mode");
    assert_eq!(
        run.order(Order::TakeControl).at_centre().mode,
        "Local mode, asked for by the centre"
    );
    assert_eq!(run.act(Action::Local(Order::GiveControl)).at_centre().mode, "Centre mode");
    assert_eq!(run.set("N1/East/1").routes().len(), 2);
}
