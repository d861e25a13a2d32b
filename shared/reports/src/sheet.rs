//! A table of text, with what each row is about.

use pointwork_layout::{Id, Length, RouteKey};
use serde::{Deserialize, Serialize};

use crate::ReportTable;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    /// Which table this is, if it is one of the project's.
    pub table: Option<ReportTable>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub title: String,
    pub is_number: bool,
}

/// What a column holds, with its title.
#[derive(Clone, Copy, Debug)]
pub enum ColumnSpec {
    Text(&'static str),
    /// Numbers are aligned to the right, and a spreadsheet computes with them.
    Number(&'static str),
    /// The routes that conflict with the row's route. There can be hundreds, so a comparison names
    /// only those that differ.
    ConflictingRoutes(&'static str),
}

impl ColumnSpec {
    pub const fn title(self) -> &'static str {
        match self {
            Self::Text(title) | Self::Number(title) | Self::ConflictingRoutes(title) => title,
        }
    }
}

impl From<ColumnSpec> for Column {
    fn from(spec: ColumnSpec) -> Self {
        Self { title: spec.title().into(), is_number: matches!(spec, ColumnSpec::Number(_)) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub cells: Vec<String>,
    pub route: Option<RouteKey>,
    /// Tells this row from the other rows of its route, or from all others if it has no route.
    pub key: String,
    /// The elements that the row names on the plan.
    pub elements: Vec<Id>,
    /// The stretches that the row is about, each a track and two offsets.
    pub stretches: Vec<(Id, Length, Length)>,
    /// Whether the row's route runs over closed track or a dead leg, which no decision can change.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_closed: bool,
    /// Whether this row heads the rows that follow it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_heading: bool,
}

impl Sheet {
    pub fn new(title: &str, columns: &[ColumnSpec], rows: impl IntoIterator<Item = Row>) -> Self {
        Self {
            title: title.into(),
            table: None,
            columns: columns.iter().copied().map(Column::from).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// The numbers of the columns that have something in them.
    pub fn filled_columns(&self) -> Vec<usize> {
        let is_filled = |&column: &usize| self.rows.iter().any(|row| !row.cells[column].is_empty());
        (0..self.columns.len()).filter(is_filled).collect()
    }
}

impl<const N: usize> From<[String; N]> for Row {
    fn from(cells: [String; N]) -> Self {
        Self { cells: cells.into(), ..Self::default() }
    }
}
