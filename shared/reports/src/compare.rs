//! What differs between two versions of a project, and what must be done on site.
//!
//! A comparison is made in four steps:
//!
//! 1. `rails` finds the track that both versions have, however it is cut or turned.
//! 2. `routes` follows each route by that track.
//! 3. `topology`, `objects`, `ranges`, `decisions`, `waivers`, `settings`, `rule_book`,
//!    `scenarios` and `drawing` find what was edited.
//! 4. `fouling`, `cells`, `codes`, `curves` and `problems` find the consequences, and `causes` puts
//!    each beneath its edit.
//!
//! The caller adds the [`SiteWork`]. `presentation` then words it all as text, as a sheet or as a
//! page.

mod causes;
mod cells;
mod codes;
mod course;
mod curves;
mod decisions;
mod drawing;
mod fouling;
mod objects;
mod presentation;
mod problems;
mod rails;
mod ranges;
mod routes;
mod rule_book;
mod scenarios;
mod settings;
mod site;
mod stored;
mod topology;
mod waivers;

use pointwork_layout::{Code, Diagnostic, Id, RouteKey};
use pointwork_vital::route_name;
use serde::{Deserialize, Serialize};

use crate::Labels;
use causes::{Bearing, Edit};
pub use presentation::SHARED_TITLE;
use rails::Rails;
use routes::Routes;
pub use site::{SiteWork, Task, Work};
pub use stored::paired_items;

/// Where each version is in an array of two.
const OLD: usize = 0;
const NEW: usize = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    /// The layout's fingerprint or the format of the route state telegram has changed, so the two
    /// ends of a link refuse each other until both have the new images.
    pub layout_changed: bool,
    /// Whether a version has errors. Routes may then be missing from its table, and were not
    /// compared.
    pub has_errors: bool,
    /// The links whose settings or code numbers have changed.
    pub changed_links: Vec<ChangedLink>,
    pub alerts: Vec<Alert>,
    #[serde(flatten)]
    pub site: SiteWork,
    /// One change for each edit. Those with a flag come first.
    pub changes: Vec<Alteration>,
    /// The consequences that more than one of the changes may have caused.
    pub shared_consequences: Vec<Consequence>,
    pub index_changes: Vec<IndexChange>,
    /// The details of all changes in one list.
    pub elements: Vec<Difference>,
    pub cells: Vec<Difference>,
    pub curves: Vec<Difference>,
}

/// One edit, with all that it changed in the project and in what is derived from the project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alteration {
    pub title: String,
    pub flags: Vec<Flag>,
    pub details: Vec<Difference>,
    pub consequences: Vec<Consequence>,
}

/// What makes a change grave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Flag {
    Ban,
    Overlap,
    Override,
    Index,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Consequence {
    pub topic: Topic,
    #[serde(flatten)]
    pub difference: Difference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    Index,
    /// The overlap that is locked with a route runs on other track.
    Overlap,
    Table,
    Code,
    Curve,
    Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ChangedLink {
    RouteState,
    #[serde(rename = "type_1")]
    Type1,
    #[serde(rename = "type_2")]
    Type2,
}

/// A change in whether a route may be set, or in the overlap that it locks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alert {
    pub kind: AlertKind,
    /// The route as `start/end/index` in the new version, or in the old if the route is gone.
    pub route: String,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AlertKind {
    NowAllowed,
    NowForbidden,
    ForbiddenRouteGone,
    OtherOverlap,
}

/// A route that `<start, end, index>` no longer denotes, though it still denotes one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IndexChange {
    pub start: Id,
    pub end: Id,
    pub old_index: u128,
    pub old_positions: String,
    /// The route's new index. `None` if the route is gone, and another has its index.
    pub new_index: Option<u128>,
    pub new_positions: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub change: Change,
    /// The element or the route, by id.
    pub id: String,
    /// For people: the kind of element or the table, and the name.
    pub subject: String,
    /// The property that differs. It is empty if the whole subject came or went, and `old` or `new`
    /// may then describe the subject.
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

    /// What has become of a thing that the given version alone has.
    const fn only_in(version: usize) -> Self {
        if version == OLD { Self::Removed } else { Self::Added }
    }
}

impl Difference {
    fn whole(change: Change, id: impl Into<String>, subject: String) -> Self {
        let [property, old, new] = Default::default();
        Self { change, id: id.into(), subject, property, old, new, route: None }
    }

    /// Adds a few words on the subject that came or went.
    fn described(mut self, description: String) -> Self {
        *(if self.change == Change::Removed { &mut self.old } else { &mut self.new }) = description;
        self
    }

    /// This subject's change in one property.
    fn with_values(&self, property: &str, old: &str, new: &str) -> Self {
        Self { property: property.into(), old: old.into(), new: new.into(), ..self.clone() }
    }

