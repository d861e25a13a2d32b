//! Moves on sight into an occupied track, and trains that are joined and split.

use pointwork_lab::commission::{Totals, Verdict, commission};
use pointwork_lab::replay;
use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_layout::lab::{Action, Control, Driving, Placing, Splitting, Voting};
use pointwork_layout::{Metres, Project, Speed};

use crate::support::{Run, sample, station_of};

const TRACK_1: &str = "TS-dL1-dN1";

fn engine(number: u32, signal: &str, control: Control) -> Action {
    let (train, signal, length_m) = ("passenger".into(), signal.into(), Some(Metres::whole(20)));
    Action::Place(Placing { number, train, signal, control, length_m })
}

/// Where a train begins and ends on its one track, in whole metres.
fn extent(run: &Run, number: u32) -> [i64; 2] {
    let stretches = run.cab(number).stretches;
    let ends = || stretches.iter().flat_map(|&(_, from, to)| [from, to]);
    [ends().min(), ends().max()].map(|end| end.unwrap().metres().round() as i64)
}

/// Runs a train until it rests again, and gives its highest speed in whole km/h.
fn top_speed(run: &mut Run, number: u32) -> i64 {
    let mut top = run.until(|run| run.cab(number).speed > 0.0).cab(number).speed;
    while run.wait(1).cab(number).speed > 0.0 {
        top = top.max(run.cab(number).speed);
    }
    top.round() as i64
}

/// Engine 2 has run up to train 1, which stands from 605 m to 755 m.
fn drawn_up() -> Run {
    let mut run = Run::of(sample("shunt"), Voting::TwoOfTwo);
    run.place(1, "N1", Control::Radio).act(engine(2, "R1", Control::OnSight)).set("R1/N1/1");
    assert_eq!(top_speed(&mut run, 2), 25);
    assert_eq!(extent(&run, 2), [583, 603]);
    run
}

fn offers(run: &Run, heading: &str) -> Vec<(String, Action)> {
    let menu = run.lab.menu(&MenuSubject::Section(TRACK_1.into()), Viewpoint::Station, 0).unwrap();
    let items = menu.items.into_iter().filter(|item| item.heading == heading);
    items.map(|item| (item.title, item.action)).collect()
}

#[test]
fn the_sample_replays_with_its_right_result() {
    let station = station_of(sample("shunt"));
    let mut script = station.project.scenarios[0].clone();
    script.steps.push(pointwork_layout::lab::Step { at_ms: 110_000, action: Action::Join(2) });
    let replay = replay(&station, &script);
    assert_eq!(Vec::from_iter(replay.findings()), [""; 0]);
    assert_eq!((replay.statistics.routes_set, replay.statistics.train_runs), (1, 1));
}

#[test]
fn a_main_signal_does_not_clear_toward_a_train() {
    let mut run = Run::of(sample("shunt"), Voting::TwoOfTwo);
    assert_eq!(run.place(1, "N1", Control::Radio).set("A/N1/1").aspect("A"), Aspect::Stop);
}

#[test]
fn an_engine_couples_and_hauls_the_train_away() {
    let mut run = drawn_up();
    run.act(Action::Join(2));
    assert_eq!((run.at_station().trains.len(), extent(&run, 2)), (1, [583, 755]));
    run.act(Action::ChangeEnds(2)).wait(200);
    assert_eq!(extent(&run, 2), [583, 755]);
    run.set("L1/W/1").until(|run| run.at_station().trains.is_empty()).assert_safe();
}

#[test]
fn an_engine_stays_behind_when_the_train_ahead_leaves() {
    let mut run = drawn_up();
    run.set("N1/E/1").until(|run| run.at_station().trains.len() == 1);
    assert_eq!(extent(&run, 2), [583, 603]);
    run.assert_safe();
}

#[test]
fn the_parts_of_a_split_train_leave_one_by_one() {
    let mut run = Run::of(sample("shunt"), Voting::TwoOfTwo);
    run.place(1, "N1", Control::Radio).act(Action::Split(Splitting::new(1, Metres::whole(50), 2)));
    assert_eq!((extent(&run, 1), extent(&run, 2)[0]), ([705, 755], 605));
    run.set("N1/E/1").until(|run| run.at_station().trains.len() == 1);
    assert_eq!(extent(&run, 2)[0], 605);
    run.wait(5).set("N1/E/1").until(|run| run.at_station().trains.is_empty()).assert_safe();
}

