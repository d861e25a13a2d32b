use std::fs;

use serde_json::json;

use crate::support::{Sandbox, items, ours, read_json, routes_between_signals};

#[test]
fn every_case_holds() {
    let sandbox = Sandbox::new();
    let cases = read_json(ours("backend/tests/cases/expected.json"));
    assert_eq!(cases.as_object().unwrap().len(), 10);
    for (name, case) in cases.as_object().unwrap() {
        let file = ours(&format!("backend/tests/cases/{name}.railml"));
        assert_eq!(routes_between_signals(&sandbox, &file), items(&case["routes"]), "{name}");
        for route in items(&case["routes"]).iter().chain(items(&case["lookup"])) {
            let (start, end) = (route[0].as_str().unwrap(), route[1].as_str().unwrap());
            assert_eq!(
                sandbox.ok(&["route", &file, start, end, &route[2].to_string()])["positions"],
                route[3]
            );
        }
    }
}

#[test]
fn too_many_routes_are_counted_and_the_rest_is_kept() {
    let answer = Sandbox::new().run(&["routes", &ours("backend/tests/cases/forty-loops.railml")]);
    let error = &answer.json["diagnostics"][0];
    assert_eq!(
        (answer.status, &error["code"], &error["element"]),
        (1, &json!("too-many-routes"), &json!("A"))
    );
    assert!(error["message"].as_str().unwrap().contains("1099511627776"));
    assert_eq!(answer.json["routes"][0]["start"], "Z");
}

#[test]
fn figure_2_gives_the_papers_indexes() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/figure-2.json"));
    let expected = (1..)
        .zip(["LL", "LRL", "LRR", "RL", "RR"])
        .map(|(index, positions)| json!(["a", "h", index, positions]));
    assert_eq!(routes_between_signals(&sandbox, &file), Vec::from_iter(expected));
    assert_eq!(
        sandbox.ok(&["route", &file, "a", "h", "2"]),
        json!({"id": "a/h/2", "start": "a", "end": "h", "index": 2, "positions": "LRL", "length_m": 1580.0})
    );
    assert_eq!(
        sandbox.refusal(&["route", &file, "a", "h", "6"]),
        "The routes from a to h have the indexes 1 to 5."
    );
    assert_eq!(sandbox.refusal(&["route", &file, "h", "a", "1"]), "There is no route from h to a.");
    assert_eq!(
        sandbox.refusal(&["route", &file, "b", "h", "1"]),
        "No main signal has the id \"b\"."
    );
}

#[test]
fn the_examples_are_clean_and_in_the_form_that_is_saved() {
    let sandbox = Sandbox::new();
    for name in ["figure-2", "passing-loop", "junction", "valley-line"] {
        let file = ours(&format!("examples/{name}.json"));
        // Points that are asked to protect both ways belong to these layouts.
        for diagnostic in items(&sandbox.ok(&["import", &file, "-o", "again.json"])["diagnostics"])
        {
            assert!(
                diagnostic["code"] == "flank-contested" && diagnostic["waived"].is_string(),
                "{name}: {diagnostic}"
            );
        }
        assert!(sandbox.read("again.json") == fs::read(file).unwrap(), "{name}");
    }
}

#[test]
fn the_published_schema_is_current() {
    let published = read_json(ours("docs/project.schema.json"));
    assert!(
        Sandbox::new().ok(&["schema"]) == published,
        "run: pointwork schema > docs/project.schema.json"
    );
}
