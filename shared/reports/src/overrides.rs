//! The engineer's overrides in words, and the further ones that a route could be given.

use pointwork_compiler::control::{Device, Flank, State};
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{Cell, Override};

use crate::Labels;

impl<'a> Labels<'a> {
    /// The overrides that hold for an entry.
    pub fn overrides(&self, entry: usize) -> impl Iterator<Item = &'a Override> {
        let compilation = self.compilation;
        let overridden = compilation.control.entries[entry].overridden.iter();
        let places = overridden.flat_map(|overridden| &overridden.places);
        places.map(move |&place| &compilation.graph.decisions().overrides[place])
    }

    /// An override with its reason.
    pub fn override_words(&self, decision: &Override) -> String {
        format!("{} ({})", self.cell_words(&decision.cell), decision.reason)
    }

    fn cell_words(&self, cell: &Cell) -> String {
        match cell {
            Cell::Speed(speed) => format!("speed {speed}"),
            Cell::OverlapLength(length) => format!("overlap of {length}"),
            Cell::OverlapDelay(time) => format!("overlap freed after {time}"),
            Cell::HoldTime(time) => format!("held for {time}"),
            Cell::AlsoClear(section) => format!("{} must be clear", self.section_by_id(section)),
            Cell::NotClear(section) => format!("{} need not be clear", self.section_by_id(section)),
            Cell::AlsoLock(Machine { id, blades }, lie) => {
                let blades = blades.map(|end| format!(".{end}")).unwrap_or_default();
                let state = LIES.into_iter().find(|(_, listed)| listed == lie);
                format!(
                    "locks {}{blades} {}",
                    self.element(id),
                    state.map_or("", |(state, _)| state.word())
                )
            }
            Cell::AlsoAtStop(signal) => format!("holds {} at stop", self.element(signal)),
            Cell::NotProtectedBy(guard) => format!("not protected by {}", self.element(guard)),
            Cell::AlsoExcludes(key) => {
                let entry = self.compilation.all_routes().position(|route| route.has_key(key));
                format!(
                    "excludes {}",
                    entry.map_or("a route that is gone", |entry| self.route(entry))
                )
            }
            _ => "an unknown cell".into(),
        }
    }

    fn section_by_id<'s>(&'s self, id: &'s str) -> &'s str {
        let sections = &self.compilation.control.sections;
        let found = sections.binary_search_by(|section| (*section.id).cmp(id));
        found.map_or(id, |section| self.section(section))
    }

    /// The overrides without a figure that would change an entry's row, each in words.
    pub fn possible_overrides(&self, number: usize) -> Vec<(Cell, String)> {
        let (project, table) = (self.project, &self.compilation.control);
        let (entry, nearby) = (&table.entries[number], table.nearby(project, number));
        let (beside, conflicts) = (entry.sections_beside(), table.conflicts(number));
        let section_id = |&section: &usize| table.sections[section].id.clone();

        let guards = entry.flanks.iter().flat_map(Flank::settings);
        let mut cells = Vec::from_iter(
            guards.map(|(guard, _)| Cell::NotProtectedBy(guard.device.id(project).clone())),
        );
        cells.extend(beside.iter().map(section_id).map(Cell::NotClear));
        let is_further =
            |section: &&usize| !entry.path.sections.contains(section) && !beside.contains(section);
        cells
            .extend(nearby.sections.iter().filter(is_further).map(section_id).map(Cell::AlsoClear));

        let on_path = entry.path.locks.iter().map(|lock| lock.setting);
        let beyond = entry.overlap().into_iter().flat_map(|overlap| overlap.settings());
        let locked = on_path.chain(entry.flank_locks().map(|(setting, _)| setting)).chain(beyond);
        let locked = Vec::from_iter(locked.map(|setting| setting.device));
        for device in nearby
            .devices
            .into_iter()
            .filter(|device| !locked.contains(device) && device.is_worked(project))
        {
            let id = device.id(project).clone();
            let lies = match device {
                Device::Signal(_) => {
                    cells.push(Cell::AlsoAtStop(id));
                    continue;
                }
                Device::Derailer(_) => [Lie::Derailing, Lie::Passable],
                Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => [Lie::Left, Lie::Right],
            };
            let machine = Machine { id, blades: device.slip_end() };
            cells.extend(lies.map(|lie| Cell::AlsoLock(machine.clone(), lie)));
        }

        let is_compatible = |&other: &usize| {
            other != number
                && conflicts.binary_search_by_key(&other, |conflict| conflict.with).is_err()
        };
        let mut possible = Vec::new();
        for cell in cells {
            if possible.iter().all(|(known, _)| *known != cell) {
                let words = self.cell_words(&cell);
                possible.push((cell, words));
            }
        }
        possible.extend(nearby.entries.into_iter().filter(is_compatible).map(|other| {
            let key = self.compilation.route(other).key();
            (Cell::AlsoExcludes(key), format!("excludes {}", self.route(other)))
        }));
        possible
    }
}

const LIES: [(State, Lie); 4] = [
    (State::Left, Lie::Left),
    (State::Right, Lie::Right),
    (State::Passable, Lie::Passable),
    (State::Derailing, Lie::Derailing),
];
