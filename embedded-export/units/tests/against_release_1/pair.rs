//! The two interlockings side by side. They see the same track, and each works its own devices.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_image::ControlTable;
use pointwork_units::{Denial, HeldOverlap, Interlocking, Request, Voting};
use pointwork_vital::interlocking::{
    Command, Cycle, Drive, Inputs, Memory, Occupancy, Part, Refusal, Route, State, Table,
};
use pointwork_vital::telegram::route_state;

use crate::station::Station;

const CYCLE_MS: u64 = 100;
/// Enough for a section to count as clear, and for all that follows from that.
const SETTLING_MS: u64 = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    StuckOccupied(usize),
    /// A machine loses its detection, or a signal its lamp.
    Blind(usize),
}

/// What an interlocking shows once it has settled.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub routes: BTreeMap<usize, Holding>,
    pub at_proceed: BTreeSet<usize>,
    pub locked: BTreeSet<usize>,
    /// How each machine lies.
    pub machines: BTreeMap<usize, State>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holding {
    pub is_cancelled: bool,
    pub is_entered: bool,
    pub is_cleared: bool,
    /// The sections of its path and of its overlap that a route still holds.
    pub sections: BTreeSet<usize>,
}

/// Something of release 1's interlocking, and the same of the logic.
#[derive(Clone, Copy, Debug, Default)]
pub struct Both<T> {
    pub table: T,
    pub logic: T,
}

pub type Answer = Result<(), Refusal>;

#[derive(Clone)]
pub struct Pair<'a> {
    pub station: &'a Station,
    pub table: ControlTable<'a>,
    routes: Vec<Option<Route>>,
    drives: Vec<Drive>,
    pub unit: Interlocking<'a>,
    /// The state that each device is really in. A device obeys within a cycle.
    devices: Both<Vec<State>>,
    pub trains_in: BTreeSet<usize>,
    pub fault: Option<Fault>,
    pub now_ms: u64,
}

impl<'a> Pair<'a> {
    pub fn new(station: &'a Station) -> Self {
        let table = station.table();
        let mut unit = Interlocking::boot(station.flash(), Voting::TwoOfTwo, None).unwrap();
        assert!(unit.has_logic());
        unit.ask_at_panel(Request::Take);
        let devices = station.at_rest.clone();
        let mut pair = Self {
            station,
            table,
            routes: vec![None; table.entries.len()],
            drives: vec![Drive::default(); table.devices.len()],
            unit,
            devices: Both { table: devices.clone(), logic: devices },
            trains_in: BTreeSet::new(),
            fault: None,
            now_ms: 0,
        };
        pair.settle();
        pair
    }

    pub fn is_occupied(&self, section: usize) -> bool {
        self.trains_in.contains(&section) || self.fault == Some(Fault::StuckOccupied(section))
    }

    /// How many of a held route's sections the logic has freed.
    pub fn freed(&self, route: usize) -> usize {
        self.unit.routes().find(|held| held.index.get() == route).unwrap().freed
    }

    /// The overlap that the logic holds for a route.
    pub fn held_overlap(&self, route: usize) -> Option<&HeldOverlap> {
        self.unit.routes().find(|held| held.index.get() == route)?.overlap.as_ref()
    }

    /// The same, if it is another variant than the table's.
    pub fn swung_overlap(&self, route: usize) -> Option<&HeldOverlap> {
        let locks = Table::locks(&self.table, route, Part::Overlap);
        let usual = HeldOverlap::new(
            Table::sections(&self.table, route, Part::Overlap).map(Into::into),
            locks.map(|lock| (lock.device_index(), lock.state)),
        );
        let held = self.held_overlap(route);
        held.filter(|&held| *held != usual && self.station.threshold(route).is_none())
    }

    pub fn order(&mut self, command: Command) -> Both<Answer> {
        self.unit.ask_at_panel(Request::Work(command));
        let table = self.cycle(CYCLE_MS, Some(command));
        let logic = self.unit.verdicts.pop().unwrap().1.map_err(|denial| match denial {
            Denial::Logic(refusal) => refusal,
            other => panic!("{command:?} is denied as {other:?}"),
        });
        Both { table, logic }
    }

    pub fn settle(&mut self) {
        for _ in 0..SETTLING_MS / CYCLE_MS {
            let _ = self.cycle(CYCLE_MS, None);
        }
    }

