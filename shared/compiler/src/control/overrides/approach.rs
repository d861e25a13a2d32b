//! Reports the overrides of approach locking that change nothing. That locking depends on the trains'
//! brakes, so it is known only once all else is compiled.

use pointwork_layout::{Cell, Diagnostic, Project};

use crate::Compilation;
use crate::control::logic::derived_approach;

pub fn check_approaches(
    project: &Project,
    compilation: &Compilation,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let table = &compilation.control;
    for entry in &table.entries {
        let changes = entry.overridden.as_ref();
        let Some(changes) = changes.filter(|changes| !changes.approach_sections.is_empty()) else {
            continue;
        };
        let (sections, is_blind) = derived_approach(project, compilation, entry);
        let is_listed = |id: &str| sections.iter().any(|at| table.sections[at.get()].id == id);
        for decision in
            changes.places.iter().map(|&at| &compilation.graph.decisions().overrides[at])
        {
            let (Cell::AlsoApproach(id) | Cell::NotApproach(id)) = &decision.cell else { continue };
            let fault = if changes.is_always_approached.unwrap_or(is_blind) {
                "the route is always held, whatever its approach sections show".into()
            } else if is_listed(id) == matches!(decision.cell, Cell::NotApproach(_)) {
                continue;
            } else if is_listed(id) {
                format!("section {id} locks the approach already")
            } else {
                format!("section {id} does not lock the approach")
            };
            diagnostics.push(Diagnostic::override_unusable(decision, &fault));
        }
    }
}
