//! Whether one train's release speed at each signal is high enough to work with, and low enough to be safe.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Diagnostic, Id, Identified, Project, Signal, Speed, Train};
use pointwork_vital::braking::{Curves, KMH_PER_MPS};

use super::Profile;
use super::assess::ebi;

/// The faulty release speeds of one train: at each signal, the worst over all routes to it.
pub struct ReleaseSpeeds<'a> {
    project: &'a Project,
    train: &'a Train,
    too_low: BTreeMap<Id, TooLow>,
    too_high: BTreeMap<Id, TooHigh>,
}

#[derive(Clone, Copy)]
struct TooLow {
    speed: Speed,
    /// How much further out the danger point would have to lie, if the speed is computed.
    missing_m: Option<f64>,
}

#[derive(Clone, Copy)]
struct TooHigh {
    speed: Speed,
    safe_kmh: f64,
}

impl<'a> ReleaseSpeeds<'a> {
    pub fn new(project: &'a Project, train: &'a Train) -> Self {
        Self { project, train, too_low: BTreeMap::new(), too_high: BTreeMap::new() }
    }

    /// Takes one route to a signal. `stop` are the curves of its end of authority.
    pub fn add(&mut self, id: &Id, signal: Signal, profile: &Profile, stop: &Curves<'_>) {
        let (speed, is_computed) = (profile.release_speed, signal.release_speed.is_none());
        if let Some(min_speed) =
            self.project.settings.least_release_speed.filter(|&min_speed| speed < min_speed)
        {
            let missing_m = Some(profile.trip - ebi(stop, min_speed))
                .filter(|&metres| metres > 0.0 && is_computed);
            let worst = self.too_low.entry(id.clone()).or_insert(TooLow { speed, missing_m });
            worst.speed = worst.speed.min(speed);
            worst.missing_m = worst.missing_m.into_iter().chain(missing_m).reduce(f64::max);
        }
        // A stated speed is held to the one that would be computed (SUBSET-026 3.13.9.4.8).
        if !is_computed && speed > Speed::ZERO && ebi(stop, speed) < profile.trip {
            let safe_kmh = (stop.release_speed(profile.trip) * KMH_PER_MPS).floor();
            let worst = self.too_high.entry(id.clone()).or_insert(TooHigh { speed, safe_kmh });
            worst.speed = worst.speed.max(speed);
            worst.safe_kmh = worst.safe_kmh.min(safe_kmh);
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let low =
            self.too_low.iter().map(|(signal, &found)| self.low_warning(signal, found).at(signal));
        let high = self
            .too_high
            .iter()
            .map(|(signal, &found)| self.unsafe_warning(signal, found).at(signal));
        low.chain(high).map(|warning| warning.fact("train", &self.train.id))
    }

    fn low_warning(&self, signal: &Id, TooLow { speed, missing_m }: TooLow) -> Diagnostic {
        let min_speed = self.project.settings.least_release_speed.unwrap_or_default();
        let (kmh, missing_m) = (speed.value().floor(), missing_m.map(f64::ceil));
        let message = format!(
            "Train {} has a release speed of {kmh} km/h at signal {}, below {min_speed}{}.",
            self.train.label(),
            self.project.label(signal),
            missing_m
                .map(|metres| format!(": {metres} m are missing to the danger point"))
                .unwrap_or_default(),
        );
        let warning = Diagnostic::warning(Code::ReleaseSpeedLow, message)
            .fact("speed_kmh", kmh)
            .fact("least_kmh", min_speed)
            .hint("Move the danger point out, put a further balise group 50 m or a little more before the signal, or give a release speed.");
        match missing_m {
            Some(metres) => warning.fact("missing_m", metres),
            None => warning,
        }
    }

    fn unsafe_warning(&self, signal: &Id, TooHigh { speed, safe_kmh }: TooHigh) -> Diagnostic {
        let limit = if safe_kmh > 0.0 {
            format!("It stops in time from {safe_kmh} km/h at most")
        } else {
            "It may be tripped too late to stop in time from any speed above 0 km/h".into()
        };
        let message = format!(
            "Train {} passes the supervised location if it is tripped at signal {} at the release speed of {speed}. {limit}.",
            self.train.label(),
            self.project.label(signal),
        );
        Diagnostic::warning(Code::ReleaseSpeedUnsafe, message)
            .fact("speed_kmh", speed)
            .fact("safe_kmh", safe_kmh)
            .hint("Lower the release speed or leave it to be computed, move the danger point out, or put a further balise group 50 m or a little more before the signal.")
    }
}
