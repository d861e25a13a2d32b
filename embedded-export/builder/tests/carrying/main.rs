//! Which units need a new image, and releases that carry the other images forward.

mod support;
mod unit_data;
