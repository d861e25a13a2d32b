//! Closed track, fixed and hand-worked points and sections' names, in tables and comparisons.

use insta::assert_snapshot;
use pointwork_compiler::control::name_section;
use pointwork_layout::{Direction, Project};
use pointwork_reports::ReportTable;

use crate::support::*;

fn passing_loop_with(old: &str, new: &str) -> Project {
    Project::from_json(&passing_loop().to_json().replace(old, new)).unwrap()
}

#[test]
fn the_table_says_why_a_route_cannot_be_set_and_what_is_only_detected() {
    let file = passing_loop().to_json();
    let file = file.replace(r#""diverging": "left""#, r#""fixed": "right""#);
    let project =
        Project::from_json(&file.replace(r#""diverging": "right""#, r#""worked": "hand""#));
    assert_snapshot!(cells(&project.unwrap(), ReportTable::Routes, &["Facing points", "Forbidden"]), @r"
    A/N1/1; P1 right (fixed); -
    A/N2/1; P1 left (fixed); points P1 are fixed the other way
    F/L1/1; P2 left (hand); -
    F/L2/1; P2 right (hand); -
    L1/West/1; -; -
    L2/West/1; -; points P1 are fixed the other way
    N1/East/1; -; -
    N2/East/1; -; -
    ");
}

#[test]
fn closing_a_track_is_one_change_with_an_alert_for_each_route() {
    let closed = passing_loop_with(r#""id": "T3","#, r#""id": "T3", "out_of_use": true,"#);
    let comparison = compare(&passing_loop(), &closed);
    assert_eq!(titles(&comparison), ["track 2, out_of_use: false -> true"]);
    assert_eq!(comparison.alerts.len(), 4);
    assert_eq!(
        comparison.alerts[0].message,
        "Route A/N2/1 (1075 m) was allowed, and is now FORBIDDEN, as track 2 is out of use."
    );
}

#[test]
fn a_new_name_for_a_section_is_one_change_and_a_reversal_renames_nothing() {
    let named = |project: &Project, name| {
        edited(project, |change| name_section(change, "D4", Direction::Backward, name))
    };
    let old = named(&passing_loop(), "W1");
    let comparison = compare(&old, &named(&old, "W9"));
    assert_eq!(titles(&comparison), ["section W9: changed"]);
    assert_eq!(comparison.changes[0].consequences, []);
    let reversed = edited(&old, |change| change.reverse("T2"));
    assert_eq!(titles(&compare(&old, &reversed)), ["track 1: changed (reversed, now P2 to P1)"]);
}

#[test]
fn one_name_for_two_sections_is_two_changes() {
    let named = edited(&passing_loop(), |change| {
        for toward in Direction::BOTH {
            name_section(change, "D4", toward, "007");
        }
    });
    let comparison = compare(&passing_loop(), &named);
    let mut titles = titles(&comparison);
    titles.sort_unstable();
    assert_eq!(titles, ["section 007 (TS-D3-D4): changed", "section 007 (TS-P1): changed"]);
}
