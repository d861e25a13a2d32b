//! The switchboard in lanes: plays hundreds of scenarios at once, each to a mutant of its own.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use pointwork_prover::internals::{Bit, Choice};
use pointwork_vital::logic::Role;

use super::scenario::{Act, STEPS, Scenario};
use crate::mutants::lanes::{LANES, Lanes, NO_LANE, Word, add_lane, ones};
use crate::mutants::switchboard::Switchboard;

pub struct Track<'a> {
    board: &'a Switchboard<'a>,
    lanes: Lanes,
    switches: HashMap<usize, Bit>,
    /// The nodes of the inputs, and the places among them of each choice and of each role's stall.
    inputs: Vec<usize>,
    choices: HashMap<Choice, usize>,
    stalls: BTreeMap<Role, usize>,
    /// What each watched bit is: the failure of this lemma of the model, or else a breach.
    watched: HashMap<Bit, Option<Bit>>,
}

impl<'a> Track<'a> {
    pub fn new(board: &'a Switchboard<'a>, mutants: &BTreeSet<usize>) -> Self {
        let model = board.model;
        let (mut excerpt, switches) = board.excerpt(&model.circuit, mutants.iter().copied());
        let (mut inputs, mut choices, mut stalls) =
            (Vec::new(), HashMap::default(), BTreeMap::new());
        for (&role, timers) in &board.timers {
            let stalled = excerpt.circuit.input();
            stalls.insert(role, inputs.len());
            inputs.push(stalled.node());
            for &timer in timers {
                excerpt.fix(model.choices[&Choice::Expires(timer)], !stalled);
            }
        }
        for (&choice, &input) in BTreeMap::from_iter(&model.choices) {
            if !matches!(choice, Choice::Expires(_)) {
                choices.insert(choice, inputs.len());
                inputs.push(excerpt.copy(input).node());
            }
        }
        let lemmas = model.lemmas.iter().flatten().map(|lemma| (!lemma.holds, Some(lemma.holds)));
        let breaches = model.goals.iter().flat_map(|goal| &goal.breaches).map(|&bit| (bit, None));
        let watched = lemmas.chain(breaches).map(|(bit, lemma)| (excerpt.copy(bit), lemma));
        let watched = HashMap::from_iter(watched);
        let latches = excerpt.close();
        let lanes = Lanes::new(&excerpt.circuit, latches, &Vec::from_iter(watched.keys().copied()));
        Self {
            board,
            lanes,
            switches: switches.into_iter().collect(),
            inputs,
            choices,
            stalls,
            watched,
        }
    }

    /// Runs each scenario on its mutant, until it breaks a property. `report` is given the lane and the
    /// step of each lemma that fails, and of each breach.
    pub fn race(
        &mut self,
        mutants: &[usize],
        scenarios: &[Scenario],
        mut report: impl FnMut(usize, usize, Option<Bit>),
    ) {
        self.lanes.start_cold();
        let mut switched = HashMap::<_, Word>::default();
        for (lane, mutant) in mutants.iter().enumerate() {
            add_lane(switched.entry(self.switches[mutant]).or_default(), lane);
        }
        for (switch, lanes) in switched {
            self.lanes.set(switch.node(), lanes);
        }
        let mut is_over = [false; LANES];
        for (step, words) in self.stimuli(scenarios).chunks(self.inputs.len()).enumerate() {
            if step > 0 {
                self.lanes.step();
            }
            for (&input, &word) in self.inputs.iter().zip(words) {
                self.lanes.set(input, word);
            }
            self.lanes.settle();
            for (bit, lanes) in self.lanes.risen.drain(..) {
                let lemma = self.watched[&bit];
                for lane in ones(lanes).filter(|&lane| lane < mutants.len()) {
                    if !is_over[lane] {
                        is_over[lane] = lemma.is_none();
                        report(lane, step, lemma);
                    }
                }
            }
        }
    }

    /// For each step and each input, the lanes in which it is on.
    fn stimuli(&self, scenarios: &[Scenario]) -> Vec<Word> {
        let mut words = vec![NO_LANE; STEPS * self.inputs.len()];
        for (lane, scenario) in scenarios.iter().enumerate() {
            let mut turn_on = |step: usize, input: Option<&usize>| {
                if let Some(input) = input {
                    add_lane(&mut words[step * self.inputs.len() + input], lane);
                }
            };
            let mut has_order = [false; STEPS];
            for (steps, act) in scenario.acts.iter().rev() {
                for step in steps.clone().take_while(|&step| step < STEPS) {
                    match *act {
                        Act::Order(_) if std::mem::replace(&mut has_order[step], true) => {}
                        Act::Order(order) => {
                            for bit in self.board.model.unit.ordering(order) {
                                turn_on(step, self.choices.get(&bit));
                            }
                        }
                        Act::Take(choice) => turn_on(step, self.choices.get(&choice)),
                        Act::Stall(role) => turn_on(step, self.stalls.get(&role)),
                    }
                }
            }
        }
        words
    }
}
