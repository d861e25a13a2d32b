//! `prove`, and the proof that `export` makes in passing.

mod exporting;
mod refusals;

use std::fs;

use serde_json::{Value, json};

use crate::support::{Answer, Sandbox, items, ours, read_json};

fn passing_loop() -> Value {
    read_json(ours("examples/passing-loop.json"))
}

/// A sandbox with the passing loop as `loop.json` and its release in `images`. In `swapped.json`,
/// the two legs of P1 are changed over.
fn with_release() -> Sandbox {
    let (sandbox, mut project) = (Sandbox::new(), passing_loop());
    sandbox.write("loop.json", project.to_string());
    sandbox.ok(&["export", "loop.json", "--unsigned", "--no-proof", "-o", "images"]);
    project["tracks"][1]["start"]["port"] = "left".into();
    project["tracks"][2]["start"]["port"] = "right".into();
    sandbox.write("swapped.json", project.to_string());
    sandbox
}

/// The passing loop, with a slot that only its control table fits.
fn without_room_for_logic() -> String {
    let mut project = passing_loop();
    project["units"] = json!([{"id": "interlocking", "kind": "interlocking", "slot_bytes": 8192}]);
    project.to_string()
}

fn codes(answer: &Value) -> Vec<&str> {
    items(&answer["diagnostics"]).iter().filter_map(|problem| problem["code"].as_str()).collect()
}

#[test]
fn the_examples_are_proved() {
    let sandbox = Sandbox::new();
    for example in ["figure-2", "junction", "passing-loop", "valley-line"] {
        let proof = sandbox.ok(&["prove", &ours(&format!("examples/{example}.json"))]);
        assert_eq!(proof["result"], "proved", "{example}");
        let properties = items(&proof["properties"]);
        assert!(properties.iter().all(|property| property["result"] == "proved"), "{example}");
        for name in ["no-collision", "no-derailment", "safe-proceed", "route-works"] {
            assert!(properties.iter().any(|property| property["name"] == name), "{example} {name}");
        }
        assert!(!items(&proof["assumptions"]).is_empty() && proof["exceptions"].is_array());
        assert!(proof.get("scenario").is_none());
    }
}

#[test]
fn an_imported_layout_is_proved() {
    let proof = Sandbox::new().ok(&["prove", &ours("backend/tests/cases/figure-2.railml")]);
    assert_eq!(proof["result"], "proved");
}

#[test]
fn a_release_is_proved_from_either_form_of_its_image() {
    let sandbox = with_release();
    let digest = sandbox.ok(&["inspect", "images/interlocking.bin"])["digest"].take();
    let text = sandbox.printed(&["prove", "loop.json", "--images", "images"]);
    assert!(text.starts_with("Passing loop: PROVED."), "{text}");
    assert!(text.contains(digest.as_str().unwrap()) && !text.contains("fingerprints differ"));

    fs::remove_file(sandbox.path("images/interlocking.bin")).unwrap();
    for images in ["images", "images/interlocking.hex"] {
        let proof = sandbox.ok(&["prove", "loop.json", "--images", images]);
        assert_eq!((&proof["result"], &proof["image"]["digest"]), (&"proved".into(), &digest));
        assert_eq!(proof["image"]["same_layout"], true);
    }
}

