//! The engineer's overrides in words.

mod possible;

use pointwork_compiler::control::state_of;
use pointwork_layout::lab::Machine;
use pointwork_layout::{Cell, Override, ProceedAspect, RouteKey};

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
            Cell::AlsoLock(machine, lie) => {
                format!("locks {} {}", self.machine(machine), state_of(*lie).word())
            }
            Cell::NotLocked(machine) => format!("does not lock {}", self.machine(machine)),
            Cell::NotAtStop(signal) => format!("does not hold {} at stop", self.element(signal)),
            Cell::AlsoCleared(signal) => format!("clears {}", self.element(signal)),
            Cell::NotCleared(signal) => format!("does not clear {}", self.element(signal)),
            Cell::FreedWith(device, section) => {
                format!("frees {} with {}", self.machine(device), self.section_by_id(section))
            }
            Cell::MayBeOccupied(true) => "its last section may be occupied".into(),
            Cell::MayBeOccupied(false) => "its last section must be clear".into(),
            Cell::AlsoApproach(id) => format!("approach locked by {}", self.section_by_id(id)),
            Cell::NotApproach(id) => format!("not approach locked by {}", self.section_by_id(id)),
            Cell::AlwaysApproached(true) => "always approach locked".into(),
            Cell::AlwaysApproached(false) => "approach locked only by its sections".into(),
            Cell::DangerPoint(distance) => format!("danger point at {distance}"),
            Cell::Aspect(aspect) => {
                let names = &self.project.settings.rules.aspect_names;
                let is_clear = *aspect == ProceedAspect::Clear;
                format!("always shows {}", if is_clear { &names.clear } else { &names.caution })
            }
            Cell::ShowsDirection(true) => "shows its direction".into(),
            Cell::ShowsDirection(false) => "shows no direction".into(),
            Cell::AlsoAtStop(signal) => format!("holds {} at stop", self.element(signal)),
            Cell::NotProtectedBy(guard) => format!("not protected by {}", self.element(guard)),
            Cell::AlsoExcludes(key) => format!("excludes {}", self.route_by_key(key)),
            Cell::NotExcludes(key) => format!("may be set with {}", self.route_by_key(key)),
            _ => "an unknown cell".into(),
        }
    }

    fn section_by_id<'s>(&'s self, id: &'s str) -> &'s str {
        let sections = &self.compilation.control.sections;
        let found = sections.binary_search_by(|section| (*section.id).cmp(id));
        found.map_or(id, |section| self.section(section))
    }

    fn machine(&self, Machine { id, blades }: &Machine) -> String {
        format!("{}{}", self.element(id), blades.map(|end| format!(".{end}")).unwrap_or_default())
    }

    fn route_by_key(&self, key: &RouteKey) -> &str {
        let entry = self.compilation.all_routes().position(|route| route.has_key(key));
        entry.map_or("a route that is gone", |entry| self.route(entry))
    }
}
