//! What the portal does, apart from the browser, so that it can be tested without one.
//!
//! A [`document`] is the open project with its history. The drawing [`tools`], the [`fields`] of
//! elements, the [`forms`], the form of the [`rule_book`] and each [`table`] edit it, and
//! [`autosave`] packs it for storage. Three web workers answer the page: [`worker`] compiles and gives the [`results`], [`file_worker`]
//! reads, writes and signs files, and [`lab`] runs the simulation and the [`proof`]. The [`bridge`]
//! joins the page to the team's panel.
//!
//! This crate serves the frontend alone, and is no interface for other programs.

pub mod adding;
pub mod alignment;
pub mod autosave;
pub mod braking;
pub mod bridge;
pub mod choices;
pub mod clipboard;
mod derailer;
pub mod document;
pub mod fields;
pub mod file_worker;
pub mod forms;
pub mod lab;
pub mod moving;
pub mod overriding;
pub mod preview;
pub mod proof;
pub mod resize;
pub mod results;
pub mod rule_book;
pub mod samples;
pub mod strip;
pub mod table;
pub mod tools;
pub mod units;
pub mod worker;

pub use pointwork_layout::typed as entry;
