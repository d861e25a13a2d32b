//! The fields for closed track, fixed and hand-worked devices, and sections' names.

use pointwork_editor::fields;
use pointwork_layout::{Change, ObjectKind, Project};

/// The passing loop after each text has been entered for an element, in the field with that title.
fn entered(entries: &[[&str; 3]]) -> Project {
    let file = include_str!("../../../examples/passing-loop.json");
    let mut project = Project::from_json(file).unwrap();
    let mut change = Change::new(&mut project);
    change.reverse("T2");
    for [id, title, text] in entries {
        let category = change.project().element(id).unwrap().category();
        let field = fields::of(category).iter().find(|field| field.title == *title).unwrap();
        field.enter(&mut change, id, text).unwrap();
    }
    project
}

fn names(project: &Project, detector: &str) -> String {
    let sections = &project.objects.get(detector).unwrap().sections;
    format!("{}|{}", sections.backward, sections.forward)
}

#[test]
fn the_state_of_track_and_points_is_entered() {
    let entries =
        [["T3", "State", "out of use"], ["P1", "Fixed to", "left"], ["P2", "Worked by", "hand"]];
    let file = entered(&entries).to_json();
    for stored in [r#""out_of_use": true"#, r#""fixed": "left""#, r#""worked": "hand""#] {
        assert_eq!(file.matches(stored).count(), 1, "{stored}");
    }
}

#[test]
fn a_derailer_stays_hand_worked_when_its_side_is_set() {
    let entries =
        [["D4", "Kind", "derailer"], ["D4", "Worked by", "hand"], ["D4", "Derails to", "left"]];
    assert!(entered(&entries).to_json().contains(r#""side": "left", "worked": "hand""#));
}

#[test]
fn a_section_is_named_at_all_its_detectors() {
    let project = entered(&[["D1", "Section forward", "W1"], ["D6", "Section backward", "W2"]]);
    assert_eq!(["D1", "D4", "D6"].map(|id| names(&project, id)), ["|W2", "|W2", "W2|"]);
}

#[test]
fn names_turn_with_a_detector_that_passes_to_an_opposed_track() {
    let project = entered(&[["D4", "Section forward", "W1"], ["D4", "Track", "T1"]]);
    assert_eq!(names(&project, "D4"), "W1|");
}

#[test]
fn a_detector_that_becomes_something_else_names_no_section() {
    let project = entered(&[["D4", "Section forward", "W1"], ["D4", "Kind", "sign"]]);
    assert_ne!(project.objects.get("D4").unwrap().kind, ObjectKind::Detector);
    assert_eq!(names(&project, "D4"), "|");
}

#[test]
fn a_signal_cannot_show_stop_for_as_long_as_moves_stop_at_it() {
    let is_kept_as = |kind| {
        let entries =
            [["D4", "Kind", "main signal"], ["D4", "Shows stop", "no"], ["D4", "Kind", kind]];
        entered(&entries).to_json().contains(r#""cannot_show_stop": true"#)
    };
    assert_eq!(["shunting signal", "marker board", "sign"].map(is_kept_as), [true, true, false]);
}

#[test]
fn the_preview_of_an_element_without_values_has_no_colon() {
    let node = pointwork_layout::Node::new("J9", pointwork_layout::NodeKind::Connection);
    let preview = pointwork_editor::preview::preview(&entered(&[]), |change| change.insert(node));
    assert_eq!(preview.lines, ["Adds connection J9"]);
}
