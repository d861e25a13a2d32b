//! Names that a release has promised, and that have since been replaced.

#[deprecated = "use `StoredGraph`"]
pub type Network<'a> = crate::StoredGraph<'a>;

#[deprecated = "use `StoredDecelerations`"]
pub type Table<'a> = crate::StoredDecelerations<'a>;
