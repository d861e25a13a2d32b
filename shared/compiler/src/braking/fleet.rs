//! Whether every train can stop at a signal, if it first learns of the stop at some place in rear.

use pointwork_layout::{Length, Project, Speed, Train};
use pointwork_vital::braking::{KMH_PER_MPS, Motion};

use super::table::Precision;
use super::{Conditions, Profile, Target, TrainModel};
use crate::{Graph, speeds};

/// The brakes of a project that has no trains: m/s², and the seconds to build up.
pub const ASSUMED_BRAKES: (f64, f64) = (0.5, 5.0);
/// The deceleration that a train is taken to keep on the steepest fall, in m/s².
pub const MIN_DECELERATION: f64 = 0.05;
pub const GRAVITY: f64 = 9.81;

pub struct Fleet<'p> {
    project: &'p Project,
    graph: &'p Graph,
    trains: Vec<TrainModel<'p>>,
}

/// A train that cannot stop in time.
#[derive(Clone, Copy)]
pub struct Shortfall<'p> {
    /// `None` stands for the assumed brakes.
    pub train: Option<&'p Train>,
    pub speed: Speed,
    /// The braking distance, rounded up to a whole metre.
    pub needed: Length,
    pub available: Length,
}

impl Shortfall<'_> {
    pub fn missing(&self) -> Length {
        self.needed - self.available
    }
}

/// A speed, and how far before the signal a train has at most that speed.
type Passing = (Speed, Length);

impl<'p> Fleet<'p> {
    /// A train with faulty data is left out, and the checks say why.
    pub fn new(project: &'p Project, graph: &'p Graph) -> Self {
        let sound = |train| TrainModel::new(train, &project.national).ok();
        Self { project, graph, trains: project.trains.iter().filter_map(sound).collect() }
    }

    /// The train that misses the end of some edges by most, if it brakes from `start` along them.
    pub fn shortfall(&self, edges: &[u32], start: Length) -> Option<Shortfall<'p>> {
        let Self { project, graph, .. } = *self;
        let end = graph.length(edges);
        // A restriction may be lifted, so it does not count.
        let limits = speeds::limits(project, graph, edges)
            .filter(|limit| !limit.is_restriction && limit.stretch.end >= start);
        let passings = limits.map(|limit| (limit.speed, end - limit.stretch.start.max(start)));
        let mut passings = Vec::from_iter(passings);
        if passings.iter().all(|&(_, available)| available < end - start) {
            passings.push((speeds::line_speed(project), end - start));
        }
        passings.sort_by_key(|&(speed, available)| (-available, speed));

        let behind = self.trains.iter().map(|train| train.data.length_m.into()).max();
        let conditions = Conditions::with_rear(project, graph, edges, behind.unwrap_or_default());
        let assumed =
            || first_shortfall(None, &passings, assumed_distance(&conditions, start, end));
        let of_train = |train: &TrainModel<'p>| {
            let span = start..end.max(start + Length::from_mm(1));
            let profile = Profile::build(train, &conditions, span, Precision::Image, String::new);
            let stop = Target { location: end, speed: Speed::ZERO, supervised: Some(end) };
            let mut buffer = profile.as_ref().map(Profile::buffer).unwrap_or_default();
            match profile.as_ref().ok().and_then(|profile| profile.curves(stop, &mut buffer).ok()) {
                Some(curves) => first_shortfall(Some(train.data), &passings, |speed| {
                    // No margin is added to the speed, as none is taken off for the sighting.
                    let motion = Motion { speed: speed.value() / KMH_PER_MPS, ..Motion::default() };
                    end.metres() - curves.ebi(motion)
                }),
                // The train has no brakes on this fall, so it is given the least that counts.
                None => first_shortfall(Some(train.data), &passings, |speed| {
                    braking_distance(speed, 0.0, MIN_DECELERATION)
                }),
            }
        };
        if project.trains.is_empty() {
            return assumed();
        }
        self.trains.iter().filter_map(of_train).max_by_key(Shortfall::missing)
    }
}

/// The shortfall at the first passing, unless the train can stop from any of them: a driver slows
/// down for a lower limit on the way in any case. `metres` gives the braking distance from a speed.
fn first_shortfall<'p>(
    train: Option<&'p Train>,
    passings: &[Passing],
    metres: impl Fn(Speed) -> f64,
) -> Option<Shortfall<'p>> {
    let at = |&(limit, available): &Passing| {
        let speed = train.map_or(limit, |train| limit.min(train.v_max_kmh));
        let needed = Length::from_whole_metres(metres(speed).ceil() as i32);
        Shortfall { train, speed, needed, available }
    };
    let mut shortfalls = passings.iter().map(at);
    let is_short = |shortfall: Shortfall<'_>| shortfall.missing() > Length::ZERO;
    shortfalls.next().filter(|&first| is_short(first) && shortfalls.all(is_short))
}

/// The braking distance with the assumed brakes, on the mean gradient between two locations.
fn assumed_distance(conditions: &Conditions, start: Length, end: Length) -> impl Fn(Speed) -> f64 {
    let rise = conditions.gradients.iter().map(|gradient| {
        let mm = gradient.to_mm.min(end.mm()) - gradient.from_mm.max(start.mm());
        gradient.value.value() / 1000.0 * mm.max(0) as f64
    });
    let pull = -GRAVITY * rise.sum::<f64>() / (end - start).mm().max(1) as f64;
    let (deceleration, build_up) = ASSUMED_BRAKES;
    move |speed| {
        let gained = Speed::whole((pull.max(0.0) * build_up * KMH_PER_MPS).ceil() as i32);
        let speed = Speed::from_units(speed.units() + gained.units());
        braking_distance(speed, build_up, (deceleration - pull).max(MIN_DECELERATION))
    }
}

fn braking_distance(speed: Speed, build_up_s: f64, deceleration: f64) -> f64 {
    let speed = speed.value() / KMH_PER_MPS;
    speed * (build_up_s + speed / deceleration / 2.0)
}
