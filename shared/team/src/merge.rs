//! Joins two versions of a project that were made from one base.
//!
//! An element is taken whole from the side that changed it. Changes to different elements can still
//! contradict each other: an offset means something else once its track is reversed or split. So
//! changes that rest on each other form a group, and a group with a clash is taken from one side.

mod ids;
mod parts;
mod ties;

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::Project;
use serde_json::Value;

use crate::api::{Conflict, Contested, Side};
use parts::{Key, Parts};
use ties::Change;

#[derive(Clone, Debug)]
pub struct Merged {
    pub project: Project,
    /// What its author should check.
    pub notes: Vec<String>,
}

/// `keep` decides conflicts by their ids. Those that it leaves open are the error.
pub fn merge(
    [base, mine, theirs]: [&Project; 3],
    keep: &BTreeMap<String, Side>,
) -> Result<Merged, Vec<Conflict>> {
    let [base, mut mine, theirs] = [base, mine, theirs].map(Parts::of);
    let mut notes = ids::make_distinct(&base, &mut mine, &theirs);
    let keys = BTreeSet::from_iter([&base, &mine, &theirs].into_iter().flat_map(Parts::keys));
    let changes = keys.into_iter().map(|key| Change {
        key,
        base: base.get(key),
        mine: mine.get(key),
        theirs: theirs.get(key),
    });
    let changes = Vec::from_iter(changes.filter(|own| own.sides().next().is_some()));
    notes.extend(ties::doubt(&changes));

    let (mut merged, mut conflicts) = (theirs.clone(), Vec::new());
    for group in ties::groups(&changes) {
        let id = group.changes[0].key.join("/");
        let taken: Vec<&Key> = match (group.has_clash, keep.get(&id)) {
            (false, _) => {
                group.changes.iter().filter(|own| own.mine != own.base).map(|own| own.key).collect()
            }
            (true, Some(Side::Mine)) => group.changes.iter().map(|own| own.key).collect(),
            (true, Some(Side::Theirs)) => continue,
            (true, None) => {
                let differing = group.changes.iter().filter(|own| own.mine != own.theirs);
                conflicts
                    .push(Conflict { id, parts: differing.map(|own| contested(own)).collect() });
                continue;
            }
        };
        taken.into_iter().for_each(|key| merged.take_from(&mine, key));
    }
    if conflicts.is_empty() { Ok(Merged { project: merged.join(), notes }) } else { Err(conflicts) }
}

fn contested(change: &Change<'_>) -> Contested {
    let [base, mine, theirs] =
        [change.base, change.mine, change.theirs].map(|own| own.map(Value::to_string));
    Contested { subject: change.key.join(" "), base, mine, theirs }
}
