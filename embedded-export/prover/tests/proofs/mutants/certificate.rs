//! Has ABC prove that mutants are harmless. No answer of our own solver is taken on trust.
//!
//! The areas' duties add up to an induction for each mutant: its lemmas hold at the start, and a step
//! from where they hold keeps them and has no breach.

use std::collections::BTreeSet;

use super::invariants::{Duty, Invariants, Questions};
use crate::support::run_abc;

pub fn abc_proves(invariants: &Invariants<'_>, mutants: &BTreeSet<usize>) -> bool {
    let shared = invariants.areas.iter().map(|area| invariants.shared_questions(area, mutants));
    let owners = mutants.iter().filter(|mutant| invariants.own_areas.contains_key(mutant));
    let private = owners.map(|&mutant| invariants.own_questions(mutant));
    adds_up(invariants) && shared.chain(private).all(abc_finds_no_failure)
}

/// Whether each breach is avoided, and each lemma that an area assumes is itself proved.
fn adds_up(Invariants { board, areas, own_areas, .. }: &Invariants<'_>) -> bool {
    let shared = BTreeSet::from_iter(areas.iter().flat_map(|area| &area.duties));
    let mut breaches = board.model.goals.iter().flat_map(|goal| &goal.breaches);
    let is_proved = |lemma: usize, duties: &[Duty]| {
        let keep = Duty::Keep(lemma);
        shared.contains(&Duty::Start(lemma)) && (shared.contains(&keep) || duties.contains(&keep))
    };
    breaches.all(|&breach| shared.contains(&Duty::Avoid(breach)))
        && areas[0].assumed.is_empty()
        && areas.iter().all(|area| area.assumed.iter().all(|&at| is_proved(at, &[])))
        && own_areas.values().all(|area| area.assumed.iter().all(|&at| is_proved(at, &area.duties)))
}

fn abc_finds_no_failure(
    Questions { mut circuit, premises, failures, switches }: Questions,
) -> bool {
    let is_failed = circuit.any(failures);
    let bad = circuit.all(premises.into_iter().chain([is_failed]));
    // MiniSat starts sooner, and Glucose is better at many mutants.
    let solve = if switches.len() > 1 { "&get; &glucose" } else { "dsat" };
    run_abc(&circuit.to_aiger(bad), solve).lines().any(|line| line.starts_with("UNSATISFIABLE"))
}
