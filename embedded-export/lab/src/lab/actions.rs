//! What people do in the lab: give orders, and break things.

use pointwork_layout::lab::{Action, Fault, Operation, Order, Step};
use pointwork_units::{Ctc, Request};
use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::interlocking::Command;

use super::{Lab, state_of};
use crate::faults::describe;

impl<'a> Lab<'a> {
    /// Does an action and records it. An action that cannot be done changes nothing, and is not
    /// recorded. An order counts as done even if the interlocking goes on to refuse it.
    pub fn act(&mut self, action: Action) -> Result<(), String> {
        match &action {
            Action::Centre(order) => self.order_at_centre(order)?,
            Action::Operate(operation) => self.operate(operation)?,
            Action::Confirm if let Some(panel) = self.asking_panel() => panel.confirm(),
            Action::Withdraw if let Some(panel) = self.asking_panel() => panel.withdraw(),
            Action::Confirm => self.console()?.confirm(),
            Action::Withdraw => self.console()?.withdraw(),
            Action::Local(order) => self.order_at_panel(order)?,
            Action::Place(placing) => self.place(placing)?,
            Action::Arrive(arrival) => self.arrive(arrival)?,
            Action::Drive(number, driving) => self.drive(*number, driving)?,
            Action::LeaveWagon(section) => self.leave_wagon(section)?,
            Action::TakeWagon(section) => self.take_wagon(section)?,
            Action::Join(number) => self.join(*number)?,
            Action::Split(splitting) => self.split(splitting)?,
            Action::ChangeEnds(number) => self.change_ends(*number)?,
            Action::Remove(number) => self.remove(*number)?,
            Action::Break(fault) => self.set_fault(fault, true)?,
            Action::Repair(fault) => self.set_fault(fault, false)?,
            _ => return Err("this version does not know the action".into()),
        }
        if let Action::Operate(Operation::Return(machine)) = &action {
            self.give_area_back(machine);
        }
        let asked = match &action {
            Action::Centre(Order::Set(route)) | Action::Local(Order::Set(route)) => {
                std::slice::from_ref(route)
            }
            Action::Operate(
                operation @ (Operation::SetThrough(_) | Operation::SetWithOverlap(..)),
            ) => operation.routes(),
            _ => &[],
        };
        let station = self.station;
        for route in asked.iter().filter_map(|route| station.find_route(route).ok()) {
            self.lay_key_locked(route);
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
        if let Some(panel) = self.panel() {
            panel.withdraw();
        }
        Ok(())
    }

    fn order_at_panel(&mut self, order: &Order) -> Result<(), String> {
        let request = match (&self.station.guest, order) {
            (Some(guest), Order::Set(route)) => Request::Work(guest.set(route)?),
            (Some(guest), _) => guest.rewire(self.station, self.request(order)?)?,
            (None, _) => self.request(order)?,
        };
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
            Fault::ClearLamp(ref signal) | Fault::CautionLamp(ref signal) => {
                if !station.lamp_faults(signal).contains(fault) {
                    return Err(format!("there is no signal {signal} with such a lamp"));
                }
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
