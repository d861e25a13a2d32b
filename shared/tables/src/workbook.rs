//! XLSX, read cell by cell so that a stray value far out costs nothing.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use pointwork_layout::Limit;
use pointwork_layout::input::{opening, unpacked, unpacked_size};
use zip::ZipArchive;

use crate::TableError;
use crate::number_format::NumberFormat;
use crate::report::Notes;
use crate::sheet::{Cell, Row, Sheet, check_cells};

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;
type Cells = BTreeMap<(u32, u32), Cell>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    let has_workbook = |bytes: &[u8]| {
        ZipArchive::new(Cursor::new(bytes))
            .is_ok_and(|mut archive| archive.by_name("xl/workbook.xml").is_ok())
    };
    opening(bytes, 4).is_ok_and(|magic| *magic == *b"PK\x03\x04")
        && unpacked(bytes).is_ok_and(|bytes| has_workbook(&bytes))
}

pub fn read(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Sheet>, TableError> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut totals) = (Vec::new(), ReadTotals::default());
    for metadata in workbook.sheets_metadata().to_vec() {
        if metadata.typ != SheetType::WorkSheet || metadata.visible != SheetVisible::Visible {
            notes.skip(format!("sheet “{}”", metadata.name), "it is hidden, or is no worksheet");
            continue;
        }
        let mut cells = values(&mut workbook, &metadata.name, &mut totals)?;
        mark_uncomputed(&mut workbook, &metadata.name, &mut cells, &mut totals)?;
        fill_merged(&mut workbook, &metadata.name, &mut cells, &mut totals)?;
        let mut rows: Vec<Row> = Vec::new();
        for ((row, column), cell) in cells {
            let (number, cell) = (row as usize, (column as usize, cell));
            match rows.last_mut() {
                Some(last) if last.number == number => last.cells.push(cell),
                _ => rows.push(Row { number, cells: vec![cell] }),
            }
        }
        sheets.push(Sheet { name: Some(metadata.name), rows, ..Sheet::default() });
    }
    Ok(sheets)
}

/// What has been read so far. Shared strings and merged cells make much of few bytes.
#[derive(Default)]
struct ReadTotals {
    cells: usize,
    bytes: usize,
}

impl ReadTotals {
    fn add(&mut self, cell: Cell) -> Result<Cell, TableError> {
        self.cells += 1;
        self.bytes += cell.text.len();
        check_cells(self.cells)?;
        Limit::UnpackedBytes.check(self.bytes).map_err(TableError::new)?;
        Ok(cell)
    }
}

/// Checks the unpacked size by unpacking everything once, since the sizes that an archive states
/// may be false.
fn check_size(bytes: &[u8]) -> Result<(), TableError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut size = 0;
    for index in 0..archive.len() {
        size += unpacked_size(archive.by_index(index).map_err(damaged)?).map_err(damaged)?;
        Limit::UnpackedBytes.check(size).map_err(TableError::new)?;
    }
    Ok(())
}

fn values(
    workbook: &mut Workbook<'_>,
    name: &str,
    totals: &mut ReadTotals,
) -> Result<Cells, TableError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = Vec::from_iter(reader.styles().iter().map(|style| match &style.number_format {
        Some(format) => NumberFormat::new(format.format_id, &format.format_code),
        None => NumberFormat::default(),
    }));
    let general = NumberFormat::default();
    let mut cells = Cells::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = formats.get(style).unwrap_or(&general);
        let read = match cell.get_value() {
            DataRef::Empty => None,
            DataRef::Int(value) => Some(format.number(*value as f64)),
            DataRef::Float(value) => Some(format.number(*value)),
            DataRef::String(text) => format.text(text),
            DataRef::SharedString(text) => format.text(text),
            DataRef::Bool(value) => Cell::text(&value.to_string()),
            DataRef::Error(error) => Some(Cell::unusable(format!("the error {error}"))),
            _ => {
                Some(Cell::unusable("a date or a time; format it as text and type it again".into()))
            }
        };
        if let Some(read) = read {
            cells.insert(cell.get_position(), totals.add(read)?);
        }
    }
    Ok(cells)
}

/// Marks formulas with no stored result as unusable. Programs that write formulas often store none,
/// and such a cell must not pass for blank.
fn mark_uncomputed(
    workbook: &mut Workbook<'_>,
    name: &str,
    cells: &mut Cells,
    totals: &mut ReadTotals,
) -> Result<(), TableError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            let what = "a formula with no stored result; open the workbook and save it again";
            cells.insert(cell.pos, totals.add(Cell::unusable(what.into()))?);
        }
    }
    Ok(())
}

/// Copies a cell that is merged downward into each of its rows.
fn fill_merged(
    workbook: &mut Workbook<'_>,
    name: &str,
    cells: &mut Cells,
    totals: &mut ReadTotals,
) -> Result<(), TableError> {
    let mut used = Vec::from_iter(cells.keys().map(|position| position.0));
    used.dedup();
    for region in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
        let Some(cell) = cells.get(&region.start).cloned() else { continue };
        let below = &used[used.partition_point(|&row| row <= region.start.0)..];
        for &row in below.iter().take_while(|&&row| row <= region.end.0) {
            cells.insert((row, region.start.1), totals.add(cell.clone())?);
        }
    }
    Ok(())
}

fn damaged(error: impl Display) -> TableError {
    TableError::new(format!("the workbook is damaged: {error}"))
}
