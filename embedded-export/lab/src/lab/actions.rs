//! What people do in the lab: give orders, put trains down, and break things.

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Action, Fault, Lie, Order, Placing, Step};
use pointwork_units::{Ctc, HeldRoute, Request};
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::Command;

use super::Lab;
use crate::LabStation;
use crate::faults::describe;
use crate::train::Train;

impl<'a> Lab<'a> {
    /// Does an action and records it. An action that cannot be done changes nothing, and is not
    /// recorded. An order counts as done even if the interlocking goes on to refuse it.
    pub fn act(&mut self, action: Action) -> Result<(), String> {
        match &action {
            Action::Centre(order) => self.order_at_centre(order)?,
            Action::Confirm => self.console()?.confirm(),
            Action::Withdraw => self.console()?.withdraw(),
            Action::Local(order) => self.order_at_panel(order)?,
            Action::Place(placing) => self.place(placing)?,
            Action::Remove(number) => self.remove(*number)?,
            Action::Break(fault) => self.set_fault(fault, true)?,
            Action::Repair(fault) => self.set_fault(fault, false)?,
            _ => return Err("this version does not know the action".into()),
        }
        self.recording.steps.push(Step { at_ms: self.now_ms, action });
        Ok(())
    }

    fn console(&mut self) -> Result<&mut Ctc<'a>, String> {
        self.units.ctc.as_mut().ok_or_else(|| "the CTC is not running".into())
    }

    fn order_at_centre(&mut self, order: &Order) -> Result<(), String> {
        use pointwork_units::Order::{Cancel, HandOver, RequestControl, Set, Throw};
        let station = self.station;
        let order = match self.request(order)? {
            Request::Work(Command::Set(entry)) => {
                Set(station.route_subject(RouteIndex::new(entry)))
            }
            Request::Work(Command::Cancel(signal)) => {
                Cancel(station.device_subject(DeviceIndex::new(signal)))
            }
            Request::Work(Command::Throw(machine, state)) => {
                Throw(station.device_subject(DeviceIndex::new(machine)), state)
            }
            Request::Take => RequestControl,
            Request::Give => HandOver,
        };
        let clock = self.unit_clock();
        self.console()?.order(clock, order);
        Ok(())
    }

    fn order_at_panel(&mut self, order: &Order) -> Result<(), String> {
        let request = self.request(order)?;
        let unit = self.units.interlocking.as_mut().filter(|unit| !unit.has_stopped());
        unit.ok_or("the interlocking is not running")?.ask_at_panel(request);
        Ok(())
    }

    fn request(&self, order: &Order) -> Result<Request, String> {
        Ok(Request::Work(match order {
            Order::Set(route) => Command::Set(self.station.find_route(route)?.get()),
            Order::Cancel(signal) => Command::Cancel(self.station.find_signal(signal)?.get()),
            Order::Throw(machine, lie) => {
                let (device, state) = (self.station.find_machine(machine)?, state_of(*lie));
                if !self.field.devices[device].states.contains(&state) {
                    return Err(format!(
                        "{} cannot lie {}",
                        self.station.device_name(device),
                        state.word()
                    ));
                }
                Command::Throw(device.get(), state)
            }
            Order::TakeControl => return Ok(Request::Take),
            Order::GiveControl => return Ok(Request::Give),
        }))
    }

    /// Puts a train down, but only on track that is free and that no route holds.
    fn place(&mut self, placing: &Placing) -> Result<(), String> {
        let (station, number) = (self.station, placing.number);
        if self.train(number).is_ok() {
            return Err(format!("there is a train {number} already"));
        }
        let interlocking =
            self.units.running_interlocking().ok_or("the interlocking is not running")?;
        let (train, by_hand) = Train::place(station, &self.field, placing)?;
        let signal = station.find_signal(&placing.signal)?;
        if train.sections(&station.rails).next().is_none() && !self.admits_undetected_trains {
            return Err(format!("there is no room in rear of {}", station.device_name(signal)));
        }
        for section in train.sections(&station.rails).chain(station.approach(signal)) {
            let name = &station.section(section).name;
            if self.field.occupied[section] {
                return Err(format!("another train is in {name}"));
            } else if let Some(route) =
                interlocking.routes().find(|route| holds(station, route, section))
            {
                let route = station.route_name(route.index);
                return Err(format!("route {route} holds {name}"));
            }
        }
        let under =
            train.moves().flat_map(|onward| onward.needs).flatten().map(|(device, _)| device);
        let locked = by_hand
            .iter()
            .map(|&(device, _)| device)
            .filter(|&device| self.field.devices[device].is_locked);
        if let Some(device) =
            under.filter(|&device| self.field.devices[device].is_driven).chain(locked).next()
        {
            return Err(format!("{} is moving, or locked against it", station.device_name(device)));
        }

        for (device, state) in by_hand {
            self.field.devices[device].put(state);
        }
        let note = format!("Train {number} is put down at {}.", station.device_name(signal));
        self.records.note(self.now_ms, "Lab", note);
        self.records.start_trace(number, signal);
        self.monitor.admit(number, signal);
        self.trains.push(train);
        self.sense_trains();
        Ok(())
    }

    fn remove(&mut self, number: u32) -> Result<(), String> {
        self.train(number)?;
        self.trains.retain(|train| train.number != number);
        self.faults.retain(|fault| *fault != Fault::IgnoreLimits(number));
        self.records.note(self.now_ms, "Lab", format!("Train {number} is taken off."));
        self.sense_trains();
        Ok(())
    }

    fn train(&mut self, number: u32) -> Result<&mut Train<'a>, String> {
        let train = self.trains.iter_mut().find(|train| train.number == number);
        train.ok_or_else(|| format!("there is no train {number} on the track"))
    }

    fn set_fault(&mut self, fault: &Fault, is_on: bool) -> Result<(), String> {
        let (station, now_ms) = (self.station, self.now_ms);
        let is_momentary = matches!(fault, Fault::MemoryFlip(_) | Fault::Restart(_));

        match *fault {
            _ if is_momentary && !is_on => return Err("that fault does not last".into()),
            Fault::Jam(ref machine) => {
                self.field.devices[station.find_machine(machine)?].is_jammed = is_on
            }
            Fault::NoDetection(ref machine) => {
                self.field.devices[station.find_machine(machine)?].is_blind = is_on
            }
            Fault::Lamp(ref signal) => {
                self.field.devices[station.find_signal(signal)?].is_blind = is_on
            }
            Fault::StuckOccupied(ref section) => {
                self.field.stuck[station.find_section(section)?] = is_on.then_some(true)
            }
            Fault::StuckClear(ref section) => {
                self.field.stuck[station.find_section(section)?] = is_on.then_some(false)
            }
            Fault::Drop(link) => self.wires[link as usize].is_cut = is_on,
            Fault::Delay(link, ms) => {
                self.wires[link as usize].delay_ms = if is_on { ms } else { 0 }
            }
            Fault::Repeat(link) => self.wires[link as usize].repeats = is_on,
            Fault::Corrupt(link) => self.wires[link as usize].corrupts = is_on,
            Fault::MemoryFlip(channel) => {
                let unit =
                    self.units.interlocking.as_mut().ok_or("the interlocking is not running")?;
                if !unit.upset(usize::from(channel).wrapping_sub(1)) {
                    return Err(format!("the interlocking has no channel {channel}"));
                }
            }
            Fault::Restart(unit) | Fault::OtherRelease(unit) => self.units.restart(unit, now_ms),
            // The fault has gone with a train that has left.
            Fault::IgnoreLimits(number) if !is_on && self.train(number).is_err() => {}
            Fault::IgnoreLimits(number) => self.train(number)?.ignores_limits = is_on,
            _ => return Err("this version does not know the fault".into()),
        }
        self.faults.retain(|old| !is_replaced(old, fault));
        if is_on && !is_momentary {
            self.faults.push(fault.clone());
        }
        self.statistics.faults_injected += u32::from(is_on);
        let heading = if is_on { "Fault" } else { "Repaired" };
        self.records.note(now_ms, "Lab", format!("{heading}: {}.", describe(station, fault)));
        Ok(())
    }
}

