//! The compiler's results for people. Every front end shows the same cells.
//!
//! - [`Labels`] names what the compiler numbers, and each [`ReportTable`] makes a [`Sheet`] or a
//!   [`SheetStream`] with those names.
//! - [`spreadsheet`] writes sheets as CSV or XLSX, and [`Page`] and [`write_report`] as HTML.
//! - [`compare`] finds what differs between two versions of a project.
//! - [`interfaces`] documents the links and dissects telegrams.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

mod aspects;
pub mod compare;
mod control;
mod fouling_points;
pub mod interfaces;
mod inventory;
mod labels;
mod local_areas;
mod marks;
mod matrix;
mod overlap_choices;
mod overrides;
mod page;
mod printed;
mod route_rows;
mod rule_book;
mod safety;
mod sheet;
pub mod spreadsheet;
mod stream;
mod units;
mod workbook;

pub use aspects::write_aspect_charts;
pub use control::ReportTable;
pub use inventory::inventory;
pub use labels::{Labels, groups, hex, list, stretches, yes_if};
pub use matrix::{Matrix, MatrixCell};
pub use page::Page;
pub use printed::write_report;
pub use sheet::{Column, ColumnSpec, Row, Sheet};
pub use stream::{RowReader, SheetStream};
