//! Through routes, blocks and emergency orders, given at the passing loop's panel.

use pointwork_lab::Rule;
use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_layout::lab::{Action, Control, Fault, GroundUnit, Lie, Operation, Order, Worksite};

use crate::support::{Run, machine};

fn at_panel() -> Run {
    let mut run = Run::new();
    run.act(Action::Local(Order::TakeControl));
    run
}

fn section(name: &str) -> String {
    let station = crate::support::station_of(crate::support::example("passing-loop"));
    let sections = &station.compilation.control.sections;
    sections.iter().find(|section| section.name == name).unwrap().id.clone()
}

fn points() -> Worksite {
    Worksite::Machine(machine("P1"))
}

impl Run {
    pub fn operate(&mut self, operation: Operation) -> &mut Self {
        self.act(Action::Operate(operation))
    }

    pub fn confirmed(&mut self, operation: Operation) -> &mut Self {
        self.operate(operation).act(Action::Confirm)
    }

    pub fn set_locally(&mut self, route: &str) -> &mut Self {
        self.act(Action::Local(Order::Set(self.key(route)))).wait(5)
    }

    fn through(&self, routes: &[&str]) -> Operation {
        Operation::SetThrough(routes.iter().map(|route| self.key(route)).collect())
    }

    pub fn offers(&self, subject: MenuSubject, viewpoint: Viewpoint, heading: &str) -> Vec<String> {
        let items = self.lab.menu(&subject, viewpoint, 0).unwrap().items.into_iter();
        items.filter(|item| item.heading == heading).map(|item| item.title).collect()
    }
}

#[test]
fn one_order_sets_a_route_through_two_signals_and_a_train_runs_over_it() {
    let mut run = at_panel();
    let entry = || MenuSubject::Element("A".into());
    assert_eq!(
        run.offers(entry(), Viewpoint::Station, "Set a through route"),
        ["A/N1/1 + N1/East/1", "A/N2/1 + N2/East/1"]
    );
    assert_eq!(run.offers(entry(), Viewpoint::Centre, "Set a through route"), [""; 0]);
    run.place(1, "A", Control::OnSight);
    run.operate(run.through(&["A/N2/1", "N2/East/1"]));
    run.assert_logged("Set through route A/N2/1 + N2/East/1: accepted.");
    run.until(|run| run.at_station().trains.is_empty()).assert_safe();
    run.assert_logged("Train 1 has left.");
}

#[test]
fn a_through_route_is_refused_whole_and_moves_nothing() {
    let mut run = at_panel();
    run.operate(Operation::Block(Worksite::Signal("A".into())));
    run.operate(run.through(&["A/N2/1", "N2/East/1"])).wait(5);
    run.assert_logged("refused at route A/N2/1, as A is blocked.");
    assert_eq!((run.routes(), run.lie("P2")), (vec![], Some(Lie::Left)));

    run.operate(run.through(&["A/N2/1", "N1/East/1"]));
    run.assert_logged("refused, as its routes are not in a row.");
    assert_eq!(run.routes(), [""; 0]);
}

#[test]
fn a_through_route_is_taken_back_if_the_trackside_changes_while_it_is_set() {
    let mut run = at_panel();
    run.lab.act(Action::Operate(run.through(&["A/N1/1", "N1/East/1"]))).unwrap();
    run.lab.step();
    assert_eq!(run.routes().len(), 1);
    run.fail(Fault::StuckOccupied(section("TS-P1")));
    run.assert_logged("refused at route A/N1/1, as the section of P1 is occupied.");
    // What has come into the section may be a train that has seen N1 clear.
    assert_eq!(run.routes(), ["N1/East/1 releasing"]);
}

