//! Fouling points: where they come from, and what edits do to them.

use pointwork_layout::FoulingSource::{Assumed, Geometry, Stated, TurnoutType};
use pointwork_layout::map::{Curve, Pose};
use pointwork_layout::*;
use pointwork_test_projects::layout;

const FORK: &str = "T1 W P1.toe 500\nT2 P1.left E1 500\nT3 P1.right E2 500";
const SLIP: &str =
    "T1 W1 SS1.a_left 500\nT2 W2 SS1.a_right 500\nT3 SS1.b_left E1 500\nT4 SS1.b_right E2 500";

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn with_node(mut project: Project, id: &str, edit: impl FnOnce(&mut Node)) -> Project {
    let mut node = project.nodes.get(id).unwrap().clone();
    edit(&mut node);
    project.apply(Edit::Replace(node.into()));
    project
}

/// The fouling point on a track, at whichever of its ends has one.
fn on_track(project: &Project, track: &str) -> Option<(f64, FoulingSource)> {
    let (track, all) = (project.tracks.get(track)?, FoulingPoints::new(project));
    let point = [&track.start, &track.end].into_iter().find_map(|at| {
        let number = project.nodes.position(&at.node)?;
        let point = all.on_leg(number, at.port)?;
        assert!(FoulingPoints::of_node(project, &project.nodes[number]).contains(&Some(point)));
        Some(point)
    })?;
    Some((point.distance.metres(), point.source))
}

fn of_points(points: &str) -> (f64, FoulingSource) {
    let kind = NodeKind::Points(serde_json::from_str(points).unwrap());
    on_track(&with_node(layout(FORK), "P1", |node| node.kind = kind), "T2").unwrap()
}

#[test]
fn a_type_has_its_fouling_point_where_the_centres_are_far_enough_apart() {
    let mut rules = Rules::default();
    let distances = |rules: &Rules| {
        let types = rules.turnout_types.iter();
        Vec::from_iter(types.map(|turnout| turnout.fouling_point(&rules.fouling).metres()))
    };
    // The third is 41.595 + (3.5 - 1.729) × 12, rounded up.
    assert_eq!(distances(&rules), [43.0, 49.0, 63.0, 77.0, 98.0, 140.0]);
    rules.fouling.track_centres = metres(1);
    assert_eq!(distances(&rules), [28.0, 34.0, 42.0, 55.0, 65.0, 95.0]);
}

#[test]
fn a_stated_point_beats_the_type_and_both_legs_have_it() {
    let typed = with_node(layout(FORK), "P1", |node| node.turnout_type = "500-1:12".into());
    assert_eq!(on_track(&typed, "T3"), Some((63.0, TurnoutType)));
    let stated = with_node(typed, "P1", |node| node.fouling_point = Some(metres(65)));
    let found = ["T1", "T2", "T3"].map(|track| on_track(&stated, track));
    assert_eq!(found, [None, Some((65.0, Stated)), Some((65.0, Stated))]);
}

