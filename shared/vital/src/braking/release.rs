//! The release speed (3.13.9.4).

use super::{Curves, Motion};

/// How often the range from rest to 600 km/h is halved. That leaves less than 0.001 km/h.
const HALVINGS: u32 = 20;
const MAX_SPEED: f64 = 600.0 / super::KMH_PER_MPS;

/// What decides how far beyond an end of authority a train is tripped. All are metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Trip {
    /// The distance from the reference balise group to the end of authority.
    pub from_reference: f64,
    /// The reference balise group's Q_LOCACC.
    pub location_accuracy: f64,
    /// The distance from the antenna to the front in level 1, and otherwise 0.
    pub antenna: f64,
    /// The distance from the min to the max safe front end.
    pub confidence: f64,
}

impl Trip {
    /// Where the train is tripped: d_trip.
    pub fn location(&self, end_of_authority: f64) -> f64 {
        let error = 2.0 * self.location_accuracy + 10.0 + 0.1 * self.from_reference;
        end_of_authority + self.antenna + error.max(self.confidence)
    }
}

impl Curves<'_> {
    /// The highest speed at which a train tripped at `trip` still keeps this EBD. With several
    /// targets beyond the trip location, the lowest of their answers holds.
    pub fn release_speed(&self, trip: f64) -> f64 {
        self.highest_speed(|speed| self.ebi(Motion::planned(speed)) >= trip)
    }

    /// Where release speed monitoring starts, for a train with no position error.
    pub fn release_start(&self, release_speed: f64) -> f64 {
        self.limits(Motion::planned(release_speed)).governing().sbi
    }

    /// The highest speed for which `is_safe` holds, approached from below. It is the target's speed
    /// if no higher speed is safe.
    pub fn highest_speed(&self, is_safe: impl Fn(f64) -> bool) -> f64 {
        let halve = |(safe, unsafe_): (f64, f64), _| {
            let middle = safe.midpoint(unsafe_);
            if is_safe(middle) { (middle, unsafe_) } else { (safe, middle) }
        };
        (0..HALVINGS).fold((self.target.speed(), MAX_SPEED), halve).0
    }
}
