//! The exceptions that an engineer makes to what the compiler derives.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, is_default};
use crate::{Code, Diagnostic};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Decisions {
    /// Routes that must never be set. Each keeps its index.
    #[serde(skip_serializing_if = "is_default")]
    pub forbidden_routes: Vec<RouteKey>,
    #[serde(skip_serializing_if = "is_default")]
    pub overlaps: Vec<ChosenOverlap>,
    #[serde(skip_serializing_if = "is_default")]
    pub waivers: Vec<Waiver>,
}

/// The overlap that a route is to use, in place of the default.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ChosenOverlap {
    pub route: RouteKey,
    /// The position string beyond the end signal.
    pub positions: String,
}

/// Names a route in a way that other routes, coming or going, cannot change.
#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(deny_unknown_fields)]
pub struct RouteKey {
    pub start: Id,
    pub end: Id,
    pub positions: String,
}

/// Accepts one warning as it was worded. If its figures change, the warning stands again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Waiver {
    pub code: Code,
    pub element: Option<Id>,
    pub message: String,
    pub reason: String,
}

impl Waiver {
    pub fn new(warning: &Diagnostic, reason: &str) -> Self {
        let Diagnostic { code, element, message, .. } = warning.clone();
        Self { code, element, message, reason: reason.to_owned() }
    }

    /// An error cannot be waived.
    pub fn covers(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error()
            && (self.code, &self.element, &self.message)
                == (diagnostic.code, &diagnostic.element, &diagnostic.message)
    }
}
