//! The interlocking's rules, one to a test, on a small station whose control table is written out.
//!
//! [`table`] draws the station, and [`station`] explains how to read an expected state.

mod bad_input;
mod cancelling;
mod overlaps;
mod points;
mod random_walk;
mod release;
mod restart;
mod setting;
mod signals;
mod station;
mod table;
