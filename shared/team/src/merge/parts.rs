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
    /// Its items are known by this field, or else by all that they hold.
    List(&'static str),
    Whole,
}

/// What is not named here is one part, so a new key of the file merges safely.
fn shape(key: &[String]) -> Shape {
    match words(key)[..] {
        [] | ["settings" | "national" | "decisions" | "schematic" | "geometry"] => Shape::Map,
        ["schematic", _] | ["geometry", "coordinates" | "alignments"] => Shape::Map,
        ["nodes" | "tracks" | "objects" | "ranges" | "trains" | "units"] => Shape::List("id"),
        ["scenarios"] => Shape::List("name"),
        ["decisions", "overlaps"] => Shape::List("route"),
        ["decisions", _] | ["import_notes"] => Shape::List(""),
        _ => Shape::Whole,
    }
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
            (Shape::List(field), Value::Array(items)) => {
                for item in items {
                    let name = item.get(field).unwrap_or(&item);
                    let mut key = inner(name.as_str().map_or_else(|| name.to_string(), Into::into));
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
