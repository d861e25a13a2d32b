//! Adds to an entry and takes out of it.

use pointwork_layout::{Length, Project};
use pointwork_vital::index::SectionIndex;

use super::{Fault, Overridden};
use crate::control::{
    ControlContext, Device, Entry, Flank, Fouling, Guard, Lock, Overlap, Overlaps, PassingSection,
    Place, Setting, State,
};

/// A device or a section that an override has taken out of one part of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Removal {
    pub part: RowPart,
    pub place: Place,
}

/// A flank or an overlap is named by its place in the entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowPart {
    FacingPoints,
    TrailingPoints,
    Derailers,
    SignalsAtStop,
    SignalsCleared,
    FoulSections,
    Guards(usize),
    FlankSections(usize),
    OverlapLocks(usize),
    OverlapSections(usize),
    OverlapGuards(usize),
    BesideOverlap(usize),
}

impl RowPart {
    const fn of_lock(lock: &Lock) -> Self {
        match lock.setting.state {
            State::Left | State::Right if lock.is_facing => Self::FacingPoints,
            State::Left | State::Right => Self::TrailingPoints,
            State::Passable | State::Derailing => Self::Derailers,
            State::Stop => Self::SignalsAtStop,
            State::Proceed => Self::SignalsCleared,
        }
    }
}

impl Entry {
    pub(super) fn changes(&mut self) -> &mut Overridden {
        self.overridden.get_or_insert_default()
    }

    pub(super) fn note_override(&mut self, place: usize) {
        let places = &mut self.changes().places;
        places.insert(places.partition_point(|&earlier| earlier < place), place);
    }

    /// Returns whether anything was taken out.
    fn note_removals(&mut self, removed: impl IntoIterator<Item = (RowPart, Place)>) -> bool {
        let mut is_changed = false;
        for (part, place) in removed {
            self.changes().removals.push(Removal { part, place });
            is_changed = true;
        }
        is_changed
    }

    pub(super) fn add_lock(&mut self, project: &Project, setting: Setting) -> Result<(), Fault> {
        if self.settings().any(|needed| needed == setting.opposite()) {
            let label = project.label(setting.device.id(project));
            return Err(format!("the route needs {label} {}", setting.opposite().state.word()));
        }
        self.changes().settings.push(setting);
        Ok(())
    }

    /// Takes settings off the path, the flanks and the overlaps. Returns whether there were any.
    pub(super) fn take_out(&mut self, is_meant: impl Fn(Setting) -> bool) -> bool {
        let is_locked = |lock: &mut Lock| is_meant(lock.setting);
        let on_path = self.path.locks.extract_if(1.., is_locked);
        let mut removed =
            Vec::from_iter(on_path.map(|lock| (RowPart::of_lock(&lock), lock.setting.device)));
        for (at, flank) in self.flanks.iter_mut().enumerate() {
            removed
                .extend(take_guards(flank, &is_meant).map(|device| (RowPart::Guards(at), device)));
        }
        for (at, overlap) in self.overlaps.iter_mut().flat_map(Overlaps::all_mut).enumerate() {
            let locks = overlap.path.locks.extract_if(.., is_locked);
            removed.extend(locks.map(|lock| (RowPart::OverlapLocks(at), lock.setting.device)));
            for flank in &mut overlap.flanks {
                let guards = take_guards(flank, &is_meant);
                removed.extend(guards.map(|device| (RowPart::OverlapGuards(at), device)));
            }
        }
        self.note_removals(removed.into_iter().map(|(part, device)| (part, Place::Device(device))))
    }

    /// Notes the guards that the search for flanks was told to pass over. Returns whether it met any.
    pub(super) fn pass_over(&mut self, is_meant: impl Fn(Device) -> bool) -> bool {
        let mut removed = Vec::new();
        for (at, Flank { contested, .. }) in self.flanks.iter_mut().enumerate() {
            let met = contested.extract_if(.., |setting| is_meant(setting.device));
            removed.extend(met.map(|setting| (RowPart::Guards(at), Place::Device(setting.device))));
        }
        self.note_removals(removed)
    }

