//! The project document, its edits and its schematic.
//!
//! A [`Project`] stores decisions only. Routes and tables are derived by the compiler.
//!
//! - [`Project::from_json`] and [`Project::to_json`] read and write the file, within each
//!   [`Limit`].
//! - An [`Edit`] is one undoable step, and a [`Change`] builds an engineer's gesture from edits.
//! - The [`Schematic`] says where things are drawn, and [`arrange()`] draws one from the topology.
//! - [`map`] works with surveyed geometry, and [`typed`] reads quantities as people type them.
//! - A [`Diagnostic`] says what is wrong with a project, or was assumed about it.

// A new kind of object, range or node must be handled everywhere, and not skipped in silence.
#![deny(clippy::wildcard_enum_match_arm)]

mod arrange;
mod change;
mod cut;
mod deprecated;
mod edit;
mod export;
mod file;
#[doc(hidden)]
pub mod follow;
mod fouling;
mod ids;
#[doc(hidden)]
pub mod input;
mod limit;
pub mod map;
mod model;
mod names;
mod quantity;
mod read_error;
mod schematic;
pub mod typed;

pub use arrange::arrange;
#[doc(hidden)]
pub use change::Joining;
pub use change::{Axis, Change, Done, Junction, Stamp};
pub use edit::{Category, Edit, Element};
pub use export::{ExportError, Exported};
#[doc(hidden)]
pub use fouling::{FoulingPoint, FoulingPoints, FoulingSource};
pub use limit::Limit;
pub use model::*;
pub use names::Names;
#[doc(hidden)]
pub use names::{capitalised, free_name, listed};
pub use quantity::*;
pub use read_error::{Place, ReadError};
pub use schematic::{GRID, Polyline, Vector, corners_of};
