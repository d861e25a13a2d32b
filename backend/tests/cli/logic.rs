//! `logic`, which prints the equations.

use serde_json::Value;

use crate::support::{Sandbox, items, ours, read_json};

#[test]
fn a_project_and_its_image_have_the_same_equations() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let listing = sandbox.ok(&["logic", &file]);
    let variables = items(&listing["variables"]);
    for kind in ["input", "order", "gate", "latch", "timer"] {
        assert!(variables.iter().any(|variable| variable["kind"] == kind), "{kind}");
    }
    sandbox.ok(&["export", &file, "--unsigned", "--no-proof", "-o", "images"]);
    for source in ["images", "images/interlocking.bin", "images/interlocking.hex"] {
        assert_eq!(sandbox.ok(&["logic", source]), listing, "{source}");
    }

    let text = sandbox.printed(&["logic", &file]);
    assert!(text.starts_with(&format!("{} variables", variables.len())));
    let is_printed = |variable: &Value| text.contains(variable["name"].as_str().unwrap());
    assert!(variables.iter().all(is_printed));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let (sandbox, mut project) = (Sandbox::new(), read_json(ours("examples/passing-loop.json")));
    project["objects"][0]["name"] = "Home\u{1b}[2J".into();
    sandbox.write("loop.json", project.to_string());
    let text = sandbox.printed(&["logic", "loop.json"]);
    assert!(text.contains("Home\u{FFFD}[2J") && !text.contains('\u{1b}'));
}

#[test]
fn what_has_no_logic_is_refused() {
    let sandbox = Sandbox::new();
    for image in ["interlocking-1.bin", "onboard-1.hex"] {
        let refusal = sandbox.refusal(&["logic", &ours(&format!("backend/tests/frozen/{image}"))]);
        assert!(refusal.ends_with("the image has no logic."), "{refusal}");
    }
    let faulty = ours("backend/tests/cases/forty-loops.railml");
    assert_eq!(sandbox.refusal(&["logic", &faulty]), sandbox.refusal(&["check", &faulty]));
}
