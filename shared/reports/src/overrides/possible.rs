//! The further overrides that a route could be given.

use std::collections::BTreeSet;

use pointwork_compiler::control::{Device, Entry, Flank, Nearby, State};
use pointwork_layout::lab::Lie;
use pointwork_layout::{Cell, ObjectKind, ProceedAspect, SignalKind};

use crate::Labels;

impl Labels<'_> {
    /// The overrides without a figure that would change an entry's rows, each in words.
    pub fn possible_overrides(&self, number: usize) -> Vec<(Cell, String)> {
        let table = &self.compilation.control;
        let (entry, nearby) = (&table.entries[number], table.nearby(self.project, number));
        let cells = [
            self.of_aspects(entry),
            self.of_sections(entry, &nearby),
            self.of_locks(entry, &nearby),
            self.of_release(entry),
            self.of_approach(number, &nearby),
        ];
        let mut possible = Vec::new();
        for cell in cells.into_iter().flatten() {
            if possible.iter().all(|(known, _)| *known != cell) {
                let words = self.cell_words(&cell);
                possible.push((cell, words));
            }
        }
        possible.extend(self.of_conflicts(number, &nearby));
        possible
    }

    fn section_id(&self, section: usize) -> String {
        self.compilation.control.sections[section].id.clone()
    }

    fn of_aspects(&self, entry: &Entry) -> Vec<Cell> {
        let has_lamps = matches!(self.project.objects[entry.signal].kind,
            ObjectKind::Signal(signal) if signal.has_lamps());
        let aspects = self.compilation.aspects.of_route(self.project, entry).filter(|_| has_lamps);
        let Some(aspects) = aspects else { return Vec::new() };
        let fixed = [ProceedAspect::Caution, ProceedAspect::Clear].map(Cell::Aspect);
        fixed.into_iter().chain([Cell::ShowsDirection(!aspects.shows_direction)]).collect()
    }

    fn of_sections(&self, entry: &Entry, nearby: &Nearby) -> Vec<Cell> {
        let beyond = entry.overlap().into_iter().flat_map(|overlap| &overlap.path.sections);
        let mut needed = Vec::from_iter(entry.path.sections.iter().chain(beyond).copied());
        needed.extend(entry.sections_beside());
        let further = nearby.sections.iter().filter(|section| !needed.contains(section));
        let mut cells = Vec::from_iter(further.map(|&at| Cell::AlsoClear(self.section_id(at))));
        needed.retain(|&section| Some(section) != entry.occupied_destination());
        cells.extend(needed.into_iter().map(|section| Cell::NotClear(self.section_id(section))));
        cells.extend(entry.stages().last().map(|_| Cell::MayBeOccupied(!entry.may_end_occupied)));
        cells
    }

    fn of_locks(&self, entry: &Entry, nearby: &Nearby) -> Vec<Cell> {
        let (project, table) = (self.project, &self.compilation.control);
        let is_shunting = |signal: usize| matches!(project.objects[signal].kind, ObjectKind::Signal(signal) if signal.kind == SignalKind::Shunting);
        let id = |device: Device| device.id(project).clone();
        let guards = entry.flanks.iter().flat_map(Flank::settings);
        let mut cells =
            Vec::from_iter(guards.map(|(guard, _)| Cell::NotProtectedBy(id(guard.device))));

        let added = entry.overridden.as_ref().map_or(&[][..], |changes| &changes.settings);
        // The first is the start signal's.
        let derived = entry.settings().skip(1).filter(|setting| !added.contains(setting));
        cells.extend(derived.filter_map(|setting| {
            match setting.device {
                device @ Device::Signal(_) if setting.state == State::Stop => {
                    Some(Cell::NotAtStop(id(device)))
                }
                device @ Device::Signal(at) => {
                    is_shunting(at).then(|| Cell::NotCleared(id(device)))
                }
                device => table
                    .coupled_with(setting)
                    .is_none()
                    .then(|| Cell::NotLocked(device.as_machine(project))),
            }
        }));

        let locked = BTreeSet::from_iter(entry.settings().map(|setting| setting.device));
        let is_further = |device: &&Device| !locked.contains(device) && device.is_worked(project);
        for &device in nearby.devices.iter().filter(is_further) {
            let lies = match device {
                Device::Signal(at) => {
                    cells.push(Cell::AlsoAtStop(id(device)));
                    cells.extend(is_shunting(at).then(|| Cell::AlsoCleared(id(device))));
                    continue;
                }
                Device::Derailer(_) => [Lie::Derailing, Lie::Passable],
                Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => [Lie::Left, Lie::Right],
            };
            cells.extend(lies.map(|lie| Cell::AlsoLock(device.as_machine(project), lie)));
        }
        cells
    }

    /// Each device may be freed one section sooner, one later, or with the last.
    fn of_release(&self, entry: &Entry) -> Vec<Cell> {
        let (stages, mut cells) = (entry.stages(), Vec::new());
        let is_coupled = |device: Device| {
            let mut held = entry.settings().filter(|setting| setting.device == device);
            held.any(|setting| self.compilation.control.coupled_with(setting).is_some())
        };
        for (stage, (section, freed)) in entry.release().enumerate() {
            let others = [stage.checked_sub(1), Some(stage + 1), stages.len().checked_sub(1)];
            for device in freed.into_iter().filter(|&device| !is_coupled(device)) {
                let others = others.into_iter().flatten();
                let others = others.filter(|&other| entry.flank_beyond(device, other).is_none());
                let others = others.filter_map(|other| stages.get(other).copied());
                cells.extend(others.filter(|&other| other != section).map(|other| {
                    Cell::FreedWith(device.as_machine(self.project), self.section_id(other))
                }));
            }
        }
        cells
    }

    fn of_approach(&self, number: usize, nearby: &Nearby) -> Vec<Cell> {
        let Some(sections) = &self.times(number).approach_sections else {
            return vec![Cell::AlwaysApproached(false)];
        };
        let entry = &self.compilation.control.entries[number];
        let changes =
            entry.overridden.as_ref().map_or(&[][..], |changes| &changes.approach_sections);
        let is_derived = |section: &&usize| changes.iter().all(|(changed, _)| changed != *section);
        let is_further = |section: &&usize| {
            !sections.contains(section) && !entry.path.sections.contains(section)
        };
        let listed = sections.iter().filter(is_derived);
        let further = nearby.sections.iter().filter(is_derived).filter(is_further);
        let mut cells = vec![Cell::AlwaysApproached(true)];
        cells.extend(listed.map(|&section| Cell::NotApproach(self.section_id(section))));
        cells.extend(further.map(|&section| Cell::AlsoApproach(self.section_id(section))));
        cells
    }

    /// These are worded here, since finding each route by its key again would be slow.
    fn of_conflicts(&self, number: usize, nearby: &Nearby) -> Vec<(Cell, String)> {
        let table = &self.compilation.control;
        let conflicts =
            Vec::from_iter(table.conflicts(number).iter().map(|conflict| conflict.with));
        let key = |other: usize| self.compilation.route(other).key();
        let compatible = (nearby.entries.iter())
            .filter(|&&other| other != number && conflicts.binary_search(&other).is_err())
            .map(|&other| {
                (Cell::AlsoExcludes(key(other)), format!("excludes {}", self.route(other)))
            });
        let separable = (conflicts.iter())
            .filter(|&&other| table.why_never_together(self.project, number, other).is_none())
            .map(|&other| {
                (Cell::NotExcludes(key(other)), format!("may be set with {}", self.route(other)))
            });
        compatible.chain(separable).collect()
    }
}
