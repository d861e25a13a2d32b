use serde_json::{Value, json};

use crate::support::{Sandbox, items, ours, read_json};

fn route<'t>(table: &'t Value, id: &str) -> &'t Value {
    items(&table["routes"]).iter().find(|route| route["id"] == id).unwrap()
}

#[test]
fn a_row_has_the_keys_of_a_route_and_those_of_the_control_table() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let (table, routes) = (sandbox.ok(&["table", &file]), sandbox.ok(&["routes", &file]));
    for (row, plain) in items(&table["routes"]).iter().zip(items(&routes["routes"])) {
        for (key, value) in plain.as_object().unwrap() {
            assert_eq!(&row[key], value);
        }
    }
    let row = route(&table, "A/N1/1");
    assert_eq!(
        row["points"],
        json!([{"id": "P1", "position": "right", "facing": true, "tells_variant": false}])
    );
    assert_eq!(row["sections"], json!(["TS-P1", "TS-D3-D4"]));
    assert_eq!(
        row["overlaps"],
        json!([{
            "positions": "", "in_use": true, "chosen": false, "speed_kmh": 100.0, "required_m": 200.0,
            "length_m": 200.0, "danger_point": "P2", "danger_point_m": 67.0,
            "detected_m": 200.0, "gradient_per_mille": null, "release_delay_s": 124,
            "foul_sections": [], "passing_sections": [], "flank": [],
            "points": [{"id": "P2", "position": "left", "facing": false, "tells_variant": false}],
            "crossings": [], "derailers": [], "opposing_signals": [], "sections": ["TS-P2"],
        }])
    );
    assert_eq!(
        row["flank"],
        json!([{
            "at": "P1", "leg": "left", "protected": true, "sections": [], "contested": [], "passing_sections": [],
            "by": [{"kind": "signal", "id": "L2", "position": "stop"}],
        }])
    );
    assert_eq!(
        row["conflicts"],
        json!(["A/N2/1", "F/L1/1", "F/L2/1", "L1/West/1", "L2/West/1", "N2/East/1"])
    );
    assert_eq!(
        row["conflict_reasons"][0],
        json!({"route": "A/N2/1", "reason": "points", "at": "P1"})
    );
}

#[test]
fn files_are_written_by_their_endings_or_not_at_all() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/junction.json"));
    let refusal = sandbox.refusal(&["table", &file, "-o", "a.csv", "-o", "b.pdf"]);
    assert_eq!(refusal, "b.pdf: its name must end in .csv, .xlsx or .html");
    assert!(!sandbox.path("a.csv").exists());

    sandbox.ok(&[
        "table", &file, "--sheet", "sections", "-o", "a.csv", "-o", "b.XLSX", "-o", "c.html",
    ]);
    assert!(sandbox.read("a.csv").starts_with("\u{FEFF}Section,Length (m),".as_bytes()));
    assert!(sandbox.read("b.XLSX").starts_with(b"PK"));
    let fingerprint = sandbox.ok(&["table", &file])["project_fingerprint"].take();
    assert!(
        String::from_utf8(sandbox.read("c.html")).unwrap().contains(fingerprint.as_str().unwrap())
    );
}

#[test]
fn a_workbook_beyond_excel_is_refused_with_no_file_written_and_csv_holds_it() {
    let (sandbox, name) = (Sandbox::new(), "A".repeat(9000));
    let project = pointwork_test_projects::throat(2, 4).to_json();
    sandbox.write("throat.json", project.replace(r#""A1""#, &format!(r#""{name}""#)));
    assert_eq!(
        sandbox.refusal(&["table", "throat.json", "-o", "a.csv", "-o", "b.xlsx"]),
        "b.xlsx: in the table Routes, cell Q2 has more than the 32767 letters that a workbook allows; use CSV"
    );
    assert!(!sandbox.path("a.csv").exists() && !sandbox.path("b.xlsx").exists());

    sandbox.ok(&["table", "throat.json", "--sheet", "conflicts", "-o", "a.csv"]);
    assert_eq!(sandbox.text("a.csv").lines().count(), 1 + 8 * 7);
}

#[test]
fn a_generated_throat_can_be_exported() {
    let sandbox = Sandbox::new();
    sandbox.write("throat.json", pointwork_test_projects::throat(5, 6).to_json());
    sandbox.ok(&["export", "throat.json", "--key", "key.pem", "-o", "images"]);
    sandbox.ok(&["verify", "images", "--key", "key.pub.pem"]);
}

#[test]
fn diff_flags_the_routes_whose_index_changed() {
    let (sandbox, old) = (Sandbox::new(), ours("examples/figure-2.json"));
    assert_eq!(sandbox.ok(&["diff", &old, &old])["elements"], json!([]));

    // Left and right change places at e, where the routes 2 and 3 part, and 4 and 5.
    let mut project = read_json(&old);
    for track in project["tracks"].as_array_mut().unwrap() {
        match (track["start"]["node"].as_str(), track["start"]["port"].as_str()) {
            (Some("e"), Some("left")) => track["start"]["port"] = "right".into(),
            (Some("e"), Some("right")) => track["start"]["port"] = "left".into(),
            _ => {}
        }
    }
    sandbox.write("new.json", project.to_string());
    let diff = sandbox.ok(&["diff", &old, "new.json"]);
    let changes = items(&diff["index_changes"])
        .iter()
        .map(|change| json!([change["old_index"], change["new_index"]]));
    assert_eq!(Value::from_iter(changes), json!([[2, 3], [3, 2], [4, 5], [5, 4]]));
    assert_eq!(
        (&diff["layout_changed"], &diff["diagnostics"][0]["code"]),
        (&json!(true), &json!("route-index-changed"))
    );
}

#[test]
fn the_audit_tells_what_is_lacking_impossible_or_different() {
    let sandbox = Sandbox::new();
    let listed = |id, start, end, legs: &[(&str, &str)]| {
        let legs = legs.iter().map(|(node, port)| json!({"node": node, "port": port}));
        json!({"id": id, "start": start, "end": end, "legs": Value::from_iter(legs)})
    };
    let mut project = read_json(ours("examples/passing-loop.json"));
    project["listed_routes"] = json!([
        listed("r1", "A", "N1", &[("P1", "right")]),
        listed("r2", "A", "N2", &[("P1", "right")]),
        listed("r3", "F", "L1", &[]),
        listed("r4", "A", "L1", &[]),
        listed("r5", "a", "N1", &[]),
    ]);
    sandbox.write("listed.json", project.to_string());
    let table = sandbox.ok(&["table", "listed.json"]);
    assert_eq!(
        Vec::from_iter(
            items(&table["audit"]).iter().map(|finding| finding["message"].as_str().unwrap())
        ),
        [
            "The source's route r2 differs from route A/N2/1: it has P1 right, but the route needs left.",
            "The source's route r3 differs from route F/L1/1: it has no position for P2, which the route needs left.",
            "The source's route r4 cannot exist: no way leads from A to L1 without reversing or passing another signal.",
            "The source's route r5 cannot exist: its start, a, is no main or shunting signal of the layout.",
            "The source's table lacks route F/L2/1, from F to L2.",
        ]
    );
    assert_eq!(items(&table["diagnostics"]).len(), 5);
}
