use std::path::Path;

use pointwork_compiler::compile;
use pointwork_reports::Wording;
use pointwork_reports::compare::{Comparison, IndexChange};

use crate::files;
use crate::report::{Outcome, Report, in_file, printable};

/// Differences are no failure. Errors in either version are, since they may hide one.
pub fn diff(old: &Path, new: &Path) -> Outcome {
    let projects = [files::read_project(old)?, files::read_project(new)?];
    let compilations = projects.each_ref().map(compile);
    let [before, after] = [0, 1].map(|at| Wording::new(&projects[at], &compilations[at]));
    let comparison = Comparison::new(&before, &after);

    let errors = [old, new].into_iter().zip(&compilations).flat_map(|(path, compilation)| {
        compilation.errors().map(move |error| in_file(path, error.clone()))
    });
    let diagnostics =
        errors.chain(comparison.index_changes.iter().map(IndexChange::warning)).collect();
    let lines = comparison.sheet().rows.into_iter().map(|row| {
        let line = match &row.cells[..] {
            [kind, _, subject, property, old, new] if !property.is_empty() => {
                let [old, new] =
                    [old, new].map(|value| if value.is_empty() { "(none)" } else { value });
                format!("{kind:<8} {subject}, {property}: {old} -> {new}")
            }
            cells => format!("{:<8} {}: {}", cells[0], cells[2], cells[1]),
        };
        printable(&line) + "\n"
    });
    let text = format!("{}\n{}", comparison.verdict(), String::from_iter(lines));
    Ok(Report::new(text, &comparison, diagnostics))
}
