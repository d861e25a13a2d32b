//! Looks for a run from the start state that ends in a breach, by unrolling the circuit.

use foldhash::{HashMap, HashSet};

use crate::circuit::{Bit, Circuit, Node, Simulation};
use crate::induction::{Induction, Map};
use crate::model::{Choice, Model};
use crate::sat::{Answer, Solver};

/// The lengths of run that are tried, in steps: first these, and as a last resort the long ones.
pub const SHORT_RUNS: &[usize] = &[4, 6, 9, 12];
pub const LONG_RUNS: &[usize] = &[16, 22, 30];
const MAX_CONFLICTS: u64 = 20_000;
/// The search is kept to the area around this many of the first things that could not be proved.
const MAX_SUSPECTS: usize = 8;

/// The choices that are taken in each step.
pub type Trace = Vec<Vec<Choice>>;

pub fn find(
    model: &Model,
    map: &Map<'_>,
    induction: &Induction,
    depths: &[usize],
    progress: &mut dyn FnMut(f64),
) -> Option<Trace> {
    let breaches = Vec::from_iter(induction.open.iter().flatten().copied());
    let mut unrolled = Unrolled::new(model, area(model, map, induction, &breaches));
    let mut solver = Solver::new();
    let mut found = None;
    let mut breached = Vec::new();
    for (done, depth) in depths.iter().copied().enumerate() {
        progress(done as f64 / depths.len() as f64);
        for step in breached.len()..depth {
            let now = Vec::from_iter(breaches.iter().map(|&breach| unrolled.at(breach, step)));
            breached.push(unrolled.circuit.any(now));
        }
        let goal = unrolled.circuit.any(breached.iter().copied());
        if found.is_none()
            && solver.ask(&unrolled.circuit, &[goal], MAX_CONFLICTS) == Answer::Possible
        {
            found = Some((done, unrolled.trace(&solver, depth)));
        }
        let Some((first, _)) = found else { continue };
        // A run in which nothing fails is easier to believe, and worth a few more steps.
        let failures = unrolled.inputs.iter().filter(|(choice, ..)| choice.is_failure());
        let plain = Vec::from_iter(failures.map(|&(.., input)| !input).chain([goal]));
        if solver.ask(&unrolled.circuit, &plain, MAX_CONFLICTS / 4) == Answer::Possible {
            found = Some((done, unrolled.trace(&solver, depth)));
            break;
        } else if done > first {
            break;
        }
    }
    found.and_then(|(_, trace)| shorten(model, &breaches, trace))
}

impl Choice {
    fn is_failure(self) -> bool {
        match self {
            Self::Restarts
            | Self::Jams(_)
            | Self::StopsHalfway(_)
            | Self::MovedByHand(_)
            | Self::Blind(_)
            | Self::LampFails(_)
            | Self::FailsOccupied(_)
            | Self::LosesTrain(_)
            | Self::Reported(_) => true,
            Self::OrderBit(_)
            | Self::Expires(_)
            | Self::Appears(_)
            | Self::Leaves(_)
            | Self::Commits(_)
            | Self::Arrives(_)
            | Self::Advances(_)
            | Self::Stands(_) => false,
        }
    }
}

/// The nodes near the first failures. Outside them no order is given and no choice is taken.
fn area(model: &Model, map: &Map<'_>, induction: &Induction, breaches: &[Bit]) -> HashSet<usize> {
    let dropped = induction.dropped.iter().map(|lemma| lemma.holds_after).take(MAX_SUSPECTS);
    let suspects = Vec::from_iter(dropped.chain(breaches.iter().copied().take(MAX_SUSPECTS)));
    let groups = map.groups_near(suspects.iter().copied(), 1);
    let lemmas = groups.into_iter().flat_map(|group| &model.lemmas[group]);
    let mut area = HashSet::default();
    model
        .circuit
        .cone(lemmas.map(|lemma| lemma.holds_after).chain(suspects), |node| area.insert(node));
    area
}

/// The model's steps side by side, as a circuit with no latches. Constants are folded on the way.
struct Unrolled<'m> {
    model: &'m Model,
    circuit: Circuit,
    /// The choices and orders that are off in every step.
    frozen: HashSet<usize>,
    choices: HashMap<usize, Choice>,
    steps: Vec<HashMap<usize, Bit>>,
    /// Each choice that has come to matter, with its step.
    inputs: Vec<(Choice, usize, Bit)>,
}

