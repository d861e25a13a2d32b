//! What a driver on sight must stop short of, and when such a driver may move off again.

use pointwork_layout::lab::Control;
use pointwork_units::Cab;
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::{DeviceIndex, SectionIndex};

use super::Train;
use crate::LabStation;
use crate::field::Field;
use crate::rails::{Rails, Way};

/// The metres that a driver stops short of a vehicle, and the most over which the two can couple.
pub(super) const SHORT_OF_VEHICLE: f64 = 2.0;
const COUPLING_REACH: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vehicle {
    Train(u32),
    /// A wagon has no place of its own. A driver finds it in the middle of its section.
    Wagon(SectionIndex),
}

#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    pub vehicle: Vehicle,
    /// Where its near end is, on the odometer of the train that sees it.
    pub location: f64,
}

impl Train<'_> {
    /// Whether the driver is slow enough to stop short of a vehicle. A train from the line is not.
    pub fn watches_for_vehicles(&self) -> bool {
        self.control == Control::OnSight && self.line_speed == 0.0
    }

    /// The nearest vehicle before the first signal at stop.
    pub fn find_obstacle(
        &self,
        station: &LabStation,
        field: &Field,
        trains: &[Self],
    ) -> Option<Obstacle> {
        let (rails, head) = (&station.rails, self.body.back()?);
        let mut nearest = None::<Obstacle>;
        for (way, run, onward) in field.walk(rails, head.way) {
            let start = head.start + run - rails.length(way);
            if nearest.is_some_and(|nearest| nearest.location <= start) {
                break;
            }
            let others = trains.iter().filter(|other| other.number != self.number);
            let others = others.flat_map(|other| other.ends_on(rails, way, start));
            let seen = others.chain(self.wagon_on(station, field, way, start)).chain(nearest);
            nearest = seen
                .filter(|obstacle| obstacle.location >= self.front)
                .min_by(|a, b| a.location.total_cmp(&b.location));
            if onward.signal(way).is_some_and(|(signal, _)| !self.may_pass(station, field, signal))
            {
                break;
            }
        }
        nearest
    }

    /// This train, as it is met on a way that begins at `start`.
    fn ends_on<'s>(
        &'s self,
        rails: &'s Rails,
        way: Way,
        start: f64,
    ) -> impl Iterator<Item = Obstacle> + 's {
        let spans = self.spans(rails).filter(move |(under, ..)| under.piece == way.piece);
        spans.map(move |(under, from, to)| Obstacle {
            vehicle: Vehicle::Train(self.number),
            location: start + if under == way { from } else { rails.length(way) - to },
        })
    }

    /// A wagon that was left in a section that the train was in already is behind it.
    fn wagon_on(
        &self,
        station: &LabStation,
        field: &Field,
        way: Way,
        start: f64,
    ) -> Option<Obstacle> {
        let rails = &station.rails;
        let section = rails.pieces[way.piece].section.filter(|&section| field.wagons[section])?;
        let vehicle = Vehicle::Wagon(section);
        let location = start + station.section(section).length().metres() / 2.0;
        let is_ahead = self.sections(rails).all(|under| under != section);
        let known = self.obstacle.filter(|known| known.vehicle == vehicle);
        known.or(is_ahead.then_some(Obstacle { vehicle, location }))
    }

    pub fn can_couple_to(&self, obstacle: Obstacle) -> bool {
        self.speed == 0.0 && obstacle.location - self.front <= COUPLING_REACH
    }

    /// Whether a signal lets this train pass. On sight, a main signal at stop does so while the
    /// signal on its post calls the train on. A local move passes just the signals inside its area.
    pub(super) fn may_pass(
        &self,
        station: &LabStation,
        field: &Field,
        signal: DeviceIndex,
    ) -> bool {
        if let Some(area) = self.local_area {
            let inner = &station.demands().rails.local_areas[area].inner_signals;
            return station.demands().signal_id(signal).is_some_and(|id| inner.contains(&id));
        }
        let shows_proceed = |signal: DeviceIndex| field.devices[signal].shows_proceed();
        shows_proceed(signal)
            || (field.devices[signal].shows_marker_light && !field.devices[signal].is_blind)
            || (self.control == Control::OnSight
                && station.demands().calling_on(signal).is_some_and(shows_proceed))
    }

    /// The signal at which the train waits, with the way that leads to it and that way's end on the
    /// odometer. There is none if points, a derailer or another section lie between.
    pub(super) fn own_signal(
        &self,
        station: &LabStation,
        field: &Field,
    ) -> Option<(DeviceIndex, Way, f64)> {
        let (rails, demands, head) = (&station.rails, station.demands(), self.body.back()?);
        let mut ways = field.walk(rails, head.way).take_while(|(.., onward)| {
            onward.junction(rails).is_none() && onward.needs.iter().all(Option::is_none)
        });
        let (signal, way, run) =
            ways.find_map(|(way, run, onward)| Some((onward.signal(way)?.0, way, run)))?;
        let waiting = demands.section(demands.rails[demands.signal_id(signal)?].waiting?);
        (self.section_under_front(rails) == Some(waiting)).then_some((
            signal,
            way,
            head.start + run,
        ))
    }

    /// Whether the driver keeps the train at rest. One who has drawn up to a vehicle, or has taken
    /// over a train at rest, waits until the signal clears with nothing standing before it.
    pub(super) fn waits(&mut self, station: &LabStation, field: &Field) -> bool {
        self.is_waiting |= self.obstacle.is_some_and(|obstacle| self.can_couple_to(obstacle));
        let may_go = |(signal, _, location): (_, _, f64)| {
            self.may_pass(station, field, signal)
                && self.obstacle.is_none_or(|obstacle| obstacle.location > location)
        };
        self.is_waiting = self.is_waiting && !self.own_signal(station, field).is_some_and(may_go);
        self.is_waiting
    }

    /// The rule book's speed for the move, in m/s.
    pub(super) fn speed_on_sight(&self, station: &LabStation) -> f64 {
        let rules = &station.project.settings.rules.shunting;
        if self.is_called_on { rules.calling_on_speed } else { rules.speed }.value() / KMH_PER_MPS
    }

    /// Switches the on-board unit off.
    pub fn go_on_sight(&mut self) {
        (self.control, self.unit, self.cab) = (Control::OnSight, None, Cab::default());
        self.line_speed = 0.0;
    }
}
