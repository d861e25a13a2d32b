//! Drawing and editing, one gesture at a time.

use std::collections::BTreeSet;

use pointwork_layout::*;

fn draw(project: &mut Project, from: [i32; 2], to: [i32; 2]) {
    let path = project.stroke(from.into(), to.into());
    Change::new(project).draw(&path);
}

fn drawn(strokes: &[([i32; 2], [i32; 2])]) -> Project {
    let mut project = Project::default();
    for &(from, to) in strokes {
        draw(&mut project, from, to);
    }
    project
}

/// Each node but the ends, with the direction in which each of its ports leaves.
fn junctions(project: &Project) -> String {
    let describe = |node: &Node| {
        let mut arms = Vec::from_iter(project.tracks_at(&node.id).map(|(track, end)| {
            let way = (project.schematic.line(track).unwrap().leaving(end) * 1.2).rounded();
            let compass = [["NW", "N", "NE"], ["W", "", "E"], ["SW", "S", "SE"]]
                [(way.y + 1) as usize][(way.x + 1) as usize];
            (track.at(end).port, compass)
        }));
        arms.sort();
        let arms =
            Vec::from_iter(arms.iter().map(|(port, way)| format!("{port} {way}"))).join(", ");
        let hand = if let NodeKind::Points(points) = node.kind {
            format!(" {:?}", points.diverging.unwrap())
        } else {
            String::new()
        };
        format!("{}{hand}: {arms}", node.kind.noun())
    };
    Vec::from_iter(project.nodes.iter().filter(|node| node.kind.ports().len() > 1).map(describe))
        .join("\n")
}

fn ids(ids: &[&str]) -> BTreeSet<Id> {
    ids.iter().map(|&id| id.into()).collect()
}

const LINE: ([i32; 2], [i32; 2]) = ([0, 0], [800, 0]);

#[test]
fn two_strokes_off_a_line_make_a_passing_loop() {
    let project = drawn(&[LINE, ([200, 0], [400, -80]), ([400, -80], [600, 0])]);
    assert_eq!(
        junctions(&project),
        "points Left: toe W, left NE, right E\npoints Right: toe E, left W, right NW"
    );
    assert_eq!(project.tracks.len(), 4);
}

#[test]
fn a_stroke_over_existing_track_adds_only_what_is_new() {
    let project = drawn(&[LINE, ([400, 0], [1000, 0]), ([100, 0], [300, 0])]);
    assert_eq!(
        Vec::from_iter(project.tracks.iter().map(|track| track.length.to_string())),
        ["2500 m"]
    );
}

#[test]
fn a_crossing_becomes_a_slip_or_a_bridge() {
    let mut project = drawn(&[LINE, ([300, -100], [500, 100])]);
    assert_eq!(junctions(&project), "crossing: a_left E, a_right SE, b_left W, b_right NW");
    Change::new(&mut project).set_junction("X1", Junction::DoubleSlip);
    let mut bridged = project.clone();
    Change::new(&mut bridged).set_junction("X1", Junction::Bridge);
    assert_eq!((junctions(&bridged), bridged.tracks.len()), (String::new(), 2));

    let south = project
        .tracks_at("X1")
        .find(|(track, end)| track.at(*end).port == Port::ARight)
        .unwrap()
        .0
        .id
        .clone();
    Change::new(&mut project).delete(&BTreeSet::from([south]));
    let ports = project.tracks_at("P1").map(|(track, end)| {
        (track.at(end).port, project.schematic.line(track).unwrap().leaving(end))
    });
    let right = ports.into_iter().find(|arm| arm.0 == Port::Right).unwrap().1;
    assert!(
        right.x < 0.0 && right.y < 0.0,
        "the leg to the north-west is on the right of a train from the east"
    );
}

