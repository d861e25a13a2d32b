//! Vehicles that stand foul of a junction, or between a route and its flank protection.

use pointwork_lab::commission::{Case, Totals, Verdict, commission};
use pointwork_lab::view::Aspect;
use pointwork_lab::{Rule, replay};
use pointwork_layout::lab::{Action, Control, Driving, Fault, Lie, Voting};
use pointwork_vital::logic::Role;

use crate::logic_mutations::drop_readings;
use crate::support::{Run, sample, station_of};

const FOUL: &str = "TS-W2-dS2";

fn run() -> Run {
    Run::of(sample("fouling"), Voting::TwoOfTwo)
}

fn messages(run: &Run, rule: Rule) -> Vec<&str> {
    let broken = run.lab.violations().iter().filter(|violation| violation.rule == rule);
    broken.map(|violation| &*violation.message).collect()
}

#[test]
fn the_samples_replay_with_their_right_results() {
    // The last route of the third is refused, as the first is still held.
    for (name, routes_set, refused) in [("fouling", 0, 0), ("derailer", 0, 0), ("approach", 1, 1)] {
        let station = station_of(sample(name));
        let replay = replay(&station, &station.project.scenarios[0]);
        assert_eq!(Vec::from_iter(replay.findings()), [""; 0], "{name}");
        let found = (replay.statistics.routes_set, replay.statistics.commands_refused);
        assert_eq!(found, (routes_set, refused), "{name}");
    }
}

#[test]
fn a_signal_waits_until_nothing_stands_foul() {
    let mut run = run();
    assert_eq!(run.place(1, "S2", Control::Radio).set("S1/E/1").aspect("S1"), Aspect::Stop);
    assert_eq!(run.act(Action::Remove(1)).wait(2).aspect("S1"), Aspect::Proceed);
    run.assert_safe();
}

#[test]
fn a_train_that_stands_foul_is_hit_from_the_side() {
    let mut station = station_of(sample("fouling"));
    drop_readings(&mut station, |equation, read| {
        (equation.role, read.role) == (Role::Open, Role::Clear)
    });
    let mut run = Run::on(station, Voting::TwoOfTwo);
    run.place(1, "S2", Control::Radio).place(2, "S1", Control::Radio).set("S1/E/1").run_out(2);
    assert_eq!(
        messages(&run, Rule::UnsafeProceed),
        [format!("S1 shows proceed, and a vehicle may stand foul of its way: {FOUL} is occupied.")]
    );
    assert_eq!(
        messages(&run, Rule::Collision),
        ["Trains 1 and 2 collided side to side at P, where one stood foul."]
    );
}

#[test]
fn a_train_that_stands_clear_of_the_fouling_point_is_not_hit() {
    let text = sample("fouling").to_json().replace("980000", "890000");
    let mut run = Run::of(pointwork_layout::Project::from_json(&text).unwrap(), Voting::TwoOfTwo);
    run.place(1, "S2", Control::Radio).place(2, "S1", Control::Radio).set("S1/E/1");
    run.until(|run| run.at_station().trains.len() == 1).assert_safe();
}

#[test]
fn a_wagon_that_no_section_sees_is_hit_from_the_side() {
    let mut run = run();
    run.act(Action::LeaveWagon(FOUL.into())).fail(Fault::StuckClear(FOUL.into()));
    run.place(1, "S1", Control::Radio).set("S1/E/1").run_out(1);
    let hit = format!("Train 1 hit the side of a wagon that stands foul in {FOUL}.");
    assert_eq!(messages(&run, Rule::Collision), [hit]);
}

#[test]
fn nothing_can_be_left_foul_of_a_train_that_has_its_signal() {
    let mut run = run();
    run.throw("P", Lie::Left).place(1, "S1", Control::OnSight).act(Action::Drive(1, Driving::Halt));
    let refusal = run.set("S1/E/1").lab.act(Action::LeaveWagon(FOUL.into()));
    assert_eq!(refusal, Err(format!("{FOUL} is foul of the way of train 1")));
}

#[test]
fn commissioning_tries_the_foul_section() {
    let cases = commission(&station_of(sample("fouling")), &drop);
    assert_eq!(Totals::of(&cases).failed, 0);
    let is_of_foul = |case: &&Case| case.subject == "Route S1/E/1" && case.test.contains(FOUL);
    assert_eq!(cases.iter().find(is_of_foul).unwrap().verdict, Verdict::Passed);
}
