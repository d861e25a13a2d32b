//! Finds where a train on a falling gradient overruns although the on-board unit keeps to its curves.
//!
//! The standard's EBI allows for the acceleration that is measured when the brake is commanded, up to
//! 0.4 m/s², and its release speed allows for none. A train that gains more than that while its
//! emergency brake builds up ends up beyond the EBD. This module follows such a train to rest. It takes
//! the odometry as exact, so what it finds does not rest on a measuring error.

mod slope;

use std::collections::BTreeMap;

use pointwork_layout::{Code, Diagnostic, Id, Identified, Length, Project};
use pointwork_vital::braking::{Curves, KMH_PER_MPS, Motion, ebi_margin, speed_error};
use pointwork_vital::profile::value_at;

use super::{Conditions, Profile, TrainModel};
use crate::Route;
use slope::{Slope, pull};

/// The places at which the brake is commanded are tried in rounds: over the whole approach, around the
/// worst of those, and over the last metres, where a train creeps.
const PLACES_PER_ROUND: u32 = 24;
const LAST_METRES: f64 = 8.0;
const BUILD_UP_STEPS: u32 = 12;
const BRAKING_STEP_S: f64 = 0.25;
/// On a slope that all but cancels the brakes, the last deceleration is taken to hold from here on.
const MAX_BRAKING_STEPS: u32 = 4000;
/// A unit notices in its next cycle that a limit is passed. By then the train is up to this much
/// faster, in m/s, or this far beyond its end of authority, in metres.
const LATE_SPEED: f64 = 0.15;
const LATE_TRIP: f64 = 2.0;

/// For each end of a route, and each train that overruns there: the worst route and its metres.
#[derive(Default)]
pub struct Runaways(BTreeMap<(Id, Id), (f64, String)>);

impl Runaways {
    /// The route must end in a stop.
    pub fn add(
        &mut self,
        route: &Route,
        conditions: &Conditions,
        train: &TrainModel<'_>,
        profile: &Profile,
    ) {
        let Some(missing) = overrun(conditions, train, profile) else { return };
        let end_and_train = (route.end.id.clone(), train.data.id.clone());
        if self.0.get(&end_and_train).is_none_or(|(worst, _)| missing > *worst) {
            self.0.insert(end_and_train, (missing, route.id()));
        }
    }

    pub fn report(self, project: &Project, diagnostics: &mut Vec<Diagnostic>) {
        for ((end, train), (missing, route)) in self.0 {
            let missing = missing.ceil();
            let message = format!(
                "On the falling gradient toward {}, train {} can gain so much speed while its emergency \
                 brake builds up that it passes the supervised location of route {route}: {missing} m are missing.",
                project.label(&end),
                project.trains.get(&train).map_or(&*train, Identified::label),
            );
            let hint = "Give a lower release speed, lower the speed on the approach, move the stop away from \
                        the gradient, or turn Q_NVEMRRLS off if it is on. The curves end at the danger point, so \
                        moving that out may not help.";
            let warning = Diagnostic::warning(Code::GradientOverrun, message)
                .fact("train", &train)
                .fact("missing_m", missing);
            diagnostics.push(warning.at(&end).hint(hint));
        }
    }
}

/// By how many metres the train can pass the supervised location, if it can.
fn overrun(conditions: &Conditions, train: &TrainModel<'_>, profile: &Profile) -> Option<f64> {
    let (stop, timing) = (*profile.targets.last()?, profile.model.timing);
    let rotating_mass = train.data.m_rotating_nom_pct.map(|percent| percent.value());
    let max_gain_from = |place: f64| {
        let from_mm = millimetres(place);
        let begun = profile.gradients.partition_point(|step| step.from_mm <= from_mm);
        let ahead = profile.gradients[begun.saturating_sub(1)..].iter();
        let steepest = ahead.map(|step| step.value).min()?;
        let gain = pull(steepest.value(), rotating_mass) * timing.emergency.to_stop;
        // The curves allow for a speed error, which this train does not have.
        (gain > if timing.ignores_speed_error { 0.0 } else { speed_error(0.0) }).then_some(gain)
    };
    let max_gain = max_gain_from(0.0)?;
    let (mut buffer, supervised) = (profile.buffer(), stop.supervised?);
    let curves = profile.curves(stop, &mut buffer).ok()?;
    let ceiling = profile.mrsp.iter().map(|step| step.value).max()?.value() / KMH_PER_MPS;
    let fastest = Motion::planned(ceiling + ebi_margin(ceiling) + max_gain);
    let last = stop.location.metres() + LATE_TRIP;
    let first = curves.ebi(fastest).max(0.0).min(last);
    max_gain_from(first)?;

    let slope = Slope::new(&conditions.gradients, train.data, supervised);
    let approach =
        Approach { profile, curves, slope, rotating_mass, supervised: supervised.metres() };
    let (place, _) = approach.worst_between(first, last);
    let spacing = (last - first) / f64::from(PLACES_PER_ROUND);
    let around_worst = ((place - spacing).max(0.0), (place + spacing).min(last));
    let creeping = ((last - LAST_METRES).max(0.0), last);
    let [(_, running), (_, creeping)] =
        [around_worst, creeping].map(|(first, last)| approach.worst_between(first, last));
    let missing = running.max(creeping);
    (missing > 0.0).then_some(missing)
}

