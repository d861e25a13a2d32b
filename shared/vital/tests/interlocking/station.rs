//! One channel of the interlocking, wired to a simple trackside.
//!
//! A test gives [`Station::check`] some steps, and the state that it expects after them:
//!
//! ```text
//! refused: in use; AToN occupied (Platform +East); proceed N; locked P2; moving P1 left; failed D
//! ```
//!
//! That lists the commands that were refused, each route with the sections that it still holds (`+`
//! marks the overlap), the signals at proceed, and the machines that are locked, driven or cut off.
//! An empty list is left out.

use pointwork_vital::interlocking::{
    Command, Cycle, Drive, Inputs, Memory, Occupancy, Part, Refusal, Route, State,
};

pub use self::Step::*;
use crate::table::*;

pub const IDLE: &str = "";
pub const A_TO_N_CLEARED: &str = "AToN cleared (West Platform +East); proceed A S; locked P1 P2 D";
pub const A_TO_N_AT_STOP: &str = "AToN locked (West Platform +East); locked P1 P2 D";
pub const A_TO_N_ENTERED: &str = "AToN occupied (West Platform +East); locked P1 P2 D";
pub const A_TO_N_CANCELLED: &str = "AToN releasing (West Platform +East); locked P1 P2 D";
pub const A_TO_N_AT_PLATFORM: &str = "AToN occupied (Platform +East); locked P2";

/// A train runs from the approach until all of it is at the platform.
pub const RUN_TO_PLATFORM: &[Step] =
    &[Occupy(Approach), Occupy(West), Clear(Approach), Occupy(Platform), Clear(West)];

pub const CYCLE_MS: u64 = 100;
/// The time that a machine takes to move.
pub const TRAVEL_MS: u64 = 4000;

/// Something that happens at the station. Each step but `Wait` is one cycle, and takes no time.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Set(RouteName),
    Cancel(Device),
    Throw(Device, State),
    /// A command by numbers, which the table need not have.
    Ask(Command),
    Occupy(Section),
    /// Another unit reports the section as occupied.
    Report(Section),
    Clear(Section),
    /// A machine loses its detection, or a signal goes dark.
    Fail(Device),
    Repair(Device),
    Restart,
    /// Runs the cycles of this many milliseconds.
    Wait(u64),
}

#[derive(Clone, Copy)]
enum Position {
    Resting(State),
    Moving { to: State, travelled_ms: u64 },
}

#[derive(Clone)]
pub struct Station {
    pub table: ControlTable,
    pub slots: Vec<Option<Route>>,
    pub drives: Vec<Drive>,
    pub sections: Vec<Occupancy>,
    /// How many devices, from the first, are in the interlocking's inputs.
    pub wired_devices: usize,
    positions: [Position; DEVICES.len()],
    has_failed: [bool; DEVICES.len()],
    now_ms: u64,
}

impl Station {
    /// An empty station, whose machines lie as `AToN` needs them.
    pub fn new() -> Self {
        let at_rest = |device| match device {
            P1 | P2 => State::Right,
            D => State::Derailing,
            B | A | S | N | F | L => State::Stop,
        };
        Self {
            table: ControlTable::new(),
            slots: vec![None; ROUTES.len()],
            drives: vec![Drive::default(); DEVICES.len()],
            sections: vec![Occupancy::Clear; SECTIONS.len()],
            wired_devices: DEVICES.len(),
            positions: DEVICES.map(at_rest).map(Position::Resting),
            has_failed: [false; DEVICES.len()],
            now_ms: 0,
        }
    }

    #[track_caller]
    pub fn check(&mut self, steps: &[Step], expected: &str) -> &mut Self {
        let refusals = steps.iter().filter_map(|&step| self.take(step).err());
        let mut parts = Vec::from_iter(refusals.map(describe_refusal));
        parts.extend(self.describe_routes());
        parts.extend(self.describe_drives());
        assert_eq!(parts.join("; "), expected, "after {steps:?}");
        self
    }

    pub fn take(&mut self, step: Step) -> Result<(), Refusal> {
        match step {
            Set(route) => return self.cycle(Some(Command::Set(route as usize))),
            Cancel(signal) => return self.cycle(Some(Command::Cancel(signal as usize))),
            Throw(machine, to) => return self.cycle(Some(Command::Throw(machine as usize, to))),
            Ask(command) => return self.cycle(Some(command)),
            Wait(duration_ms) => return (0..duration_ms / CYCLE_MS).try_for_each(|_| self.tick()),
            Occupy(section) => self.sections[section as usize] = Occupancy::Occupied,
            Report(section) => self.sections[section as usize] = Occupancy::Reported,
            Clear(section) => self.sections[section as usize] = Occupancy::Clear,
            Fail(device) => self.has_failed[device as usize] = true,
            Repair(device) => self.has_failed[device as usize] = false,
            Restart => {
                self.slots.iter_mut().flatten().for_each(Route::disarm);
                self.drives.fill(Drive::default());
            }
        }
        self.cycle(None)
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.slots.iter().flatten()
    }

