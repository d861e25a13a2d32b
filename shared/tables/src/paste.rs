//! Cells that are pasted into one of the portal's tables of elements.
//!
//! They are split and read as those of a CSV file are. If they are a whole signal, gradient or
//! speed table, [`Pasted::apply`] applies them as that file. Otherwise [`Pasted::titled_rows`] or
//! [`Pasted::untitled_rows`] gives the values for the table's own [`Field`]s.
//!
//! The portal's page links this module, so it must not reach `workbook`, `survey` or the encodings.

mod field;

use pointwork_layout::Change;
use pointwork_layout::typed::Entered;

use crate::header::{Column, Header, Kind, Measure, Role, Title, titles_with_units};
use crate::numbers::{MarkSource, Notation};
use crate::places::Places;
use crate::report::Notes;
use crate::sheet::{Cell, Row, Sheet};
use crate::table::InputTable;
use crate::{Options, Report, TableError, delimited, profiles, signals, values};
pub use field::{Field, Holds};

/// A row needs this many known titles, so that a value is not taken for one.
const MIN_TITLES: usize = 2;

pub struct Pasted<'f> {
    sheet: Sheet,
    fields: &'f [Field],
}

/// The kinds of file that a table of elements can take.
#[derive(Clone, Copy)]
pub enum FileKind {
    Signals,
    Profile,
}

pub struct PastedRow {
    /// The row's place in the paste, from 1.
    pub number: usize,
    /// The cells in the order of the fields, empty ones too.
    pub cells: Vec<PastedCell>,
}

pub struct PastedCell {
    /// The index of the cell's field.
    pub field: usize,
    pub text: String,
    /// The value as it would be typed into the field.
    pub value: Entered<String>,
}

/// A column of the paste, with the index of its field.
type FieldColumn = (usize, Column);

