//! One model of a station, with a switch on the literal of each mutant.
//!
//! A switch is a latch that keeps its value. With one switch on from the start, this is the model
//! of that mutant. With none, it is the model of the station.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use pointwork_prover::internals::{Bit, Choice, Circuit, Model, Run, Simulation, Topic, Wiring};
use pointwork_prover::rails::{PathId, Rails};
use pointwork_prover::{Excuses, Prover};
use pointwork_vital::logic::{Kind, Restart, Role};

use super::excerpt::Excerpt;
use super::removals::Mutant;

pub struct SwitchedModel {
    model: Model,
    switches: Vec<Bit>,
}

impl SwitchedModel {
    pub fn new(prover: &Prover<'_>, excuses: &Excuses, mutants: &[Mutant]) -> Self {
        let places = mutants.iter().map(|Mutant { reading, .. }| (reading.variable, reading.place));
        let (mutant_at, mut switches) =
            (HashMap::<_, usize>::from_iter(places.zip(0..)), vec![None; mutants.len()]);
        let mut alter = |circuit: &mut Circuit, variable, place, literal| {
            let Some(&mutant) = mutant_at.get(&(variable, place)) else { return literal };
            let switch = *switches[mutant].get_or_insert_with(|| {
                let switch = circuit.latch();
                circuit.set_next(switch, switch);
                switch
            });
            match mutants[mutant].value() {
                true => circuit.any([literal, switch]),
                false => circuit.all([literal, !switch]),
            }
        };
        let model = Model::altered(prover.rails(), prover.parts().0, excuses, &mut alter);
        let switches = switches.into_iter().map(|switch| switch.expect("the unit reads it"));
        Self { model, switches: switches.collect() }
    }
}

/// A switched model, with what it was made of. A mutant is known by its place in `mutants`.
pub struct Switchboard<'a> {
    pub rails: &'a Rails,
    pub wiring: &'a Wiring<'a>,
    pub excuses: &'a Excuses,
    pub mutants: &'a [Mutant],
    pub model: &'a Model,
    pub switches: &'a [Bit],
    /// The choice that each of the model's inputs stands for.
    pub choices: HashMap<Bit, Choice>,
    /// The orders and latches that are off for as long as a path's route is not ordered.
    pub path_of: HashMap<Bit, PathId>,
    /// The variables of the timers, by their roles.
    pub timers: BTreeMap<Role, Vec<usize>>,
    cold: Simulation<'a>,
}

impl<'a> Switchboard<'a> {
    pub fn new(
        prover: &'a Prover<'a>,
        excuses: &'a Excuses,
        mutants: &'a [Mutant],
        SwitchedModel { model, switches }: &'a SwitchedModel,
    ) -> Self {
        let choices = model.choices.iter().map(|(&choice, &input)| (input, choice)).collect();
        let (rails, wiring, cold) =
            (prover.rails(), prover.parts().0, Simulation::new(&model.circuit));
        let mut timers = BTreeMap::<_, Vec<_>>::new();
        for &timer in BTreeSet::from_iter(model.unit.timers.keys()) {
            timers.entry(wiring.variables[timer].label.role).or_default().push(timer);
        }
        let path_of = bits_of_paths(rails, wiring, model);
        Self { rails, wiring, excuses, mutants, model, switches, choices, path_of, timers, cold }
    }

    /// The order whose number these choices spell: its variable, and whether it is given.
    pub fn order_spelled(&self, choices: &[Choice]) -> Option<(usize, Bit)> {
        let bits = choices
            .iter()
            .map(|choice| if let Choice::OrderBit(bit) = choice { 1 << bit } else { 0 });
        self.model.unit.orders.get(bits.sum::<usize>().checked_sub(1)?).copied()
    }

    /// The prover's own simulation of a mutant, at its cold start.
    pub fn start(&self, mutant: usize) -> Simulation<'a> {
        let mut simulation = self.cold.clone();
        simulation.set(&[self.switches[mutant]], true);
        simulation
    }

    /// An empty excerpt of `circuit`, which is the model's or has grown from it. All switches are off
    /// there, but for those of `mutants`. These come back as inputs.
    pub fn excerpt<'c>(
        &self,
        circuit: &'c Circuit,
        mutants: impl IntoIterator<Item = usize>,
    ) -> (Excerpt<'c>, Vec<(usize, Bit)>) {
        let mut excerpt = Excerpt::new(circuit);
        for &switch in self.switches {
            excerpt.fix(switch, Bit::FALSE);
        }
        let inputs = Vec::from_iter(mutants.into_iter().map(|mutant| {
            let input = excerpt.circuit.input();
            excerpt.fix(self.switches[mutant], input);
            (mutant, input)
        }));
        (excerpt, inputs)
    }
}

fn bits_of_paths(rails: &Rails, wiring: &Wiring<'_>, model: &Model) -> HashMap<Bit, PathId> {
    let (mut bits, mut routes) = (HashMap::default(), BTreeMap::new());
    for (id, path) in model.trains.paths(rails) {
        routes.extend(wiring.route(id).map(|route| (Topic::Route(route), id)));
        let tails = path.way.fouls.iter().map(|foul| model.trains.is_yet_to_leave(id, foul.stage));
        let ahead = model.trains.ahead(Run::Path(id)).iter().copied();
        bits.extend(ahead.chain(tails).map(|latch| (latch, id)));
    }
    for (number, variable) in wiring.variables.iter().enumerate() {
        let Some(&path) = routes.get(&Topic::of(variable.label)) else { continue };
        let timer =
            model.unit.timers.get(&number).map(|timer| [timer.is_running, timer.is_held_up]);
        let bit = match variable.kind {
            Kind::Order => model.unit.is_given(Some(number)),
            Kind::Latch { restart: Restart::On, .. } | Kind::Gate | Kind::Input => continue,
            Kind::Latch { .. } | Kind::Timer { .. } => model.unit.latch(Some(number)),
        };
        bits.extend(timer.into_iter().flatten().chain([bit]).map(|bit| (bit, path)));
    }
    bits
}
