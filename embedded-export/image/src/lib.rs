//! Verifies and reads a signed image where it lies in flash. `docs/images.md` gives the format.
//!
//! There is no heap, no recursion and no panic here, and every loop has a bound.

#![no_std]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]

mod balises;
pub mod container;
mod control;
mod interlocking;
mod onboard;
mod payload;
pub mod records;

pub use balises::Balises;
pub use container::{Refusal, Trust, Verified, verify};
pub use control::ControlTable;
pub use interlocking::Interlocking;
pub use onboard::{Onboard, Profile, Table};
pub use payload::{Content, Payload, PayloadError};
