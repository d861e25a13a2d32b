//! Sheets as an XLSX workbook: cells of text and numbers, and never a formula.
//!
//! It is written here, since a workbook library would take the portal's download beyond its 2 MB.

mod extent;
mod worksheet;

use std::fmt::Write as _;
use std::io::{self, Write};

use zip::write::{SimpleFileOptions, StreamWriter, ZipWriter};

use crate::{Sheet, SheetStream};
use extent::{Extent, MAX_WORKSHEET_ROWS};
use worksheet::Worksheet;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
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

type Archive<'a> = ZipWriter<StreamWriter<DiscardAfterFailure<'a>>>;

/// Tables that are known to fit. Only one row of them is in memory at a time.
pub struct Workbook<'a> {
    tables: Vec<(SheetStream<'a>, Extent)>,
}

/// A workbook in memory. The error says what a workbook cannot hold.
pub fn xlsx(sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let workbook = Workbook::plan(sheets.iter().map(SheetStream::of).collect())?;
    let mut bytes = Vec::new();
    workbook.write(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

impl<'a> Workbook<'a> {
    /// Checks that the sheets fit. The error says what a workbook cannot hold. No title may be a
    /// user's text.
    pub fn plan(sheets: Vec<SheetStream<'a>>) -> Result<Self, String> {
        let tables = sheets.into_iter().map(|sheet| Extent::of(&sheet).map(|size| (sheet, size)));
        Ok(Self { tables: tables.collect::<Result<_, _>>()? })
    }

    /// Writes the workbook. The same sheets give the same bytes.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut archive = ZipWriter::new_stream(DiscardAfterFailure { out, has_failed: false });
        for (name, xml) in index_parts(&self.worksheet_titles()) {
            archive.start_file(name, SimpleFileOptions::DEFAULT)?;
            archive.write_all(format!("{DECLARATION}{xml}").as_bytes())?;
        }
        let mut number = 0;
        for (sheet, extent) in &self.tables {
            let mut start_worksheet = |archive: &mut Archive<'_>| {
                number += 1;
                let name = format!("xl/worksheets/sheet{number}.xml");
                archive.start_file(name, SimpleFileOptions::DEFAULT)?;
                io::Result::Ok(Worksheet::new(&sheet.columns, &extent.widths))
            };
            let mut worksheet = start_worksheet(&mut archive)?;
            sheet.read(|cells| {
                if worksheet.rows == MAX_WORKSHEET_ROWS {
                    worksheet.finish(&mut archive)?;
                    worksheet = start_worksheet(&mut archive)?;
                }
                worksheet.add(cells, &mut archive)
            })?;
            worksheet.finish(&mut archive)?;
        }
        archive.finish()?;
        Ok(())
    }

    /// Scripts find a table's worksheets by these names: `Conflicts`, `Conflicts 2` and so on.
    fn worksheet_titles(&self) -> Vec<String> {
        let mut titles = Vec::new();
        for (SheetStream { title, .. }, extent) in &self.tables {
            titles.push(title.clone());
            titles.extend((2..=extent.worksheets()).map(|part| format!("{title} {part}")));
        }
        titles
    }
}

/// The name and the XML of each part of the archive but the worksheets.
fn index_parts(titles: &[String]) -> [(&'static str, String); 5] {
    let [mut types, mut names, mut links] = [const { String::new() }; 3];
    for (title, number) in titles.iter().zip(1..) {
        let _ = write!(
            types,
            r#"<Override PartName="/xl/worksheets/sheet{number}.xml" ContentType="{TYPE}.worksheet+xml"/>"#
        );
        let _ = write!(names, r#"<sheet name="{title}" sheetId="{number}" r:id="rId{number}"/>"#);
        links += &link(number, "worksheet", &format!("worksheets/sheet{number}.xml"));
    }
    links += &link(titles.len() + 1, "styles", "styles.xml");
    let linked = |links: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#)
    };
    let content_types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{TYPE}.styles+xml"/>{types}</Types>"#
    );
    let workbook = format!(
        r#"<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><bookViews><workbookView/></bookViews><sheets>{names}</sheets></workbook>"#
    );
    [
        ("[Content_Types].xml", content_types),
        ("_rels/.rels", linked(link(1, "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", workbook),
        ("xl/_rels/workbook.xml.rels", linked(links)),
        ("xl/styles.xml", format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#)),
    ]
}

fn link(number: usize, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="rId{number}" Type="{OFFICE}/{kind}" Target="{target}"/>"#)
}

/// Discards all that follows a failed write. A `ZipWriter` that is dropped tries to finish its
/// archive, and prints to standard error if it cannot.
struct DiscardAfterFailure<'a> {
    out: &'a mut dyn Write,
    has_failed: bool,
}

impl Write for DiscardAfterFailure<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.has_failed {
            self.out.write_all(bytes).inspect_err(|_| self.has_failed = true)?;
        }
        Ok(bytes.len())
    }

    /// Flushing is left to the owner of the output.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
