//! XLSX, read cell by cell so that a stray value far out costs nothing.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use crate::TableError;
use crate::report::Notes;
use crate::sheet::{Cell, Content, MOST_BYTES, MOST_CELLS, Row, Sheet, opening, too_large};

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;
type Cells = BTreeMap<(u32, u32), Cell>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    let has_workbook = |bytes: &[u8]| {
        ZipArchive::new(Cursor::new(bytes))
            .is_ok_and(|mut own| own.by_name("xl/workbook.xml").is_ok())
    };
    opening(bytes, 4).is_ok_and(|magic| *magic == *b"PK\x03\x04")
        && opening(bytes, MOST_BYTES).is_ok_and(|bytes| has_workbook(&bytes))
}

pub fn read(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Sheet>, TableError> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), Room { cells: MOST_CELLS, bytes: MOST_BYTES });
    for about in workbook.sheets_metadata().to_vec() {
        if about.typ != SheetType::WorkSheet || about.visible != SheetVisible::Visible {
            notes.skip(format!("sheet “{}”", about.name), "it is hidden, or is no worksheet");
            continue;
        }
        let mut cells = values(&mut workbook, &about.name, &mut room)?;
        mark_uncomputed(&mut workbook, &about.name, &mut cells, &mut room)?;
        fill_merged(&mut workbook, &about.name, &mut cells, &mut room)?;
        let mut rows: Vec<Row> = Vec::new();
        for ((row, column), cell) in cells {
            let (number, cell) = (row as usize, (column as usize, cell));
            match rows.last_mut() {
                Some(last) if last.number == number => last.cells.push(cell),
                _ => rows.push(Row { number, cells: vec![cell] }),
            }
        }
        sheets.push(Sheet { name: Some(about.name), rows, is_comma_separated: false });
    }
    Ok(sheets)
}

/// What may still be held. Shared strings and merged cells make much of few bytes.
struct Room {
    cells: usize,
    bytes: u64,
}

impl Room {
    fn take(&mut self, cell: Cell) -> Result<Cell, TableError> {
        self.cells = self.cells.checked_sub(1).ok_or_else(too_large)?;
        self.bytes = self.bytes.checked_sub(cell.text.len() as u64).ok_or_else(too_large)?;
        Ok(cell)
    }
}

/// Unpacks everything once, since the sizes that an archive states may be false.
fn check_size(bytes: &[u8]) -> Result<(), TableError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MOST_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn values(workbook: &mut Workbook<'_>, name: &str, room: &mut Room) -> Result<Cells, TableError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let per_cent =
        Vec::from_iter(formats.map(|own| own.is_some_and(|own| is_per_cent(&own.format_code))));
    let mut cells = Cells::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let number = |value: f64| {
            let is_per_cent = per_cent.get(style) == Some(&true);
            let text = if is_per_cent { format!("{}%", value * 100.0) } else { value.to_string() };
            Some(Cell { text, content: Content::Number })
        };
        let read = match cell.get_value() {
            DataRef::Empty => None,
            DataRef::Int(value) => number(*value as f64),
            DataRef::Float(value) => number(*value),
            DataRef::String(text) => Cell::text(text),
            DataRef::SharedString(text) => Cell::text(text),
            DataRef::Bool(value) => Cell::text(&value.to_string()),
            DataRef::Error(error) => Some(Cell::unusable(format!("the error {error}"))),
            _ => {
                Some(Cell::unusable("a date or a time; format it as text and type it again".into()))
            }
        };
        if let Some(read) = read {
            cells.insert(cell.get_position(), room.take(read)?);
        }
    }
    Ok(cells)
}

/// A sign in quotes or after a backslash is only shown, and does not scale the number.
fn is_per_cent(format: &str) -> bool {
    format.split('"').step_by(2).any(|code| code.replace("\\%", "").replace("_%", "").contains('%'))
}

/// Programs that write formulas often store no result, and such a cell must not pass for blank.
fn mark_uncomputed(
    workbook: &mut Workbook<'_>,
    name: &str,
    cells: &mut Cells,
    room: &mut Room,
) -> Result<(), TableError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            let what = "a formula with no stored result; open the workbook and save it again";
            cells.insert(cell.pos, room.take(Cell::unusable(what.into()))?);
        }
    }
    Ok(())
}

/// A cell that is merged downward holds for each of its rows.
fn fill_merged(
    workbook: &mut Workbook<'_>,
    name: &str,
    cells: &mut Cells,
    room: &mut Room,
) -> Result<(), TableError> {
    let mut used = Vec::from_iter(cells.keys().map(|own| own.0));
    used.dedup();
    for region in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
        let Some(cell) = cells.get(&region.start).cloned() else { continue };
        let below = &used[used.partition_point(|&row| row <= region.start.0)..];
        for &row in below.iter().take_while(|&&row| row <= region.end.0) {
            cells.insert((row, region.start.1), room.take(cell.clone())?);
        }
    }
    Ok(())
}

fn damaged(error: impl Display) -> TableError {
    TableError::new(format!("the workbook is damaged: {error}"))
}
