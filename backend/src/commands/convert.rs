use clap::ValueEnum;
use pointwork_compiler::compile;
use pointwork_database::{geojson, sql, sqlite};
use pointwork_formats::{write_railjson, write_railml_as};
use pointwork_layout::Exported;

use crate::arguments::{Convert, Format, RailmlVersion};
use crate::release::nothing_written;
use crate::report::{Outcome, Report, failed};
use crate::{files, outputs};

/// Writes a project in another format. A project with errors is written too, and they are reported.
pub fn convert(Convert { file, output, format, railml_version }: &Convert) -> Outcome {
    let by_name = || Format::from_str(output.extension()?.to_str()?, true).ok();
    let format = format.or_else(by_name).ok_or_else(|| {
        failed(format!("{}: its extension names no format.", output.display()))
            .hint("Use .railml, .railjson, .geojson, .sql or .sqlite, or give --format.")
    })?;
    if railml_version.is_some() && !matches!(format, Format::Railml) {
        return Err(failed("--railml-version is given, but the output is not railML.")
            .hint("Name a .railml file, or give --format railml."));
    }
    let version = match railml_version {
        None | Some(RailmlVersion::V3_2) => pointwork_formats::RailmlVersion::V3_2,
        Some(RailmlVersion::V3_3) => pointwork_formats::RailmlVersion::V3_3,
    };
    let project = files::read_project(file)?;
    let bytes = |Exported { content, warnings }: Exported| Exported {
        content: content.into_bytes(),
        warnings,
    };
    let written = match format {
        Format::Railml => write_railml_as(&project, version).map(bytes),
        Format::Railjson => write_railjson(&project).map(bytes),
        Format::Geojson => geojson(&project).map(bytes),
        Format::Sql => Ok(bytes(sql(&project))),
        Format::Sqlite => sqlite(&project),
    };
    let Exported { content, warnings } = written.map_err(nothing_written)?;
    outputs::write(output, &content)?;
    Ok(Report::of_files(
        std::slice::from_ref(output),
        compile(&project).errors().cloned().chain(warnings).collect(),
    ))
}
