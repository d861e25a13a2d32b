//! What the tables and the comparison say of overlap choices and local shunting areas.

use pointwork_layout::Project;
use pointwork_reports::ReportTable;
use pointwork_test_projects::{mark_yard, offer_overlaps};

use crate::support::{cells, compare, layout};

/// The overlap beyond N runs over P1, where a yard of two sidings joins.
fn station(yard: &[&str]) -> Project {
    let mut project = layout(
        "T1 W P1.left 3000: A> 1000, D1 1000, N> 2820, D2 2820, D3 2880, D4 2930
         T2 P1.toe E 2000: D9 20, Sh9< 20
         T3 P2.toe P1.right 300: Sh1> 200, D5 200
         T4 Z1 P2.left 400: D6 330
         T5 Z2 P2.right 400: D7 330",
    );
    offer_overlaps(&mut project, "N", 40);
    mark_yard(&mut project, yard);
    project
}

const YARD: [&str; 3] = ["T3", "T4", "T5"];

#[test]
fn each_choice_is_listed_with_its_speed_and_with_what_it_leaves_free() {
    let columns = ["Signal shows (km/h)", "Length (m)", "Leaves free", "Supervised to (m)"];
    insta::assert_snapshot!(cells(&station(&[]), ReportTable::OverlapChoices, &columns), @"
    A/N/1; 60; 100; TS-P1, P1; 50
    A/N/1; 40; 50; TS-D3-D4, TS-P1, P1; 50
    ");
    let columns = ["Speed (km/h)", "With a shorter overlap"];
    let aspects = cells(&station(&[]), ReportTable::Aspects, &columns);
    assert_eq!(aspects.lines().next(), Some("A/N/1; 100; 60 km/h, 40 km/h"));
}

#[test]
fn an_area_is_listed_with_the_routes_that_it_refuses() {
    let columns = ["Worked on site", "Held", "Routes refused"];
    insta::assert_snapshot!(cells(&station(&YARD), ReportTable::LocalAreas, &columns), @"Yard; P2; Sh1 stop; Sh1/E/1, Sh9/Z1/1, Sh9/Z2/1");
}

#[test]
fn a_comparison_lists_a_new_area() {
    let lines = compare(&station(&[]), &station(&YARD)).lines();
    assert!(lines.iter().any(|line| line.contains("Local areas: Yard")), "{lines:#?}");
}
