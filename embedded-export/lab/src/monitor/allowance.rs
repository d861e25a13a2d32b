//! How far a train may run, by the routes that have been cleared ahead of it.

use std::collections::BTreeMap;

use pointwork_layout::lab::Control;
use pointwork_prover::rails::{PathId, SignalId};

use crate::LabStation;
use crate::field::Field;
use crate::rails::DETECTOR_IN_REAR;
use crate::train::Train;

/// For this many metres beyond a signal, a train still counts as passing it.
const DETECTOR_AHEAD: f64 = 75.0;
/// After this long, a train at rest has heard that a route is taken back.
const NOTICE_MS: u32 = 10_000;
const MAX_GRANTS: usize = 16;

/// A route that has been cleared ahead of a train. Its ends are on the train's odometer.
#[derive(Clone, Copy, Debug)]
pub struct Grant {
    pub path: PathId,
    pub start: f64,
    end: f64,
    /// The metres that the train may overrun the end.
    overlap: f64,
    pub last_cleared_ms: u32,
    /// Whether the train came into the route's first section while the route was cleared. Where the
    /// detector lies in rear of the signal, that is before the train passes the signal.
    is_entered: bool,
}

/// The routes granted to one train. A train may need all that it was ever granted to stop in, so
/// the list shrinks only once the train is at rest.
#[derive(Clone, Debug)]
pub struct Allowance {
    /// The signal that the train has started from, and its location on the odometer.
    origin: SignalId,
    origin_location: f64,
    pub grants: Vec<Grant>,
}

/// What the monitor sees in one step.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub station: &'a LabStation,
    pub field: &'a Field,
    pub cleared: &'a BTreeMap<SignalId, PathId>,
    pub now_ms: u32,
}

impl Grant {
    pub fn is_ahead_of(&self, train: &Train<'_>) -> bool {
        train.front <= self.start && !self.is_entered
    }
}

impl Allowance {
    pub fn new(origin: SignalId, origin_location: f64) -> Self {
        Self { origin, origin_location, grants: Vec::new() }
    }

    /// The first signal that is not cleared for the train.
    pub fn signal_ahead(&self, station: &LabStation) -> Option<SignalId> {
        self.grants.last().map_or(Some(self.origin), |grant| station.demands().path(grant.path).end)
    }

    pub fn is_exceeded(&self, station: &LabStation, train: &Train<'_>) -> bool {
        let supervised = |grant: &Grant| {
            let path = station.demands().path(grant.path);
            grant.end + path.end.map_or(f64::INFINITY, |_| grant.overlap)
        };
        train.front > self.grants.iter().map(supervised).fold(self.origin_location, f64::max)
    }

    /// `may_run_on` tells the paths that the train keeps although it is at rest.
    pub fn update(
        &mut self,
        scene: Scene<'_>,
        train: &Train<'_>,
        may_run_on: impl Fn(PathId) -> bool,
    ) {
        let (Scene { station, now_ms, .. }, grants) = (scene, &mut self.grants);
        let demands = station.demands();
        if grants.get(1).is_some_and(|next| train.front > next.start + DETECTOR_AHEAD) {
            grants.remove(0);
        }
        for at in 0..MAX_GRANTS {
            let last = at.checked_sub(1).map(|previous| grants[previous]);
            let signal = match (last, grants.first()) {
                (Some(last), _) => demands.path(last.path).end,
                (None, Some(first)) => Some(demands.path(first.path).start),
                (None, None) => Some(self.origin),
            };
            let reached = last.map_or(self.origin_location, |last| last.end);
            let start = grants.get(at).map_or(reached, |grant| grant.start);
            let cleared = signal.and_then(|signal| {
                let calling_on = demands.rails[signal].calling_on;
                let calling_on = calling_on.filter(|_| train.control == Control::OnSight);
                scene.cleared.get(&signal).or_else(|| scene.cleared.get(&calling_on?)).copied()
            });
            match (grants.get_mut(at), cleared) {
                (Some(grant), Some(path)) if grant.path == path => {
                    grant.last_cleared_ms = now_ms;
                    grant.overlap = grant.overlap.max(overlap_length(scene, path));
                    grant.is_entered |= train.front >= start - DETECTOR_IN_REAR
                        && has_entered(station, train, path);
                }
                (Some(grant), _) if !grant.is_ahead_of(train) => {}
                (_, Some(path)) => {
                    grants.truncate(at);
                    let end = start + length_of(scene, path);
                    grants.push(Grant {
                        path,
                        start,
                        end,
                        overlap: overlap_length(scene, path),
                        last_cleared_ms: now_ms,
                        is_entered: false,
                    });
                }
                (Some(grant), None)
                    if train.speed > 0.0
                        || now_ms - grant.last_cleared_ms < NOTICE_MS
                        || may_run_on(grant.path) => {}
                (_, None) => {
                    grants.truncate(at);
                    break;
                }
            }
        }
    }
}

fn has_entered(station: &LabStation, train: &Train<'_>, path: PathId) -> bool {
    let (demands, path) = (station.demands(), station.demands().path(path));
    let first = path
        .way
        .sections
        .first()
        .filter(|&&first| Some(first) != demands.rails[path.start].waiting);
    first.is_some_and(|&first| {
        train.section_under_front(&station.rails) == Some(demands.section(first))
    })
}

/// The metres that a train may overrun the end of a cleared path. A signal that shows its route's own
/// speed may have the usual overlap, to whose end an on-board unit then supervises.
fn overlap_length(Scene { station, field, .. }: Scene<'_>, id: PathId) -> f64 {
    let (demands, path) = (station.demands(), station.demands().path(id));
    let shown = field.devices[demands.signal(path.start)].indicators.kmh;
    let lowered = shown.filter(|&kmh| f64::from(kmh) < path.speed.value().floor());
    let required = path.paces[path.pace_for(lowered)].overlap_length;
    // Trains are supervised to the end of an overlap that the engineer has lengthened.
    path.decided_overlap
        .filter(|_| lowered.is_none())
        .map_or(required, |decided| decided.max(required))
        .metres()
}

/// Measures a path along which the points lie.
fn length_of(Scene { station, field, .. }: Scene<'_>, path: PathId) -> f64 {
    let (demands, path) = (station.demands(), station.demands().path(path));
    let end = path.end.map(|end| demands.signal(end));
    let beyond = station.rails.beyond[demands.signal(path.start)];
    let mut ways = beyond.into_iter().flat_map(|way| field.walk(&station.rails, way));
    let last = ways.find(|(way, _, onward)| {
        onward.onto.is_none() || onward.signal(*way).is_some_and(|(signal, _)| Some(signal) == end)
    });
    last.map_or(0.0, |(_, run, _)| run)
}
