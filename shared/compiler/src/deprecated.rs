//! Names that a release has promised, and that have since been replaced.

#[deprecated = "use `MAX_ROUTES_PER_SIGNAL`"]
pub const MOST_ROUTES_PER_SIGNAL: u32 = crate::MAX_ROUTES_PER_SIGNAL;

#[deprecated = "use `MAX_PROBABILITY`"]
pub const MOST_PROBABILITY: f64 = crate::safety::MAX_PROBABILITY;

#[deprecated = "use `MAX_DANGEROUS_RATE`"]
pub const MOST_DANGEROUS_RATE: f64 = crate::safety::MAX_DANGEROUS_RATE;

#[deprecated = "use `DecelerationGrid`"]
pub type Table = crate::DecelerationGrid;
