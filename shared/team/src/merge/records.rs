//! Bans, overlaps, waivers, pins and scenarios name routes by their sides at points. One version
//! may have stored such a key while the other changed the rails, so each is rewritten before they
//! merge.

use pointwork_layout::{Decisions, PinnedCodes, Project, follow};

use super::Version;

/// Whether any version stores such keys, and the rails differ.
pub fn may_move(versions: &[Version; 3]) -> bool {
    let projects = versions.each_ref().map(|version| &version.project);
    let has_records = |project: &&Project| {
        project.decisions != Decisions::default()
            || project.pinned_codes != PinnedCodes::default()
            || !project.scenarios.is_empty()
    };
    let [base, ..] = projects;
    let has_other_rails = |project: &&Project| {
        project.nodes != base.nodes
            || project.tracks != base.tracks
            || project.objects != base.objects
    };
    projects.iter().any(has_records) && projects.iter().any(has_other_rails)
}

/// Gives both sides the base's anchors, so that a key that a side has left as it was still means
/// the base's route.
pub fn inherit_anchors([base, mine, theirs]: &mut [Version; 3]) {
    for side in [mine, theirs] {
        follow::inherit_anchors(&mut side.project, &base.project);
    }
}
