//! Proves that an image's logic is safe on a project's rails. `docs/proof.md` says what is proved,
//! and what is assumed.
//!
//! This crate does not know the compiler, so a wrong rule there shows here as a violation.
//! [`Prover::new`] and [`Prover::prove`] take these steps:
//!
//! 1. [`rails`] reads from the project what any interlocking must do.
//! 2. `wiring` connects the image's inputs and outputs to those rails.
//! 3. `model` builds one `circuit` of the logic, the trackside, the trains and the properties, and
//!    guesses lemmas about it.
//! 4. `induction` keeps the lemmas that it can prove, and proves the properties from them.
//! 5. `search` looks for a run that breaks a property which is left over.
//! 6. `trial` runs a train over every route and works every local area, so that an interlocking which does nothing fails.

#![deny(clippy::wildcard_enum_match_arm)]

mod assumptions;
mod circuit;
mod counterexample;
mod exceptions;
mod excuses;
mod induction;
mod model;
mod proof;
mod prover;
pub mod rails;
mod sat;
mod search;
mod trial;
mod wiring;

pub use counterexample::{Counterexample, Device, Event, Failure};
pub use excuses::Excuses;
pub use model::Lamp;
pub use proof::{Exception, Place, Proof, Property, PropertyKind, Size, Verdict};
pub use prover::{ProofError, Prover};

/// What the tests need in order to try thousands of mutants on one model.
#[doc(hidden)]
pub mod internals {
    pub use crate::circuit::{Bit, Circuit, Node, Simulation};
    pub use crate::induction::Map;
    pub use crate::model::{Choice, Model, Run, Topic};
    pub use crate::sat::{Answer, Solver};
    pub use crate::search::Trace;
    pub use crate::trial::Trials;
    pub use crate::wiring::Wiring;
}
