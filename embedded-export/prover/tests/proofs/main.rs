//! Proves whole stations, and shows that the prover fails where it must.

mod hazards;
mod lamps;
mod marker_lights;
mod mutants;
mod operation;
mod overrides;
mod reference;
mod second_solver;
mod stations;
mod support;
mod wrong_rules;
