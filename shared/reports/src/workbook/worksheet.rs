//! The XML of one worksheet, row by row.

use std::fmt::Write as _;
use std::io::{self, Write};

use pointwork_drawing::Escaped;

use super::{DECLARATION, MAIN};
use crate::Column;

/// The widest column, in letters.
const MAX_COLUMN_WIDTH: usize = 48;
/// The compressor is slow when it is fed in small pieces.
const CHUNK_BYTES: usize = 64 << 10;

// These are places in the workbook's list of cell formats.
const TITLE_FORMAT: char = '1';
const TEXT_FORMAT: char = '2';
const NUMBER_FORMAT: char = '3';

pub struct Worksheet<'a> {
    columns: &'a [Column],
    column_names: Vec<String>,
    /// The number of rows beneath the titles.
    pub rows: usize,
    /// What has not been written yet.
    xml: String,
}

impl<'a> Worksheet<'a> {
    pub fn new(columns: &'a [Column], widths: &[usize]) -> Self {
        let mut xml = format!(
            r#"{DECLARATION}<worksheet xmlns="{MAIN}"><sheetViews><sheetView workbookViewId="0">
<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>"#
        );
        for (&width, number) in widths.iter().zip(1..) {
            let width = width.min(MAX_COLUMN_WIDTH) + 4;
            let _ = write!(
                xml,
                r#"<col min="{number}" max="{number}" width="{width}" customWidth="1"/>"#
            );
        }
        xml += r#"</cols><sheetData><row r="1">"#;
        let column_names = Vec::from_iter((0..columns.len()).map(column_name));
        for (column, name) in columns.iter().zip(&column_names) {
            push_text_cell(&mut xml, name, "1", TITLE_FORMAT, &column.title);
        }
        Self { columns, column_names, rows: 0, xml }
    }

    pub fn add(&mut self, cells: &[&str], out: &mut dyn Write) -> io::Result<()> {
        self.rows += 1;
        let (xml, row) = (&mut self.xml, (self.rows + 1).to_string());
        xml.extend(["</row>\n<row r=\"", &row, "\">"]);
        for (at, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let column = &self.column_names[at];
            if self.columns[at].is_number && cell.parse().is_ok_and(f64::is_finite) {
                let _ =
                    write!(xml, r#"<c r="{column}{row}" s="{NUMBER_FORMAT}"><v>{cell}</v></c>"#);
            } else {
                push_text_cell(xml, column, &row, TEXT_FORMAT, cell);
            }
        }
        if xml.len() >= CHUNK_BYTES {
            out.write_all(xml.as_bytes())?;
            xml.clear();
        }
        Ok(())
    }

    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let (column, row) = (column_name(self.columns.len().saturating_sub(1)), self.rows + 1);
        let _ = write!(
            self.xml,
            r#"</row></sheetData><autoFilter ref="A1:{column}{row}"/><pageSetup orientation="landscape"/></worksheet>"#
        );
        out.write_all(self.xml.as_bytes())
    }
}

fn push_text_cell(xml: &mut String, column: &str, row: &str, format: char, text: &str) {
    xml.extend(["<c r=\"", column, row, "\" s=\""]);
    xml.push(format);
    *xml += r#"" t="inlineStr"><is><t xml:space="preserve">"#;
    // Escaping goes letter by letter, and nearly all of the millions of cells need none.
    let is_plain = |byte| matches!(byte, b' ' | b','..=b':' | b'A'..=b'Z' | b'a'..=b'z');
    if text.bytes().all(is_plain) {
        *xml += text;
    } else {
        let _ = write!(xml, "{}", Escaped(&without_escapes(text)));
    }
    *xml += "</t></is></c>";
}

/// `_x0041_` would be read as an escape for A, so its underscore is itself escaped.
fn without_escapes(text: &str) -> String {
    let is_escape = |rest: &str| {
        let digits = rest.get(2..7).and_then(|tail| tail.strip_suffix('_'));
        digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let mut escaped = text.to_owned();
    for (at, _) in text.rmatch_indices("_x").filter(|&(at, _)| is_escape(&text[at..])) {
        escaped.insert_str(at, "_x005F");
    }
    escaped
}

/// A column's letters: A to Z, AA and so on.
pub fn column_name(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_name(column / 26 - 1)) }
}
