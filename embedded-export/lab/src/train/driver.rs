//! The driver, who keeps a little under the permitted speed and stops short of a signal.

use pointwork_layout::NodeKind;
use pointwork_layout::lab::Control;
use pointwork_units::{Cab, Onboard, SupervisionState};
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::DeviceIndex;

use super::Train;
use super::on_sight::SHORT_OF_VEHICLE;
use crate::field::Field;
use crate::rails::{DETECTOR_IN_REAR, Joint};
use crate::{LabStation, STEP_S};

/// The line beyond an open end takes a train over at `HANDOVER` metres, and drives it out at the
/// speed `LEAVING`.
const HANDOVER: f64 = 60.0;
const LEAVING: f64 = 40.0 / KMH_PER_MPS;
const SIGHT: f64 = 500.0;
/// The metres that a driver stops short of a signal or a buffer stop, and short of a balise group
/// that would trip the train.
const SHORT_OF_SIGNAL: f64 = 12.0;
const SHORT_OF_GROUP: f64 = 4.0;
/// Within this many metres of its end of authority, a train that opens up is braked again at once.
const NEAR_END_OF_AUTHORITY: f64 = 150.0;
/// A driver's usual braking, in m/s². Downhill, a driver counts on no more than `SHARE_OF_BRAKE` of
/// what the service brake has left.
pub const GENTLE_BRAKING: f64 = 0.25;
pub const SHARE_OF_BRAKE: f64 = 0.7;
pub const MIN_BRAKING: f64 = 0.01;
pub const SHARE_OF_LIMIT: f64 = 0.96;
/// Within this many metres of a signal, the train's own front may be what has put it back to stop.
const AT_THE_POST: f64 = DETECTOR_IN_REAR + 1.0;
const BRAKING_LAG_S: f64 = 0.3;
const OPENING_LAG_S: f64 = 3.0;
/// The speed that one more notch of power adds over the brake's build-up time, in m/s.
const GAIN_PER_NOTCH: f64 = 0.1;
/// Below this speed in m/s, creeping on is not worth it. A limit of 1 km/h is just above it.
const CREEP: f64 = 0.26;

/// What the driver sees.
enum Ahead {
    Clear,
    /// A place to stop at, with the speed from which the train can still stop there.
    Stop(f64),
    /// An open end, with its distance.
    OpenEnd(f64),
}

