//! Cells pasted from a spreadsheet into an element table.

use pointwork_layout::{Change, Id, Length, Object, ObjectKind, Range, RangeKind};
use pointwork_reports::spreadsheet::is_formula;

use super::{Table, title};
use crate::entry::Entered;
use crate::fields::Field;

impl Table {
    /// Takes cells copied from a spreadsheet, and returns the number of rows.
    ///
    /// Under a row of column titles, each row names its element by Id or Name; in the tables of
    /// objects and ranges a new one is added. Without titles, the cells fill `rows` from `column` on.
    pub fn paste(
        self,
        change: &mut Change<'_>,
        text: &str,
        rows: &[Id],
        column: usize,
    ) -> Entered<usize> {
        let (lines, columns) = (split(text)?, self.columns());
        let is_known = |cell: &&String| columns.iter().any(|field| is_title(cell, field));
        let Some(header) = lines.iter().position(|own| own.iter().filter(is_known).count() >= 2)
        else {
            return fill(change, &lines, rows, &columns[column.min(columns.len())..]);
        };
        if let Some(title) = lines[header].iter().find(|cell| !cell.is_empty() && !is_known(cell)) {
            return Err(format!("This table has no column “{title}”."));
        }

        let (titled, mut count) = (find_columns(&lines[header], &columns)?, 0);
        for (cells, line) in lines.iter().zip(1..).skip(header + 1) {
            if cells.iter().all(String::is_empty) {
                continue;
            }
            let text = |at: usize| cells.get(at).map_or("", String::as_str);
            let cells = Vec::from_iter(titled.iter().map(|&(field, at)| (field, text(at))));
            let id =
                self.element_for(change, &cells).map_err(|error| format!("Row {line}: {error}"))?;
            for (field, text) in cells.into_iter().filter(|(field, _)| field.is_editable()) {
                enter(change, field, &id, text, line)?;
            }
            count += 1;
        }
        Ok(count)
    }

    /// The element that a row names. A new one is added blank, for the row's cells to fill in.
    fn element_for(self, change: &mut Change<'_>, cells: &[(&Field, &str)]) -> Entered<Id> {
        let cell = |title| {
            cells
                .iter()
                .find(|own| own.0.title == title)
                .map(|own| own.1)
                .filter(|text| !text.is_empty())
        };
        let project = change.project();
        let id = match (cell("Id"), cell("Name")) {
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
        let kind = cell("Kind").unwrap_or_default().to_lowercase();
        let mut needed = match self {
            Self::Signals => vec!["Kind", "Track", "Offset", "Direction"],
            Self::Objects => vec!["Kind", "Track", "Offset"],
            Self::Ranges => vec!["Kind", "Track", "From", "To"],
            Self::Nodes | Self::Tracks => {
                return Err(format!("There is no {id}. Track and points are added by drawing."));
            }
        };
        let by_kind = [
            ("sign", "Direction"),
            ("board", "Direction"),
            ("gradient", "Gradient"),
            ("speed", "Speed"),
            ("kilo", "Starts at"),
            ("kilo", "Direction"),
            ("inhibition", "Brake"),
        ];
        needed.extend(
            by_kind.into_iter().filter(|(word, _)| kind.contains(word)).map(|(_, title)| title),
        );
        if let Some(missing) = needed.into_iter().find(|&title| cell(title).is_none()) {
            return Err(format!("A new element needs its {missing}."));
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

/// The cells of each row. An empty line is a row of one empty cell, or those below it would move up.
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
        // The reader passes over them.
        for _ in rest.iter().take_while(|&&byte| byte == b'\n') {
            lines.push(vec![String::new()]);
        }
        lines.push(record.iter().map(|cell| unguarded(cell.trim()).to_owned()).collect());
    }
}

/// Without the apostrophe that copying puts before what a spreadsheet would compute.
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

/// A title in another unit is another column: its numbers would be misread.
fn is_title(cell: &str, field: &Field) -> bool {
    let plain = |text: &str| {
        text.to_lowercase()
            .replace(|letter: char| letter.is_whitespace() || "()[]\u{FEFF}".contains(letter), "")
    };
    [field.title.to_owned(), title(field)].iter().any(|own| plain(own) == plain(cell))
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
    for ((cells, id), line) in lines.iter().zip(rows).zip(1..) {
        for (text, field) in cells.iter().zip(columns) {
            enter(change, field, id, text, line)?;
        }
    }
    Ok(lines.len())
}

fn enter(change: &mut Change<'_>, field: &Field, id: &Id, text: &str, line: usize) -> Entered<()> {
    field.enter(change, id, text).map_err(|error| format!("Row {line}, {}: {error}", field.title))
}
