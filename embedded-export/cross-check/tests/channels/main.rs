//! The two channels, on the logic of real images.

mod evaluator;
mod refusals;
mod support;
mod trials;
