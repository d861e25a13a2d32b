//! The export keeps OSRD's rules, and all that the project holds.

use pointwork_formats::{read_project, write_railjson};
use pointwork_layout::{Project, arrange};
use serde_json::{Value, json};

/// Signal S stands on track `t` before points P, whose legs `u` and `v` lead to buffer stops.
pub fn station() -> Value {
    let at = |node, port| json!({"node": node, "port": port});
    let track =
        |id, start, end| json!({"id": id, "start": start, "end": end, "length_mm": 700_000});
    let object =
        |id, track, kind| json!({"id": id, "track": track, "offset_mm": 500_000, "kind": kind});
    let range = |id, track, kind| json!({"id": id, "track": track, "from_mm": 0, "to_mm": 300_000, "kind": kind});
    json!({
        "format": "pointwork-project", "version": 1, "settings": {"line_speed_kmh": 90},
        "nodes": [
            {"id": "P", "kind": {"points": {"left_speed_kmh": 36}}},
            {"id": "T", "kind": "open_end"},
            {"id": "U", "kind": "buffer_stop"},
            {"id": "V", "kind": "buffer_stop"},
        ],
        "tracks": [
            track("t", at("T", "a"), at("P", "toe")),
            track("u", at("P", "left"), at("U", "a")),
            track("v", at("P", "right"), at("V", "a")),
        ],
        "objects": [
            object("D", "u", json!("detector")),
            object("G", "v", json!({"derailer": {}})),
            object("S", "t", json!({"signal": {"type": "main", "direction": "forward"}})),
        ],
        "ranges": [
            range("fast", "t", json!({"speed": {"kmh": 144}})),
            range("slow", "v", json!({"speed_restriction": {"kmh": 108}})),
        ],
    })
}

pub fn project(file: &Value) -> Project {
    let mut project = Project::from_json(&file.to_string()).unwrap();
    project.schematic = arrange(&project);
    project
}

/// The exported file, and its warnings as one text.
pub fn export(project: &Project) -> (Value, String) {
    let written = write_railjson(project).unwrap();
    let warnings = written.warnings.into_iter().map(|warning| warning.message);
    (serde_json::from_str(&written.content).unwrap(), warnings.collect())
}

#[test]
fn states_of_use_and_names_of_sections_come_back_and_are_warned_of() {
    let mut file = station();
    file["nodes"][0]["kind"]["points"] = json!({"fixed": "left", "worked": "hand"});
    file["tracks"][2]["out_of_use"] = json!(true);
    file["objects"][0]["sections"] = json!({"forward": "1G", "backward": "WP"});
    file["objects"][1]["kind"]["derailer"]["worked"] = json!("hand");
    let project = project(&file);
    let (written, warnings) = export(&project);
    let read = read_project(written.to_string().as_bytes(), "").unwrap();
    assert_eq!((read.nodes, read.tracks), (project.nodes, project.tracks));
    assert_eq!((read.objects, read.import_notes), (project.objects, Vec::new()));
    for loss in ["1 × clamp", "1 × closure", "2 × name of a section", "1 × working by hand"] {
        assert!(warnings.contains(loss), "{warnings}");
    }
}

#[test]
fn a_route_that_can_never_be_set_is_not_written() {
    let (mut closed, mut clamped) = (station(), station());
    closed["tracks"][2]["out_of_use"] = json!(true);
    clamped["nodes"][0]["kind"]["points"]["fixed"] = json!("left");
    for file in [closed, clamped] {
        let routes = export(&project(&file)).0["routes"].take();
        let exits = routes.as_array().unwrap().iter().map(|route| &route["exit_point"]["id"]);
        assert_eq!(Vec::from_iter(exits), ["U"]);
    }
}

#[test]
fn every_range_has_a_length_and_no_place_is_negative() {
    let mut file = station();
    file["tracks"][1]["length_mm"] = json!(0);
    file["objects"][0]["offset_mm"] = json!(-5);
    file["ranges"][0]["to_mm"] = json!(0);
    file["ranges"][1]["from_mm"] = json!(-5);
    let project = project(&file);
    let (written, _) = export(&project);
    let sections = written["speed_sections"].as_array().unwrap().iter();
    for range in sections.flat_map(|section| section["track_ranges"].as_array().unwrap()) {
        let [begin, end] = ["begin", "end"].map(|key| range[key].as_f64().unwrap());
        assert!(0.0 <= begin && begin < end, "{range}");
    }
    assert_eq!(written["track_sections"][1]["length"], 0.001);
    assert_eq!(written["detectors"][0]["position"], 0.0);
    assert_eq!(read_project(written.to_string().as_bytes(), "").unwrap().nodes, project.nodes);
}

#[test]
fn an_id_that_is_too_long_for_osrd_is_warned_of() {
    let mut file = station();
    file["objects"][2]["id"] = json!("S".repeat(250));
    assert!(export(&project(&file)).1.contains("OSRD refuses ids of over 255 characters"));
}

#[test]
fn the_names_of_ranges_come_back_or_are_warned_of() {
    let mut file = station();
    let ranges = file["ranges"].as_array_mut().unwrap();
    for (id, kind) in
        [("slope", json!({"gradient_per_mille": 2.5})), ("wet", json!("reduced_adhesion"))]
    {
        ranges.push(json!({"id": id, "track": "u", "from_mm": 0, "to_mm": 9000, "kind": kind}));
    }
    for range in ranges {
        range["name"] = range["id"].clone();
    }
    let (written, warnings) = export(&project(&file));
    let read = read_project(written.to_string().as_bytes(), "").unwrap();
    let mut names = Vec::from_iter(read.ranges.iter().map(|range| &*range.name));
    names.sort_unstable();
    assert_eq!(names, ["fast", "slope", "slow", "wet"]);
    assert!(!warnings.contains("come back"), "{warnings}");

    file["ranges"][3]["to_mm"] = json!(0);
    assert!(export(&project(&file)).1.contains("1 × name of a range, such as “wet”"));
}
