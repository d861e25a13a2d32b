//! The times and sections by which the logic frees each route, for the printed table and for tests
//! of an image.

use foldhash::HashMap;
use pointwork_layout::Project;
use pointwork_vital::index::SectionIndex;

use super::approach::Approach;
use super::station::Station;
use super::stopping::Stopping;
use crate::Compilation;
use crate::control::Entry;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RouteTiming {
    /// For how long the route is held if it is cancelled while a train may rely on it.
    pub hold_ms: u32,
    /// The sections in rear of the signal in which a train may rely on the route.
    pub approach_sections: Vec<SectionIndex>,
    /// Whether such a train is always assumed, since no section could see it.
    pub is_always_approached: bool,
    /// How many of the path's sections are freed in turn. A threshold at the end is not.
    pub stages: usize,
    /// For how long a train must stay in the route if no second section can prove its passage.
    pub proving_ms: u32,
    /// The time that a train is given to run through the last of those sections, and to stand.
    pub stand_ms: u32,
}

/// What the control table prints of a route's timing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReleaseTimes {
    pub hold_ms: u32,
    /// `None` if a train is always assumed to rely on the route.
    pub approach_sections: Option<Vec<usize>>,
    /// From when a train is wholly in the last section, until it must stand.
    pub stand_ms: u32,
    /// The same for a longer train, from when it is past the signal and in the last section.
    pub run_ms: u32,
}

/// The times of each entry of the control table. The project may have errors.
pub fn release_times(project: &Project, compilation: &Compilation) -> Vec<ReleaseTimes> {
    let (mut stopping, mut by_signal) = (Stopping::new(project, compilation), HashMap::default());
    let of_entry = |entry: &Entry| {
        let approach = by_signal
            .entry(entry.signal)
            .or_insert_with(|| Approach::new(project, compilation, &mut stopping, entry));
        let (sections, is_blind) = approach.reach_of(entry);
        let sections = sections.into_iter().map(SectionIndex::get);
        let stages = Vec::from_iter(entry.stages().iter().copied().map(SectionIndex::new));
        let [run_ms, stand_ms] = stopping.arrival_ms(entry, &stages);
        ReleaseTimes {
            hold_ms: approach.hold_ms_of(entry),
            approach_sections: (!is_blind).then(|| sections.collect()),
            stand_ms,
            run_ms,
        }
    };
    compilation.control.entries.iter().map(of_entry).collect()
}

/// The sections in which a train may rely on an entry's route, and whether one is always assumed. No
/// override counts.
pub fn derived_approach(
    project: &Project,
    compilation: &Compilation,
    entry: &Entry,
) -> (Vec<SectionIndex>, bool) {
    let approach =
        Approach::new(project, compilation, &mut Stopping::new(project, compilation), entry);
    (approach.sections, approach.is_blind)
}

/// One timing for each entry of the control table. That of a forbidden route is empty.
pub fn route_timings(project: &Project, compilation: &Compilation) -> Vec<RouteTiming> {
    let station = Station::new(project, compilation);
    let mut timings = vec![RouteTiming::default(); compilation.control.entries.len()];
    for route in &station.routes {
        let (approach, [_, stand_ms]) =
            (&station.signals[&route.signal].approach, route.arrival_ms);
        let (approach_sections, is_always_approached) =
            approach.reach_of(&compilation.control.entries[route.entry.get()]);
        let has_second_section = route.witness.is_some() || route.second_witness().is_some();
        timings[route.entry.get()] = RouteTiming {
            hold_ms: route.hold_ms,
            approach_sections,
            is_always_approached,
            stages: route.sections.len(),
            proving_ms: if has_second_section { 0 } else { route.hold_ms },
            stand_ms,
        };
    }
    timings
}
