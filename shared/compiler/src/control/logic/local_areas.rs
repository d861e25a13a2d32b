//! Local shunting areas: handing one over to the shunter, and what it keeps out meanwhile.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Restart, Role};

use super::blocks::{self, is_blocked};
use super::claims::{Claim, Purpose, Resource};
use super::detection::clear;
use super::equations::{Equations, Value, all, none, of_device, of_setting};
use super::locks::Locks;
use super::machines;
use super::signals::secured;
use super::station::{Beside, Need, Station};
use crate::control::{ControlTable, Device};

pub struct Area {
    /// The machine after which its variables are named.
    subject: DeviceIndex,
    sections: Vec<SectionIndex>,
    /// The machines that the shunter moves, and the signals that moves ignore.
    inner: Vec<DeviceIndex>,
    held: Vec<Need>,
}

/// The areas, with an index of who takes what, so that a route finds its own in a few steps.
#[derive(Default)]
pub struct Areas {
    list: Vec<Area>,
    by_section: BTreeMap<SectionIndex, Vec<usize>>,
    by_device: BTreeMap<DeviceIndex, Vec<usize>>,
}

impl Area {
    pub fn value(&self, role: Role) -> Value {
        of_device(role, self.subject)
    }

    fn devices(&self) -> impl Iterator<Item = DeviceIndex> {
        self.inner.iter().copied().chain(self.held.iter().map(|&(device, _)| device))
    }
}

impl Areas {
    /// `number` gives the number that a device has in the image.
    pub fn new(table: &ControlTable, number: impl Fn(Device) -> DeviceIndex) -> Self {
        let mut areas = Self::default();
        for (place, area) in table.local_areas.iter().enumerate() {
            let area = Area {
                subject: number(area.subject),
                sections: area.sections.iter().copied().map(SectionIndex::new).collect(),
                inner: area.machines.iter().chain(&area.signals).copied().map(&number).collect(),
                held: area.held.iter().map(|held| (number(held.device), held.state)).collect(),
            };
            for &section in &area.sections {
                areas.by_section.entry(section).or_default().push(place);
            }
            for device in area.devices() {
                areas.by_device.entry(device).or_default().push(place);
            }
            areas.list.push(area);
        }
        areas
    }

    fn in_section(&self, section: SectionIndex) -> impl Iterator<Item = &Area> {
        self.by_section.get(&section).into_iter().flatten().map(|&place| &self.list[place])
    }

    fn with_device(&self, device: DeviceIndex) -> impl Iterator<Item = &Area> {
        self.by_device.get(&device).into_iter().flatten().map(|&place| &self.list[place])
    }

    /// The area in which the shunter moves this machine.
    pub fn working(&self, machine: DeviceIndex) -> Option<&Area> {
        self.with_device(machine).find(|area| area.inner.contains(&machine))
    }

    /// The latches of the areas that hold a device in this state.
    pub fn holding(&self, need: Need) -> impl Iterator<Item = Value> {
        let holders = self.with_device(need.0).filter(move |area| area.held.contains(&need));
        holders.map(|area| area.value(Role::AreaHandedOver))
    }

    /// The orders that ask a held machine afresh to move.
    pub fn recalling(&self, machine: DeviceIndex) -> impl Iterator<Item = Value> {
        let holders = self.with_device(machine).filter(move |area| !area.inner.contains(&machine));
        holders.map(|area| area.value(Role::AreaAccepted))
    }

    /// The outputs of the areas whose moves may run over blades that are held in this state.
    pub fn open_over(&self, blades: Need, section: SectionIndex) -> impl Iterator<Item = Value> {
        let areas = self.in_section(section).filter(move |area| area.held.contains(&blades));
        areas.map(|area| area.value(Role::AreaOpen))
    }

    /// What must be true of the areas for a path or an overlap to get its claims, with this track
    /// beside it.
    pub fn none_against<'c>(
        &self,
        claims: impl IntoIterator<Item = &'c Claim>,
        beside: impl IntoIterator<Item = &'c Beside>,
    ) -> BTreeSet<Value> {
        let mut against = Vec::new();
        for Claim { resource, class } in claims {
            match *resource {
                Resource::Section(section) => against.extend(self.in_section(section)),
                Resource::Stub(stub) => against.extend(self.in_section(stub.section)),
                Resource::Device(device) => against.extend(self.with_device(device).filter(|area| {
                    !matches!(class.purpose, Purpose::Hold(state) if area.held.contains(&(device, state)))
                })),
            }
        }
        for beside in beside {
            if let Beside::Leg { away, leg, .. } = *beside {
                against
                    .extend(self.in_section(leg.section).filter(|area| !area.held.contains(&away)));
            }
        }
        against.into_iter().map(|area| !area.value(Role::AreaHandedOver).before()).collect()
    }
}

/// Writes whether each area is handed over after this cycle. Vehicles may stand in it.
pub fn write_handover(logic: &mut Equations, station: &Station, locks: &Locks) {
    let areas = &station.areas;
    for area in &areas.list {
        let on_track = area.sections.iter().flat_map(|&section| locks.on_section(section));
        let inside = area.inner.iter().map(|&device| of_device(Role::Locked, device).before());
        let against = area
            .held
            .iter()
            .map(|&need| of_setting(Role::LockedAs, station.opposite(need)).before());
        let in_sections = area.sections.iter().flat_map(|&section| areas.in_section(section));
        let working = area.devices().filter_map(|device| areas.working(device));
        let rivals = in_sections.chain(working).filter(|rival| rival.subject != area.subject);
        let rivals = rivals.map(|rival| rival.value(Role::AreaHandedOver).before());
        let is_free = none(on_track.chain(inside).chain(against).chain(rivals))
            & blocks::none_in(&area.sections)
            & none(area.inner.iter().copied().map(is_blocked))
            & all(machines::can_be_laid(station, area.held.iter().copied()));

        let [order, back] =
            [Role::HandOverOrder, Role::ReturnOrder].map(|role| logic.order(area.value(role)));
        let handed_over = area.value(Role::AreaHandedOver);
        let accepted = logic.gate(area.value(Role::AreaAccepted), order & is_free);
        logic.latch(handed_over, Restart::Kept, accepted | handed_over.before() & !back);
    }
}

/// Writes whether moves may run in each area. What the held devices are secured as must be known.
pub fn write_open(logic: &mut Equations, station: &Station) {
    for area in &station.areas.list {
        let open = area.value(Role::AreaOpen);
        let blades =
            area.held.iter().filter(|(_, state)| matches!(state, State::Left | State::Right));
        let sections = blades.filter_map(|(device, _)| station.devices[device.get()].section);
        let sections = sections.filter(|section| area.sections.contains(section));
        // A vehicle that is on held blades already might stand on their other leg.
        let are_empty = all(sections.map(clear)) | open.before();
        let is_bounded = all(area.held.iter().copied().map(secured));
        logic.latch(open, Restart::Off, area.value(Role::AreaHandedOver) & is_bounded & are_empty);
    }
}