#[test]
fn images_are_violated_on_rails_with_two_legs_changed_over() {
    let sandbox = with_release();
    assert_eq!(sandbox.ok(&["prove", "swapped.json"])["result"], "proved");

    let call = ["prove", "swapped.json", "--images", "images"];
    let outputs = ["-o", "run.json", "-o", "proof.html", "--aiger", "model.aig"];
    let Answer { status, json } = sandbox.run(&[&call[..], &outputs].concat());
    assert_eq!((status, &json["result"]), (1, &"violated".into()));
    assert_eq!(
        (codes(&json), &json["image"]["same_layout"]),
        (vec!["proof-violated"], &false.into())
    );
    assert!(!items(&json["scenario"]["steps"]).is_empty());
    assert_eq!(read_json(sandbox.path("run.json"))["steps"], json["scenario"]["steps"]);
    assert!(sandbox.read("model.aig").starts_with(b"aig "));

    let (report, text) = (sandbox.text("proof.html"), sandbox.printed(&call));
    for shown in [&report, &text] {
        assert!(shown.contains("VIOLATED") && !shown.contains("PROVED"), "{shown}");
        assert!(shown.contains(json["image"]["digest"].as_str().unwrap()));
        assert!(shown.contains(json["story"][0].as_str().unwrap()));
    }
    assert!(report.contains(r#"<g class="violated">"#));
    assert!(text.contains("the fingerprints differ") && text.contains("--scenario"), "{text}");
}

#[test]
fn the_scenario_for_legs_changed_over_trips_the_monitor_with_those_images() {
    let sandbox = with_release();
    sandbox.run(&["prove", "swapped.json", "--images", "images", "-o", "run.json"]);
    let lab = ["lab", "swapped.json", "--images", "images"];
    let Answer { status, json } = sandbox.run(&[&lab[..], &["--scenario", "run.json"]].concat());
    assert_eq!((status, codes(&json)[0]), (1, "lab-violation"));
    assert_eq!(json["scenarios"][0]["differences"], json!([]));

    let Answer { status, json } = sandbox.run(&[&lab[..], &["--commission"]].concat());
    assert!(status != 0 && json.to_string().contains("was made for another layout"), "{json}");
}

#[test]
fn the_report_of_a_proof_is_whole_and_keeps_names_as_text() {
    let (sandbox, mut project) = (Sandbox::new(), passing_loop());
    project["name"] = "<b>Loop</b>".into();
    project["objects"][0]["name"] = "<b>A".into();
    sandbox.write("loop.json", project.to_string());
    let proof = sandbox.ok(&["prove", "loop.json", "-o", "proof.html", "--aiger", "model.aig"]);
    assert_eq!(proof["files"], json!(["proof.html", "model.aig"]));
    assert!(sandbox.read("model.aig").starts_with(b"aig "));

    let report = sandbox.text("proof.html");
    let stated = [&proof["project_fingerprint"], &proof["layout_fingerprint"]];
    for said in stated.into_iter().chain(items(&proof["assumptions"])) {
        assert!(report.contains(said.as_str().unwrap()), "{said}");
    }
    assert!(report.contains("PROVED. All") && report.contains("No two trains meet"));
    assert!(report.contains("&lt;b&gt;A") && !report.contains("<b>"));
    assert!(report.contains(r#"<td class="number">120.0</td>"#), "the timers are shown");
    assert!(!report.contains(r#"<g class="violated">"#) && !report.contains("TOO SHORT"));
}

#[test]
fn without_a_violation_no_scenario_is_written() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let call = ["prove", &file, "-o", "run.json"];
    let proof = sandbox.ok(&call);
    assert_eq!((&proof["files"], &proof["not_written"]), (&json!([]), &json!(["run.json"])));
    assert!(!sandbox.path("run.json").exists());

    sandbox.write("run.json", "{}");
    let said = "run.json was not written. The file of that name is not from this proof.\n";
    assert!(sandbox.printed(&call).ends_with(said));
    assert_eq!(sandbox.text("run.json"), "{}");
}

#[test]
fn a_slot_with_no_room_for_the_logic_is_told_beside_the_verdict() {
    let sandbox = Sandbox::new();
    sandbox.write("tight.json", without_room_for_logic());
    let proof = sandbox.ok(&["prove", "tight.json", "-o", "proof.html"]);
    assert_eq!(codes(&proof), ["logic-left-out"]);
    let caveat = "An export of this project would NOT carry the logic";
    let text = sandbox.printed(&["prove", "tight.json"]);
    assert!(text.lines().nth(1).unwrap().starts_with(caveat), "{text}");
    assert!(sandbox.text("proof.html").contains(caveat));
}