    pub fn drive(&self, device: Device) -> Drive {
        self.drives.get(device as usize).copied().unwrap_or_default()
    }

    pub fn detected(&self, device: Device) -> Option<State> {
        match self.positions[device as usize] {
            _ if self.has_failed[device as usize] => None,
            _ if self.drive(device).order == Some(State::Proceed) => Some(State::Proceed),
            Position::Resting(state) => Some(state),
            Position::Moving { .. } => None,
        }
    }

    /// The sections of a route's path that it has not freed.
    pub fn held_path(&self, route: &Route) -> &'static [Section] {
        &self.table.needs(route.entry(), Part::Path).sections[route.freed()..]
    }

    pub fn cycle(&mut self, command: Option<Command>) -> Result<(), Refusal> {
        let detected = DEVICES.map(|device| self.detected(device));
        let inputs = Inputs {
            now_ms: self.now_ms,
            sections: &self.sections,
            detected: &detected[..self.wired_devices],
        };
        let memory = Memory { routes: &mut self.slots, drives: &mut self.drives };
        let mut cycle = Cycle::new(&self.table, inputs, memory);
        let outcome = command.map_or(Ok(()), |command| cycle.command(command));
        cycle.work();
        outcome
    }

    /// Lets one cycle's time pass, in which the driven machines move.
    fn tick(&mut self) -> Result<(), Refusal> {
        self.now_ms += CYCLE_MS;
        for machine in MACHINES {
            let Some(order) = self.drive(machine).order else { continue };
            let position = &mut self.positions[machine as usize];
            let travelled_ms = match *position {
                Position::Resting(state) if state == order => continue,
                Position::Moving { to, travelled_ms } if to == order => travelled_ms + CYCLE_MS,
                Position::Resting(_) | Position::Moving { .. } => CYCLE_MS,
            };
            *position = match travelled_ms {
                TRAVEL_MS.. => Position::Resting(order),
                _ => Position::Moving { to: order, travelled_ms },
            };
        }
        self.cycle(None)
    }

    fn describe_routes(&self) -> Vec<String> {
        let mut routes = Vec::from_iter(self.routes());
        routes.sort_by_key(|route| route.entry());
        let describe = |route: &Route| {
            let mut held =
                Vec::from_iter(self.held_path(route).iter().map(|section| format!("{section:?}")));
            if route.has_overlap() {
                let overlap = self.table.needs(route.entry(), Part::Overlap).sections;
                held.extend(overlap.iter().map(|section| format!("+{section:?}")));
            }
            format!("{:?} {} ({})", ROUTES[route.entry()], route.state().word(), held.join(" "))
        };
        routes.into_iter().map(describe).collect()
    }

    fn describe_drives(&self) -> Vec<String> {
        let names = |devices: &[Device], is_listed: fn(Drive) -> bool| {
            let listed = devices.iter().filter(|&&device| is_listed(self.drive(device)));
            Vec::from_iter(listed.map(|device| format!("{device:?}")))
        };
        let moving = MACHINES.into_iter().filter_map(|machine| {
            Some(format!("{machine:?} {}", self.drive(machine).order?.word()))
        });
        let lists = [
            ("proceed", names(&SIGNALS, |drive| drive.order == Some(State::Proceed))),
            ("locked", names(&MACHINES, |drive| drive.is_locked)),
            ("moving", moving.collect()),
            ("failed", names(&MACHINES, |drive| drive.has_failed)),
        ];
        let filled = lists.into_iter().filter(|(_, items)| !items.is_empty());
        filled.map(|(title, items)| format!("{title} {}", items.join(" "))).collect()
    }
}

fn describe_refusal(refusal: Refusal) -> String {
    let reason = match refusal {
        Refusal::Unknown => "unknown".into(),
        Refusal::Forbidden => "forbidden".into(),
        Refusal::InUse => "in use".into(),
        Refusal::Conflict(route) => format!("conflicts with {:?}", ROUTES[route]),
        Refusal::Locked { device, by } => {
            format!("{:?} locked by {:?}", DEVICES[device], ROUTES[by])
        }
        Refusal::OverlapInUse(route) => format!("overlap of {:?} in use", ROUTES[route]),
        Refusal::Occupied(device) => format!("{:?} under a train", DEVICES[device]),
        Refusal::NothingToCancel => "nothing to cancel".into(),
        Refusal::NoRoom => "no room".into(),
        other => other.to_string(),
    };
    format!("refused: {reason}")
}
