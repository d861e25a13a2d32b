//! From a train's data to its decelerations and build-up times (3.13.2 to 3.13.6).

use core::ops::Range;

use thiserror::Error;

use super::Steps;

/// A train's brakes with one combination of special brakes in use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Brakes {
    /// A_brake_safe.
    pub safe: Steps,
    /// A_brake_service.
    pub service: Steps,
    /// T_be.
    pub emergency_time: BuildUp,
    /// T_bs.
    pub service_time: BuildUp,
}

/// A build-up time in seconds, by the kind of target.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BuildUp {
    pub to_stop: f64,
    pub to_slow: f64,
}

/// A train that states its decelerations. Kdry_rst is that of the confidence level in force.
#[derive(Clone, Debug)]
pub struct Gamma {
    pub emergency: Steps,
    pub kdry: Steps,
    pub kwet: Steps,
    pub service: Steps,
    pub emergency_time: f64,
    pub service_time: f64,
}

impl Gamma {
    /// `None` if the tables have too many steps between them.
    pub fn brakes(&self, m_nvavadh: f64) -> Option<Brakes> {
        let factor =
            self.kdry.merged(&self.kwet, |dry, wet| dry * (wet + m_nvavadh * (1.0 - wet)))?;
        let either = |time| BuildUp { to_stop: time, to_slow: time };
        Some(Brakes {
            safe: factor.merged(&self.emergency, |factor, brake| factor * brake)?,
            service: self.service.clone(),
            emergency_time: either(self.emergency_time),
            service_time: either(self.service_time),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BrakePosition {
    PassengerP,
    FreightP,
    FreightG,
}

/// A train known by its brake percentage.
#[derive(Clone, Copy, Debug)]
pub struct Lambda {
    pub percent: f64,
    pub position: BrakePosition,
    pub length: f64,
    pub top_speed_kmh: f64,
}

/// The national correction factors for lambda trains.
#[derive(Clone, Debug)]
pub struct Corrections {
    pub kv_freight: Steps,
    /// Kv_a and Kv_b.
    pub kv_passenger: [Steps; 2],
    /// A_NVP12 and A_NVP23. Without these limits, Kv_a holds.
    pub passenger_limits: Option<[f64; 2]>,
    /// Kr, by the train's length in metres.
    pub kr: Steps,
    pub kt: f64,
}

/// Why the conversion model does not apply (3.13.3.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum LambdaError {
    #[error("must be from 30 to 250")]
    Percent,
    #[error("must be at most 200 km/h for a lambda train")]
    TopSpeed,
    #[error("must be at most {0} m for a lambda train in this brake position")]
    Length(f64),
    #[error("has too many steps")]
    Corrections,
}

impl Lambda {
    pub fn brakes(&self, corrections: &Corrections) -> Result<Brakes, LambdaError> {
        let longest = if self.position == BrakePosition::PassengerP { 900.0 } else { 1500.0 };
        let require = |holds: bool, error| if holds { Ok(()) } else { Err(error) };
        require((30.0..=250.0).contains(&self.percent), LambdaError::Percent)?;
        require(self.top_speed_kmh <= 200.0, LambdaError::TopSpeed)?;
        require(self.length <= longest, LambdaError::Length(longest))?;

        let emergency = converted(self.percent).ok_or(LambdaError::Percent)?;
        let kv = match (self.position, &corrections.kv_passenger, corrections.passenger_limits) {
            (BrakePosition::PassengerP, [a, b], Some([low, high])) => {
                let strongest = emergency.highest(self.top_speed_kmh);
                let share = if strongest <= low {
                    0.0
                } else if strongest >= high {
                    1.0
                } else {
                    (strongest - low) / (high - low)
                };
                a.merged(b, |a, b| a + share * (b - a))
            }
            (BrakePosition::PassengerP, [a, _], None) => Some(a.clone()),
            (BrakePosition::FreightP | BrakePosition::FreightG, ..) => {
                Some(corrections.kv_freight.clone())
            }
        };
        let kr = corrections.kr.at(self.length);
        let (emergency_time, service_time) = self.basic_times();
        let kto = if self.position == BrakePosition::FreightG { 1.16 } else { 1.20 };
        let build_up = |time: f64| BuildUp { to_stop: time, to_slow: kto * time };
        Ok(Brakes {
            safe: kv
                .and_then(|kv| kv.merged(&emergency, |kv, brake| kv * kr * brake))
                .ok_or(LambdaError::Corrections)?,
            service: converted(self.percent.min(135.0)).ok_or(LambdaError::Percent)?,
            emergency_time: build_up(corrections.kt * emergency_time),
            service_time: build_up(service_time),
        })
    }

    /// The basic build-up times of the emergency brake and the service brake (A.3.8, A.3.9).
    fn basic_times(&self) -> (f64, f64) {
        let (l, l4) = (self.length / 100.0, self.length.max(400.0) / 100.0);
        match self.position {
            BrakePosition::PassengerP => (2.3 + 0.17 * l4 * l4, 3.0 + 1.5 * l + 0.1 * l * l),
            BrakePosition::FreightP | BrakePosition::FreightG if self.length > 900.0 => {
                (-0.4 + 1.6 * l + 0.03 * l * l, 10.5 + 0.32 * l + 0.18 * l * l)
            }
            BrakePosition::FreightP => (2.3 + 0.17 * l4 * l4, 3.0 + 2.77 * l),
            BrakePosition::FreightG => (12.0 + 0.05 * l * l, 3.0 + 2.77 * l4),
        }
    }
}

/// The basic deceleration for a brake percentage (A.3.7).
fn converted(x: f64) -> Option<Steps> {
    const POLYNOMIALS: [(Range<f64>, [f64; 4]); 5] = [
        (0.0..100.0, [-6.30e-7, 6.10e-5, 4.72e-3, 0.0663]),
        (100.0..120.0, [2.73e-7, -4.54e-6, 5.14e-3, 0.1300]),
        (120.0..150.0, [5.58e-8, -6.76e-6, 5.81e-3, 0.0479]),
        (150.0..180.0, [3.00e-8, -3.85e-6, 5.52e-3, 0.0480]),
        (180.0..f64::INFINITY, [3.23e-9, 1.66e-6, 5.06e-3, 0.0559]),
    ];
    let v_lim = 16.85 * libm::pow(x, 0.428);
    let faster = POLYNOMIALS.into_iter().filter(|(speeds, _)| speeds.end > v_lim);
    let faster = faster.map(|(speeds, terms)| {
        (speeds.start.max(v_lim), terms.iter().fold(0.0, |sum, term| sum * x + term))
    });
    Steps::new([(0.0, 0.0075 * x + 0.076)].into_iter().chain(faster))
}

/// What the track under the train adds to its brakes, or takes from them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TrackConditions {
    /// The lowest gradient under the train, in per mille.
    pub gradient: f64,
    /// M_rotating_nom in per cent. If it is unknown, the worse extreme holds.
    pub rotating_mass: Option<f64>,
    /// A_MAXREDADH, where adhesion is reduced.
    pub adhesion_cap: Option<f64>,
}

impl TrackConditions {
    /// A_safe, from A_brake_safe.
    pub fn safe(&self, brake: f64) -> f64 {
        self.expected(self.adhesion_cap.map_or(brake, |cap| brake.min(cap)))
    }

    /// A_expected, from A_brake_service.
    pub fn expected(&self, brake: f64) -> f64 {
        let rotating = self.rotating_mass.unwrap_or(if self.gradient > 0.0 { 15.0 } else { 2.0 });
        brake + 9.81 * self.gradient / (1000.0 + 10.0 * rotating)
    }

    /// A_normal_service, from A_brake_normal_service and the Kn for this sign of gradient.
    pub fn normal(&self, brake: f64, kn: f64) -> f64 {
        self.expected(brake) - kn * self.gradient / 1000.0
    }
}