impl<'f> Pasted<'f> {
    pub fn split(text: &str, fields: &'f [Field]) -> Entered<Self> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let count_titles = |sheet: &Sheet| {
            let of_fields = find_titles(sheet, fields).map(|(_, known)| known);
            of_fields.max(delimited::count_titles(sheet))
        };
        let sheet = delimited::read_text(&text, b'\t', &count_titles).map_err(sentence)?;
        Ok(Self { sheet, fields })
    }

    /// Applies the cells as a file of this kind, and returns the number of rows with the report.
    /// `None` if they are no such file, or if that reading would leave out one of the fields.
    pub fn apply(
        &self,
        change: &mut Change<'_>,
        file_kind: FileKind,
    ) -> Entered<Option<(usize, Report)>> {
        let Some(header) =
            Header::find(&self.sheet).filter(|header| self.is_whole(header, file_kind))
        else {
            return Ok(None);
        };
        let mut notes = Notes::default();
        let table = InputTable::new(&self.sheet, header, &Options::default(), &mut notes)
            .map_err(sentence)?;
        let table = table.pasted();
        let project = change.project().clone();
        let (places, tables) = (Places::new(&project), [&table].into_iter());
        match file_kind {
            FileKind::Signals => signals::apply(change, tables, &places, &mut notes),
            FileKind::Profile => profiles::apply(change, tables, &places, &mut notes),
        }
        .map_err(sentence)?;
        Ok(Some((table.rows.len(), notes.into_report())))
    }

    fn is_whole(&self, header: &Header, file_kind: FileKind) -> bool {
        let kind = match file_kind {
            FileKind::Signals => Kind::Signals,
            FileKind::Profile => Kind::Profile,
        };
        let read = Vec::from_iter(header.columns.iter().filter(|column| kind.reads(column.role)));
        // Of two columns with one role, a file could read only one.
        let is_read = |index: usize| {
            let column = read.iter().find(|column| column.index == index);
            column.is_some_and(|column| {
                read.iter().filter(|other| other.role == column.role).count() == 1
            })
        };
        let of_fields = field_columns(&self.sheet, header.rows.start, self.fields);
        let lacks_track = read.iter().any(|column| column.measure == Some(Measure::Offset))
            && read.iter().all(|column| column.role != Role::Track);
        header.kind == kind
            && !lacks_track
            && of_fields.iter().all(|(_, column)| is_read(column.index))
    }

    /// The rows under the fields' titles, with a report of what was skipped. `None` if there are no
    /// titles.
    pub fn titled_rows(&self) -> Entered<Option<(Vec<PastedRow>, Report)>> {
        let Some((at, _)) = find_titles(&self.sheet, self.fields) else { return Ok(None) };
        let (titles, columns) = (&self.sheet.rows[at], field_columns(&self.sheet, at, self.fields));
        let is_known = |index: usize| columns.iter().any(|(_, column)| column.index == index);
        if let Some((_, title)) = titles.cells.iter().find(|(index, _)| !is_known(*index)) {
            return Err(format!("This table has no column “{}”.", title.text));
        }
        if let Some(pair) = columns.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("The column “{}” is there twice.", self.fields[pair[0].0].title));
        }
        let (mut notes, (_, header_rows)) = (Notes::default(), titles_with_units(&self.sheet, at));
        let rows = self.sheet.rows_under(header_rows, &mut notes).map_err(sentence)?;
        let notation = self.notation(&columns, &rows);
        let rows = rows.iter().map(|row| self.read(row.number, Some(row), &columns, notation));
        Ok(Some((rows.collect(), notes.into_report())))
    }

    /// Every row, empty ones too, with its cells in the fields from `first_field` on. `None` if a
    /// row reaches beyond the last field.
    pub fn untitled_rows(&self, first_field: usize) -> Option<Vec<PastedRow>> {
        let fields = self.fields.iter().enumerate().skip(first_field).enumerate();
        let columns = Vec::from_iter(fields.map(|(index, (at, field))| (at, field.column(index))));
        let notation = self.notation(&columns, &Vec::from_iter(&self.sheet.rows));
        let mut filled = self.sheet.rows.iter().peekable();
        let rows = self.sheet.line_widths.iter().enumerate().map(|(number, &width)| {
            let row = filled.next_if(|row| row.number == number);
            Some(self.read(number, row, columns.get(..width)?, notation))
        });
        rows.collect()
    }

    /// The refusal that a file would get, if the cells look like a table whose titles are not
    /// known: a row of several words above a row with a number.
    pub fn refusal_of_titles(&self) -> Option<String> {
        let numbers = |row: &Row| {
            // Without known titles, the text was split at tabs only.
            let texts = row.cells.iter().flat_map(|(_, cell)| cell.text.split([';', ',', '|']));
            let digits = texts.map(|text| text.trim_start_matches([' ', '"', '-', '+']));
            Vec::from_iter(digits.map(|text| text.starts_with(char::is_numeric)))
        };
        let (first, others) = self.sheet.rows.split_first()?;
        let first = numbers(first);
        let has_titles = first.len() >= MIN_TITLES
            && !first.contains(&true)
            && others.iter().any(|row| numbers(row).contains(&true));
        (has_titles && Header::find(&self.sheet).is_none())
            .then(|| sentence(TableError::no_titles()))
    }

    fn notation(&self, columns: &[FieldColumn], rows: &[&Row]) -> Notation {
        let cells = columns.iter().flat_map(|(_, column)| {
            rows.iter().filter_map(move |row| Some((column, row.get(column.index)?)))
        });
        let mark = values::shown_mark(&Vec::from_iter(cells), self.sheet.is_comma_separated);
        Notation { mark, source: MarkSource::Paste }
    }

    fn read(
        &self,
        number: usize,
        row: Option<&Row>,
        columns: &[FieldColumn],
        notation: Notation,
    ) -> PastedRow {
        let cells = columns.iter().map(|&(field, ref column)| {
            let cell = row.and_then(|row| row.get(column.index));
            let value = |cell: &Cell| self.fields[field].value(column, cell, notation);
            PastedCell {
                field,
                text: cell.map(|cell| cell.text.clone()).unwrap_or_default(),
                value: cell.map_or(Ok(String::new()), value),
            }
        });
        PastedRow { number: number + 1, cells: cells.collect() }
    }
}

/// The index of the first row that has the fields' titles, and how many of them it has.
fn find_titles(sheet: &Sheet, fields: &[Field]) -> Option<(usize, usize)> {
    let mut counts =
        sheet.possible_title_rows().map(|at| (at, field_columns(sheet, at, fields).len()));
    counts.find(|&(_, known)| known >= MIN_TITLES)
}

/// The columns whose titles in this row name a field. They are in the order of the fields, so that
/// an element's kind is set before what depends on it.
fn field_columns(sheet: &Sheet, at: usize, fields: &[Field]) -> Vec<FieldColumn> {
    let (titles, _) = titles_with_units(sheet, at);
    let has_track = titles.iter().any(|(_, title)| title.role() == Some(Role::Track));
    let named = |(index, title): &(usize, Title)| {
        let titled = fields.iter().position(|field| field.is_titled(title));
        let field =
            titled.or_else(|| fields.iter().position(|field| field.is_meant(title, has_track)))?;
        let column = fields[field].column(*index);
        Some((field, Column { unit: column.unit.and(title.unit.or(column.unit)), ..column }))
    };
    let mut columns = Vec::from_iter(titles.iter().filter_map(named));
    columns.sort_by_key(|&(field, _)| field);
    columns
}

fn sentence(error: TableError) -> String {
    let cause = error.cause.trim_end_matches('.');
    match error.place {
        Some(place) => format!("In {place}: {cause}."),
        None => format!("The cells cannot be read: {cause}."),
    }
}
