//! Each mutant's invariant, and the questions that show it to be one.
//!
//! The lemmas are those of the switchboard, so they follow the mutant's equations as the prover's
//! would. The duties of the induction are shared out among areas, and an area asks its questions of
//! many mutants at once. A mutant may drop a lemma, or take a duty over into an area of its own.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use pointwork_prover::internals::{Bit, Circuit, Map};

use super::switchboard::Switchboard;

/// How many of the model's groups of lemmas a shared area keeps.
const AREA_GROUPS: usize = 16;

/// The states in which all these latches, or inverted latches, are on.
pub type Cube = BTreeSet<Bit>;

pub struct Invariants<'a> {
    pub board: &'a Switchboard<'a>,
    pub circuit: Circuit,
    pub lemmas: Vec<Lemma>,
    pub lemmas_of_latch: HashMap<usize, Vec<usize>>,
    /// Each duty belongs to one of these. The first has the start.
    pub areas: Vec<Area>,
    pub own_areas: BTreeMap<usize, Area>,
}

pub struct Lemma {
    pub holds: Bit,
    pub holds_after: Bit,
    pub dropped_for: BTreeSet<usize>,
}

#[derive(Default)]
pub struct Area {
    pub duties: Vec<Duty>,
    /// The lemmas that are taken to hold before the step.
    pub assumed: BTreeSet<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Duty {
    /// This lemma holds at the start. An area with such a duty has no other kind, and assumes nothing.
    Start(usize),
    /// This lemma holds after the step.
    Keep(usize),
    Avoid(Bit),
}

/// An area's questions about some mutants, as a circuit with no latches.
pub struct Questions {
    pub circuit: Circuit,
    /// The mutants' switches.
    pub switches: Vec<(usize, Bit)>,
    /// At most one switch is on, and that mutant's lemmas hold.
    pub premises: Vec<Bit>,
    /// For each duty, whether it is failed.
    pub failures: Vec<Bit>,
}

impl<'a> Invariants<'a> {
    pub fn new(board: &'a Switchboard<'a>) -> Self {
        let (model, map) = (board.model, Map::new(board.model));
        let (lemmas, lemmas_of_latch, own_areas) = Default::default();
        let (circuit, areas) = (model.circuit.clone(), vec![Area::default()]);
        let mut this = Self { board, circuit, lemmas, lemmas_of_latch, areas, own_areas };
        let mut area_of = vec![0; model.lemmas.len()];
        for groups in map.neighbours_together().chunks(AREA_GROUPS) {
            let mut area = Area::default();
            for &group in groups {
                area_of[group] = this.areas.len();
                for lemma in &model.lemmas[group] {
                    area.duties.push(Duty::Keep(this.add_lemma(lemma.holds)));
                }
            }
            this.areas.push(area);
        }
        for goal in &model.goals {
            let nearby = map.groups_near(goal.breaches.iter().copied(), 0);
            let mut nearby = Vec::from_iter(nearby.into_iter().map(|group| area_of[group]));
            nearby.sort_unstable();
            let area = nearby.get(nearby.len() / 2).copied().unwrap_or(1);
            this.areas[area].duties.extend(goal.breaches.iter().map(|&bit| Duty::Avoid(bit)));
        }
        for (at, lemma) in this.lemmas.iter().enumerate() {
            let mut met = HashSet::from_iter([model.unit.has_restarted.node()]);
            for node in this.circuit.cone([lemma.holds], |node| met.insert(node)) {
                if this.circuit.is_latch(node) {
                    this.lemmas_of_latch.entry(node).or_default().push(at);
                }
            }
        }
        for at in 1..this.areas.len() {
            let failures = this.areas[at].duties.iter().map(|&duty| this.failure(duty));
            this.areas[at].assumed = this.lemmas_about(failures);
        }
        this
    }

    fn add_lemma(&mut self, holds: Bit) -> usize {
        let (at, holds_after) = (self.lemmas.len(), self.circuit.after(holds));
        self.lemmas.push(Lemma { holds, holds_after, dropped_for: BTreeSet::new() });
        self.areas[0].duties.push(Duty::Start(at));
        at
    }

    /// Returns false if the mutant had dropped the lemma already.
    pub fn drop_lemma(&mut self, mutant: usize, lemma: usize) -> bool {
        if let Some(area) = self.own_areas.get_mut(&mutant) {
            area.duties.retain(|&duty| duty != Duty::Keep(lemma));
            if area.duties.is_empty() {
                self.own_areas.remove(&mutant);
            }
        }
        self.lemmas[lemma].dropped_for.insert(mutant)
    }

