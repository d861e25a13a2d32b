//! The route table that came with an imported file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, NodePort, is_default};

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
}

impl ListedRoute {
    pub fn new(id: impl Into<Id>, start: impl Into<Id>, end: impl Into<Id>) -> Self {
        let (id, start, end) = (id.into(), start.into(), end.into());
        Self { id, name: String::new(), start, end, legs: Vec::new() }
    }
}
