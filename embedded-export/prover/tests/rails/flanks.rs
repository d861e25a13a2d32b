//! The track from which a vehicle could run into the side of a path.

use pointwork_layout::{Project, RouteKey, Side, Working};
use pointwork_prover::rails::{Beyond, Flanks, Guard, Rails};
use pointwork_test_projects::layout;

use crate::edits::{close, edit_points, edit_signal};
use crate::text::{self, read};

/// The path `A/E/L` over `P1`, with more track from `P1.right` on.
fn beside_path(lines: &str) -> Project {
    layout(&format!("T1 W P1.toe 500: A> 400 \n T2 P1.left E 500 \n {lines}"))
}

/// A link as `guard if [before_guard] else [sections] beyond`. The flank must have no ring.
fn link_text(rails: &Rails, flanks: &Flanks, link: usize) -> String {
    let link = &flanks.links[link];
    let guard = link.guard.map(|guard| match guard {
        Guard::Machine(machine, state) => {
            format!("{} {}", text::machine(rails, machine), state.word())
        }
        Guard::Signal(signal) => rails[signal].id.to_string(),
    });
    let before_guard = text::sections(rails, &link.before_guard);
    let own_leg = if link.own_leg.is_some() { " and its leg" } else { "" };
    let guard = guard.map(|guard| format!("{guard} if [{before_guard}]{own_leg}"));
    let beyond = match &link.beyond {
        Beyond::Unexplored => return guard.unwrap(),
        Beyond::OpenEnd => "open".to_owned(),
        Beyond::Links(links) => {
            let links = Vec::from_iter(links.iter().map(|&link| link_text(rails, flanks, link)));
            format!("({})", links.join(" & "))
        }
    };
    let unguarded = format!("[{}] {beyond}", text::sections(rails, &link.sections));
    guard.map_or(unguarded.clone(), |guard| format!("{guard} else {unguarded}"))
}

fn flanks(project: &Project, path: &str) -> Vec<String> {
    let rails = read(project);
    let flanks = rails.flanks(text::path(&rails, path));
    let legs = flanks.legs.iter().map(|leg| {
        format!("{}.{}: {}", leg.junction, leg.port, link_text(&rails, &flanks, leg.link))
    });
    legs.collect()
}

fn flank(project: &Project) -> String {
    flanks(project, "A/E/L").concat().replace("P1.right: ", "")
}

fn siding(objects: &str) -> Project {
    beside_path(&format!("T3 P1.right Z1 500: {objects}"))
}

#[test]
fn every_section_up_to_a_track_end_counts() {
    assert_eq!(flank(&siding("D1 50, B> 200")), "[P1 B-D1 B-Z1] ()");
    assert_eq!(flank(&beside_path("T3 P1.right F 500: D1 0")), "[D1-F] open");
}

#[test]
fn only_a_signals_stub_is_exempt() {
    assert_eq!(flank(&siding("D1 50, B< 100")), "B if [P1]");
    assert_eq!(flank(&siding("D1 50, B< 200")), "B if [P1 B-D1]");
    assert_eq!(flank(&siding("D1 50, B< 200, D2 203")), "B if [P1 D1-D2]");
    assert_eq!(flank(&siding("D1 50, D2 200, B< 200")), "B if [P1 D1-D2]");
}

#[test]
fn track_before_a_stub_counts_even_in_the_stubs_section() {
    let lines = "T1 W P1.toe 500: A> 400
                 T2 P1.left P2.left 500
                 T3 P1.right P2.right 500: D1 50, B< 100
                 T4 P2.toe E 100";
    assert_eq!(flanks(&layout(lines), "A/E/L")[0], "P1.right: B if [P1]");
}

#[test]
fn a_signal_that_may_be_dark_is_no_guard() {
    let mut board = siding("D1 50, B< 100");
    edit_signal(&mut board, "B", |signal| signal.cannot_show_stop = true);
    assert_eq!(flank(&board), "[P1 D1-Z1] ()");
    let mut closed = siding("D1 50, B< 100");
    close(&mut closed, "T3");
    assert_eq!(flank(&closed), "[P1 D1-Z1] ()");
}

#[test]
fn a_derailer_has_no_exemption() {
    let beyond = "else [P1] ([D1-Z1] ())";
    assert_eq!(flank(&siding("D1 50, Dr1< 51")), format!("Dr1 derailing if [P1 D1-Z1] {beyond}"));
    assert_eq!(flank(&siding("D1 50, Dr1< 50")), format!("Dr1 derailing if [P1] {beyond}"));
    assert_eq!(flank(&siding("D1 50, Dr1> 51")), "[P1 D1-Z1] ()");
    // A signal stands beyond a derailer at its offset, so the walk meets the signal first.
    assert_eq!(flank(&siding("D1 50, Dr1< 200, B< 200")), "B if [P1 B-D1]");
}

