//! A grid of cells, whichever kind of file it came from.

use std::ops::Range;

use crate::TableError;
use crate::header::is_in;
use crate::number_format::Formatted;
use crate::report::{Address, Notes};

/// The limit on cells. It is below the limit on items in a file, since each cell is held with its
/// text.
const MAX_CELLS: usize = 5_000_000;
pub const MAX_ROWS_ABOVE: usize = 50;

#[derive(Default)]
pub struct Sheet {
    /// The sheet's name in a workbook. A text file has none.
    pub name: Option<String>,
    /// The rows that are not empty, from the top down.
    pub rows: Vec<Row>,
    pub is_comma_separated: bool,
    /// In text, the number of cells of each row, with the empty rows and cells.
    pub line_widths: Vec<usize>,
}

pub struct Row {
    pub number: usize,
    /// The cells that are not empty, each with its column, from left to right.
    pub cells: Vec<(usize, Cell)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// What the cell shows.
    pub text: String,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Text,
    /// The workbook holds it as a number, so the point in its text is a decimal one.
    Number,
    /// The workbook holds it as a number, and its format shows it as something else.
    Formatted(Box<Formatted>),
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

    /// The indexes of the rows that may hold the titles.
    pub fn possible_title_rows(&self) -> Range<usize> {
        0..self.rows.len().min(MAX_ROWS_ABOVE + 1)
    }

    /// The rows of data under a header, without repeated titles, remarks and totals.
    pub fn rows_under(
        &self,
        header: Range<usize>,
        notes: &mut Notes,
    ) -> Result<Vec<&Row>, TableError> {
        let (titles, rows) = (&self.rows[header.start], &self.rows[header.end..]);
        let last_title = titles.cells.last().map_or(0, |&(index, _)| index);
        let mut data = Vec::new();
        for row in rows.iter().filter(|row| row.cells != titles.cells) {
            let (at, first) = (self.address(row.number, row.cells[0].0), &row.cells[0].1);
            let is_number = |cell: &Cell| matches!(cell.content, Content::Formatted(_));
            let is_prose = row.cells.len() == 1
                && !is_number(first)
                && !first.text.starts_with(char::is_numeric);
            let is_rule = row
                .cells
                .iter()
                .all(|(_, cell)| !is_number(cell) && !cell.text.contains(char::is_alphanumeric));
            let is_total = is_in("total totals sum", &first.text.to_lowercase())
                && rows.last().is_some_and(|last| last.number == row.number);
            if is_prose || is_rule || is_total || first.text.starts_with("# ") {
                notes.skip(at, format!("the row “{}”", first.text));
                continue;
            }
            for (index, _) in row.cells.iter().filter(|(index, _)| titles.get(*index).is_none()) {
                let at = self.address(row.number, *index);
                if self.is_comma_separated && *index > last_title {
                    return Err(
                        at.error("this cell has no title; a value with a comma in it needs quotes")
                    );
                }
                notes.skip(at, "it has no title");
            }
            data.push(row);
        }
        Ok(data)
    }
}

pub fn check_cells(count: usize) -> Result<(), TableError> {
    if count > MAX_CELLS {
        let cause = format!("it is beyond the limit of {MAX_CELLS} cells in a table");
        return Err(TableError::new(cause));
    }
    Ok(())
}
