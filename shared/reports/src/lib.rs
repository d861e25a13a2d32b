//! The compiler's results for people. The portal and the command line show the same cells.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

pub mod compare;
mod control;
mod inspection;
pub mod interfaces;
mod inventory;
mod matrix;
mod page;
mod printed;
mod safety;
mod sheet;
pub mod spreadsheet;
mod stream;
mod units;
mod wording;
mod workbook;

pub use control::Table;
pub use inspection::Inspection;
pub use inventory::inventory;
pub use matrix::Matrix;
pub use page::Page;
pub use printed::write_report;
pub use sheet::{Column, Row, Sheet};
pub use stream::{RowReader, SheetStream};
pub use wording::{Wording, hex, stretches};
