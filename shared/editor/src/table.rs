//! Element tables: their rows, their order, and cells pasted from a spreadsheet.

use std::cmp::Ordering;

use pointwork_layout::{
    Category, Change, Id, Length, Object, ObjectKind, Project, Range, RangeKind, natural_order,
};
use pointwork_reports::Sheet;
use pointwork_reports::spreadsheet::{delimited, is_formula};

use crate::entry::Entered;
use crate::fields::{self, Field};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Signals,
    Objects,
    Nodes,
    Tracks,
    Ranges,
}

/// A column, and whether it is sorted downward.
pub type Order = (usize, bool);

impl Table {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Signals, "Signals"),
        (Self::Objects, "Other objects"),
        (Self::Nodes, "Points and ends"),
        (Self::Tracks, "Tracks"),
        (Self::Ranges, "Ranges"),
    ];

    fn category(self) -> Category {
        match self {
            Self::Signals | Self::Objects => Category::Object,
            Self::Nodes => Category::Node,
            Self::Tracks => Category::Track,
            Self::Ranges => Category::Range,
        }
    }

    pub fn columns(self) -> Vec<&'static Field> {
        let hidden: &[&str] = match self {
            Self::Signals => &["Coordinate", "Balises", "NID_BG", "Derails to", "Feature"],
            Self::Objects => &["Coordinate", "Danger point", "Release speed"],
            _ => &["Coordinate"],
        };
        fields::of(self.category()).iter().filter(|field| !hidden.contains(&field.title)).collect()
    }

    /// The elements that have `filter` in a cell, in order.
    pub fn rows(self, project: &Project, filter: &str, (column, descending): Order) -> Vec<Id> {
        let objects = |signals| {
            project
                .objects
                .iter()
                .filter(move |own| matches!(own.kind, ObjectKind::Signal(_)) == signals)
        };
        let ids: Vec<&Id> = match self {
            Self::Signals | Self::Objects => {
                objects(self == Self::Signals).map(|own| &own.id).collect()
            }
            Self::Nodes => project.nodes.iter().map(|own| &own.id).collect(),
            Self::Tracks => project.tracks.iter().map(|own| &own.id).collect(),
            Self::Ranges => project.ranges.iter().map(|own| &own.id).collect(),
        };
        let (columns, filter) = (self.columns(), filter.trim().to_lowercase());
        let keyed = ids.into_iter().filter_map(|id| {
            let element = project.element(id)?;
            let cell = |field: &&Field| field.value(project, &element).unwrap_or_default();
            let mut stored = columns.iter().filter(|field| field.title != "At km");
            let matches = filter.is_empty()
                || stored.any(|field| cell(field).to_lowercase().contains(&filter));
            matches.then(|| (columns.get(column).map(cell).unwrap_or_default(), id.clone()))
        });
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_by(
            |a, b| if descending { cell_order(&b.0, &a.0) } else { cell_order(&a.0, &b.0) },
        );
        keyed.into_iter().map(|(_, id)| id).collect()
    }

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
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(b'\t')
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut lines = Vec::new();
        for record in reader.records() {
            let record =
                record.map_err(|error| format!("The pasted cells cannot be read: {error}"))?;
            lines.push((
                record.position().map_or(0, csv::Position::line),
                Vec::from_iter(record.iter().map(|cell| cell.trim().to_owned())),
            ));
        }
        let columns = self.columns();
        let titled = |cell: &str| columns.iter().copied().find(|field| is_title(cell, field));
        let is_header =
            |cells: &[String]| cells.iter().filter(|cell| titled(cell).is_some()).count() >= 2;
        let Some(header) = lines.iter().position(|(_, cells)| is_header(cells)) else {
            return fill(change, &lines, rows, &columns[column.min(columns.len())..]);
        };

        let unknown =
            lines[header].1.iter().find(|cell| !cell.is_empty() && titled(cell).is_none());
        if let Some(title) = unknown {
            return Err(format!("This table has no column “{title}”."));
        }
        let titles = Vec::from_iter(lines[header].1.iter().map(|cell| titled(cell)));
        let filled = lines[header + 1..]
            .iter()
            .filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
        for (line, cells) in filled.clone() {
            let cell_of = |field: &'static Field| {
                let at = titles
                    .iter()
                    .position(|title| title.is_some_and(|title| title.title == field.title))?;
                Some((field, cells.get(at).map_or("", |cell| cell)))
            };
            // In the table's order, so that the kind is set before what depends on it.
            let cells = Vec::from_iter(columns.iter().copied().filter_map(cell_of));
            let id =
                self.element_for(change, &cells).map_err(|error| format!("Row {line}: {error}"))?;
            for (field, text) in cells.into_iter().filter(|(field, _)| field.is_editable()) {
                enter(change, field, &id, text, *line)?;
            }
        }
        Ok(filled.count())
    }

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
            ("signal", "Direction"),
            ("board", "Direction"),
            ("gradient", "Gradient"),
            ("speed", "Speed"),
            ("kilo", "Starts at"),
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

    /// The rows under their titles, for a spreadsheet.
    pub fn copy(self, project: &Project, rows: &[Id]) -> String {
        let columns = self.columns();
        let titles = Vec::from_iter(columns.iter().map(|field| title(field)));
        let rows = rows.iter().filter_map(|id| project.element(id));
        let rows = rows.map(|own| {
            columns.iter().map(|field| field.value(project, &own).unwrap_or_default()).collect()
        });
        delimited(b'\t', |at| !columns[at].unit.is_empty(), [titles].into_iter().chain(rows))
    }
}

pub fn title(field: &Field) -> String {
    if field.unit.is_empty() {
        field.title.into()
    } else {
        format!("{} ({})", field.title, field.unit)
    }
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
    lines: &[(u64, Vec<String>)],
    rows: &[Id],
    columns: &[&Field],
) -> Entered<usize> {
    if lines.len() > rows.len() || lines.iter().any(|(_, cells)| cells.len() > columns.len()) {
        return Err(
            "The pasted cells reach beyond the table. To add rows, copy the column titles too."
                .into(),
        );
    }
    for ((line, cells), id) in lines.iter().zip(rows) {
        cells
            .iter()
            .zip(columns)
            .try_for_each(|(text, field)| enter(change, field, id, text, *line))?;
    }
    Ok(lines.len())
}

fn enter(change: &mut Change<'_>, field: &Field, id: &Id, text: &str, line: u64) -> Entered<()> {
    let text = text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text);
    field.enter(change, id, text).map_err(|error| format!("Row {line}, {}: {error}", field.title))
}

/// The numbers of a sheet's rows that have each word of the filter, in order.
pub fn listed(sheet: &Sheet, filter: &str, (column, descending): Order) -> Vec<usize> {
    let filter = filter.to_lowercase();
    let matches = |&at: &usize| {
        let has = |word| sheet.rows[at].cells.iter().any(|cell| cell.to_lowercase().contains(word));
        filter.split_whitespace().all(has)
    };
    let mut rows = Vec::from_iter((0..sheet.rows.len()).filter(matches));
    if column < sheet.columns.len() {
        rows.sort_by(|&a, &b| {
            let order = cell_order(&sheet.rows[a].cells[column], &sheet.rows[b].cells[column]);
            if descending { order.reverse() } else { order }
        });
    }
    rows
}

/// Numbers by value, before names in their natural order.
pub fn cell_order(a: &str, b: &str) -> Ordering {
    match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => a.total_cmp(&b),
        (Ok(_), Err(_)) => Ordering::Less,
        (Err(_), Ok(_)) => Ordering::Greater,
        (Err(_), Err(_)) => natural_order(a, b),
    }
}
