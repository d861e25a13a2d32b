//! Which units need a new image, and releases that carry the other images forward.

mod altered;
mod generated;
mod logic;
mod meanings;
mod support;
mod unit_data;
