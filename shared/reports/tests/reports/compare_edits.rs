//! What a comparison says of each kind of edit.

use insta::assert_snapshot;
use pointwork_layout::*;
use pointwork_reports::compare::{AlertKind, Comparison, Flag};
use serde_json::{Value, json};

use crate::support::*;

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn rewritten(project: &Project, edit: impl FnOnce(&mut Value)) -> Project {
    let mut file = serde_json::to_value(project).unwrap();
    edit(&mut file);
    serde_json::from_value(file).unwrap()
}

fn with_object(project: &Project, id: &str, edit: impl FnOnce(&mut Object)) -> Project {
    let mut object = project.objects.get(id).unwrap().clone();
    edit(&mut object);
    edited(project, |change| change.replace(object))
}

/// Each change with its details, and without its consequences.
fn changes(old: &Project, new: &Project) -> String {
    let mut lines = Vec::new();
    for mut change in compare(old, new).changes {
        change.consequences.clear();
        lines.push(change.heading());
        lines.extend(change.lines());
    }
    lines.join("\n")
}

fn alerts(comparison: &Comparison) -> String {
    Vec::from_iter(comparison.alerts.iter().map(|alert| &*alert.message)).join("\n")
}

fn key(start: &str, end: &str, positions: &str) -> RouteKey {
    RouteKey { start: start.into(), end: end.into(), positions: positions.into() }
}

#[test]
fn a_link_that_no_unit_has_needs_no_flashing() {
    let mut new = passing_loop();
    new.settings.links.type_2.short_length = true;
    assert_eq!(compare(&passing_loop(), &new).verdict(), "1 change. No route index changed.");
}