    /// Lets every timer run out, and also those that start only when another has ended.
    pub fn wait_long(&mut self) {
        for _ in 0..8 {
            let _ = self.cycle(10_000_000, None);
            let _ = self.cycle(CYCLE_MS, None);
        }
    }

    pub fn restart(&mut self) {
        let kept = Some(self.unit.retained());
        self.unit = Interlocking::boot(self.station.flash(), Voting::TwoOfTwo, kept).unwrap();
        for route in self.routes.iter_mut().flatten() {
            route.disarm();
        }
        self.drives.fill(Drive::default());
    }

    /// Runs both for a cycle. The command is for release 1's interlocking, and so is the answer.
    fn cycle(&mut self, elapsed_ms: u64, command: Option<Command>) -> Answer {
        self.now_ms += elapsed_ms;
        let occupied =
            Vec::from_iter((0..self.table.sections.len()).map(|at| self.is_occupied(at)));
        let detected = |devices: &[State]| {
            let works = |device| self.fault != Some(Fault::Blind(device));
            Vec::from_iter(
                devices.iter().enumerate().map(|(at, &state)| works(at).then_some(state)),
            )
        };
        let detected =
            Both { table: detected(&self.devices.table), logic: detected(&self.devices.logic) };

        self.unit.step(self.now_ms, &occupied, &detected.logic, [&[], &[]]);
        self.unit.notes.clear();
        obey(&mut self.devices.logic, self.unit.drives().unwrap(), &self.station.is_movable);

        let occupancy =
            |&is_occupied| if is_occupied { Occupancy::Occupied } else { Occupancy::Clear };
        let sections = Vec::from_iter(occupied.iter().map(occupancy));
        let inputs = Inputs { now_ms: self.now_ms, sections: &sections, detected: &detected.table };
        let memory = Memory { routes: &mut self.routes, drives: &mut self.drives };
        let mut cycle = Cycle::new(&self.table, inputs, memory);
        let answer = command.map_or(Ok(()), |command| cycle.command(command));
        cycle.work();
        obey(&mut self.devices.table, &self.drives, &self.station.is_movable);
        answer
    }

    pub fn outcomes(&self) -> Both<Outcome> {
        let station = self.station;
        let by_table = self.routes.iter().flatten().map(|route| {
            let path = station.entry(route.entry()).path.sections.iter().skip(route.freed());
            let overlap = route.has_overlap().then(|| station.usual_overlap(route.entry()));
            let sections = path.copied().chain(overlap.into_iter().flatten());
            (route.entry(), Holding::new(route.state(), sections))
        });
        let by_logic = self.unit.routes().map(|route| {
            let path = station.stages(route.index.get()).iter().skip(route.freed);
            let overlap = route.overlap.iter().flat_map(|overlap| &overlap.sections);
            let sections = path.copied().chain(overlap.map(|section| section.get()));
            (route.index.get(), Holding::new(route.state, sections))
        });
        Both {
            table: Outcome::new(by_table.collect(), &self.drives, &self.devices.table),
            logic: Outcome::new(
                by_logic.collect(),
                self.unit.drives().unwrap(),
                &self.devices.logic,
            ),
        }
    }
}

fn obey(devices: &mut [State], drives: &[Drive], is_movable: &[bool]) {
    for ((state, drive), &is_movable) in devices.iter_mut().zip(drives).zip(is_movable) {
        if !state.is_of_machine() {
            *state = drive.order.unwrap_or(State::Stop);
        } else if is_movable {
            *state = drive.order.unwrap_or(*state);
        }
    }
}

impl Holding {
    fn new(state: route_state::State, sections: impl Iterator<Item = usize>) -> Self {
        Self {
            is_cancelled: state == route_state::State::Releasing,
            is_entered: state == route_state::State::Occupied,
            is_cleared: state == route_state::State::Cleared,
            sections: sections.collect(),
        }
    }
}

impl Outcome {
    fn new(routes: BTreeMap<usize, Holding>, drives: &[Drive], devices: &[State]) -> Self {
        let states = || devices.iter().copied().enumerate();
        Self {
            routes,
            at_proceed: states()
                .filter(|&(_, state)| state == State::Proceed)
                .map(|(at, _)| at)
                .collect(),
            locked: (0..drives.len()).filter(|&at| drives[at].is_locked).collect(),
            machines: states().filter(|(_, state)| state.is_of_machine()).collect(),
        }
    }
}
