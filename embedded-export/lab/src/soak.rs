//! Random traffic and random faults. The operator here is careless on purpose: safety must not
//! depend on what is asked for.

use fastrand::Rng;
use pointwork_layout::lab::{
    Action, Control, Fault, GroundLink, GroundUnit, Order, Placing, Script, Voting,
};
use pointwork_units::{Mode, SupervisionState};
use pointwork_vital::index::DeviceIndex;

use crate::lab::lie_of;
use crate::{Lab, LabStation, STEP_MS, Statistics, Violation};

/// A train that has stood for this many seconds is taken off.
const MAX_REST_S: f64 = 100.0;
/// The lab's clock ends after 49 days, and no timer would run beyond that.
const MAX_STEPS: u32 = u32::MAX / STEP_MS;

#[derive(Clone, Debug)]
pub struct Soak {
    /// The steps that were run. A soak stops at the first violation, or when the clock ends.
    pub steps: u32,
    pub statistics: Statistics,
    pub violations: Vec<Violation>,
    /// A script of all that was done, for a replay.
    pub script: Script,
}

/// Runs random traffic and faults. An even seed votes two of two channels, and an odd seed two of
/// three.
pub fn soak(station: &LabStation, steps: u32, seed: u64, progress: &dyn Fn(f64)) -> Soak {
    let voting = if seed.is_multiple_of(2) { Voting::TwoOfTwo } else { Voting::TwoOfThree };
    let devices = station.rails.devices.indexes();
    let mut operator = Operator {
        lab: Lab::new(station, voting),
        random: Rng::with_seed(seed),
        signals: devices
            .clone()
            .filter(|&device| !station.routes_from[device].is_empty())
            .collect(),
        machines: devices.filter(|&device| !station.rails.is_signal(device)).collect(),
        placed: 0,
        repair: None,
    };
    let (steps, mut done) = (steps.min(MAX_STEPS), 0);
    while done < steps && operator.lab.violations().is_empty() {
        if done.is_multiple_of(1000) {
            progress(f64::from(done) / f64::from(steps));
        }
        operator.work();
        operator.lab.step();
        done += 1;
    }
    let lab = operator.lab;
    let script = lab.script(&format!("Soak with seed {seed}"));
    Soak { steps: done, statistics: lab.statistics, violations: lab.violations().to_vec(), script }
}

struct Operator<'a> {
    lab: Lab<'a>,
    random: Rng,
    /// The signals that routes start from.
    signals: Vec<DeviceIndex>,
    machines: Vec<DeviceIndex>,
    placed: u32,
    /// The action that undoes the active fault, and the time at which it is due.
    repair: Option<(Action, u32)>,
}

/// One of the operator's tasks. It gives `None` if it cannot be done now.
type Chore<'a> = fn(&mut Operator<'a>) -> Option<()>;

