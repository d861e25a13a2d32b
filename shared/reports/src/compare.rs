//! What differs between two versions of a project: route indexes, elements, table cells and curves.

mod cells;
mod curves;
mod elements;
mod routes;

use pointwork_layout::{Code, Diagnostic, Id, RouteKey};
use serde::{Deserialize, Serialize};

use crate::{Row, Sheet, Wording};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Comparison {
    /// If so, the two ends of a link refuse each other until both have the new images.
    pub layout_changed: bool,
    /// Routes may then be missing from either table, and were not compared.
    pub has_errors: bool,
    pub index_changes: Vec<IndexChange>,
    pub elements: Vec<Difference>,
    pub cells: Vec<Difference>,
    pub curves: Vec<Difference>,
}

/// A route that `<start, end, index>` no longer denotes, though it still denotes one.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct IndexChange {
    pub start: Id,
    pub end: Id,
    pub old_index: u128,
    pub old_positions: String,
    /// `None` if the route is gone, and another has its index.
    pub new_index: Option<u128>,
    pub new_positions: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Difference {
    pub change: Change,
    /// The element or the route, by id.
    pub id: String,
    /// For people: the kind of element or the table, and the name.
    pub subject: String,
    /// Empty if the whole subject came or went.
    pub property: String,
    pub old: String,
    pub new: String,
    #[serde(skip)]
    route: Option<RouteKey>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    Added,
    Removed,
    Changed,
}

impl Change {
    pub const fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }
}

impl Difference {
    fn whole(change: Change, id: impl Into<String>, subject: String) -> Self {
        let [property, old, new] = Default::default();
        Self { change, id: id.into(), subject, property, old, new, route: None }
    }

    /// This subject's change in one property, if the two values differ.
    fn in_property(&self, property: &str, old: &str, new: &str) -> Option<Self> {
        (old != new).then(|| Self {
            property: property.into(),
            old: old.into(),
            new: new.into(),
            ..self.clone()
        })
    }
}

impl IndexChange {
    pub fn warning(&self) -> Diagnostic {
        let Self { start, end, old_index, old_positions, .. } = self;
        let fate = match self.new_index {
            Some(index) => format!("now has index {index}"),
            None => "is gone, and its index now means another route".into(),
        };
        let message = format!("Route {start}/{end}/{old_index}, by {old_positions:?}, {fate}.");
        Diagnostic::warning(Code::RouteIndexChanged, message)
            .at(start)
            .hint("Reflash both ends of every link together.")
    }
}

impl Comparison {
    pub fn new(old: &Wording<'_>, new: &Wording<'_>) -> Self {
        let successors = routes::successors(old, new);
        Self {
            layout_changed: old.compilation.telegram != new.compilation.telegram,
            has_errors: [old, new].iter().any(|own| own.compilation.errors().next().is_some()),
            index_changes: routes::index_changes(old.compilation, new.compilation, &successors),
            elements: elements::differences(old.project, new.project),
            cells: cells::differences(old, new, &successors),
            curves: curves::differences(old, new, &successors),
        }
    }

    /// The one sentence that matters most.
    pub fn verdict(&self) -> String {
        match self.index_changes.len() {
            0 if self.has_errors => "A version has errors, so changed route indexes cannot be ruled out.".into(),
            0 if self.layout_changed => "No route index changed, but the layout's fingerprint or its telegram did. Reflash both ends of every link together.".into(),
            0 if *self == Self::default() => "There is no difference.".into(),
            0 => "No route index changed, and the layout's fingerprint and telegram are the same.".into(),
            count => format!("Route indexes changed: {count}. Reflash both ends of every link together."),
        }
    }

    /// Index changes come first.
    pub fn sheet(&self) -> Sheet {
        let indexes = self.index_changes.iter().map(|own| {
            let (start, end) = (own.start.clone(), own.end.clone());
            let subject =
                format!("{start}/{end}/{} {}", own.old_index, own.old_positions).trim_end().into();
            let new = own
                .new_index
                .map_or("gone; its index means another route".into(), |index| index.to_string());
            Row {
                elements: vec![start.clone(), end.clone()],
                route: own.new_positions.clone().map(|positions| RouteKey {
                    start,
                    end,
                    positions,
                }),
                ..[
                    "INDEX".into(),
                    "changed".into(),
                    subject,
                    "Index".into(),
                    own.old_index.to_string(),
                    new,
                ]
                .into()
            }
        });
        let topics = [("element", &self.elements), ("table", &self.cells), ("curve", &self.curves)];
        let others = topics.into_iter().flat_map(|(topic, differences)| {
            differences.iter().cloned().map(move |own| Row {
                route: own.route,
                elements: Vec::from_iter((topic == "element").then(|| own.id.into())),
                ..[
                    topic.into(),
                    own.change.word().into(),
                    own.subject,
                    own.property,
                    own.old,
                    own.new,
                ]
                .into()
            })
        });
        let rows =
            indexes.chain(others).enumerate().map(|(at, row)| Row { key: at.to_string(), ..row });
        Sheet::new("Changes", &["Kind", "Change", "Subject", "Property", "Old", "New"], rows)
    }
}
