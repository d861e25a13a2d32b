//! Catches mutants with random runs.
//!
//! A run that breaks a lemma is on the way to breaking a property, so it is kept and varied. So is a
//! run that has caught a mutant nearby.

mod author;
mod scenario;
mod surroundings;
mod track;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use pointwork_prover::internals::{Bit, Choice, Trace};
use pointwork_prover::rails::PathId;

use super::lanes::LANES;
use super::switchboard::Switchboard;
use author::Author;
use scenario::{Act, Scenario};
use track::Track;

pub struct Hunt<'a> {
    board: &'a Switchboard<'a>,
    author: Author<'a>,
    /// For each mutant: the lemmas that it has broken, and the runs that first did so.
    pub broken: Vec<HashSet<Bit>>,
    leads: Vec<Vec<Scenario>>,
    /// The runs that have caught a mutant, by that mutant's home.
    catches: BTreeMap<Option<PathId>, Vec<Scenario>>,
}

impl<'a> Hunt<'a> {
    pub fn new(board: &'a Switchboard<'a>) -> Self {
        Self {
            board,
            author: Author::new(board),
            broken: vec![HashSet::default(); board.mutants.len()],
            leads: vec![Vec::new(); board.mutants.len()],
            catches: BTreeMap::new(),
        }
    }

    /// Tries so many runs on each mutant. Returns those that are caught, each with its run.
    pub fn run(&mut self, mutants: &BTreeSet<usize>, runs: usize) -> BTreeMap<usize, Trace> {
        let mut track = Track::new(self.board, mutants);
        let (mut open, mut caught) = (Vec::from_iter(mutants.iter().copied()), BTreeMap::new());
        // Neighbours share a batch, so most of a long line lies still.
        open.sort_by_key(|&mutant| self.author.home(mutant));
        let mut done = 0;
        while done < runs && !open.is_empty() {
            let copies = (done / 4).clamp(4, LANES / 4).max(LANES / open.len());
            let entrants = Vec::from_iter(open.iter().flat_map(|&mutant| vec![mutant; copies]));
            for batch in entrants.chunks(LANES) {
                self.race(&mut track, batch, &mut caught);
            }
            open.retain(|mutant| !caught.contains_key(mutant));
            done += copies;
        }
        caught
    }

    fn race(
        &mut self,
        track: &mut Track<'_>,
        mutants: &[usize],
        caught: &mut BTreeMap<usize, Trace>,
    ) {
        let mut scenarios = Vec::from_iter(mutants.iter().map(|&mutant| self.next_for(mutant)));
        // A restart in any lane stirs the whole line, so most batches go without.
        if self.author.random.u8(..6) > 0 {
            for scenario in &mut scenarios {
                scenario.acts.retain(|&(_, act)| act != Act::Take(Choice::Restarts));
            }
        }
        let mut last_news = BTreeMap::new();
        track.race(mutants, &scenarios, |lane, step, lemma| {
            let mutant = mutants[lane];
            match lemma {
                Some(lemma) if self.broken[mutant].insert(lemma) => {
                    _ = last_news.insert(lane, step)
                }
                None if !caught.contains_key(&mutant) => {
                    let scenario = Scenario { climax: step, ..scenarios[lane].clone() };
                    caught.insert(mutant, scenario.to_run(self.board, mutant));
                    self.catches.entry(self.author.home(mutant)).or_default().push(scenario);
                }
                _ => {}
            }
        });
        for (lane, climax) in last_news {
            self.leads[mutants[lane]].push(Scenario { climax, ..scenarios[lane].clone() });
        }
    }

    fn next_for(&mut self, mutant: usize) -> Scenario {
        let catches = self.catches.get(&self.author.home(mutant));
        let earlier = match self.author.random.u8(..8) {
            0..4 => &self.leads[mutant][..],
            4 | 5 => catches.map_or(&[][..], |catches| catches),
            _ => &[],
        };
        match self.author.random.choice(earlier) {
            Some(scenario) => self.author.vary(mutant, scenario),
            None => self.author.invent(mutant),
        }
    }

    /// Learns from a run that was found in another way. Returns whether it ends in a breach.
    pub fn follow(&mut self, mutant: usize, run: &Trace) -> bool {
        let (model, mut simulation) = (self.board.model, self.board.start(mutant));
        let (home, mut is_caught) = (self.author.home(mutant), false);
        for choices in run {
            let inputs = model.inputs(choices.iter().copied());
            simulation.set(&inputs, true);
            let mut breaches = model.goals.iter().flat_map(|goal| &goal.breaches);
            is_caught = breaches.any(|&breach| simulation.value(breach));
            simulation.step_with(&inputs);
            let lemmas = model.lemmas.iter().flatten().map(|lemma| lemma.holds);
            self.broken[mutant].extend(lemmas.filter(|&holds| !simulation.value(holds)));
        }
        let mut scenario = Scenario::from_run(self.board, run);
        scenario.paths.extend(home);
        match is_caught {
            true => self.catches.entry(home).or_default().push(scenario),
            false => self.leads[mutant].push(scenario),
        }
        is_caught
    }

    /// Some paths that a run against the mutant may well need. Every other attempt gets more.
    pub fn likely_paths(&self, mutant: usize, attempt: u32) -> Vec<PathId> {
        let lead = self.leads[mutant].last().filter(|_| attempt % 2 == 1);
        let paths = lead.into_iter().flat_map(|lead| lead.paths.iter().copied().take(3));
        paths.chain(self.author.home(mutant)).collect()
    }
}
