//! Trains under each kind of control, and the monitor that watches them.

use pointwork_lab::view::{MenuSubject, Viewpoint};
use pointwork_lab::{Rule, clock};
use pointwork_layout::Project;
use pointwork_layout::lab::{Action, Control, Fault, Lie, Voting};

use crate::support::{Run, example};

#[test]
fn a_train_waits_for_its_route_and_stops_at_its_end() {
    for control in [Control::Radio, Control::SpeedCodes, Control::OnSight] {
        let mut run = Run::new();
        assert_eq!(run.place(1, "A", control).wait(20).cab(1).speed, 0.0);
        let cab = run.set("A/N2/1").run_out(1);
        // N2 stands at 775 m on the loop, which is the third track.
        let (track, offset) = cab.front.unwrap();
        assert!(track == 2 && (740.0..775.0).contains(&offset.metres()), "{cab:?}");
        run.set("N2/East/1").until(|run| run.at_station().trains.is_empty());
        assert_eq!(run.wait(1).routes(), [""; 0]);
        assert_eq!((run.lab.statistics.train_runs, run.lab.statistics.interventions), (1, 0));
        run.assert_safe();
    }
}

#[test]
fn a_train_on_balises_takes_each_authority_at_its_signal() {
    let mut run = Run::of(example("junction"), Voting::TwoOfTwo);
    run.place(1, "A", Control::Balises);
    assert_eq!(run.cab(1).status, "Staff responsible");
    run.set("A/N1/1").until(|run| run.cab(1).speed > 40.0);
    assert_eq!(run.cab(1).status, "Normal");
    run.run_out(1);
    run.wait(30).set("N1/EastUp/1").until(|run| run.at_station().trains.is_empty());
    run.assert_safe();
}

