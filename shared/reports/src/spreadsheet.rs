//! Sheets as CSV and XLSX. No name becomes a formula.

use std::io::{self, Write};

pub use crate::workbook::{Workbook, xlsx};
use crate::{Sheet, SheetStream};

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
    let mut bytes = Vec::new();
    let mut writer = row_writer(delimiter, &mut bytes);
    for row in rows {
        let cells = Vec::from_iter(row.iter().map(String::as_str));
        write_row(&mut writer, &holds_numbers, &cells).expect("it writes to memory");
    }
    drop(writer);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// As [`write_csv`], in memory.
pub fn csv(sheet: &Sheet) -> String {
    let mut bytes = Vec::new();
    write_csv(&SheetStream::of(sheet), &mut bytes).expect("it writes to memory");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Writes a sheet as CSV. The file begins with a byte order mark, without which Excel takes UTF-8
/// for a Windows code page.
pub fn write_csv(sheet: &SheetStream<'_>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all("\u{FEFF}".as_bytes())?;
    let mut writer = row_writer(b',', out);
    let holds_numbers = |column: usize| sheet.columns[column].is_number;
    let titles = Vec::from_iter(sheet.columns.iter().map(|column| column.title.as_str()));
    write_row(&mut writer, &holds_numbers, &titles)?;
    sheet.read(|cells| write_row(&mut writer, &holds_numbers, cells))?;
    writer.flush()
}

fn row_writer(delimiter: u8, out: &mut dyn Write) -> csv::Writer<&mut dyn Write> {
    csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(out)
}

fn write_row(
    writer: &mut csv::Writer<&mut dyn Write>,
    holds_numbers: &dyn Fn(usize) -> bool,
    cells: &[&str],
) -> io::Result<()> {
    for (column, cell) in cells.iter().enumerate() {
        let is_number = || holds_numbers(column) && cell.parse().is_ok_and(f64::is_finite);
        if is_formula(cell) && !is_number() {
            writer.write_field(format!("'{cell}")).map_err(io_error)?;
        } else {
            writer.write_field(cell).map_err(io_error)?;
        }
    }
    writer.write_record(None::<&[u8]>).map_err(io_error)
}

/// The library's conversion would lose the kind, such as a full disk.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}
