//! For each route and train: the gradient profile, the MRSP, the targets and A_safe(V, d).

mod conditions;
mod table;

use std::collections::BTreeSet;

use pointwork_layout::{Code, Diagnostic, Gradient, Id, Identified, Length, Project, Speed, Train};
use pointwork_vital::braking::{Arc, Curve, CurveError, KMH_PER_MPS, Point, most_arcs};
use pointwork_vital::profile::{self, Step, Stretch};

use crate::checks::train_faults;
use crate::{Graph, Route};
use conditions::Conditions;
pub use table::SafeTable;

/// One train on one route. Locations count from the start signal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    pub length: Length,
    /// The lowest gradient under the train when its front is at each location.
    pub gradients: Vec<Step<Gradient>>,
    pub mrsp: Vec<Step<Speed>>,
    /// Each drop in the MRSP, and then the stop at the end.
    pub targets: Vec<Target>,
    pub a_safe: SafeTable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    pub location: Length,
    pub speed: Speed,
}

impl Profile {
    pub fn new(
        project: &Project,
        graph: &Graph,
        route: &Route,
        train: &Train,
    ) -> Result<Self, Diagnostic> {
        match train_faults(train).into_iter().next() {
            Some(fault) => Err(fault),
            None => Self::of_sound_train(project, graph, route, train),
        }
    }

    /// The emergency brake deceleration curve of a target. `buffer` must hold N + M - 1 arcs.
    pub fn ebd<'b>(&self, target: Target, buffer: &'b mut [Arc]) -> Result<Curve<'b>, CurveError> {
        let anchor =
            Point::ebd_anchor(target.location.metres(), target.speed.value() / KMH_PER_MPS);
        Curve::through(anchor, &self.a_safe, buffer)
    }

    pub fn buffers(&self) -> Buffers {
        let (location_steps, speed_steps) = (self.a_safe.locations.len(), self.a_safe.speeds.len());
        Buffers { location_steps, speed_steps, targets: self.targets.len() }
    }

    fn of_sound_train(
        project: &Project,
        graph: &Graph,
        route: &Route,
        train: &Train,
    ) -> Result<Self, Diagnostic> {
        let train_length = Length::from(train.length_m);
        let conditions = Conditions::along(project, graph, route, train_length);
        let gradients = lowest(&conditions.gradients, Gradient::ZERO, route.length, train_length);
        let has_grip = lowest(&conditions.grip, true, route.length, train_length);
        let mut mrsp = lowest(&conditions.speeds, train.v_max_kmh, route.length, train_length);
        mrsp.iter_mut().for_each(|step| step.value = step.value.min(train.v_max_kmh));
        mrsp.dedup_by_key(|step| step.value);

        let drops = mrsp.windows(2).filter(|pair| pair[1].value < pair[0].value);
        let drops = drops.map(|pair| Target {
            location: Length::from_mm(pair[1].from_mm),
            speed: pair[1].value,
        });
        let targets =
            drops.chain([Target { location: route.length, speed: Speed::ZERO }]).collect();

        let a_safe = SafeTable::new(train, &gradients, &has_grip);
        if let Some((speed, location, deceleration)) = a_safe.first_without_braking() {
            let gradient = profile::value_at(&gradients, location.mm()).unwrap_or_default();
            let message = format!(
                "Train {} cannot brake on route {}: from {location}, on {gradient} and from {speed}, \
                 A_safe is {deceleration:.3} m/s².",
                train.label(),
                route.id(),
            );
            let error = Diagnostic::error(Code::CannotBrake, message).at(&route.start.id);
            return Err(error.hint("Check the gradient and the train's decelerations."));
        }
        Ok(Self { length: route.length, gradients, mrsp, targets, a_safe })
    }
}

/// The lowest value anywhere under a train, for each location of its front.
fn lowest<T: Copy + Ord + Default>(
    stretches: &[Stretch<T>],
    elsewhere: T,
    length: Length,
    train: Length,
) -> Vec<Step<T>> {
    let mut steps = vec![Step::default(); profile::most_steps(stretches.len())];
    let delayed = stretches.iter().map(|stretch| stretch.delayed(train.mm()));
    let used = profile::lowest(delayed, elsewhere, 0..length.mm(), &mut steps)
        .expect("the buffer is sized for them")
        .len();
    steps.truncate(used);
    steps
}

/// What an on-board unit must be able to hold: the parameters N, M and l of the dataflow model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Buffers {
    pub location_steps: usize,
    pub speed_steps: usize,
    pub targets: usize,
}

impl Buffers {
    /// N + M - 1.
    pub fn arcs(&self) -> usize {
        most_arcs(self.location_steps, self.speed_steps)
    }

    /// l(N + M - 1).
    pub fn firings(&self) -> usize {
        self.targets * self.arcs()
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainProfiles {
    pub train: Id,
    /// One for each route, in the table's order. `None` where the train cannot brake.
    pub profiles: Vec<Option<Profile>>,
}

impl TrainProfiles {
    /// The worst case over all routes.
    pub fn buffers(&self) -> Buffers {
        self.profiles.iter().flatten().map(Profile::buffers).fold(
            Buffers::default(),
            |worst, own| Buffers {
                location_steps: worst.location_steps.max(own.location_steps),
                speed_steps: worst.speed_steps.max(own.speed_steps),
                targets: worst.targets.max(own.targets),
            },
        )
    }
}

pub fn profiles(
    project: &Project,
    graph: &Graph,
    routes: &[Route],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<TrainProfiles> {
    let sound = project.trains.iter().filter(|train| train_faults(train).is_empty());
    let of_train = |train: &Train| {
        let mut reported = BTreeSet::new();
        let profile = |route: &Route| {
            let report =
                |error| diagnostics.extend(reported.insert(route.start.number).then_some(error));
            Profile::of_sound_train(project, graph, route, train).map_err(report).ok()
        };
        TrainProfiles { train: train.id.clone(), profiles: routes.iter().map(profile).collect() }
    };
    sound.map(of_train).collect()
}
