//! Whether a train can do on a route what the signals ask of it.

use std::collections::BTreeSet;

use pointwork_layout::{Code, Diagnostic, Identified, Length, Project, Speed};
use pointwork_vital::braking::{Arc, Curves, KMH_PER_MPS, Motion};

use super::conditions::fastest_arrival;
use super::release_speeds::ReleaseSpeeds;
use super::train::TrainModel;
use super::{Profile, TrainProfiles, asks_for_stop};
use crate::{Graph, Route};

pub struct Assessor<'a> {
    project: &'a Project,
    graph: &'a Graph,
    train: &'a TrainModel<'a>,
    assessed: TrainProfiles,
    buffer: Vec<Arc>,
    diagnostics: Vec<Diagnostic>,
    /// The numbers of the signals with a route that has no profile. One error for each is enough.
    failed_starts: BTreeSet<u32>,
    release_speeds: ReleaseSpeeds<'a>,
}

impl<'a> Assessor<'a> {
    pub fn new(project: &'a Project, graph: &'a Graph, train: &'a TrainModel<'a>) -> Self {
        Self {
            project,
            graph,
            train,
            assessed: TrainProfiles {
                train: train.data.id.clone(),
                profiles: Vec::new(),
                braking_distances: Vec::new(),
            },
            buffer: Vec::new(),
            diagnostics: Vec::new(),
            failed_starts: BTreeSet::new(),
            release_speeds: ReleaseSpeeds::new(project, train.data),
        }
    }

    /// Takes the next route. Routes must come in the table's order.
    pub fn add(&mut self, route: &Route, profile: Result<Profile, Diagnostic>) {
        let profile = match profile {
            Ok(profile) => Some(profile),
            Err(error) => {
                if self.failed_starts.insert(route.start.number) {
                    self.diagnostics.push(error);
                }
                None
            }
        };
        let distance = profile.as_ref().and_then(|profile| self.assess(route, profile));
        self.assessed.profiles.push(profile);
        self.assessed.braking_distances.push(distance);
    }

    /// Returns the braking distance from the highest speed on the route.
    fn assess(&mut self, route: &Route, profile: &Profile) -> Option<Length> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.resize(profile.model.buffer_size(), Arc::default());
        let stop = *profile.targets.last()?;
        let curves = profile.curves(stop, &mut buffer).ok()?;
        if asks_for_stop(self.project, self.graph, route) {
            self.check_spacing(route, profile, &curves);
            if let Some(signal) = route.end_signal(self.project, self.graph) {
                self.release_speeds.add(&route.end.id, signal, profile, &curves);
            }
        }
        let distance = stop.supervised?.metres()
            - ebi(&curves, profile.mrsp.iter().map(|step| step.value).max()?);
        self.buffer = buffer;
        Length::from_metres(distance)
    }

    /// A train that passes the start signal as fast as it may must be able to stop at the end.
    fn check_spacing(&mut self, route: &Route, profile: &Profile, stop: &Curves<'_>) {
        // The MRSP is that of the slowest approach, but here the fastest is the worst.
        let mut speed = fastest_arrival(self.project, self.graph, route, self.train.data);
        if intervention(stop, speed) >= 0.0 {
            return;
        }
        // For a lower limit just ahead, the train has had to slow down already.
        let mut buffer = profile.buffer();
        for &target in profile.targets.iter().filter(|target| target.supervised.is_none()) {
            let Ok(curves) = profile.curves(target, &mut buffer) else { continue };
            let permitted = curves.highest_speed(|speed| {
                curves.limits(Motion::planned(speed)).governing().permitted >= 0.0
            });
            speed = speed.min(Speed::whole((permitted * KMH_PER_MPS - 1e-6).ceil() as i32));
        }
        let missing = -intervention(stop, speed);
        if missing > 0.0 {
            let message = format!(
                "Train {} cannot stop from {speed} within route {}, which is {:.0} m long: {} m are missing.",
                self.train.data.label(),
                route.id(),
                route.length.metres(),
                missing.ceil(),
            );
            let hint = "Move a signal, lower the speed, or have the stop announced a signal earlier and waive this.";
            self.diagnostics.push(
                Diagnostic::warning(Code::SignalSpacingShort, message)
                    .on_route(route.key())
                    .fact("train", &self.train.data.id)
                    .fact("speed_kmh", speed)
                    .fact("length_m", format!("{:.0}", route.length.metres()))
                    .fact("missing_m", missing.ceil())
                    .at(&route.start.id)
                    .hint(hint),
            );
        }
    }

    pub fn finish(self, diagnostics: &mut Vec<Diagnostic>) -> TrainProfiles {
        diagnostics.extend(self.diagnostics);
        diagnostics.extend(self.release_speeds.warnings());
        self.assessed
    }
}

pub(super) fn ebi(curves: &Curves<'_>, speed: Speed) -> f64 {
    curves.ebi(Motion::planned(speed.value() / KMH_PER_MPS))
}

/// Where a brake must first apply: the service brake for the signal, or the emergency brake for the
/// end of the overlap.
fn intervention(curves: &Curves<'_>, speed: Speed) -> f64 {
    let limits = curves.limits(Motion::planned(speed.value() / KMH_PER_MPS));
    limits.service.map_or(limits.ebi, |service| service.sbi.min(limits.ebi))
}
