use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::{Change, Length, Project};
use pointwork_reports::Labels;
use pointwork_reports::compare::former_keys;

use crate::support::*;

const TWO_WAYS: &str = "
    T1 W P1.toe 500: A> 100
    T2 P1.left P2.right 600
    T3 P1.right P2.left 600
    T4 P2.toe E 900: B> 400";

fn index_changes(old: &Project, new: &Project) -> String {
    Vec::from_iter(compare(old, new).index_changes.iter().map(|change| change.warning().message))
        .join("\n")
}

#[test]
fn a_new_variant_shifts_the_routes_after_it() {
    let more = TWO_WAYS.replace(
        "T2 P1.left P2.right 600",
        "T2 P1.left P3.toe 100\n T5 P3.left P4.right 400\n T6 P3.right P4.left 410\n T7 P4.toe P2.right 100",
    );
    let (old, new) = (layout(TWO_WAYS), layout(&more));
    assert_snapshot!(index_changes(&old, &new), @r#"Route A/B/2, by "R", now has index 3."#);
    assert_snapshot!(index_changes(&new, &old), @r#"
    Route A/B/2, by "LR", is gone, and its index now means another route.
    Route A/B/3, by "R", now has index 2.
    "#);
}

#[test]
fn swapped_sides_swap_the_indexes_though_the_table_of_positions_is_the_same() {
    let (old, mut new) = (layout(TWO_WAYS), layout(TWO_WAYS));
    Change::new(&mut new).swap_sides("P1");
    Change::new(&mut new).swap_sides("P2");
    assert!(compare(&old, &new).layout_changed, "though the two tracks are equally long");
    assert_snapshot!(index_changes(&old, &new), @r#"
    Route A/B/1, by "L", now has index 2.
    Route A/B/2, by "R", now has index 1.
    "#);
}

#[test]
fn a_new_siding_changes_position_strings_but_no_index() {
    let more = TWO_WAYS.replace(
        "T2 P1.left P2.right 600",
        "T2 P1.left P3.toe 100\n T5 P3.left Z 90\n T6 P3.right P2.right 500",
    );
    let comparison = compare(&layout(TWO_WAYS), &layout(&more));
    assert!(comparison.index_changes.is_empty() && comparison.layout_changed);
    assert!(comparison.verdict().contains("Reflash both ends"));
}

#[test]
fn other_track_ids_alone_change_no_index() {
    assert_eq!(index_changes(&layout(TWO_WAYS), &layout(&TWO_WAYS.replace(" T", " K"))), "");
}

#[test]
fn one_edit_shows_in_the_element_its_cells_and_its_curves() {
    let old = passing_loop();
    let new = Project::from_json(
        &old.to_json().replace(r#""left_speed_kmh": 60"#, r#""left_speed_kmh": 40"#),
    )
    .unwrap();
    let rows = compare(&old, &new).sheet().rows.into_iter().map(|row| row.cells[1..].join("; "));
    let rows = Vec::from_iter(rows);
    for expected in [
        "change; changed; points P1; kind.points.left_speed_kmh; 60; 40",
        "table; changed; Routes: A/N2/1; Speed (km/h); 60; 40",
        "table; changed; Overlaps: A/N2/1; Required (m); 100; 50",
        "curve; changed; freight on A/N2/1; Supervised location; 1175 m; 1125 m",
    ] {
        assert!(rows.iter().any(|row| row == expected), "{expected} is not in {rows:#?}");
    }
    assert!(rows.iter().all(|row| !row.contains("N1/East")), "{rows:#?}");
}

#[test]
fn splitting_any_track_neither_invents_nor_hides_a_change() {
    let old = layout(TWO_WAYS);
    for (track, metres) in
        [("T1", 50), ("T1", 300), ("T2", 300), ("T3", 300), ("T4", 200), ("T4", 600)]
    {
        let mut new = old.clone();
        Change::new(&mut new).split(track, Length::from_whole_metres(metres)).unwrap();
        assert_eq!(
            index_changes(&old, &new) + &index_changes(&new, &old),
            "",
            "{track} at {metres}"
        );
        Change::new(&mut new).swap_sides("P1");
        assert_eq!(compare(&old, &new).index_changes.len(), 2, "{track} at {metres}");
    }
}

#[test]
fn a_route_keeps_its_former_key_though_its_index_and_positions_change() {
    let (old, new) = (case("crossover-before"), case("crossover-after"));
    let keys = former_keys(&Labels::new(&old, &compile(&old)), &Labels::new(&new, &compile(&new)));
    let from_a =
        keys.iter().filter(|(key, _)| &*key.start == "A" && ["N2", "N3"].contains(&&*key.end));
    let from_a =
        from_a.map(|(new, old)| format!("{} {} was {}", new.end, new.positions, old.positions));
    assert_eq!(Vec::from_iter(from_a), ["N2 LRL was LR", "N3 RL was RL"]);
}

#[test]
fn a_loop_that_is_reversed_is_told_from_swapped_sides() {
    let balloon = "T1 W P1.toe 500: A> 100, B< 100\n T2 P1.left P1.right 900: D1 100";
    let (old, mut new) = (layout(balloon), layout(balloon));
    Change::new(&mut new).swap_sides("P1");
    assert_eq!(titles(&compare(&old, &new)), ["points P1: changed (left and right swapped)"]);
    let mut new = old.clone();
    Change::new(&mut new).reverse("T2");
    assert_eq!(titles(&compare(&old, &new)), ["track T2: changed (reversed, now P1 to P1)"]);
    assert_eq!(index_changes(&old, &new), "");
}

#[test]
fn a_warning_whose_figures_change_is_a_consequence() {
    let with_stop_at = |metres| layout(&format!("T1 W Z {metres}: A> 100, N> 1500"));
    let lines = compare(&with_stop_at(1620), &with_stop_at(1560)).lines();
    let problems = Vec::from_iter(lines.iter().filter(|line| line.contains("overlap-short")));
    let [problem] = problems[..] else { panic!("{lines:#?}") };
    assert!(problem.contains("is 120 m") && problem.contains("is 60 m"), "{problem}");
}

#[test]
fn an_overlap_that_an_edit_leaves_in_doubt_is_no_change_of_its_own() {
    let station =
        layout("T1 W P1.toe 1540: A> 100, N> 1500\n T2 P1.left E 900\n T3 P1.right Z 300");
    let route = compile(&station).routes[0].key();
    let old = edited(&station, |change| change.choose_overlap(&route, Some("R")));
    let new = edited(&old, |change| change.delete(&["T3".into()].into()));
    let comparison = compare(&old, &new);
    assert_eq!(
        (comparison.changes.len(), comparison.alerts.len()),
        (1, 1),
        "{:#?}",
        comparison.lines()
    );
}
