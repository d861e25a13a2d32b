//! Bans, overlaps, waivers, pins and scenarios name routes by their sides at points. One version may
//! have stored such a key while the other changed the rails, so each is rewritten before they merge.

use pointwork_layout::{Decisions, PinnedCodes, Project, follow};

use super::parts::Parts;

/// Whether any version stores such keys, and the rails differ.
pub fn may_move(versions: [&Project; 3]) -> bool {
    let has_records = |version: &&Project| {
        version.decisions != Decisions::default()
            || version.pinned_codes != PinnedCodes::default()
            || !version.scenarios.is_empty()
    };
    let [base, ..] = versions;
    let has_other_rails = |version: &&Project| {
        version.nodes != base.nodes
            || version.tracks != base.tracks
            || version.objects != base.objects
    };
    versions.iter().any(has_records) && versions.iter().any(has_other_rails)
}

/// The versions, where a key that a side has left as it was still means the base's route.
pub fn anchored([base, mine, theirs]: [&Project; 3]) -> [Parts; 3] {
    let [mine, theirs] = [mine, theirs].map(|side| {
        let mut side = side.clone();
        follow::inherit_anchors(&mut side, base);
        Parts::of(&side)
    });
    [Parts::of(base), mine, theirs]
}

pub fn carried(version: Parts, layout: &Project) -> Parts {
    let mut version = version.join();
    follow::carry(&mut version, layout);
    Parts::of(&version)
}
