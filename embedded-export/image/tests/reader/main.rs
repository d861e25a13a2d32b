//! The reader, on images that are written byte by byte from `docs/images.md`.
//!
//! The tests use neither the builder nor the reader's constants, so a mistake that those two share
//! still shows here. [`write`] lays out the bytes, and [`samples`] has a payload of each kind.

mod container;
mod damage;
mod install;
mod logic;
mod meanings;
mod payload_faults;
mod read_back;
mod samples;
mod signatures;
mod trust_store;
mod write;
