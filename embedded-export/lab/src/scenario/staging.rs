//! Acts a counterexample out in a lab, which records it.
//!
//! Each of the prover's cycles has things that take time and things that are done at once. The
//! first are waited for, so that the interlocking meets both in one step.

mod trains;

use std::collections::BTreeMap;

use pointwork_layout::lab::{Action, Fault, GroundUnit, Operation, Order, Script, Step, Voting};
use pointwork_prover::rails::{Rails, SignalId};
use pointwork_prover::{Device, Event, Failure, Lamp};

use super::Breach;
use crate::lab::lie_of;
use crate::{Lab, LabStation, STEP_MS, Violation};

/// The longest waits: for the units to start, for a machine or a restart, and for anything else.
const START_MS: u32 = 1000;
const BRIEF_MS: u32 = 6000;
const LONG_MS: u32 = 3_600_000;
/// The proof takes a section to lose its train for less than a second.
const LOSS_MS: u32 = 900;

/// How closely a run keeps to the prover's cycles.
#[derive(Clone, Copy)]
pub struct Style {
    /// The time that is added after a cycle, so that a person can follow.
    pause_ms: u32,
    train_metres: i32,
    arrives_at_speed: bool,
    /// The prover's machines may move within a cycle, and the lab's take seconds.
    lays_machines_first: bool,
    /// A train takes every proceed aspect that it sees, so a wagon may have to stand in for it until
    /// the prover's train takes one.
    places_trains_late: bool,
}

impl Style {
    pub const EXACT: Self = Self {
        pause_ms: 0,
        train_metres: 1,
        arrives_at_speed: false,
        lays_machines_first: false,
        places_trains_late: false,
    };
    const BRISK: Self = Self { train_metres: 20, arrives_at_speed: true, ..Self::EXACT };
    /// The best to watch comes first.
    pub const ALL: [Self; 5] = [
        Self { pause_ms: 2900, ..Self::BRISK },
        Self::BRISK,
        Self { places_trains_late: true, ..Self::EXACT },
        Self { lays_machines_first: true, ..Self::EXACT },
        Self::EXACT,
    ];
}

pub struct Stage<'a> {
    pub lab: Lab<'a>,
    rails: &'a Rails,
    style: Style,
    /// The time of each cycle so far.
    cycle_times: Vec<u32>,
    /// The train that has its way up to each signal, and the one that has last taken a path from it.
    toward: BTreeMap<SignalId, u32>,
    committed: BTreeMap<SignalId, u32>,
    trains_made: u32,
    /// The sections that have lost their train, each with the time at which it must find it again.
    losses: Vec<(Fault, u32)>,
}

impl<'a> Stage<'a> {
    /// Plays the events, up to the first violation.
    pub fn play(station: &'a LabStation, breach: Breach<'a>, style: Style) -> Self {
        let (cycle_times, toward, committed, losses) = Default::default();
        let lab = Lab::new(station, Voting::TwoOfTwo);
        let mut stage = Self {
            lab,
            rails: breach.rails,
            style,
            cycle_times,
            toward,
            committed,
            trains_made: 0,
            losses,
        };
        stage.act(Action::Local(Order::TakeControl));
        stage.wait(START_MS);
        if style.lays_machines_first {
            stage.lay_machines(breach.cycles);
        }
        for (at, events) in breach.cycles.iter().enumerate() {
            stage.play_cycle(events, &breach.cycles[at + 1..]);
        }
        stage
    }

    /// Gives the monitor a little more time, since a machine moves only after its order. Returns the
    /// script, and the first violation.
    pub fn finish(mut self) -> (Script, Option<Violation>) {
        self.wait(BRIEF_MS);
        let mut script = self.lab.script("");
        script.outcome = None;
        // A section that stayed clear for good would trip the monitor with any interlocking.
        let repairs = self
            .losses
            .into_iter()
            .map(|(loss, at_ms)| Step { at_ms, action: Action::Repair(loss) });
        script.steps.extend(repairs);
        (script, self.lab.violations().first().cloned())
    }