#[test]
fn one_value_of_a_part_that_had_its_defaults_is_one_difference() {
    let old = passing_loop();
    let mut new = old.clone();
    new.national.v_nvrel_kmh = Speed::whole(30);
    new.settings.overlap_rules.otherwise = metres(210);
    new.settings.security_counter = 2;
    assert_snapshot!(changes(&old, &new), @r"
    the project, national.v_nvrel_kmh: 40 -> 30
    the rule book, overlap lengths, at any higher speed: 200 m -> 210 m
    the project, settings.security_counter: 0 -> 2
    ");
}

#[test]
fn a_crossover_is_one_change_and_moves_nothing_beside_it() {
    let (old, new) = (case("crossover-before"), case("crossover-after"));
    assert_snapshot!(changes(&old, &new), @r"
    points P11, points P12, track T25: added [INDEX]
    element  points P11: added (diverging right)
    element  points P12: added (diverging right)
    element  track T25: added (57 m assumed, from P11 right to P12 right)
    element  track 2, parts: T9 (920 m) -> T9 (198.919 m) + T23 (721.081 m)
    element  track 3, parts: T10 (880 m) -> T10 (326.857 m) + T24 (553.143 m)
    ");
    assert_eq!(titles(&compare(&new, &old)), ["points P11, points P12, track T25: removed"]);
    assert_eq!(compare(&old, &new).shared_consequences, []);
}

#[test]
fn splitting_joining_and_reversing_are_told_as_what_they_are() {
    let old = passing_loop();
    let split = edited(&old, |change| _ = change.split("T1", metres(500)));
    assert_snapshot!(changes(&old, &split), @r"
    connection J1: added
    element  track T1, parts: T1 (1600 m) -> T1 (500 m) + T5 (1100 m)
    ");
    assert_snapshot!(changes(&split, &old), @r"
    connection J1: removed
    element  track T1, parts: T1 (500 m) + T5 (1100 m) -> T1 (1600 m)
    ");
    assert_snapshot!(changes(&old, &edited(&old, |change| change.reverse("T1"))), @"track T1: changed (reversed, now P1 to West)");
}

#[test]
fn a_move_beyond_a_split_is_not_hidden_by_it() {
    let old = passing_loop();
    let split = edited(&old, |change| _ = change.split("T1", metres(500)));
    let new = with_object(&split, "A", |signal| signal.offset = signal.offset - metres(20));
    assert_eq!(
        titles(&compare(&old, &new)),
        ["connection J1: added", "main signal A, offset: 800 m -> 780 m"]
    );
}

#[test]
fn track_that_is_drawn_on_at_its_start_moves_nothing() {
    let old = passing_loop();
    let path =
        [json!([0, 80]), json!([-100, 80])].map(|spot| serde_json::from_value(spot).unwrap());
    assert_snapshot!(changes(&old, &edited(&old, |change| change.draw(&path))), @r"
    open end E2: added; open end West: removed
    element  open end E2: added
    element  open end West: removed
    element  track T1, length_assumed: false -> true
    element  track T1, length: 1600 m -> 1850 m
    element  track T1: changed (what lies on it keeps its distance from P1)
    element  track T1, start: West -> E2
    ");
}

#[test]
fn a_route_to_a_track_end_that_was_drawn_on_is_the_same_route() {
    let old = passing_loop();
    let path =
        [json!([0, 80]), json!([-100, 80])].map(|spot| serde_json::from_value(spot).unwrap());
    let cells = compare(&old, &edited(&old, |change| change.draw(&path))).cells;
    let of_route = cells.iter().filter(|cell| cell.subject == "Routes: L1/E2/1");
    let of_route = of_route.map(|cell| format!("{}: {} to {}", cell.property, cell.old, cell.new));
    assert_snapshot!(Vec::from_iter(of_route).join("\n"), @r"
    End: West to E2
    Length (m): 1730 to 1980
    Sections: TS-P1, TS-D1-West to TS-P1, TS-D1-E2
    ");
}

#[test]
fn a_value_set_within_a_range_is_one_change_on_its_stretch() {
    let old = passing_loop();
    let rising = RangeKind::Gradient(Gradient::whole(5));
    let new =
        edited(&old, |change| _ = change.set_range(&"T1".into(), metres(600)..metres(900), rising));
    assert_snapshot!(changes(&old, &new), @r"
    gradient R12: changed
    element  gradient R12, 600 m to 700 m on track T1: 0 ‰ -> 5 ‰
    element  gradient R12, 700 m to 900 m on track T1: -4 ‰ -> 5 ‰
    ");
    let new = rewritten(&old, |file| file["ranges"][0]["id"] = "R0".into());
    assert_snapshot!(changes(&old, &new), @"gradient on track T1, the same values in other ranges: R1 (700 m) -> R0 (700 m)");
}

#[test]
fn a_ban_that_comes_or_goes_is_said_plainly() {
    let old = passing_loop();
    let new = edited(&old, |change| change.forbid(&key("A", "N2", "L"), true));
    assert_snapshot!(changes(&old, &new), @"route A/N2/1, use: allowed -> forbidden [BAN]");
    assert_snapshot!(alerts(&compare(&old, &new)), @"Route A/N2/1 (1075 m) was allowed, and is now FORBIDDEN.");
    assert_snapshot!(alerts(&compare(&new, &old)), @"Route A/N2/1 (1075 m) was forbidden, and is now ALLOWED.");
}

#[test]
fn a_ban_that_has_moved_to_another_route_is_said_plainly() {
    let comparison = compare(&case("ban-moves-before"), &case("ban-moves-after"));
    assert_snapshot!(alerts(&comparison), @r"
    Route A/N3/1 (1290 m) was forbidden, and is now ALLOWED.
    Route A/N3/2 (980.182 m) is new, and is now FORBIDDEN.
    ");
}

#[test]
fn a_ban_that_stays_with_its_track_is_no_change() {
    let plain = passing_loop();
    let old = edited(&plain, |change| change.forbid(&key("A", "N2", "L"), true));
    let new = edited(&plain, |change| {
        change.swap_sides("P1");
        change.forbid(&key("A", "N2", "R"), true);
    });
    let comparison = compare(&old, &new);
    assert_eq!((comparison.changes.len(), comparison.alerts), (1, vec![]));
}

#[test]
fn a_scenario_that_follows_swapped_sides_has_not_changed() {
    let with_steps = |project: &Project, positions, side| {
        let route = json!({"set": {"start": "A", "end": "N2", "positions": positions}});
        let orders = [route, json!({"throw": [{"id": "P1"}, side]})];
        let steps = orders.map(|order| json!({"at_ms": 0, "do": {"local": order}}));
        rewritten(project, |file| file["scenarios"] = json!([{"name": "Loop", "steps": steps}]))
    };
    let old = with_steps(&passing_loop(), "L", "left");
    let swapped = edited(&passing_loop(), |change| change.swap_sides("P1"));
    assert_eq!(compare(&old, &with_steps(&swapped, "R", "right")).changes.len(), 1);
    assert_eq!(
        titles(&compare(&old, &with_steps(&passing_loop(), "L", "right"))),
        ["scenario “Loop”, steps: 2 -> 2, which differ from step 2"]
    );
}

const FORK_BEYOND: &str = "
    T1 W P1.toe 1000: A> 100, B> 950
    T2 P1.left E1 600
    T3 P1.right E2 600";

#[test]
fn another_overlap_is_said_plainly() {
    let plain = layout(FORK_BEYOND);
    let choosing = |project, positions| {
        edited(project, |change| change.choose_overlap(&key("A", "B", ""), Some(positions)))
    };
    let (left, right) = (choosing(&plain, "L"), choosing(&plain, "R"));
    let comparison = compare(&left, &right);
    assert_snapshot!(alerts(&comparison), @"Route A/B/1 has ANOTHER OVERLAP. It was 200 m over P1 left to track T2 (chosen), and is now 200 m over P1 right to track T3 (chosen).");
    assert_eq!(comparison.changes[0].flags, [Flag::Overlap]);

    // With the sides swapped, the same letter means the other track, and the other letter the same.
    let swapped = edited(&plain, |change| change.swap_sides("P1"));
    assert_eq!(compare(&left, &choosing(&swapped, "L")).alerts[0].kind, AlertKind::OtherOverlap);
    let comparison = compare(&left, &choosing(&swapped, "R"));
    assert_eq!((comparison.changes.len(), comparison.alerts), (1, vec![]));
}

#[test]
fn a_default_overlap_that_turns_elsewhere_is_a_consequence() {
    let comparison =
        compare(&layout(FORK_BEYOND), &layout(&FORK_BEYOND.replace("E1 600", "E1 20")));
    assert_snapshot!(alerts(&comparison), @"Route A/B/1 has ANOTHER OVERLAP. It was 200 m over P1 left to track T2 (default), and is now 200 m over P1 right to track T3 (default).");
    assert_eq!(comparison.changes[0].heading(), "track T2, length: 600 m -> 20 m [OVERLAP]");
}

#[test]
fn a_longer_overlap_on_the_same_track_is_not_another() {
    let old = layout(FORK_BEYOND);
    let new = with_object(&old, "B", |signal| signal.offset = metres(500));
    assert_eq!((compare(&old, &new).alerts, compare(&new, &old).alerts), (vec![], vec![]));
}

#[test]
fn a_waiver_that_is_given_again_for_other_figures_is_a_change() {
    let waived = |project: &Project| {
        let warnings = diagnostics(project, Code::GradientAssumed);
        edited(project, |change| change.waive(&warnings[..1], Some("Level")))
    };
    let new = waived(&layout(&FORK_BEYOND.replace("1000", "1010")));
    let mut old = new.clone();
    old.decisions = waived(&layout(FORK_BEYOND)).decisions;
    assert_snapshot!(changes(&old, &new), @"waiver of gradient-assumed at T1: changed (given again, for the warning as it is now)");
}

#[test]
fn a_ban_that_applies_to_no_route_is_told_too() {
    let old = passing_loop();
    let ban = json!({"forbidden_routes": [{"start": "A", "end": "N2", "positions": "RRR"}]});
    assert_snapshot!(changes(&rewritten(&old, |file| file["decisions"] = ban), &old), @r#"ban from A to N2 by "RRR": removed (it applies to no route)"#);
}