#[test]
fn a_stub_stays_exempt_beyond_a_derailer_that_does_not_hold() {
    assert_eq!(
        flank(&siding("D1 50, Dr1< 60, B< 70")),
        "Dr1 derailing if [P1 D1-Z1] else [P1] (B if [])"
    );
}

#[test]
fn points_guard_if_they_can_be_held_away() {
    let crossover = |sprung, fixed, worked| {
        let mut project = beside_path(
            "T3 P1.right P2.right 100: D1 50 \n T4 P2.left Z1 100 \n T5 P2.toe F 100: D2 0",
        );
        edit_points(&mut project, "P2", |points| {
            (points.sprung, points.fixed, points.worked) = (sprung, fixed, worked);
        });
        flank(&project)
    };
    let unguarded = "[P1 P2] ([D2-F] open)";
    let guarded = format!("P2 left if [P1] and its leg else {unguarded}");
    let (away, toward) = (Some(Side::Left), Some(Side::Right));
    assert_eq!(crossover(None, None, Working::Interlocking), guarded);
    assert_eq!(crossover(away, None, Working::Interlocking), guarded);
    assert_eq!(crossover(None, away, Working::Interlocking), guarded);
    assert_eq!(crossover(toward, None, Working::Interlocking), unguarded);
    assert_eq!(crossover(None, toward, Working::Interlocking), unguarded);
    assert_eq!(crossover(None, None, Working::Hand), unguarded);
}

#[test]
fn a_toe_leads_into_both_legs() {
    let lines = "T3 P1.right P2.toe 100: D1 50 \n T4 P2.left Z1 99: B< 0 \n T5 P2.right F 99";
    assert_eq!(flank(&beside_path(lines)), "[P1 P2] (B if [] & [P2] open)");
}

#[test]
fn a_single_slip_guards_against_only_one_of_two_ports() {
    let through = |node: &str| {
        flank(&beside_path(&format!(
            "T3 P1.right {node}.a_left 100: D1 50 \n T4 Z1 {node}.a_right 100
             T5 {node}.b_left F 100: B< 0 \n T6 {node}.b_right G 100: C< 0"
        )))
    };
    assert_eq!(through("X1"), "[P1 X1] (B if [])");
    assert_eq!(through("DS1"), "DS1.a right if [P1] and its leg else [P1 DS1] (B if [] & C if [])");
    assert_eq!(
        through("SS1"),
        "[P1] ([SS1] (B if []) & SS1.a right if [] and its leg else [SS1] (C if []))"
    );
}

#[test]
fn the_walk_goes_on_beyond_a_signal_that_cannot_be_held_at_stop() {
    // The path `A/B/L` into the balloon is joined by `B/W` out of it.
    let mut balloon = layout("T1 W P1.toe 500: A> 400 \n T2 P1.left P1.right 900: B> 800");
    let beyond_a = "A if [P1] else [] ([P1 A-W] open)";
    assert_eq!(
        flanks(&balloon, "A/B/L"),
        [format!(
            "P1.right: B if [P1] else [] (P1 right if [] and its leg else [P1] ({beyond_a}))"
        )]
    );
    assert_eq!(
        flanks(&balloon, "B/W"),
        [format!("P1.left: P1 left if [] and its leg else [P1] ({beyond_a})")]
    );

    let ban = RouteKey { start: "A".into(), end: "B".into(), positions: "L".into() };
    balloon.decisions.forbidden_routes.push(ban);
    assert_eq!(
        flanks(&balloon, "B/W"),
        ["P1.left: P1 left if [] and its leg else [P1] (A if [P1])"]
    );
}

#[test]
fn a_ring_of_track_makes_a_ring_of_links() {
    let project = beside_path(
        "T3 P1.right P2.left 100 \n T4 P2.toe P3.toe 100
         T5 P3.left P2.right 900 \n T6 P3.right Z1 100",
    );
    let rails = read(&project);
    let flanks = rails.flanks(text::path(&rails, "A/E/L"));
    let leads_to_toe = flanks.links.iter().filter(|link| link.beyond == Beyond::Links(vec![1]));
    assert_eq!((flanks.links.len(), leads_to_toe.count()), (4, 2));
}

#[test]
fn a_shunting_move_has_no_flanks() {
    let project = layout("T1 W P1.toe 500: Sh1> 400 \n T2 P1.left E 500 \n T3 P1.right F 500");
    assert_eq!(flanks(&project, "Sh1/E/L"), [""; 0]);
}
