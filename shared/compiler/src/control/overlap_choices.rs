//! The overlaps that the operator may ask for in place of a route's usual one.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_layout::lab::OverlapChoice;
use pointwork_layout::{Code, Diagnostic, Identified, Length, ObjectKind, Project, Speed};
use pointwork_vital::index::SectionIndex;

use super::{ControlContext, ControlTable, Entry, Overlap, Setting};
use crate::overrun::{self, MAX_OVERLAPS, Overrun, Overruns};
use crate::{Graph, Route};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// What the route's signal shows with this overlap.
    pub speed: Speed,
    pub required: Length,
    pub overlap: Overlap,
}

impl ControlTable {
    /// How a scenario names a choice. Its number would change with the others.
    #[doc(hidden)]
    pub fn choice_key(&self, project: &Project, choice: &Choice) -> OverlapChoice {
        let path = &choice.overlap.path;
        let tracks = self.stretches(path).map(|(track, ..)| project.tracks[track].id.clone());
        let mut tracks = Vec::from_iter(tracks);
        tracks.dedup();
        OverlapChoice::new(path.length, tracks)
    }
}

/// Every way beyond the signal that is long enough: first for the route's own speed, and then for
/// each lower step of the rule book.
pub(super) fn candidates(
    context: ControlContext<'_>,
    signal: usize,
    graph: &Graph,
    route: &Route,
    overruns: &Overruns,
    route_speed: Speed,
) -> Vec<Choice> {
    let project = context.project;
    if route.end_signal(project, graph).is_none_or(|end| end.overlap_choice.is_none()) {
        return Vec::new();
    }
    let at_full_speed = (route_speed, overruns.required, overruns.variants.clone());
    let shorter = overruns.shorter.iter().map(|&(step, length)| {
        (step.min(route_speed), length, overrun::search(project, graph, route, length))
    });
    let of_step = |(speed, required, ways): (Speed, Length, Vec<Overrun>)| {
        ways.into_iter().filter(move |way| way.length >= required).map(move |way| Choice {
            speed,
            required,
            overlap: Overlap::new(context, signal, graph, way),
        })
    };
    [at_full_speed].into_iter().chain(shorter).flat_map(of_step).take(MAX_OVERLAPS).collect()
}

/// Keeps the candidates that a train can be given, and that leave something free which the usual
/// overlap and every earlier choice take.
pub(super) fn settle(project: &Project, table: &mut ControlTable) {
    let mut device_sections = None;
    for number in 0..table.entries.len() {
        let entry = &table.entries[number];
        let Some(usual) = entry.overlap().filter(|_| !entry.choices().is_empty()) else { continue };
        let device_sections = device_sections
            .get_or_insert_with(|| HashMap::from_iter(table.device_sections(project)));
        let waiting = table.waiting_section(entry);
        let is_under_waiting_train = |overlap: &Overlap| {
            let beside = overlap.sections_beside().map(SectionIndex::new);
            let of_machines =
                overlap.settings().filter_map(|need| *device_sections.get(&need.device)?);
            overlap
                .path
                .section_indexes()
                .chain(beside)
                .chain(of_machines)
                .any(|section| Some(section) == waiting)
        };
        let mut kept = Vec::<Choice>::new();
        for choice @ Choice { overlap, .. } in entry.choices() {
            if can_be_locked(project, entry, usual, overlap)
                && !is_under_waiting_train(overlap)
                && !takes_all_of(overlap, usual)
                && !kept.iter().any(|earlier| takes_all_of(overlap, &earlier.overlap))
            {
                kept.push(choice.clone());
            }
        }
        if let Some(overlaps) = &mut table.entries[number].overlaps {
            overlaps.choices = kept;
        }
    }
}

fn can_be_locked(project: &Project, entry: &Entry, usual: &Overlap, overlap: &Overlap) -> bool {
    let on_path = entry.path.locks.iter().map(|lock| lock.setting);
    let mut needs = on_path.chain(entry.flank_locks().map(|(setting, _)| setting));
    // The path may have left its last metres to the usual overlap's first section.
    !entry.ends_on_threshold
        && !overlap.path.sections.is_empty()
        && overlap.path.sections.first() == usual.path.sections.first()
        && !overlap.runs_into_route(project)
        && !needs.any(|need| overlap.settings().any(|setting| setting == need.opposite()))
}

/// Warns of a signal that is to offer a choice, and has none for any route.
pub(super) fn report(project: &Project, entries: &[Entry], diagnostics: &mut Vec<Diagnostic>) {
    let with_choice = entries.iter().filter(|entry| !entry.choices().is_empty());
    let served = BTreeSet::from_iter(with_choice.filter_map(|entry| entry.end_signal));
    for (number, object) in project.objects.iter().enumerate() {
        if matches!(object.kind, ObjectKind::Signal(signal) if signal.overlap_choice.is_some())
            && !served.contains(&number)
        {
            let message = format!(
                "Signal {} is to offer a choice of overlaps, but no route that ends there has another \
                 overlap that would leave anything free.",
                object.label()
            );
            let hint = "Enter the choice at the signal where the routes end, and put a detector where a shorter overlap ends.";
            let warning = Diagnostic::warning(Code::OverlapChoiceUnused, message);
            diagnostics.push(warning.at(&object.id).keyed().hint(hint));
        }
    }
}

fn takes_all_of(overlap: &Overlap, other: &Overlap) -> bool {
    let settings = Vec::<Setting>::from_iter(overlap.settings());
    let beside = Vec::from_iter(overlap.sections_beside());
    other.path.sections.iter().all(|section| overlap.path.sections.contains(section))
        && other.settings().all(|setting| settings.contains(&setting))
        && other.sections_beside().all(|section| beside.contains(&section))
}
