pub mod format;
mod json;

use pointwork_compiler::compile;
use pointwork_reports::{Labels, ReportTable, Sheet, write_report};

use crate::arguments::TableOptions;
use crate::files;
use crate::report::{Outcome, Report, printable, streamed_sheet};
use format::{Format, Outputs};

/// Prints or writes the tables, even with errors. The report and the workbook list the errors.
pub fn table(options: &TableOptions, as_json: bool) -> Outcome {
    let outputs = Outputs::new(&options.outputs)?;
    let mut project = files::read_project(&options.file)?;
    if !options.outputs.is_empty() {
        project.complete_drawing();
    }
    let compilation = compile(&project);
    let (labels, diagnostics) =
        (Labels::new(&project, &compilation), compilation.diagnostics.clone());
    if !options.outputs.is_empty() {
        outputs.write(|format| match format {
            Format::Csv => {
                Ok(format::csv(options.sheet.unwrap_or(ReportTable::Routes).stream(&labels)))
            }
            Format::Xlsx => format::workbook(labels.all_sheets()),
            Format::Html => Ok(Box::new(|out| write_report(&labels, out))),
        })?;
        return Ok(Report::of_files(&options.outputs, diagnostics));
    }
    // The text and the JSON can both be very long, so only the form that is asked for is made.
    Ok(match options.sheet {
        _ if as_json => Report::unindented(json::ControlTableJson::new(&labels), diagnostics),
        Some(table) => Report::new(streamed_sheet(&table.stream(&labels)), (), diagnostics),
        None => {
            let tables =
                [(ReportTable::Routes, "Route"), (ReportTable::Shunting, "Shunting route")]
                    .map(|(table, noun)| paragraphs(noun, &table.sheet(&labels)));
            Report::new(tables.concat(), (), diagnostics)
        }
    })
}

/// A paragraph for each row, which `noun` begins. A control table is too wide for a terminal.
fn paragraphs(noun: &str, sheet: &Sheet) -> String {
    let paragraph = |cells: &[String]| {
        let filled = sheet.columns.iter().zip(cells).skip(1).filter(|(_, cell)| !cell.is_empty());
        let lines =
            filled.map(|(column, cell)| format!("  {:<18}{}\n", column.title, printable(cell)));
        format!("{noun} {}\n{}\n", printable(&cells[0]), String::from_iter(lines))
    };
    sheet.rows.iter().map(|row| paragraph(&row.cells)).collect()
}
