//! What `diff` says must be done on site, and its files.

use std::collections::BTreeSet;

use pointwork_builder::Image;
use serde_json::{Value, json};

use crate::support::{Sandbox, items, ours, read_json, reference};

/// Writes the junction with another sender on its route state link.
fn with_other_sender(sandbox: &Sandbox) -> String {
    let old = ours("examples/junction.json");
    let mut project = read_json(&old);
    project["settings"]["links"] = json!({"route_state": {"sender": 7}});
    project["name"] = "<b>Junction</b>".into();
    sandbox.write("new.json", project.to_string());
    old
}

#[test]
fn it_names_both_ends_of_a_changed_link() {
    let sandbox = Sandbox::new();
    let diff = sandbox.ok(&["diff", &with_other_sender(&sandbox), "new.json"]);
    assert_eq!(diff["units"], json!(["interlocking", "rbc"]));
    assert_eq!(diff["balise_groups"], json!([]));
    assert_eq!(diff["changed_links"], json!(["route_state"]));
    let properties = items(&diff["elements"]).iter().map(|detail| detail["property"].clone());
    assert_eq!(Value::from_iter(properties), json!(["settings.links.route_state.sender", "name"]));
}

#[test]
fn its_units_are_those_that_a_release_builds_anew() {
    let (sandbox, old) = (Sandbox::new(), ours("shared/reports/tests/cases/level1.json"));
    let moved = sandbox.text(&old).replace(
        r#""id": "bgN1", "track": "T1", "offset_mm": 760000"#,
        r#""id": "bgN1", "track": "T1", "offset_mm": 740000"#,
    );
    sandbox.write("new.json", moved);
    sandbox.ok(&["export", &old, "--key", "key.pem", "-o", "one", "--counter", "1"]);
    sandbox.ok(&[
        "export",
        "new.json",
        "--key",
        "key.pem",
        "-o",
        "two",
        "--since",
        "one",
        "--counter",
        "2",
    ]);
    let earlier = sandbox.folder("one");
    let mut built_anew = BTreeSet::new();
    for (name, content) in sandbox.folder("two") {
        if name.ends_with(".bin") && earlier[&name] != content {
            let image = Image::read(name, content).unwrap();
            built_anew.insert(image.container().label.unit_id.to_owned());
        }
    }
    let diff = sandbox.ok(&["diff", &old, "new.json"]);
    assert_eq!(diff["balise_groups"], json!(["bgA", "bgF", "bgN1"]));
    assert_eq!(diff["units"], json!(built_anew));
}

#[test]
fn a_version_with_errors_gives_no_list_at_all() {
    let (sandbox, old) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let mut project = read_json(&old);
    project["objects"][0]["track"] = "missing".into();
    sandbox.write("new.json", project.to_string());
    let answer = sandbox.run(&["diff", &old, "new.json"]);
    assert_eq!(answer.status, 1);
    assert_eq!(
        [answer.json.get("units"), answer.json.get("balise_groups")],
        [Some(&Value::Null); 2]
    );
    assert!(
        answer.json["not_built"].as_str().unwrap().starts_with("The new version cannot be built")
    );
}

#[test]
fn it_writes_files_and_spares_both_versions() {
    let sandbox = Sandbox::new();
    let old = with_other_sender(&sandbox);
    let diff =
        sandbox.ok(&["diff", &old, "new.json", "-o", "a.csv", "-o", "b.xlsx", "-o", "c.html"]);
    assert_eq!(diff["files"], json!(["a.csv", "b.xlsx", "c.html"]));
    assert!(sandbox.text("a.csv").contains("on site,flash,unit rbc (RBC)"));
    assert!(sandbox.read("b.xlsx").starts_with(b"PK"));
    let page = sandbox.text("c.html");
    assert!(page.contains("Flash these units: interlocking, rbc.") && !page.contains("<b>"));

    let refusal = sandbox.refusal(&["diff", &old, "new.json", "-o", "d.csv", "-o", "e.pdf"]);
    assert_eq!(refusal, "e.pdf: its name must end in .csv, .xlsx or .html");
    assert!(!sandbox.path("d.csv").exists());
    sandbox.write("old.csv", sandbox.read("new.json"));
    let refusal = sandbox.refusal(&["diff", "old.csv", "new.json", "-o", "old.csv"]);
    assert_eq!(refusal, "old.csv: the output would overwrite its own source");
}

mod reference {
    use pointwork_layout::{Change, Diagnostic, Length, Project};

    use super::*;

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn a_signal_moved_in_arna_reprograms_only_the_groups_near_it() {
        let sandbox = Sandbox::new();
        sandbox.ok(&["import", &reference("layouts/railml2/arna.railml"), "-o", "old.json"]);
        let mut project = Project::from_json(&sandbox.text("old.json")).unwrap();
        let signals = project.objects.iter().filter(|object| object.route_direction().is_some());
        let lacks = Vec::from_iter(signals.map(Diagnostic::balise_group_missing));
        for lack in &lacks {
            Change::new(&mut project).fix(lack);
        }
        sandbox.write("old.json", project.to_json());

        let mut signal = project.objects.get("t16FC5AD").unwrap().clone();
        signal.offset = signal.offset - Length::from_whole_metres(20);
        Change::new(&mut project).replace(signal);
        sandbox.write("new.json", project.to_json());
        let diff = sandbox.ok(&["diff", "old.json", "new.json"]);
        // The fingerprint changes in the images of all 25 groups.
        assert_eq!((lacks.len(), &diff["layout_changed"]), (25, &json!(true)));
        assert_eq!((items(&diff["changes"]).len(), items(&diff["balise_groups"]).len()), (1, 4));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn against_a_release_it_lists_the_cells_that_differ_from_its_image() {
    let (sandbox, file) =
        (Sandbox::with_keys(&["signer"]), reference("cases/stations/fouling.json"));
    // With its fouling point at the toe, the station gets the table that release 1 gave it.
    let mut unaware = read_json(&file);
    let nodes = unaware["nodes"].as_array_mut().unwrap();
    nodes.iter_mut().find(|node| node["id"] == "P").unwrap()["fouling_point_mm"] = 1.into();
    sandbox.write("unaware.json", unaware.to_string());
    sandbox.ok(&["export", "unaware.json", "--key", "signer.pem", "-o", "release"]);

    assert_eq!(sandbox.ok(&["diff", "release", "unaware.json"])["table_differences"], json!([]));
    assert_eq!(
        sandbox.ok(&["diff", "release", &file, "-o", "corrected.html"])["table_differences"],
        json!([{"route": "S1/E/1", "cell": "Flanks", "only_in_image": "", "only_now": "TS-W2-dS2"}])
    );
    assert!(sandbox.text("corrected.html").contains("TS-W2-dS2"));
}
