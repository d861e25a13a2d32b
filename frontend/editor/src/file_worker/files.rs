//! Files in other formats, in and out.

use pointwork_formats::{RailmlVersion, write_railml_as};
use pointwork_layout::{Change, Exported, Project};
use serde::{Deserialize, Serialize};

use super::{Answer, File, account, parsed, prefix_error};

/// The most lines of a report to show, since more would cover the plan. The command line gives the
/// whole report.
const MAX_LINES: usize = 6;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Railml32,
    Railml33,
    Railjson,
    Geojson,
    Sql,
}

impl Format {
    pub const ALL: [Self; 5] =
        [Self::Railml32, Self::Railml33, Self::Railjson, Self::Geojson, Self::Sql];

    /// The format's title and its file extension.
    pub const fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Railml32 => ("railML 3.2", "railml"),
            Self::Railml33 => ("railML 3.3", "railml"),
            Self::Railjson => ("RailJSON", "railjson"),
            Self::Geojson => ("GeoJSON", "geojson"),
            Self::Sql => ("SQL script", "sql"),
        }
    }
}

/// Reads a file as a layout. If `open` gives the open project, the file may also be a train, a rule
/// book or a table for that project.
pub fn open(
    File { name, content }: &File,
    open: Option<&str>,
    railways: Vec<String>,
    progress: &dyn Fn(f64),
) -> Result<Answer, String> {
    let mut options = pointwork_formats::Options::default();
    (options.railways, options.progress) = (railways, Some(progress));
    match (pointwork_formats::import(content, name, &options), open) {
        (Ok(project), _) => {
            Ok(Answer::Project(project.to_json(), account::of_import(&project, name)))
        }
        (Err(_), Some(open)) if pointwork_tables::is_table(content) => {
            let mut project = parsed(open)?;
            let mut change = Change::new(&mut project);
            let report = pointwork_tables::apply(&mut change, content, name, &Default::default());
            let report = report.map_err(|error| error.to_string())?.to_string();
            Ok(Answer::Edits(change.finish().edits, abridged(report.lines())))
        }
        (Err(_), Some(_)) if is_rule_book(content) => {
            let book = pointwork_formats::read_rule_book(content).map_err(prefix_error(name))?;
            Ok(Answer::RuleBook(book.into()))
        }
        (Err(error), _) => {
            let train =
                pointwork_formats::read_train(content, name).ok().filter(|_| open.is_some());
            Ok(Answer::Train(train.ok_or_else(|| prefix_error(name)(error))?.to_json()))
        }
    }
}

/// Whether a file says that it is a rule book, however faulty it may be.
fn is_rule_book(content: &[u8]) -> bool {
    #[derive(Deserialize)]
    struct Header {
        format: String,
    }
    let text = pointwork_formats::read_text(content).unwrap_or_default();
    serde_json::from_str(&text).is_ok_and(|header: Header| header.format == "pointwork-rules")
}

pub fn convert(project: &Project, format: Format, stem: &str) -> Result<Answer, String> {
    let name = format!("{stem}.{}", format.names().1);
    let written = match format {
        Format::Railml32 => write_railml_as(project, RailmlVersion::V3_2),
        Format::Railml33 => write_railml_as(project, RailmlVersion::V3_3),
        Format::Railjson => pointwork_formats::write_railjson(project),
        Format::Geojson => pointwork_database::geojson(project),
        Format::Sql => Ok(pointwork_database::sql(project)),
    };
    let Exported { content, warnings } = written.map_err(prefix_error(&name))?;
    Ok(Answer::Download(
        File { name, content: content.into() },
        abridged(warnings.iter().map(|warning| &*warning.message)),
    ))
}

fn abridged<'a>(mut lines: impl Iterator<Item = &'a str>) -> String {
    let shown = Vec::from_iter(lines.by_ref().take(MAX_LINES)).join("\n");
    match lines.count() {
        0 => shown,
        more => format!("{shown}\nAnd {more} more, which the command line lists."),
    }
}
