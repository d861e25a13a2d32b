mod image;

use std::path::{Path, PathBuf};

use pointwork_compiler::compile;
use pointwork_inspection::site_work;
use pointwork_reports::compare::{Comparison, IndexChange};
use pointwork_reports::{Labels, SheetStream};
use serde::Serialize;

use super::table::format::{self, Format, Outputs};
use crate::files;
use crate::report::{Outcome, Report, failed, in_file, printable};

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    comparison: &'a Comparison,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<String>,
}

/// Compares two versions. Differences are no failure. Errors in either version are, since they may
/// hide a difference.
pub fn diff(old: &Path, new: &Path, paths: &[PathBuf], as_json: bool) -> Outcome {
    if image::is_release(old) {
        return image::diff(old, new, paths);
    }
    let outputs = Outputs::new(paths)?;
    let projects = [files::read_project(old)?, files::read_project(new)?];
    let compilations = projects.each_ref().map(compile);
    let [before, after] = [0, 1].map(|at| Labels::new(&projects[at], &compilations[at]));
    let compare = if as_json { Comparison::new } else { Comparison::without_cells };
    let comparison = compare(&before, &after, site_work(&before, &after));

    let errors = [old, new].into_iter().zip(&compilations).flat_map(|(path, compilation)| {
        compilation.errors().map(move |error| in_file(path, error.clone()))
    });
    let mut diagnostics = Vec::from_iter(errors);
    if !comparison.has_errors {
        diagnostics.extend(comparison.site.not_built.clone().map(failed));
    }
    diagnostics.extend(comparison.index_changes.iter().map(IndexChange::warning));

    let baseline = old.file_name().unwrap_or_default().to_string_lossy();
    outputs.write(|format| match format {
        Format::Csv => Ok(format::csv(SheetStream::of(comparison.sheet()))),
        Format::Xlsx => format::workbook(vec![SheetStream::of(comparison.sheet())]),
        Format::Html => {
            Ok(Box::new(|out| out.write_all(comparison.page(&after, &baseline).as_bytes())))
        }
    })?;

    if as_json {
        let files = paths.iter().map(|path| path.to_string_lossy().into_owned()).collect();
        return Ok(Report::new(
            String::new(),
            Json { comparison: &comparison, files },
            diagnostics,
        ));
    }
    let lines = if paths.is_empty() { comparison.lines() } else { vec![comparison.verdict()] };
    let mut text = String::from_iter(lines.iter().map(|line| printable(line) + "\n"));
    text.extend(paths.iter().map(|path| format!("Wrote {}\n", path.display())));
    Ok(Report::new(text, (), diagnostics))
}
