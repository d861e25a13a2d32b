//! Decides whether a mutant can really fail the duties that its lemmas leave open. It finds a run that
//! does, or the clauses that rule one out.
//!
//! The method is from Eén, Mishchenko and Brayton, "Efficient Implementation of Property Directed
//! Reachability". It starts from the mutant's lemmas, so it seldom needs more than a few clauses.

mod cast;
mod causes;
mod stepper;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use pointwork_prover::internals::Trace;
use pointwork_prover::rails::PathId;

use super::invariants::{Cube, Invariants};
use cast::{Cast, other_routes, trimmings};
use stepper::{Step, Stepper, has_start};

/// How many questions the whole station is asked at the least effort.
const PATIENCE: usize = 60;

pub enum Finding {
    Run(Trace),
    /// With these lemmas and outside these cubes, no step fails a duty or leads into a cube.
    Unreachable {
        cubes: Vec<Cube>,
        assumed: BTreeSet<usize>,
    },
    GaveUp,
}

/// Each step of `effort` doubles the patience. `likely` are paths that a run may well need.
///
/// Proofs tend to be short, and runs long. So once the whole station has given no quick answer, only the
/// few routes that came up there are searched.
pub fn decide(
    invariants: &Invariants<'_>,
    mutant: usize,
    effort: u32,
    likely: &[PathId],
) -> Finding {
    let patience = PATIENCE << effort;
    let mut whole = Pdr::new(Stepper::new(invariants, mutant, &[]), patience);
    match whole.search() {
        Finding::GaveUp => {}
        finding => return finding,
    }
    let mut casts = Vec::from_iter(whole.casts);
    // Small casts are searched soonest, and among those the most promising.
    casts.sort_by_key(|(cast, count)| {
        (cast.len().max(3 + effort as usize), Reverse(count * cast.len()))
    });
    let (mut tried, mut questions) = (Vec::<Cast>::new(), 0);
    for (mut cast, _) in casts {
        cast.extend(likely);
        if questions < 10 * patience && !tried.iter().any(|larger| cast.is_subset(larger)) {
            let mut held_off = other_routes(invariants.board, &cast);
            if effort.is_multiple_of(2) {
                held_off.extend(trimmings(invariants.board, mutant, &cast));
            }
            let mut part = Pdr::new(Stepper::new(invariants, mutant, &held_off), 30 * patience);
            if let run @ Finding::Run(_) = part.search() {
                return run;
            }
            // Setting up a search costs about as much as the shortest one.
            questions += part.stepper.questions + PATIENCE;
            tried.push(cast);
        }
    }
    Finding::GaveUp
}

/// Some states, and the choices that lead from each of them to a failure.
struct Lead {
    step: Step,
    /// The lead that the step comes to, unless it fails a duty itself.
    onward: Option<usize>,
}

struct Pdr<'a> {
    stepper: Stepper<'a>,
    max_questions: usize,
    /// For each depth, the states that are known to be out of reach in that many steps, but not in more.
    frames: Vec<Vec<Cube>>,
    /// How many leads have had each cast.
    casts: BTreeMap<Cast, usize>,
}

impl<'a> Pdr<'a> {
    fn new(stepper: Stepper<'a>, max_questions: usize) -> Self {
        Self { stepper, max_questions, frames: vec![Vec::new()], casts: BTreeMap::new() }
    }

    fn has_patience(&self) -> bool {
        self.stepper.questions < self.max_questions
    }

    fn search(&mut self) -> Finding {
        while self.has_patience() {
            if let Some(step) = self.stepper.failing_step(self.frames.len() - 1) {
                if let Some(run) = self.trace_back(step) {
                    return Finding::Run(run);
                }
            } else if let Some(cubes) = self.deepen() {
                return Finding::Unreachable { cubes, assumed: self.stepper.assumed.clone() };
            }
        }
        Finding::GaveUp
    }

    /// Follows a step back to the start, or else rules out its states at the present depth.
    fn trace_back(&mut self, step: Step) -> Option<Trace> {
        let (top, mut leads) = (self.frames.len() - 1, vec![Lead { step, onward: None }]);
        let mut open = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(depth), at)) = open.pop() {
            let steps = std::iter::successors(Some(&leads[at]), |lead| Some(&leads[lead.onward?]));
            let (steps, cube) = (steps.map(|lead| &lead.step), &leads[at].step.from);
            if has_start(cube) {
                return Some(steps.map(|step| step.choices.clone()).collect());
            } else if !self.has_patience() {
                break;
            }
            *self
                .casts
                .entry(steps.flat_map(|step| &step.paths).copied().collect())
                .or_default() += 1;
            let is_known =
                |&depth: &usize| self.frames[depth].iter().any(|wide| wide.is_subset(cube));
            let ruled_out_to = (depth..=top).rfind(is_known).or_else(|| {
                self.stepper.out_of_reach(cube, depth - 1).map(|cube| self.rule_out(cube, depth))
            });
            match ruled_out_to {
                // Asking again finds runs that are longer than the present depth.
                Some(depth) => open.extend((depth < top).then_some((Reverse(depth + 1), at))),
                None => {
                    leads.push(Lead { step: self.stepper.last_step(), onward: Some(at) });
                    open.extend([(Reverse(depth - 1), leads.len() - 1), (Reverse(depth), at)]);
                }
            }
        }
        None
    }

    /// Widens states that are out of reach at a depth, and notes them at the greatest depth at which
    /// they still are. Returns that depth.
    fn rule_out(&mut self, mut cube: Cube, mut depth: usize) -> usize {
        let mut literals = Vec::from_iter(cube.iter().copied());
        literals.sort_by_key(|literal| !literal.is_inverted());
        for literal in literals {
            let mut wider = cube.clone();
            if self.has_patience() && wider.remove(&literal) && !has_start(&wider) {
                cube = self.stepper.out_of_reach(&wider, depth - 1).unwrap_or(cube);
            }
        }
        while depth + 1 < self.frames.len()
            && let Some(wider) = self.stepper.out_of_reach(&cube, depth)
        {
            (cube, depth) = (wider, depth + 1);
        }
        self.note(cube, depth);
        depth
    }

    fn note(&mut self, cube: Cube, depth: usize) {
        for frame in &mut self.frames[..=depth] {
            frame.retain(|narrow| !cube.is_subset(narrow));
        }
        self.stepper.rule_out(&cube, depth);
        self.frames[depth].push(cube);
    }

    /// Adds a frame, and moves each cube as deep as it goes. Once a frame is empty, the deeper cubes
    /// are out of reach for good.
    fn deepen(&mut self) -> Option<Vec<Cube>> {
        self.frames.push(Vec::new());
        for depth in 1..self.frames.len() - 1 {
            for cube in self.frames[depth].clone() {
                if self.frames[depth].contains(&cube)
                    && let Some(wider) = self.stepper.out_of_reach(&cube, depth)
                {
                    self.note(wider, depth + 1);
                }
            }
            if self.frames[depth].is_empty() {
                return Some(self.frames[depth..].concat());
            }
        }
        None
    }
}
