//! Recording, and replaying after edits.

use pointwork_lab::replay;
use pointwork_layout::lab::Control;
use pointwork_layout::{Change, Project};

use crate::support::{Run, example, station_of};

/// The passing loop's file, with a scenario in which a train runs through on the main line.
fn recorded() -> String {
    let (mut run, mut project) = (Run::new(), example("passing-loop"));
    run.place(1, "A", Control::Radio).set("A/N1/1").set("N1/East/1").wait(200);
    project.scenarios.push(run.lab.script("Through"));
    project.to_json()
}

fn findings(file: &str) -> Vec<String> {
    let station = station_of(Project::from_json(file).unwrap());
    replay(&station, &station.project.scenarios[0]).findings().collect()
}

#[test]
fn a_scenario_outlasts_an_edit_that_does_not_touch_it() {
    let file = recorded();
    let moved = file.replace(r#""offset_mm": 770000"#, r#""offset_mm": 700000"#);
    assert_ne!(moved, file);
    assert_eq!([findings(&file), findings(&moved)], [[""; 0]; 2]);
}

#[test]
fn a_replay_says_what_an_edit_has_changed() {
    let renamed = recorded().replace(r#"{"id": "East""#, r#"{"id": "Sea""#);
    let renamed = renamed
        .replace(r#""node": "East""#, r#""node": "Sea""#)
        .replace(r#""East": "#, r#""Sea": "#);
    assert_eq!(
        findings(&renamed),
        [
            "The step at 00:12.0 cannot be done: there is no route from N1 to East by “”.",
            "Route from N1 to East was cleared 0 ×, and 1 × in the recording.",
            "Signal N1 was passed 0 ×, and 1 × in the recording.",
        ]
    );
}

#[test]
fn a_scenario_stays_with_its_routes_when_sides_are_swapped() {
    let mut edited = Project::from_json(&recorded()).unwrap();
    let mut typed = edited.clone();
    let mut change = Change::new(&mut edited);
    change.swap_sides("P1");
    change.finish();
    // The layout changes and the scenario does not, as when the scenario is in a separate file.
    (typed.nodes, typed.tracks) = (edited.nodes.clone(), edited.tracks.clone());
    assert_ne!(typed.scenarios, edited.scenarios);
    assert_eq!([edited, typed].map(|project| findings(&project.to_json())), [[""; 0]; 2]);
}
