//! How much has happened in a run.

use std::fmt;

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Statistics {
    /// How often a signal has cleared for a route.
    pub routes_set: u32,
    pub commands_refused: u32,
    /// How many trains have passed a signal.
    pub train_runs: u32,
    pub train_metres: f64,
    /// How often an on-board unit has intervened.
    pub interventions: u32,
    pub faults_injected: u32,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Routes set: {}. Commands refused: {}. Train runs: {}, over {:.1} km. Interventions: {}. Faults: {}.",
            self.routes_set,
            self.commands_refused,
            self.train_runs,
            self.train_metres / 1000.0,
            self.interventions,
            self.faults_injected,
        )
    }
}
