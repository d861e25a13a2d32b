//! The ways on which a train may overrun the end of its path.

use pointwork_layout::{Project, Side, Speed};
use pointwork_test_projects::layout;

use crate::edits::{add_range, close, edit_points, edit_signal, line_speed, metres, restriction};
use crate::errors::diamonds;
use crate::text::{self, read};

const FORK: &str = "T1 W P1.toe 1000: A> 100, B> 900, D1 920
                    T2 P1.left E 500: D2 50, C< 50
                    T3 P1.right Z1 500: D3 100";
/// Each of the lengths 50 m, 100 m and 200 m beyond `B` ends exactly at a detector.
const LINE: &str = "T1 W E 3000: A> 100, B> 2000, D0 2000, D1 2050, D2 2100, D3 2200";

fn overlaps(project: &Project, path: &str) -> Vec<String> {
    let rails = read(project);
    rails[text::path(&rails, path)].overlaps.iter().map(|way| text::way(&rails, way)).collect()
}

#[test]
fn each_lie_of_facing_points_has_an_overlap() {
    assert_eq!(
        overlaps(&layout(FORK), "A/B"),
        ["[P1 D2-E], facing P1 left @0, against C, past B", "[P1], facing P1 right @0, past B"]
    );
    assert_eq!(overlaps(&layout(FORK), "B/E/L"), ["[]"]);
}

#[test]
fn the_line_speed_on_the_last_kilometre_gives_the_length() {
    let with_range = |span, kind| {
        let mut project = layout(LINE);
        add_range(&mut project, "T1", span, kind);
        overlaps(&project, "A/B").remove(0)
    };
    assert_eq!(with_range([500, 1001], line_speed(40)), "[D0-D1], past B");
    assert_eq!(with_range([500, 1001], line_speed(60)), "[D0-D1 D1-D2], past B");
    assert_eq!(with_range([500, 1000], line_speed(40)), "[D0-D1 D1-D2 D2-D3], past B");
    assert_eq!(with_range([500, 2000], restriction(40)), "[D0-D1 D1-D2 D2-D3], past B");
}

#[test]
fn a_turnout_speed_on_the_last_kilometre_gives_the_length() {
    let beyond_points = |distance: i32| {
        let mut project = layout(&format!(
            "T1 W P1.toe 500: A> 100 \n T2 P1.left Z1 100
             T3 P1.right E 2000: B> {distance}, D1 1100"
        ));
        edit_points(&mut project, "P1", |points| points.right_speed = Some(Speed::whole(40)));
        overlaps(&project, "A/B/R").remove(0)
    };
    assert_eq!(beyond_points(999), "[B-D1], past B");
    assert_eq!(beyond_points(1000), "[B-D1 D1-E], past B");
}

#[test]
fn only_what_lies_before_the_danger_point_counts() {
    let with_danger_point = |distance| {
        let mut project = layout(FORK);
        edit_signal(&mut project, "B", |signal| signal.danger_point = Some(metres(distance)));
        overlaps(&project, "A/B")
    };
    assert_eq!(with_danger_point(20), ["[], past B"]);
    assert_eq!(with_danger_point(100), ["[P1], past B"]);
    assert_eq!(with_danger_point(101).len(), 2);
}

#[test]
fn a_threshold_stands_first_in_every_overlap() {
    let mut project = layout("T1 W E 900: A> 100, Sh1> 200, D1 497, B> 500, D2 600");
    assert_eq!(overlaps(&project, "A/B"), ["[D1-D2 D2-E], past B"]);
    assert_eq!(overlaps(&project, "Sh1/B"), ["[D1-D2], past B"]);
    edit_signal(&mut project, "B", |signal| signal.danger_point = Some(metres(0)));
    assert_eq!(overlaps(&project, "A/B"), ["[D1-D2], past B"]);
}

#[test]
fn an_overlap_ends_at_closed_track_and_keeps_off_dead_legs() {
    let mut closed = layout(FORK);
    close(&mut closed, "T2");
    assert_eq!(overlaps(&closed, "A/B")[0], "[P1], facing P1 left @0, past B");

    let mut facing = layout(FORK);
    edit_points(&mut facing, "P1", |points| points.fixed = Some(Side::Right));
    assert_eq!(overlaps(&facing, "A/B"), ["[P1], facing P1 right @0, past B"]);

    let mut trailing =
        layout("T1 W P1.left 600: A> 9, B> 500 \n T2 V P1.right 9 \n T3 P1.toe E 500: D1 50");
    assert_eq!(overlaps(&trailing, "A/B"), ["[P1 D1-E], P1 left @0, past B"]);
    edit_points(&mut trailing, "P1", |points| points.fixed = Some(Side::Right));
    assert_eq!(overlaps(&trailing, "A/B"), ["[P1], past B"]);
}

#[test]
fn an_overlap_ends_at_points_that_the_train_has_passed() {
    let balloon = layout("T1 W P1.toe 500: A> 450 \n T2 P1.left P1.right 900: D1 100, B> 850");
    assert_eq!(overlaps(&balloon, "A/B/L"), ["[P1], past B"]);
}

#[test]
fn overlaps_beyond_the_limit_are_dropped() {
    let lines = format!("T0 W P0.toe 900: A> 9, B> 899 \n {}", diamonds(9, "E"));
    assert_eq!(overlaps(&layout(&lines), "A/B").len(), 256);
}

#[test]
fn a_choice_adds_the_overlaps_of_lower_speeds() {
    let mut project = layout(LINE);
    edit_signal(&mut project, "B", |signal| signal.overlap_choice = Some(Speed::whole(50)));
    assert_eq!(overlaps(&project, "A/B"), ["[D0-D1 D1-D2 D2-D3], past B", "[D0-D1 D1-D2], past B"]);

    edit_signal(&mut project, "B", |signal| {
        (signal.overlap_choice, signal.danger_point) = (Some(Speed::whole(40)), Some(metres(80)));
    });
    let rails = read(&project);
    let path = &rails[text::path(&rails, "A/B")];
    let length = |shown| path.paces[path.pace_for(shown)].overlap_length;
    let shown = [None, Some(61), Some(60), Some(41), Some(40), Some(30)];
    assert_eq!(shown.map(length), [80, 80, 80, 80, 50, 50].map(metres));
}
