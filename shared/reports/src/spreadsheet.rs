//! Sheets as CSV and XLSX. No name becomes a formula.

use crate::Sheet;
pub use crate::workbook::xlsx;

/// Whether a spreadsheet would try to compute this text.
pub fn is_formula(cell: &str) -> bool {
    cell.starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Rows as CSV or tab-separated text. A cell that a spreadsheet would compute gets an apostrophe
/// before it, unless it is a plain number in a column for which `holds_numbers`.
pub fn delimited(
    delimiter: u8,
    holds_numbers: impl Fn(usize) -> bool,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
    for row in rows {
        let cells = row.into_iter().enumerate().map(|(column, cell)| {
            let is_number = holds_numbers(column) && cell.parse().is_ok_and(f64::is_finite);
            if is_formula(&cell) && !is_number { format!("'{cell}") } else { cell }
        });
        writer.write_record(cells).expect("it writes to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// It begins with a byte order mark, without which Excel takes UTF-8 for a Windows code page.
pub fn csv(sheet: &Sheet) -> String {
    let titles = sheet.columns.iter().map(|own| own.title.clone()).collect();
    let rows = [titles].into_iter().chain(sheet.rows.iter().map(|row| row.cells.clone()));
    format!("\u{FEFF}{}", delimited(b',', |column| sheet.columns[column].is_number, rows))
}
