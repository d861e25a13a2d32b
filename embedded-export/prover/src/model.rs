//! The station as one circuit: the trackside, any number of trains, and the image's logic.
//!
//! One step is one cycle of the interlocking. The machines and the trains move by the outputs of
//! the previous cycle, the inputs are read, and the equations are evaluated. All that is left open,
//! such as orders, failures and what drivers do, is a [`Choice`].

mod clocks;
mod collisions;
mod flanks;
mod indicators;
mod lamps;
mod legs;
mod lemmas;
mod local_areas;
mod operation;
mod properties;
mod trackside;
mod trains;
mod unit;

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::circuit::{Bit, Circuit};
use crate::rails::{Flanks, MachineId, PathId, Rails, SectionId, SignalId};
use crate::wiring::Wiring;
use crate::{Device, Excuses};
pub use clocks::LONGEST_LOSS_MS;
pub use lamps::Lamp;
use legs::Legs;
pub use lemmas::{Lemma, Topic};
pub use properties::{Claim, Goal};
use trackside::Trackside;
pub use trains::{Run, Trains};
use unit::Unit;

/// Something that may or may not happen in a step. With no choice taken, nothing fails, trains
/// stand still and machines obey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    /// One bit of the number of the order that is given.
    OrderBit(usize),
    /// The timer with this variable runs out, if the assumptions let it.
    Expires(usize),
    /// The unit is off for this step, and restarts.
    Restarts,

    Jams(MachineId),
    StopsHalfway(MachineId),
    MovedByHand(MachineId),
    /// A machine loses its detection, or a signal its lamp.
    Blind(Device),
    LampFails(Lamp),
    FailsOccupied(SectionId),
    LosesTrain(SectionId),
    Reported(SectionId),

    /// A vehicle is left in the section, or overruns a signal into it.
    Appears(SectionId),
    /// The last vehicle leaves the section.
    Leaves(SectionId),
    /// A train sees the signal at proceed, and may be unable to stop at it from then on.
    Commits(SignalId),
    /// The line beyond the plan sends a train toward the signal.
    Arrives(SignalId),
    /// A train's front enters the next section.
    Advances(Run),
    /// A train comes to rest, or is taken off, and gives up its way.
    Stands(Run),
}

pub struct Model {
    pub circuit: Circuit,
    pub choices: HashMap<Choice, Bit>,
    pub trains: Trains,
    pub trackside: Trackside,
    pub unit: Unit,
    /// Groups of lemmas. Each group is about one route, section or device.
    pub lemmas: Vec<Vec<Lemma>>,
    pub goals: Vec<Goal>,
}

/// Is given an equation's number, a literal's place in it, and that literal's value or a bound of
/// it. Returns the value that the model is to use.
pub type Alteration<'a> = dyn FnMut(&mut Circuit, usize, usize, Bit) -> Bit + 'a;

/// What the parts of the model are built with.
struct Builder<'a> {
    rails: &'a Rails,
    wiring: &'a Wiring<'a>,
    circuit: Circuit,
    choices: HashMap<Choice, Bit>,
    alter: &'a mut Alteration<'a>,
}

impl Builder<'_> {
    /// An equation's value, from the values of its literals in order.
    fn equation(&mut self, number: usize, literals: Vec<Bit>) -> Bit {
        let Self { wiring, circuit, alter, .. } = self;
        let mut literals = literals.into_iter().enumerate();
        let terms = Vec::from_iter(wiring.logic.terms(number).map(|term| {
            let term = literals.by_ref().take(term.count());
            let term = Vec::from_iter(term.map(|(place, bit)| alter(circuit, number, place, bit)));
            circuit.all(term)
        }));
        circuit.any(terms)
    }

    fn choice(&mut self, choice: Choice) -> Bit {
        *self.choices.entry(choice).or_insert_with(|| self.circuit.input())
    }
}

/// The finished parts, about which lemmas and properties are stated.
#[derive(Clone, Copy)]
struct Parts<'a> {
    trackside: &'a Trackside,
    trains: &'a Trains,
    unit: &'a Unit,
    legs: &'a Legs,
    flanks: &'a BTreeMap<PathId, PathFlanks>,
    /// For each local area: whether shunters may move in it.
    shunters: &'a [Bit],
}

struct PathFlanks {
    of_way: Flanks,
    of_overlaps: Vec<Flanks>,
}

impl Model {
    pub fn new(rails: &Rails, wiring: &Wiring<'_>, excuses: &Excuses) -> Self {
        Self::altered(rails, wiring, excuses, &mut |_, _, _, literal| literal)
    }

    /// The model of logic whose literals are altered. The tests put a switch on each.
    pub fn altered<'a>(
        rails: &'a Rails,
        wiring: &'a Wiring<'a>,
        excuses: &Excuses,
        alter: &'a mut Alteration<'a>,
    ) -> Self {
        let mut builder =
            Builder { rails, wiring, circuit: Circuit::new(), choices: HashMap::default(), alter };
        let mut unit = Unit::new(&mut builder);
        let trackside = Trackside::new(&mut builder, &unit);
        let trains = Trains::new(&mut builder, &trackside);
        trackside.move_machines(&mut builder, &trains);
        unit.run(&mut builder, &trackside, &trains);

        let flanks = BTreeMap::from_iter(trains.paths(rails).map(|(id, _)| {
            (id, PathFlanks { of_way: rails.flanks(id), of_overlaps: rails.overlap_flanks(id) })
        }));
        let all_flanks =
            flanks.values().flat_map(|flanks| flanks.of_overlaps.iter().chain([&flanks.of_way]));
        let guarding = all_flanks.flat_map(|flanks| &flanks.links).filter_map(|link| link.own_leg);
        let ways = trains.paths(rails).flat_map(|(_, path)| path.ways());
        let foul = ways.flat_map(|way| &way.fouls).filter_map(|foul| foul.unless);
        let legs = Legs::new(&mut builder, &unit, &trains, guarding.chain(foul));
        let shunters = local_areas::shunters(&mut builder, &unit);

        let parts = Parts {
            trackside: &trackside,
            trains: &trains,
            unit: &unit,
            legs: &legs,
            flanks: &flanks,
            shunters: &shunters,
        };
        let lemmas = lemmas::guess(&mut builder, parts);
        let mut goals = properties::state(&mut builder, parts, excuses);
        goals.extend(operation::goals(&mut builder, parts));
        goals.extend(lamps::goals(&mut builder, parts));
        goals.extend(indicators::goals(&mut builder, parts));
        goals.extend(local_areas::goals(&mut builder, parts, excuses));
        let Builder { circuit, choices, .. } = builder;
        Self { circuit, choices, trains, trackside, unit, lemmas, goals }
    }

    /// The inputs for these choices. One that nothing depends on has none.
    pub fn inputs(&self, choices: impl IntoIterator<Item = Choice>) -> Vec<Bit> {
        choices.into_iter().filter_map(|choice| self.choices.get(&choice).copied()).collect()
    }
}