    /// This subject's change in one property, if the two values differ.
    fn in_property(&self, property: &str, old: &str, new: &str) -> Option<Self> {
        (old != new).then(|| self.with_values(property, old, new))
    }
}

impl IndexChange {
    pub fn warning(&self) -> Diagnostic {
        let Self { start, end, old_index, old_positions, .. } = self;
        let fate = match self.new_index {
            Some(index) => format!("now has index {index}"),
            None => "is gone, and its index now means another route".into(),
        };
        let old_name = route_name(start, end, old_index);
        let message = format!("Route {old_name}, by {old_positions:?}, {fate}.");
        Diagnostic::warning(Code::RouteIndexChanged, message)
            .at(start)
            .hint("Reflash both ends of every link together.")
    }
}

/// What a comparison keeps of the tables' cells.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    WholeCells,
    ConsequencesOnly,
}

/// The two versions, and which track and which routes of one are which of the other.
struct Versions<'a> {
    label_sets: [&'a Labels<'a>; 2],
    rails: Rails<'a>,
    routes: Routes,
}

impl<'a> Versions<'a> {
    fn new(old: &'a Labels<'a>, new: &'a Labels<'a>) -> Self {
        let rails = Rails::new([old.project, new.project]);
        let routes = Routes::new([old.compilation, new.compilation], &rails);
        Self { label_sets: [old, new], rails, routes }
    }

    /// The old and the new key of each route that both versions have.
    fn kept_keys(&self) -> impl Iterator<Item = [RouteKey; 2]> {
        self.routes.kept().map(|entries| {
            [OLD, NEW]
                .map(|version| self.label_sets[version].compilation.route(entries[version]).key())
        })
    }
}

impl Comparison {
    pub fn new(old: &Labels<'_>, new: &Labels<'_>, site: SiteWork) -> Self {
        Self::with_detail(old, new, site, Detail::WholeCells)
    }

    /// As [`new`](Self::new), with [`cells`](Self::cells) left empty. Only JSON shows the cells,
    /// and whole cells of conflicts grow with the square of the routes.
    pub fn without_cells(old: &Labels<'_>, new: &Labels<'_>, site: SiteWork) -> Self {
        Self::with_detail(old, new, site, Detail::ConsequencesOnly)
    }

    fn with_detail(old: &Labels<'_>, new: &Labels<'_>, site: SiteWork, detail: Detail) -> Self {
        let versions = Versions::new(old, new);
        let decided = decisions::compare(&versions);
        let mut edits = topology::edits(&versions.rails);
        edits.extend(objects::edits(&versions));
        edits.extend(ranges::edits(&versions.rails));
        let is_layout_edited = !edits.is_empty();
        edits.extend(decided.edits);
        edits.extend(waivers::edits(versions.label_sets));
        edits.extend(settings::edits(&versions, is_layout_edited));
        let fouling = fouling::compare(versions.rails.projects);
        edits.extend(drawing::edits(&versions.rails, fouling.follows_survey));

        let (index_changes, mut effects): (Vec<_>, Vec<_>) =
            routes::index_changes(&versions).into_iter().unzip();
        effects.extend(decided.effects);
        let (mut cells, cell_effects) = cells::differences(&versions, detail);
        effects.extend(fouling.effects);
        effects.extend(cell_effects);
        let (changed_links, codes) = codes::compare(&versions);
        let curves = curves::effects(&versions);
        if detail == Detail::WholeCells {
            cells.extend(codes.iter().map(|effect| effect.difference.clone()));
        }
        let curve_differences = curves.iter().map(|effect| effect.difference.clone()).collect();
        effects.extend(codes.into_iter().chain(curves).chain(problems::effects(&versions)));

        if edits.is_empty() && !effects.is_empty() {
            // Keys and anchors count as bookkeeping only for as long as they have no effect.
            let keys = Difference::whole(Change::Changed, "", "the keys of the decisions".into());
            edits.push(Edit::new(keys, Bearing::Everything));
        }

        let elements = edits.iter().map(|edit| edit.difference.clone()).collect();
        let (changes, shared_consequences) = causes::arrange(&versions, edits, effects);
        Self {
            layout_changed: old.compilation.telegram != new.compilation.telegram,
            has_errors: [old, new].iter().any(|version| version.compilation.errors().count() > 0),
            changed_links,
            alerts: decided.alerts,
            site,
            changes,
            shared_consequences,
            index_changes,
            elements,
            cells,
            curves: curve_differences,
        }
    }
}

/// Each route that both versions have: its key in the new version, and its key in the old.
pub fn former_keys(old: &Labels<'_>, new: &Labels<'_>) -> Vec<(RouteKey, RouteKey)> {
    Versions::new(old, new).kept_keys().map(|[old, new]| (new, old)).collect()
}
