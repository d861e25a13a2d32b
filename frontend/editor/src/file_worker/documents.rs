//! Workbooks, pages and archives. Their writers are not worth the page's first download.

use std::io::Write;

use pointwork_builder::archive::ArchiveWriter;
use pointwork_compiler::compile;
use pointwork_layout::{Diagnostic, Project};
use pointwork_reports::interfaces::{self, Interface};
use pointwork_reports::spreadsheet::{Workbook, write_csv};
use pointwork_reports::{Labels, ReportTable, write_aspect_charts, write_report};
use serde::{Deserialize, Serialize};

use super::File;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum OutputDocument {
    /// The control tables, as a workbook.
    Tables,
    /// One control table, as CSV.
    Table(ReportTable),
    Report,
    /// The aspect sequence charts, as a page.
    AspectCharts,
    /// The code lists and balise telegrams, as a workbook.
    Lists,
    CHeader,
    Interface(Interface),
}

impl OutputDocument {
    /// What follows the project's name in the document's file name.
    pub fn ending(self) -> String {
        match self {
            Self::Tables => "tables.xlsx".into(),
            Self::Table(table) => format!("{}.csv", table.name()),
            Self::Report => "report.html".into(),
            Self::AspectCharts => "aspects.html".into(),
            Self::Lists => "lists.xlsx".into(),
            Self::CHeader => "interfaces.h".into(),
            Self::Interface(interface) => format!("{}.html", interface.name()),
        }
    }
}

pub fn write(
    project: &Project,
    document: OutputDocument,
    name: &str,
    out: &mut dyn Write,
) -> Result<(), String> {
    write_document(&Labels::new(project, &compile(project)), document, out)
        .map_err(|cause| format!("{name} was not made: {}.", cause.trim_end_matches('.')))
}

fn write_document(
    labels: &Labels<'_>,
    document: OutputDocument,
    out: &mut dyn Write,
) -> Result<(), String> {
    let cause = |error: Diagnostic| error.message;
    let written = match document {
        OutputDocument::Tables => Workbook::plan(labels.all_sheets())?.write(out),
        OutputDocument::Table(table) => write_csv(&table.stream(labels), out),
        OutputDocument::Report => write_report(labels, out),
        OutputDocument::AspectCharts => write_aspect_charts(labels, out),
        OutputDocument::Lists => out.write_all(&interfaces::workbook(labels).map_err(cause)?),
        OutputDocument::CHeader => {
            out.write_all(interfaces::c_header(labels).map_err(cause)?.as_bytes())
        }
        OutputDocument::Interface(interface) => {
            out.write_all(interface.document(labels).map_err(cause)?.as_bytes())
        }
    };
    written.map_err(|error| error.to_string())
}

pub fn archive(files: Vec<File>, name: String) -> Result<File, String> {
    let content =
        zipped(files).map_err(|error| format!("The archive could not be made: {error}"))?;
    Ok(File { name, content })
}

fn zipped(files: Vec<File>) -> Result<Vec<u8>, String> {
    let mut archive = ArchiveWriter::uncompressed();
    for File { name, content } in files {
        archive.add(&name, &content)?;
    }
    archive.finish()
}
