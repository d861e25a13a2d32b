//! What writing a project in another format gives.

use thiserror::Error;

use crate::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub struct Exported<Content = String> {
    pub content: Content,
    /// What was assumed, changed or left out.
    pub warnings: Vec<Diagnostic>,
}

/// Why nothing could be exported.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("{0}")]
pub struct ExportError(pub String);
