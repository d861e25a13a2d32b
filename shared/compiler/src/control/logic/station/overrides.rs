//! The overrides of a route that its locks and sections do not already say.

use pointwork_layout::ProceedAspect;
use pointwork_vital::index::{RouteIndex, SectionIndex};

use crate::control::logic::approach::Approach;
use crate::control::{ControlTable, Entry};

#[derive(Default)]
pub struct Overrides {
    /// The routes that are kept from being set with this one, and those that may share its track.
    pub excluded: Vec<RouteIndex>,
    pub tolerated: Vec<RouteIndex>,
    /// The sections of the path that need not be clear.
    pub excused: Vec<SectionIndex>,
    /// As [`Approach::reach_of`], if that is not the same as for the signal.
    pub approach: Option<(Vec<SectionIndex>, bool)>,
    pub aspect: Option<ProceedAspect>,
    pub shows_direction: Option<bool>,
}

impl Overrides {
    pub fn new(table: &ControlTable, entry: &Entry, approach: &Approach) -> Self {
        let Some(overridden) = &entry.overridden else { return Self::default() };
        let allowed = |entries: &[usize]| {
            let allowed = entries.iter().filter(|&&other| !table.entries[other].is_forbidden);
            allowed.copied().map(RouteIndex::new).collect()
        };
        let has_own_approach =
            !overridden.approach_sections.is_empty() || overridden.is_always_approached.is_some();
        Self {
            excluded: allowed(&overridden.excluded),
            tolerated: allowed(&overridden.tolerated),
            excused: overridden.excused.iter().copied().map(SectionIndex::new).collect(),
            approach: has_own_approach.then(|| approach.reach_of(entry)),
            aspect: overridden.aspect,
            shows_direction: overridden.shows_direction,
        }
    }
}
