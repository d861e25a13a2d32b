//! Working with the geometrical level.
//!
//! Here a [`Vector`](crate::Vector) is metres east and north, and a heading is radians
//! anticlockwise from east. All trigonometry is `libm`'s, so that every machine gets the same.

mod alignment;
mod atlas;
mod course;
mod curve;
mod fit;
mod grid;

pub use atlas::{Atlas, Location};
pub use course::{Course, Nearest};
pub use curve::{Curve, Pose};
pub use fit::{FINEST_TOLERANCE, fit};
pub use grid::{Degrees, Grid};
