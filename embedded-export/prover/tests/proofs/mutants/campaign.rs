//! Settles a switchboard's mutants, with the cheapest means first.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_prover::internals::{Model, Simulation, Trace};
use pointwork_prover::rails::PathId;

use super::hunt::Hunt;
use super::invariants::Invariants;
use super::pdr::{self, Finding};
use super::sieve::Sieve;
use super::switchboard::Switchboard;
use super::{certificate, trials};

/// How many random runs each mutant gets at first, and in the first round. Later rounds give more.
const FIRST_RUNS: usize = 64;
const RUNS: usize = 512;
/// A mutant that is still open after so many rounds has no fate, and fails the test.
const MAX_ROUNDS: usize = 40;
/// Nor is a mutant tried again that has been too hard so many times.
const MAX_EFFORT: u32 = 12;

#[derive(Debug)]
pub enum Fate {
    /// The last step of this run from a cold start breaks a property.
    Breaks(Trace),
    FailsTrial(PathId),
    /// It passes every trial, and ABC has proved every other property.
    Harmless,
}

struct Campaign<'a> {
    board: &'a Switchboard<'a>,
    hunt: Hunt<'a>,
    invariants: Invariants<'a>,
    sieve: Sieve,
    open: BTreeSet<usize>,
    caught: BTreeMap<usize, Fate>,
    /// The mutants that our own solver has proved. ABC has yet to agree.
    proved: BTreeSet<usize>,
    /// For each mutant, how often it has been too hard to decide.
    efforts: Vec<u32>,
}

/// `log` is told each step that is done, and how many mutants are then open.
pub fn settle(board: &Switchboard<'_>, log: &dyn Fn(&str, usize)) -> BTreeMap<usize, Fate> {
    let (open, mut invariants) =
        (BTreeSet::from_iter(0..board.mutants.len()), Invariants::new(board));
    let mut campaign = Campaign {
        board,
        hunt: Hunt::new(board),
        sieve: Sieve::new(&mut invariants, &open),
        invariants,
        efforts: vec![0; open.len()],
        open,
        caught: BTreeMap::new(),
        proved: BTreeSet::new(),
    };
    log("the station's proof", campaign.open.len());
    campaign.hunt(FIRST_RUNS);
    log("random runs", campaign.open.len());
    campaign.try_routes();
    log("route trials", campaign.open.len());
    // Most of those that have broken a lemma are about to be caught, and would be dear to sift.
    let mut unbroken = campaign.open.clone();
    unbroken.retain(|&mutant| campaign.hunt.broken[mutant].is_empty());
    campaign.sift(&unbroken);
    log("induction", campaign.open.len());
    for round in 0..MAX_ROUNDS {
        if campaign.open.is_empty() {
            break;
        }
        campaign.hunt(RUNS << round.min(3));
        log("random runs", campaign.open.len());
        campaign.sift(&campaign.open.clone());
        log("induction", campaign.open.len());
        campaign.decide_each();
        log("reachability", campaign.open.len());
    }
    let Campaign { invariants, caught, proved, open, .. } = campaign;
    assert!(certificate::abc_proves(&invariants, &proved), "ABC does not agree with our solver");
    log("ABC", open.len());
    caught.into_iter().chain(proved.into_iter().map(|mutant| (mutant, Fate::Harmless))).collect()
}

impl Campaign<'_> {
    fn hunt(&mut self, runs: usize) {
        for (mutant, run) in self.hunt.run(&self.open, runs) {
            self.catch(mutant, run);
        }
    }

    fn try_routes(&mut self) {
        for (mutant, path) in trials::failures(self.board, &self.open) {
            self.open.remove(&mutant);
            self.caught.insert(mutant, Fate::FailsTrial(path));
        }
    }

    /// Drops the lemmas that runs have broken. A mutant that fails no duty with the rest is proved.
    fn sift(&mut self, mutants: &BTreeSet<usize>) {
        for &mutant in mutants {
            for &holds in &self.hunt.broken[mutant] {
                self.sieve.drop_lemma(&mut self.invariants, mutant, holds);
            }
        }
        self.sieve.sift(&mut self.invariants, mutants);
        for &mutant in mutants {
            if !self.invariants.own_areas.contains_key(&mutant) {
                self.prove(mutant);
            }
        }
    }

    fn decide_each(&mut self) {
        for mutant in
            Vec::from_iter(self.open.iter().copied().filter(|&at| self.efforts[at] < MAX_EFFORT))
        {
            let (effort, known) = (self.efforts[mutant], self.hunt.broken[mutant].len());
            let likely = self.hunt.likely_paths(mutant, effort);
            match pdr::decide(&self.invariants, mutant, effort, &likely) {
                Finding::Unreachable { cubes, assumed } => {
                    self.invariants.strengthen(mutant, assumed, cubes);
                    self.prove(mutant);
                }
                Finding::Run(run) if self.hunt.follow(mutant, &run) => self.catch(mutant, run),
                // The next round drops the lemma that this run has broken.
                Finding::Run(_) if self.hunt.broken[mutant].len() > known => {}
                Finding::Run(_) | Finding::GaveUp => self.efforts[mutant] += 1,
            }
        }
    }

    fn catch(&mut self, mutant: usize, run: Trace) {
        let is_real = ends_in_breach(self.board.model, self.board.start(mutant), &run);
        assert!(is_real, "the prover's simulation finds no breach in {run:?}");
        self.open.remove(&mutant);
        self.caught.insert(mutant, Fate::Breaks(run));
    }

    fn prove(&mut self, mutant: usize) {
        self.open.remove(&mutant);
        self.proved.insert(mutant);
    }
}

pub fn ends_in_breach(model: &Model, mut simulation: Simulation<'_>, run: &Trace) -> bool {
    let Some((last, earlier)) = run.split_last() else { return false };
    for choices in earlier {
        simulation.step_with(&model.inputs(choices.iter().copied()));
    }
    simulation.set(&model.inputs(last.iter().copied()), true);
    model.goals.iter().flat_map(|goal| &goal.breaches).any(|&breach| simulation.value(breach))
}
