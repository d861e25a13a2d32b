//! The compiler's results for people. The portal and the command line show the same cells.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

pub mod compare;
mod control;
mod inspection;
pub mod interfaces;
mod inventory;
mod labels;
mod matrix;
mod page;
mod printed;
mod safety;
mod sheet;
pub mod spreadsheet;
mod stream;
mod units;
mod workbook;

pub use control::ReportTable;
pub use inspection::Inspection;
pub use inventory::inventory;
pub use labels::{Labels, hex, stretches};
pub use matrix::Matrix;
pub use page::Page;
pub use printed::write_report;
pub use sheet::{Column, Row, Sheet};
pub use stream::{RowReader, SheetStream};
