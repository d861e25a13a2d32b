//! How far a local shunting area reaches, and what bounds it.

use pointwork_layout::{Edit, Project, Side};
use pointwork_prover::rails::SignalId;
use pointwork_test_projects::layout;

use crate::edits::{edit_points, edit_signal};
use crate::text::{self, read};

/// The area of these tracks: its sections in brackets, and then its devices.
fn area(mut project: Project, tracks: &[&str]) -> String {
    for id in tracks {
        let mut track = project.tracks.get(id).unwrap().clone();
        track.local_area = "Yard".into();
        project.apply(Edit::Replace(track.into()));
    }
    let rails = read(&project);
    let [area] = &rails.local_areas[..] else { panic!("{:?}", rails.local_areas) };
    let sections = Vec::from_iter(area.sections.iter().copied());
    let mut parts = vec![format!("[{}]", text::sections(&rails, &sections))];
    let machine = |machine| text::machine(&rails, machine);
    parts.extend(area.handed_over.iter().map(|&id| format!("works {}", machine(id))));
    parts.extend(area.held.iter().map(|&(id, state)| format!("{} {}", machine(id), state.word())));
    let signal = |verb, &signal: &SignalId| format!("{verb} {}", rails[signal].id);
    parts.extend(area.bounding_signals.iter().map(|id| signal("up to", id)));
    parts.extend(area.inner_signals.iter().map(|id| signal("past", id)));
    parts.extend(area.lines.iter().map(|id| signal("on the line to", id)));
    parts.extend(area.has_gap.then(|| "gap".into()));
    parts.join(", ")
}

/// Two sidings, with these objects on the track that leads from them to an open end.
fn sidings(objects: &str) -> Project {
    layout(&format!("T1 P1.toe E 900: {objects} \n T2 P1.left Z1 300 \n T3 P1.right Z2 300"))
}

const ALL: &[&str] = &["T1", "T2", "T3"];

#[test]
fn the_first_bound_from_outside_ends_the_area() {
    let with = |objects| area(sidings(objects), ALL);
    assert_eq!(with("Dr1> 200, D1 200"), "[P1], works P1, Dr1 derailing");
    assert_eq!(
        with("Sh1> 100, D1 100, Dr1> 150, Sh2> 200, D2 200, Dr2< 300"),
        "[P1 D1-D2], works P1, works Dr1, up to Sh2, past Sh1"
    );
    assert_eq!(with("Dr1< 200, D1 200"), "[P1 D1-E], works P1, works Dr1, gap");
}

#[test]
fn a_board_is_a_bound_only_as_a_limit_of_shunt() {
    let with_board = |end_only| {
        let mut project = sidings("Sh1> 200, D1 200");
        edit_signal(&mut project, "Sh1", |it| {
            (it.cannot_show_stop, it.end_only) = (true, end_only)
        });
        area(project, ALL)
    };
    assert_eq!(with_board(true), "[P1], works P1, up to Sh1");
    assert_eq!(with_board(false), "[P1 D1-E], works P1, past Sh1, gap");
}

#[test]
fn an_area_beyond_the_first_main_signal_is_on_the_line() {
    assert_eq!(
        area(sidings("A< 100, D1 100, Sh1> 300, D2 300"), ALL),
        "[P1 D1-D2], works P1, up to Sh1, past A, on the line to A"
    );
}

#[test]
fn blades_with_one_inner_leg_are_held_with_their_partner() {
    let mut project = layout(
        "T1 Z1 P1.toe 300 \n T2 P1.left Z2 300 \n T3 P1.right P2.right 90: D1 45
         T4 P2.toe E 300 \n T5 P2.left W 300",
    );
    assert_eq!(area(project.clone(), &["T1", "T2"]), "[P1], P1 left");
    edit_points(&mut project, "P2", |points| points.coupled_by = Some(Side::Right));
    assert_eq!(area(project, &["T1", "T2"]), "[P1], P1 left, P2 left");
}

#[test]
fn each_end_of_a_slip_is_held_or_handed_over_by_itself() {
    let slip = layout(
        "T1 Z1 DS1.a_left 300 \n T2 Z2 DS1.a_right 300 \n T3 DS1.b_left E 300 \n T4 DS1.b_right Z3 300",
    );
    assert_eq!(area(slip, &["T1", "T2", "T4"]), "[DS1], works DS1.a, DS1.b right");
}
