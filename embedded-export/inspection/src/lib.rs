//! The reports that must know the image format. All others are in `pointwork-reports`.
//!
//! - [`Inspection`] shows an image, a manifest or a trust store as tables.
//! - [`table_differences`] compares the control tables of two images.
//! - [`site_work`] finds which units must be flashed and which balise groups programmed, for a
//!   comparison of two versions.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

mod inspection;
mod site;

pub use inspection::{Inspection, table_differences};
pub use site::site_work;