impl Train<'_> {
    pub(super) fn wanted_speed(&mut self, station: &LabStation, field: &Field) -> f64 {
        if self.waits(station, field) {
            return 0.0;
        }
        let is_near_end = self.cab.target.is_none_or(|(distance, _)| distance < SIGHT);
        let is_stopped = self.speed == 0.0 && self.commanded[1] > 0.0;
        let is_at_end = self
            .cab
            .target
            .is_some_and(|(distance, speed)| distance < NEAR_END_OF_AUTHORITY && speed == 0.0);
        let end = self.unit.as_ref().map(Onboard::end_of_authority);
        if is_at_end && is_stopped {
            self.given_up_end = end;
        }
        let has_given_up = is_at_end && self.given_up_end == end;
        let ahead = if is_near_end { self.look(station, field) } else { Ahead::Clear };
        // A train that is overrunning a signal into its overlap stays under supervision.
        let may_leave = self.cab.supervision == SupervisionState::Supervised
            && end.is_some_and(|end| end > self.front);
        if may_leave && matches!(ahead, Ahead::OpenEnd(distance) if distance < HANDOVER) {
            (self.unit, self.cab) = (None, Cab::default());
        }
        let by_sight = if let Ahead::Stop(speed) = ahead { speed } else { f64::INFINITY };
        let Cab { supervision, permitted_speed, release_speed, target, .. } = self.cab;
        let permitted = SHARE_OF_LIMIT * permitted_speed;
        match (self.control, supervision) {
            (Control::OnSight, _) => {
                by_sight.min(self.speed_on_sight(station).max(self.line_speed))
            }
            _ if self.unit.is_none() => by_sight.min(self.speed.max(LEAVING)),
            (_, SupervisionState::StaffResponsible) => by_sight.min(permitted),
            _ if has_given_up => 0.0,
            _ if self.ignores_limits => f64::INFINITY,
            // With no infill, the next authority lies just in rear of the end of this one.
            (Control::Balises, _) => by_sight.min(permitted.max(0.8 * release_speed)),
            _ => {
                let stop = target.filter(|&(_, speed)| speed == 0.0);
                let wanted = stop.map_or(permitted, |(distance, _)| {
                    permitted.min(to_stop_in(distance - SHORT_OF_SIGNAL, GENTLE_BRAKING))
                });
                if wanted >= CREEP || !is_at_end {
                    return wanted;
                }
                if self.speed > 0.0 {
                    self.given_up_end = end;
                }
                0.0
            }
        }
    }

    /// The acceleration that the driver asks for. A driver brakes sharply, and opens up gently.
    pub(super) fn wanted_acceleration(&self, station: &LabStation, wanted_speed: f64) -> f64 {
        let shortfall = wanted_speed - self.speed;
        let is_near_target = self.cab.target.is_some_and(|(distance, _)| distance < SIGHT);
        if shortfall < 0.0 {
            shortfall / BRAKING_LAG_S
        } else if is_near_target && !self.ignores_limits {
            // The limits draw in by all that the train would gain while its brake builds up. The
            // slower the brake, the more gently the driver must open up to keep clear of them.
            let build_up = station.brakes[self.kind].emergency_time.to_slow;
            let next_notch = self.acceleration.max(0.0) + GAIN_PER_NOTCH / build_up;
            next_notch.min(shortfall / OPENING_LAG_S.max(1.5 * build_up))
        } else {
            shortfall / OPENING_LAG_S
        }
    }

    /// Looks along the rails for a reason to stop. Only a driver on sight heeds shunting signals.
    fn look(&mut self, station: &LabStation, field: &Field) -> Ahead {
        let (rails, Some(head)) = (&station.rails, self.body.back().copied()) else {
            return Ahead::Clear;
        };
        let (mut last_group, mut steepest) = (None, self.weight.steepest());
        let mut first_signal = self.first_signal;
        let sight = SIGHT + self.line_speed.powi(2) / (2.0 * GENTLE_BRAKING);
        let room = self.room_for_local_move(station, field).unwrap_or(f64::INFINITY);
        for (way, run, onward) in field.walk(rails, head.way) {
            let distance = head.start + run - self.front;
            steepest = steepest.min(rails.gradient(way));
            first_signal
                .take_if(|first| onward.signal(way).is_some_and(|(signal, _)| signal == *first));
            let signal = onward.signal(way).filter(|&(_, is_main)| {
                first_signal.is_none() && (is_main || self.control == Control::OnSight)
            });
            let to_vehicle = self.obstacle.map(|obstacle| obstacle.location - self.front);
            if let Some(to_vehicle) = to_vehicle.filter(|&to| to <= distance.min(sight).min(room)) {
                return self.stop_in(station, to_vehicle - SHORT_OF_VEHICLE, steepest);
            } else if room <= distance.min(sight) {
                return self.stop_in(station, room - SHORT_OF_SIGNAL, steepest);
            }
            match (onward.joint, signal) {
                _ if distance > sight => break,
                (Joint::Balises { group, .. }, _) if self.control == Control::Balises => {
                    last_group = Some((group, distance));
                }
                (_, Some((device, _))) if self.may_pass(station, field, device) => {
                    // A train from the line that is called on keeps its speed no longer.
                    if !field.devices[device].shows_proceed() {
                        self.line_speed = 0.0;
                    }
                    let is_close = distance <= AT_THE_POST + self.speed * STEP_S;
                    if is_close {
                        self.taken_signal = Some(device);
                        self.is_called_on =
                            self.local_area.is_none() && station.demands().calls_on(device);
                    }
                }
                (_, Some((device, _)))
                    if distance <= AT_THE_POST && self.has_taken(station, device) => {}
                (_, Some((device, _))) => {
                    let group =
                        last_group.filter(|&(group, _)| Some(group) == rails.groups[device]);
                    let short_of_group =
                        group.map_or(f64::INFINITY, |(_, to_group)| to_group - SHORT_OF_GROUP);
                    return self.stop_in(
                        station,
                        short_of_group.min(distance - SHORT_OF_SIGNAL),
                        steepest,
                    );
                }
                _ if onward.is_at(rails, NodeKind::OpenEnd) => return Ahead::OpenEnd(distance),
                _ if onward.onto.is_none() => {
                    return self.stop_in(station, distance - SHORT_OF_SIGNAL, steepest);
                }
                _ => {}
            }
        }
        Ahead::Clear
    }

    /// Whether the driver has taken a signal, or the one that calls on past it.
    fn has_taken(&self, station: &LabStation, signal: DeviceIndex) -> bool {
        self.taken_signal.is_some_and(|taken| {
            taken == signal || Some(taken) == station.demands().calling_on(signal)
        })
    }

    /// Whether the driver can stop the train on sight, anywhere from where it stands to `reach`
    /// metres on its odometer.
    pub fn can_stop_on_sight(&self, station: &LabStation, field: &Field, reach: f64) -> bool {
        let (rails, Some(head)) = (&station.rails, self.body.back()) else { return true };
        let ahead = field.walk(rails, head.way);
        let ahead = ahead.take_while(|&(way, run, _)| head.start + run - rails.length(way) < reach);
        let steepest =
            ahead.map(|(way, ..)| rails.gradient(way)).fold(self.weight.steepest(), f64::min);
        self.service_brake_left(station, steepest, self.speed_on_sight(station)) >= MIN_BRAKING
    }

    /// The speed from which the driver can still stop at the signal that the train was put down at.
    pub(super) fn speed_to_stop_at_first_signal(&self, station: &LabStation) -> f64 {
        let left = self.service_brake_left(station, self.weight.steepest(), f64::INFINITY);
        let distance = (-self.front - SHORT_OF_SIGNAL).max(0.0);
        to_stop_in(distance, GENTLE_BRAKING.min(SHARE_OF_BRAKE * left))
    }

    /// The least deceleration that the service brake gives on a gradient, at any speed up to
    /// `speed`.
    pub(super) fn service_brake_left(
        &self,
        station: &LabStation,
        gradient: f64,
        speed: f64,
    ) -> f64 {
        let service = station.brakes[self.kind].service.lowest(0.0, speed * KMH_PER_MPS);
        self.track_conditions(station, gradient).expected(service)
    }

    /// A stop `distance` metres ahead. `gradient` is the lowest on the way there.
    fn stop_in(&self, station: &LabStation, distance: f64, gradient: f64) -> Ahead {
        let left = self.service_brake_left(station, gradient, self.speed);
        Ahead::Stop(to_stop_in(distance.max(0.0), GENTLE_BRAKING.min(SHARE_OF_BRAKE * left)))
    }
}

fn to_stop_in(distance: f64, deceleration: f64) -> f64 {
    let speed = (2.0 * deceleration * distance).sqrt();
    if speed >= CREEP { speed } else { 0.0 }
}
