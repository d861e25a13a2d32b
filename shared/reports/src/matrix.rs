//! The conflicts among the routes of one station.

use std::collections::{BTreeSet, HashMap};

use pointwork_compiler::control::Reason;
use pointwork_layout::{Id, RouteKey};
use serde::{Deserialize, Serialize};

use crate::Labels;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix {
    /// Each route's key and name. They head both the rows and the columns.
    pub routes: Vec<(RouteKey, String)>,
    /// A cell for each row and column, which is `None` if their routes do not conflict.
    pub cells: Vec<Vec<Option<MatrixCell>>>,
    /// How many routes were asked for, but are not shown.
    pub left_out: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixCell {
    /// The letter that [`Matrix::legend`] gives for the conflict's reason.
    pub letter: String,
    /// The reason and the place, in words.
    pub description: String,
}

const fn letter(reason: Reason) -> &'static str {
    match reason {
        Reason::HeadOn => "H",
        Reason::Points => "P",
        Reason::Crossing => "X",
        Reason::Track => "T",
        Reason::Section => "S",
        Reason::Overlap => "O",
        Reason::Flank => "F",
    }
}

impl Matrix {
    const MAX_ROUTES: usize = 120;

    /// Each letter that a cell can have, with the reason that it stands for.
    pub fn legend() -> [(&'static str, &'static str); 7] {
        use Reason::*;
        [HeadOn, Points, Crossing, Track, Section, Overlap, Flank]
            .map(|reason| (letter(reason), reason.word()))
    }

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
                let conflict = conflicts.get(other)?;
                let place = labels.place(conflict.place);
                Some(MatrixCell {
                    letter: letter(conflict.reason).into(),
                    description: format!("{}, at {place}", conflict.reason.word()),
                })
            };
            entries.iter().map(cell).collect()
        };
        let routes =
            entries.iter().map(|&at| (compilation.route(at).key(), labels.route(at).into()));
        Self { routes: routes.collect(), cells: entries.iter().map(row).collect(), left_out }
    }
}
