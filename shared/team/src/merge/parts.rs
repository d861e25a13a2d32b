//! A project's file, cut into the parts that merge on their own.

use std::collections::BTreeMap;

use pointwork_layout::Project;
use serde_json::{Value, json};

/// A path in the file, with an id in place of each list's index.
pub type Key = Vec<String>;

/// Each with its place in the file.
#[derive(Clone, Debug, Default)]
pub struct Parts(BTreeMap<Key, (usize, Value)>);

enum Shape {
    Map,
    /// Its items are known by these fields, or else by all that they hold.
    List(&'static [&'static str]),
    Whole,
}

/// What is not named here is one part, so a new key of the file merges safely.
fn shape(key: &[String]) -> Shape {
    match words(key)[..] {
        [] | ["settings" | "national" | "decisions" | "schematic" | "geometry"] => Shape::Map,
        ["schematic", _] | ["geometry", "coordinates" | "alignments"] => Shape::Map,
        ["nodes" | "tracks" | "objects" | "ranges" | "trains" | "units"] => Shape::List(&["id"]),
        ["scenarios"] => Shape::List(&["name"]),
        ["decisions", "overlaps" | "anchors"] => Shape::List(&["route"]),
        ["decisions", "waivers"] => Shape::List(&["code", "element", "message"]),
        ["decisions", _] | ["import_notes"] => Shape::List(&[]),
        _ => Shape::Whole,
    }
}

fn name_of(item: &Value, fields: &[&str]) -> String {
    let spell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
    let names = Vec::from_iter(fields.iter().filter_map(|field| item.get(field)).map(spell));
    if names.is_empty() { spell(item) } else { names.join(" ") }
}

pub fn words(key: &[String]) -> Vec<&str> {
    key.iter().map(String::as_str).collect()
}

impl Parts {
    pub fn of(project: &Project) -> Self {
        let mut file = json!(project);
        // The file has all of them or none, so setting one would look like setting them all.
        file["national"] = json!(project.national);
        Self::of_json(file)
    }

    pub fn of_json(file: Value) -> Self {
        let mut parts = Self::default();
        parts.cut(Key::new(), file);
        parts
    }

    fn cut(&mut self, key: Key, value: Value) {
        let inner = |name: String| [&key[..], &[name]].concat();
        match (shape(&key), value) {
            (Shape::Map, Value::Object(members)) => {
                members.into_iter().for_each(|(name, value)| self.cut(inner(name), value));
            }
            (Shape::List(fields), Value::Array(items)) => {
                for item in items {
                    let mut key = inner(name_of(&item, fields));
                    // A faulty file may hold an id twice, and must not lose either.
                    while self.0.contains_key(&key) {
                        key.last_mut().into_iter().for_each(|own| own.push_str(" (again)"));
                    }
                    self.cut(key, item);
                }
            }
            (_, value) => _ = self.0.insert(key, (self.0.len(), value)),
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.0.keys()
    }

    pub fn get(&self, key: &[String]) -> Option<&Value> {
        self.0.get(key).map(|own| &own.1)
    }

    /// A new part goes after all that are there.
    pub fn take_from(&mut self, other: &Self, key: &Key) {
        let old = self.0.remove(key);
        if let Some((place, value)) = other.0.get(key) {
            let place = old.map_or(usize::MAX / 2 + place, |own| own.0);
            self.0.insert(key.clone(), (place, value.clone()));
        }
    }

    pub fn into_json(self) -> Value {
        let (mut parts, mut file) = (Vec::from_iter(self.0), Value::Null);
        parts.sort_by_key(|(_, (place, _))| *place);
        for (key, (_, value)) in parts {
            let Some((name, path)) = key.split_last() else { continue };
            match (shape(path), path.iter().fold(&mut file, |at, own| &mut at[own])) {
                (Shape::List(_), Value::Array(items)) => items.push(value),
                (Shape::List(_), list) => *list = json!([value]),
                (_, map) => map[name] = value,
            }
        }
        file
    }

    pub fn join(self) -> Project {
        serde_json::from_value(self.into_json()).expect("each part is whole, and of a project")
    }
}
