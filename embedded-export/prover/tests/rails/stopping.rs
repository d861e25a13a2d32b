//! Stopping and arrival times, and the lines that trains come from.
//!
//! With no trains, a stop takes 10 s and then 0.5 m/s².

use pointwork_layout::{Project, RangeKind, Speed};
use pointwork_test_projects::layout;

use crate::edits::{add_range, example_train, line_speed, restriction, rise};
use crate::text::{self, read};

/// A layout at 20 m/s.
fn at_72(lines: &str) -> Project {
    let mut project = layout(lines);
    project.settings.line_speed = Some(Speed::whole(72));
    project
}

/// Whole seconds and metres to stop at `A`, and whether the fall is too steep.
fn stopping(project: &Project) -> (u32, i64, bool) {
    let stopping = text::signal(&read(project), "A").stopping;
    (stopping.time_ms / 1000, stopping.distance.mm() / 1000, stopping.is_too_steep)
}

fn stopping_with(ranges: &[([i32; 2], RangeKind)]) -> (u32, i64, bool) {
    let mut project = at_72("T1 W E 10000: A> 9000");
    for &(span, kind) in ranges {
        add_range(&mut project, "T1", span, kind);
    }
    stopping(&project)
}

#[test]
fn only_a_fall_toward_the_signal_lengthens_a_stop() {
    assert_eq!(stopping_with(&[]), (50, 600, false));
    assert_eq!(stopping_with(&[([8000, 9000], rise(10))]), (50, 600, false));
    assert_eq!(stopping_with(&[([9000, 9500], rise(-10))]), (50, 600, false));
    // 20.981 m/s and 0.4019 m/s².
    assert_eq!(stopping_with(&[([8000, 9000], rise(-10))]), (62, 757, false));
    // 24.905 m/s and 0.05 m/s².
    assert_eq!(stopping_with(&[([8000, 9000], rise(-50))]), (508, 6451, true));
}

#[test]
fn the_zone_doubles_until_the_stop_fits() {
    let far_and_fast = ([5000, 7000], line_speed(180));
    assert_eq!(stopping_with(&[far_and_fast]), (50, 600, false));
    // From 45 m/s a stop takes 2,475 m, which brings in the 50 m/s further back.
    assert_eq!(stopping_with(&[far_and_fast, ([7000, 7001], line_speed(162))]), (110, 3000, false));
}

#[test]
fn the_zone_takes_in_every_branch() {
    let mut project = at_72("T1 W P1.left 500 \n T2 P1.right V 500 \n T3 P1.toe E 500: A> 100");
    add_range(&mut project, "T2", [400, 500], rise(10));
    assert_eq!(stopping(&project), (62, 757, false));
}

#[test]
fn the_worst_train_counts() {
    let with_trains = |names: &[&str]| {
        let mut project = at_72("T1 W E 10000: A> 9000");
        project.trains = names.iter().map(|name| example_train(name)).collect();
        stopping(&project)
    };
    // 7 s, then 1.25 × 0.88 × 0.95 m/s².
    assert_eq!(with_trains(&["passenger"]), (26, 331, false));
    // 11 s, then 0.72 × 0.85 × 0.92 m/s².
    assert_eq!(with_trains(&["passenger", "freight"]), (46, 575, false));
    // 5 s + 1.1 × 13.8 s, then 0.7 × 0.9 × 0.7135 m/s².
    assert_eq!(with_trains(&["lambda-freight"]), (64, 848, false));
}

#[test]
fn a_train_arrives_at_a_low_speed() {
    let mut project = at_72("T1 W E 2000: A> 50, D1 100, D2 700, D3 1000, B> 1004");
    let arrival = |project: &Project| read(project).paths[0].paces[0].arrival_ms;
    assert_eq!(arrival(&project), [120_000, 60_000]);
    add_range(&mut project, "T1", [200, 300], restriction(18));
    assert_eq!(arrival(&project), [200_000, 80_000]);
    add_range(&mut project, "T1", [200, 300], restriction(0));
    assert_eq!(arrival(&project), [u32::MAX; 2]);
}

#[test]
fn a_line_reaches_back_as_far_as_a_train_needs_to_stop() {
    let line = |objects: &str| {
        let rails = read(&at_72(&format!("T1 W E 2000: {objects}")));
        let line = text::signal(&rails, "A").line.as_ref()?;
        let short = if line.is_too_short { ", too short" } else { "" };
        Some(format!("{} [{}]{short}", line.open_end, text::sections(&rails, &line.sections)))
    };
    assert_eq!(line("D1 400, D2 800, D3 997, A> 1000").unwrap(), "W [D1-D2 D2-D3]");
    assert_eq!(line("D1 401, A> 1000, D2 1020").unwrap(), "W [D1-W D1-D2]");
    assert_eq!(line("Sh1> 100, B< 200, A> 599").unwrap(), "W [Sh1-W B-Sh1 A-B], too short");
    assert_eq!(line("B> 100, A> 1000"), None);
}

#[test]
fn an_open_end_is_unguarded_if_no_signal_comes_before_a_machine() {
    let rails = read(&layout(
        "T1 W P1.toe 500: Sh1> 400
         T2 P1.left E 500: A> 400
         T3 P1.right F 500: B< 100, Dr1< 200",
    ));
    assert_eq!(rails.unguarded_ends, ["E".into(), "F".into()]);
}
