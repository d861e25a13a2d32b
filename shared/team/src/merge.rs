//! Joins two versions of a project that were made from one base.
//!
//! 1. [`version`] finds the parts that differ, such as a signal or a setting.
//! 2. [`ids`] tells apart new elements that both sides gave the same id, and [`records`] rewrites
//!    what is stored about routes for the same rails.
//! 3. [`changes`] cuts each difference into fields. A field is taken from the side that changed it.
//! 4. Changes to different fields can still contradict each other: an offset means something else
//!    once its track is reversed or split. So [`dependencies`] groups the changes that rely on each
//!    other, and a group with a clash is a conflict, which is taken from one side.
//! 5. [`descriptions`] and [`doubts`] tell the engineer what to choose and what to check.

mod blame;
mod changes;
mod dependencies;
mod descriptions;
mod doubts;
mod ids;
mod parts;
mod records;
mod version;

use std::collections::BTreeMap;

use pointwork_layout::{Project, follow};

use crate::api::{Conflict, Side};
pub use blame::ChangedPaths;
use changes::Change;
use dependencies::Group;
use parts::Replacement;
pub use version::Version;

#[derive(Clone, Debug)]
pub struct Merged {
    pub project: Project,
    /// What the merge's author should check.
    pub notes: Vec<String>,
    /// The conflicts that were decided, each with the side that was kept.
    pub decided: Vec<Conflict>,
}

/// Merges `[base, mine, theirs]`. `keep` decides conflicts by their ids. The error lists the
/// conflicts that `keep` leaves open.
pub fn merge(
    versions: [impl Into<Version>; 3],
    keep: &BTreeMap<String, Side>,
) -> Result<Merged, Vec<Conflict>> {
    let mut versions = versions.map(Into::into);
    let must_follow = records::may_move(&versions);
    if must_follow {
        records::inherit_anchors(&mut versions);
    }
    let mut notes = ids::make_distinct(&mut versions);
    if must_follow {
        // Keys can be compared only once all three versions write them for the same rails.
        let draft = versions[2].clone().with(Plan::new(&versions, keep).replacements);
        for version in &mut versions {
            follow::carry(&mut version.project, &draft);
        }
    }

    let Plan { replacements, conflicts, doubts } = Plan::new(&versions, keep);
    let (decided, open): (Vec<_>, Vec<_>) =
        conflicts.into_iter().partition(|conflict| conflict.kept.is_some());
    if !open.is_empty() {
        return Err(open);
    }
    let [_, _, theirs] = versions;
    let mut project = theirs.with(replacements);
    if must_follow {
        project.decisions = follow::decisions(&project);
    }
    notes.extend(doubts);
    Ok(Merged { project, notes, decided })
}

/// The replacements that turn their version into the merged one. An open conflict keeps their side.
struct Plan {
    replacements: Vec<Replacement>,
    conflicts: Vec<Conflict>,
    doubts: Vec<String>,
}

impl Plan {
    fn new(versions: &[Version; 3], keep: &BTreeMap<String, Side>) -> Self {
        let differences = version::differences(versions.each_ref());
        let changes = Vec::from_iter(differences.iter().flat_map(Change::all_in));
        let (clashing, compatible): (Vec<_>, Vec<_>) =
            dependencies::groups(&changes).into_iter().partition(|group| group.has_clash);

        let compatible = compatible.into_iter().flat_map(|group| group.changes);
        let mut taken = Vec::from_iter(compatible.filter(|change| change.is_by(Side::Mine)));
        let mut conflicts = Vec::new();
        for (group, id) in clashing.iter().zip(conflict_ids(&clashing)) {
            // A program may decide all of an element's conflicts under the element's path.
            let kept = keep.get(&id).or(keep.get(&group.changes[0].difference.path())).copied();
            if kept == Some(Side::Mine) {
                taken.extend(&group.changes);
            }
            conflicts.push(descriptions::conflict(id, kept, &group.changes, versions));
        }
        let doubts = doubts::find(&changes, &versions[2].project);
        Self { replacements: changes::take_mine(taken), conflicts, doubts }
    }
}

/// The path of each group's first part, and its field too where several groups begin with one part.
fn conflict_ids(groups: &[Group<'_>]) -> Vec<String> {
    let firsts = Vec::from_iter(groups.iter().map(|group| group.changes[0]));
    let by_part = firsts.chunk_by(|a, b| a.difference.is_same_part(b.difference));
    let ids = by_part.flat_map(|changes| {
        changes.iter().map(|change| match changes.len() {
            1 => change.difference.path(),
            _ => format!("{}/{}", change.difference.path(), change.field.name()),
        })
    });
    ids.collect()
}