/// Whether a route holds a section, with the part of its path that is not yet freed or with its
/// overlap.
fn holds(station: &LabStation, route: &HeldRoute, section: SectionIndex) -> bool {
    station.entry(route.index).path.section_indexes().skip(route.freed).any(|held| held == section)
        || route.overlap.as_ref().is_some_and(|overlap| overlap.sections.contains(&section))
}

/// Whether `new` takes the place of `old`. A section sticks in one way at a time, and a link has
/// one delay.
fn is_replaced(old: &Fault, new: &Fault) -> bool {
    use Fault::{Delay, StuckClear, StuckOccupied};
    match (old, new) {
        (StuckOccupied(a) | StuckClear(a), StuckOccupied(b) | StuckClear(b)) => a == b,
        (Delay(a, _), Delay(b, _)) => a == b,
        _ => old == new,
    }
}

fn state_of(lie: Lie) -> State {
    match lie {
        Lie::Left => State::Left,
        Lie::Right => State::Right,
        Lie::Passable => State::Passable,
        Lie::Derailing => State::Derailing,
    }
}

/// The lie for a machine's state, or `None` for a signal's state.
pub fn lie_of(state: State) -> Option<Lie> {
    [Lie::Left, Lie::Right, Lie::Passable, Lie::Derailing]
        .into_iter()
        .find(|&lie| state_of(lie) == state)
}
