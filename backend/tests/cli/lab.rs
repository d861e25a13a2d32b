//! The lab's commands, on the passing loop.

mod equipment;

use serde_json::json;

use crate::support::{Sandbox, items, ours, read_json};

fn station() -> String {
    ours("examples/passing-loop.json")
}

#[test]
fn commissioning_writes_its_reports() {
    let sandbox = Sandbox::new();
    let answer = sandbox.ok(&["lab", &station(), "--commission", "-o", "r.html", "-o", "r.XML"]);
    let count = items(&answer["tests"]).len();
    assert_eq!((&answer["passed"], &answer["failed"]), (&count.into(), &0.into()));
    assert!(sandbox.text("r.html").contains(&format!("PASSED: {count} tests passed")));
    assert!(sandbox.text("r.XML").contains(&format!(r#"tests="{count}" failures="0""#)));
    assert!(
        sandbox
            .refusal(&["lab", &station(), "--commission", "-o", "r.pdf"])
            .contains("must end in")
    );
}

#[test]
fn a_soak_is_the_same_for_one_seed_and_replays() {
    let sandbox = Sandbox::new();
    let soak =
        |seed| sandbox.ok(&["lab", &station(), "--soak", "9000", "--seed", seed, "-o", "s.json"]);
    let (other, first) = (soak("6"), soak("5"));
    assert_eq!(first, soak("5"));
    assert_ne!(first["train_metres"], other["train_metres"]);
    assert_eq!((&first["steps"], &first["violations"]), (&9000.into(), &json!([])));

    let again = sandbox.ok(&["lab", &station(), "--scenario", "s.json"]);
    for key in ["routes_set", "train_runs", "faults_injected"] {
        assert!(first[key].as_u64().unwrap() > 0);
        assert_eq!(again["scenarios"][0][key], first[key]);
    }
}

#[test]
fn a_scenario_in_the_project_fails_with_its_violation() {
    let (sandbox, mut project) = (Sandbox::new(), read_json(station()));
    assert_eq!(sandbox.refusal(&["lab", &station(), "--replay"]), "The project has no scenarios.");
    let steps = json!([
        {"at_ms": 0, "do": {"place": {"number": 1, "train": "passenger", "signal": "N1"}}},
        {"at_ms": 0, "do": {"break": {"stuck_clear": "TS-D3-D4"}}},
        {"at_ms": 5000, "do": {"centre": {"set": {"start": "A", "end": "N1", "positions": "R"}}}},
    ]);
    project["scenarios"] = json!([
        {"name": "Idle", "steps": [], "until_ms": 1000},
        {"name": "Unseen", "steps": steps, "until_ms": 20_000},
    ]);
    sandbox.write("p.json", project.to_string());
    sandbox.ok(&["lab", "p.json", "--replay", "Idle"]);
    assert_eq!(
        sandbox.refusal(&["lab", "p.json", "--replay"]),
        "Scenario “Unseen”: At 00:09.1: A shows proceed, and TS-D3-D4 is occupied."
    );
}

#[test]
fn a_project_with_errors_is_not_run() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p.json", std::fs::read_to_string(station()).unwrap().replace("1300000", "9900000"));
    let answer = sandbox.run(&["lab", "p.json", "--soak", "10"]);
    assert_eq!((answer.status, answer.json.get("steps")), (1, None));
}
