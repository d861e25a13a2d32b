//! A move on sight within a local shunting area, which needs no route.

use pointwork_layout::lab::Control;
use pointwork_vital::index::DeviceIndex;

use super::Train;
use crate::LabStation;
use crate::field::{Field, Move};

impl Train<'_> {
    /// The area in which this train may be told to move: it stands there, and shunters have the area.
    pub fn area_to_move_in(&self, station: &LabStation, field: &Field) -> Option<usize> {
        let (way, ..) = self.spans(&station.rails).next_back().filter(|_| self.speed == 0.0)?;
        let piece = &station.rails.pieces[way.piece];
        field.shunted_areas.keys().copied().find(|&area| {
            let mut stretches = station.demands().rails.local_areas[area].stretches.iter();
            stretches
                .any(|&(track, from, to)| track == piece.track && (from..to).contains(&piece.from))
        })
    }

    /// Moves off, if the train is driven on sight and may move locally. Returns whether it does.
    pub fn begin_local_move(&mut self, station: &LabStation, field: &Field) -> bool {
        let area = self.area_to_move_in(station, field);
        if area.is_none() || self.control != Control::OnSight {
            return false;
        }
        (self.local_area, self.first_signal, self.taken_signal) = (area, None, None);
        (self.is_waiting, self.is_called_on, self.line_speed) = (false, false, 0.0);
        true
    }

    /// Has the train wait for its signal again. Returns that signal, with its place on the odometer.
    pub fn end_local_move(
        &mut self,
        station: &LabStation,
        field: &Field,
    ) -> Option<(DeviceIndex, f64)> {
        (self.local_area, self.is_waiting, self.taken_signal) = (None, true, None);
        self.own_signal(station, field).map(|(signal, _, location)| (signal, location))
    }

    /// The metres to the first machine that stops a local move: a held one that would lead it out of
    /// the area, or one that does not lie for it. The driver keeps out of the section of such points,
    /// so that they can be thrown. A move in an area that has been returned stops at once.
    pub(super) fn room_for_local_move(&self, station: &LabStation, field: &Field) -> Option<f64> {
        let (number, rails, demands) = (self.local_area?, &station.rails, station.demands());
        if !field.shunted_areas.contains_key(&number) {
            return Some(0.0);
        }
        let (area, head) = (&demands.rails.local_areas[number], self.body.back()?);
        let is_barred = |onward: &Move| {
            onward.needs.into_iter().flatten().any(|(device, state)| {
                let mut held = area.held.iter();
                held.any(|&(machine, held)| demands.machine(machine) == device && held != state)
                    || field.devices[device]
                        .state()
                        .is_none_or(|lies| lies != state && !onward.is_against_spring)
            })
        };
        let (mut section, mut to_section) = (self.section_under_front(rails), None);
        for (way, run, onward) in field.walk(rails, head.way) {
            let distance = head.start + run - self.front;
            if let Some(next) = rails.pieces[way.piece].section
                && section.replace(next) != Some(next)
            {
                to_section = Some(distance - rails.length(way));
            }
            if is_barred(&onward) {
                let junction = onward.junction(rails).map(|node| rails.nodes[node].section);
                return Some(to_section.filter(|_| junction == Some(section)).unwrap_or(distance));
            }
        }
        None
    }
}
