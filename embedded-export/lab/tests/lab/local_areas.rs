//! A yard that is handed over to the shunter, while trains run past it.

use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_layout::Project;
use pointwork_layout::lab::{Action, Fault, GroundUnit, Lie, Operation, Order, Voting, Worksite};
use pointwork_test_projects::{layout, mark_yard};

use crate::support::{Run, example, machine, skipped_tests};

/// Two sidings meet at P3. From there P2 leads to a headshunt, or over a crossover to the main line.
pub fn station() -> Project {
    let mut project = layout(
        "T1 W P1.left 3000: Z0> 1000, D0 1000, A> 2000, D1 2000, D2 2900
         T2 P1.toe E 2000: D3 20, Sh3< 20
         T3 P1.right P2.right 160: D4 80
         T4 P2.left Z1 300: D5 70, Sh4< 70
         T5 P3.toe P2.toe 100: D6 50
         T6 Z2 P3.left 400: Sh1> 330, D7 330
         T7 Z3 P3.right 400: Sh2> 330, D8 330",
    );
    project.trains = example("passing-loop").trains;
    mark_yard(&mut project, &["T4", "T5", "T6", "T7"]);
    project
}

fn at_panel() -> Run {
    let mut run = Run::of(station(), Voting::TwoOfTwo);
    run.act(Action::Local(Order::TakeControl));
    run
}

impl Run {
    pub fn hand_over(&mut self) -> &mut Self {
        self.operate(Operation::HandOver(machine("P3"))).wait(6)
    }

    pub fn throw_on_site(&mut self, lie: Lie) -> &mut Self {
        self.operate(Operation::ThrowLocally(machine("P3"), lie)).wait(6)
    }
}

#[test]
fn the_shunter_alone_throws_the_points_of_an_area_that_is_handed_over() {
    let mut run = at_panel();
    let offers = |run: &Run| {
        run.offers(MenuSubject::Element("P3".into()), Viewpoint::Station, "Local shunting")
    };
    assert_eq!(offers(&run), ["Hand over Yard"]);
    run.throw_on_site(Lie::Right).assert_logged("refused, as its local area is not open.");
    assert_eq!(run.hand_over().throw_on_site(Lie::Right).lie("P3"), Some(Lie::Right));
    assert_eq!(offers(&run), ["Throw P3 left on site", "Throw P3 right on site", "Give back Yard"]);
    assert_eq!([run.aspect("Sh1"), run.aspect("Sh3")], [Aspect::MarkerLight, Aspect::Stop]);
    assert!(!run.at_station().works.local_track.is_empty());

    for (points, lie) in [("P3", Lie::Left), ("P2", Lie::Right)] {
        run.act(Action::Local(Order::Throw(machine(points), lie)));
        run.assert_logged(&format!(
            "Throw {points} to {}: refused, as the local area of P3 is handed over.",
            format!("{lie:?}").to_lowercase()
        ));
    }
    run.fail(Fault::StuckOccupied("TS-P3".into())).throw_on_site(Lie::Left);
    run.assert_logged("on site: refused, as the section of P3 is occupied.");
}

#[test]
fn an_area_lays_its_bounds_and_keeps_routes_out_until_it_is_given_back() {
    let mut run = at_panel();
    run.act(Action::Local(Order::Throw(machine("P2"), Lie::Right))).wait(6);
    assert_eq!(run.hand_over().lie("P2"), Some(Lie::Left));
    run.fail(Fault::Restart(GroundUnit::Interlocking)).wait(10).set_locally("Sh3/Z2/1");
    run.assert_logged("Set route Sh3/Z2/1: refused, as the local area of P3 is handed over.");
    run.confirmed(Operation::Return(machine("P3"))).set_locally("Sh3/Z2/1").wait(5);
    assert_eq!(run.aspect("Sh3"), Aspect::Proceed);
    run.hand_over()
        .assert_logged("local area of P3: refused, as it conflicts with route Sh3/Z2/1.");
}

#[test]
fn the_main_line_stays_clear_while_a_move_runs_over_its_flank_points() {
    for (is_handed_over, aspect) in [(false, Aspect::Stop), (true, Aspect::Proceed)] {
        let mut run = at_panel();
        if is_handed_over {
            run.hand_over();
        }
        run.set_locally("A/E/1").fail(Fault::StuckOccupied("TS-P2".into()));
        assert_eq!(run.aspect("A"), aspect);
    }
}

#[test]
fn a_vehicle_that_was_on_the_flank_points_before_is_not_excused() {
    let mut run = at_panel();
    run.fail(Fault::StuckOccupied("TS-P2".into())).hand_over().set_locally("A/E/1");
    assert_eq!(run.aspect("A"), Aspect::Stop);
    run.throw_on_site(Lie::Right).assert_logged("refused, as its local area is not open.");
}

#[test]
fn a_blocked_area_is_not_handed_over_and_the_plan_shows_the_block() {
    let mut run = at_panel();
    run.operate(Operation::Block(Worksite::Section("TS-P3".into())));
    run.operate(Operation::Block(Worksite::Signal("A".into())));
    run.hand_over().assert_logged("refused, as section TS-P3 is blocked.");
    let works = run.at_station().works;
    assert_eq!((works.blocked_track.len(), works.blocked_elements), (3, vec!["A".into()]));
}

#[test]
fn commissioning_tries_the_area() {
    skipped_tests(station());
    let cases =
        pointwork_lab::commission::commission(&crate::support::station_of(station()), &drop);
    assert_eq!(cases.iter().filter(|case| case.subject == "Local shunting area Yard").count(), 10);
}
