//! Holds a mutant's fate against the prover itself, which is given an image with the literal removed.

use pointwork_prover::Verdict;
use pointwork_prover::internals::{Simulation, Trials};

use super::campaign::{Fate, ends_in_breach};
use super::removals::Mutant;
use crate::support::{Station, abc_finds_no_bad_state, run_abc};

/// Panics unless they agree. Returns the prover's verdict, which may be that it cannot decide.
pub fn agrees(station: &Station, mutant: &Mutant, fate: &Fate) -> Verdict {
    let altered = station.forced([mutant.reading], mutant.value());
    let mut prover = altered.prover();
    let (wiring, model) = prover.parts();
    let is_caught = match fate {
        Fate::Breaks(run) => ends_in_breach(model, Simulation::new(&model.circuit), run),
        Fate::FailsTrial(path) => {
            Trials::new(prover.rails(), wiring, model).try_path(*path, &altered.excuses).is_err()
        }
        Fate::Harmless => false,
    };
    let verdict = prover.prove(&mut |_| {}).result;
    let agrees = match (fate, verdict) {
        (Fate::Harmless, Verdict::Proved) => abc_finds_no_bad_state(&prover.aiger()),
        // ABC has proved this one with the test's lemmas. Without them it can need many minutes, so it
        // only gets a chance to object.
        (Fate::Harmless, Verdict::Undecided) => {
            !run_abc(&prover.aiger(), "pdr -T 5").contains("was asserted in frame")
        }
        (Fate::Harmless, Verdict::Violated) | (_, Verdict::Proved) => false,
        (_, Verdict::Violated | Verdict::Undecided) => is_caught,
    };
    assert!(agrees, "{mutant}: the prover says {verdict:?}, against {fate:?}");
    verdict
}