/// One train on its way to a stop. Places are metres from the start signal, and speeds are m/s.
struct Approach<'a> {
    profile: &'a Profile,
    curves: Curves<'a>,
    slope: Slope,
    rotating_mass: Option<f64>,
    supervised: f64,
}

impl Approach<'_> {
    /// The worst place for the brake to be commanded, and the overrun that follows.
    fn worst_between(&self, first: f64, last: f64) -> (f64, f64) {
        let mut worst = (first, f64::NEG_INFINITY);
        for step in 0..=PLACES_PER_ROUND {
            let place = first + (last - first) * f64::from(step) / f64::from(PLACES_PER_ROUND);
            let Some(speed) = self.highest_unbraked_speed(place) else { continue };
            let overrun = self.stopping_place(place, speed) - self.supervised;
            if overrun > worst.1 {
                worst = (place, overrun);
            }
        }
        worst
    }

    /// The highest speed at which a coasting train gets here before the emergency brake is commanded.
    fn highest_unbraked_speed(&self, place: f64) -> Option<f64> {
        let acceleration = self.slope.min_pull(place);
        let releases_early = self.profile.model.timing.releases_early;
        let by_curve = self.curves.highest_speed(|speed| {
            let steady = Motion::planned(speed);
            // Q_NVEMRRLS takes the brake off at the permitted speed, while the train is still slowing.
            self.curves.ebi(Motion { acceleration, ..steady }) >= place
                || (releases_early && self.curves.limits(steady).governing().permitted >= place)
        });
        let ceiling = value_at(&self.profile.mrsp, millimetres(place))?.value() / KMH_PER_MPS;
        let release_speed = self.profile.release_speed.value() / KMH_PER_MPS;
        // A train that starts at the signal has moved off before any limit can be passed.
        let is_released = release_speed > 0.0 || place == 0.0;
        let released = if is_released { release_speed + LATE_SPEED } else { 0.0 };
        let speed = by_curve.min(ceiling + ebi_margin(ceiling)).max(released);
        (speed > 0.0).then_some(speed)
    }

    /// Where the train comes to rest. For a train that stays within the EBD, this is an upper
    /// bound.
    fn stopping_place(&self, mut place: f64, mut speed: f64) -> f64 {
        let step_s = self.profile.model.timing.emergency.to_stop / f64::from(BUILD_UP_STEPS);
        for _ in 0..BUILD_UP_STEPS {
            let gain = self.slope.max_pull(place + speed * step_s / 2.0) * step_s;
            let next = (speed + gain).max(0.0);
            (place, speed) = (place + speed.midpoint(next) * step_s, next);
        }
        if let Some(on_curve) = self.curves.ebd.location_at(speed).filter(|&limit| place <= limit) {
            return self.supervised - (on_curve - place);
        }
        // No cell of the table is zero, and no slope is worse than the table's, so the train slows.
        for _ in 0..MAX_BRAKING_STEPS {
            let deceleration = self.deceleration(place + speed * BRAKING_STEP_S / 2.0, speed);
            let next = speed - deceleration * BRAKING_STEP_S;
            if next <= 0.0 {
                return place + speed * speed / (2.0 * deceleration);
            }
            (place, speed) = (place + speed.midpoint(next) * BRAKING_STEP_S, next);
        }
        place + speed * speed / (2.0 * self.deceleration(place, speed))
    }

    /// A_safe, with the mean gradient under the train in place of the lowest.
    fn deceleration(&self, place: f64, speed: f64) -> f64 {
        let (table, at_mm) = (&self.profile.model.safe, millimetres(place));
        let row = table.speeds_kmh.partition_point(|&from| from < speed * KMH_PER_MPS);
        let column = table.locations.partition_point(|from| from.mm() <= at_mm);
        let cell = row.saturating_sub(1) * table.locations.len() + column.saturating_sub(1);
        let lowest = value_at(&self.profile.gradients, at_mm).unwrap_or_default();
        let relief = pull(lowest.value(), self.rotating_mass) - self.slope.max_pull(place);
        table.cells[cell] + relief.max(0.0)
    }
}

fn millimetres(place: f64) -> i64 {
    Length::from_metres(place).map_or(i64::MAX, Length::mm)
}