    /// Throws each machine to where it first comes to lie.
    fn lay_machines(&mut self, cycles: &[Vec<Event>]) {
        let moves = cycles.iter().flatten().rev().filter_map(|event| {
            let Event::Moves { machine, to, .. } = *event else { return None };
            Some((machine, lie_of(to?)?))
        });
        // Of the moves of one machine, the last in this order stays in the map.
        for (machine, lie) in BTreeMap::from_iter(moves) {
            self.act(Action::Local(Order::Throw(self.rails[machine].name.clone(), lie)));
        }
        self.wait(BRIEF_MS);
    }

    fn play_cycle(&mut self, events: &[Event], later: &[Vec<Event>]) {
        for event in events {
            self.bring_about(event);
        }
        self.cycle_times.push(self.lab.now_ms());
        for event in events {
            self.do_at_once(event, later);
        }
        self.wait(STEP_MS);
        self.wait_until(BRIEF_MS, |lab| lab.units.interlocking.is_some());
        if !events.is_empty() && self.losses.is_empty() {
            self.wait(self.style.pause_ms);
        }
    }

    /// Waits for the part of an event that takes time.
    fn bring_about(&mut self, event: &Event) {
        let (rails, demands) = (self.rails, self.lab.station.demands());
        match *event {
            Event::Fails(failure @ Failure::Jam(_)) => {
                _ = self.act(Action::Break(self.fault(failure)))
            }
            Event::Recovers(failure @ Failure::Jam(_)) => {
                _ = self.act(Action::Repair(self.fault(failure)))
            }
            Event::Moves { machine, to, .. } => {
                self.wait_until(BRIEF_MS, |lab| {
                    lab.field.devices[demands.machine(machine)].state() == to
                });
            }
            Event::Commits(path) => {
                let (start, end) = (rails[path].start, rails[path].end);
                if let Some(train) = self.train_for(start) {
                    self.committed.insert(start, train);
                    self.toward.extend(end.map(|end| (end, train)));
                }
            }
            Event::Enters(path, section) => {
                self.enter(self.committed.get(&rails[path].start).copied(), section)
            }
            Event::EntersFromLine(signal, section) => {
                let train = self.toward.get(&signal).copied().or_else(|| self.arrive(signal));
                self.enter(train, section);
            }
            Event::Leaves(section) => self.draw_out_of(section),
            Event::TimerRunsOut { started, delay_ms } => {
                let due_ms = self.cycle_times[started].saturating_add(delay_ms);
                self.wait(due_ms.saturating_sub(self.lab.now_ms()).min(LONG_MS));
            }
            Event::Fails(_)
            | Event::Recovers(_)
            | Event::Appears(_)
            | Event::Arrives(_)
            | Event::Stands(_)
            | Event::StandsOnLine(_)
            | Event::Restarts
            | Event::Order(_)
            | Event::Operation(_)
            | Event::Chooses(..)
            | Event::Shows(..) => {}
        }
    }

