//! An image's equations, as a unit wires them up and as people read them.
//!
//! - [`Wiring`] finds the variables by their labels.
//! - [`Live`] reads their values after a cycle.
//! - [`Listing`] prints the equations, and [`Reason`] says why a signal is at stop.

mod listing;
mod live;
mod names;
mod why;
mod wiring;

pub use listing::{ListedKind, ListedLiteral, ListedVariable, Listing, OnRestart};
pub use live::Live;
pub use why::{Reason, why_at_stop};
pub use wiring::Wiring;