    /// Takes a section off all that must be clear. Returns whether it had to be.
    pub(super) fn excuse(&mut self, context: ControlContext<'_>, section: usize) -> bool {
        let mut parts = Vec::new();
        for (at, flank) in self.flanks.iter_mut().enumerate() {
            let is_taken = take_section(&mut flank.sections, &mut flank.passing, section);
            parts.extend(is_taken.then_some(RowPart::FlankSections(at)));
        }
        parts.extend(
            take_foul_section(&mut self.foulings, section).then_some(RowPart::FoulSections),
        );
        for (at, overlap) in self.overlaps.iter_mut().flat_map(Overlaps::all_mut).enumerate() {
            let mut is_beside = take_foul_section(&mut overlap.foulings, section);
            for flank in &mut overlap.flanks {
                is_beside |= take_section(&mut flank.sections, &mut flank.passing, section);
            }
            parts.extend(is_beside.then_some(RowPart::BesideOverlap(at)));
            let is_within = take_from_overlap(context, overlap, section);
            parts.extend(is_within.then_some(RowPart::OverlapSections(at)));
        }
        let is_on_path = self.path.sections.contains(&section);
        if is_on_path {
            self.changes().excused.push(section);
        }
        self.note_removals(parts.into_iter().map(|part| (part, Place::Section(section))))
            || is_on_path
    }

    pub(super) fn free_with(
        &mut self,
        project: &Project,
        device: Device,
        stage: usize,
    ) -> Result<(), Fault> {
        let label = project.label(device.id(project));
        if device == Device::Signal(self.signal) {
            return Err(format!("the route starts at {label}, which its train puts back to stop"));
        } else if self.own_settings().all(|setting| setting.device != device) {
            return Err(format!("neither the path nor a flank holds {label}"));
        } else if let Some(flank) = self.flank_beyond(device, stage) {
            return Err(format!(
                "{label} protects the flank at {}, which the train has not passed by then. The proof \
                 covers a flank only while the signal is clear, so it could not judge that",
                project.label(&project.nodes[flank.node].id)
            ));
        }
        for lock in self.path.locks.iter_mut().filter(|lock| lock.setting.device == device) {
            lock.stage = stage;
        }
        self.changes().stages.push((device, stage));
        Ok(())
    }

    /// A flank that the device protects, and that a train reaches only after this stage.
    #[doc(hidden)]
    pub fn flank_beyond(&self, device: Device, stage: usize) -> Option<&Flank> {
        let mut later = self.flanks.iter().filter(|flank| flank.stage > stage);
        later.find(|flank| flank.settings().any(|(guard, _)| guard.device == device))
    }

    /// The danger point goes to trains and not into the logic, so no proof could judge a further one.
    pub(super) fn move_danger_point(&mut self, distance: Length) -> Result<(), Fault> {
        let derived = self.overlap().map_or(Length::ZERO, |overlap| overlap.danger_point.distance);
        if distance > derived {
            return Err(format!(
                "the danger point may be at most {derived} beyond the signal, since no proof can \
                 judge what trains are told of it"
            ));
        }
        for Overlap { danger_point, .. } in self.overlaps.iter_mut().flat_map(Overlaps::all_mut) {
            danger_point.distance = danger_point.distance.min(distance);
        }
        Ok(())
    }
}

fn take_guards(
    flank: &mut Flank,
    is_meant: impl Fn(Setting) -> bool,
) -> impl Iterator<Item = Device> {
    let devices = flank.settings().filter(|&(guard, _)| is_meant(guard));
    let devices = Vec::from_iter(devices.map(|(guard, _)| guard.device));
    flank.guards.retain(|&(guard, _)| !matches!(guard, Guard::Set(setting) if is_meant(setting)));
    devices.into_iter()
}

fn take_section(
    sections: &mut Vec<usize>,
    passing: &mut Vec<PassingSection>,
    section: usize,
) -> bool {
    let count = sections.len() + passing.len();
    sections.retain(|&listed| listed != section);
    passing.retain(|listed| listed.section != section);
    sections.len() + passing.len() < count
}

fn take_foul_section(foulings: &mut [Fouling], section: usize) -> bool {
    let mut is_taken = false;
    for fouling in foulings {
        is_taken |= take_section(&mut fouling.sections, &mut fouling.passing, section);
    }
    is_taken
}

/// The overlap keeps its length, and is detected only up to the section.
fn take_from_overlap(context: ControlContext<'_>, overlap: &mut Overlap, section: usize) -> bool {
    let path = &mut overlap.path;
    if !path.sections.contains(&section) {
        return false;
    }
    path.sections.retain(|&listed| listed != section);
    let last = path.sections.len().saturating_sub(1);
    for lock in &mut path.locks {
        lock.stage = lock.stage.min(last);
    }
    let is_before = |way: &&_| context.sections.at(**way) != Some(SectionIndex::new(section));
    let before = path.ways.iter().take_while(is_before).map(|&way| context.network.length(way));
    overlap.detected = overlap.detected.min(before.sum());
    true
}
