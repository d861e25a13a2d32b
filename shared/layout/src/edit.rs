//! Edits as data. Every change to a project passes through [`Project::apply`].

use std::collections::BTreeMap;
use std::mem::replace;

use serde::{Deserialize, Serialize};

use crate::lab::Script;
use crate::{
    Alignment, Coordinate, Decisions, Diagnostic, Id, ListedRoute, ListedTables, National, Node,
    Object, PinnedCodes, Project, Range, Settings, Spot, Track, Train, Unit,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Edit {
    Insert(Element),
    /// Replaces the element with the same id.
    Replace(Element),
    Remove(Category, Id),
    /// Where a node is drawn.
    Place(Id, Option<Spot>),
    /// The corners of a track.
    Bend(Id, Option<Vec<Spot>>),
    Survey(Id, Option<Coordinate>),
    /// The alignment of a track.
    Align(Id, Option<Alignment>),
    CoordinateSystem(Option<String>),
    Name(String),
    Settings(Settings),
    National(Box<National>),
    Units(Vec<Unit>),
    Decisions(Decisions),
    PinnedCodes(PinnedCodes),
    Scenarios(Vec<Script>),
    ListedRoutes(Vec<ListedRoute>),
    ImportNotes(Vec<Diagnostic>),
    Sequence(Vec<Edit>),
    ListedTables(ListedTables),
}

impl Edit {
    pub const NOTHING: Self = Self::Sequence(Vec::new());
}

impl Project {
    /// Applies an edit and returns its inverse. An edit that names a missing element does nothing.
    pub fn apply(&mut self, edit: Edit) -> Edit {
        match edit {
            Edit::Insert(element) => {
                let inverse = Edit::Remove(element.category(), element.id().clone());
                self.insert(element);
                inverse
            }
            Edit::Replace(element) => self.replace(element).map_or(Edit::NOTHING, Edit::Replace),
            Edit::Remove(category, id) => {
                self.remove(category, &id).map_or(Edit::NOTHING, Edit::Insert)
            }
            Edit::Place(id, spot) => {
                Edit::Place(id.clone(), set(&mut self.schematic.nodes, id, spot))
            }
            Edit::Bend(id, bends) => {
                Edit::Bend(id.clone(), set(&mut self.schematic.bends, id, bends))
            }
            Edit::Survey(id, coordinate) => {
                Edit::Survey(id.clone(), set(&mut self.geometry.coordinates, id, coordinate))
            }
            Edit::Align(id, alignment) => {
                Edit::Align(id.clone(), set(&mut self.geometry.alignments, id, alignment))
            }
            Edit::CoordinateSystem(name) => {
                Edit::CoordinateSystem(replace(&mut self.geometry.coordinate_system, name))
            }
            Edit::Name(name) => Edit::Name(replace(&mut self.name, name)),
            Edit::Settings(settings) => Edit::Settings(replace(&mut self.settings, settings)),
            Edit::National(values) => Edit::National(replace(&mut self.national, *values).into()),
            Edit::Units(units) => Edit::Units(replace(&mut self.units, units)),
            Edit::Decisions(decisions) => Edit::Decisions(replace(&mut self.decisions, decisions)),
            Edit::PinnedCodes(pins) => Edit::PinnedCodes(replace(&mut self.pinned_codes, pins)),
            Edit::Scenarios(scripts) => Edit::Scenarios(replace(&mut self.scenarios, scripts)),
            Edit::ListedRoutes(routes) => {
                Edit::ListedRoutes(replace(&mut self.listed_routes, routes))
            }
            Edit::ListedTables(tables) => {
                Edit::ListedTables(replace(&mut self.listed_tables, tables))
            }
            Edit::ImportNotes(notes) => Edit::ImportNotes(replace(&mut self.import_notes, notes)),
            Edit::Sequence(edits) => {
                let mut inverses: Vec<_> = edits.into_iter().map(|edit| self.apply(edit)).collect();
                inverses.reverse();
                Edit::Sequence(inverses)
            }
        }
    }

    /// A copy of the node, track, object or range with this id.
    pub fn element(&self, id: &str) -> Option<Element> {
        (self.objects.get(id).cloned().map(Element::from))
            .or_else(|| self.nodes.get(id).cloned().map(Element::from))
            .or_else(|| self.tracks.get(id).cloned().map(Element::from))
            .or_else(|| self.ranges.get(id).cloned().map(Element::from))
    }
}

fn set<T>(map: &mut BTreeMap<Id, T>, id: Id, value: Option<T>) -> Option<T> {
    match value {
        Some(value) => map.insert(id, value),
        None => map.remove(&id),
    }
}

/// Ties each type of element to the collection that holds it.
macro_rules! elements {
    ($($kind:ident in $collection:ident),*) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[allow(clippy::large_enum_variant, reason = "trains are few, and elements short-lived")]
        pub enum Element {
            $($kind($kind)),*
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Category {
            $($kind),*
        }

        $(impl From<$kind> for Element {
            fn from(element: $kind) -> Self {
                Self::$kind(element)
            }
        })*

        impl Element {
            pub fn category(&self) -> Category {
                match self {
                    $(Self::$kind(_) => Category::$kind),*
                }
            }

            pub fn id(&self) -> &Id {
                match self {
                    $(Self::$kind(element) => &element.id),*
                }
            }

            pub(crate) fn id_mut(&mut self) -> &mut Id {
                match self {
                    $(Self::$kind(element) => &mut element.id),*
                }
            }

            pub fn name(&self) -> &str {
                match self {
                    $(Self::$kind(element) => &element.name),*
                }
            }

            pub fn name_mut(&mut self) -> &mut String {
                match self {
                    $(Self::$kind(element) => &mut element.name),*
                }
            }
        }

        impl Project {
            fn insert(&mut self, element: Element) {
                match element {
                    $(Element::$kind(element) => self.$collection.insert(element)),*
                }
            }

            fn replace(&mut self, element: Element) -> Option<Element> {
                match element {
                    $(Element::$kind(element) => self.$collection.replace(element).map(Into::into)),*
                }
            }

            fn remove(&mut self, category: Category, id: &str) -> Option<Element> {
                match category {
                    $(Category::$kind => self.$collection.remove(id).map(Into::into)),*
                }
            }
        }
    };
}

elements!(Node in nodes, Track in tracks, Object in objects, Range in ranges, Train in trains);

impl Element {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Node(node) => node.kind.noun(),
            Self::Track(_) => "track",
            Self::Object(object) => object.kind.noun(),
            Self::Range(range) => range.kind.noun(),
            Self::Train(_) => "train",
        }
    }
}
