//! Moves on sight within a local shunting area, and the monitor's watch over that area.

use pointwork_lab::Rule;
use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_layout::lab::{
    Action, Control, Driving, Fault, GroundUnit, Lie, Operation, Order, Placing, Voting,
};
use pointwork_layout::{Metres, Project};
use pointwork_test_projects::layout;
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::counterexamples::rule_broken;
use crate::forgery::{Equation, forge_logic};
use crate::local_areas::station;
use crate::logic_mutations::drop_readings;
use crate::support::{Run, example, machine};

/// Two sidings meet at P3, whose toe leads past `bound` to the main line.
fn behind(bound: &str) -> Project {
    let mut project = layout(&format!(
        "T1 W P1.left 3000: A> 2000, D1 2000, D2 2900
         T2 P1.toe E 2000: D3 20
         T3 P3.toe P1.right 300: D4 50, {bound} 200, D5 200
         T4 Z2 P3.left 400: Sh1> 330, D6 330
         T5 Z3 P3.right 400: Sh2> 330, D7 330"
    ));
    project.trains = example("passing-loop").trains;
    let tracks = project.tracks.iter().cloned().map(|mut track| {
        if ["T3", "T4", "T5"].contains(&&*track.id) {
            track.local_area = "Yard".into();
        }
        track
    });
    project.tracks = tracks.collect();
    project
}

/// An engine stands at Sh1, and the yard is open.
fn with_engine(project: Project) -> Run {
    let mut run = Run::of(project, Voting::TwoOfTwo);
    let (train, signal, length_m) = ("passenger".into(), "Sh1".into(), Some(Metres::whole(20)));
    run.act(Action::Local(Order::TakeControl));
    run.act(Action::Place(Placing {
        number: 1,
        train,
        signal,
        control: Control::OnSight,
        length_m,
    }));
    run.hand_over();
    run
}

impl Run {
    /// Makes a local move. Gives the track on which it ends, and the metres that the engine covers there.
    #[track_caller]
    fn shunt(&mut self) -> (String, [i64; 2]) {
        self.act(Action::Drive(1, Driving::OnSight)).until(|run| run.cab(1).speed == 0.0);
        self.assert_safe();
        self.engine()
    }

    fn engine(&self) -> (String, [i64; 2]) {
        let stretches = self.cab(1).stretches;
        let ends = || stretches.iter().flat_map(|&(_, from, to)| [from, to]);
        let metres = [ends().min(), ends().max()].map(|end| end.unwrap().metres().round() as i64);
        (format!("T{}", stretches[0].0 + 1), metres)
    }
}

#[test]
fn an_engine_changes_sidings_past_the_yards_signals_while_the_main_line_is_clear() {
    let mut run = with_engine(station());
    run.set_locally("A/E/1").wait(30);
    assert_eq!(run.engine(), ("T6".into(), [298, 318]), "it waits to be told");
    let offers = run.offers(MenuSubject::Section("TS-D7-Z2".into()), Viewpoint::Station, "Train 1");
    assert!(offers.contains(&"Move within the local area".into()), "{offers:?}");

    assert_eq!(run.shunt(), ("T4".into(), [268, 288]));
    run.throw_on_site(Lie::Right).act(Action::LeaveWagon("TS-D8-Z3".into()));
    assert_eq!(run.act(Action::ChangeEnds(1)).shunt(), ("T7".into(), [167, 187]));
    run.act(Action::Join(1)).assert_safe();
    assert_eq!([run.aspect("A"), run.aspect("Sh1")], [Aspect::Proceed, Aspect::MarkerLight]);
}

#[test]
fn a_move_stops_at_its_bound_and_leaves_by_a_route_once_the_area_is_returned() {
    assert_eq!(with_engine(behind("Dr1>")).shunt(), ("T3".into(), [168, 188]));
    let mut run = with_engine(behind("Sh9>"));
    assert_eq!(run.shunt(), ("T3".into(), [168, 188]));
    run.confirmed(Operation::Return(machine("P3"))).set_locally("Sh9/E/1");
    run.until(|run| run.at_station().trains.is_empty()).assert_safe();
}

#[test]
fn the_monitor_follows_a_train_again_after_its_local_move() {
    let mut run = with_engine(behind("Sh9>"));
    run.shunt();
    run.act(Action::Drive(1, Driving::Into("TS-P1".into())));
    run.until(|run| !run.lab.violations().is_empty());
    assert_eq!(run.lab.violations()[0].rule, Rule::BeyondSupervisedLocation);
}

#[test]
fn a_move_keeps_out_of_the_section_of_points_that_lie_against_it() {
    let mut run = with_engine(station());
    let (track, [_, front]) = run.throw_on_site(Lie::Right).shunt();
    assert!(track == "T6" && front < 330, "{track} {front}");
    assert_eq!(run.throw_on_site(Lie::Left).shunt().0, "T4");
}

#[test]
fn a_move_goes_on_through_a_restart_and_none_begins_after_the_return() {
    let mut run = with_engine(station());
    run.act(Action::Drive(1, Driving::OnSight)).fail(Fault::Restart(GroundUnit::Interlocking));
    let headshunt = run.until(|run| run.cab(1).speed == 0.0).engine();
    assert_eq!(headshunt.0, "T4");
    run.confirmed(Operation::Return(machine("P3"))).act(Action::ChangeEnds(1));
    assert_eq!(run.shunt(), headshunt);
}

#[test]
fn a_route_into_an_open_area_is_shown() {
    let (scenario, rule) = rule_broken(station(), |station| {
        drop_readings(station, |equation, read| {
            read.role == Role::AreaHandedOver
                && [Role::NewlySet, Role::SharedConditions].contains(&equation.role)
        });
    });
    assert_eq!(rule, Rule::LocalAreaUnsafe);
    let words = "The local area of P3 is handed over.";
    assert!(scenario.story.iter().any(|line| line.ends_with(words)), "{:?}", scenario.story);
}

#[test]
fn an_area_that_a_restart_forgets_is_shown() {
    let (scenario, _) = rule_broken(behind("Dr1>"), |station| {
        forge_logic(station, |equations| {
            for Equation { variable, .. } in equations {
                if variable.label.role == Role::AreaHandedOver {
                    variable.kind = Kind::Latch { is_on_when_cold: false, restart: Restart::Off };
                }
            }
        });
    });
    assert!(scenario.story.last().unwrap().contains("Dr1"), "{:?}", scenario.story);
}

#[test]
fn a_route_whose_flank_is_the_area_trips_the_monitor() {
    let board = behind("Sh9>").to_json().replacen(
        r#""offset_mm": 200000, "kind": {"signal": {"#,
        r#""offset_mm": 200000, "kind": {"signal": {"cannot_show_stop": true, "end_only": true, "#,
        1,
    );
    let mut forged = crate::support::station_of(Project::from_json(&board).unwrap());
    drop_readings(&mut forged, |equation, read| {
        (equation.role, read.role) == (Role::NewlySet, Role::AreaHandedOver)
    });
    let mut run = Run::on(forged, Voting::TwoOfTwo);
    run.act(Action::Local(Order::TakeControl)).hand_over().set_locally("A/E/1");
    let messages = Vec::from_iter(run.lab.violations().iter().map(|found| &*found.message));
    assert_eq!(
        messages,
        [
            "Shunters may move in local area Yard, and A shows proceed, though its flank at P1 is open: TS-D4-D5 is in the area."
        ]
    );
}
