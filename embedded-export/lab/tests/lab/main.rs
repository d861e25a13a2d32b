//! The lab, worked from outside.

mod choosing_overlaps;
mod counterexamples;
mod faults;
mod forgery;
mod fouling;
mod interlocking;
mod lamps;
mod layouts;
mod local_areas;
mod local_moves;
mod logic_mutations;
mod machines;
mod marker_lights;
mod meanings;
mod monitor;
mod mutations;
mod operation;
mod samples;
mod scenarios;
mod shown_speeds;
mod shunting;
mod state_of_use;
mod stations;
mod support;
mod trains;
mod why;
