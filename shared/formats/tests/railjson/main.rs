//! Small RailJSON files of our own.

#[allow(dead_code, reason = "each format uses a part of it")]
#[path = "../support/mod.rs"]
mod support;

mod edited;
mod older;
mod signals;
mod written;

use pointwork_formats::read_project;
use pointwork_layout::{Code, Port, Project, RangeKind, Speed};
use serde_json::{Value, json};

/// Track `t` runs east to switch `p`, where `u` and `v` go on to these latitudes.
fn fork([u, v]: [f64; 2], [toe, first, second]: [&str; 3]) -> Value {
    let section = |id, from: [f64; 2], to: [f64; 2]| json!({"id": id, "length": 700, "geo": {"coordinates": [from, to]}});
    let at = |track, end| json!({"track": track, "endpoint": end});
    json!({
        "track_sections": [
            section("t", [6.99, 50.0], [7.0, 50.0]),
            section("u", [7.0, 50.0], [7.01, u]),
            section("v", [7.0, 50.0], [7.01, v]),
        ],
        "switches": [{"id": "p", "switch_type": "point_switch",
            "ports": {toe: at("t", "END"), first: at("u", "BEGIN"), second: at("v", "BEGIN")}}],
    })
}

fn import(file: &Value) -> Project {
    read_project(file.to_string().as_bytes(), "test").unwrap()
}

#[test]
fn sides_come_from_the_geometry_and_not_from_names() {
    for names in [["A", "B1", "B2"], ["base", "left", "right"]] {
        for (latitudes, port, is_assumed) in [
            ([50.001, 50.0], Port::Left, false),
            ([50.0, 50.001], Port::Right, false),
            ([50.0, 50.0], Port::Left, true),
        ] {
            let project = import(&fork(latitudes, names));
            assert_eq!(project.tracks.get("u").unwrap().start.port, port);
            assert_eq!(project.nodes.get("p").unwrap().sides_assumed, is_assumed);
        }
    }
}

#[test]
fn a_link_that_repeats_a_switch_adds_nothing() {
    let mut file = fork([50.001, 50.0], ["base", "left", "right"]);
    let (before, ports) = (import(&file), file["switches"][0]["ports"].clone());
    file["track_section_links"] = json!([{"id": "l", "src": ports["base"], "dst": ports["left"]}]);
    assert_eq!(import(&file), before);
}

#[test]
fn speeds_are_metres_a_second_and_may_be_null() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    let ranges = json!([{"track": "t", "begin": 0, "end": 700, "applicable_directions": "BOTH"}]);
    file["speed_sections"] = json!([
        {"id": "a", "speed_limit": 25, "track_ranges": ranges},
        {"id": "b", "speed_limit": null, "track_ranges": ranges},
    ]);
    let project = import(&file);
    assert_eq!(project.ranges.len(), 1);
    assert!(
        matches!(project.ranges[0].kind, RangeKind::Speed(limit) if limit.speed == Speed::whole(90))
    );
}

#[test]
fn of_overlapping_speeds_the_lowest_holds_at_each_place() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    let sections = [
        ("a", 30, 0, 600, "BOTH"),
        ("b", 10, 100, 200, "START_TO_STOP"),
        ("c", 20, 200, 300, "BOTH"),
        ("d", 20, 250, 400, "BOTH"),
        ("e", 30, 650, 700, "BOTH"),
    ];
    file["speed_sections"] = Value::from_iter(sections.map(|(id, speed, begin, end, way)| {
        let range = json!({"track": "t", "begin": begin, "end": end, "applicable_directions": way});
        json!({"id": id, "speed_limit": speed, "track_ranges": [range]})
    }));
    insta::assert_snapshot!(support::ranges(&import(&file)), @"
    t 0..100: 108 km/h forward
    t 400..600: 108 km/h
    t 0..200: 108 km/h backward
    t 100..200: 36 km/h forward
    t 200..400: 72 km/h
    t 650..700: 108 km/h
    ");
}

#[test]
fn the_lowest_speed_of_any_category_holds() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    let section = |track, speed: Value, by_tag: Value| {
        json!({"id": track, "speed_limit": speed, "speed_limit_by_tag": by_tag,
            "track_ranges": [{"track": track, "begin": 0, "end": 700}]})
    };
    file["speed_sections"] = json!([
        section("t", json!(50), json!({"freight": 25, "tilting": 60})),
        section("u", json!(20), json!({"tilting": 60})),
        // With no speed for other trains, this one must not raise the line speed.
        section("v", json!(null), json!({"tilting": 60})),
    ]);
    insta::assert_snapshot!(support::ranges(&import(&file)), @"
    t 0..700: 90 km/h
    u 0..700: 72 km/h
    v 0..700: speed restriction
    ");
}

#[test]
fn what_is_passed_over_is_counted() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    let skipped = |file: &Value| {
        let mut notes = import(file).import_notes.into_iter();
        notes.find(|note| note.code == Code::ImportSkipped).map(|note| note.message)
    };
    file["switches"][0]["group_change_delay"] = json!(6);
    assert_eq!(skipped(&file), None);

    file["version"] = json!("3.5.1");
    file["level_crossings"] = json!([{}, {}]);
    file["track_sections"][0]["loading_gauge_limits"] = json!([{}, {}, {}]);
    file["switches"][0]["extensions"] = json!({"other": {"locked": true}});
    file["signals"] = json!([{"id": "s", "track": "t", "position": 5, "direction": "START_TO_STOP",
        "extensions": {"sncf": {"kp": "12+345"}},
        "logical_signals": [{"signaling_system": "BAL", "settings": {"Nf": "true"},
            "default_parameters": {"jaune_cli": "true"}, "conditional_parameters": [{}]}]}]);
    assert_eq!(
        skipped(&file).unwrap(),
        "Not imported: 1 × conditional_parameters of signal, 1 × jaune_cli of signal, 1 × kp of \
         signal, 2 × level_crossings, 3 × loading_gauge_limits of track section, 1 × other of switch."
    );
    assert!(support::has_note(&import(&file), false, "3.5.1 was read as version 3.4"));
}

#[test]
fn a_wrong_value_is_named_by_its_path() {
    let mut file = fork([50.001, 50.0], ["A", "B1", "B2"]);
    file["track_sections"][1]["length"] = "long".into();
    let error = read_project(file.to_string().as_bytes(), "test").unwrap_err();
    assert!(error.cause.contains("at track_sections[1].length"), "{error}");
}

mod reference {
    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn every_entry_holds() {
        // Each length is rounded to a millimetre.
        assert_eq!(super::support::check_entries("railjson/", 1e-6), 5);
    }
}
