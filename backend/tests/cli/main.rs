//! The command line, run as scripts run it.
//!
//! `cargo xtask test` also runs the ignored tests: those in `imgtool` always, and those in
//! `reference` if `POINTWORK_REFERENCE` names the folder of public layouts.

mod bad_input;
mod curve;
mod frozen;
mod images;
mod imgtool;
mod reference;
mod routes;
mod support;
mod tables;
mod telegrams;
