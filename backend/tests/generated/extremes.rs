//! No value that `check` passes may stop an export, however odd it is.

use std::collections::BTreeSet;

use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_test_projects::sound_projects;
use serde_json::{Value, json};

use crate::release::exports_and_verifies;
use crate::setting;

/// The keys that are not varied. `slot_bytes` is checked against the built image, which the command
/// line's tests try. The others hold nothing that goes into an image.
const PASSED_OVER: [&str; 8] = [
    "slot_bytes",
    "schematic",
    "scenarios",
    "decisions",
    "pinned_codes",
    "import_notes",
    "listed_routes",
    "listed_tables",
];
/// The fields are looked for in this many projects, and tried in the smallest that has them.
const PROJECTS: usize = 120;

fn extremes(value: &Value) -> Vec<Value> {
    let numbers = [-1.0, 0.0, 0.001, 1.0, 255.0, 999.999, 9999.0, 65_535.0, 4_294_967_295.0, 9e10];
    match value {
        Value::Number(_) => numbers.map(|number| json!(number)).into(),
        Value::String(_) => ["", " ", "a\0b\n", "manifest", &"é".repeat(40), &"x".repeat(70_000)]
            .map(|text| json!(text))
            .into(),
        _ => Vec::new(),
    }
}

/// Each value's place in the file, and the same without the indexes of lists that can grow.
fn leaves(value: &Value, pointer: String, field: String, found: &mut Vec<(String, String)>) {
    match value {
        Value::Object(members) => {
            for (key, member) in
                members.iter().filter(|(key, _)| !PASSED_OVER.contains(&key.as_str()))
            {
                let is_id = field.ends_with("/coordinates") || field.ends_with("/alignments");
                let name = if is_id { "" } else { key };
                leaves(member, format!("{pointer}/{key}"), format!("{field}/{name}"), found);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                let name = if item.is_number() { index.to_string() } else { String::new() };
                leaves(item, format!("{pointer}/{index}"), format!("{field}/{name}"), found);
            }
        }
        _ => found.push((pointer, field)),
    }
}

#[test]
fn every_extreme_value_is_an_error_or_exports() {
    let projects = sound_projects(setting("POINTWORK_FIRST_SEED", 0)).take(PROJECTS);
    let equipped = projects.filter(|(project, compilation)| {
        !project.trains.is_empty() && !compilation.routes.is_empty()
    });
    let mut projects = Vec::from_iter(equipped.map(|(project, _)| project));
    projects.sort_by_key(|project| project.objects.len());

    let (mut tried, mut exported, mut failures) = (BTreeSet::new(), 0, Vec::new());
    for project in projects {
        let (file, mut found) = (json!(project), Vec::new());
        leaves(&file, String::new(), String::new(), &mut found);
        for (pointer, _) in found.into_iter().filter(|(_, field)| tried.insert(field.clone())) {
            let usual = file.pointer(&pointer).unwrap();
            for extreme in extremes(usual) {
                let text = if pointer.ends_with("/id") {
                    // All that names the element goes on naming it.
                    file.to_string().replace(&usual.to_string(), &extreme.to_string())
                } else {
                    let mut altered = file.clone();
                    *altered.pointer_mut(&pointer).unwrap() = extreme.clone();
                    altered.to_string()
                };
                let Ok(altered) = Project::from_json(&text) else { continue };
                let compilation = compile(&altered);
                if compilation.errors().next().is_none() {
                    exported += 1;
                    if let Err(cause) = exports_and_verifies(&altered, &compilation) {
                        failures.push(format!(
                            "{}, {pointer} = {:.20}: {cause:.200}",
                            project.name,
                            extreme.to_string()
                        ));
                    }
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(exported > 200, "only {exported} were exported");
}
