//! The rows under a header, and the values in their cells.

use std::collections::BTreeSet;

use pointwork_layout::typed::{self, Entered};
use pointwork_layout::{Direction, Gradient, Length, Speed};

use crate::header::{Column, Header, Kind, Measure, Role, Title, is_in};
use crate::numbers::{DecimalMark, MarkSource, Notation};
use crate::report::{Address, Notes};
use crate::sheet::{Cell, Content, Row, Sheet};
use crate::values::{self, is_bare, is_plus_form, length};
use crate::{Options, TableError};

pub struct InputTable<'s> {
    pub kind: Kind,
    pub measure: Measure,
    /// What stands above the titles.
    pub preamble: &'s [Row],
    pub rows: Vec<&'s Row>,
    pub sheet: &'s Sheet,
    titles: &'s Row,
    columns: Vec<Column>,
    notation: Notation,
}

/// The result of reading a cell. `Ok(None)` is an empty cell, or a column that the table lacks.
pub type Read<T> = Result<Option<T>, TableError>;

impl<'s> InputTable<'s> {
    pub fn new(
        sheet: &'s Sheet,
        header: Header,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self, TableError> {
        let Header { kind, mut columns, rows } = header;
        columns.retain(|column| kind.reads(column.role));
        let mut table = Self {
            kind,
            measure: Measure::Offset,
            preamble: &sheet.rows[..rows.start],
            rows: Vec::new(),
            sheet,
            titles: &sheet.rows[rows.start],
            columns,
            notation: Notation { mark: options.decimal_mark, source: MarkSource::User },
        };
        table.check_titles(notes)?;
        table.rows = sheet.rows_under(rows, notes)?;
        table.settle_measure(notes)?;
        table.settle_units(notes)?;
        if options.decimal_mark.is_none() {
            table.notation = Notation { mark: table.shown_mark(), source: MarkSource::File };
        }
        Ok(table)
    }

    /// The same table, for a user who pasted it and so cannot name a decimal mark.
    pub fn pasted(self) -> Self {
        Self { notation: Notation { source: MarkSource::Paste, ..self.notation }, ..self }
    }

    fn check_titles(&self, notes: &mut Notes) -> Result<(), TableError> {
        for (index, cell) in &self.titles.cells {
            let at = self.sheet.address(self.titles.number, *index);
            let Some(column) = self.columns.iter().find(|column| column.index == *index) else {
                notes.skip(at, format!("the column “{}”", cell.text));
                continue;
            };
            // As in “Gradient (1/1000)” or “Offset (100 m)”.
            let scale = column.remark.split(' ').find(|word| is_in("10 100 1000", word));
            if let (Some(unit), Some(scale)) = (column.unit, scale) {
                return Err(at.error(format!(
                    "“{scale}” in this title may scale its unit, {unit}; give the values in a \
                     plain unit"
                )));
            }
            if column.unit.is_some() && !column.remark.is_empty() && self.kind != Kind::Survey {
                notes.skip(at, format!("the words “{}” in this title", column.remark));
            }
            if let Some(first) = self.column(column.role).filter(|first| first.index != *index) {
                let (first, second) = (&first.title, &column.title);
                return Err(at.error(format!(
                    "“{second}” and “{first}” give the same thing; remove or rename one"
                )));
            }
        }
        Ok(())
    }

    fn settle_measure(&mut self, notes: &mut Notes) -> Result<(), TableError> {
        let places = || [Role::From, Role::To].into_iter().filter_map(|role| self.column(role));
        let stated = Vec::from_iter(places().filter_map(|column| column.measure));
        if stated.windows(2).any(|pair| pair[0] != pair[1]) {
            return Err(self.title(Role::To).error("one end is an offset, and one a kilometrage"));
        }
        let has_plus =
            places().any(|column| self.cells(column).any(|cell| is_plus_form(&cell.text)));
        let is_kilometrage = has_plus || !self.has(Role::Track);
        let shown = if is_kilometrage { Measure::Kilometrage } else { Measure::Offset };
        self.measure = stated.first().copied().unwrap_or(shown);
        if stated.is_empty() && self.has(Role::From) && !has_plus {
            let what = if is_kilometrage { "kilometrages" } else { "offsets from a track's start" };
            notes.assume(self.title(Role::From), format!("places are {what}"));
        }
        Ok(())
    }

    /// Gives each numeric column a unit. A number that states no unit takes its title's, or else
    /// the usual one.
    fn settle_units(&mut self, notes: &mut Notes) -> Result<(), TableError> {
        use Role::*;
        for at in 0..self.columns.len() {
            let column = &self.columns[at];
            let other_end = || [From, To].into_iter().find_map(|role| self.column(role)?.unit);
            let usual = match column.role {
                _ if column.unit.is_some() => continue,
                From | To if self.measure == Measure::Kilometrage => other_end().unwrap_or("km"),
                From | To => other_end().unwrap_or("m"),
                Length | Easting | Northing | Height => "m",
                Gradient => "‰",
                Speed => "km/h",
                _ => continue,
            };
            let (title, is_axis) =
                (self.title(column.role), matches!(column.role, Easting | Northing));
            if !column.remark.is_empty() && !is_axis {
                let remark = &column.remark;
                return Err(title.error(format!("“{remark}” is no known unit, such as {usual}")));
            }
            if self.cells(column).any(|cell| is_bare(&cell.text)) {
                notes.assume(title, format!("“{}” is in {usual}", column.title));
            }
            (self.columns[at].unit, self.columns[at].is_unit_assumed) = (Some(usual), true);
        }
        Ok(())
    }

    fn shown_mark(&self) -> Option<DecimalMark> {
        let cells = self
            .columns
            .iter()
            .flat_map(|column| self.cells(column).map(move |cell| (column, cell)));
        values::shown_mark(&Vec::from_iter(cells), self.sheet.is_comma_separated)
    }

    fn cells(&self, column: &Column) -> impl Iterator<Item = &'s Cell> {
        self.rows.iter().filter_map(|row| row.get(column.index))
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// The row's cell in the column with this role, or its first cell if there is no such column.
    pub fn address(&self, row: &Row, role: Role) -> Address<'s> {
        self.sheet
            .address(row.number, self.column(role).map_or(row.cells[0].0, |column| column.index))
    }

