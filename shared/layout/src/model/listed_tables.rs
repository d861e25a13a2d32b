//! The overlaps, flank protection and sections that came with an imported file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, NodePort, Side, is_default};
use crate::{Length, Seconds, Speed};

/// The source's own answers, beside its routes. They are only ever audited: no table is derived from
/// them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedTables {
    #[serde(skip_serializing_if = "is_default")]
    pub overlaps: Vec<ListedOverlap>,
    #[serde(skip_serializing_if = "is_default")]
    pub flanks: Vec<ListedFlank>,
    #[serde(skip_serializing_if = "is_default")]
    pub sections: Vec<ListedSection>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedOverlap {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The signal at which it starts.
    pub signal: Id,
    /// The speed toward the signal that it is said to allow.
    #[serde(rename = "speed_kmh", default, skip_serializing_if = "is_default")]
    pub speed: Option<Speed>,
    /// The length that the source's rules ask for.
    #[serde(rename = "required_mm", default, skip_serializing_if = "is_default")]
    pub required: Option<Length>,
    /// The length that it has.
    #[serde(rename = "length_mm", default, skip_serializing_if = "is_default")]
    pub length: Option<Length>,
    /// The legs of points and slips that it is said to pass.
    #[serde(default, skip_serializing_if = "is_default")]
    pub legs: Vec<NodePort>,
    /// The listed sections that it needs clear. The source may name only the last.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: Vec<Id>,
    /// The time from a train's entering the destination track until the overlap is freed.
    #[serde(rename = "release_delay_s", default, skip_serializing_if = "is_default")]
    pub release_delay: Option<Seconds>,
}

/// The protection against vehicles that come along one leg of a junction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedFlank {
    pub id: Id,
    /// The leg that the protected train does not use.
    pub leg: NodePort,
    /// What protects. It is empty if the source does without.
    #[serde(default, skip_serializing_if = "is_default")]
    pub guards: Vec<ListedGuard>,
    /// The listed sections that must be clear between the junction and its protection.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: Vec<Id>,
}

/// A signal at stop, a derailer on the rail, or points in a position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedGuard {
    pub element: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub position: Option<Side>,
}

/// A train detection section.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedSection {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The detectors that are said to bound it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub detectors: Vec<Id>,
    /// The legs of junctions on which it is said to begin short of the fouling point.
    #[serde(default, skip_serializing_if = "is_default")]
    pub foul_on: Vec<NodePort>,
}

impl ListedTables {
    pub fn is_empty(&self) -> bool {
        self.overlaps.is_empty() && self.flanks.is_empty() && self.sections.is_empty()
    }

    /// The nodes and objects that the tables name.
    pub(crate) fn elements(&self) -> impl Iterator<Item = &Id> {
        (self.overlaps.iter().flat_map(ListedOverlap::elements))
            .chain(self.flanks.iter().flat_map(ListedFlank::elements))
            .chain(self.sections.iter().flat_map(ListedSection::elements))
    }

    /// Drops each row that names a node or an object that does not stay.
    pub(crate) fn retain(&mut self, stays: impl Fn(&Id) -> bool) {
        self.overlaps.retain(|overlap| overlap.elements().all(&stays));
        self.flanks.retain(|flank| flank.elements().all(&stays));
        self.sections.retain(|section| section.elements().all(&stays));
    }
}

impl ListedOverlap {
    pub fn new(id: impl Into<Id>, signal: impl Into<Id>) -> Self {
        let (id, signal) = (id.into(), signal.into());
        let (name, speed, required, length, legs, sections, release_delay) = Default::default();
        Self { id, name, signal, speed, required, length, legs, sections, release_delay }
    }

    fn elements(&self) -> impl Iterator<Item = &Id> {
        self.legs.iter().map(|leg| &leg.node).chain([&self.signal])
    }
}

impl ListedFlank {
    pub fn new(id: impl Into<Id>, leg: NodePort) -> Self {
        Self { id: id.into(), leg, guards: Vec::new(), sections: Vec::new() }
    }

    fn elements(&self) -> impl Iterator<Item = &Id> {
        self.guards.iter().map(|guard| &guard.element).chain([&self.leg.node])
    }
}

impl ListedGuard {
    pub fn new(element: impl Into<Id>, position: Option<Side>) -> Self {
        Self { element: element.into(), position }
    }
}

impl ListedSection {
    pub fn new(id: impl Into<Id>, name: &str) -> Self {
        Self { id: id.into(), name: name.to_owned(), detectors: Vec::new(), foul_on: Vec::new() }
    }

    fn elements(&self) -> impl Iterator<Item = &Id> {
        self.detectors.iter().chain(self.foul_on.iter().map(|leg| &leg.node))
    }
}