#[test]
fn an_assumed_point_is_that_of_the_smallest_type_that_fits() {
    assert_eq!(of_points("{}"), (49.0, Assumed));
    assert_eq!(of_points(r#"{"diverging": "left", "left_speed_kmh": 55}"#), (63.0, Assumed));
    assert_eq!(of_points(r#"{"diverging": "left", "right_speed_kmh": 160}"#), (49.0, Assumed));
    assert_eq!(of_points(r#"{"left_speed_kmh": 160, "right_speed_kmh": 80}"#), (77.0, Assumed));
    assert_eq!(of_points(r#"{"left_speed_kmh": 40, "extent_mm": 64000}"#), (98.0, Assumed));
    assert_eq!(of_points(r#"{"extent_mm": 104306}"#), (150.0, Assumed));
}

#[test]
fn a_survey_gives_the_point_unless_no_turnout_could_part_so_soon() {
    let surveyed = |radius: f64| {
        let mut project = layout(FORK);
        let mut change = Change::new(&mut project);
        for (track, curvature) in [("T2", 1.0 / radius), ("T3", 0.0)] {
            let curve = Curve { start: Pose::default(), length: 500.0, curvatures: [curvature; 2] };
            change.set_plan(&track.into(), Some(Plan::of_curves(&[curve])));
        }
        let whole = on_track(&project, "T3").unwrap();
        Change::new(&mut project).split("T2", metres(20));
        assert_eq!(on_track(&project, "T3"), Some(whole));
        whole
    };
    // An arc leaves its tangent by 3.5 m after about √(2 × 500 × 3.5) = 59.2 m.
    assert_eq!(surveyed(500.0), (60.0, Geometry));
    assert_eq!(surveyed(90.0), (49.0, Assumed));
}

#[test]
fn the_points_of_a_slip_stay_on_their_tracks() {
    let mut slip = with_node(layout(SLIP), "SS1", |node| {
        (node.fouling_point_a, node.fouling_point) = (Some(metres(20)), Some(metres(40)));
    });
    slip.complete_drawing();
    let all = slip.tracks.iter().map(|track| track.id.clone()).collect();
    let edits: [&dyn Fn(&mut Change<'_>); 7] = [
        &|change| change.swap_ends(&"SS1".into()),
        &|change| change.swap_sides("SS1"),
        &|change| change.mirror(&all, Axis::Vertical),
        &|change| change.reverse("T1"),
        &|change| change.set_junction("SS1", Junction::Crossing),
        &|change| change.delete(&["T4".into()].into()),
        &|change| change.delete(&["T2".into()].into()),
    ];
    let found = edits.map(|edit| {
        let mut project = slip.clone();
        edit(&mut Change::new(&mut project));
        ["T1", "T3"].map(|track| on_track(&project, track).map(|(distance, _)| distance))
    });
    assert_eq!(found[..5], [[Some(20.0), Some(40.0)]; 5]);
    // With its curve gone, the slip is plain track. With one road gone, it is points.
    assert_eq!(found[5..], [[None, None], [None, Some(40.0)]]);
}

#[test]
fn points_keep_theirs_when_turned_and_copied() {
    let mut project = with_node(layout(FORK), "P1", |node| {
        (node.turnout_type, node.fouling_point) = ("760-1:14".into(), Some(metres(80)));
    });
    project.complete_drawing();
    let all = project.tracks.iter().map(|track| track.id.clone()).collect();
    let mut change = Change::new(&mut project);
    change.swap_ends(&"P1".into());
    change.mirror(&all, Axis::Horizontal);
    change.paste(&change.project().extract(&all), Vector::new(0.0, 1000.0));
    change.paste_clip(&change.project().clip(&all), Vector::new(0.0, 2000.0));
    let points = project.nodes.iter().filter(|node| node.kind.is_junction());
    let stated = points.map(|node| (&*node.turnout_type, node.fouling_point, node.fouling_point_a));
    assert_eq!(Vec::from_iter(stated), [("760-1:14", Some(metres(80)), None); 3]);
}

/// Where the quick fix puts detectors around P1, whose type has its fouling point at 77 m.
fn detectors(lines: &str) -> String {
    let mut project = with_node(layout(lines), "P1", |node| node.turnout_type = "760-1:14".into());
    let warning = Diagnostic::warning(Code::DetectorMissing, "").at(&"P1".into());
    Change::new(&mut project).fix(&warning);
    let place = |object: &Object| format!("{} {:.0}", object.track, object.offset.metres());
    let mut places = Vec::from_iter(project.objects.iter().map(place));
    places.sort();
    places.join(", ")
}

#[test]
fn the_quick_fix_puts_detectors_an_overhang_beyond_the_fouling_point() {
    assert_eq!(detectors(FORK), "T1 490, T2 82, T3 82");
    let short_leg = "T1 W P1.toe 500\nT2 P1.left J1.a 30\nT4 E1 J1.b 200\nT3 P1.right Z1 90";
    assert_eq!(detectors(short_leg), "T1 490, T3 82, T4 148");
    let bounded = "T1 W P1.toe 500: A> 450\nT2 P1.left E1 500: D1 110\nT3 P1.right E2 500: D2 200";
    assert_eq!(detectors(bounded), "T1 450, T2 110, T3 200, T3 82");
}

#[test]
fn the_quick_fix_minds_the_junction_at_the_other_end() {
    // P2 and P3 each need 54 m. T3 is too short for both of its ends, which share it as 82 to 54.
    let lines = "T1 P2.left P1.toe 60\nT2 P1.left P3.toe 85\nT3 P1.right P3.left 68";
    assert_eq!(detectors(lines), "T1 54, T2 82, T3 41");
}
