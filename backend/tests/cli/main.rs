//! The command line, run as scripts run it.
//!
//! `cargo xtask test` also runs the ignored tests: those that need outside programs always, and
//! those in `reference` if `POINTWORK_REFERENCE` names the folder of public layouts.

mod bad_input;
mod carrying;
mod curve;
mod decisions;
mod diff;
mod digests;
mod firmware;
mod forgery;
mod frozen;
mod images;
mod imgtool;
mod lab;
mod limits;
mod logic;
mod manual;
mod map;
mod openssl;
mod outputs;
mod proof;
mod reference;
mod refusals;
mod releases;
mod routes;
mod rules;
mod support;
mod tables;
mod telegrams;
mod trust;
