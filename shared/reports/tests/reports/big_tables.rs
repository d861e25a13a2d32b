use std::io::{self, Cursor, Write};

use pointwork_compiler::compile;
use pointwork_reports::ColumnSpec::Text;
use pointwork_reports::compare::{Comparison, SiteWork};
use pointwork_reports::spreadsheet::{Workbook, write_csv};
use pointwork_reports::{Labels, ReportTable, SheetStream, write_report};
use pointwork_test_projects::{project, throat};
use zip::ZipArchive;

use crate::support::*;

/// The most rows beneath a worksheet's titles.
const MAX_WORKSHEET_ROWS: usize = 1_048_575;

fn repeated(cell: &str, rows: usize) -> SheetStream<'_> {
    SheetStream::new("Long", &[Text("Cell")], move |reader| {
        (0..rows).try_for_each(|_| reader(&[cell]))
    })
}

fn refusal(sheet: SheetStream<'_>) -> Option<String> {
    Workbook::plan(vec![sheet]).err()
}

#[test]
fn a_streamed_table_has_the_cells_of_the_whole_one() {
    for project in (0..10).map(project).chain([throat(3, 11)]) {
        let compilation = compile(&project);
        let labels = Labels::new(&project, &compilation);
        for table in ReportTable::ALL {
            let (sheet, stream, mut rows) = (table.sheet(&labels), table.stream(&labels), vec![]);
            let read = stream.read(|cells| {
                rows.push(Vec::from_iter(cells.iter().map(ToString::to_string)));
                Ok(())
            });
            read.unwrap();
            assert_eq!(sheet.table, Some(table));
            assert_eq!(stream.columns, sheet.columns);
            assert_eq!(rows, Vec::from_iter(sheet.rows.into_iter().map(|row| row.cells)));
        }
    }
}

#[test]
fn a_table_goes_on_in_another_worksheet_and_loses_no_row() {
    let rows = SheetStream::new("Long", &[Text("Cell")], |reader| {
        (1..MAX_WORKSHEET_ROWS).try_for_each(|_| reader(&[""]))?;
        ["last", "next"].iter().try_for_each(|cell| reader(&[cell]))
    });
    let mut bytes = Vec::new();
    Workbook::plan(vec![rows, repeated("other", 0)]).unwrap().write(&mut bytes).unwrap();
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut part = |name: &str| io::read_to_string(archive.by_name(name).unwrap()).unwrap();
    let cell = |place, text| {
        format!(
            r#"<c r="{place}" s="2" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c></row></sheetData>"#
        )
    };
    assert!(part("xl/workbook.xml").contains(r#"<sheet name="Long 2" sheetId="2""#));
    assert!(part("xl/worksheets/sheet1.xml").contains(&cell("A1048576", "last")));
    assert!(part("xl/worksheets/sheet2.xml").contains(&cell("A2", "next")));
    assert!(part("xl/worksheets/sheet3.xml").contains(r#"<autoFilter ref="A1:A1"/>"#));
}

#[test]
fn what_excel_cannot_hold_is_refused_before_anything_is_written() {
    // Excel counts in UTF-16, where this letter takes two places.
    let longest = "🚂".repeat(16_383) + "é";
    assert_eq!(refusal(repeated(&longest, 1)), None);
    assert_eq!(
        refusal(repeated(&(longest + "x"), 1)).unwrap(),
        "in the table Long, cell A2 has more than the 32767 letters that a workbook allows; use CSV"
    );

    let wide = |columns| SheetStream::new("Wide", &vec![Text("Cell"); columns], |_| Ok(()));
    assert_eq!(refusal(wide(16_384)), None);
    assert_eq!(
        refusal(wide(16_385)).unwrap(),
        "in the table Wide, there are more than the 16384 columns that a workbook allows; use CSV"
    );

    assert_eq!(
        refusal(repeated("", usize::MAX)).unwrap(),
        "in the table Long, there are more rows than 10 worksheets of 1048575 can hold; use CSV"
    );
}

/// A disk with room for this many bytes.
struct Disk(usize);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.checked_sub(bytes.len()).ok_or(io::ErrorKind::StorageFull)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_full_disk_is_told_wherever_it_strikes() {
    let project = throat(4, 5);
    let compilation = compile(&project);
    let labels = Labels::new(&project, &compilation);
    let check = |write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        let mut whole = Vec::new();
        write(&mut whole).unwrap();
        for room in [0, whole.len() / 2, whole.len() - 1] {
            assert_eq!(write(&mut Disk(room)).unwrap_err().kind(), io::ErrorKind::StorageFull);
        }
    };
    check(&|out| write_csv(&ReportTable::Conflicts.stream(&labels), out));
    check(&|out| write_report(&labels, out));
    check(&|out| Workbook::plan(labels.all_sheets()).unwrap().write(out));
}

#[test]
fn a_comparison_without_cells_lacks_nothing_else() {
    let old = throat(3, 4);
    let new = edited(&old, |change| change.delete(&["A1".into()].into()));
    let whole = compare(&old, &new);
    assert!(!whole.cells.is_empty());
    assert_eq!(
        Comparison::without_cells(
            &Labels::new(&old, &compile(&old)),
            &Labels::new(&new, &compile(&new)),
            SiteWork::default()
        ),
        Comparison { cells: Vec::new(), ..whole }
    );
}