    pub fn title(&self, role: Role) -> Address<'s> {
        self.address(self.titles, role)
    }

    pub fn title_at(&self, index: usize) -> Address<'s> {
        self.sheet.address(self.titles.number, index)
    }

    /// Each column that has cells and is not read, with its title, which may be empty.
    pub fn skipped_columns(&self) -> impl Iterator<Item = (usize, Title)> {
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let mut indexes = BTreeSet::from_iter(cells.map(|&(index, _)| index));
        indexes.retain(|&index| self.columns.iter().all(|column| column.index != index));
        let title = |index| self.titles.get(index).map_or("", |cell| &cell.text);
        indexes.into_iter().map(move |index| (index, Title::parse(title(index))))
    }

    pub fn first_title(&self) -> Address<'s> {
        self.sheet.address(self.titles.number, self.titles.cells[0].0)
    }

    /// Turns an empty cell into an error.
    pub fn needed<T>(&self, row: &Row, role: Role, read: Read<T>) -> Result<T, TableError> {
        let title = self.column(role).map_or("", |column| &column.title);
        read?.ok_or_else(|| self.address(row, role).error(format!("“{title}” is empty here")))
    }

    pub fn text(&self, row: &'s Row, role: Role) -> Read<&'s str> {
        match self.column(role).and_then(|column| row.get(column.index)) {
            Some(Cell { text, content: Content::Unusable }) => {
                Err(self.address(row, role).error(format!("this cell holds {text}")))
            }
            cell => Ok(cell.map(|cell| &*cell.text)),
        }
    }

    /// Hands `read` a cell with its decimal mark settled, and with its unit.
    fn value<T>(&self, row: &'s Row, role: Role, read: impl Fn(&str) -> Entered<T>) -> Read<T> {
        let Some(column) = self.column(role) else { return Ok(None) };
        let Some(cell) = row.get(column.index) else { return Ok(None) };
        let value = values::quantity(column, cell, self.notation).and_then(|text| read(&text));
        value.map(Some).map_err(|cause| self.address(row, role).error(cause))
    }

    /// A cell as a length, which may be negative.
    pub fn length(&self, row: &'s Row, role: Role) -> Read<Length> {
        self.value(row, role, length)
    }

    /// An offset or a kilometrage, as the table measures.
    pub fn place(&self, row: &'s Row, role: Role) -> Result<Length, TableError> {
        let unit = self.column(role).and_then(|column| column.unit);
        self.needed(row, role, self.value(row, role, |text| self.parse_place(text, unit)))
    }

    /// The place that a cell of a skipped column would give with this decimal mark.
    pub fn place_in(&self, column: &Column, row: &Row, mark: DecimalMark) -> Option<Length> {
        let notation = Notation { mark: Some(mark), source: MarkSource::File };
        let text = values::quantity(column, row.get(column.index)?, notation).ok()?;
        self.parse_place(&text, column.unit).ok()
    }

    fn parse_place(&self, text: &str, unit: Option<&str>) -> Entered<Length> {
        match self.measure {
            // Stationing in feet is written in the same way, and counts hundreds.
            _ if is_plus_form(text) && matches!(unit, Some("ft" | "yd")) => {
                Err(format!("“{text}” would be kilometres and metres; write it as one number"))
            }
            Measure::Kilometrage if is_plus_form(text) && text.contains(['-', '−']) => {
                Err(format!("“{text}” can be read in two ways; write it in kilometres"))
            }
            Measure::Kilometrage if is_plus_form(text) || text.starts_with("km") => {
                typed::kilometrage(text.trim_end_matches(['k', 'm']))
            }
            _ => length(text),
        }
    }

    pub fn gradient(&self, row: &'s Row) -> Read<Gradient> {
        self.value(row, Role::Gradient, values::gradient)
    }

    pub fn speed(&self, row: &'s Row) -> Read<Speed> {
        self.value(row, Role::Speed, typed::speed)
    }

    pub fn degrees(&self, row: &'s Row, role: Role, limit: f64) -> Read<f64> {
        self.value(row, role, |text| {
            let degrees = Some(typed::quantity(text, &[("°", 1.0)])?);
            degrees
                .filter(|angle| angle.abs() <= limit)
                .ok_or(format!("“{text}” is beyond ±{limit}°"))
        })
    }

    /// The row's direction. `None` if the cell is empty or says both ways.
    pub fn direction(&self, row: &'s Row) -> Read<Direction> {
        let Some(text) = self.text(row, Role::Direction)? else { return Ok(None) };
        values::direction(text).map_err(|cause| self.address(row, Role::Direction).error(cause))
    }
}
