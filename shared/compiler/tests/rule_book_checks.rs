//! The checks on the rule book, and on what nodes and signals state for it.

use pointwork_compiler::check;
use pointwork_layout::{Code, Project};

const LOOP: &str = include_str!("../../../examples/passing-loop.json");

/// The errors of the passing loop, with `added` put after the first `place` in its file.
#[track_caller]
fn errors(place: &str, added: &str) -> String {
    assert!(LOOP.contains(place), "the example has no {place}");
    let project = Project::from_json(&LOOP.replacen(place, &format!("{place} {added},"), 1));
    let errors = check(&project.unwrap()).into_iter().filter(|problem| problem.is_error());
    Vec::from_iter(errors.map(|error| error.message)).join("\n")
}

#[test]
fn a_faulty_rule_book_is_an_error() {
    assert_eq!(
        errors(r#""settings": {"#, r#""rules": {"fouling": {"overhang_mm": -1}}"#),
        "The rule book is unusable: a vehicle's overhang may not be negative."
    );
}

#[test]
fn a_fouling_point_lies_on_a_leg() {
    let (points, end) = (r#""id": "P1","#, r#""id": "East","#);
    assert_eq!(errors(points, r#""fouling_point_mm": 1"#), "");
    assert_eq!(
        errors(points, r#""fouling_point_mm": 0"#),
        "A fouling point of points P1 is at 0 m; it must be above zero."
    );
    assert_eq!(
        errors(points, r#""fouling_point_a_mm": 30000"#),
        "A fouling point of points P1 is stated for end a, which only crossings and slips have."
    );
    assert_eq!(
        errors(end, r#""fouling_point_mm": 30000"#),
        "A fouling point of open end East is stated, but only points, crossings and slips have one."
    );
}

#[test]
fn a_turnout_type_is_one_of_the_rule_book_and_on_points() {
    assert_eq!(errors(r#""id": "P1","#, r#""turnout_type": "500-1:12""#), "");
    assert_eq!(
        errors(r#""id": "P1","#, r#""turnout_type": "500""#),
        "The turnout type “500” of points P1 is not in the rule book."
    );
    assert_eq!(
        errors(r#""id": "East","#, r#""turnout_type": "500-1:12""#),
        "The turnout type “500-1:12” of open end East is stated, but only points have one."
    );
}

#[test]
fn only_a_shunting_signal_calls_on() {
    assert_eq!(
        errors(r#""type": "main","#, r#""calls_on": true"#),
        "Main signal A calls on, which only a shunting signal can do."
    );
}

#[test]
fn a_figure_that_is_less_safe_than_the_turnout_type_is_reported() {
    // P1 has a diverging speed of 60 km/h.
    let warnings = |added: &str| {
        let file = LOOP.replacen(r#""id": "P1","#, &format!(r#""id": "P1", {added},"#), 1);
        let found = check(&Project::from_json(&file).unwrap()).into_iter();
        let found = found.filter(|found| found.code == Code::TurnoutContradicted);
        String::from_iter(found.map(|warning| warning.message))
    };
    assert_eq!(warnings(r#""turnout_type": "500-1:12", "fouling_point_mm": 62000"#), "");
    assert_eq!(warnings(r#""turnout_type": "760-1:14", "fouling_point_mm": 90000"#), "");
    assert_eq!(
        warnings(r#""turnout_type": "300-1:9""#),
        "Points P1 have a diverging speed of 60 km/h, but their type 300-1:9 has 50 km/h."
    );
    assert_eq!(
        warnings(r#""turnout_type": "500-1:12", "fouling_point_mm": 50000"#),
        "Points P1 have their fouling point at 50 m, but their type 500-1:12 has it at 63 m."
    );
}
