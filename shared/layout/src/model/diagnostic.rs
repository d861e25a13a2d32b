//! What is wrong with a project, or was assumed about it.
//!
//! Diagnostics are part of the model, since a project stores them as import notes and waivers.

mod code;
mod key;
pub(super) mod release_1;

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, is_default};
pub use code::Code;
pub use key::WarningKey;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// The element concerned. Null if the diagnostic is about the whole project.
    pub element: Option<Id>,
    pub message: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hint: Option<String>,
    /// The reason that an engineer gave for accepting this warning.
    #[serde(default, skip_serializing_if = "is_default")]
    pub waived: Option<String>,
    /// Whether this is one of the project's import notes, which stand until someone removes them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_from_import: bool,
    /// What a waiver recognises this warning by.
    #[serde(default, skip_serializing_if = "is_default")]
    pub key: Option<Box<WarningKey>>,
}

impl Diagnostic {
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: Severity::Error,
            element: None,
            message: message.into(),
            hint: None,
            waived: None,
            is_from_import: false,
            key: None,
        }
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    pub fn at(self, element: &Id) -> Self {
        Self { element: Some(element.clone()), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.code, self.message)
    }
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// Blocks export, and nothing else.
    Error,
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
