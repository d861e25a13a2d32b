//! Makes new trains of vehicles that stand: by joining, by splitting, and by changing ends.
//!
//! A new train is driven on sight, and waits for its signal.

use std::collections::VecDeque;

use pointwork_layout::lab::Control;
use pointwork_vital::index::DeviceIndex;

use super::placing::SHORTEST;
use super::{Obstacle, OccupiedWay, Train, Weight};
use crate::LabStation;
use crate::field::Field;
use crate::rails::Way;

/// The metres between the two parts of a train that has been split.
const UNCOUPLED_GAP: f64 = 0.5;
/// The lengths of pieces add up to a whole millimetre, but not exactly.
const ROUNDING: f64 = 0.0005;

impl Train<'_> {
    /// The signal at 0 on a new train's odometer, if it waits at one.
    pub fn origin(&self) -> Option<DeviceIndex> {
        self.first_signal
    }

    /// This train, coupled to `other`, which it has met as `obstacle`. The longer part gives the data.
    pub fn joined(
        &self,
        station: &LabStation,
        field: &Field,
        other: &Self,
        obstacle: Obstacle,
    ) -> Result<Self, String> {
        let length = obstacle.location - self.rear() + other.length;
        let kind = if other.length > self.length { other.kind } else { self.kind };
        let train = Self::stand(station, field, (self.number, kind), self.rear_end()?, length)?;
        train.check_covers(station, self).and(train.check_covers(station, other))?;
        Ok(train)
    }

    /// Uncouples all but the first `kept` metres, and returns that as a train with this number.
    pub fn split(
        &mut self,
        station: &LabStation,
        field: &Field,
        kept: f64,
        number: u32,
    ) -> Result<Self, String> {
        let length = self.length - kept - UNCOUPLED_GAP;
        if kept < SHORTEST || length < SHORTEST {
            return Err(format!(
                "train {} is {:.0} m long, and each part needs at least {SHORTEST} m",
                self.number, self.length
            ));
        }
        let rear = Self::stand(station, field, (number, self.kind), self.rear_end()?, length)?;
        self.check_covers(station, &rear)?;
        self.length = kept;
        self.drop_ways_behind(&station.rails);
        Ok(rear)
    }

    /// This train, driven from its other end.
    pub fn turned(&self, station: &LabStation, field: &Field) -> Result<Self, String> {
        let head = self.body.back().ok_or(BEYOND_PLAN)?;
        let rear = (head.way.reversed(), head.start + station.rails.length(head.way) - self.front);
        let train = Self::stand(station, field, (self.number, self.kind), rear, self.length)?;
        train.check_covers(station, self)?;
        Ok(train)
    }

    /// The way under the rear, and how far along it the rear is.
    fn rear_end(&self) -> Result<(Way, f64), &'static str> {
        self.body.front().map(|tail| (tail.way, self.rear() - tail.start)).ok_or(BEYOND_PLAN)
    }

    /// A new train is laid along the points as they lie. Sprung points may have closed under the old.
    fn check_covers(&self, station: &LabStation, part: &Self) -> Result<(), String> {
        let mut spans = part.spans(&station.rails).filter(|(_, from, to)| to - from > ROUNDING);
        match spans.all(|(way, ..)| self.body.iter().any(|under| under.way.piece == way.piece)) {
            true => Ok(()),
            false => Err("the points under it do not lie for that".into()),
        }
    }

    /// A train with this number and these data, that reaches `length` metres on from its rear.
    fn stand(
        station: &LabStation,
        field: &Field,
        (number, kind): (u32, usize),
        (first, offset): (Way, f64),
        length: f64,
    ) -> Result<Self, String> {
        let (rails, front) = (&station.rails, offset + length);
        let (mut body, mut entry, mut head) = (VecDeque::new(), None, None);
        for (way, run, onward) in field.walk(rails, first) {
            body.push_back(OccupiedWay { way, start: run - rails.length(way), entry });
            entry = Some(onward);
            if run + ROUNDING >= front {
                head = Some((way, run));
                break;
            }
        }
        let (head, head_end) = head.filter(|_| front > 0.0).ok_or(BEYOND_PLAN)?;
        let full_length = station.project.trains[kind].length_m.value();
        let weight = |last: Way, gap: f64| {
            Weight::new(rails, field, last.reversed(), full_length, gap + full_length)
        };
        let front = front.min(head_end);
        let mut train = Self::at_rest(number, kind, Control::OnSight, body, weight(head, 0.0));
        (train.front, train.length, train.is_waiting) = (front, length, true);

        let signal = train.own_signal(station, field);
        let (last, zero) = signal.map_or((head, head_end), |(_, way, location)| (way, location));
        train.first_signal = signal.map(|(signal, ..)| signal);
        (train.front, train.weight) = (front - zero, weight(last, zero - front));
        for occupied in &mut train.body {
            occupied.start -= zero;
        }
        train.drop_ways_behind(rails);
        Ok(train)
    }
}

const BEYOND_PLAN: &str = "its front would be beyond the plan";
