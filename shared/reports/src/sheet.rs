//! A table of text, with what each row is about.

use pointwork_layout::{Id, Length, RouteKey};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub title: String,
    pub is_number: bool,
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
    /// Whether this row heads the rows that follow it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_heading: bool,
}

impl Sheet {
    /// A title that ends with a unit in brackets heads a column of numbers, as does one
    /// that is given with `#` before it.
    pub fn new(title: &str, columns: &[&str], rows: impl IntoIterator<Item = Row>) -> Self {
        let column = |title: &&str| Column {
            title: title.trim_start_matches('#').into(),
            is_number: title.starts_with('#') || title.ends_with(')'),
        };
        Self {
            title: title.into(),
            columns: columns.iter().map(column).collect(),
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
