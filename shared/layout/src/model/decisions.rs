//! The exceptions that an engineer makes to what the compiler derives.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::diagnostic::release_1;
use super::{
    Code, Diagnostic, Id, OverlapAnchor, Override, RouteAnchor, RouteKey, WarningKey, is_default,
};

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
    #[serde(skip_serializing_if = "is_default")]
    pub overrides: Vec<Override>,
    /// An anchor for each route that these decisions name.
    #[serde(skip_serializing_if = "is_default")]
    pub anchors: Vec<RouteAnchor>,
}

/// The overlap that a route is to use, in place of the default.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ChosenOverlap {
    pub route: RouteKey,
    /// The position string beyond the end signal.
    pub positions: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub anchor: Option<OverlapAnchor>,
}

/// Accepts one warning. If its figures change, the warning stands again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Waiver {
    pub code: Code,
    pub element: Option<Id>,
    /// The warning as it was worded. It identifies the warning only if there is no key.
    pub message: String,
    pub reason: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub key: Option<WarningKey>,
}

impl Waiver {
    pub fn new(warning: &Diagnostic, reason: &str) -> Self {
        let Diagnostic { code, element, message, key, .. } = warning.clone();
        Self { code, element, message, reason: reason.to_owned(), key: key.map(|key| *key) }
    }

    /// Whether this waiver accepts the diagnostic. An error cannot be waived.
    pub fn covers(&self, diagnostic: &Diagnostic) -> bool {
        self.is_of_kind(diagnostic)
            && match self.key.as_ref().zip(diagnostic.key.as_deref()) {
                Some((waived, found)) => waived == found,
                None => self.message == diagnostic.message,
            }
    }

    /// Whether this waiver has no key, and release 1 worded such a warning so, but for names and
    /// route indexes. It may resemble several.
    #[doc(hidden)]
    pub fn resembles(&self, diagnostic: &Diagnostic) -> bool {
        let is_recognised = |key| release_1::recognises(&self.message, self.code, key);
        self.key.is_none()
            && self.is_of_kind(diagnostic)
            && diagnostic.key.as_deref().is_some_and(is_recognised)
    }

    fn is_of_kind(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error() && self.code == diagnostic.code && self.element == diagnostic.element
    }
}
