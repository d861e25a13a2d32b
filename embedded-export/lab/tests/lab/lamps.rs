//! Caution and clear, distant signals, and failed proceed lamps.

use pointwork_lab::view::Aspect;
use pointwork_layout::lab::{Action, Fault, GroundUnit, Voting};
use pointwork_layout::{Direction, Length, Object, ObjectKind, SignalKind};

use crate::support::{Run, example};

/// What these signals show at the station.
fn shown<const N: usize>(run: &Run, signals: [&str; N]) -> [&'static str; N] {
    let lamps = run.at_station().lamps;
    signals.map(|signal| match lamps.iter().find(|lamp| &*lamp.id == signal) {
        Some(lamp) if lamp.is_clear => "clear",
        Some(_) => "caution",
        None if run.aspect(signal) == Aspect::Stop => "stop",
        None => "dark",
    })
}

const THROUGH: [&str; 3] = ["a", "A", "N1"];

#[test]
fn each_signal_announces_the_next() {
    let mut run = Run::new();
    assert_eq!(shown(&run, THROUGH), ["caution", "stop", "stop"]);
    assert_eq!(shown(run.set("A/N1/1"), THROUGH), ["clear", "caution", "stop"]);
    assert_eq!(shown(run.set("N1/East/1"), THROUGH), ["clear", "clear", "caution"]);
    assert_eq!(shown(run.cancel("N1"), THROUGH), ["clear", "caution", "stop"]);
    assert_eq!(
        shown(run.fail(Fault::Restart(GroundUnit::Interlocking)), THROUGH),
        ["caution", "stop", "stop"]
    );
    run.assert_safe();
}

#[test]
fn indicators_show_the_speed_and_the_direction_and_the_distant_signal_announces_the_speed() {
    let indications = |run: &Run| {
        let lamps = run.at_station().lamps.into_iter().filter(|lamp| !lamp.indications.is_empty());
        Vec::from_iter(lamps.map(|lamp| format!("{}: {}", lamp.id, lamp.indications)))
    };
    let mut run = Run::new();
    assert_eq!(indications(&run), [""; 0]);
    assert_eq!(indications(run.set("A/N2/1")), ["A: 60 →N2", "a: (60)"]);
    assert_eq!(indications(run.fail(Fault::CautionLamp("A".into()))), [""; 0]);
}

#[test]
fn a_failed_lamp_steps_the_aspects_down() {
    let mut run = Run::new();
    run.set("A/N1/1").set("N1/East/1");
    let (clear, caution) =
        (|id: &str| Fault::ClearLamp(id.into()), |id: &str| Fault::CautionLamp(id.into()));
    assert_eq!(shown(run.fail(clear("A")), THROUGH), ["clear", "caution", "caution"]);
    assert_eq!(shown(run.repair(clear("A")), THROUGH), ["clear", "clear", "caution"]);
    assert_eq!(shown(run.fail(clear("a")), THROUGH), ["caution", "clear", "caution"]);
    run.repair(clear("a"));
    assert_eq!(shown(run.fail(caution("N1")), THROUGH), ["clear", "caution", "stop"]);
    assert_eq!(shown(run.fail(caution("A")), THROUGH), ["caution", "stop", "stop"]);
    // A signal that has dropped must be asked for again.
    assert_eq!(shown(run.repair(caution("A")), THROUGH), ["caution", "stop", "stop"]);
    assert_eq!(shown(run.set("A/N1/1"), THROUGH), ["clear", "caution", "stop"]);
    assert_eq!(shown(run.fail(Fault::Lamp("N1".into())), THROUGH), ["caution", "stop", "dark"]);
    assert!(run.lab.act(Action::Break(caution("a"))).is_err());
    run.assert_safe();
}

#[test]
fn a_distant_signal_follows_the_points_and_the_signal_on_its_post() {
    let mut project = example("passing-loop");
    let distant = |(id, metres)| {
        let kind = ObjectKind::signal(SignalKind::Distant, Direction::Forward);
        Object::new(id, "T1", Length::from_whole_metres(metres), kind)
    };
    // One is on A's post, and the other between A and the points.
    let added = [("post", 1300), ("n", 1400)].map(distant);
    project.objects = project.objects.iter().cloned().chain(added).collect();
    let mut run = Run::of(project, Voting::TwoOfTwo);
    run.set("A/N1/1").cancel("A").wait(130);
    assert_eq!(shown(run.set("N2/East/1"), ["post", "n"]), ["caution", "caution"]);
    assert_eq!(shown(run.set("A/N2/1"), ["post", "n"]), ["clear", "clear"]);
    assert_eq!(shown(run.cancel("A"), ["post", "n"]), ["caution", "clear"]);
}
