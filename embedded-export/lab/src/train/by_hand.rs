//! A train that is told where to stop. It heeds no signal, like one that can no longer stop.

use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::SectionIndex;

use super::Train;
use super::driver::SHARE_OF_BRAKE;
use crate::LabStation;
use crate::field::Field;

const TOP_SPEED: f64 = 60.0 / KMH_PER_MPS;
/// The speed over the last few metres, from which the train stops within half a metre.
const CRAWL: f64 = 0.5;
const CRAWL_METRES: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guidance {
    Halt,
    Into(SectionIndex),
    OutOf(SectionIndex),
}

impl Train<'_> {
    pub fn is_driven_by_hand(&self) -> bool {
        self.guidance.is_some()
    }

    pub(super) fn guided_speed(
        &self,
        station: &LabStation,
        field: &Field,
        guidance: Guidance,
    ) -> f64 {
        let rails = &station.rails;
        let is_in = |section| self.sections(rails).any(|under| under == section);
        let distance = match guidance {
            Guidance::Into(section) if !is_in(section) => self.distance_to(station, field, section),
            Guidance::OutOf(section) if is_in(section) => {
                let within = self
                    .spans(rails)
                    .filter(|(way, ..)| rails.pieces[way.piece].section == Some(section));
                Some(within.map(|(_, from, to)| to - from).sum())
            }
            Guidance::Halt | Guidance::Into(_) | Guidance::OutOf(_) => None,
        };
        distance.map_or(0.0, |distance| {
            let braking = SHARE_OF_BRAKE
                * self.service_brake_left(station, self.weight.steepest(), TOP_SPEED);
            let speed = (2.0 * braking.max(0.0) * (distance - CRAWL_METRES).max(0.0)).sqrt();
            speed.clamp(CRAWL, TOP_SPEED.max(self.speed))
        })
    }

    /// The metres to a section, if the points lead there.
    fn distance_to(
        &self,
        station: &LabStation,
        field: &Field,
        section: SectionIndex,
    ) -> Option<f64> {
        let (rails, head) = (&station.rails, self.body.back()?);
        let reached = field.walk(rails, head.way).find_map(|(way, run, onward)| {
            let at_junction = onward.junction(rails).and_then(|node| rails.nodes[node].section);
            match rails.pieces[way.piece].section == Some(section) {
                true => Some(run - rails.length(way)),
                false => (at_junction == Some(section)).then_some(run),
            }
        });
        Some(head.start + reached? - self.front)
    }
}
