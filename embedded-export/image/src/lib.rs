//! Verifies and reads a signed image where it lies in flash. `docs/images.md` gives the format.
//!
//! 1. [`verify`] reads the [`container`], and checks its signatures against a [`Trust`].
//! 2. [`Verified::for_unit`] checks the unit's id and its security counter.
//! 3. [`Verified::open`] checks the [`Payload`], and gives its [`Content`] as tables of
//!    [`records`].
//!
//! [`slots`] installs a new image safely, and a [`TrustStore`] holds a unit's keys.
//!
//! There is no heap, no recursion and no panic here, and every loop has a bound.

#![no_std]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]
#![deny(clippy::wildcard_enum_match_arm)]

mod balises;
mod code_function;
pub mod container;
mod control;
mod deprecated;
mod device_kind;
mod links;
mod logic;
mod manifest;
mod map;
mod meanings;
mod network;
mod onboard;
mod payload;
pub mod records;
mod refusal;
pub mod slots;
mod trust;
mod trust_store;
mod units;

pub use balises::Balises;
pub use code_function::CodeFunction;
pub use control::ControlTable;
pub use device_kind::{DeviceKind, UnknownValue};
pub use links::{Type1, Type2};
pub use logic::StoredLogic;
pub use manifest::Manifest;
pub use map::Map;
pub use meanings::{CodeSubject, Meaning, Meanings, Zone};
pub use network::StoredGraph;
pub use onboard::{Onboard, Profile, StoredDecelerations};
pub use payload::{Content, Payload, PayloadError};
pub use refusal::Refusal;
pub use trust::{Identity, Trust, Verified, verify};
pub use trust_store::TrustStore;
pub use units::{Atc, Interlocking, RemoteStation};

#[allow(deprecated)]
pub use crate::deprecated::{Network, Table};
