//! Element tables: their columns, their rows and their order.

mod paste;
mod screen;

use std::cmp::Ordering;

use pointwork_layout::typed::could_group;
use pointwork_layout::{Category, Id, ObjectKind, Project, natural_order};
use pointwork_reports::Sheet;
use pointwork_reports::spreadsheet::delimited;

use crate::fields::{self, Field, Property};
pub use screen::sheet_for_screen;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementTable {
    Signals,
    Objects,
    Nodes,
    Tracks,
    Ranges,
}

/// A column, and whether it is sorted downward.
pub type Order = (usize, bool);

impl ElementTable {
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
        let hidden: &[Property] = match self {
            Self::Signals => &[
                Property::Coordinate,
                Property::Balises,
                Property::NidBg,
                Property::DerailsTo,
                Property::Feature,
                Property::WorkedBy,
                Property::RestoresTo,
                Property::SectionForward,
                Property::SectionBackward,
            ],
            Self::Objects => &[
                Property::Coordinate,
                Property::DangerPoint,
                Property::ReleaseSpeed,
                Property::ShowsStop,
                Property::OverlapGradient,
                Property::OverlapChoice,
                Property::CallsOn,
                Property::StartsRoutes,
                Property::PassedBy,
            ],
            _ => &[Property::Coordinate],
        };
        fields::of(self.category())
            .iter()
            .filter(|field| !hidden.contains(&field.property))
            .collect()
    }

    /// The elements that have `filter` in a cell, in order.
    pub fn rows(self, project: &Project, filter: &str, (column, descending): Order) -> Vec<Id> {
        let objects = |signals| {
            project
                .objects
                .iter()
                .filter(move |object| matches!(object.kind, ObjectKind::Signal(_)) == signals)
        };
        let ids: Vec<&Id> = match self {
            Self::Signals | Self::Objects => {
                objects(self == Self::Signals).map(|object| &object.id).collect()
            }
            Self::Nodes => project.nodes.iter().map(|node| &node.id).collect(),
            Self::Tracks => project.tracks.iter().map(|track| &track.id).collect(),
            Self::Ranges => project.ranges.iter().map(|range| &range.id).collect(),
        };
        let (columns, filter) = (self.columns(), filter.trim().to_lowercase());
        let keyed = ids.into_iter().filter_map(|id| {
            let element = project.element(id)?;
            let cell = |field: &&Field| field.value(project, &element).unwrap_or_default();
            let mut stored = columns.iter().filter(|field| field.property != Property::AtKm);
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

    /// The rows under their titles, as text to paste into a spreadsheet.
    pub fn copy(self, project: &Project, rows: &[Id]) -> String {
        let columns = self.columns();
        let titles = Vec::from_iter(columns.iter().map(|field| title(field)));
        let rows = rows.iter().filter_map(|id| project.element(id));
        let rows = rows.map(|element| {
            let value = |field: &Field| field.value(project, &element).unwrap_or_default();
            columns.iter().map(|field| unmistakable(field, value(field))).collect()
        });
        delimited(b'\t', |at| !columns[at].unit.is_empty(), [titles].into_iter().chain(rows))
    }
}

/// A cell to copy. A fourth decimal keeps `691.759` m from being read as thousands.
fn unmistakable(field: &Field, value: String) -> String {
    if field.unit == "m" && could_group(&value) { value + "0" } else { value }
}

pub fn title(field: &Field) -> String {
    if field.unit.is_empty() {
        field.title.into()
    } else {
        format!("{} ({})", field.title, field.unit)
    }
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

/// Orders cells: numbers by value, and then names in their natural order.
fn cell_order(a: &str, b: &str) -> Ordering {
    match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => a.total_cmp(&b),
        (Ok(_), Err(_)) => Ordering::Less,
        (Err(_), Ok(_)) => Ordering::Greater,
        (Err(_), Err(_)) => natural_order(a, b),
    }
}
