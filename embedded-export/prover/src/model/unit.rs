//! The image's equations, evaluated as a unit evaluates them.

use foldhash::HashMap;
use pointwork_vital::logic::{Kind, Label, Restart, Role};

use super::clocks::Clocks;
use super::trackside::{Trackside, detect_sections};
use super::{Builder, Choice, Trains, operation};
use crate::circuit::Bit;

pub struct Unit {
    /// For each variable: a latch's value, or whether a timer has run out. Otherwise false.
    latches: Vec<Bit>,
    /// By their variables.
    pub timers: HashMap<usize, Timer>,
    /// The variable of each order, and whether it is given in this step. An order's number is its
    /// place here, counted from 1.
    pub orders: Vec<(usize, Bit)>,
    pub has_no_order: Bit,
    /// The unit was off in the previous step.
    pub has_restarted: Bit,
}

#[derive(Clone, Copy)]
pub struct Timer {
    pub is_running: Bit,
    /// What the timer must outlast has lasted ever since it started.
    pub is_held_up: Bit,
}

impl Unit {
    /// Makes the latches, so that the trackside can read the outputs among them.
    pub(super) fn new(builder: &mut Builder<'_>) -> Self {
        let variables = &builder.wiring.variables;
        let latches = variables.iter().map(|variable| match variable.kind {
            Kind::Input | Kind::Order | Kind::Gate => Bit::FALSE,
            Kind::Latch { is_on_when_cold, .. } => {
                builder.circuit.latch().inverted_if(is_on_when_cold)
            }
            Kind::Timer { .. } => builder.circuit.latch(),
        });
        let latches = latches.collect();
        let orders =
            Vec::from_iter((0..variables.len()).filter(|&at| variables[at].kind == Kind::Order));
        let decoded = decode_order(builder, orders.len());
        Self {
            latches,
            timers: HashMap::default(),
            orders: orders.into_iter().zip(decoded[1..].iter().copied()).collect(),
            has_no_order: decoded[0],
            has_restarted: builder.circuit.latch(),
        }
    }

    /// A latch's value, or whether a timer has run out. False if there is no such variable.
    pub fn latch(&self, variable: Option<usize>) -> Bit {
        variable.map_or(Bit::FALSE, |variable| self.latches[variable])
    }

    /// Whether an order is given in this step. False if there is no such variable.
    pub fn is_given(&self, variable: Option<usize>) -> Bit {
        variable
            .and_then(|variable| self.place_of(variable))
            .map_or(Bit::FALSE, |place| self.orders[place].1)
    }

    fn place_of(&self, order: usize) -> Option<usize> {
        self.orders.binary_search_by_key(&order, |&(variable, _)| variable).ok()
    }

    /// The choices that give an order, by its variable.
    pub fn ordering(&self, variable: usize) -> impl Iterator<Item = Choice> + use<> {
        let number = self.place_of(variable).map_or(0, |place| place + 1);
        (0..usize::BITS as usize).filter(move |bit| number >> bit & 1 == 1).map(Choice::OrderBit)
    }

    pub(super) fn run(
        &mut self,
        builder: &mut Builder<'_>,
        trackside: &Trackside,
        trains: &Trains,
    ) {
        let (rails, wiring) = (builder.rails, builder.wiring);
        let reads_clear = &detect_sections(builder, trains);
        let paths = trains.paths(rails).filter_map(|(path, _)| Some((wiring.route(path)?, path)));
        let clocks = Clocks { trackside, trains, reads_clear, paths: paths.collect() };
        let is_off = builder.choice(Choice::Restarts);
        builder.circuit.set_next(self.has_restarted, is_off);

        let provisos = operation::provisos(builder, trains);
        for (variable, is_given) in &mut self.orders {
            let proviso = provisos.get(variable).copied().unwrap_or(Bit::TRUE);
            *is_given = builder.circuit.all([*is_given, proviso]);
        }
        let mut orders = self.orders.clone().into_iter();
        let mut values = Vec::<Bit>::with_capacity(wiring.variables.len());
        for (number, variable) in wiring.variables.iter().enumerate() {
            let literals = Vec::from_iter(wiring.logic.terms(number).flatten().map(|literal| {
                let read = if literal.is_previous { &self.latches } else { &values };
                read[literal.variable].inverted_if(literal.is_negated)
            }));
            let (holds, latch) = (builder.equation(number, literals), self.latches[number]);
            values.push(match variable.kind {
                Kind::Input => read_input(builder, &clocks, variable.label),
                Kind::Order => orders.next().map_or(Bit::FALSE, |(_, is_given)| is_given),
                Kind::Gate => holds,
                Kind::Latch { restart, .. } => {
                    let restarted = match restart {
                        Restart::Off => Bit::FALSE,
                        Restart::On => Bit::TRUE,
                        Restart::Kept => latch,
                    };
                    let next = builder.circuit.choose(is_off, restarted, holds);
                    builder.circuit.set_next(latch, next);
                    holds
                }
                Kind::Timer { delay_ms } => {
                    self.run_timer(builder, &clocks, number, delay_ms, holds)
                }
            });
        }
    }

