//! Proves that an image's logic is safe on a project's rails.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod rails;
