//! What people do in the lab: give orders, put trains down, and break things.

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Action, Fault, Lie, Machine, Order, Placing, Step};
use pointwork_units::{Ctc, Request};
use pointwork_vital::interlocking::{Command, Route};

use super::Lab;
use crate::LabStation;
use crate::train::Train;
use crate::view::describe;

impl<'a> Lab<'a> {
    /// An action that cannot be done changes nothing, and is not recorded. An order that the
    /// interlocking goes on to refuse has been done.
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
        let bench = self.bench;
        let order = match self.request(order)? {
            Request::Work(Command::Set(entry)) => Set(bench.route_subject(entry)),
            Request::Work(Command::Cancel(signal)) => Cancel(bench.device_subject(signal)),
            Request::Work(Command::Throw(machine, state)) => {
                Throw(bench.device_subject(machine), state)
            }
            Request::Take => RequestControl,
            Request::Give => HandOver,
        };
        let clock = self.unit_clock();
        self.console().map(|own| own.order(clock, order))
    }

    fn order_at_panel(&mut self, order: &Order) -> Result<(), String> {
        let request = self.request(order)?;
        let unit = self.units.interlocking.as_mut().filter(|own| !own.has_stopped());
        unit.map(|own| own.ask_at_panel(request))
            .ok_or_else(|| "the interlocking is not running".into())
    }

    fn request(&self, order: &Order) -> Result<Request, String> {
        Ok(Request::Work(match order {
            Order::Set(route) => Command::Set(self.bench.entry(route)?),
            Order::Cancel(signal) => Command::Cancel(self.bench.signal(signal)?),
            Order::Throw(machine, lie) => {
                let (device, state) = (self.bench.machine(machine)?, state_of(*lie));
                if !self.field.gear[device].states.contains(&state) {
                    return Err(format!(
                        "{} cannot lie {}",
                        self.bench.device_name(device),
                        state.word()
                    ));
                }
                Command::Throw(device, state)
            }
            Order::TakeControl => return Ok(Request::Take),
            Order::GiveControl => return Ok(Request::Give),
        }))
    }

    /// Only on track that is free, and that no route holds.
    fn place(&mut self, placing: &Placing) -> Result<(), String> {
        let (bench, number) = (self.bench, placing.number);
        if self.train(number).is_ok() {
            return Err(format!("there is a train {number} already"));
        }
        let interlocking =
            self.units.running_interlocking().ok_or("the interlocking is not running")?;
        let (train, by_hand) = Train::place(bench, &self.field, placing)?;
        let signal = bench.signal(&placing.signal)?;
        if train.sections(&bench.rails).next().is_none() && !self.admits_undetected_trains {
            return Err(format!("there is no room in rear of {}", bench.device_name(signal)));
        }
        let control = &bench.compilation.control;
        for section in train.sections(&bench.rails).chain(bench.approach(signal)) {
            let name = &control.sections[section].name;
            if self.field.occupied[section] {
                return Err(format!("another train is in {name}"));
            } else if let Some(route) = interlocking.routes().find(|own| holds(bench, own, section))
            {
                return Err(format!("route {} holds {name}", bench.route_name(route.entry())));
            }
        }
        let under = train.moves().flat_map(|own| own.needs).flatten().map(|own| own.0);
        let locked = by_hand.iter().map(|own| own.0).filter(|&own| self.field.gear[own].is_locked);
        if let Some(device) =
            under.filter(|&own| self.field.gear[own].is_driven).chain(locked).next()
        {
            return Err(format!("{} is moving, or locked against it", bench.device_name(device)));
        }

        by_hand.into_iter().for_each(|(device, state)| self.field.gear[device].put(state));
        let note = format!("Train {number} is put down at {}.", bench.device_name(signal));
        self.records.note(self.now_ms, "Lab", note);
        self.records.start_trace(number, signal);
        self.monitor.admit(number, signal);
        self.trains.push(train);
        self.sense_trains();
        Ok(())
    }

    fn remove(&mut self, number: u32) -> Result<(), String> {
        self.train(number)?;
        self.trains.retain(|own| own.number != number);
        self.faults.retain(|own| *own != Fault::IgnoreLimits(number));
        self.records.note(self.now_ms, "Lab", format!("Train {number} is taken off."));
        self.sense_trains();
        Ok(())
    }

    fn train(&mut self, number: u32) -> Result<&mut Train<'a>, String> {
        let train = self.trains.iter_mut().find(|own| own.number == number);
        train.ok_or_else(|| format!("there is no train {number} on the track"))
    }

    fn set_fault(&mut self, fault: &Fault, is_on: bool) -> Result<(), String> {
        let (bench, now_ms) = (self.bench, self.now_ms);
        let is_momentary = matches!(fault, Fault::MemoryFlip(_) | Fault::Restart(_));
        let machine = |own: &Machine| bench.machine(own);
        match *fault {
            _ if is_momentary && !is_on => return Err("that fault does not last".into()),
            Fault::Jam(ref own) => self.field.gear[machine(own)?].is_jammed = is_on,
            Fault::NoDetection(ref own) => self.field.gear[machine(own)?].is_blind = is_on,
            Fault::Lamp(ref own) => self.field.gear[bench.signal(own)?].is_blind = is_on,
            Fault::StuckOccupied(ref own) => {
                self.field.stuck[bench.section(own)?] = is_on.then_some(true)
            }
            Fault::StuckClear(ref own) => {
                self.field.stuck[bench.section(own)?] = is_on.then_some(false)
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
        self.faults.retain(|own| !is_replaced(own, fault));
        self.faults.extend((is_on && !is_momentary).then(|| fault.clone()));
        self.statistics.faults_injected += u32::from(is_on);
        let heading = if is_on { "Fault" } else { "Repaired" };
        self.records.note(now_ms, "Lab", format!("{heading}: {}.", describe(bench, fault)));
        Ok(())
    }
}

/// With the part of its path that is not freed, or with its overlap.
fn holds(bench: &LabStation, route: &Route, section: usize) -> bool {
    let entry = &bench.compilation.control.entries[route.entry()];
    let overlap = entry.overlap().filter(|_| route.has_overlap());
    entry.path.sections.iter().skip(route.freed()).any(|&own| own == section)
        || overlap.is_some_and(|own| own.path.sections.contains(&section))
}

/// A section sticks in one way at a time, and a link has one delay.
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

/// `None` for a signal's state.
pub fn lie_of(state: State) -> Option<Lie> {
    [Lie::Left, Lie::Right, Lie::Passable, Lie::Derailing]
        .into_iter()
        .find(|&own| state_of(own) == state)
}
