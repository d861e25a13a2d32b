//! Proves whole stations, and shows that the prover fails where it must.

mod hazards;
mod indicators;
mod lamps;
mod local_areas;
mod marker_lights;
mod mutants;
mod operation;
mod overlap_choices;
mod overrides;
mod reference;
mod second_solver;
mod stations;
mod support;
mod wrong_rules;
