//! A run that breaks a property, told as what happens on the rails.

use std::collections::BTreeSet;

use pointwork_layout::RouteKey;
use pointwork_layout::lab::{Lie, Operation, Order, Worksite};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Kind, Label, Role};

use crate::circuit::Simulation;
use crate::model::{Choice, Lamp, Model, Run};
use crate::rails::{MachineId, PathId, Rails, SectionId, SignalId};
use crate::search::Trace;
use crate::wiring::Wiring;

#[derive(Clone, Debug, PartialEq)]
pub struct Counterexample {
    /// The property that is broken at the end, by its place in the proof's list.
    pub property: usize,
    /// What happens in each cycle of the interlocking. Any time may pass between two cycles.
    pub steps: Vec<Vec<Event>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Device {
    Machine(MachineId),
    Signal(SignalId),
}

/// The numbers are those of the prover's [`Rails`]. Within a cycle, events are listed in the order
/// in which they take effect.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Fails(Failure),
    Recovers(Failure),
    /// A machine comes to lie in a state, or stops between its two.
    Moves {
        machine: MachineId,
        to: Option<State>,
        is_by_hand: bool,
    },
    /// A vehicle is in a section that no train had ahead of it.
    Appears(SectionId),
    /// The line sends a train toward a signal. It is still beyond the plan.
    Arrives(SignalId),
    /// A train sees the path's signal at proceed, and may be unable to stop at it from now on. It is
    /// the train that has its way up to that signal, or else the vehicle in its waiting section.
    Commits(PathId),
    /// The front of the train on a path enters a section.
    Enters(PathId, SectionId),
    /// The front of the train from the line toward a signal enters a section.
    EntersFromLine(SignalId, SectionId),
    /// The train on a path comes to rest, and needs no more of that path.
    Stands(PathId),
    StandsOnLine(SignalId),
    /// The last vehicle leaves a section.
    Leaves(SectionId),
    /// The interlocking is off in this cycle, and then restarts.
    Restarts,
    /// A timer runs out that was started in the cycle with this number.
    TimerRunsOut {
        started: usize,
        delay_ms: u32,
    },
    Order(Order),
    Operation(Operation),
    /// A route is asked for with the other overlap of this number, counted from 1.
    Chooses(RouteKey, usize),
    /// A signal is driven to proceed, or no longer.
    Shows(SignalId, State),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failure {
    Jam(MachineId),
    /// A machine has no detection, or a signal no lamp.
    Blind(Device),
    Lamp(Lamp),
    Occupied(SectionId),
    LostTrain(SectionId),
    /// The ATC reports the section occupied.
    Reported(SectionId),
}

impl Failure {
    fn of(choice: Choice) -> Option<Self> {
        match choice {
            Choice::Jams(machine) => Some(Self::Jam(machine)),
            Choice::Blind(device) => Some(Self::Blind(device)),
            Choice::LampFails(lamp) => Some(Self::Lamp(lamp)),
            Choice::FailsOccupied(section) => Some(Self::Occupied(section)),
            Choice::LosesTrain(section) => Some(Self::LostTrain(section)),
            Choice::Reported(section) => Some(Self::Reported(section)),
            Choice::OrderBit(_)
            | Choice::Expires(_)
            | Choice::Restarts
            | Choice::StopsHalfway(_)
            | Choice::MovedByHand(_)
            | Choice::Appears(_)
            | Choice::Leaves(_)
            | Choice::Commits(_)
            | Choice::Arrives(_)
            | Choice::Advances(_)
            | Choice::Stands(_) => None,
        }
    }
}

pub struct Narrator<'a> {
    pub rails: &'a Rails,
    pub wiring: &'a Wiring<'a>,
    pub model: &'a Model,
}

/// The value of each of the circuit's nodes at one time.
type Snapshot<'s> = &'s dyn Fn(crate::circuit::Bit) -> bool;