    fn run_timer(
        &mut self,
        builder: &mut Builder<'_>,
        clocks: &Clocks<'_>,
        number: usize,
        delay_ms: u32,
        holds: Bit,
    ) -> Bit {
        let spell = clocks.spell_for(builder, builder.wiring.variables[number].label, delay_ms);
        let [is_off, expires] =
            [Choice::Restarts, Choice::Expires(number)].map(|choice| builder.choice(choice));
        let (circuit, has_run_out) = (&mut builder.circuit, self.latches[number]);
        let timer = Timer { is_running: circuit.latch(), is_held_up: circuit.latch() };
        let is_held_up =
            spell.filter(|spell| spell.longest_ms <= delay_ms).map_or(Bit::FALSE, |spell| {
                let goes_on = circuit.all([timer.is_held_up, spell.is_unbroken]);
                let since_start = circuit.implies(timer.is_running, goes_on);
                circuit.all([holds, spell.holds, since_start])
            });
        let runs_out = circuit.all([timer.is_running, expires, !is_held_up]);
        let is_due = circuit.any([(delay_ms == 0).into(), has_run_out, runs_out]);
        let value = circuit.all([holds, is_due]);
        for (latch, next) in
            [(timer.is_running, holds), (timer.is_held_up, is_held_up), (has_run_out, value)]
        {
            let next = circuit.all([next, !is_off]);
            circuit.set_next(latch, next);
        }
        self.timers.insert(number, timer);
        value
    }
}

/// An input that is wired to nothing reads false, as a broken cable does.
fn read_input(builder: &mut Builder<'_>, clocks: &Clocks<'_>, input: Label) -> Bit {
    let (wiring, subject) = (builder.wiring, input.subject as usize);
    let wired = if input.role == Role::DetectedClear {
        wiring.sections[subject].map(|section| clocks.reads_clear[section.0])
    } else if input.role == Role::ReportedOccupied {
        wiring.sections[subject].map(|section| builder.choice(Choice::Reported(section)))
    } else if input.role == Role::Detected {
        let detection = wiring.devices[subject].zip(input.state());
        detection.map(|(device, state)| clocks.trackside.is_detected(builder, device, state))
    } else {
        super::lamps::read_input(builder, input)
    };
    wired.unwrap_or(Bit::FALSE)
}

/// For each number from 0 to `count`, whether the order bits spell it. So at most one order is given.
fn decode_order(builder: &mut Builder<'_>, count: usize) -> Vec<Bit> {
    let width = (usize::BITS - count.leading_zeros()) as usize;
    let bits = Vec::from_iter((0..width).map(|bit| builder.choice(Choice::OrderBit(bit))));
    // Decoding in two halves keeps any one bit from feeding a gate for every order.
    let (low, high) = bits.split_at(width / 2);
    let [low, high] = [low, high].map(|half| {
        Vec::from_iter((0..1 << half.len()).map(|value: usize| {
            builder
                .circuit
                .all(half.iter().enumerate().map(|(at, bit)| bit.inverted_if(value >> at & 1 == 0)))
        }))
    });
    (0..=count)
        .map(|number| builder.circuit.all([low[number % low.len()], high[number / low.len()]]))
        .collect()
}
