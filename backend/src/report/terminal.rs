//! Text and tables for a terminal.

use pointwork_reports::Sheet;

/// Names come from files, and must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// Rows in columns. Those named in `numeric` are aligned to the right.
pub fn table<const N: usize>(
    header: [&str; N],
    numeric: &[&str],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    columns(&header.map(|title| (title, numeric.contains(&title))), rows.into_iter())
}

pub fn sheet(sheet: &Sheet) -> String {
    let header = Vec::from_iter(sheet.columns.iter().map(|own| (&*own.title, own.is_number)));
    columns(&header, sheet.rows.iter().map(|row| &row.cells))
}

/// Each title comes with whether its column is aligned to the right.
fn columns(header: &[(&str, bool)], rows: impl Iterator<Item = impl AsRef<[String]>>) -> String {
    let titles = Vec::from_iter(header.iter().map(|own| own.0.to_owned()));
    let rows = rows.map(|row| row.as_ref().iter().map(|cell| printable(cell)).collect());
    let rows = Vec::from_iter([titles].into_iter().chain(rows));
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    // Formatting cannot pad beyond 16 bits.
    let widths = Vec::from_iter((0..header.len()).map(|column| width(column).min(u16::MAX.into())));
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(header).map(|((cell, &width), &(_, is_number))| {
            if is_number { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        });
        format!("{}\n", Vec::from_iter(cells).join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
