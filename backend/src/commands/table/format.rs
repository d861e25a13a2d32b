//! The kinds of file that `table` and `diff` write.

use std::path::{Path, PathBuf};

use pointwork_layout::Diagnostic;
use pointwork_reports::SheetStream;
use pointwork_reports::spreadsheet::Workbook;

use crate::outputs::{Batch, Content};
use crate::report::failed;

#[derive(Clone, Copy)]
pub enum Format {
    Csv,
    Xlsx,
    Html,
}

/// The files that were asked for, each with the format that its name gives.
pub struct Outputs<'a>(Vec<(&'a Path, Format)>);

impl<'a> Outputs<'a> {
    pub fn new(paths: &'a [PathBuf]) -> Result<Self, Diagnostic> {
        let mut outputs = Vec::new();
        for path in paths {
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let format = match extension.as_str() {
                "csv" => Format::Csv,
                "xlsx" => Format::Xlsx,
                "html" | "htm" => Format::Html,
                _ => return Err(refusal(path, "its name must end in .csv, .xlsx or .html")),
            };
            outputs.push((path.as_path(), format));
        }
        Ok(Self(outputs))
    }

    /// Writes the files. `plan` may refuse a format, so all are planned before the first is
    /// written.
    pub fn write<'c>(
        self,
        plan: impl Fn(Format) -> Result<Content<'c>, String>,
    ) -> Result<(), Diagnostic> {
        let mut planned = Vec::new();
        for (path, format) in self.0 {
            planned.push((path, plan(format).map_err(|cause| refusal(path, &cause))?));
        }
        let mut batch = Batch::new();
        for (path, content) in planned {
            batch.write_streamed(path, content)?;
        }
        batch.commit()
    }
}

pub fn csv(sheet: SheetStream<'_>) -> Content<'_> {
    Box::new(move |out| pointwork_reports::spreadsheet::write_csv(&sheet, out))
}

pub fn workbook(sheets: Vec<SheetStream<'_>>) -> Result<Content<'_>, String> {
    let workbook = Workbook::plan(sheets)?;
    Ok(Box::new(move |out| workbook.write(out)))
}

fn refusal(path: &Path, cause: &str) -> Diagnostic {
    failed(format!("{}: {cause}", path.display()))
}
