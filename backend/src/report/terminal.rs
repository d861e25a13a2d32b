//! Text and tables for a terminal.

use pointwork_reports::{ColumnSpec, Row, Sheet, SheetStream};

/// Replaces control characters. Names come from files, and must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// Lays rows out in columns.
pub fn table<const N: usize>(
    columns: [ColumnSpec; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    sheet(&Sheet::new("", &columns, rows.into_iter().map(Row::from)))
}

pub fn sheet(sheet: &Sheet) -> String {
    streamed_sheet(&SheetStream::of(sheet))
}

/// Lays a sheet out in columns. Its rows are read twice, first for the columns' widths, so that
/// only the text is held.
pub fn streamed_sheet(sheet: &SheetStream<'_>) -> String {
    let titles = Vec::from_iter(sheet.columns.iter().map(|column| column.title.as_str()));
    let each_line = |take: &mut dyn FnMut(&[&str])| {
        take(&titles);
        let read = sheet.read(|cells| {
            take(cells);
            Ok(())
        });
        read.expect("only the reader can fail");
    };
    let mut widths = vec![0; titles.len()];
    each_line(&mut |cells| {
        for (width, cell) in widths.iter_mut().zip(cells) {
            // Formatting cannot pad beyond 16 bits.
            *width = cell.chars().count().max(*width).min(u16::MAX.into());
        }
    });
    let mut text = String::new();
    each_line(&mut |cells| {
        let padded =
            cells.iter().zip(&widths).zip(&sheet.columns).map(|((cell, &width), column)| {
                let cell = printable(cell);
                if column.is_number { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
            });
        text += Vec::from_iter(padded).join("  ").trim_end();
        text.push('\n');
    });
    text
}
