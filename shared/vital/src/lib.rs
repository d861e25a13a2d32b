//! What a field unit computes. The compiler calls the same code, so a preview is what will run.
//!
//! - Routes: [`graph`] states the path rule, and [`search`] maps an index to its route and back.
//! - Trackside: [`logic`] runs the equations of an interlocking. [`interlocking`] works a station
//!   whose image has only a control table.
//! - On board: [`profile`] and [`braking`] supervise a train, and [`locate`] finds its position.
//! - Messages: [`balise`] telegrams, the route state [`telegram`], and the Type I and Type II links
//!   in [`mod@link`].
//! - Hardware faults: [`inverted`] checks stored data, and [`vote`] compares channels.
//! - Numbering: [`index`] has a type for each list that the others refer to by position.
//!
//! There is no heap, no recursion and no panic here, and every loop has a bound. Callers lend the
//! memory.

#![no_std]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]
// A new variant must be handled everywhere, and not fall into an arm that was meant for others.
#![deny(clippy::wildcard_enum_match_arm)]

pub mod balise;
pub mod braking;
mod deprecated;
pub mod graph;
pub mod index;
pub mod interlocking;
pub mod inverted;
pub mod link;
pub mod locate;
pub mod logic;
mod names;
pub mod profile;
pub mod search;
pub mod telegram;
pub mod vote;

pub use names::route_name;
