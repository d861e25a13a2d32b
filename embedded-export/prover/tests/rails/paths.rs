//! The paths from each signal, and what lies along them.

use pointwork_layout::{Project, RouteKey, Side, Working, follow};
use pointwork_test_projects::layout;

use crate::edits::{close, edit_points};
use crate::text::{self, read};

const FORK: &str = "T1 W P1.toe 500: A> 400, D1 420
                    T2 P1.left E 500: D2 100, B< 100
                    T3 P1.right Z1 500: D3 100, C< 100";

fn paths(project: &Project) -> Vec<String> {
    let rails = read(project);
    let lines = rails.paths.iter().map(|path| {
        let refused = if path.is_allowed { "" } else { " refused" };
        format!("{}{refused} {}", text::name(path), text::way(&rails, &path.way))
    });
    lines.collect()
}

fn refused(project: &Project) -> Vec<String> {
    read(project).paths.iter().filter(|path| !path.is_allowed).map(text::name).collect()
}

#[test]
fn points_are_needed_facing_and_trailing() {
    assert_eq!(
        paths(&layout(FORK)),
        [
            "A/E/L [P1 D2-E], facing P1 left @0, against B",
            "A/Z1/R [P1 D3-Z1], facing P1 right @0, against C",
            "B/W [P1 D1-W], P1 left @0, against A",
            "C/W [P1 D1-W], P1 right @0, against A",
        ]
    );
}

#[test]
fn sprung_points_are_no_choice_and_are_pushed_open_only_without_a_machine() {
    let mut project = layout(FORK);
    edit_points(&mut project, "P1", |points| points.sprung = Some(Side::Left));
    assert_eq!(paths(&project)[2], "C/W [P1 D1-W], P1 right @0, against A");
    edit_points(&mut project, "P1", |points| points.worked = Working::Hand);
    assert_eq!(
        paths(&project),
        [
            "A/E [P1 D2-E], facing P1 left @0, against B",
            "B/W [P1 D1-W], P1 left @0, against A",
            "C/W [P1 D1-W], against A",
        ]
    );
}

#[test]
fn dead_legs_and_closed_track_refuse_paths() {
    let mut fixed = layout(FORK);
    edit_points(&mut fixed, "P1", |points| points.fixed = Some(Side::Left));
    assert_eq!(refused(&fixed), ["A/Z1/R", "C/W"]);
    let mut closed = layout(FORK);
    close(&mut closed, "T2");
    assert_eq!(refused(&closed), ["A/E/L", "B/W"]);
}

#[test]
fn a_ban_follows_its_anchor() {
    let mut project = layout(FORK);
    let ban = RouteKey { start: "A".into(), end: "E".into(), positions: "L".into() };
    project.decisions.forbidden_routes.push(ban);
    assert_eq!(refused(&project), ["A/E/L"]);
    let mut swapped =
        layout(&FORK.replace("T2 P1.left", "T2 P1.right").replace("right Z1", "left Z1"));
    swapped.decisions = follow::decisions(&project);
    assert_eq!(refused(&swapped), ["A/E/R"]);
}

#[test]
fn a_slip_needs_only_the_blades_that_have_a_choice() {
    let slip = |node: &str| {
        paths(&layout(&format!(
            "T1 V {node}.a_left 99: A> 9 \n T2 W {node}.a_right 99: B> 9
             T3 {node}.b_left E 99 \n T4 {node}.b_right F 99"
        )))
    };
    assert_eq!(slip("X1"), ["A/E [X1]", "B/F [X1]"]);
    assert_eq!(
        slip("SS1"),
        [
            "A/E/L [SS1], facing SS1.b left @0",
            "A/F/R [SS1], facing SS1.b right @0, SS1.a left @0",
            "B/F [SS1], SS1.a right @0",
        ]
    );
    assert_eq!(slip("DS1")[2], "B/E/L [DS1], facing DS1.b left @0, DS1.a right @0");
}

#[test]
fn a_shunting_signal_stands_beyond_the_main_signal_on_its_post() {
    assert_eq!(
        paths(&layout("T1 W E 900: D1 100, A> 100, Sh1> 100, D2 500, B> 500, Sh2> 500")),
        ["A/B [D1-D2], past Sh1", "B/E [D2-E], past Sh2", "Sh1/B [D1-D2]", "Sh2/E [D2-E]"]
    );
}

#[test]
fn a_stub_or_a_threshold_counts_only_if_it_is_all_there_is() {
    let first = |objects| paths(&layout(&format!("T1 W E 900: {objects}"))).remove(0);
    assert_eq!(first("A> 100, B> 120, D1 150"), "A/B [D1-W]");
    assert_eq!(first("A> 100, D1 150, B> 153"), "A/B [D1-E]");
    assert_eq!(first("A> 100, D1 150, D2 500, Dr1> 502, B> 503"), "A/B [D1-D2], Dr1 passable @0");
    assert_eq!(first("A> 900"), "A/E []");
    assert_eq!(first("A> 100, B< 110, D1 150"), "A/E [B-D1 D1-E], against B");
}

#[test]
fn a_derailer_in_the_start_signals_threshold_is_needed() {
    let first = |objects| paths(&layout(&format!("T1 W E 900: {objects}"))).remove(0);
    assert_eq!(first("Dr1> 96, D1 97, Dr2> 98, A> 100"), "A/E [D1-E], Dr2 passable @0");
    assert_eq!(first("Dr1> 100, A> 100"), "A/E [A-E], Dr1 passable @0");
    assert_eq!(first("Dr1> 100, A> 100, D1 110"), "A/E [D1-E]");
    assert_eq!(first("A> 100, D1 300, Dr1> 400"), "A/E [A-D1 D1-E], Dr1 passable @1");
}

#[test]
fn a_path_may_end_where_it_began_but_passes_no_points_twice() {
    assert_eq!(paths(&layout("T1 J1.a J1.b 900: A> 100, D1 100")), ["A/A [D1]"]);
    let balloon = layout("T1 W P1.toe 500: A> 100 \n T2 P1.left P1.right 900");
    assert_eq!(paths(&balloon), [""; 0]);
}

#[test]
fn a_path_may_cross_itself() {
    let lines = "T1 W X1.a_left 500: A> 100
                 T2 X1.b_left X1.a_right 900: D1 100, D2 800
                 T3 X1.b_right E 100";
    assert_eq!(paths(&layout(lines)), ["A/E [X1 D1-D2 X1]"]);
}
