use pointwork_database::geojson;
use pointwork_layout::Project;
use serde_json::{Value, json};

use crate::samples::{awkward, awkward_texts, turnout};

fn features(project: &Project) -> Vec<Value> {
    let collection: Value = serde_json::from_str(&geojson(project).unwrap().content).unwrap();
    assert_eq!(collection["type"], "FeatureCollection");
    collection["features"].as_array().unwrap().clone()
}

#[test]
fn features_are_in_longitude_and_latitude() {
    let features = features(&turnout());
    // 100 m west of the central meridian on the equator: 100 / 0.9996 / 6,378,137 radians.
    let line = json!({"type": "LineString", "coordinates": [[8.99910133, 0.0], [9.0, 0.0]]});
    assert_eq!(features[2]["geometry"], line);
    assert_eq!(
        features[4],
        json!({"type": "Feature", "id": "P", "geometry": {"type": "Point", "coordinates": [9.0, 0.0]},
            "properties": {"id": "P", "name": "", "kind": "points", "sprung": "right", "extent_m": 30.0, "height_m": 6.0}})
    );
    assert_eq!(features[8]["geometry"]["coordinates"], json!([9.00022467, 0.0]));
}

#[test]
fn names_stay_text() {
    let features = features(&awkward());
    let names = features[7..].iter().map(|feature| feature["properties"]["name"].as_str().unwrap());
    assert_eq!(Vec::from_iter(names), awkward_texts());
}

#[test]
fn what_has_no_place_is_reported() {
    let mut project = turnout();
    project.geometry.alignments.remove("left");
    let warning = &geojson(&project).unwrap().warnings[0];
    assert_eq!(warning.message, "these lie on no plan, and have no geometry: left, L, B");

    project.geometry.coordinate_system = Some("EPSG:31467".into());
    assert!(geojson(&project).unwrap_err().to_string().contains("is in “EPSG:31467”"));
    project.geometry.alignments.clear();
    assert!(geojson(&project).unwrap_err().to_string().starts_with("no track has a plan"));
}

#[test]
fn the_state_of_use_is_given_where_it_is_set() {
    let file = turnout().to_json();
    let file = file.replace(r#""sprung": "right""#, r#""fixed": "right", "worked": "hand""#);
    let file = file.replace(r#"{"id": "left","#, r#"{"id": "left", "out_of_use": true,"#);
    let detector = r#""detector", "sections": {"forward": "W1"}"#;
    let file = file.replace(r#"{"reference_point": "frog"}"#, detector);
    let features = features(&Project::from_json(&file).unwrap());
    let values = |key: &str| {
        let set = features.iter().filter_map(|feature| feature["properties"].get(key));
        Vec::from_iter(set.map(Value::to_string)).join(" ")
    };
    assert_eq!(
        ["out_of_use", "fixed", "worked", "section_forward", "section_backward"].map(values),
        ["true", r#""right""#, r#""hand""#, r#""W1""#, ""]
    );
}