#[test]
fn an_engine_runs_up_to_a_wagon_and_takes_it() {
    let mut run = Run::of(sample("shunt"), Voting::TwoOfTwo);
    run.act(Action::LeaveWagon(TRACK_1.into())).act(engine(1, "R1", Control::OnSight));
    run.set("R1/N1/1").run_out(1);
    assert_eq!(extent(&run, 1), [428, 448]);
    assert!(run.act(Action::Join(1)).lab.act(Action::TakeWagon(TRACK_1.into())).is_err());
    run.assert_safe();
}

#[test]
fn a_train_is_called_on_past_its_main_signal_at_the_rule_books_speed() {
    let mut file: serde_json::Value = serde_json::from_str(&sample("shunt").to_json()).unwrap();
    let objects = file["objects"].as_array_mut().unwrap();
    objects.retain(|object| object["id"] != "R1");
    objects.push(serde_json::json!({"id": "C", "track": "LW", "offset_mm": 2_700_000,
        "kind": {"signal": {"type": "shunting", "direction": "forward", "calls_on": true}}}));
    let mut project = Project::from_json(&file.to_string()).unwrap();
    project.settings.rules.shunting.calling_on_speed = Speed::whole(40);

    let mut run = Run::of(project, Voting::TwoOfTwo);
    run.place(1, "N1", Control::Radio).act(engine(2, "A", Control::Radio)).set("C/N1/1").wait(10);
    assert_eq!((run.aspect("A"), run.aspect("C")), (Aspect::Stop, Aspect::Proceed));
    assert_eq!(run.cab(2).speed, 0.0, "its on-board unit has no authority");
    assert_eq!(top_speed(run.act(Action::Drive(2, Driving::OnSight)), 2), 40);
    run.act(Action::Join(2)).assert_safe();
}

#[test]
fn what_cannot_be_done_is_refused_and_changes_nothing() {
    let mut run = drawn_up();
    let split = |metres, rear| Action::Split(Splitting::new(1, Metres::whole(metres), rear));
    for (action, cause) in [
        (Action::Join(1), "nothing stands just ahead of train 1"),
        (Action::ChangeEnds(9), "there is no train 9 on the track"),
        (split(50, 2), "there is a train 2 already"),
        (split(150, 3), "train 1 is 150 m long, and each part needs at least 1 m"),
        (split(0, 3), "train 1 is 150 m long, and each part needs at least 1 m"),
    ] {
        assert_eq!(run.lab.act(action), Err(cause.into()));
    }
    assert_eq!((extent(&run, 1), extent(&run, 2)), ([605, 755], [583, 603]));
    run.set("N1/E/1").until(|run| run.cab(1).speed > 0.0);
    assert_eq!(run.lab.act(split(50, 3)), Err("train 1 is moving".into()));
}

#[test]
fn a_sections_menu_offers_what_its_trains_can_do() {
    let run = drawn_up();
    let titles = |heading| Vec::from_iter(offers(&run, heading).into_iter().map(|offer| offer.0));
    assert_eq!(titles("Train 2"), ["Couple to what stands ahead", "Change ends"]);
    assert_eq!(
        titles("Train 1"),
        ["Uncouple the engine", "Split in the middle", "Change ends", "Go on on sight"]
    );
    for (title, action) in [offers(&run, "Train 1"), offers(&run, "Train 2")].concat() {
        assert_eq!(run.lab.clone().act(action), Ok(()), "{title}");
    }
}

#[test]
fn commissioning_runs_an_engine_up_to_a_wagon() {
    let cases = commission(&station_of(sample("shunt")), &drop);
    assert_eq!(Totals::of(&cases).failed, 0);
    let tried = cases.iter().filter(|case| case.test.starts_with("It clears toward a wagon"));
    let passed = tried.filter(|case| case.verdict == Verdict::Passed).map(|case| &*case.subject);
    assert_eq!(Vec::from_iter(passed), ["Route R1/N1/1", "Route R1/N2/1"]);
}
