//! Consistency checks on the project as it is stored.

mod assumptions;
mod geometry;
mod lineside;
mod names;
mod rule_book;
mod scenarios;
mod topology;
mod touching;
mod trains;

use pointwork_layout::{Code, Diagnostic, Project};

pub use touching::ends_touching_in_drawing;
pub use trains::{national_faults, national_field_faults, train_faults, train_field_faults};

/// The import's notes, and every fault that shows without deriving routes.
pub fn check(project: &Project) -> Vec<Diagnostic> {
    let mut diagnostics = project.import_notes.clone();
    for note in &mut diagnostics {
        (note.is_from_import, note.waived) = (true, None);
    }
    topology::check(project, &mut diagnostics);
    lineside::check(project, &mut diagnostics);
    rule_book::check(project, &mut diagnostics);
    names::check(project, &mut diagnostics);
    geometry::check(project, &mut diagnostics);
    touching::check(project, &mut diagnostics);
    assumptions::report(project, &mut diagnostics);
    scenarios::check(project, &mut diagnostics);
    diagnostics.extend(project.trains.iter().flat_map(train_faults));
    diagnostics.extend(national_faults(&project.national));
    diagnostics.extend(project.settings.overlap_rules.fault().map(|fault| {
        Diagnostic::error(
            Code::InvalidValue,
            format!("The table of overlap rules is unusable: {fault}."),
        )
    }));
    diagnostics
}
