//! Two people who each add a signal are both given the next free id. Those are still two signals.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::PinnedCodes;
use pointwork_layout::follow::{PinSubject, renamed_section};
use serde::Deserialize;
use serde_json::{Value, json};

use super::parts::Parts;

/// They share one set of ids.
const ELEMENTS: [&str; 4] = ["nodes", "tracks", "objects", "ranges"];
/// The fields that hold an element's id, or a list of them,
const REFERENCES: [&str; 13] = [
    "cancel", "element", "elements", "end", "id", "lamp", "node", "passed", "serves", "signal",
    "start", "track", "via",
];
/// the fields that hold a section's id, which is made of those,
const SECTIONS: [&str; 2] = ["stuck_clear", "stuck_occupied"];
/// and the maps that go by one.
const KEYED: [&str; 4] =
    ["/schematic/nodes", "/schematic/bends", "/geometry/coordinates", "/geometry/alignments"];

/// Gives my element another id wherever both sides have added a different one. It says which.
pub fn make_distinct(base: &Parts, mine: &mut Parts, theirs: &Parts) -> Vec<String> {
    let (old, mut notes) = (ids(base), Vec::new());
    let mut taken = &(&old | &ids(mine)) | &ids(theirs);
    // A new id makes the elements that name it differ in turn.
    loop {
        let shared = &(&ids(mine) & &ids(theirs)) - &old;
        let twins = shared.into_iter().filter(|id| element(mine, id) != element(theirs, id));
        let new_ids = BTreeMap::from_iter(
            twins.map(|id| (fresh(&id, &mut taken), id)).map(|(new, id)| (id, new)),
        );
        if new_ids.is_empty() {
            return notes;
        }
        let note =
            |(old, new)| format!("Both versions added an element {old}. Yours is now {new}.");
        notes.extend(new_ids.iter().map(note));
        *mine = renamed(std::mem::take(mine), &new_ids);
    }
}

fn ids(parts: &Parts) -> BTreeSet<String> {
    let keys = parts.keys().filter(|own| ELEMENTS.contains(&&*own[0]));
    keys.filter_map(|own| parts.get(own)?["id"].as_str().map(Into::into)).collect()
}

/// All that tells it from another. Two open ends differ only in where they are drawn.
fn element<'p>(parts: &'p Parts, id: &str) -> Vec<Option<&'p Value>> {
    let in_lists = ELEMENTS.map(|own| parts.get(&[own.into(), id.into()]));
    in_lists.into_iter().chain([parts.get(&["schematic", "nodes", id].map(Into::into))]).collect()
}

fn fresh(id: &str, taken: &mut BTreeSet<String>) -> String {
    let prefix = id.trim_end_matches(|own: char| own.is_ascii_digit());
    let numbers = taken.iter().filter_map(|own| own.strip_prefix(prefix)?.parse::<u64>().ok());
    let first = u128::from(numbers.max().unwrap_or(1)) + 1;
    (first..)
        .map(|own| format!("{prefix}{own}"))
        .find(|own| taken.insert(own.clone()))
        .unwrap_or_default()
}

fn renamed(parts: Parts, new_ids: &BTreeMap<String, String>) -> Parts {
    let mut file = parts.into_json();
    for (key, value) in file.as_object_mut().into_iter().flatten() {
        match &**key {
            // Their own ids are of other sets.
            "trains" => {}
            "units" => {
                let units = value.as_array_mut().into_iter().flatten();
                let served = units.filter(|own| own["kind"] == "balise_group");
                served
                    .filter_map(|own| own.get_mut("serves"))
                    .for_each(|own| rename(own, true, new_ids));
            }
            "pinned_codes" => {
                rename_pins(value, new_ids);
                rename(value, false, new_ids);
            }
            _ => rename(value, false, new_ids),
        }
    }
    for pointer in KEYED {
        let Some(Value::Object(map)) = file.pointer_mut(pointer) else { continue };
        for (old, new) in new_ids {
            map.remove(old).into_iter().for_each(|own| _ = map.insert(new.clone(), own));
        }
    }
    Parts::of_json(file)
}

fn rename(value: &mut Value, is_reference: bool, new_ids: &BTreeMap<String, String>) {
    match value {
        Value::String(id) if is_reference => {
            new_ids.get(id).into_iter().for_each(|new| id.clone_from(new));
        }
        Value::Array(items) => items.iter_mut().for_each(|own| rename(own, is_reference, new_ids)),
        Value::Object(members) => {
            for (key, member) in members {
                match member {
                    Value::String(section) if SECTIONS.contains(&&**key) => {
                        rename_section(section, new_ids)
                    }
                    _ => rename(member, REFERENCES.contains(&&**key), new_ids),
                }
            }
        }
        _ => {}
    }
}

fn rename_section(section: &mut String, new_ids: &BTreeMap<String, String>) {
    *section = renamed_section(section, |id| new_ids.get(id).map_or(id, String::as_str).into());
}

/// Pins hold ids within their keys.
fn rename_pins(value: &mut Value, new_ids: &BTreeMap<String, String>) {
    let Ok(mut pins) = PinnedCodes::deserialize(&*value) else { return };
    pins.rewrite_subjects(|subject| {
        if let PinSubject::Section(section) = subject {
            rename_section(section, new_ids);
        }
        for id in subject.ids_mut() {
            if let Some(new) = new_ids.get(&**id) {
                *id = new.as_str().into();
            }
        }
    });
    *value = json!(pins);
}
