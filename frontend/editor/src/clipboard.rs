//! Cutting and pasting track.

use std::collections::BTreeSet;

use pointwork_layout::{Change, Id, Identified, Project, Vector, listed};

use crate::moving::tell_of_contacts;

/// Deletes the selected tracks, which are what [`Project::clip`] takes. Anything else that is
/// selected stays, since it could not be pasted back.
pub fn cut(change: &mut Change<'_>, selection: &BTreeSet<Id>) {
    let project = change.project();
    let mut tracks = selection.clone();
    tracks.retain(|id| project.tracks.get(id).is_some());
    let parted = project.nodes.iter().filter(|node| {
        let is_cut = || project.tracks_at(&node.id).map(|(track, _)| tracks.contains(&track.id));
        node.kind.is_junction() && is_cut().any(|cut| cut) && !is_cut().all(|cut| cut)
    });
    let parted =
        Vec::from_iter(parted.map(|node| format!("{} {}", node.kind.noun(), node.label())));
    change.delete(&tracks);
    if !parted.is_empty() {
        change.remark(format!(
            "Gone with their names and speeds, since only some of their tracks were cut: {}.",
            listed(&parted)
        ));
    }
}

/// Pastes `part`, moved by `by`, and returns the ids of what was pasted.
pub fn paste(change: &mut Change<'_>, part: &Project, by: Vector) -> BTreeSet<Id> {
    let pasted = change.paste_clip(part, by);
    tell_of_contacts(change, &pasted);
    pasted
}
