//! The shunters: when they have a local area, and the moves that they make in it.

use pointwork_layout::lab::Machine;
use pointwork_vital::index::SectionIndex;

use super::Lab;
use crate::train::Train;

impl Lab<'_> {
    /// Whether a train would make a local move if it were told to go on on sight.
    pub(crate) fn may_move_locally(&self, train: &Train<'_>) -> bool {
        train.area_to_move_in(self.station, &self.field).is_some()
    }

    /// Shunters have an area from when it opens until they give it back, whatever the interlocking
    /// does meanwhile.
    pub(super) fn follow_local_areas(&mut self) {
        let (station, demands) = (self.station, self.station.demands());
        let unit = self.units.running_interlocking();
        let Some(unit) = unit.filter(|_| !station.has_foreign_interlocking()) else { return };
        let mut handed_over = Vec::new();
        for (subject, is_open) in unit.local_areas() {
            let Some(area) = demands.area_of(subject) else { continue };
            handed_over.push(area);
            if is_open {
                self.field.shunted_areas.entry(area).or_default();
            }
        }
        self.field
            .shunted_areas
            .retain(|area, is_given_back| !*is_given_back || handed_over.contains(area));
    }

    /// Notes that the shunter has given the order to return the area of a machine.
    pub(super) fn give_area_back(&mut self, machine: &Machine) {
        let device = self.station.find_machine(machine).ok();
        let area = device.and_then(|device| self.station.demands().area_of(device));
        if let Some(is_given_back) = area.and_then(|area| self.field.shunted_areas.get_mut(&area)) {
            *is_given_back = true;
        }
    }

    /// Whether shunters may move in a section. They keep off the other legs of its held points.
    pub(super) fn is_shunted(&self, section: SectionIndex) -> bool {
        let demands = self.station.demands();
        let mut sections = demands.shunted(&self.field).flat_map(|area| &area.sections);
        sections.any(|&shunted| demands.section(shunted) == section)
    }

    /// No route permits a local move, so the monitor follows the train's signals only after it.
    pub(super) fn begin_local_move(&mut self, number: u32) {
        let train = self.trains.iter_mut().find(|train| train.number == number);
        if train.is_some_and(|train| train.begin_local_move(self.station, &self.field)) {
            self.monitor.forget(number);
            self.records.note(self.now_ms, "Lab", format!("Train {number} makes a local move."));
        }
    }

    pub(super) fn end_local_moves(&mut self) {
        let at_rest = self.trains.iter_mut().filter(|train| train.speed == 0.0);
        for train in at_rest.filter(|train| train.local_area.is_some()) {
            if let Some((signal, location)) = train.end_local_move(self.station, &self.field) {
                self.monitor.admit_at(self.station, train, signal, location);
            }
        }
    }
}
