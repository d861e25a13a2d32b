//! Cells pasted from a spreadsheet into an element table.

use pointwork_layout::{Change, Id, Length, Object, ObjectKind, Range, RangeKind};
use pointwork_reports::spreadsheet::is_formula;
use pointwork_tables::DecimalMark;

use super::numbers::{settled, shown_mark};
use super::{ElementTable, title};
use crate::choices;
use crate::entry::Entered;
use crate::fields::{Field, Property};

impl ElementTable {
    /// Takes cells copied from a spreadsheet, and returns the number of rows.
    ///
    /// Under a row of column titles, each row names its element by Id or Name; in the tables of
    /// objects and ranges a new one is added. Without titles, the cells fill `rows` from `column`
    /// on.
    pub fn paste(
        self,
        change: &mut Change<'_>,
        text: &str,
        rows: &[Id],
        column: usize,
    ) -> Entered<usize> {
        let (lines, columns) = (split(text)?, self.columns());
        let is_known = |cell: &&String| columns.iter().any(|field| is_title(cell, field));
        let Some(header) =
            lines.iter().position(|cells| cells.iter().filter(is_known).count() >= 2)
        else {
            return fill(change, &lines, rows, &columns[column.min(columns.len())..]);
        };
        if let Some(title) = lines[header].iter().find(|cell| !cell.is_empty() && !is_known(cell)) {
            return Err(format!("This table has no column “{title}”."));
        }

        let titled = find_columns(&lines[header], &columns)?;
        let filled = lines.iter().zip(1..).skip(header + 1);
        let filled = filled.filter(|(cells, _)| !cells.iter().all(String::is_empty));
        let rows = Vec::from_iter(filled.map(|(cells, line)| {
            let text = |at: usize| cells.get(at).map_or("", String::as_str);
            (Vec::from_iter(titled.iter().map(|&(field, at)| (field, text(at)))), line)
        }));
        let mut entering = Entering::new(rows.iter().flat_map(|(cells, _)| cells));
        for (cells, line) in &rows {
            let id =
                self.element_for(change, cells).map_err(|error| format!("Row {line}: {error}"))?;
            let editable = cells.iter().copied().filter(|(field, _)| field.is_editable());
            entering.row(change, &id, &Vec::from_iter(editable), *line)?;
        }
        choices::tell(change, &entering.side_effects);
        Ok(rows.len())
    }

    /// The element that a row names. A new element is added blank, for the row's cells to fill in.
    fn element_for(self, change: &mut Change<'_>, cells: &[(&Field, &str)]) -> Entered<Id> {
        let cell = |property| {
            cells
                .iter()
                .find(|(field, _)| field.property == property)
                .map(|&(_, text)| text)
                .filter(|text| !text.is_empty())
        };
        let project = change.project();
        let id = match (cell(Property::Id), cell(Property::Name)) {
            (Some(id), _) => Id::from(id),
            (None, Some(name)) => {
                let mut called = self.rows(project, name, (0, false));
                called.retain(|id| project.label(id) == name);
                match &called[..] {
                    [] => project.fresh_id(&format!("{name}.")),
                    [id] => id.clone(),
                    _ => {
                        return Err(format!(
                            "{} elements are called “{name}”. Add an Id column.",
                            called.len()
                        ));
                    }
                }
            }
            (None, None) => project.fresh_id(if self == Self::Ranges { "R" } else { "O" }),
        };
        match project.element(&id) {
            Some(element) if element.category() == self.category() => return Ok(id),
            Some(other) => return Err(format!("{id} is the id of a {}.", other.noun())),
            None => {}
        }

        // Nothing that a new element needs is filled in with a guess.
        let kind = cell(Property::Kind).unwrap_or_default().to_lowercase();
        let mut needed = match self {
            Self::Signals => {
                vec![Property::Kind, Property::Track, Property::Offset, Property::Direction]
            }
            Self::Objects => vec![Property::Kind, Property::Track, Property::Offset],
            Self::Ranges => vec![Property::Kind, Property::Track, Property::From, Property::To],
            Self::Nodes | Self::Tracks => {
                return Err(format!("There is no {id}. Track and points are added by drawing."));
            }
        };
        let by_kind = [
            ("sign", Property::Direction),
            ("board", Property::Direction),
            ("gradient", Property::Gradient),
            ("speed", Property::Speed),
            ("kilo", Property::StartsAt),
            ("kilo", Property::Direction),
            ("inhibition", Property::Brake),
        ];
        needed.extend(
            by_kind
                .into_iter()
                .filter(|(word, _)| kind.contains(word))
                .map(|(_, property)| property),
        );
        if let Some(missing) = needed.into_iter().find(|&property| cell(property).is_none()) {
            return Err(format!("A new element needs its {}.", missing.title()));
        }
        match self {
            Self::Ranges => change.insert(Range::new(
                id.clone(),
                "",
                Length::ZERO..Length::ZERO,
                RangeKind::ReducedAdhesion,
            )),
            _ => change.insert(Object::new(id.clone(), "", Length::ZERO, ObjectKind::Detector)),
        }
        Ok(id)
    }
}

