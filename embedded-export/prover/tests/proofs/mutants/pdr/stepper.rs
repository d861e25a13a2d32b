//! Asks a SAT solver about one step of one mutant. The solver is given only the logic
//! that the questions reach, and the lemmas that speak of it.

use std::collections::BTreeSet;

use foldhash::HashSet;
use pointwork_prover::internals::{Answer, Bit, Choice, Node, Solver};
use pointwork_prover::rails::PathId;

use super::causes::Causes;
use crate::mutants::excerpt::Excerpt;
use crate::mutants::invariants::{Cube, Invariants};

/// Whether a cube has the start state, in which every latch is off.
pub fn has_start(cube: &Cube) -> bool {
    cube.iter().all(|literal| literal.is_inverted())
}

/// Choices that have the same effect in each of some states.
pub struct Step {
    pub from: Cube,
    pub choices: Vec<Choice>,
    /// The paths that are in use, or are ordered.
    pub paths: Vec<PathId>,
}

pub struct Stepper<'a> {
    invariants: &'a Invariants<'a>,
    mutant: usize,
    excerpt: Excerpt<'a>,
    solver: Solver,
    /// For each depth, an input that keeps a question to the states that may be reached by then.
    depths: Vec<Bit>,
    /// The nodes that the solver knows, and those of them that a question has reached.
    known: HashSet<usize>,
    reached: HashSet<usize>,
    /// What the last question asked for.
    aims: Vec<Bit>,
    pub assumed: BTreeSet<usize>,
    pub questions: usize,
}

impl<'a> Stepper<'a> {
    /// The inputs and latches that are `held_off` are taken to stay so.
    pub fn new(invariants: &'a Invariants<'a>, mutant: usize, held_off: &[Bit]) -> Self {
        let (mut excerpt, _) = invariants.board.excerpt(&invariants.circuit, []);
        excerpt.fix(invariants.board.switches[mutant], Bit::TRUE);
        held_off.iter().for_each(|&bit| excerpt.fix(bit, Bit::FALSE));
        let depths = vec![excerpt.circuit.input()];
        let (solver, known, reached, aims, assumed, questions) = Default::default();
        Self {
            invariants,
            mutant,
            excerpt,
            solver,
            depths,
            known,
            reached,
            aims,
            assumed,
            questions,
        }
    }

    /// A step from this depth that fails a duty of the mutant's own area.
    pub fn failing_step(&mut self, depth: usize) -> Option<Step> {
        let invariants = self.invariants;
        let duties = invariants.own_areas[&self.mutant].duties.iter();
        let failures = Vec::from_iter(duties.map(|&duty| self.reach(invariants.failure(duty))));
        self.aims = vec![self.excerpt.circuit.any(failures)];
        self.is_possible(depth, Bit::TRUE).then(|| self.last_step())
    }

    /// Unless a step from outside the cube at this depth leads into it, returns a cube around it for
    /// which that is so too. The cube must not have the start.
    pub fn out_of_reach(&mut self, cube: &Cube, depth: usize) -> Option<Cube> {
        self.aims = Vec::from_iter(cube.iter().map(|&literal| {
            let Node::Latch { next } = self.invariants.circuit.nodes()[literal.node()] else {
                unreachable!("a cube is made of latches")
            };
            self.reach(next).inverted_if(literal.is_inverted())
        }));
        let inside = Vec::from_iter(cube.iter().map(|&literal| self.excerpt.copy(literal)));
        let is_inside = self.excerpt.circuit.all(inside);
        if self.is_possible(depth, !is_inside) {
            return None;
        }
        let needed = cube.iter().zip(&self.aims).filter(|&(_, &aim)| self.solver.is_to_blame(aim));
        let mut wider = Cube::from_iter(needed.map(|(&literal, _)| literal));
        if has_start(&wider) {
            wider.extend(cube.iter().find(|literal| !literal.is_inverted()));
        }
        Some(wider)
    }

