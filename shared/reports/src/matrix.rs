//! The conflicts among the routes of one station.

use std::collections::{BTreeSet, HashMap};

use pointwork_layout::{Id, RouteKey};
use serde::{Deserialize, Serialize};

use crate::Labels;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix {
    /// Each route's key and name. They head both the rows and the columns.
    pub routes: Vec<(RouteKey, String)>,
    /// For each row and column that conflict, the reason and the place.
    pub cells: Vec<Vec<Option<(String, String)>>>,
    /// How many routes were asked for, but are not shown.
    pub left_out: usize,
}

impl Matrix {
    const MAX_ROUTES: usize = 120;

    /// The matrix of the routes that start at these signals.
    pub fn new(labels: &Labels<'_>, signals: &BTreeSet<Id>) -> Self {
        let compilation = labels.compilation;
        let mut entries = labels.entries();
        entries.retain(|&at| signals.contains(&compilation.route(at).start.id));
        let left_out = entries.len().saturating_sub(Self::MAX_ROUTES);
        entries.truncate(Self::MAX_ROUTES);
        let row = |&entry: &usize| {
            let conflicts = compilation.control.conflicts(entry).into_iter();
            let conflicts: HashMap<_, _> =
                conflicts.map(|conflict| (conflict.with, conflict)).collect();
            let cell = |other| {
                conflicts
                    .get(other)
                    .map(|conflict| (conflict.reason.word().into(), labels.place(conflict.place)))
            };
            entries.iter().map(cell).collect()
        };
        let routes =
            entries.iter().map(|&at| (compilation.route(at).key(), labels.route(at).into()));
        Self { routes: routes.collect(), cells: entries.iter().map(row).collect(), left_out }
    }
}
