//! The driver, who keeps a little under the permitted speed and stops short of a signal.

use pointwork_layout::NodeKind;
use pointwork_layout::lab::Control;
use pointwork_units::{Cab, Standing};
use pointwork_vital::braking::KMH_PER_MPS;

use super::Train;
use crate::Bench;
use crate::field::Field;
use crate::rails::Joint;

const ON_SIGHT: f64 = 25.0 / KMH_PER_MPS;
/// The line beyond an open end takes a train over at this distance, and drives it out at this speed.
const HANDOVER: f64 = 60.0;
const LEAVING: f64 = 40.0 / KMH_PER_MPS;
const SIGHT: f64 = 500.0;
/// Short of a signal or a buffer stop, and short of a balise group that would trip the train.
const SHORT_OF_SIGNAL: f64 = 12.0;
const SHORT_OF_GROUP: f64 = 4.0;
/// So near its end of authority, a train that opens up is braked again at once.
const NOT_WORTH_IT: f64 = 150.0;
const GENTLE_BRAKING: f64 = 0.25;
/// Slower than this, creeping on is not worth it.
const CREEP: f64 = 0.3;

/// What the driver sees.
enum Ahead {
    Clear,
    /// Each with its distance.
    Stop(f64),
    OpenEnd(f64),
}

impl Train<'_> {
    pub(super) fn wanted_speed(&mut self, bench: &Bench, field: &Field) -> f64 {
        let is_near_end = self.cab.target.is_none_or(|(distance, _)| distance < SIGHT);
        let is_stopped = self.speed == 0.0 && self.commanded[1] > 0.0;
        let is_at_end = self.cab.target.is_some_and(|own| own.0 < NOT_WORTH_IT && own.1 == 0.0);
        self.has_given_up = is_at_end && (self.has_given_up || is_stopped);
        let ahead = if is_near_end { self.look(bench, field) } else { Ahead::Clear };
        if self.cab.standing == Standing::Supervised
            && matches!(ahead, Ahead::OpenEnd(own) if own < HANDOVER)
        {
            (self.unit, self.cab) = (None, Cab::default());
        }
        let by_sight =
            if let Ahead::Stop(distance) = ahead { to_stop_in(distance) } else { f64::INFINITY };
        let Cab { standing, permitted_speed, release_speed, target, .. } = self.cab;
        let permitted = 0.96 * permitted_speed;
        match (self.control, standing) {
            (Control::OnSight, _) => by_sight.min(ON_SIGHT),
            _ if self.unit.is_none() => by_sight.min(self.speed.max(LEAVING)),
            (_, Standing::StaffResponsible) => by_sight.min(permitted),
            _ if self.has_given_up => 0.0,
            _ if self.ignores_limits => f64::INFINITY,
            // With no infill, the next authority lies just in rear of the end of this one.
            (Control::Balises, _) => by_sight.min(permitted.max(0.8 * release_speed)),
            _ => {
                let stop = target.filter(|&(_, speed)| speed == 0.0);
                let wanted = stop
                    .map_or(permitted, |own| permitted.min(to_stop_in(own.0 - SHORT_OF_SIGNAL)));
                if wanted < CREEP { 0.0 } else { wanted }
            }
        }
    }

    /// Only a driver on sight heeds shunting signals.
    fn look(&self, bench: &Bench, field: &Field) -> Ahead {
        let (rails, Some(head)) = (&bench.rails, self.body.back()) else { return Ahead::Clear };
        let mut last_group = None;
        for (way, run, onward) in field.walk(rails, head.way) {
            let distance = head.start + run - self.front;
            let signal = onward
                .signal(way)
                .filter(|&(_, is_main)| is_main || self.control == Control::OnSight);
            match (onward.joint, signal) {
                _ if distance > SIGHT => break,
                (Joint::Balises { group, .. }, _) if self.control == Control::Balises => {
                    last_group = Some((group, distance));
                }
                (_, Some((device, _))) if !field.gear[device].shows_proceed() => {
                    let group = last_group.filter(|own| Some(own.0) == rails.groups[device]);
                    let short_of_group = group.map_or(f64::INFINITY, |own| own.1 - SHORT_OF_GROUP);
                    return Ahead::Stop(short_of_group.min(distance - SHORT_OF_SIGNAL));
                }
                _ if onward.is_at(rails, NodeKind::OpenEnd) => return Ahead::OpenEnd(distance),
                _ if onward.onto.is_none() => return Ahead::Stop(distance - SHORT_OF_SIGNAL),
                _ => {}
            }
        }
        Ahead::Clear
    }
}

fn to_stop_in(distance: f64) -> f64 {
    Some((2.0 * GENTLE_BRAKING * distance).sqrt()).filter(|&own| own >= CREEP).unwrap_or(0.0)
}
