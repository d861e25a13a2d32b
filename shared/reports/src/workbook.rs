//! Sheets as an XLSX workbook: cells of text and numbers, and never a formula.
//!
//! It is written here, since a workbook library would take the portal's download beyond its 2 MB.

use std::fmt::Write as _;
use std::io::{Cursor, Write as _};

use pointwork_drawing::Escaped;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{Column, Row, Sheet};

/// Under the titles. A longer table goes on in another worksheet.
const MOST_ROWS: usize = (1 << 20) - 1;
/// In UTF-16 units.
const LONGEST_CELL: usize = 32_767;
/// In letters.
const WIDEST_COLUMN: usize = 48;

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// Format 1 is for titles, 2 for text and 3 for numbers. In the text format (49), a name stays text
/// even after someone edits its cell.
const STYLES: &str = r#"<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders>
<cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf/><xf fontId="1" applyFont="1"/>
<xf numFmtId="49" applyNumberFormat="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>
<xf applyAlignment="1"><alignment vertical="top"/></xf></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;

/// The error says what a workbook cannot hold. The same sheets give the same bytes.
pub fn xlsx(sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        archive.start_file(name, SimpleFileOptions::DEFAULT).map_err(|error| error.to_string())?;
        write!(archive, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{xml}")
            .map_err(|error| error.to_string())
    };
    let pages = Vec::from_iter(sheets.iter().flat_map(pages));
    let [mut types, mut names, mut links] = [const { String::new() }; 3];
    for ((title, ..), number) in pages.iter().zip(1..) {
        let _ = write!(
            types,
            r#"<Override PartName="/xl/worksheets/sheet{number}.xml" ContentType="{TYPE}.worksheet+xml"/>"#
        );
        let _ = write!(names, r#"<sheet name="{title}" sheetId="{number}" r:id="rId{number}"/>"#);
        links += &link(number, "worksheet", &format!("worksheets/sheet{number}.xml"));
    }
    let linked = |links: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#)
    };
    add(
        "[Content_Types].xml",
        format!(
            r#"<Types xmlns="{PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{TYPE}.styles+xml"/>{types}</Types>"#
        ),
    )?;
    add("_rels/.rels", linked(link(1, "officeDocument", "xl/workbook.xml")))?;
    add(
        "xl/workbook.xml",
        format!(
            r#"<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><bookViews><workbookView/></bookViews><sheets>{names}</sheets></workbook>"#
        ),
    )?;
    add(
        "xl/_rels/workbook.xml.rels",
        linked(links + &link(pages.len() + 1, "styles", "styles.xml")),
    )?;
    add("xl/styles.xml", format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#))?;
    for ((title, columns, rows), number) in pages.iter().zip(1..) {
        let xml =
            worksheet(columns, rows).map_err(|cause| format!("in the table {title}, {cause}"))?;
        add(&format!("xl/worksheets/sheet{number}.xml"), xml)?;
    }
    Ok(archive.finish().map_err(|error| error.to_string())?.into_inner())
}

/// Each with its title, which is never a user's text.
fn pages(sheet: &Sheet) -> impl Iterator<Item = (String, &[Column], &[Row])> {
    let chunks = sheet.rows.chunks(MOST_ROWS).chain(sheet.rows.is_empty().then_some(&[][..]));
    chunks.zip(1..).map(|(rows, page)| {
        let title = if page == 1 { sheet.title.clone() } else { format!("{} {page}", sheet.title) };
        (title, &sheet.columns[..], rows)
    })
}

fn link(number: usize, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="rId{number}" Type="{OFFICE}/{kind}" Target="{target}"/>"#)
}

fn worksheet(columns: &[Column], rows: &[Row]) -> Result<String, String> {
    let mut xml = format!(
        r#"<worksheet xmlns="{MAIN}"><sheetViews><sheetView workbookViewId="0">
<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>"#
    );
    for (at, column) in columns.iter().enumerate() {
        let widths = rows.iter().map(|row| row.cells[at].len()).chain([column.title.len()]);
        let (number, width) = (at + 1, widths.max().unwrap_or(0).min(WIDEST_COLUMN) + 4);
        let _ =
            write!(xml, r#"<col min="{number}" max="{number}" width="{width}" customWidth="1"/>"#);
    }
    xml += r#"</cols><sheetData><row r="1">"#;
    columns
        .iter()
        .enumerate()
        .for_each(|(at, own)| text_cell(&mut xml, &format!("{}1", letters(at)), 1, &own.title));
    for (row, number) in rows.iter().zip(2..) {
        let _ = write!(xml, "</row>\n<row r=\"{number}\">");
        for (at, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let place = format!("{}{number}", letters(at));
            if cell.len() > LONGEST_CELL && cell.encode_utf16().count() > LONGEST_CELL {
                return Err(format!(
                    "cell {place} has more than the {LONGEST_CELL} letters that a workbook allows; use CSV"
                ));
            } else if columns[at].is_number && cell.parse().is_ok_and(f64::is_finite) {
                let _ = write!(xml, r#"<c r="{place}" s="3"><v>{cell}</v></c>"#);
            } else {
                text_cell(&mut xml, &place, 2, cell);
            }
        }
    }
    let corner = format!("{}{}", letters(columns.len().saturating_sub(1)), rows.len() + 1);
    Ok(xml
        + &format!(
            r#"</row></sheetData><autoFilter ref="A1:{corner}"/><pageSetup orientation="landscape"/></worksheet>"#
        ))
}

fn text_cell(xml: &mut String, place: &str, format: u8, text: &str) {
    // `_x0041_` would be read as an escape for A, so its underscore is itself escaped.
    let is_escape = |rest: &str| {
        rest.get(2..7)
            .and_then(|own| own.strip_suffix('_'))
            .is_some_and(|own| own.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let mut text = text.to_owned();
    for at in Vec::from_iter(
        text.rmatch_indices("_x").map(|(at, _)| at).filter(|&at| is_escape(&text[at..])),
    ) {
        text.insert_str(at, "_x005F");
    }
    let _ = write!(
        xml,
        r#"<c r="{place}" s="{format}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>"#,
        Escaped(&text)
    );
}

/// A column's name: A to Z, AA and so on.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