/// A file of the passing loop, with more objects that face forward: each an id, a track, an offset
/// in metres and a kind.
fn with_objects(file: &str, objects: &[(&str, &str, u32, &str)]) -> Run {
    let lines = String::from_iter(objects.iter().map(|(id, track, metres, kind)| {
        format!(
            r#"{{"id": "{id}", "track": "{track}", "offset_mm": {metres}000, "kind": {kind}}},"#
        )
    }));
    let file = file.replace(r#""objects": ["#, &format!(r#""objects": [{lines}"#));
    Run::of(Project::from_json(&file).unwrap(), Voting::TwoOfTwo)
}

#[test]
fn a_train_on_balises_that_cannot_tell_two_tracks_apart_keeps_the_slower_after_a_stop() {
    let twins = example("passing-loop").to_json().replace("900000", "905000");
    let group = r#"{"balise_group": {"direction": "forward"}}"#;
    let mut run = with_objects(
        &twins.replace("770000", "775000"),
        &[("B1", "T1", 1290, group), ("B2", "T2", 765, group), ("B3", "T3", 765, group)],
    );
    run.place(1, "A", Control::Balises).set("A/N2/1").run_out(1);
    assert_eq!(run.wait(1).cab(1).status, "Staff responsible");
    run.set("N2/East/1").until(|run| run.cab(1).status != "Staff responsible");
    assert_eq!(run.cab(1).permitted.map(f64::round), Some(60.0));
}

#[test]
fn the_speed_code_follows_the_train_ahead() {
    let mut run = Run::new();
    run.place(1, "N1", Control::Radio).place(2, "A", Control::SpeedCodes).set("A/N1/1");
    assert_eq!(run.cab(2).source, "speed code 0");
    run.set("N1/East/1").until(|run| run.cab(2).source != "speed code 0");
    // With 1,070 m free, 0.35 m/s² allows 98 km/h.
    assert_eq!(run.cab(2).source, "speed code 80");
    run.assert_safe();
}

#[test]
fn a_driver_who_ignores_the_limits_is_stopped_and_cannot_creep_on() {
    let mut run = Run::new();
    run.place(1, "A", Control::Radio).fail(Fault::IgnoreLimits(1));
    let front = run.cab(1).front;
    assert_eq!(run.wait(600).cab(1).front, front);
    run.set("A/N2/1").until(|run| run.cab(1).status == "Service brake");
    assert!(run.cab(1).speed > 60.0);
    run.assert_logged("Train 1: The on-board unit intervenes.");
    assert_eq!(run.wait(900).cab(1).speed, 0.0);
    run.assert_safe();
}

fn rules(run: &Run) -> Vec<Rule> {
    run.lab.violations().iter().map(|violation| violation.rule).collect()
}

#[test]
fn the_monitor_sees_a_collision_where_a_section_sticks_clear() {
    let mut run = Run::new();
    run.place(1, "N1", Control::Radio).fail(Fault::StuckClear("TS-D3-D4".into()));
    assert_eq!(rules(run.place(2, "A", Control::Radio).set("A/N1/1")), [Rule::UnsafeProceed]);
    assert_eq!(run.run_out(2).status, "Wrecked");
    assert_eq!(rules(&run).last(), Some(&Rule::Collision));
}

#[test]
fn the_monitor_sees_a_train_in_an_overlap_beyond_a_short_route_that_is_not_set() {
    let signal = r#"{"signal": {"type": "main", "direction": "forward"}}"#;
    let mut run = with_objects(
        &example("passing-loop").to_json(),
        &[("X", "T2", 800, signal), ("Y", "T4", 200, signal)],
    );
    run.place(1, "Y", Control::Radio).fail(Fault::StuckClear("TS-P2".into())).set("A/N1/1");
    run.assert_logged("Monitor: A shows proceed, and TS-P2 is occupied.");
}

#[test]
fn the_monitor_sees_points_move_under_a_train_or_before_it() {
    for (signal, route, metres, rule) in
        [("A", "A/N2/1", 330.0, Rule::MovedUnderTrain), ("L2", "L2/West/1", 60.0, Rule::RunThrough)]
    {
        let mut run = Run::new();
        let [approach, points, beyond] = match signal {
            "A" => ["TS-D1-West", "TS-P1", "TS-D5-D6"],
            _ => ["TS-D5-D6", "TS-P1", "TS-D1-West"],
        }
        .map(String::from);
        run.place(1, signal, Control::OnSight).set(route);
        run.until(|run| run.lab.statistics.train_metres > metres);
        // The circuits tell of a train that has passed, while it is still there.
        run.fail(Fault::StuckOccupied(beyond)).fail(Fault::StuckClear(approach));
        run.fail(Fault::StuckClear(points)).wait(1).throw("P1", Lie::Right).wait(20);
        assert!(rules(&run).contains(&rule), "{:?}\n{}", rules(&run), run.log());
        for violation in run.lab.violations() {
            let line = format!("{} Monitor: {}", clock(violation.at_ms), violation.message);
            assert!(run.lab.new_log_lines(&mut 0).any(|logged| logged == line), "{line}");
        }
    }
}

#[test]
fn no_train_is_put_down_in_the_way_of_another() {
    let mut run = Run::new();
    let placing = |run: &Run, signal: &str| {
        let menu =
            run.lab.menu(&MenuSubject::Element(signal.into()), Viewpoint::Centre, 1).unwrap();
        menu.items
            .into_iter()
            .map(|item| item.action)
            .find(|action| matches!(action, Action::Place(_)))
    };
    run.place(1, "A", Control::Radio).set("A/N1/1");
    for (signal, cause) in
        [("A", "another train is in TS-D1-West"), ("L1", "route A/N1/1 holds TS-D3-D4")]
    {
        assert_eq!(run.lab.act(placing(&run, signal).unwrap()), Err(cause.into()));
    }
    assert_eq!(run.lab.act(placing(&run, "L2").unwrap()), Ok(()));
    assert_eq!(run.cab(2).speed, 0.0);
}