#[test]
fn the_points_that_are_left_of_a_slip_keep_its_speeds_and_its_doubt() {
    let mut project = drawn(&[LINE, ([300, -100], [500, 100])]);
    let mut slip = Slip::default();
    (slip.straight_speed, slip.curve_speed) = (Some(Speed::whole(100)), Some(Speed::whole(30)));
    let mut node = Node::new("X1", NodeKind::DoubleSlip(slip));
    node.sides_assumed = true;
    let south = project.tracks_at("X1").find(|(track, end)| track.at(*end).port == Port::ARight);
    let south = BTreeSet::from([south.unwrap().0.id.clone()]);
    let mut change = Change::new(&mut project);
    change.replace(node);
    change.delete(&south);

    assert_eq!(junctions(&project), "points Right: toe E, left W, right NW");
    let node = project.nodes.get("P1").unwrap();
    let speeds = [Port::Left, Port::Right].map(|leg| node.kind.speed(Port::Toe, leg));
    assert_eq!((speeds, node.sides_assumed), ([slip.straight_speed, slip.curve_speed], true));
}

#[test]
fn a_track_that_does_not_fit_is_drawn_loose_and_said_to_be() {
    let mut project = drawn(&[LINE, ([400, 0], [500, -100])]);
    let mut change = Change::new(&mut project);
    change.draw(&[[400, 0].into(), [500, 100].into()]);
    assert_eq!(
        change.finish().remarks,
        ["No more track fits at P1, so it is not connected there."]
    );
    assert_eq!(project.tracks.len(), 4);
}

#[test]
fn deleting_points_gives_the_plain_line_back() {
    let mut project = drawn(&[LINE]);
    let kind = RangeKind::Gradient(Gradient::whole(5));
    Change::new(&mut project).set_range(
        &"T1".into(),
        Length::ZERO..Length::from_whole_metres(2000),
        kind,
    );
    let before = project.clone();
    draw(&mut project, [200, 0], [400, -80]);
    assert_eq!(project.ranges.len(), 2);
    Change::new(&mut project).delete(&ids(&["P1"]));
    assert_eq!(project, before);
}

#[test]
fn a_mirror_image_has_the_other_hand() {
    let mut project = drawn(&[LINE, ([200, 0], [400, -80])]);
    let all = project.tracks.iter().map(|track| track.id.clone()).collect();
    Change::new(&mut project).mirror(&all, Axis::Horizontal);
    assert_eq!(junctions(&project), "points Right: toe W, left E, right SE");
}

#[test]
fn a_pasted_end_joins_what_it_lands_on() {
    let mut project = drawn(&[LINE, ([200, 0], [400, -80])]);
    let part = project.extract(&ids(&["T1", "T2", "T3"]));
    Change::new(&mut project).paste(&part, Vector::new(800.0, 0.0));
    assert_eq!(junctions(&project), ["points Left: toe W, left NE, right E"; 2].join("\n"));
    assert_eq!(project.tracks.len(), 5);
}

#[test]
fn stamps_have_their_points() {
    for (stamp, points) in [(Stamp::Crossover, 2), (Stamp::PassingLoop, 2), (Stamp::Ladder, 3)] {
        let mut project = drawn(&[LINE]);
        for path in stamp.strokes([100, 0].into(), Vector::new(1.0, 1.0)) {
            Change::new(&mut project).draw(&path);
        }
        assert_eq!(junctions(&project).matches("points").count(), points);
    }
}

#[test]
fn a_range_replaces_only_what_it_contradicts() {
    let mut project = drawn(&[LINE]);
    let speed = |kmh, direction| RangeKind::Speed(SpeedLimit::new(Speed::whole(kmh), direction));
    let span = |from, to| Length::from_whole_metres(from)..Length::from_whole_metres(to);
    let mut change = Change::new(&mut project);
    change.set_range(&"T1".into(), span(0, 900), speed(100, None));
    change.set_range(&"T1".into(), span(300, 600), speed(60, Some(Direction::Forward)));
    assert_eq!(
        Vec::from_iter(project.ranges.iter().map(|range| (range.from..range.to, range.kind))),
        [
            (span(0, 300), speed(100, None)),
            (span(300, 600), speed(100, Some(Direction::Backward))),
            (span(600, 900), speed(100, None)),
            (span(300, 600), speed(60, Some(Direction::Forward))),
        ]
    );
}

#[test]
fn shortening_a_track_says_what_no_longer_fits() {
    let mut project =
        Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap();
    let objects = project.objects.clone();
    let mut change = Change::new(&mut project);
    change.resize("T3", Length::from_whole_metres(700));
    assert_eq!(change.finish().remarks, ["Now beyond the end of 2: D5, N2, R6, R7."]);
    assert_eq!(project.objects, objects);
}
