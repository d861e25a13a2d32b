mod json;

use std::path::Path;

use pointwork_compiler::compile;
use pointwork_layout::Diagnostic;
use pointwork_reports::{Sheet, Table, Wording, spreadsheet};

use crate::arguments::TableOptions;
use crate::files;
use crate::outputs::Batch;
use crate::report::{Outcome, Report, failed, printable, sheet};

/// Tables with errors are written too. The report and the workbook list them.
pub fn table(options: &TableOptions, as_json: bool) -> Outcome {
    let mut project = files::read_project(&options.file)?;
    if !options.outputs.is_empty() {
        project.complete_drawing();
    }
    let compilation = compile(&project);
    let (wording, diagnostics) =
        (Wording::new(&project, &compilation), compilation.diagnostics.clone());
    if !options.outputs.is_empty() {
        let mut batch = Batch::new();
        for path in &options.outputs {
            batch.write(path, &content(path, &wording, options.sheet)?)?;
        }
        batch.commit()?;
        return Ok(Report::of_files(&options.outputs, diagnostics));
    }
    // Either form can be very long, so only the one that is asked for is made.
    Ok(match options.sheet {
        _ if as_json => Report::unindented(json::Whole::new(&wording), diagnostics),
        Some(table) => Report::new(sheet(&table.sheet(&wording)), (), diagnostics),
        None => {
            let tables =
                [Table::Routes, Table::Shunting].map(|table| paragraphs(&table.sheet(&wording)));
            Report::new(tables.concat(), (), diagnostics)
        }
    })
}

fn content(
    path: &Path,
    wording: &Wording<'_>,
    table: Option<Table>,
) -> Result<Vec<u8>, Diagnostic> {
    let refuse = |cause: &str| failed(format!("{}: {cause}", path.display()));
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "csv" => Ok(spreadsheet::csv(&table.unwrap_or(Table::Routes).sheet(wording)).into()),
        "xlsx" => spreadsheet::xlsx(&wording.all_sheets()).map_err(|cause| refuse(&cause)),
        "html" | "htm" => Ok(pointwork_reports::report(wording).into()),
        _ => Err(refuse("its name must end in .csv, .xlsx or .html")),
    }
}

/// A paragraph for each row: a control table is too wide for a terminal.
fn paragraphs(sheet: &Sheet) -> String {
    let paragraph = |cells: &[String]| {
        let filled = sheet.columns.iter().zip(cells).skip(1).filter(|(_, cell)| !cell.is_empty());
        let lines =
            filled.map(|(column, cell)| format!("  {:<18}{}\n", column.title, printable(cell)));
        let kind = if sheet.title == Table::Shunting.title() { "Shunting route" } else { "Route" };
        format!("{kind} {}\n{}\n", printable(&cells[0]), String::from_iter(lines))
    };
    sheet.rows.iter().map(|row| paragraph(&row.cells)).collect()
}
