use std::path::{Path, PathBuf};

use pointwork_compiler::compile;
use pointwork_layout::Diagnostic;
use pointwork_reports::compare::{Comparison, IndexChange};
use pointwork_reports::{Wording, spreadsheet};
use serde::Serialize;

use crate::files;
use crate::outputs::Batch;
use crate::report::{Outcome, Report, failed, in_file, printable};

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    comparison: &'a Comparison,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<String>,
}

/// Differences are no failure. Errors in either version are, since they may hide one.
pub fn diff(old: &Path, new: &Path, outputs: &[PathBuf]) -> Outcome {
    let projects = [files::read_project(old)?, files::read_project(new)?];
    let compilations = projects.each_ref().map(compile);
    let [before, after] = [0, 1].map(|at| Wording::new(&projects[at], &compilations[at]));
    let comparison = Comparison::new(&before, &after);

    let errors = [old, new].into_iter().zip(&compilations).flat_map(|(path, compilation)| {
        compilation.errors().map(move |error| in_file(path, error.clone()))
    });
    let mut diagnostics = Vec::from_iter(errors);
    if !comparison.has_errors {
        diagnostics.extend(comparison.site.not_built.clone().map(failed));
    }
    diagnostics.extend(comparison.index_changes.iter().map(IndexChange::warning));

    let lines = if outputs.is_empty() { comparison.lines() } else { vec![comparison.verdict()] };
    let mut text = String::from_iter(lines.iter().map(|line| printable(line) + "\n"));
    let mut batch = Batch::new();
    for path in outputs {
        batch.write(path, &content(path, &comparison, &after, old)?)?;
        text += &format!("Wrote {}\n", path.display());
    }
    batch.commit()?;
    let files = outputs.iter().map(|path| path.to_string_lossy().into_owned()).collect();
    Ok(Report::new(text, Json { comparison: &comparison, files }, diagnostics))
}

fn content(
    path: &Path,
    comparison: &Comparison,
    new: &Wording<'_>,
    old: &Path,
) -> Result<Vec<u8>, Diagnostic> {
    let refuse = |cause: &str| failed(format!("{}: {cause}", path.display()));
    let baseline = old.file_name().unwrap_or_default().to_string_lossy();
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "csv" => Ok(spreadsheet::csv(&comparison.sheet()).into()),
        "xlsx" => spreadsheet::xlsx(&[comparison.sheet()]).map_err(|cause| refuse(&cause)),
        "html" | "htm" => Ok(comparison.page(new, &baseline).into()),
        _ => Err(refuse("its name must end in .csv, .xlsx or .html")),
    }
}
