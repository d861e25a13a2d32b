//! Compares values as a project's file holds them, so that no key, now or later, can be overlooked.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::Length;
use serde::Serialize;
use serde_json::Value;

use super::Difference;
use crate::labels::list;

/// The stored values that are told in an engineer's words: each one's path, words and unit.
const WORDED: [(&str, &str, &str); 10] = [
    ("turnout_type", "turnout type", ""),
    ("fouling_point_mm", "fouling point", ""),
    ("fouling_point_a_mm", "fouling point at end a", ""),
    ("kind.signal.overlap_gradient_per_mille", "overlap gradient", " ‰"),
    ("kind.signal.overlap_choice_kmh", "overlap choice from", " km/h"),
    ("kind.signal.passed_by", "passed by", ""),
    ("local_area", "local shunting area", ""),
    ("kind.signal.calls_on", "calls on", ""),
    ("kind.signal.repeater", "repeater", ""),
    ("kind.signal.sighting_mm", "seen from", ""),
];

/// The places of the items that have the same key in each version, by rising key. A project with
/// errors may hold a key twice, and such items are paired in their order.
pub fn paired<'a, T, K: Ord>(
    versions: [&'a [T]; 2],
    key: impl Fn(&'a T) -> K,
) -> Vec<[Option<usize>; 2]> {
    let mut by_key = BTreeMap::<K, [Vec<usize>; 2]>::new();
    for (version, items) in versions.into_iter().enumerate() {
        for (place, item) in items.iter().enumerate() {
            by_key.entry(key(item)).or_default()[version].push(place);
        }
    }
    let mut pairs = Vec::new();
    for [olds, news] in by_key.into_values() {
        let count = olds.len().max(news.len());
        pairs.extend((0..count).map(|nth| [olds.get(nth).copied(), news.get(nth).copied()]));
    }
    pairs
}

/// The items that have the same key in each version, by rising key.
pub fn paired_items<'a, T, K: Ord>(
    versions: [&'a [T]; 2],
    key: impl Fn(&'a T) -> K,
) -> impl Iterator<Item = [Option<&'a T>; 2]> {
    let pairs = paired(versions, key).into_iter();
    pairs.map(move |places| [0, 1].map(|version| Some(&versions[version][places[version]?])))
}

/// One difference for each stored value that differs. Its property is the value's path in the file,
/// unless the value is [`WORDED`].
pub fn differences(subject: &Difference, versions: [&impl Serialize; 2]) -> Vec<Difference> {
    differences_under(subject, "", versions)
}

/// As [`differences`], for a value that the file holds at `path`.
pub fn differences_under(
    subject: &Difference,
    path: &str,
    versions: [&impl Serialize; 2],
) -> Vec<Difference> {
    let ([old, new], mut found) = (versions.map(to_value), Vec::new());
    descend(subject, path, [&old, &new], &mut found);
    found
}

pub fn to_value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).expect("the model has only string keys")
}

fn descend(subject: &Difference, path: &str, values: [&Value; 2], found: &mut Vec<Difference>) {
    match values {
        [old, new] if old == new => {}
        // Two kinds have no values in common, so they are told whole.
        [Value::Object(old), Value::Object(new)] if path != "kind" || old.keys().eq(new.keys()) => {
            for key in BTreeSet::from_iter(old.keys().chain(new.keys())) {
                let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
                let values = [old, new].map(|members| members.get(key).unwrap_or(&Value::Null));
                descend(subject, &path, values, found);
            }
        }
        _ if let Some((_, words, unit)) = WORDED.iter().find(|worded| worded.0 == path) => {
            let is_flag = values.iter().any(|value| value.is_boolean());
            let [old, new] = values.map(|value| match value {
                _ if is_flag => if *value == true { "yes" } else { "no" }.into(),
                Value::Null => String::new(),
                _ => text(path, value) + unit,
            });
            found.push(subject.with_values(words, &old, &new));
        }
        _ => {
            // A file leaves out a flag that is not set.
            let absent = if values.iter().any(|value| value.is_boolean()) { "false" } else { "" };
            let [old, new] =
                values.map(|value| if value.is_null() { absent.into() } else { text(path, value) });
            found.push(subject.with_values(path.trim_end_matches("_mm"), &old, &new));
        }
    }
}

/// A value in words. Its key tells whether it is a length.
pub fn text(key: &str, value: &Value) -> String {
    match (value, value.as_i64()) {
        (_, Some(mm)) if key.ends_with("_mm") => Length::from_mm(mm).to_string(),
        (Value::String(text), _) => text.clone(),
        (Value::Array(items), _) => format!("[{}]", list(items.iter().map(|item| text(key, item)))),
        (Value::Object(members), _) => list(members.iter().map(|(key, value)| {
            let (name, words) = (key.trim_end_matches("_mm"), text(key, value));
            match value {
                _ if words.is_empty() => name.into(),
                Value::Object(_) => format!("{name} ({words})"),
                _ => format!("{name} {words}"),
            }
        })),
        _ => value.to_string(),
    }
}

/// The values of a node's or an object's kind, without the name of the kind.
pub fn kind_values(kind: &impl Serialize) -> String {
    let kind = to_value(kind);
    let values = kind.as_object().and_then(|members| members.values().next());
    values.map_or_else(String::new, |values| text("", values))
}

/// What is left of two lists once each item has cancelled one that is alike in the other.
pub fn without_common<T>(
    [mut olds, mut news]: [Vec<T>; 2],
    is_alike: fn(&T, &T) -> bool,
) -> [Vec<T>; 2] {
    olds.retain(|old| {
        let same = news.iter().position(|new| is_alike(new, old));
        if let Some(place) = same {
            news.remove(place);
        }
        same.is_none()
    });
    [olds, news]
}
