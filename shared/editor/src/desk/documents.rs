//! Workbooks, pages and archives. Their writers are not worth the page's first download.

use std::io::{Cursor, Write};

use pointwork_compiler::compile;
use pointwork_layout::{Diagnostic, Project};
use pointwork_reports::interfaces::{self, Interface};
use pointwork_reports::{Wording, report, spreadsheet};
use serde::{Deserialize, Serialize};
use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::File;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Paper {
    /// The control tables, as a workbook.
    Tables,
    Report,
    /// The code lists and balise telegrams, as a workbook.
    Lists,
    CHeader,
    Interface(Interface),
}

impl Paper {
    /// What follows the project's name in its file name.
    pub fn ending(self) -> String {
        match self {
            Self::Tables => "tables.xlsx".into(),
            Self::Report => "report.html".into(),
            Self::Lists => "lists.xlsx".into(),
            Self::CHeader => "interfaces.h".into(),
            Self::Interface(interface) => format!("{}.html", interface.name()),
        }
    }
}

pub fn write(project: &Project, paper: Paper, name: String) -> Result<File, String> {
    let compilation = compile(project);
    let (wording, cause) = (Wording::new(project, &compilation), |error: Diagnostic| error.message);
    let content = match paper {
        Paper::Tables => spreadsheet::xlsx(&wording.all_sheets()),
        Paper::Report => Ok(report(&wording).into()),
        Paper::Lists => interfaces::workbook(&wording).map_err(cause),
        Paper::CHeader => interfaces::c_header(&wording).map(Vec::from).map_err(cause),
        Paper::Interface(interface) => interface.document(&wording).map(Vec::from).map_err(cause),
    };
    match content {
        Ok(content) => Ok(File { name, content }),
        Err(cause) => Err(format!("{name} was not made: {}.", cause.trim_end_matches('.'))),
    }
}

pub fn archive(files: Vec<File>, name: String) -> Result<File, String> {
    let content =
        zipped(files).map_err(|error| format!("The archive could not be made: {error}"))?;
    Ok(File { name, content })
}

fn zipped(files: Vec<File>) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for File { name, content } in files {
        archive.start_file(
            name,
            SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored),
        )?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}
