//! Closed track, and fixed, sprung and hand-worked points, on the passing loop.

use pointwork_lab::view::{Aspect, MenuSubject, Viewpoint};
use pointwork_lab::{Lab, soak};
use pointwork_layout::Project;
use pointwork_layout::lab::{Action, Control, Lie, Order, Voting};

use crate::support::{Run, example, machine, skipped_tests, station_of};

const FIXED: &str = r#""fixed": "right""#;
const BY_HAND: &str = r#""worked": "hand""#;
const SPRUNG_BY_HAND: &str = r#""sprung": "right", "worked": "hand""#;

fn passing_loop_with(old: &str, new: &str) -> Project {
    Project::from_json(&example("passing-loop").to_json().replace(old, new)).unwrap()
}

fn with_p1(keys: &str) -> Project {
    passing_loop_with(r#""diverging": "left""#, keys)
}

#[test]
fn fixed_points_start_in_their_position_and_take_no_order() {
    let mut run = Run::of(with_p1(FIXED), Voting::TwoOfTwo);
    assert_eq!(run.lie("P1"), Some(Lie::Right));
    run.throw("P1", Lie::Left).assert_logged("The order has no code, and was not sent.");
    run.act(Action::Local(Order::TakeControl));
    run.act(Action::Local(Order::Throw(machine("P1"), Lie::Left)));
    run.assert_logged("Throw P1 to left: refused, as the interlocking does not work it.");
    run.act(Action::Local(Order::Set(run.key("A/N2/1")))).wait(5);
    run.assert_logged("Set route A/N2/1: refused, as the route is forbidden.");
    assert_eq!(run.lie("P1"), Some(Lie::Right));
}

#[test]
fn a_train_trails_sprung_hand_points_that_never_move() {
    let mut run = Run::of(with_p1(SPRUNG_BY_HAND), Voting::TwoOfTwo);
    run.place(1, "L2", Control::Radio).set("L2/West/1");
    assert_eq!((run.aspect("L2"), run.lie("P1")), (Aspect::Proceed, Some(Lie::Right)));
    run.until(|run| run.at_station().trains.is_empty()).assert_safe();
}

#[test]
fn each_such_station_commissions_and_soaks() {
    let closed = passing_loop_with(r#""id": "T4","#, r#""id": "T4", "out_of_use": true,"#);
    for project in [FIXED, BY_HAND, SPRUNG_BY_HAND].map(with_p1).into_iter().chain([closed]) {
        assert_eq!(skipped_tests(project.clone()), [""; 0]);
        assert_eq!(soak(&station_of(project), 20_000, 1, &drop).violations, []);
    }
}

#[test]
fn a_signal_s_menu_says_why_a_route_is_not_offered() {
    let refusal = |project, end: &str| {
        let station = station_of(project);
        let signal = MenuSubject::Element("A".into());
        let menu = Lab::new(&station, Voting::TwoOfTwo).menu(&signal, Viewpoint::Centre, 0);
        menu.unwrap().refusal(&end.into()).unwrap_or_default()
    };
    assert_eq!(refusal(with_p1(FIXED), "N1"), "");
    assert_eq!(
        refusal(with_p1(FIXED), "N2"),
        "Route A/N2/1 cannot be set, as points P1 are fixed the other way."
    );
    let mut banned = example("passing-loop");
    let key = Run::of(banned.clone(), Voting::TwoOfTwo).key("A/N1/1");
    banned.decisions.forbidden_routes.push(key);
    assert_eq!(refusal(banned, "N1"), "Route A/N1/1 cannot be set, as it is forbidden.");
}
