//! What two projects store. They are compared as their files are written, so that no key, now or
//! later, can be overlooked.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Id, Identified, Length, Project};
use serde::Serialize;
use serde_json::{Map, Value};

use super::{Change, Difference};

pub fn differences(old: &Project, new: &Project) -> Vec<Difference> {
    let mut found = Vec::new();
    collection([&old.nodes, &new.nodes], |own| own.kind.noun(), &mut found);
    collection([&old.tracks, &new.tracks], |_| "track", &mut found);
    collection([&old.objects, &new.objects], |own| own.kind.noun(), &mut found);
    collection([&old.ranges, &new.ranges], |own| own.kind.noun(), &mut found);
    collection([&old.trains, &new.trains], |_| "train", &mut found);

    let [mut before, mut after] = [old, new].map(|project| {
        let mut rest = project.clone();
        (rest.nodes, rest.tracks, rest.objects, rest.ranges, rest.trains) = Default::default();
        serde_json::from_value::<Map<_, _>>(to_value(&rest)).unwrap_or_default()
    });
    // These are long, and have no bearing on any table.
    for (key, subject) in [
        ("schematic", "the drawing"),
        ("geometry", "the survey"),
        ("import_notes", "the import's notes"),
        ("listed_routes", "the source's route table"),
        ("scenarios", "the lab's scenarios"),
    ] {
        if before.remove(key) != after.remove(key) {
            found.push(Difference::whole(Change::Changed, "", subject.into()));
        }
    }
    properties(
        &Difference::whole(Change::Changed, "", "the project".into()),
        [before, after].map(Value::Object),
        &mut found,
    );
    found
}

fn collection<T: Identified + PartialEq + Serialize>(
    versions: [&[T]; 2],
    noun: fn(&T) -> &'static str,
    found: &mut Vec<Difference>,
) {
    let [old, new] =
        versions.map(|own| own.iter().map(|own| (own.id(), own)).collect::<BTreeMap<&Id, &T>>());
    let about = |change, own: &T| {
        Difference::whole(change, &**own.id(), format!("{} {}", noun(own), own.label()))
    };
    for id in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        match (old.get(id), new.get(id)) {
            (Some(&before), Some(&after)) if before != after => {
                properties(&about(Change::Changed, after), [before, after].map(to_value), found)
            }
            (Some(before), None) => found.push(about(Change::Removed, before)),
            (None, Some(after)) => found.push(about(Change::Added, after)),
            _ => {}
        }
    }
}

fn properties(subject: &Difference, versions: [Value; 2], found: &mut Vec<Difference>) {
    let [old, new] = versions.map(|value| {
        let mut leaves = BTreeMap::new();
        flatten(String::new(), value, &mut leaves);
        leaves
    });
    for key in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        let [old, new] = [&old, &new].map(|own| own.get(key).map_or("", String::as_str));
        found.extend(subject.in_property(key, old, new));
    }
}

fn flatten(path: String, value: Value, leaves: &mut BTreeMap<String, String>) {
    let (path, text) = match value {
        Value::Object(members) if !members.is_empty() => {
            let inner = |key: String| if path.is_empty() { key } else { format!("{path}.{key}") };
            return members.into_iter().for_each(|(key, value)| flatten(inner(key), value, leaves));
        }
        Value::String(text) => (path, text),
        other => match path.strip_suffix("_mm").zip(other.as_i64()) {
            Some((name, mm)) => (name.into(), Length::from_mm(mm).to_string()),
            None => (path, other.to_string()),
        },
    };
    leaves.insert(path, text);
}

fn to_value(value: impl Serialize) -> Value {
    serde_json::to_value(value).expect("the model has only string keys")
}
