//! The route table that came with an imported file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, ListedGuard, NodePort, is_default};

/// A route as the source states it. It is only ever audited: no table is derived from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ListedRoute {
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub start: Id,
    pub end: Id,
    /// The legs of points and slips that it is said to pass.
    #[serde(default, skip_serializing_if = "is_default")]
    pub legs: Vec<NodePort>,
    /// The main signals that it is said to pass, in order. The source switches them off for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub passes: Vec<Id>,
    /// What is said to protect its flanks, if the source states that for a whole route.
    #[serde(default, skip_serializing_if = "is_default")]
    pub guards: Vec<ListedGuard>,
}

impl ListedRoute {
    pub fn new(id: impl Into<Id>, start: impl Into<Id>, end: impl Into<Id>) -> Self {
        let (id, start, end) = (id.into(), start.into(), end.into());
        let (name, legs, passes, guards) = Default::default();
        Self { id, name, start, end, legs, passes, guards }
    }

    /// The nodes and objects that the route names.
    #[doc(hidden)]
    pub fn elements(&self) -> impl Iterator<Item = &Id> {
        ([&self.start, &self.end].into_iter().chain(&self.passes))
            .chain(self.legs.iter().map(|leg| &leg.node))
            .chain(self.guards.iter().map(|guard| &guard.element))
    }
}
