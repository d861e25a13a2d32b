//! Keeps the largest set of lemmas that hold at the start and after every step, and proves the
//! properties from them. The method is Flanagan and Leino's, from "Houdini, an Annotation Assistant
//! for ESC/Java".
//!
//! Each question is asked with only the lemmas near it, so the effort grows in step with the line.

use std::collections::{BTreeSet, VecDeque};

use foldhash::{HashMap, HashSet};

use crate::circuit::{Bit, Circuit, Simulation};
use crate::model::{Lemma, Model};
use crate::sat::{Answer, Solver};

const MAX_CONFLICTS: u64 = 20_000;
/// How many times a question that fails takes in the neighbours of its lemmas.
const WIDENINGS: usize = 2;
/// A solver is replaced once it has this many nodes, and has answered for `MIN_SUBJECTS`.
const SOLVER_SIZE: usize = 30_000;
const MIN_SUBJECTS: usize = 50;

pub struct Induction {
    /// The lemmas that are proved, in the model's groups.
    pub lemmas: Vec<Vec<Lemma>>,
    /// The others, in the order in which they failed.
    pub dropped: Vec<Lemma>,
    /// For each of the model's goals, the breaches that have not been ruled out.
    pub open: Vec<Vec<Bit>>,
}

impl Induction {
    pub fn is_complete(&self) -> bool {
        self.open.iter().all(Vec::is_empty)
    }
}

/// `map` must be that of `model`.
pub fn prove(model: &Model, map: &Map<'_>, progress: &mut dyn FnMut(f64)) -> Induction {
    let start = Simulation::new(&model.circuit);
    let (mut lemmas, mut dropped) = (model.lemmas.clone(), Vec::new());
    for group in &mut lemmas {
        dropped.extend(group.extract_if(.., |lemma| !start.value(lemma.holds)));
    }
    let order = map.neighbours_together();
    let total = (order.len() + model.goals.len()) as f64;

    // A proof may have rested on a lemma that is dropped later. So only a round in which nothing is
    // dropped counts.
    let mut is_weakened = true;
    while std::mem::take(&mut is_weakened) {
        let mut sitting = Sitting::new();
        for (place, &group) in order.iter().enumerate() {
            let mut failed = sitting.next_subject().failures(map, &lemmas, group).into_iter();
            for lemma in lemmas[group].extract_if(.., |_| failed.next() == Some(true)) {
                is_weakened = true;
                dropped.push(lemma);
            }
            progress(place as f64 / total);
        }
    }

    let mut places = vec![0; order.len()];
    for (place, &group) in order.iter().enumerate() {
        places[group] = place;
    }
    let mut goals = Vec::from_iter(0..model.goals.len());
    goals.sort_by_cached_key(|&goal| {
        let nearby = map.groups_near(model.goals[goal].breaches.iter().copied(), 0);
        nearby.into_iter().map(|group| places[group]).min()
    });
    let (mut sitting, mut open) = (Sitting::new(), vec![Vec::new(); goals.len()]);
    for (done, goal) in goals.into_iter().enumerate() {
        let sitting = sitting.next_subject();
        let breaches = model.goals[goal].breaches.iter().copied();
        open[goal] = breaches
            .filter(|&breach| sitting.ask(map, &lemmas, breach) != Answer::Impossible)
            .collect();
        progress((order.len() + done) as f64 / total);
    }
    Induction { lemmas, dropped, open }
}

/// Which groups of lemmas speak of which latches.
pub struct Map<'m> {
    circuit: &'m Circuit,
    latches_of: Vec<Vec<usize>>,
    groups_of: HashMap<usize, Vec<usize>>,
}

impl<'m> Map<'m> {
    pub fn new(model: &'m Model) -> Self {
        let circuit = &model.circuit;
        let mut map = Self { circuit, latches_of: Vec::new(), groups_of: HashMap::default() };
        for (group, lemmas) in model.lemmas.iter().enumerate() {
            let mut latches =
                map.latches(lemmas.iter().map(|lemma| lemma.holds), &mut HashSet::default());
            // This one latch would make everything a neighbour of everything.
            latches.retain(|&latch| latch != model.unit.has_restarted.node());
            for &latch in &latches {
                map.groups_of.entry(latch).or_default().push(group);
            }
            map.latches_of.push(latches);
        }
        map
    }