#[test]
fn a_block_stops_the_signal_refuses_the_route_and_outlasts_a_restart() {
    for (site, name) in [
        (Worksite::Section(section("TS-D3-D4")), "section TS-D3-D4"),
        // This is the overlap.
        (Worksite::Section(section("TS-P2")), "section TS-P2"),
        (Worksite::Signal("A".into()), "A"),
        (points(), "P1"),
    ] {
        let mut run = at_panel();
        assert_eq!(run.set_locally("A/N1/1").aspect("A"), Aspect::Proceed);
        assert_eq!(run.operate(Operation::Block(site.clone())).aspect("A"), Aspect::Stop, "{name}");
        run.act(Action::Local(Order::Cancel("A".into()))).until(|run| run.routes().is_empty());
        run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(10).set_locally("A/N1/1");
        run.assert_logged(&format!("Set route A/N1/1: refused, as {name} is blocked."));

        let unit = MenuSubject::Unit(GroundUnit::Interlocking);
        let unblock = format!("Unblock {}", name.trim_start_matches("section "));
        assert_eq!(run.offers(unit, Viewpoint::Station, "Works"), [unblock]);
        assert_eq!(
            run.confirmed(Operation::Unblock(site)).set_locally("A/N1/1").aspect("A"),
            Aspect::Proceed
        );
        run.assert_safe();
    }
}

#[test]
fn blocked_points_stop_where_they_are_and_take_no_order() {
    let mut run = at_panel();
    run.act(Action::Local(Order::Throw(machine("P1"), Lie::Right)));
    assert_eq!(run.operate(Operation::Block(points())).wait(10).lie("P1"), None);
    run.act(Action::Local(Order::Throw(machine("P1"), Lie::Left)));
    run.assert_logged("Throw P1 to left: refused, as P1 is blocked.");
    assert_eq!(run.confirmed(Operation::Force(machine("P1"), Lie::Left)).wait(5).lie("P1"), None);
    run.assert_logged("Force P1 to left: refused, as P1 is blocked.");
}

#[test]
fn a_hazardous_order_does_nothing_unless_it_is_confirmed_in_time() {
    let mut run = at_panel();
    run.operate(Operation::Block(points())).operate(Operation::Unblock(points()));
    assert_eq!(run.at_station().unconfirmed.unwrap(), "Unblock P1, as the works are over");
    run.act(Action::Withdraw).act(Action::Confirm);
    run.operate(Operation::Unblock(points())).wait(20).act(Action::Confirm);
    run.assert_logged("Unblock P1: not confirmed in time.");
    run.operate(Operation::Unblock(points())).order(Order::TakeControl);
    run.set_locally("A/N1/1").assert_logged("Set route A/N1/1: refused, as P1 is blocked.");
}

#[test]
fn the_panel_needs_control() {
    let mut run = Run::new();
    run.operate(Operation::Block(points()));
    run.assert_logged("Block P1: refused, as the other place has control.");
    assert_eq!(run.set("A/N1/1").aspect("A"), Aspect::Proceed);
}

#[test]
fn emergency_orders_free_a_route_and_move_points_in_a_failed_section() {
    let mut run = at_panel();
    let (free, force) =
        (Operation::Free(run.key("A/N1/1")), Operation::Force(machine("P1"), Lie::Left));
    run.set_locally("A/N1/1").fail(Fault::StuckOccupied(section("TS-P1")));
    run.confirmed(free.clone())
        .assert_logged("Free route A/N1/1: refused, as it is not cancelled.");
    run.confirmed(force.clone()).assert_logged("refused, as P1 is locked by route A/N1/1.");
    run.act(Action::Local(Order::Cancel("A".into()))).confirmed(free.clone());
    run.assert_logged("refused, as a train may still be unable to stop at its signal.");

    // The failed section keeps the route for good. The count of orders outlasts a restart.
    run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(600);
    let offers = |run: &Run, id: &str| {
        run.offers(MenuSubject::Element(id.into()), Viewpoint::Station, "Emergency")
    };
    assert_eq!(offers(&run, "A"), ["Free A/N1/1"]);
    assert_eq!(run.confirmed(free).routes(), [""; 0]);
    run.assert_logged("Emergency order 4: Free route A/N1/1, as no train runs on it");

    assert_eq!(offers(&run, "P1"), ["Force P1 left", "Force P1 right"]);
    assert_eq!(offers(&run, "P2"), [""; 0]);
    assert_eq!(run.confirmed(force).wait(5).lie("P1"), Some(Lie::Left));
    run.assert_logged("Emergency order 5: Force P1 to left, as no vehicle is in its section.");
    run.assert_safe();
}

#[test]
fn the_monitor_sees_points_forced_under_a_wagon() {
    let mut run = at_panel();
    run.act(Action::LeaveWagon(section("TS-P1")))
        .confirmed(Operation::Force(machine("P1"), Lie::Right));
    assert_eq!(run.lab.violations()[0].rule, Rule::MovedUnderTrain);
}