impl<'m> Unrolled<'m> {
    fn new(model: &'m Model, area: HashSet<usize>) -> Self {
        let choices =
            HashMap::from_iter(model.choices.iter().map(|(&choice, input)| (input.node(), choice)));
        let orders = model.unit.orders.iter().map(|(_, is_given)| is_given.node());
        let frozen =
            choices.keys().copied().chain(orders).filter(|node| !area.contains(node)).collect();
        Self {
            model,
            circuit: Circuit::new(),
            frozen,
            choices,
            steps: Vec::new(),
            inputs: Vec::new(),
        }
    }

    fn at(&mut self, bit: Bit, step: usize) -> Bit {
        self.steps.resize_with(self.steps.len().max(step + 1), HashMap::default);
        let mut open = vec![(bit.node(), step)];
        while let Some(&(node, step)) = open.last() {
            let known = |bit: Bit, step: usize| {
                self.steps[step].get(&bit.node()).map(|found| found.inverted_if(bit.is_inverted()))
            };
            let (operands, read_in) = match &self.model.circuit.nodes()[node] {
                _ if self.steps[step].contains_key(&node) => {
                    open.pop();
                    continue;
                }
                _ if self.frozen.contains(&node) => (&[Bit::FALSE][..], None),
                Node::Latch { next } if step > 0 => (std::slice::from_ref(next), Some(step - 1)),
                Node::False | Node::Latch { .. } => (&[Bit::FALSE][..], None),
                Node::And(operands) => (&operands[..], Some(step)),
                Node::Input => {
                    let input = self.circuit.input();
                    self.inputs.push((self.choices[&node], step, input));
                    self.steps[step].insert(node, input);
                    continue;
                }
            };
            let values =
                operands.iter().map(|&bit| read_in.map_or(Some(bit), |step| known(bit, step)));
            let values = Vec::from_iter(values);
            let unknown = operands.iter().zip(&values).find(|(_, value)| value.is_none());
            match (unknown, read_in) {
                (Some((operand, _)), Some(step)) if !values.contains(&Some(Bit::FALSE)) => {
                    open.push((operand.node(), step))
                }
                _ => {
                    _ = self.steps[step]
                        .insert(node, self.circuit.all(values.into_iter().flatten()))
                }
            }
        }
        self.steps[step][&bit.node()].inverted_if(bit.is_inverted())
    }

    fn trace(&self, solver: &Solver, depth: usize) -> Trace {
        let mut trace = vec![Vec::new(); depth];
        for &(choice, step, _) in
            self.inputs.iter().filter(|&&(.., input)| solver.value(input) == Some(true))
        {
            trace[step].push(choice);
        }
        trace
    }
}

/// Leaves out every step and choice that the breach does not need. This also runs the trace on the
/// whole model, so a fault in the search gives no trace rather than a false one.
fn shorten(model: &Model, breaches: &[Bit], mut trace: Trace) -> Option<Trace> {
    let mut simulation = Simulation::new(&model.circuit);
    let mut length_to_breach = |trace: &Trace| {
        simulation.rewind();
        let step = trace.iter().position(|choices| {
            let inputs = model.inputs(choices.iter().copied());
            simulation.set(&inputs, true);
            let is_breached = breaches.iter().any(|&breach| simulation.value(breach));
            simulation.step_with(&inputs);
            is_breached
        });
        step.map(|step| step + 1)
    };
    trace.truncate(length_to_breach(&trace)?);
    let mut keep_if_breached = |trace: &mut Trace, edit: &dyn Fn(&mut Trace)| {
        let mut shorter = trace.clone();
        edit(&mut shorter);
        if shorter != *trace
            && let Some(length) = length_to_breach(&shorter)
        {
            shorter.truncate(length);
            *trace = shorter;
        }
    };
    // The bits of an order stand or fall together.
    let are_alike = |a: Choice, b: Choice| {
        a == b || matches!((a, b), (Choice::OrderBit(_), Choice::OrderBit(_)))
    };
    loop {
        let before = trace.clone();
        let mut choices = Vec::from_iter(trace.iter().flatten().copied());
        choices.sort_by_key(|&choice| (!choice.is_failure(), choice));
        choices.dedup();
        for &choice in &choices {
            keep_if_breached(&mut trace, &|trace| {
                for choices in trace {
                    choices.retain(|&other| !are_alike(other, choice));
                }
            });
        }
        for step in (0..trace.len()).rev() {
            for choice in trace.get(step).cloned().unwrap_or_default() {
                keep_if_breached(&mut trace, &|trace| {
                    if let Some(choices) = trace.get_mut(step) {
                        choices.retain(|&other| !are_alike(other, choice));
                    }
                });
            }
            if step < trace.len() {
                keep_if_breached(&mut trace, &|trace| _ = trace.remove(step));
            }
        }
        if trace == before {
            return Some(trace);
        }
    }
}
