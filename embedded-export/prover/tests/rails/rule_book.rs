//! What the rule book changes in the reading.

use pointwork_layout::{Cell, Gradient, Override, Project, RuleBook, Seconds, SignalKind, Speed};
use pointwork_prover::rails::{Beyond, Flanks, Guard, Rails, RailsError};
use pointwork_test_projects::layout;

use crate::edits::{add_range, edit_signal, metres, rise};
use crate::text::{self, read};

fn under_db(lines: &str) -> Project {
    let mut project = layout(lines);
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    project
}

#[test]
fn a_faulty_rule_book_is_refused() {
    let mut project = layout("T1 W E 900: A> 100");
    project.settings.rules.release.arrival_speed = Speed::ZERO;
    let fault = RailsError::RuleBook("the speed of arrival must be above zero");
    assert_eq!(Rails::read(&project).err(), Some(fault));
}

#[test]
fn an_overlap_follows_the_mean_gradient_before_its_signal() {
    let length = |project: &Project| read(project).paths[0].paces[0].overlap_length;
    let mut project = under_db("T1 W E 4000: A> 100, B> 2000");
    add_range(&mut project, "T1", [100, 1000], rise(-30));
    assert_eq!(length(&project), metres(200));
    add_range(&mut project, "T1", [1500, 2500], rise(-4));
    assert_eq!(length(&project), metres(240));
    edit_signal(&mut project, "B", |signal| signal.overlap_gradient = Some(Gradient::whole(2)));
    assert_eq!(length(&project), metres(180));

    let mut backward = under_db("T1 W E 4000: A< 2200, B< 2000");
    add_range(&mut backward, "T1", [2100, 3000], rise(2));
    assert_eq!(length(&backward), metres(220));
}

#[test]
fn an_overlap_needs_a_junctions_section_only_beyond_the_fouling_point() {
    // The overlap ends at 700 m, and the fouling point lies 49 m before the points.
    let overlap = |points: u32, objects: &str| {
        let rails = read(&layout(&format!(
            "T1 W P1.left {points}: A> 100, B> 500, {objects} \n T2 P1.right Z1 99 \n T3 P1.toe E 99"
        )));
        text::way(&rails, &rails[text::path(&rails, "A/B")].overlaps[0])
    };
    assert_eq!(overlap(749, "D1 720"), "[B-D1], past B");
    assert_eq!(overlap(748, "D1 720"), "[B-D1 P1], past B");
    assert_eq!(overlap(748, "D1 710, C> 730"), "[B-D1 C-D1 P1], past B, past C");
    assert_eq!(overlap(749, "D1 690"), "[B-D1], past B");
    assert_eq!(overlap(749, "D1 689"), "[B-D1 P1], past B");
    assert_eq!(overlap(748, "D1 690"), "[B-D1 P1], past B");
    assert_eq!(overlap(749, "D1 690, Dr1> 695"), "[B-D1 P1], Dr1 passable @1, past B");
}

fn has_signal_as_guard(flanks: &Flanks) -> bool {
    flanks.links.iter().any(|link| matches!(link.guard, Some(Guard::Signal(_))))
}

#[test]
fn the_rule_book_says_whether_a_marker_board_guards() {
    let lines = "T1 W P1.toe 500: A> 400 \n T2 P1.left E 500 \n T3 P1.right Z1 500: B< 100";
    let guards = [layout(lines), under_db(lines)].map(|mut project| {
        edit_signal(&mut project, "B", |signal| signal.kind = SignalKind::MarkerBoard);
        let rails = read(&project);
        has_signal_as_guard(&rails.flanks(text::path(&rails, "A/E/L")))
    });
    assert_eq!(guards, [true, false]);
}

#[test]
fn the_rule_book_says_whether_an_overlap_has_flanks() {
    let mut project =
        layout("T1 W P1.left 900: A> 100, B> 800 \n T2 P1.right F 200: C< 100 \n T3 P1.toe E 500");
    let guards = [false, true].map(|for_overlaps| {
        project.settings.rules.flanks.for_overlaps = for_overlaps;
        let rails = read(&project);
        has_signal_as_guard(&rails.overlap_flanks(text::path(&rails, "A/B"))[0])
    });
    assert_eq!(guards, [false, true]);
}

