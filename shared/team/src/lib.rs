//! What the team server and the portal share.
//!
//! This crate serves this workspace alone. Other programs use the HTTP API.

pub mod api;
mod merge;

pub use merge::{ChangedPaths, Merged, Version, merge};
