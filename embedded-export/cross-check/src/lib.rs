//! Runs an image's logic in both channels' evaluators, and refuses the image if they differ.
//!
//! [`check_image`] and [`check_payload`] make the second channel's checks, and then a short
//! [`Trial`]. This is a crate of its own so that neither channel depends on the other.

#![deny(clippy::wildcard_enum_match_arm)]

mod trackside;
mod trial;

use pointwork_checker::logic::CheckedPayload;
use pointwork_checker::{Checked, Policy};
use pointwork_image::Refusal;
use thiserror::Error;

pub use trial::Trial;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Objection {
    #[error(transparent)]
    FirstChannel(#[from] Refusal),
    #[error(transparent)]
    SecondChannel(#[from] pointwork_checker::Objection),
    #[error("the first channel cannot run its logic")]
    NotRun,
    #[error(
        "the two channels give variable {variable} of its logic different values in cycle {cycle} of their trial"
    )]
    Differ { cycle: usize, variable: usize },
}

impl Objection {
    /// The word by which the manual names this objection.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::FirstChannel(refusal) => refusal.reason(),
            Self::SecondChannel(objection) => objection.reason(),
            Self::NotRun | Self::Differ { .. } => "channels-differ",
        }
    }
}

/// Checks a signed image in the second channel, and runs any logic in both channels.
pub fn check_image<'a>(bytes: &'a [u8], policy: Policy<'_>) -> Result<Checked<'a>, Objection> {
    let checked = pointwork_checker::check_image(bytes, policy)?;
    try_logic(CheckedPayload::of(&checked))?;
    Ok(checked)
}

/// Checks a bare payload in the second channel, and runs any logic in both channels.
pub fn check_payload(bytes: &[u8]) -> Result<(), Objection> {
    try_logic(CheckedPayload::check(bytes)?)
}

fn try_logic(payload: CheckedPayload<'_>) -> Result<(), Objection> {
    if payload.memory_size().is_none() {
        return Ok(());
    }
    let trial = Trial::new(payload.bytes(), payload, Trial::USUAL_SEED)?;
    let cycles = trial.usual_cycles();
    trial.run(cycles).map(drop)
}