    /// The latches that the bits depend on, apart from those behind nodes that have been `met`.
    fn latches(&self, bits: impl IntoIterator<Item = Bit>, met: &mut HashSet<usize>) -> Vec<usize> {
        let mut cone = self.circuit.cone(bits, |node| met.insert(node));
        cone.retain(|&node| self.circuit.is_latch(node));
        cone
    }

    fn groups(&self, latches: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        latches
            .into_iter()
            .filter_map(|latch| self.groups_of.get(&latch))
            .flatten()
            .copied()
            .collect()
    }

    /// The groups that speak of what the bits depend on, and their neighbours so many times over.
    pub fn groups_near(
        &self,
        bits: impl IntoIterator<Item = Bit>,
        widenings: usize,
    ) -> BTreeSet<usize> {
        let mut groups = self.groups(self.latches(bits, &mut HashSet::default()));
        for _ in 0..widenings {
            let latches = groups.iter().flat_map(|&group| &self.latches_of[group]);
            groups = self.groups(BTreeSet::from_iter(latches.copied()));
        }
        groups
    }

    /// All groups, breadth first.
    pub fn neighbours_together(&self) -> Vec<usize> {
        let (mut order, mut is_listed) = (Vec::new(), vec![false; self.latches_of.len()]);
        let mut met = HashSet::default();
        for first in 0..is_listed.len() {
            let mut open = VecDeque::from([first]);
            while let Some(group) = open.pop_front() {
                if !std::mem::replace(&mut is_listed[group], true) {
                    order.push(group);
                    open.extend(self.groups(
                        self.latches_of[group].iter().copied().filter(|&latch| met.insert(latch)),
                    ));
                }
            }
        }
        order
    }
}

/// One solver's run of questions about one area.
struct Sitting {
    solver: Solver,
    /// How many groups or goals it has been asked about.
    subjects: usize,
    /// The groups of lemmas that it assumes.
    groups: HashSet<usize>,
    /// The nodes of the questions so far.
    met: HashSet<usize>,
}

impl Sitting {
    fn new() -> Self {
        let (subjects, groups, met) = Default::default();
        Self { solver: Solver::new(), subjects, groups, met }
    }

    /// Starts afresh if the solver has grown too large.
    fn next_subject(&mut self) -> &mut Self {
        if self.solver.size() > SOLVER_SIZE && self.subjects >= MIN_SUBJECTS {
            *self = Self::new();
        }
        self.subjects += 1;
        self
    }

    /// For each lemma of a group, whether a step may break it.
    fn failures(&mut self, map: &Map<'_>, lemmas: &[Vec<Lemma>], group: usize) -> Vec<bool> {
        let breaks = Vec::from_iter(lemmas[group].iter().map(|lemma| !lemma.holds_after));
        for &bit in &breaks {
            self.solver.learn_of(map.circuit, bit);
        }
        let mut failed = vec![false; breaks.len()];
        for (at, &bit) in breaks.iter().enumerate() {
            if failed[at] {
                continue;
            }
            let answer = self.ask(map, lemmas, bit);
            failed[at] = answer != Answer::Impossible;
            // The step that breaks this lemma may break others too.
            for (failed, &other) in
                failed.iter_mut().zip(&breaks).filter(|_| answer == Answer::Possible)
            {
                *failed |= self.solver.value(other) == Some(true);
            }
        }
        failed
    }

    /// Whether `bit` can be true in a step from a state in which the lemmas hold.
    fn ask(&mut self, map: &Map<'_>, lemmas: &[Vec<Lemma>], bit: Bit) -> Answer {
        for widenings in 0..=WIDENINGS {
            let nearby = match widenings {
                0 => map.groups(map.latches([bit], &mut self.met)),
                _ => map.groups_near([bit], widenings),
            };
            let known = self.groups.len();
            for lemma in nearby
                .into_iter()
                .filter(|&group| self.groups.insert(group))
                .flat_map(|group| &lemmas[group])
            {
                self.solver.assume_always(map.circuit, lemma.holds);
            }
            if widenings == 0 || self.groups.len() > known {
                match self.solver.ask(map.circuit, &[bit], MAX_CONFLICTS) {
                    Answer::Possible => {}
                    answer @ (Answer::Impossible | Answer::GaveUp) => return answer,
                }
            }
        }
        Answer::Possible
    }
}
