//! Inputs that are plausible enough for routes to be set, cleared, run and freed.

use std::collections::VecDeque;

use fastrand::Rng;
use pointwork_image::ControlTable;
use pointwork_vital::index::RouteIndex;
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Literal, Logic, Role};

/// In each cycle, one in this many sections and devices has a fault.
const FAULT_RARITY: u32 = 400;
/// While no train runs, one is sent over a cleared route in one of this many cycles.
const TRAIN_RARITY: u32 = 3;
/// A machine fails to follow its drive in one of this many cycles, so that a throw can be overdue.
const STALL_RARITY: u32 = 16;
const LAMP_FAILURES: [Role; 3] =
    [Role::CautionLampFailed, Role::ClearLampFailed, Role::DistantLampFailed];

#[derive(Clone, Copy, Default)]
struct Section {
    is_occupied: bool,
    is_reported_occupied: bool,
}

#[derive(Clone, Copy, Default)]
struct Device {
    state: Option<State>,
    is_undetected: bool,
}

pub struct Trackside<'a> {
    table: ControlTable<'a>,
    sections: Vec<Section>,
    devices: Vec<Device>,
    /// The role of the inputs that report a failed lamp in this cycle, at every signal.
    failed_lamps: Option<Role>,
    /// The variables that drive a device, and those that say that a route is cleared.
    drives: Vec<(usize, Label)>,
    clearances: Vec<(usize, Label)>,
    /// The first and the last section under the one train, in this cycle and in each to come.
    train: VecDeque<[usize; 2]>,
    random: Rng,
}

impl<'a> Trackside<'a> {
    /// All sections are clear, each signal shows stop, and each machine lies in one of its states.
    pub fn new(table: ControlTable<'a>, logic: &Logic<'_>, random: Rng) -> Self {
        let with_role = |role: Role| {
            let labels = logic.variables().map(|variable| variable.label).enumerate();
            labels.filter(move |(_, label)| label.role == role)
        };
        let mut devices = vec![Device::default(); table.devices.len()];
        for (_, label) in with_role(Role::Detected) {
            if let Some(device) = devices.get_mut(label.subject as usize) {
                device.state = label.state().map(at_rest);
            }
        }
        Self {
            table,
            sections: vec![Section::default(); table.sections.len()],
            devices,
            failed_lamps: None,
            drives: with_role(Role::Driven).collect(),
            clearances: with_role(Role::Open).collect(),
            train: VecDeque::new(),
            random,
        }
    }

    pub fn read(&self, input: Label) -> bool {
        let subject = input.subject as usize;
        if input.role == Role::Detected {
            let device = self.devices.get(subject);
            return device
                .is_some_and(|device| !device.is_undetected && device.state == input.state());
        }
        if LAMP_FAILURES.contains(&input.role) {
            return self.failed_lamps == Some(input.role);
        }
        self.sections.get(subject).is_some_and(|section| {
            if input.role == Role::DetectedClear {
                !section.is_occupied
            } else {
                section.is_reported_occupied
            }
        })
    }

    /// Moves on to the next cycle. `values` are the first channel's, from the cycle just ended.
    pub fn advance(&mut self, values: &[u8]) {
        self.follow_drives(values);
        self.move_train(values);
        let mut has_fault = || self.random.u32(..FAULT_RARITY) == 0;
        self.failed_lamps = LAMP_FAILURES.into_iter().find(|_| has_fault());
        for device in &mut self.devices {
            device.is_undetected = has_fault();
        }
        for (number, section) in self.sections.iter_mut().enumerate() {
            let has_train = self.train.front().is_some_and(|ends| ends.contains(&number));
            *section = Section {
                is_occupied: has_fault() || has_train,
                is_reported_occupied: has_fault(),
            };
        }
    }

    fn follow_drives(&mut self, values: &[u8]) {
        for device in &mut self.devices {
            device.state = device.state.map(at_rest);
        }
        for &(variable, label) in &self.drives {
            if Literal::of(variable).is_true(values)
                && let Some(device) = self.devices.get_mut(label.subject as usize)
                && (label.state() == Some(State::Proceed) || self.random.u32(..STALL_RARITY) != 0)
            {
                device.state = label.state();
            }
        }
    }

    fn move_train(&mut self, values: &[u8]) {
        if self.train.pop_front().is_some() {
            return;
        }
        let cleared =
            self.clearances.iter().filter(|&&(variable, _)| Literal::of(variable).is_true(values));
        let routes = Vec::from_iter(cleared.map(|(_, label)| label.subject as usize));
        if self.random.u32(..TRAIN_RARITY) == 0
            && let Some(route) = self.random.choice(routes)
        {
            self.train = self.run_over(route);
        }
    }

    /// A train stands in each section, from the approach section on, and then across into the next.
    fn run_over(&self, route: usize) -> VecDeque<[usize; 2]> {
        let approach = self.table.entries.get(route).and_then(|entry| entry.approach_index());
        let way = approach.into_iter().chain(self.table.path_sections(RouteIndex::new(route)));
        let way = Vec::from_iter(way.map(|section| section.get()));
        let places = way.iter().enumerate().flat_map(|(place, &section)| {
            let next = way.get(place + 1).copied().unwrap_or(section);
            [[section, section], [next, section]]
        });
        places.collect()
    }
}

/// The state of a device that is no longer driven. A machine stays, and a signal falls to stop.
fn at_rest(state: State) -> State {
    if state.is_of_machine() { state } else { State::Stop }
}
