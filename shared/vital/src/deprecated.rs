//! Names that a release has promised, and that have since been replaced.

#[deprecated = "use `MAX_BYTES`"]
pub const MOST_BYTES: usize = crate::link::MAX_BYTES;

#[deprecated = "use `TrackConditions`"]
pub type Ground = crate::braking::TrackConditions;

#[deprecated = "use `LinkSettings`"]
pub type Link = crate::telegram::receiver::LinkSettings;
