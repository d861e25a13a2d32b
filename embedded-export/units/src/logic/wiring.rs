//! Where each output lies among the variables. A unit works this out once, when it boots.

// The list of roles may grow, and only a few of them are outputs.
#![allow(clippy::wildcard_enum_match_arm)]

use std::collections::BTreeMap;

use pointwork_image::ControlTable;
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Kind, Label, Logic, Role};

use crate::HeldOverlap;

#[derive(Debug)]
pub struct Wiring<'a> {
    pub table: ControlTable<'a>,
    pub logic: Logic<'a>,
    /// The label of each variable.
    pub labels: Vec<Label>,
    /// The numbers of the variables, sorted by their labels.
    by_label: Vec<usize>,
    /// For each role's code and one more, where its variables begin in `by_label`.
    role_starts: Vec<usize>,
    /// The numbers of the timers, in the order of their counts in a channel's memory.
    pub timers: Vec<usize>,
    pub routes: Vec<RouteVariables>,
    pub devices: Vec<DeviceVariables>,
}

/// The numbers of a route's variables. A forbidden route has none.
#[derive(Clone, Debug, Default)]
pub struct RouteVariables {
    pub held: Option<usize>,
    pub machines_laid: Option<usize>,
    pub open: Option<usize>,
    pub entered: Option<usize>,
    pub cancelled: Option<usize>,
    pub stages: Vec<usize>,
    /// Each overlap that the route may hold, with its latch.
    pub overlaps: Vec<(usize, HeldOverlap)>,
}

/// The numbers of a device's variables.
#[derive(Clone, Debug, Default)]
pub struct DeviceVariables {
    pub driven: Vec<(usize, State)>,
    pub locked: Option<usize>,
    pub failed: Option<usize>,
}

impl<'a> Wiring<'a> {
    /// The image's reader has checked that every subject of `logic` is in `table`.
    pub fn new(table: ControlTable<'a>, logic: Logic<'a>) -> Self {
        let labels = Vec::from_iter(logic.variables().map(|variable| variable.label));
        let mut by_label = Vec::from_iter(0..labels.len());
        by_label.sort_by_key(|&number| labels[number]);
        let start_of =
            |code| by_label.partition_point(|&number| (labels[number].role as usize) < code);
        let role_starts = (0..=usize::from(u8::MAX) + 1).map(start_of).collect();
        let timers = logic.variables().enumerate();
        let timers = timers.filter(|(_, variable)| matches!(variable.kind, Kind::Timer { .. }));

        let mut locks = locks_of_overlaps(logic, &labels);
        let mut routes = vec![RouteVariables::default(); table.entries.len()];
        let mut devices = vec![DeviceVariables::default(); table.devices.len()];
        for (number, label) in labels.iter().enumerate() {
            let subject = label.subject as usize;
            match label.role {
                Role::Held => routes[subject].held = Some(number),
                Role::MachinesLaid => routes[subject].machines_laid = Some(number),
                Role::Open => routes[subject].open = Some(number),
                Role::Entered => routes[subject].entered = Some(number),
                Role::Cancelled => routes[subject].cancelled = Some(number),
                Role::HoldsStage => routes[subject].stages.push(number),
                Role::HoldsOverlap => {
                    let overlap = overlap_of(&locks.remove(&number).unwrap_or_default());
                    routes[subject].overlaps.push((number, overlap));
                }
                Role::Driven => {
                    devices[subject].driven.extend(label.state().map(|state| (number, state)));
                }
                Role::Locked => devices[subject].locked = Some(number),
                Role::ThrowFailed => devices[subject].failed = Some(number),
                _ => {}
            }
        }
        let timers = timers.map(|(number, _)| number).collect();
        Self { table, logic, labels, by_label, role_starts, timers, routes, devices }
    }

    /// The numbers of the variables with this role.
    pub fn with_role(&self, role: Role) -> &[usize] {
        let code = role as usize;
        &self.by_label[self.role_starts[code]..self.role_starts[code + 1]]
    }

    /// The number of the variable with this label.
    pub fn number(&self, label: Label) -> Option<usize> {
        let place = self.by_label.binary_search_by_key(&label, |&number| self.labels[number]);
        Some(self.by_label[place.ok()?])
    }
}

/// For the latch of each overlap, the locks that it feeds.
fn locks_of_overlaps(logic: Logic<'_>, labels: &[Label]) -> BTreeMap<usize, Vec<Label>> {
    let mut locks = BTreeMap::<_, Vec<_>>::new();
    for (number, &lock) in labels.iter().enumerate() {
        if matches!(lock.role, Role::SectionLock | Role::DeviceLock) {
            let holders = logic.terms(number).flatten().map(|literal| literal.variable);
            for holder in holders.filter(|&holder| labels[holder].role == Role::HoldsOverlap) {
                locks.entry(holder).or_default().push(lock);
            }
        }
    }
    locks
}

fn overlap_of(locks: &[Label]) -> HeldOverlap {
    let on_sections = locks.iter().filter(|lock| lock.role == Role::SectionLock);
    HeldOverlap::new(
        on_sections.map(|lock| SectionIndex::from(lock.subject)),
        locks.iter().filter_map(|lock| Some((DeviceIndex::from(lock.subject), lock.state()?))),
    )
}
