//! Where things are drawn. Nothing here bears on a length or a route.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Id;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Schematic {
    pub nodes: BTreeMap<Id, Spot>,
    /// The corners of each track that has any, from its start to its end.
    pub bends: BTreeMap<Id, Vec<Spot>>,
}

/// `[x, y]` on the drawing. y grows downward.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    JsonSchema,
)]
#[serde(from = "[i32; 2]", into = "[i32; 2]")]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

impl From<[i32; 2]> for Spot {
    fn from([x, y]: [i32; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Spot> for [i32; 2] {
    fn from(Spot { x, y }: Spot) -> Self {
        [x, y]
    }
}
