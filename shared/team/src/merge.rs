//! Joins two versions of a project that were made from one base.
//!
//! An element is taken whole from the side that changed it. Changes to different elements can still
//! contradict each other: an offset means something else once its track is reversed or split. So
//! changes that rest on each other form a group, and a group with a clash is taken from one side.

mod ids;
mod parts;
mod records;
mod ties;

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Project, follow};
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
    let must_follow = records::may_move([base, mine, theirs]);
    let mut versions = if must_follow {
        records::anchored([base, mine, theirs])
    } else {
        [base, mine, theirs].map(Parts::of)
    };
    let [base, mine, theirs] = &mut versions;
    let renamings = ids::make_distinct(base, mine, theirs);
    if must_follow {
        // Keys can be compared only once all three versions write them for the same rails.
        let (draft, _) = combine(&versions, keep);
        versions = versions.map(|version| records::carried(version, &draft.project));
    }
    let (mut merged, conflicts) = combine(&versions, keep);
    if must_follow {
        merged.project.decisions = follow::decisions(&merged.project);
    }
    merged.notes.splice(..0, renamings);
    if conflicts.is_empty() { Ok(merged) } else { Err(conflicts) }
}

/// Their side is taken in each conflict that `keep` leaves open.
fn combine(
    [base, mine, theirs]: &[Parts; 3],
    keep: &BTreeMap<String, Side>,
) -> (Merged, Vec<Conflict>) {
    let keys = BTreeSet::from_iter([base, mine, theirs].into_iter().flat_map(Parts::keys));
    let changes = keys.into_iter().map(|key| Change {
        key,
        base: base.get(key),
        mine: mine.get(key),
        theirs: theirs.get(key),
    });
    let changes = Vec::from_iter(changes.filter(|own| own.sides().next().is_some()));
    let notes = Vec::from_iter(ties::doubt(&changes));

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
        taken.into_iter().for_each(|key| merged.take_from(mine, key));
    }
    (Merged { project: merged.join(), notes }, conflicts)
}

fn contested(change: &Change<'_>) -> Contested {
    let [base, mine, theirs] =
        [change.base, change.mine, change.theirs].map(|own| own.map(Value::to_string));
    Contested { subject: change.key.join(" "), base, mine, theirs }
}
