//! One train on one stretch of line, with its curves.

use pointwork_layout::{
    Code, Diagnostic, Gradient, Identified, Length, National, Project, ReleaseSpeed, Speed, Train,
};
use pointwork_vital::braking::{self, Arc, CurveError, Curves, KMH_PER_MPS, Model, Trip};
use pointwork_vital::profile::{self, Step, Stretch, value_at};

use super::Buffers;
use super::conditions::Conditions;
use super::table::{self, DecelerationGrid, Precision, TrackUnderTrain};
use super::train::TrainModel;
use crate::balise_locations::last_balise_group;
use crate::overrun::Overruns;
use crate::{Graph, Route};

/// One train's profiles, targets and braking model. On a route, locations count from the start
/// signal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The lowest gradient under the train when its front is at each location.
    pub gradients: Vec<Step<Gradient>>,
    pub mrsp: Vec<Step<Speed>>,
    /// The targets in order. On a route they are each drop in the MRSP, and then the stop at the
    /// end.
    pub targets: Vec<Target>,
    pub model: Model<DecelerationGrid>,
    /// The release speed at the end of authority.
    pub release_speed: Speed,
    /// Where a train that overruns the end of authority is tripped, in metres.
    pub(super) trip: f64,
    /// The acceleration and speed error that limits are given for. `None` is the largest error allowed.
    pub(super) motion: (f64, Option<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    pub location: Length,
    pub speed: Speed,
    /// Only an end of authority has a supervised location.
    pub supervised: Option<Length>,
}

impl From<Target> for braking::Target {
    fn from(Target { location, speed, supervised }: Target) -> Self {
        match supervised {
            Some(supervised) => {
                Self::Stop { end: location.metres(), supervised: supervised.metres() }
            }
            None => Self::Slow { location: location.metres(), speed: speed.value() / KMH_PER_MPS },
        }
    }
}

impl Profile {
    pub fn new(
        project: &Project,
        graph: &Graph,
        route: &Route,
        train: &Train,
        national: &National,
    ) -> Result<Self, Diagnostic> {
        let beyond = Overruns::supervised(project, graph, route);
        let model = TrainModel::new(train, national)?;
        let conditions = Conditions::along(project, graph, route, train.length_m.into(), beyond);
        Self::along(project, graph, route, &conditions, beyond, &model)
    }

    /// `beyond` is the length of the overlap.
    pub(super) fn along(
        project: &Project,
        graph: &Graph,
        route: &Route,
        conditions: &Conditions,
        beyond: Length,
        train: &TrainModel<'_>,
    ) -> Result<Self, Diagnostic> {
        let signal = route.end_signal(project, graph);
        let stop = Target {
            location: route.length,
            speed: Speed::ZERO,
            supervised: Some(route.length + beyond),
        };

        let top_speed = train.data.v_max_kmh;
        let mut mrsp = lowest(&conditions.speeds, top_speed, Length::ZERO..route.length, train);
        for step in &mut mrsp {
            step.value = step.value.min(top_speed);
        }
        mrsp.dedup_by_key(|step| step.value);
        let drops = mrsp.windows(2).filter(|pair| pair[1].value < pair[0].value);
        let drops = drops.map(|pair| Target {
            location: Length::from_mm(pair[1].from_mm),
            speed: pair[1].value,
            supervised: None,
        });
        let targets = drops.chain([stop]).collect();

        let place = || format!("on route {}", route.id());
        let built = Self::build(
            train,
            conditions,
            Length::ZERO..route.length + beyond,
            Precision::Image,
            place,
        );
        let mut profile = Self {
            mrsp,
            targets,
            ..built.map_err(|error| {
                if error.element.is_some() { error } else { error.at(&route.start.id) }
            })?
        };
        // Without room beyond the signal, a tripped train is already past the supervised location.
        let reference = if beyond > Length::ZERO {
            last_balise_group(project, graph, route)
        } else {
            Length::ZERO
        };
        profile.trip = trip(train, route.length, reference);
        profile.set_release_speed(match signal.and_then(|signal| signal.release_speed) {
            Some(ReleaseSpeed::Given(speed)) => Some(speed),
            Some(ReleaseSpeed::National) => Some(train.national.v_nvrel_kmh),
            None => (beyond == Length::ZERO).then_some(Speed::ZERO),
        });
        Ok(profile)
    }