/// The cells of each row. An empty line is a row of one empty cell, or the rows below it would move
/// up.
fn split(text: &str) -> Entered<Vec<Vec<String>>> {
    let text = text.replace("\r\n", "\n");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut lines, mut record) = (Vec::new(), csv::StringRecord::new());
    let unreadable = |error| format!("The pasted cells cannot be read: {error}");
    loop {
        let rest = &text.as_bytes()[reader.position().byte() as usize..];
        if !reader.read_record(&mut record).map_err(unreadable)? {
            return Ok(lines);
        }
        // The reader skips empty lines.
        for _ in rest.iter().take_while(|&&byte| byte == b'\n') {
            lines.push(vec![String::new()]);
        }
        lines.push(record.iter().map(|cell| unguarded(cell.trim()).to_owned()).collect());
    }
}

/// A cell without the apostrophe that copying puts before text that a spreadsheet would compute.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// Each column that has a title, with its place among the titles. They are in the table's order, so
/// that the kind is set before what depends on it.
fn find_columns<'f>(titles: &[String], columns: &[&'f Field]) -> Entered<Vec<(&'f Field, usize)>> {
    let mut found = Vec::new();
    for &field in columns {
        let mut places = (0..titles.len()).filter(|&at| is_title(&titles[at], field));
        found.extend(places.next().map(|at| (field, at)));
        if places.next().is_some() {
            return Err(format!("The column “{}” is there twice.", field.title));
        }
    }
    Ok(found)
}

/// Whether a cell is this field's title. A title in another unit does not count: its numbers would
/// be misread.
fn is_title(cell: &str, field: &Field) -> bool {
    let plain = |text: &str| {
        text.to_lowercase()
            .replace(|letter: char| letter.is_whitespace() || "()[]\u{FEFF}".contains(letter), "")
    };
    [field.title.to_owned(), title(field)].iter().any(|spelling| plain(spelling) == plain(cell))
}

fn fill(
    change: &mut Change<'_>,
    lines: &[Vec<String>],
    rows: &[Id],
    columns: &[&Field],
) -> Entered<usize> {
    if lines.len() > rows.len() || lines.iter().any(|cells| cells.len() > columns.len()) {
        return Err(
            "The pasted cells reach beyond the table. To add rows, copy the column titles too."
                .into(),
        );
    }
    let cells = Vec::from_iter(lines.iter().map(|texts| {
        Vec::from_iter(columns.iter().copied().zip(texts.iter().map(String::as_str)))
    }));
    let mut entering = Entering::new(cells.iter().flatten());
    for ((cells, id), line) in cells.iter().zip(rows).zip(1..) {
        entering.row(change, id, cells, line)?;
    }
    choices::tell(change, &entering.side_effects);
    Ok(lines.len())
}

/// Enters the rows of one paste.
struct Entering {
    mark: Option<DecimalMark>,
    /// What a new kind did to fields that the paste has no column for.
    side_effects: Vec<String>,
}

impl Entering {
    fn new<'c>(cells: impl Iterator<Item = &'c (&'c Field, &'c str)>) -> Self {
        Self { mark: shown_mark(&Vec::from_iter(cells.copied())), side_effects: Vec::new() }
    }

    fn row(
        &mut self,
        change: &mut Change<'_>,
        id: &Id,
        cells: &[(&Field, &str)],
        line: usize,
    ) -> Entered<()> {
        let old = change.project().element(id).ok_or("The element is gone.")?;
        for (field, text) in cells {
            let present = field.value(change.project(), &old).unwrap_or_default();
            settled(field, text, &present, self.mark)
                .and_then(|text| field.enter(change, id, &text))
                .map_err(|error| format!("Row {line}, {}: {error}", field.title))?;
        }
        let entered = Vec::from_iter(cells.iter().map(|(field, _)| field.property));
        self.side_effects.extend(choices::side_effects(change.project(), &old, &entered));
        Ok(())
    }
}