impl<'a> Operator<'a> {
    fn work(&mut self) {
        // On average, each chore comes once in its number of seconds.
        let chores: [(u32, Chore<'a>); 10] = [
            (10, Self::place_train),
            (5, Self::remove_train),
            (3, Self::route_train),
            (30, Self::set_any_route),
            (5, Self::cancel_idle_route),
            (120, Self::cancel_any_route),
            (30, Self::throw_any_machine),
            (40, Self::break_something),
            (200, Self::ignore_limits),
            (200, Self::change_mode),
        ];
        for (seconds, chore) in chores {
            if self.random.u32(..seconds * 1000 / STEP_MS) == 0 {
                chore(self);
            }
        }
        let now_ms = self.lab.now_ms();
        if let Some((repair, _)) = self.repair.take_if(|(_, due_ms)| *due_ms <= now_ms) {
            self.act(repair);
        }
    }

    fn act(&mut self, action: Action) -> Option<()> {
        self.lab.act(action).ok()
    }

    fn pick<T>(&mut self, mut among: Vec<T>) -> Option<T> {
        let count = u32::try_from(among.len()).ok().filter(|&count| count > 0)?;
        Some(among.swap_remove(self.random.u32(..count) as usize))
    }

    /// Gives an order at the centre or at the panel, whichever has control.
    fn order(&mut self, order: Order) -> Option<()> {
        if self.lab.units.interlocking.as_ref()?.mode() != Mode::Centre {
            return self.act(Action::Local(order));
        }
        self.act(Action::Centre(order))?;
        self.lab.units.ctc.as_ref()?.unconfirmed()?;
        self.act(Action::Confirm)
    }

    fn place_train(&mut self) -> Option<()> {
        let station = self.lab.station;
        if self.lab.trains.len() >= (self.signals.len() / 5).clamp(2, 12) {
            return None;
        }
        let signal = self.pick(self.signals.clone())?;
        let mut controls = vec![Control::OnSight];
        if station.rails.is_main_signal(signal) {
            controls = vec![Control::Radio, Control::SpeedCodes];
            controls.extend(station.rails.groups[signal].map(|_| Control::Balises));
        }
        self.placed += 1;
        let placing = Placing {
            number: self.placed,
            train: self.pick(Vec::from_iter(&station.project.trains))?.id.clone(),
            signal: station.device_id(signal).clone(),
            control: self.pick(controls)?,
            length_m: None,
        };
        self.act(Action::Place(placing))
    }

    fn remove_train(&mut self) -> Option<()> {
        let lab = &self.lab;
        let done = lab.trains.iter().find(|train| {
            let is_at_end = lab.monitor.signal_ahead(lab.station, train.number).is_none();
            let is_finished = is_at_end || train.cab.supervision == SupervisionState::Tripped;
            let max_rest_s = if is_finished { 20.0 } else { MAX_REST_S };
            train.at_rest_for > max_rest_s
        })?;
        self.act(Action::Remove(done.number))
    }

    fn route_train(&mut self) -> Option<()> {
        let train = self.pick(self.lab.trains.iter().map(|train| train.number).collect())?;
        self.set_route_from(self.lab.monitor.signal_ahead(self.lab.station, train)?)
    }

    fn set_any_route(&mut self) -> Option<()> {
        let signal = self.pick(self.signals.clone())?;
        self.set_route_from(signal)
    }

    fn set_route_from(&mut self, signal: DeviceIndex) -> Option<()> {
        let station = self.lab.station;
        let entry = self.pick(station.routes_from[signal].clone())?;
        self.order(Order::Set(station.route(entry).key()))
    }

    /// Cancels a route that no train has been granted.
    fn cancel_idle_route(&mut self) -> Option<()> {
        let station = self.lab.station;
        let held = self.lab.units.interlocking.as_ref()?.routes().map(|route| route.index);
        let entry = self.pick(
            held.filter(|&entry| {
                !self.lab.monitor.is_granted(station, &station.route(entry).key())
            })
            .collect(),
        )?;
        self.order(Order::Cancel(self.lab.station.route(entry).start.id.clone()))
    }

    fn cancel_any_route(&mut self) -> Option<()> {
        let entry = self.pick(
            self.lab.units.interlocking.as_ref()?.routes().map(|route| route.index).collect(),
        )?;
        self.order(Order::Cancel(self.lab.station.route(entry).start.id.clone()))
    }

    fn throw_any_machine(&mut self) -> Option<()> {
        let machine = self.pick(self.machines.clone())?;
        let state = self.pick(self.lab.field.devices[machine].states.into())?;
        self.order(Order::Throw(self.lab.station.as_machine(machine), lie_of(state)?))
    }

    fn ignore_limits(&mut self) -> Option<()> {
        let train = self.pick(self.lab.trains.iter().map(|train| train.number).collect())?;
        self.act(Action::Break(Fault::IgnoreLimits(train)))
    }

    fn change_mode(&mut self) -> Option<()> {
        match self.lab.units.interlocking.as_ref()?.mode() {
            Mode::Centre => self.order(Order::GiveControl),
            Mode::Local => self.act(Action::Centre(Order::TakeControl)),
            Mode::Requested => self.act(Action::Local(Order::GiveControl)),
        }
    }

    /// Injects a fault, unless one is active. No section is made to stick clear, which nothing
    /// could guard against.
    fn break_something(&mut self) -> Option<()> {
        if self.repair.is_some() {
            return None;
        }
        let (station, link, unit) = (
            self.lab.station,
            self.pick(GroundLink::ALL.into())?,
            self.pick(GroundUnit::ALL.into())?,
        );
        let fault = match self.random.u32(..16) {
            0 | 1 => Fault::Jam(station.as_machine(self.pick(self.machines.clone())?)),
            2 | 3 => Fault::NoDetection(station.as_machine(self.pick(self.machines.clone())?)),
            4 | 5 => Fault::Lamp(station.device_id(self.pick(self.signals.clone())?).clone()),
            6..9 => Fault::StuckOccupied(
                self.pick(Vec::from_iter(&station.compilation.control.sections))?.id.clone(),
            ),
            9 => Fault::Drop(link),
            10 => Fault::Delay(link, self.random.u32(100..4000)),
            11 => Fault::Repeat(link),
            12 => Fault::Corrupt(link),
            13 => Fault::MemoryFlip(self.random.u8(1..=2)),
            14 => Fault::Restart(unit),
            _ => Fault::OtherRelease(unit),
        };
        self.act(Action::Break(fault.clone()))?;
        let repair = match fault {
            Fault::Restart(_) => return None,
            Fault::MemoryFlip(_) => Action::Break(Fault::Restart(GroundUnit::Interlocking)),
            lasting => Action::Repair(lasting),
        };
        self.repair =
            Some((repair, self.lab.now_ms().saturating_add(self.random.u32(500..40_000))));
        Some(())
    }
}
