//! What a release stored and promised. The files are never regenerated: every later version must
//! hold to them.

#[path = "../common/promise.rs"]
mod promise;

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::office::{column, verifies};
use crate::support::{DATA, Store};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/server-1");

crate::on_both_engines!(a_backup_of_schema_2_is_restored_whole);

fn a_backup_of_schema_2_is_restored_whole(store: &Store) {
    assert_eq!(store.run(&["restore", &format!("{FOLDER}/office.backup")], "").0, 0);
    holds_the_office(store);
}

#[test]
fn a_database_of_schema_2_opens_whole() {
    let store = Store::sqlite();
    let data = store.folder.path().join(DATA);
    fs::create_dir(&data).unwrap();
    fs::write(
        data.join("pointwork.sqlite"),
        fs::read(format!("{FOLDER}/pointwork.sqlite")).unwrap(),
    )
    .unwrap();
    holds_the_office(&store);
}

fn holds_the_office(store: &Store) {
    let (status, checked) = store.run(&["audit"], "");
    assert_eq!((status, &checked["revisions"]), (0, &json!(2)), "{checked}");
    let server = store.serve(&[]);
    let designer = server.log_in("designer");
    assert_eq!(designer.get("projects/1")["proof_gate"], "off");
    assert_eq!(
        column(&designer.get("projects/1/revisions"), "review"),
        json!(["approved", "draft"])
    );
    assert_eq!(column(&designer.get("projects/1/revisions/2/comments"), "element"), json!(["A"]));
    assert_eq!(column(&designer.get("projects/1/flashings"), "unit"), json!(["interlocking"]));
    assert_eq!(column(&designer.get("tokens"), "label"), json!(["Scripts"]));
    assert!(verifies(&designer, 2));
    let restored = designer.ok("POST", "projects/1/revisions/1/restoration", &json!({"head": 2}));
    assert_eq!(restored["revision"]["number"], 3);
    assert_eq!(designer.get("projects/1/revisions/2/units")["units"][0]["effect"], "unchanged");
    let earlier = designer.get("projects/1/revisions/3/earlier-images");
    assert_eq!(earlier["images"][0]["unit"], "interlocking");
}

/// A line for each operation, each of its answers and parameters, and each key and word of a body.
fn surface(description: &Value) -> BTreeSet<String> {
    fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
        value.as_object().into_iter().flatten()
    }
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let mut lines = BTreeSet::new();
    for (path, item) in members(&description["paths"]) {
        for (method, operation) in members(item) {
            let answers =
                members(&operation["responses"]).filter(|&(status, _)| status != "default");
            lines.extend(answers.map(|(status, _)| format!("{method} {path} {status}")));
            let queries = list(&operation["parameters"])
                .into_iter()
                .filter(|parameter| parameter["in"] == "query");
            lines
                .extend(queries.map(|parameter| format!("{method} {path} ?{}", parameter["name"])));
        }
    }
    for (name, schema) in members(&description["components"]["schemas"]) {
        let required = list(&schema["required"]);
        lines.extend(list(&schema["enum"]).iter().map(|word| format!("{name} {word}")));
        lines.extend(members(&schema["properties"]).map(|(key, _)| {
            format!("{name}.{key}{}", if required.contains(&json!(key)) { "" } else { "?" })
        }));
    }
    lines
}

#[test]
fn the_api_is_as_it_was_promised() {
    let store = Store::sqlite();
    let now = surface(&store.serve(&[]).stranger().get("openapi.json"));
    promise::assert_kept(include_str!("../frozen/api.txt"), &now);
}
