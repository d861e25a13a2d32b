//! Writes a client program that uses everything a release exported. A later change that breaks the
//! release's promises then stops that program from compiling.
//!
//! [`Release::read`] reads rustdoc's JSON and finds each item's public paths. [`write_client`] turns
//! each item into *promises*: lines of Rust that compile only while the item stays as it was.
//! `docs/promises.md` lists what they check.

mod client;
mod data_types;
mod functions;
mod printer;
mod release;
mod traits;

pub use client::write_client;
pub use release::{OtherFormat, Release};
