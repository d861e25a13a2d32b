//! A run in a form that is easy to vary.
//!
//! A scenario is blind to the state. That does no harm, since the model ignores a choice that it does not
//! allow.

use std::ops::Range;

use pointwork_prover::internals::{Choice, Trace};
use pointwork_prover::rails::PathId;
use pointwork_vital::logic::Role;

use crate::mutants::switchboard::Switchboard;

pub const STEPS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Act {
    /// The order with this variable is given, unless one that is later in the list takes its step.
    Order(usize),
    Take(Choice),
    /// The timers of this role do not run out. Otherwise they do so as soon as they may.
    Stall(Role),
}

#[derive(Clone, Default)]
pub struct Scenario {
    /// Each act, with the steps for which it lasts.
    pub acts: Vec<(Range<usize>, Act)>,
    /// The paths that it is about.
    pub paths: Vec<PathId>,
    /// The step in which it has shown something new.
    pub climax: usize,
}

impl Scenario {
    /// Nearly the same run. A scenario cannot tell the timers of one role apart.
    pub fn from_run(board: &Switchboard<'_>, run: &Trace) -> Self {
        let mut scenario = Self { climax: run.len(), ..Self::default() };
        for (step, choices) in run.iter().enumerate() {
            let order = board.order_spelled(choices);
            scenario.paths.extend(order.and_then(|(_, is_given)| board.path_of.get(&is_given)));
            let plain = choices
                .iter()
                .filter(|choice| !matches!(choice, Choice::OrderBit(_) | Choice::Expires(_)));
            let stalled = board.timers.iter().filter(|(_, timers)| {
                !timers.iter().any(|&timer| choices.contains(&Choice::Expires(timer)))
            });
            let acts = plain
                .map(|&choice| Act::Take(choice))
                .chain(stalled.map(|(&role, _)| Act::Stall(role)));
            let acts = acts.chain(order.map(|(variable, _)| Act::Order(variable)));
            scenario.acts.extend(acts.map(|act| (step..step + 1, act)));
        }
        scenario
    }

    /// The choices up to the climax. Only the timers that are running in the mutant are made to run out.
    pub fn to_run(&self, board: &Switchboard<'_>, mutant: usize) -> Trace {
        let (model, mut simulation) = (board.model, board.start(mutant));
        Vec::from_iter((0..=self.climax).map(|step| {
            let (mut order, mut choices, mut stalled) = (None, Vec::new(), Vec::new());
            for &(_, act) in self.acts.iter().filter(|(steps, _)| steps.contains(&step)) {
                match act {
                    Act::Order(variable) => order = Some(variable),
                    Act::Take(choice) => choices.push(choice),
                    Act::Stall(role) => stalled.push(role),
                }
            }
            choices.extend(order.into_iter().flat_map(|order| model.unit.ordering(order)));
            let timers = board.timers.iter().filter(|(role, _)| !stalled.contains(role));
            let timers = timers.flat_map(|(_, timers)| timers);
            let running = timers.filter(|&at| simulation.value(model.unit.timers[at].is_running));
            choices.extend(running.map(|&timer| Choice::Expires(timer)));
            simulation.step_with(&model.inputs(choices.iter().copied()));
            choices
        }))
    }
}
