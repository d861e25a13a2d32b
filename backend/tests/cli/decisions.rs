//! A ban of release 1, through an imported table and a text edit.

use serde_json::Value;

use crate::support::{Sandbox, items, ours, read_json};

const BEFORE: &str = "shared/compiler/tests/cases/ban-moves-before.json";
const AFTER: &str = "shared/compiler/tests/cases/ban-moves-after.json";

/// The position string and the length of each forbidden route.
fn bans(sandbox: &Sandbox, file: &str) -> Vec<String> {
    let answer = sandbox.ok(&["routes", file]);
    let forbidden = items(&answer["routes"]).iter().filter(|route| route["forbidden"] == true);
    let spell = |route: &Value| {
        format!("{} {:.0} m", route["positions"], route["length_m"].as_f64().unwrap())
    };
    forbidden.map(spell).collect()
}

#[test]
fn an_anchored_ban_outlasts_a_crossover_that_is_typed_into_the_file() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["import", &ours(BEFORE), "--anchor", "-o", "anchored.json"]);
    assert_eq!(
        sandbox.ok(&["diff", &ours(BEFORE), "anchored.json"])["changes"],
        Value::Array(Vec::new())
    );
    let mut edited = read_json(ours(AFTER));
    edited["decisions"] = read_json(sandbox.path("anchored.json"))["decisions"].take();
    sandbox.write("edited.json", edited.to_string());
    assert_eq!(bans(&sandbox, "edited.json"), [r#""LRL" 1290 m"#]);
}

#[test]
fn a_ban_follows_its_signal_when_a_table_moves_that_past_points() {
    let sandbox = Sandbox::new();
    let mut project = read_json(ours(AFTER));
    project["decisions"]["forbidden_routes"][0]["positions"] = "LRL".into();
    sandbox.write("station.json", project.to_string());
    sandbox
        .write("signals.csv", "Signal,Track,Offset (m),Direction,Type\nA,T23,100,forward,main\n");
    sandbox.ok(&["import", "station.json", "--table", "signals.csv", "-o", "moved.json"]);
    let stored = &read_json(sandbox.path("moved.json"))["decisions"]["forbidden_routes"];
    assert_eq!(stored[0]["positions"], "RL");
    assert_eq!(bans(&sandbox, "moved.json"), [r#""RL" 1144 m"#]);
}
