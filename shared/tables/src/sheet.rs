//! A grid of cells, whichever kind of file it came from.

use crate::TableError;
use crate::report::Address;

/// The limit on cells. It is below the limit on items in a file, since each cell is held with its
/// text.
const MAX_CELLS: usize = 5_000_000;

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
