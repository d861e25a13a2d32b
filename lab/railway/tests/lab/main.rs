//! The lab, worked from outside.

mod faults;
mod forgery;
mod interlocking;
mod mutations;
mod scenarios;
mod stations;
mod support;
mod trains;
