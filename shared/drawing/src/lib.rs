//! Plans, graphs and charts as SVG. The portal shows the same markup that is exported.
//!
//! Markup is only ever built by `svg`, which escapes all text.

mod bit_map;
mod braking;
mod chart;
mod dial;
mod graph;
mod labels;
pub mod map;
mod overlay;
mod plan;
mod scene;
mod sheet;
mod svg;
mod time_chart;

pub use bit_map::BitMap;
pub use chart::{Chart, Mark, Series};
pub use dial::Dial;
pub use overlay::Overlay;
pub use scene::{Frame, Rect, Scene, Window};
pub use sheet::{kilometres, plan_sheet};
pub use svg::Escaped;
pub use time_chart::TimeChart;

/// The look of all figures, on white. A page may override the colours.
pub const STYLE: &str = include_str!("figures.css");
