//! Scenarios that an edit has made impossible.

use pointwork_layout::lab::Script;
use pointwork_layout::{Code, Direction, Length, ObjectKind, Project, SignalKind};

use crate::{delete, diagnostics, edit, example, key};

fn warnings_after(work: impl FnOnce(&mut Project)) -> Vec<String> {
    let route = r#"{"start": "A", "end": "N1", "positions": "R"}"#;
    let script = format!(
        r#"{{"name": "In", "outcome": {{"cleared": [{route}]}}, "steps": [
            {{"at_ms": 0, "do": {{"centre": {{"set": {route}}}}}}},
            {{"at_ms": 0, "do": {{"break": {{"lamp": "F"}}}}}}]}}"#
    );
    let mut project = example("passing-loop");
    project.scenarios.push(Script::from_json(&script).unwrap());
    work(&mut project);
    diagnostics(&project, Code::ScenarioOutdated)
        .into_iter()
        .map(|warning| warning.message)
        .collect()
}

#[test]
fn a_scenario_that_cannot_be_replayed_is_a_standing_warning() {
    let signal = ObjectKind::signal(SignalKind::Main, Direction::Forward);
    let warnings = [
        warnings_after(|project| _ = edit(project, |change| change.swap_sides("P1"))),
        warnings_after(|project| {
            edit(project, |change| {
                _ = change.add_object(&"T2".into(), Length::from_whole_metres(300), signal)
            });
        }),
        warnings_after(|project| {
            _ = edit(project, |change| change.forbid(&key("A", "N1", "R"), true))
        }),
        warnings_after(|project| delete(project, "F")),
        warnings_after(|project| {
            let mut track = project.tracks.get("T2").unwrap().clone();
            track.out_of_use = true;
            edit(project, |change| change.replace(track));
        }),
    ];
    insta::assert_snapshot!(warnings.concat().join("\n"), @"
    Scenario “In” can no longer be replayed: its route from A to N1 is gone or in doubt.
    Scenario “In” can no longer be replayed: its route from A to N1 is now forbidden.
    Scenario “In” can no longer be replayed: F is gone.
    Scenario “In” can no longer be replayed: its route from A to N1 is closed, as track 1 is out of use.
    ");
}
