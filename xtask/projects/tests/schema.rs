//! The generator, held against the project's schema. A field that it never sets is never tested.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::Project;
use pointwork_test_projects::project;
use serde_json::{Value, json};

const SEEDS: u64 = 200;

/// These have one value, or name a diagnostic and are no setting.
const EXEMPT: [&str; 4] = ["/format", "/version", "FormatName", "Code"];
/// A file leaves these words out, as they are defaults.
const NEVER_WRITTEN: [&str; 1] = ["Working=interlocking"];

/// For each field and each variant of the schema, the first two values that it was seen to have.
#[derive(Default)]
struct Seen(BTreeMap<String, BTreeSet<String>>);

impl Seen {
    fn note(&mut self, place: String, value: &Value) {
        let values = self.0.entry(place).or_default();
        if values.len() < 2 {
            values.insert(value.to_string());
        }
    }

    fn visit(&mut self, root: &Value, place: &str, schema: &Value, value: &Value) {
        if let Some(name) = definition(schema) {
            return self.visit(root, name, &root["$defs"][name], value);
        }
        for (key, field) in schema["properties"].as_object().into_iter().flatten() {
            if value.is_object() {
                let place = format!("{place}/{key}");
                self.note(place.clone(), &value[key]);
                self.visit(root, &place, field, &value[key]);
            }
        }
        if let Some(word) = value.as_str().filter(|_| words(schema).any(|word| word == value)) {
            self.note(format!("{place}={word}"), value);
        }
        for alternative in alternatives(schema) {
            self.visit(root, place, alternative, value);
        }
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            let item_schema = schema["prefixItems"].get(index).unwrap_or(&schema["items"]);
            self.visit(root, place, item_schema, item);
        }
        for member in value.as_object().into_iter().flat_map(|members| members.values()) {
            self.visit(root, place, &schema["additionalProperties"], member);
        }
    }

    /// The fields that never varied, and the words that never occurred.
    fn gaps(&self, place: &str, schema: &Value) -> Vec<String> {
        let count = |place: &String| self.0.get(place).map_or(0, BTreeSet::len);
        let mut gaps = Vec::new();
        for (key, field) in schema["properties"].as_object().into_iter().flatten() {
            let place = format!("{place}/{key}");
            gaps.extend(self.gaps(&place, field));
            gaps.extend((count(&place) < 2).then_some(place));
        }
        let words = words(schema).filter_map(Value::as_str).map(|word| format!("{place}={word}"));
        gaps.extend(words.filter(|place| count(place) == 0));
        gaps.extend(alternatives(schema).flat_map(|alternative| self.gaps(place, alternative)));
        gaps
    }
}

fn definition(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix("#/$defs/")
}

fn alternatives(schema: &Value) -> impl Iterator<Item = &Value> {
    ["oneOf", "anyOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten()
}

fn words(schema: &Value) -> impl Iterator<Item = &Value> {
    schema["enum"].as_array().into_iter().flatten().chain(schema.get("const"))
}

fn never_set(schema: &Value, projects: impl Iterator<Item = Project>) -> Vec<String> {
    let mut seen = Seen::default();
    for project in projects {
        seen.visit(schema, "", schema, &json!(project));
    }
    let definitions = schema["$defs"].as_object().unwrap().iter();
    let parts = definitions.map(|(name, part)| (name.as_str(), part)).chain([("", schema)]);
    let gaps = parts.flat_map(|(name, part)| seen.gaps(name, part));
    let gaps = gaps.filter(|gap| !NEVER_WRITTEN.contains(&&**gap));
    gaps.filter(|gap| !EXEMPT.contains(&gap.split('=').next().unwrap())).collect()
}

#[test]
fn every_field_and_variant_of_the_schema_is_set_and_a_new_one_is_missed() {
    let mut schema: Value = serde_json::from_str(&Project::json_schema()).unwrap();
    schema["$defs"]["Signal"]["properties"]["planted"] = json!({"type": "boolean"});
    schema["$defs"]["Side"]["enum"].as_array_mut().unwrap().push(json!("planted"));
    assert_eq!(never_set(&schema, (0..SEEDS).map(project)), ["Side=planted", "Signal/planted"]);
}

#[test]
fn a_seed_gives_one_project_and_most_are_sound() {
    assert_eq!(project(7), project(7));
    let has_errors = |seed| pointwork_compiler::compile(&project(seed)).errors().next().is_some();
    assert!((0..40).filter(|&seed| has_errors(seed)).count() <= 8);
}
