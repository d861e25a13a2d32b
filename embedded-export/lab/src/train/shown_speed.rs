//! The speed that a signal shows for a shorter overlap. No on-board unit knows of it, so the driver
//! keeps to it from that signal up to the next.

use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::DeviceIndex;

use super::Train;
use super::driver::{GENTLE_BRAKING, MIN_BRAKING, SHARE_OF_BRAKE, SHARE_OF_LIMIT};
use crate::LabStation;
use crate::field::Field;

/// The driver is down to the speed this many metres before the signal.
const MARGIN: f64 = 20.0;

/// A speed in m/s, and the signals between which it holds.
#[derive(Clone, Copy, Debug)]
struct ShownSpeed {
    speed: f64,
    start: DeviceIndex,
    end: DeviceIndex,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ShownSpeeds {
    behind: Option<ShownSpeed>,
    /// What the next main signal has last shown. The train itself may put that signal back to stop.
    ahead: Option<ShownSpeed>,
}

impl ShownSpeeds {
    pub fn pass(&mut self, signal: DeviceIndex) {
        self.behind.take_if(|shown| shown.end == signal);
        self.behind = self.ahead.take_if(|shown| shown.start == signal).or(self.behind);
    }
}

impl Train<'_> {
    /// The highest speed at which the driver can keep to what the signals show, in m/s.
    pub(super) fn speed_by_indicators(&mut self, station: &LabStation, field: &Field) -> f64 {
        let is_heeded = station.demands().has_overlap_choices && !self.ignores_limits;
        let Some(&head) = self.body.back().filter(|_| is_heeded) else { return f64::INFINITY };
        let left = self.service_brake_left(station, self.weight.steepest(), self.speed);
        let braking = (SHARE_OF_BRAKE * left).clamp(MIN_BRAKING, GENTLE_BRAKING);
        let mut highest = self.shown_speeds.behind.map_or(f64::INFINITY, |shown| shown.speed);
        let signals = field.walk(&station.rails, head.way).filter_map(|(way, run, onward)| {
            let (signal, _) = onward.signal(way).filter(|&(signal, is_main)| {
                is_main && !field.devices[signal].shows_marker_light
            })?;
            Some((signal, (head.start + run - self.front - MARGIN).max(0.0)))
        });
        for (count, (signal, distance)) in signals.enumerate() {
            if !field.devices[signal].shows_proceed() {
                break;
            }
            let limit = binding_speed(station, field, signal);
            if count == 0 {
                self.shown_speeds.ahead = limit;
            }
            let slowing =
                limit.map(|limit| (limit.speed.powi(2) + 2.0 * braking * distance).sqrt());
            highest = highest.min(slowing.unwrap_or(f64::INFINITY));
        }
        highest
    }
}

/// The speed to keep for what a signal shows, unless that only repeats the route's own limits.
fn binding_speed(station: &LabStation, field: &Field, signal: DeviceIndex) -> Option<ShownSpeed> {
    let (demands, kmh) = (station.demands(), field.devices[signal].indicators.kmh?);
    let path = demands.path_from(field, demands.signal_id(signal)?)?;
    let end = demands.signal(demands.path(path).end?);
    let speed = SHARE_OF_LIMIT * f64::from(kmh) / KMH_PER_MPS;
    (demands.shown_pace(field, path) > 0).then_some(ShownSpeed { speed, start: signal, end })
}