/// With no trains, a stop from 10 m/s takes the reaction time and 25 s.
#[test]
fn the_times_are_the_rule_books() {
    let arrival = |project: &Project| {
        read(project).paths.iter().find(|path| path.end.is_some()).unwrap().paces[0].arrival_ms
    };
    let lines = "T1 W E 2000: A> 100, D1 100, D2 700, D3 1000, B> 1000";
    assert_eq!(arrival(&layout(lines)), [120_000, 60_000]);
    let mut project = under_db(lines);
    assert_eq!(arrival(&project), [92_000, 32_000]);
    project.settings.rules.release.reaction = Seconds::whole(15);
    assert_eq!(arrival(&project), [100_000, 40_000]);
    project.settings.rules.release.arrival_speed = Speed::whole(72);
    assert_eq!(arrival(&project), [90_000, 60_000]);

    let mut shunting = layout(&lines.replace("A>", "Sh1>"));
    shunting.settings.rules.shunting.speed = Speed::whole(18);
    assert_eq!(arrival(&shunting), [200_000, 80_000]);
    shunting.settings.rules.shunting.calling_on_speed = Speed::whole(36);
    edit_signal(&mut shunting, "Sh1", |signal| signal.calls_on = true);
    assert_eq!(arrival(&shunting), [120_000, 60_000]);
}

#[test]
fn an_override_may_lower_the_speed_or_look_beyond_a_signal() {
    let mut project =
        layout("T1 W P1.toe 500: A> 400 \n T2 P1.left E 900: B> 500 \n T3 P1.right Z1 500: C< 100");
    let reading = |project: &Project| {
        let rails = read(project);
        let path = text::path(&rails, "A/B/L");
        let ends_at_signal = rails.flanks(path).links[0].beyond == Beyond::Unexplored;
        (rails[path].key.clone(), (rails[path].paces[0].overlap_length, ends_at_signal))
    };
    let (route, derived) = reading(&project);
    assert_eq!(derived, (metres(200), true));
    for cell in [Cell::Speed(Speed::whole(40)), Cell::NotProtectedBy("C".into())] {
        project.decisions.overrides.push(Override::new(route.clone(), cell, "A test"));
    }
    assert_eq!(reading(&project).1, (metres(50), false));
}

#[test]
fn a_line_reaches_back_to_where_a_distant_signal_is_seen() {
    let reach = |distant: &str| {
        let mut project = layout(&format!("T1 W E 4000: {distant}, A> 3000"));
        project.settings.line_speed = Some(Speed::whole(72));
        edit_signal(&mut project, "V", |signal| signal.kind = SignalKind::Distant);
        text::signal(&read(&project), "A").line.as_ref().unwrap().reach
    };
    assert_eq!(reach("V> 2000"), metres(1140));
    assert_eq!(reach("V> 2900"), metres(600));
    assert_eq!(reach("V< 2000"), metres(600));
}

#[test]
fn a_move_on_sight_may_end_on_occupied_plain_track() {
    let may = |project: &Project| {
        let rails = read(project);
        rails.paths.iter().find(|path| &*path.key.start == "Sh1").unwrap().may_end_occupied
    };
    let siding = |objects: &str| layout(&format!("T1 Z1 Z2 900: Sh1> 100, {objects}"));
    assert!(may(&siding("D1 300")));
    assert!(!may(&siding("D1 100")), "it has no earlier section");
    assert!(!may(&siding("D1 300, Dr1> 400")));
    assert!(may(&siding("D1 300, Dr1> 300")));
    let over_points = "T1 Z1 P1.left 500: Sh1> 100, D1 300 \n T2 P1.right Z2 99 \n T3 P1.toe Z3 99";
    assert!(!may(&layout(over_points)));
    assert!(!may(&layout("T1 Z1 E 900: Sh1> 100, A< 300")), "a train may be arriving there");

    let mut project = siding("D1 300");
    project.settings.rules.shunting.into_occupied_track = false;
    assert!(!may(&project));
    edit_signal(&mut project, "Sh1", |signal| signal.calls_on = true);
    assert!(may(&project));
    edit_signal(&mut project, "Sh1", |signal| signal.kind = SignalKind::Main);
    assert!(!may(&project));
}