    /// A profile with its tables, but no MRSP or targets yet. `place` says where the train is, for
    /// an error.
    pub(super) fn build(
        train: &TrainModel<'_>,
        conditions: &Conditions,
        span: std::ops::Range<Length>,
        precision: Precision,
        place: impl Fn() -> String,
    ) -> Result<Self, Diagnostic> {
        // The speeds make the MRSP, which the caller adds.
        let Conditions { gradients, grip, inhibitions, speeds: _ } = conditions;
        let gradients = lowest(gradients, Gradient::ZERO, span.clone(), train);
        let has_grip = lowest(grip, true, span.clone(), train);
        let under_train = inhibitions.iter().filter(|inhibition| {
            inhibition.to_mm + Length::from(train.data.length_m).mm() > span.start.mm()
        });
        let inhibitions = under_train.map(|inhibition| {
            (Length::from_mm(inhibition.from_mm).max(span.start), inhibition.value)
        });
        let inhibitions = Vec::from_iter(inhibitions.filter(|&(from, _)| from < span.end));
        let model = table::model(
            train,
            &TrackUnderTrain {
                gradients: &gradients,
                has_grip: &has_grip,
                inhibitions: &inhibitions,
            },
            precision,
        )?;

        let tables = [
            ("A_safe", Some(&model.safe)),
            ("A_expected", Some(&model.expected)),
            ("A_normal_service", model.normal.as_ref()),
        ];
        for (name, table) in tables.into_iter().filter_map(|(name, table)| Some((name, table?))) {
            let Some((first, cell)) = table.without_braking().next() else { continue };
            let width = |column: usize| {
                *table.locations.get(column + 1).unwrap_or(&span.end) - table.locations[column]
            };
            let (lost, from): (Length, _) = (
                table.without_braking().map(|(column, _)| width(column)).sum(),
                table.locations[first],
            );
            let message = format!(
                "Train {} cannot brake {}: from {from}, on gradients down to {}, {name} is {cell:.3} m/s². It is without brakes over {lost}.",
                train.data.label(),
                place(),
                value_at(&gradients, from.mm()).unwrap_or_default(),
            );
            return Err(Diagnostic::error(Code::CannotBrake, message)
                .hint("Check the gradient and the train's decelerations."));
        }
        Ok(Self {
            gradients,
            mrsp: Vec::new(),
            targets: Vec::new(),
            model,
            release_speed: Speed::ZERO,
            trip: 0.0,
            motion: (0.0, None),
        })
    }

    /// Takes the given speed or computes one, and caps it by the MRSP where it applies (3.13.9.4.9).
    pub(super) fn set_release_speed(&mut self, given: Option<Speed>) {
        let mut buffer = self.buffer();
        let stop = self.targets.last().filter(|_| given != Some(Speed::ZERO));
        let Some(curves) = stop.and_then(|&stop| self.curves(stop, &mut buffer).ok()) else {
            return;
        };
        let computed = || {
            Speed::from_units(
                (curves.release_speed(self.trip) * KMH_PER_MPS * Speed::SCALE as f64) as i64,
            )
        };
        let speed = given.unwrap_or_else(computed);
        let start = Length::from_metres(curves.release_start(speed.value() / KMH_PER_MPS))
            .unwrap_or_default()
            .mm();
        let first = self.mrsp.iter().rposition(|step| step.from_mm <= start).unwrap_or(0);
        self.release_speed =
            self.mrsp[first..].iter().map(|step| step.value).fold(speed, Speed::min);
    }

    pub fn buffers(&self) -> Buffers {
        let table = &self.model.safe;
        Buffers {
            location_steps: table.locations.len(),
            speed_steps: table.speeds_kmh.len(),
            targets: self.targets.len(),
        }
    }

    /// Room for the curves of one target.
    pub fn buffer(&self) -> Vec<Arc> {
        vec![Arc::default(); self.model.buffer_size()]
    }

    pub fn curves<'b>(
        &self,
        target: Target,
        buffer: &'b mut [Arc],
    ) -> Result<Curves<'b>, CurveError> {
        self.model.curves(target.into(), buffer)
    }
}

/// d_trip, for a train that has just read the balise group at `reference`.
pub(super) fn trip(train: &TrainModel<'_>, end: Length, reference: Length) -> f64 {
    let antenna = train.data.l_antenna_front_m.unwrap_or_default().value();
    let location_accuracy = train.national.q_nvlocacc_m.value();
    Trip { from_reference: (end - reference).metres(), location_accuracy, antenna, confidence: 0.0 }
        .location(end.metres())
}

/// The lowest value anywhere under a train, for each location of its front.
fn lowest<T: Copy + Ord + Default>(
    stretches: &[Stretch<T>],
    elsewhere: T,
    span: std::ops::Range<Length>,
    train: &TrainModel<'_>,
) -> Vec<Step<T>> {
    let mut steps = vec![Step::default(); profile::most_steps(stretches.len())];
    let delayed =
        stretches.iter().map(|stretch| stretch.delayed(Length::from(train.data.length_m).mm()));
    let used = profile::lowest(delayed, elsewhere, span.start.mm()..span.end.mm(), &mut steps)
        .expect("the buffer is sized for them")
        .len();
    steps.truncate(used);
    steps
}
