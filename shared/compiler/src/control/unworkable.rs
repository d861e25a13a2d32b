//! Finds the routes that no train can use: those that never clear, and those that a train which waits
//! at their signal would itself keep from clearing.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_layout::{Code, Diagnostic, Project};
use pointwork_vital::index::SectionIndex;

use super::{ControlTable, Device, Entry, Setting};
use crate::Route;

/// `routes` are those of the table's entries, in order. Each kind of fault is told once for a signal.
pub(super) fn report<'r>(
    project: &Project,
    table: &ControlTable,
    routes: impl Iterator<Item = &'r Route>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let device_sections = HashMap::from_iter(table.device_sections(project));
    let mut told = BTreeSet::new();
    for (route, entry) in routes.zip(&table.entries).filter(|(_, entry)| !entry.is_forbidden) {
        let waiting = table.waiting_section(entry);
        let must_move_under_train = |setting: &Setting| {
            device_sections.get(&setting.device) == Some(&waiting)
                && setting.device.only_position(project).is_none()
        };
        let warning = if entry.path.sections.is_empty() {
            without_section(project, route)
        } else if let Some(section) =
            needed_sections(entry).find(|&section| Some(section) == waiting)
        {
            section_needed(route, &table.sections[section.get()].name)
        } else if let Some(section) = waiting
            && let Some(setting) = settings(entry).find(must_move_under_train)
        {
            machine_needed(project, route, setting.device, &table.sections[section.get()].name)
        } else {
            continue;
        };
        if told.insert((entry.signal, warning.code, warning.key.clone())) {
            diagnostics.push(warning.at(&route.start.id));
        }
    }
}

impl ControlTable {
    /// Where one section lies on both sides of the signal, as in a loop, that is no approach section.
    /// A train waits in it all the same.
    pub(super) fn waiting_section(&self, entry: &Entry) -> Option<SectionIndex> {
        let in_rear = self.network.beyond(entry.signal)?.reversed().next();
        entry.approach_index().or_else(|| self.first_section(in_rear))
    }
}

fn needed_sections(entry: &Entry) -> impl Iterator<Item = SectionIndex> {
    let overlap = entry.overlap().into_iter().flat_map(|overlap| overlap.path.section_indexes());
    let beside = entry.sections_beside().into_iter().map(SectionIndex::new);
    entry.path.section_indexes().chain(overlap).chain(beside)
}

fn settings(entry: &Entry) -> impl Iterator<Item = Setting> {
    let overlap = entry.overlap().into_iter().flat_map(|overlap| overlap.settings());
    let locks = entry.path.locks.iter().map(|lock| lock.setting).chain(overlap);
    locks.chain(entry.flank_locks().map(|(setting, _)| setting))
}

fn without_section(project: &Project, route: &Route) -> Diagnostic {
    let message = format!(
        "Route {} is {} long and has no section, so nothing would put signal {} back to stop behind a \
         train. It never clears.",
        route.id(),
        route.length,
        project.label(&route.start.id),
    );
    let hint = "Move the signal back, draw the track that lies beyond it, or forbid the route.";
    Diagnostic::warning(Code::RouteWithoutSection, message)
        .fact("length_m", route.length)
        .hint(hint)
}

fn section_needed(route: &Route, section: &str) -> Diagnostic {
    let message = format!(
        "Route {} needs section {section} clear, but a train that waits at its signal stands there.",
        route.id(),
    );
    Diagnostic::warning(Code::ApproachNeededClear, message)
        .fact("needs", "section")
        .hint("Divide that section with a detector.")
}

fn machine_needed(project: &Project, route: &Route, machine: Device, section: &str) -> Diagnostic {
    let (noun, label) = (machine.noun(), project.label(machine.id(project)));
    let message = format!(
        "Route {} cannot be set for a train that waits at its signal: the train stands in section \
         {section}, so {noun} {label} in that section cannot be moved.",
        route.id(),
    );
    let hint = format!(
        "Put a detector between the waiting train and {noun} {label}, or move the signal's detector there."
    );
    Diagnostic::warning(Code::ApproachNeededClear, message)
        .fact("needs", "movable")
        .involving([machine.id(project)])
        .hint(hint)
}
