//! The forms of versions 1 to 3.3.

use serde_json::{Value, json};

use crate::support::{has_note, junctions, objects};
use crate::{fork, import};

/// The fork with a switch of the type `y`, whose toe is the port `stem`.
fn with_own_type() -> (Value, Value) {
    let mut file = fork([50.001, 50.0], ["stem", "one", "two"]);
    file["switches"][0]["switch_type"] = json!("y");
    let road = |to| json!([{"src": "stem", "dst": to, "bidirectional": true}]);
    (file, json!({"id": "y", "groups": {"ONE": road("one"), "TWO": road("two")}}))
}

#[test]
fn a_type_of_switch_may_be_declared_in_any_form() {
    let (file, y) = with_own_type();
    for (types, extended) in [
        (json!({"y": {"groups": y["groups"]}}), json!(null)),
        (json!([y]), json!([])),
        (json!({}), json!([y])),
    ] {
        let mut file = file.clone();
        (file["switch_types"], file["extended_switch_types"]) = (types, extended);
        assert_eq!(junctions(&import(&file)), "points p: toe=t left=u right=v");
    }
}

#[test]
fn what_works_one_way_only_is_reported() {
    let (mut file, mut y) = with_own_type();
    y["groups"]["ONE"][0]["bidirectional"] = json!(false);
    file["switch_types"] = json!([y]);
    file["track_sections"][0]["navigability"] = json!("START_TO_STOP");
    file["detectors"] =
        json!([{"id": "d", "track": "t", "position": 5, "applicable_directions": "STOP_TO_START"}]);
    for words in ["one-way road", "one-way track", "detector for one direction"] {
        assert!(has_note(&import(&file), false, words), "{words}");
    }
}

#[test]
fn routes_are_audited_in_every_form() {
    let (mut file, y) = with_own_type();
    file["switch_types"] = json!([y]);
    file["track_sections"][0]["signals"] =
        json!([{"id": "s", "position": 90, "navigability": "REVERSE"}]);
    assert_eq!(objects(&import(&file)), "main signal s on t at 90 backward");

    file["track_sections"][0]["signals"][0]["navigability"] = json!("NORMAL");
    file["detectors"] = json!([{"id": "d", "track": "t", "position": 100}]);
    file["buffer_stops"] = json!([{"id": "b", "track": "v", "position": 700}]);
    let step =
        |id| json!({"track": {"id": id, "type": "TrackSection"}, "direction": "START_TO_STOP"});
    file["routes"] = json!([
        {"id": "1", "entry_point": "d", "exit_point": "b",
            "entry_direction": "START_TO_STOP", "switches_group": {"p": "TWO"}},
        {"id": "2", "entry_point": {"id": "d", "type": "Detector"},
            "exit_point": {"id": "b", "type": "BufferStop"}, "path": [step("t"), step("v")]},
    ]);
    let project = import(&file);
    assert_eq!(project.listed_routes.len(), 2);
    for route in &project.listed_routes {
        assert_eq!(route.legs, [project.tracks.get("v").unwrap().start.clone()]);
    }
    assert!(has_note(&project, false, "A buffer stop was taken as real"));
}

#[test]
fn routes_that_meet_at_a_block_signal_are_audited_as_one() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    let spot = |id, track, position| json!({"id": id, "track": track, "position": position});
    let route = |entry, exit| {
        json!({"id": entry, "entry_point": entry, "exit_point": exit,
            "entry_point_direction": "START_TO_STOP", "switches_directions": {"p": "A_B2"}})
    };
    file["signals"] = json!([spot("s", "t", 90)]);
    file["signals"][0]["direction"] = json!("START_TO_STOP");
    file["detectors"] = json!([spot("first", "t", 100), spot("block", "v", 300)]);
    file["buffer_stops"] = json!([spot("b", "v", 700)]);
    file["routes"] = json!([route("first", "block"), route("block", "b")]);
    let project = import(&file);
    let ends = project.listed_routes.iter().map(|route| [&*route.start, &*route.end]);
    assert_eq!(Vec::from_iter(ends), [["s", "b"]]);
    assert!(!has_note(&project, false, "not audited"));
}
