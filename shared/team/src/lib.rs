//! What the team server and the portal share: the bodies of the HTTP [`api`], and the [`merge()`]
//! of two versions of a project.
//!
//! This crate serves this workspace alone. Other programs use the HTTP API.

pub mod api;
mod merge;

pub use merge::{ChangedPaths, Merged, Version, merge};
