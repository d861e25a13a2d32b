//! Every source of a speed or a gradient.

use insta::assert_snapshot;
use pointwork_layout::{Project, RangeKind};

use super::devices::points;
use super::support::{has_note, ranges};
use super::{TURNOUT, line, open, star};

fn restrictions(project: &Project) -> Vec<String> {
    let restrictions = project.ranges.iter().filter_map(|range| {
        let RangeKind::SpeedRestriction(limit) = range.kind else { return None };
        let way = limit.direction.map_or("", |direction| direction.pick(" forward", " backward"));
        Some(format!("{:.0}..{:.0}: {}{way}", range.from.metres(), range.to.metres(), limit.speed))
    });
    restrictions.collect()
}

#[test]
fn no_variant_of_maxspeed_raises_the_speed() {
    let variants = [
        "maxspeed=160|maxspeed:freight=80|maxspeed:tilting=200",
        "maxspeed=160|maxspeed:freight:backward=50 mph",
        "maxspeed=160|maxspeed:source=60|maxspeed:freight=none",
        "maxspeed:tilting=200",
        "maxspeed:freight=20",
        "maxspeed=walk",
        "maxspeed=20;?",
        "maxspeed=10-30",
        "maxspeed=160|maxspeed:freight=slow",
    ];
    let read = variants.map(|tags| format!("{tags}: [{}]", ranges(&line("", tags))));
    assert_snapshot!(read.join("\n"), @"
    maxspeed=160|maxspeed:freight=80|maxspeed:tilting=200: [w1 0..300: 80 km/h]
    maxspeed=160|maxspeed:freight:backward=50 mph: [w1 0..300: 160 km/h forward
    w1 0..300: 80.467 km/h backward]
    maxspeed=160|maxspeed:source=60|maxspeed:freight=none: [w1 0..300: 160 km/h]
    maxspeed:tilting=200: []
    maxspeed:freight=20: [w1 0..300: 20 km/h]
    maxspeed=walk: [w1 0..300: 5 km/h]
    maxspeed=20;?: [w1 0..300: 20 km/h]
    maxspeed=10-30: [w1 0..300: 10 km/h]
    maxspeed=160|maxspeed:freight=slow: []
    ");
}

#[test]
fn a_conditional_speed_is_a_restriction() {
    let read = |tags| restrictions(&line("", &format!("maxspeed=160|{tags}")));
    assert_eq!(read("maxspeed:conditional=80 @ (Mo 1-2; Tu 3-4); 60 @ wet"), ["0..300: 60 km/h"]);
    assert_eq!(read("maxspeed:backward:conditional=30 @ snow"), ["0..300: 30 km/h backward"]);
    assert_eq!(read("temporary:maxspeed=30 @ (2026 Dec 01; 2027 Mar 01)"), ["0..300: 30 km/h"]);
    assert_eq!(read("temporary:maxspeed:forward=70"), ["0..300: 70 km/h forward"]);
    assert!(has_note(&line("", "temporary:access=no"), false, "1 × temporary:access of way"));
    assert_eq!(read("maxspeed:conditional=slow @ snow"), ["0..300: 40 km/h"]);
}

#[test]
fn a_speed_board_holds_where_the_ways_allow_more() {
    let board = |tags: &str| {
        let tags = format!("railway=signal|railway:signal:speed_limit=DE-ESO:lf7|{tags}");
        let nodes = [(1, [0, 0], ""), (2, [100, 0], &*tags), (3, [300, 0], ""), (4, [400, 0], "")];
        open(&nodes, &[(&[1, 2, 3], "maxspeed=120"), (&[3, 4], "maxspeed=60")])
    };
    let shows = |speed: &str, direction: &str| {
        format!("railway:signal:speed_limit:speed={speed}|railway:signal:direction={direction}")
    };
    assert_eq!(restrictions(&board(&shows("60", "forward"))), ["100..300: 60 km/h forward"]);
    assert_eq!(restrictions(&board(&shows("50", "forward"))), ["100..400: 50 km/h forward"]);
    assert_eq!(restrictions(&board(&shows("60", "backward"))), ["0..100: 60 km/h backward"]);
    assert_eq!(restrictions(&board(&shows("60;off", "forward"))), [""; 0]);
    assert_eq!(restrictions(&board(&shows("120", "forward"))), [""; 0]);

    let lit = board(&format!("{}|railway:signal:speed_limit:form=light", shows("60", "forward")));
    assert!(restrictions(&lit).is_empty() && has_note(&lit, false, "1 × speed signal with no"));
}

#[test]
fn every_speed_tag_of_a_switch_counts() {
    let speeds = |tags: &str| {
        let points = points(&star(&format!("railway:turnout_side=left|{tags}"), &TURNOUT));
        [points.left_speed, points.right_speed].map(|limit| limit.map(|speed| speed.value()))
    };
    assert_eq!(speeds("railway:switch:maxspeed:diverging=50"), [Some(50.0), None]);
    assert_eq!(speeds("maxspeed=80|railway:maxspeed:diverging=60"), [Some(60.0), Some(80.0)]);
    assert_eq!(speeds("railway:maxspeed:diverging=slow"), [Some(40.0), None]);
    assert!(has_note(&star("railway:radius=190", &TURNOUT), false, "railway:radius"));
}

#[test]
fn an_incline_may_be_a_ratio() {
    assert_eq!(ranges(&line("", "incline=-1:40")), "w1 0..300: -25 ‰");
    assert_eq!(ranges(&line("", "incline=1 in 200")), "w1 0..300: 5 ‰");
    assert_eq!(ranges(&line("", "incline=1:0")), "");
}
