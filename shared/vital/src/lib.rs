//! What a field unit computes. The compiler calls the same code, so a preview is what will run.
//!
//! There is no heap, no recursion and no panic here, and every loop has a bound. Callers lend the
//! memory.

#![no_std]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]

pub mod balise;
pub mod braking;
mod deprecated;
pub mod graph;
pub mod interlocking;
pub mod inverted;
pub mod link;
pub mod locate;
pub mod profile;
pub mod search;
pub mod telegram;
pub mod vote;
