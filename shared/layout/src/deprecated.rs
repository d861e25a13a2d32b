//! Names that a release has promised, and that have since been replaced.

// A type alias would not do for an enum, since `use Link::*` cannot reach through one.
#[deprecated = "use `GroundLink`"]
pub use crate::lab::GroundLink as Link;
