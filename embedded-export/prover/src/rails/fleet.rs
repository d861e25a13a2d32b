//! How long the project's trains take to stop.

use pointwork_layout::{
    BrakeModel, BrakePosition, Deceleration, Factor, Gradient, Length, National, Project, Seconds,
    Speed, Train,
};
use pointwork_vital::braking::{
    self, Brakes, Corrections, Gamma, KMH_PER_MPS, Lambda, LambdaError, Steps,
};

use super::{RailsError, Stopping};

/// The least deceleration in m/s² that any train is assumed to keep, however steep the fall.
pub const MIN_DECELERATION: f64 = 0.05;

/// The train that stands in for those of a project that has none, in m/s² and seconds.
const ASSUMED_DECELERATION: f64 = 0.5;
const ASSUMED_BUILD_UP_S: f64 = 5.0;
const GRAVITY: f64 = 9.81;

pub struct Fleet {
    /// The project's trains. There is at least one.
    trains: Vec<Braking>,
    /// The speed at which a train is taken to draw up to the end of its path, where the track allows.
    arrival_speed: Speed,
}

struct Braking {
    top_speed_kmh: f64,
    /// A_brake_safe.
    safe: Steps,
    /// The reaction time and T_be, in seconds.
    delay: f64,
}

/// A key of a train or of the national values, and what is wrong with it.
struct Fault(&'static str, String);

impl Fleet {
    pub fn new(project: &Project) -> Result<Self, RailsError> {
        let release = &project.settings.rules.release;
        let reaction_s = release.reaction.value();
        let read = |train: &Train| {
            Braking::new(train, &project.national, reaction_s).map_err(|Fault(key, fault)| {
                RailsError::Train { train: train.id.clone(), key, fault }
            })
        };
        let mut trains = project.trains.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        if trains.is_empty() {
            trains.push(Braking {
                top_speed_kmh: f64::INFINITY,
                safe: Steps::new([(0.0, ASSUMED_DECELERATION)]).expect("one step from 0"),
                delay: reaction_s + ASSUMED_BUILD_UP_S,
            });
        }
        Ok(Self { trains, arrival_speed: release.arrival_speed })
    }

    /// The longest time and the longest distance in which a train stops from the line speed.
    pub fn stopping(&self, line_speed: Speed, fall: Gradient) -> Stopping {
        let (mut seconds, mut metres, mut is_too_steep) = (0.0_f64, 0.0_f64, false);
        for train in &self.trains {
            let speed_kmh = line_speed.value().min(train.top_speed_kmh).max(0.0);
            let deceleration = train.deceleration(speed_kmh, fall);
            is_too_steep |= deceleration < MIN_DECELERATION;
            let deceleration = deceleration.max(MIN_DECELERATION);
            // The train gains speed on the fall until its brake has built up.
            let speed = speed_kmh / KMH_PER_MPS + pull(fall) * train.delay;
            seconds = seconds.max(train.delay + speed / deceleration);
            metres = metres.max(speed * train.delay + speed * speed / (2.0 * deceleration));
        }
        let distance = Length::from_mm((metres * 1000.0).ceil() as i64);
        Stopping { time_ms: milliseconds(seconds), distance, is_too_steep }
    }

    /// The longest time in which a train draws up and stands: from the start of its first section,
    /// and from that of its last. `runs` says how far it runs in each. A fixed `delay` takes the
    /// place of the run through the last section, but never of the time to brake.
    pub fn arrival_ms(
        &self,
        runs: &[Length],
        delay: Option<Seconds>,
        lowest_limit: Speed,
        fall: Gradient,
    ) -> [u32; 2] {
        let speed_kmh = lowest_limit.min(self.arrival_speed).value();
        if speed_kmh <= 0.0 {
            return [u32::MAX; 2];
        }
        let speed = speed_kmh / KMH_PER_MPS;
        let braking = self.trains.iter().map(|train| {
            train.delay + speed / train.deceleration(speed_kmh, fall).max(MIN_DECELERATION)
        });
        let braking = braking.fold(0.0, f64::max);
        let (last, earlier) = runs.split_last().unwrap_or((&Length::ZERO, &[]));
        // A train that must run slower than the arrival speed cannot be expected to keep to it.
        let delay = delay.filter(|_| lowest_limit >= self.arrival_speed);
        let in_last =
            delay.map_or(last.metres() / speed + braking, |delay| delay.value().max(braking));
        let before_last = earlier.iter().copied().sum::<Length>().metres() / speed;
        [before_last + in_last, in_last].map(milliseconds)
    }
}

impl Braking {
    fn new(train: &Train, national: &National, reaction_s: f64) -> Result<Self, Fault> {
        if train.v_max_kmh <= Speed::ZERO {
            return Err(Fault("v_max_kmh", "must be above 0".into()));
        }
        let brakes = if train.model == BrakeModel::Gamma {
            gamma_brakes(train, national)?
        } else {
            lambda_brakes(train, national)?
        };
        Ok(Self {
            top_speed_kmh: train.v_max_kmh.value(),
            safe: brakes.safe,
            delay: reaction_s + brakes.emergency_time.to_stop,
        })
    }

    /// The lowest deceleration up to a speed, on a fall.
    fn deceleration(&self, speed_kmh: f64, fall: Gradient) -> f64 {
        self.safe.lowest(0.0, speed_kmh) - pull(fall)
    }
}

/// The acceleration that a fall gives, in m/s².
fn pull(fall: Gradient) -> f64 {
    GRAVITY * fall.value() / 1000.0
}

/// Rounds up. The cast saturates.
fn milliseconds(seconds: f64) -> u32 {
    (seconds * 1000.0).ceil() as u32
}

fn gamma_brakes(train: &Train, national: &National) -> Result<Brakes, Fault> {
    let kdry = if train.kdry_rst_by_level.is_empty() {
        by_speed("kdry_rst", &train.kdry_rst, Factor::value)?
    } else {
        let rows = train.kdry_rst_by_level.get(usize::from(national.m_nvebcl));
        let no_level = || Fault("kdry_rst_by_level", "lacks the confidence level in force".into());
        by_speed("kdry_rst_by_level", rows.ok_or_else(no_level)?, Factor::value)?
    };
    let gamma = Gamma {
        emergency: by_speed("a_brake_emergency", &train.a_brake_emergency, Deceleration::value)?,
        kdry,
        kwet: by_speed("kwet_rst", &train.kwet_rst, Factor::value)?,
        service: by_speed("a_brake_service", &train.a_brake_service, Deceleration::value)?,
        emergency_time: given("t_brake_emergency_s", train.t_brake_emergency_s, Seconds::value)?,
        service_time: given("t_brake_service_s", train.t_brake_service_s, Seconds::value)?,
    };
    let m_nvavadh = national.m_nvavadh.value();
    if !(0.0..=1.0).contains(&m_nvavadh) {
        return Err(Fault("m_nvavadh", "must be from 0 to 1".into()));
    }
    gamma.brakes(m_nvavadh).ok_or_else(|| Fault("a_brake_emergency", "has too many steps".into()))
}

fn lambda_brakes(train: &Train, national: &National) -> Result<Brakes, Fault> {
    let passenger = &national.kv_int_passenger;
    let kv_a = passenger.steps.iter().map(|&(from, kv_a, _)| (from.value(), kv_a.value()));
    let kv_b = passenger.steps.iter().map(|&(from, _, kv_b)| (from.value(), kv_b.value()));
    let kr = national.kr_int.iter().map(|(from, kr)| (from.value(), kr.value()));
    let limits = passenger.a_nvp12.zip(passenger.a_nvp23);
    let corrections = Corrections {
        kv_freight: by_speed("kv_int_freight", &national.kv_int_freight, Factor::value)?,
        kv_passenger: [steps("kv_int_passenger", kv_a)?, steps("kv_int_passenger", kv_b)?],
        passenger_limits: limits.map(|(low, high)| [low.value(), high.value()]),
        kr: steps("kr_int", kr)?,
        kt: given("kt_int", Some(national.kt_int), Factor::value)?,
    };
    let lambda = Lambda {
        percent: given("lambda", train.lambda, Factor::value)?,
        position: match train.brake_position {
            BrakePosition::PassengerP => braking::BrakePosition::PassengerP,
            BrakePosition::FreightP => braking::BrakePosition::FreightP,
            BrakePosition::FreightG => braking::BrakePosition::FreightG,
        },
        length: given("length_m", Some(train.length_m), |length| length.value())?,
        top_speed_kmh: train.v_max_kmh.value(),
    };
    lambda.brakes(&corrections).map_err(|error| {
        let key = match error {
            LambdaError::Percent => "lambda",
            LambdaError::TopSpeed => "v_max_kmh",
            LambdaError::Length(_) => "length_m",
            LambdaError::Corrections | _ => "the national correction factor",
        };
        Fault(key, error.to_string())
    })
}

fn given<T>(key: &'static str, stated: Option<T>, value: fn(T) -> f64) -> Result<f64, Fault> {
    let value = stated.map(value).filter(|&value| value >= 0.0);
    value.ok_or_else(|| Fault(key, "must be given, and not negative".into()))
}

fn by_speed<T: Copy>(
    key: &'static str,
    rows: &[(Speed, T)],
    value: fn(T) -> f64,
) -> Result<Steps, Fault> {
    steps(key, rows.iter().map(|&(from, stated)| (from.value(), value(stated))))
}

fn steps(key: &'static str, rows: impl Iterator<Item = (f64, f64)>) -> Result<Steps, Fault> {
    let steps = Steps::new(rows).filter(|steps| steps.lowest(0.0, f64::INFINITY) >= 0.0);
    steps
        .ok_or_else(|| Fault(key, "must have steps that rise from 0, and no negative value".into()))
}