impl Narrator<'_> {
    /// `standing` are the choices that every step takes besides its own.
    pub fn tell(&self, trace: &Trace, standing: impl Iterator<Item = Choice>) -> Vec<Vec<Event>> {
        let model = self.model;
        let [mut before, mut after] = [(); 2].map(|()| Simulation::new(&model.circuit));
        let standing = model.inputs(standing);
        before.set(&standing, true);
        after.set(&standing, true);
        let mut timers = Vec::from_iter(
            model.unit.timers.iter().map(|(&number, timer)| (number, timer.is_running, 0)),
        );
        timers.sort_unstable();
        let mut failures = BTreeSet::new();
        let of_step = |(step, choices): (usize, &Vec<Choice>)| {
            let inputs = model.inputs(choices.iter().copied());
            before.set(&inputs, true);
            after.step_with(&inputs);
            let (was, is): (Snapshot<'_>, Snapshot<'_>) =
                (&|bit| before.value(bit), &|bit| after.value(bit));

            let now = BTreeSet::from_iter(choices.iter().copied().filter_map(Failure::of));
            let mut events =
                Vec::from_iter(failures.difference(&now).copied().map(Event::Recovers));
            events.extend(now.difference(&failures).copied().map(Event::Fails));
            failures = now;
            events.extend(self.machine_moves(choices, was, is));
            events.extend(self.train_moves(choices, was, is));
            events.extend(choices.contains(&Choice::Restarts).then_some(Event::Restarts));
            for (number, is_running, started) in &mut timers {
                let has_run_out = model.unit.latch(Some(*number));
                if !was(*is_running) {
                    *started = step;
                } else if let Kind::Timer { delay_ms } = self.wiring.variables[*number].kind
                    && is(has_run_out)
                    && !was(has_run_out)
                {
                    events.push(Event::TimerRunsOut { started: *started, delay_ms });
                }
            }
            let given = model.unit.orders.iter().find(|&&(_, is_given)| was(is_given));
            events.extend(
                given.and_then(|&(order, _)| self.order(self.wiring.variables[order].label)),
            );
            for signal in (0..self.rails.signals.len()).map(SignalId) {
                let shows = model.trackside.shows_proceed(signal);
                let state = if is(shows) { State::Proceed } else { State::Stop };
                events.extend((is(shows) != was(shows)).then_some(Event::Shows(signal, state)));
            }
            before.step_with(&inputs);
            events
        };
        trace.iter().enumerate().map(of_step).collect()
    }

    fn machine_moves(&self, choices: &[Choice], was: Snapshot<'_>, is: Snapshot<'_>) -> Vec<Event> {
        let moved = (0..self.rails.machines.len()).map(MachineId).filter_map(|machine| {
            let [from, to] = [was, is].map(|value| {
                self.rails[machine]
                    .states
                    .into_iter()
                    .find(|&state| value(self.model.trackside.lies(machine, state)))
            });
            let is_by_hand = choices.contains(&Choice::MovedByHand(machine));
            (from != to).then_some(Event::Moves { machine, to, is_by_hand })
        });
        moved.collect()
    }

    fn train_moves(&self, choices: &[Choice], was: Snapshot<'_>, is: Snapshot<'_>) -> Vec<Event> {
        let (rails, trains) = (self.rails, &self.model.trains);
        let (mut events, mut entered) = (Vec::new(), Vec::new());
        for run in trains.lines().chain(trains.paths(rails).map(|(path, _)| Run::Path(path))) {
            let is_running = trains.is_running(run);
            let mut stages = run.sections(rails).iter().zip(trains.ahead(run));
            let enters = stages.find(|&(_, &ahead)| was(ahead) && !is(ahead) && is(is_running));
            let enters = enters.map(|(&section, _)| section);
            let stands =
                was(is_running) && !is(is_running) && choices.contains(&Choice::Stands(run));
            let [begins, enters_section, stands] = [
                (is(is_running) && !was(is_running)).then_some(match run {
                    Run::Path(path) => Event::Commits(path),
                    Run::Line(signal) => Event::Arrives(signal),
                }),
                enters.map(|section| match run {
                    Run::Path(path) => Event::Enters(path, section),
                    Run::Line(signal) => Event::EntersFromLine(signal, section),
                }),
                stands.then_some(match run {
                    Run::Path(path) => Event::Stands(path),
                    Run::Line(signal) => Event::StandsOnLine(signal),
                }),
            ];
            events.extend([begins, enters_section, stands].into_iter().flatten());
            entered.extend(enters);
        }
        for section in
            (0..rails.sections.len()).map(SectionId).filter(|section| !entered.contains(section))
        {
            match (was(trains.vehicle(section)), is(trains.vehicle(section))) {
                (false, true) => events.push(Event::Appears(section)),
                (true, false) => events.push(Event::Leaves(section)),
                (false, false) | (true, true) => {}
            }
        }
        events
    }

    // The list of roles may grow, and only a few of them are orders.
    #[allow(clippy::wildcard_enum_match_arm)]
    fn order(&self, label: Label) -> Option<Event> {
        let (rails, wiring, subject) = (self.rails, self.wiring, label.subject as usize);
        let lie = label.state().and_then(|state| match state {
            State::Left => Some(Lie::Left),
            State::Right => Some(Lie::Right),
            State::Passable => Some(Lie::Passable),
            State::Derailing => Some(Lie::Derailing),
            State::Proceed | State::Stop => None,
        });
        let route = || wiring.routes[subject].0.clone();
        let section = || Some(Worksite::Section(rails[wiring.sections[subject]?].id.clone()));
        let device = || {
            wiring.devices[subject].map(|device| match device {
                Device::Signal(signal) => Worksite::Signal(rails[signal].id.clone()),
                Device::Machine(machine) => Worksite::Machine(rails[machine].name.clone()),
            })
        };
        Some(match label.role {
            Role::SetOrder => Event::Order(Order::Set(route())),
            Role::ChooseOrder => Event::Chooses(route(), label.detail as usize),
            Role::FreeOrder => Event::Operation(Operation::Free(route())),
            Role::SectionBlockOrder => Event::Operation(Operation::Block(section()?)),
            Role::SectionUnblockOrder => Event::Operation(Operation::Unblock(section()?)),
            Role::DeviceBlockOrder => Event::Operation(Operation::Block(device()?)),
            Role::DeviceUnblockOrder => Event::Operation(Operation::Unblock(device()?)),
            role => match (role, device()?) {
                (Role::CancelOrder, Worksite::Signal(id)) => Event::Order(Order::Cancel(id)),
                (Role::ThrowOrder, Worksite::Machine(machine)) => {
                    Event::Order(Order::Throw(machine, lie?))
                }
                (Role::ForceOrder, Worksite::Machine(machine)) => {
                    Event::Operation(Operation::Force(machine, lie?))
                }
                (Role::HandOverOrder, Worksite::Machine(machine)) => {
                    Event::Operation(Operation::HandOver(machine))
                }
                (Role::ReturnOrder, Worksite::Machine(machine)) => {
                    Event::Operation(Operation::Return(machine))
                }
                (Role::LocalThrowOrder, Worksite::Machine(machine)) => {
                    Event::Operation(Operation::ThrowLocally(machine, lie?))
                }
                _ => return None,
            },
        })
    }
}