    /// Takes the cube's states to be out of reach up to this depth.
    pub fn rule_out(&mut self, cube: &Cube, depth: usize) {
        let mut clause = Vec::from_iter(cube.iter().map(|&literal| !self.excerpt.copy(literal)));
        clause.push(!self.depth(depth));
        self.solver.assume_any(&self.excerpt.circuit, clause);
    }

    /// The step that was last found possible, with as few latches and choices as will do.
    pub fn last_step(&self) -> Step {
        let Invariants { board, circuit: whole, .. } = self.invariants;
        let source = |bit: Bit| self.excerpt.sources[&bit.node()].inverted_if(bit.is_inverted());
        // A latch that is on costs most, since a run has to bring that about.
        let price = |bit: Bit| match (whole.is_latch(source(bit).node()), bit.is_inverted()) {
            (true, false) => 40,
            (true, true) => 10,
            (false, false) => 1,
            (false, true) => 0,
        };
        let causes = Causes::of(&self.aims, &self.excerpt.circuit, &self.solver, &price);
        let (from, inputs): (Cube, Cube) =
            causes.into_iter().map(source).partition(|bit| whole.is_latch(bit.node()));
        let mut choices =
            Vec::from_iter(inputs.iter().filter_map(|bit| board.choices.get(bit).copied()));
        // A part of an order's number only serves to keep out some other order, as no order at all does.
        let mut order_bits = (0..).map_while(|bit| board.model.choices.get(&Choice::OrderBit(bit)));
        if !order_bits.all(|&bit| inputs.contains(&bit) || inputs.contains(&!bit)) {
            choices.retain(|choice| !matches!(choice, Choice::OrderBit(_)));
        }
        let order = board.order_spelled(&choices).map(|(_, is_given)| is_given);
        let paths = from.iter().chain(&order).filter_map(|bit| board.path_of.get(bit).copied());
        Step { paths: paths.collect(), from, choices }
    }

    fn is_possible(&mut self, depth: usize, also: Bit) -> bool {
        self.questions += 1;
        let bits = [&[self.depth(depth), also], &self.aims[..]].concat();
        self.solver.ask(&self.excerpt.circuit, &bits, u64::MAX) == Answer::Possible
    }

    /// What is out of reach at one depth is so at the lesser ones too.
    fn depth(&mut self, depth: usize) -> Bit {
        while self.depths.len() <= depth {
            let (last, deeper) = (self.depths[self.depths.len() - 1], self.excerpt.circuit.input());
            self.solver.assume_any(&self.excerpt.circuit, [!last, deeper]);
            self.depths.push(deeper);
        }
        self.depths[depth]
    }

    /// Copies a bit of the model, and assumes the lemmas about its latches.
    fn reach(&mut self, bit: Bit) -> Bit {
        let (invariants, copy) = (self.invariants, self.introduce(bit));
        let cone = self.excerpt.circuit.cone([copy], |node| self.reached.insert(node));
        let sources = cone.iter().filter_map(|node| self.excerpt.sources.get(node));
        let lemmas = sources.filter_map(|source| invariants.lemmas_of_latch.get(&source.node()));
        for &at in Vec::from_iter(lemmas.flatten()) {
            let lemma = &self.invariants.lemmas[at];
            if !lemma.dropped_for.contains(&self.mutant) && self.assumed.insert(at) {
                let holds = self.introduce(lemma.holds);
                self.solver.assume_always(&self.excerpt.circuit, holds);
            }
        }
        copy
    }

    /// Copies a bit of the model, and has its latches be off at depth 0.
    fn introduce(&mut self, bit: Bit) -> Bit {
        let (copy, Excerpt { circuit, sources, .. }) = (self.excerpt.copy(bit), &self.excerpt);
        for node in circuit.cone([copy], |node| self.known.insert(node)) {
            if sources
                .get(&node)
                .is_some_and(|source| self.invariants.circuit.is_latch(source.node()))
            {
                self.solver.assume_any(circuit, [!self.depths[0], !Bit::of(node)]);
            }
        }
        copy
    }
}
