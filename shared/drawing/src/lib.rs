//! Plans, graphs and charts as SVG. The same markup serves for display and for export.
//!
//! - A [`Scene`] indexes a project's schematic. It draws a [`Window`] of it as a [`Frame`], and an
//!   [`Overlay`] adds selections and lit routes. [`plan_sheet`] draws the whole plan for print.
//! - [`map`] draws the layout to scale.
//! - [`Chart`], [`TimeChart`], [`Dial`] and [`BitMap`] show braking curves, train runs, a cab's
//!   speed and a telegram's fields. [`AspectSequence`] shows how a signal's aspects follow the next one's.
//!
//! All SVG, and the HTML of the reports, is written by [`Markup`], which escapes all text.

mod aspects;
mod bit_map;
mod braking;
mod chart;
mod dial;
mod graph;
mod labels;
pub mod map;
mod markup;
mod overlay;
mod plan;
mod scene;
mod sheet;
mod svg;
mod time_chart;

pub use aspects::{AspectSequence, SequenceRoute};
pub use bit_map::BitMap;
pub use chart::{Chart, Mark, Series};
pub use dial::Dial;
pub use markup::{Escaped, Markup};
pub use overlay::Overlay;
pub use scene::{Frame, Rect, Scene, Window};
pub use sheet::{kilometres, plan_sheet};
pub use svg::open_figure;
pub use time_chart::TimeChart;

/// The look of all figures, on white. A page may override the colours.
pub const STYLE: &str = include_str!("figures.css");
