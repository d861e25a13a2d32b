//! What writing a project in another format gives.

use std::fmt;

use crate::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub struct Exported<Content = String> {
    pub content: Content,
    /// What was assumed, changed or left out.
    pub warnings: Vec<Diagnostic>,
}

/// Why nothing could be exported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExportError(pub String);

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ExportError {}