    fn do_at_once(&mut self, event: &Event, later: &[Vec<Event>]) {
        match *event {
            Event::Fails(Failure::Jam(_)) | Event::Recovers(Failure::Jam(_)) => {}
            Event::Fails(failure) => {
                let fault = self.fault(failure);
                if let Failure::LostTrain(_) = failure {
                    self.losses.push((fault.clone(), self.lab.now_ms() + LOSS_MS));
                }
                self.act(Action::Break(fault));
            }
            Event::Recovers(failure) => self.repair(self.fault(failure)),
            Event::Appears(section) => {
                let signal = self.signal_started_from(section, later);
                let signal = signal.filter(|_| !self.style.places_trains_late);
                if signal.and_then(|signal| self.place(signal)).is_none() {
                    self.act(Action::LeaveWagon(self.rails[section].id.clone()));
                }
            }
            Event::Arrives(signal) => {
                self.toward.remove(&signal);
                // On a longer line the train matters only once it is within its stopping distance.
                if self.rails[signal].line.as_ref().is_some_and(|line| line.is_too_short) {
                    self.arrive(signal);
                }
            }
            Event::Leaves(section) => {
                self.act(Action::TakeWagon(self.rails[section].id.clone()));
                while let Some(train) = self.train_in(section).map(|train| train.number)
                    && self.act(Action::Remove(train))
                {
                    self.toward.retain(|_, other| *other != train);
                }
            }
            Event::Restarts => {
                _ = self.act(Action::Break(Fault::Restart(GroundUnit::Interlocking)))
            }
            Event::Order(ref order) => _ = self.act(Action::Local(order.clone())),
            Event::Chooses(ref route, number) => {
                let station = self.lab.station;
                let entry = station.find_route(route).ok().map(|route| station.entry(route));
                let choice = entry.and_then(|entry| entry.choices().get(number.checked_sub(1)?));
                if let Some(choice) = choice.map(|choice| station.choice_key(choice)) {
                    self.act(Action::Operate(Operation::SetWithOverlap(route.clone(), choice)));
                }
            }
            Event::Operation(ref operation) => {
                self.act(Action::Operate(operation.clone()));
                if self
                    .lab
                    .units
                    .running_interlocking()
                    .is_some_and(|unit| unit.unconfirmed().is_some())
                {
                    self.act(Action::Confirm);
                }
            }
            Event::Moves { .. }
            | Event::Commits(_)
            | Event::Enters(..)
            | Event::EntersFromLine(..)
            | Event::Stands(_)
            | Event::StandsOnLine(_)
            | Event::TimerRunsOut { .. }
            | Event::Shows(..) => {}
        }
    }

    fn fault(&self, failure: Failure) -> Fault {
        let rails = self.rails;
        match failure {
            Failure::Jam(machine) => Fault::Jam(rails[machine].name.clone()),
            Failure::Blind(Device::Machine(machine)) => {
                Fault::NoDetection(rails[machine].name.clone())
            }
            Failure::Blind(Device::Signal(signal)) => Fault::Lamp(rails[signal].id.clone()),
            Failure::Lamp(Lamp::Caution(signal)) => Fault::CautionLamp(rails[signal].id.clone()),
            Failure::Lamp(Lamp::Clear(signal)) => Fault::ClearLamp(rails[signal].id.clone()),
            Failure::Lamp(Lamp::Distant(at)) => Fault::ClearLamp(rails.distants[at].id.clone()),
            // The lab's ATC reports just what the track circuits show.
            Failure::Occupied(section) | Failure::Reported(section) => {
                Fault::StuckOccupied(rails[section].id.clone())
            }
            Failure::LostTrain(section) => Fault::StuckClear(rails[section].id.clone()),
        }
    }

    fn repair(&mut self, fault: Fault) {
        self.losses.retain(|(loss, _)| *loss != fault);
        if self.lab.faults.contains(&fault) {
            self.act(Action::Repair(fault));
        }
    }

    /// Returns whether the action was done. Nothing is done once the monitor has tripped.
    pub fn act(&mut self, action: Action) -> bool {
        self.lab.violations().is_empty() && self.lab.act(action).is_ok()
    }

    pub fn wait(&mut self, ms: u32) {
        self.wait_until(ms, |_| false);
    }

    fn wait_until(&mut self, longest_ms: u32, has_come: impl Fn(&Lab<'a>) -> bool) {
        for _ in 0..longest_ms.div_ceil(STEP_MS) {
            if has_come(&self.lab) || !self.lab.violations().is_empty() {
                return;
            }
            self.lab.step();
            while let Some((loss, _)) =
                self.losses.iter().find(|&&(_, due_ms)| due_ms <= self.lab.now_ms())
            {
                self.repair(loss.clone());
            }
        }
    }
}
