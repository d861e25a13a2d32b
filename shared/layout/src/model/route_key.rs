//! How a project names a route, which it does not store.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Id;

/// Names a route of one layout by its ends and its position string. A stored key whose string ends
/// in `?` has lost its route in an edit.
#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(deny_unknown_fields)]
pub struct RouteKey {
    pub start: Id,
    pub end: Id,
    pub positions: String,
}
