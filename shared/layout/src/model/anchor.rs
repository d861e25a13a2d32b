//! What ties a stored route to its rails, so that no edit can pass its key to another route.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, RouteKey};
use crate::Length;

/// The rails that a route or an overlap ran on when it was last found. Pointwork keeps it up to
/// date.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Anchor {
    /// The tracks in order, starting with the signal's track.
    pub via: Vec<Id>,
    #[serde(rename = "length_mm")]
    pub length: Length,
}

/// Says which route a stored key means. Where the two disagree, the anchor holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RouteAnchor {
    pub route: RouteKey,
    pub anchor: Anchor,
}

/// Says which way an overlap's position string means: from the end signal to the leg of its last
/// choice. It has no bearing on any other string.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapAnchor {
    pub positions: String,
    pub anchor: Anchor,
}