    /// Completes a mutant's own area, with a new lemma against each cube.
    pub fn strengthen(&mut self, mutant: usize, mut assumed: BTreeSet<usize>, cubes: Vec<Cube>) {
        let mut area = self.own_areas.remove(&mutant).unwrap_or_default();
        for cube in cubes {
            let holds = !self.circuit.all(cube);
            let lemma = self.add_lemma(holds);
            area.duties.push(Duty::Keep(lemma));
            assumed.insert(lemma);
        }
        self.own_areas.insert(mutant, Area { assumed, ..area });
    }

    /// The model's lemmas about the latches that the bits depend on.
    pub fn lemmas_about(&self, bits: impl IntoIterator<Item = Bit>) -> BTreeSet<usize> {
        let mut met = HashSet::default();
        let cone = self.circuit.cone(bits, |node| met.insert(node));
        cone.iter().filter_map(|node| self.lemmas_of_latch.get(node)).flatten().copied().collect()
    }

    pub fn failure(&self, duty: Duty) -> Bit {
        match duty {
            Duty::Start(lemma) => !self.lemmas[lemma].holds,
            Duty::Keep(lemma) => !self.lemmas[lemma].holds_after,
            Duty::Avoid(breach) => breach,
        }
    }

    /// The mutants that do not have a duty, since they have dropped its lemma.
    fn exempt(&self, duty: Duty) -> &BTreeSet<usize> {
        static NOBODY: BTreeSet<usize> = BTreeSet::new();
        match duty {
            Duty::Start(lemma) | Duty::Keep(lemma) => &self.lemmas[lemma].dropped_for,
            Duty::Avoid(_) => &NOBODY,
        }
    }

    /// A shared area's questions about these mutants, and about the station itself.
    pub fn shared_questions(&self, area: &Area, mutants: &BTreeSet<usize>) -> Questions {
        let mut takers = HashMap::from_iter(area.duties.iter().map(|&duty| (duty, Vec::new())));
        for (mutant, area) in mutants.iter().filter_map(|at| self.own_areas.get_key_value(at)) {
            for duty in &area.duties {
                takers.entry(*duty).and_modify(|takers| takers.push(*mutant));
            }
        }
        self.questions(area, mutants, &takers)
    }

    pub fn own_questions(&self, mutant: usize) -> Questions {
        let mut questions =
            self.questions(&self.own_areas[&mutant], &[mutant].into(), &HashMap::default());
        questions.premises.extend(questions.switches.iter().map(|&(_, switch)| switch));
        questions
    }

    fn questions(
        &self,
        area: &Area,
        mutants: &BTreeSet<usize>,
        takers: &HashMap<Duty, Vec<usize>>,
    ) -> Questions {
        let (mut excerpt, mut switches) =
            self.board.excerpt(&self.circuit, mutants.iter().copied());
        if let Some(Duty::Start(_)) = area.duties.first() {
            excerpt.fix_at_start();
        }
        let mut or_any_of = |bit: Bit, mutants: &mut dyn Iterator<Item = &usize>| {
            let cases = mutants.map(|&mutant| self.board.switches[mutant]).chain([bit]);
            let cases = Vec::from_iter(cases.map(|bit| excerpt.copy(bit)));
            excerpt.circuit.any(cases)
        };
        let failures = Vec::from_iter(area.duties.iter().map(|&duty| {
            let mut others =
                self.exempt(duty).iter().chain(takers.get(&duty).into_iter().flatten());
            !or_any_of(!self.failure(duty), &mut others)
        }));
        let lemmas = area.assumed.iter().map(|&at| &self.lemmas[at]);
        let mut premises = Vec::from_iter(
            lemmas.map(|lemma| or_any_of(lemma.holds, &mut lemma.dropped_for.iter())),
        );

        // A switch that nothing here reads gives the same questions as no switch at all.
        let (mut circuit, roots) = (excerpt.circuit, failures.iter().chain(&premises).copied());
        let mut is_read = vec![false; circuit.nodes().len()];
        circuit.cone(roots, |node| !std::mem::replace(&mut is_read[node], true));
        switches.retain(|(_, switch)| is_read[switch.node()]);
        premises.push(circuit.at_most_one(switches.iter().map(|&(_, switch)| switch)));
        Questions { circuit, switches, premises, failures }
    }
}
