//! Two people who each add a signal are both given the next free id. Those are still two signals.

use std::collections::BTreeMap;

use pointwork_layout::follow::{PinSubject, renamed_section};
use pointwork_layout::{Id, PinnedCodes, Project};
use serde::Deserialize;
use serde_json::{Value, json};

use super::parts::Replacement;
use super::version::{Difference, Version, differences};
use crate::api::Side;

/// The lists that share one set of ids.
const ELEMENTS: [&str; 4] = ["nodes", "tracks", "objects", "ranges"];
/// The fields that hold an element's id, or a list of them.
pub const REFERENCES: [&str; 15] = [
    "also_at_stop",
    "cancel",
    "element",
    "elements",
    "end",
    "id",
    "lamp",
    "node",
    "not_protected_by",
    "passed",
    "serves",
    "signal",
    "start",
    "track",
    "via",
];
/// The fields that hold a section's id, which is made of elements' ids.
const SECTIONS: [&str; 5] = ["also_clear", "not_clear", "section", "stuck_clear", "stuck_occupied"];
/// The lists that name their parts by an element's id.
const KEYED: [&str; 4] =
    ["schematic/nodes", "schematic/bends", "geometry/coordinates", "geometry/alignments"];

type NewIds = BTreeMap<String, String>;

/// Gives my element a new id wherever both sides have added different elements under one id.
/// Returns a note for each new id.
pub fn make_distinct(versions: &mut [Version; 3]) -> Vec<String> {
    let (mut notes, mut last_numbers) = (Vec::new(), BTreeMap::new());
    // A new id makes the elements that name it differ in turn.
    loop {
        let projects = versions.each_ref().map(|version| &version.project);
        let differences = differences(versions.each_ref());
        let mut new_ids = NewIds::new();
        for twin in differences.iter().filter(|difference| is_twin(difference, projects)) {
            let new_id = || fresh_id(&twin.name, projects, &mut last_numbers);
            new_ids.entry(twin.name.to_string()).or_insert_with(new_id);
        }
        if new_ids.is_empty() {
            return notes;
        }
        let note =
            |(old, new)| format!("Both versions added an element {old}. Yours is now {new}.");
        notes.extend(new_ids.iter().map(note));

        // Only a part that I have changed can name an element that I have added.
        let renamed = differences.iter().flat_map(|difference| renamed(difference, &new_ids));
        let replacements = renamed.collect();
        versions[1].replace(replacements);
    }
}

/// Whether both sides have added different elements under this id. Two open ends differ only in
/// where they are drawn, so that counts too.
fn is_twin(difference: &Difference<'_>, [base, mine, theirs]: [&Project; 3]) -> bool {
    let id = &*difference.name;
    let element =
        |project: &Project| Some((project.element(id)?, project.schematic.nodes.get(id).copied()));
    ELEMENTS.contains(&difference.list)
        && matches!(difference.parts(), [None, Some(_), _])
        && base.element(id).is_none()
        && element(theirs).is_some_and(|their_element| Some(their_element) != element(mine))
}

/// `id` with a number that no version uses. `last_numbers` holds the last one given for each
/// prefix.
fn fresh_id(
    id: &str,
    projects: [&Project; 3],
    last_numbers: &mut BTreeMap<String, u128>,
) -> String {
    let prefix = id.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let last_number = last_numbers.entry(prefix.into()).or_insert_with(|| {
        let next = |project: &Project| project.fresh_id(prefix)[prefix.len()..].parse().ok();
        projects.into_iter().filter_map(next).fold(2, u128::max) - 1
    });
    loop {
        *last_number += 1;
        let id = format!("{prefix}{last_number}");
        if projects.iter().all(|project| project.element(&id).is_none()) {
            return id;
        }
    }
}

/// The replacements that give my version of this part the new ids.
fn renamed(difference: &Difference<'_>, new_ids: &NewIds) -> Vec<Replacement> {
    let [_, Some(mine), _] = difference.parts() else { return Vec::new() };
    if KEYED.contains(&difference.list) {
        let Some(new_id) = new_ids.get(&*difference.name) else { return Vec::new() };
        let text = Some(mine.to_text());
        let name = Id::from(new_id.as_str());
        let added = Replacement { list: difference.list, name, index: None, text };
        return vec![difference.replacement(Side::Mine, None), added];
    }

    let old = mine.to_value();
    let mut new = old.clone();
    match difference.list {
        // The ids of trains and units are of other sets.
        "trains" => {}
        "units" => {
            if let Some(served) = new.get_mut("serves").filter(|_| old["kind"] == "balise_group") {
                rename(served, true, new_ids);
            }
        }
        "pinned_codes" => {
            rename_pins(&mut new, new_ids);
            rename(&mut new, false, new_ids);
        }
        _ => rename(&mut new, false, new_ids),
    }
    if new == old {
        return Vec::new();
    }
    vec![difference.replacement(Side::Mine, Some(new.to_string()))]
}

fn rename(value: &mut Value, is_reference: bool, new_ids: &NewIds) {
    match value {
        Value::String(id) if is_reference => {
            if let Some(new_id) = new_ids.get(id) {
                id.clone_from(new_id);
            }
        }
        Value::Array(items) => {
            for item in items {
                rename(item, is_reference, new_ids);
            }
        }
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

fn rename_section(section: &mut String, new_ids: &NewIds) {
    *section = renamed_section(section, |id| new_ids.get(id).map_or(id, String::as_str).into());
}

/// Renames the ids that pins hold within their keys.
fn rename_pins(value: &mut Value, new_ids: &NewIds) {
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
