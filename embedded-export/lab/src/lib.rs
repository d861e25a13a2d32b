//! The integration lab, after Hwang and Lee, "Laboratory integration testing of railway signalling
//! systems for high-speed trains".
//!
//! - [`LabStation`] compiles a project and signs its release.
//! - [`Lab`] is one run on that station, and [`view`] shows it.
//! - [`commission`] runs the acceptance tests, [`soak()`] runs random traffic and faults, and
//!   [`replay()`] runs a recorded scenario again.
//! - [`ProofTask`] runs the prover, and turns a violation into a [`Scenario`].
//!   [`ProofReport`] words and prints the result.
//!
//! The rails, the trains and the monitor are made from the project. The units that work them are
//! not: they boot from the project's images. Nothing here does I/O or reads a clock, so the same
//! actions always give the same run.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

pub mod commission;
mod faults;
mod field;
mod guest;
mod indexed;
mod lab;
mod monitor;
mod proof_report;
mod proving;
mod rails;
mod replay;
mod scenario;
mod soak;
mod station;
mod statistics;
mod train;
pub mod view;
mod wire;

pub use guest::GuestError;
pub use lab::Lab;
pub use monitor::{Rule, Violation};
pub use proof_report::ProofReport;
pub use proving::{ProofTask, ProveError, Proved};
pub use replay::{Replay, replay};
pub use scenario::Scenario;
pub use soak::{Soak, soak};
pub use station::{LabStation, sample_trains};
pub use statistics::Statistics;
pub use wire::End;

/// Every unit runs one cycle in each step.
pub const STEP_MS: u32 = 100;
const STEP_S: f64 = STEP_MS as f64 / 1000.0;

/// Formats a time as minutes and seconds, with hours before them once there are any.
pub fn clock(ms: u32) -> String {
    let (minutes, tenths) = (ms / 60_000, ms % 60_000 / 100);
    let hours = if minutes >= 60 { format!("{}:", minutes / 60) } else { String::new() };
    format!("{hours}{:02}:{:02}.{}", minutes % 60, tenths / 10, tenths % 10)
}
