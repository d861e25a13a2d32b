//! A grid of cells, whichever kind of file it came from.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::read::MultiGzDecoder;
use pointwork_layout::Limit;

use crate::TableError;
use crate::report::Address;

/// The limit on cells. It is below [`Limit::Items`], since each cell is held with its text.
const MAX_CELLS: usize = 5_000_000;
const GZIP: [u8; 2] = [0x1F, 0x8B];

#[derive(Default)]
pub struct Sheet {
    /// The sheet's name in a workbook. A text file has none.
    pub name: Option<String>,
    /// The rows that are not empty, from the top down.
    pub rows: Vec<Row>,
    pub is_comma_separated: bool,
}

pub struct Row {
    pub number: usize,
    /// The cells that are not empty, each with its column, from left to right.
    pub cells: Vec<(usize, Cell)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub text: String,
    pub content: Content,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Text,
    /// The workbook holds it as a number, so the point in its text is a decimal one.
    Number,
    /// The cell has no usable value. Its text says what it holds, such as “a date or time”.
    Unusable,
}

impl Cell {
    pub fn unusable(what: String) -> Self {
        Self { text: what, content: Content::Unusable }
    }

    /// A cell with this text, trimmed. `None` if the text is blank.
    pub fn text(text: &str) -> Option<Self> {
        let is_blank = |letter: char| letter.is_whitespace() || "\u{FEFF}\u{200B}".contains(letter);
        let text = text.trim_matches(is_blank);
        (!text.is_empty()).then(|| Self { text: text.into(), content: Content::Text })
    }
}

impl Row {
    pub fn get(&self, column: usize) -> Option<&Cell> {
        let index =
            self.cells.binary_search_by_key(&column, |&(stored_column, _)| stored_column).ok()?;
        Some(&self.cells[index].1)
    }
}

impl Sheet {
    pub fn address(&self, row: usize, column: usize) -> Address<'_> {
        Address { sheet: self.name.as_deref(), row, column }
    }

    pub fn first_cell(&self) -> Address<'_> {
        let first = self.rows.first().map(|row| (row.number, row.cells[0].0));
        let (row, column) = first.unwrap_or_default();
        self.address(row, column)
    }
}

pub fn check_cells(count: usize) -> Result<(), TableError> {
    if count > MAX_CELLS {
        let cause = format!("it is beyond the limit of {MAX_CELLS} cells in a table");
        return Err(TableError::new(cause));
    }
    Ok(())
}

/// The size of what is being unpacked, or one more than its limit. None of it is kept.
pub fn unpacked_size(unpacking: impl Read) -> io::Result<usize> {
    let max_bytes = Limit::UnpackedBytes.most() as u64;
    io::copy(&mut unpacking.take(max_bytes + 1), &mut io::sink()).map(|size| size as usize)
}

/// The first bytes of a file, through gzip if it is packed.
pub fn opening(bytes: &[u8], max_bytes: usize) -> io::Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(&GZIP) {
        return Ok(bytes[..bytes.len().min(max_bytes)].into());
    }
    let mut unpacked = Vec::new();
    MultiGzDecoder::new(bytes).take(max_bytes as u64).read_to_end(&mut unpacked)?;
    Ok(unpacked.into())
}

pub fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, TableError> {
    Limit::FileBytes.check(bytes.len()).map_err(TableError::new)?;
    if !bytes.starts_with(&GZIP) {
        return Ok(bytes.into());
    }
    let damaged =
        |error| TableError::new(format!("the gzip data is damaged or cut short: {error}"));
    let size = unpacked_size(MultiGzDecoder::new(bytes)).map_err(damaged)?;
    Limit::UnpackedBytes.check(size).map_err(TableError::new)?;
    opening(bytes, size).map_err(damaged)
}
