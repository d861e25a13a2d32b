//! Joins the profiles of several routes into one, as the supervisor takes it.

use pointwork_image::{Onboard, Payload, Profile};
use pointwork_vital::braking::{BuildUp, DecelerationTable, Model, Target};
use pointwork_vital::index::RouteIndex;

const CYCLE_S: f64 = 0.1;

/// One route of an authority.
#[derive(Clone, Debug)]
pub struct Leg {
    /// Every route that the leg may be.
    pub routes: Vec<RouteIndex>,
    pub start: f64,
    pub end: f64,
    pub has_overlap: bool,
}

impl Leg {
    pub fn new(payload: &Payload<'_>, routes: Vec<RouteIndex>, start: f64) -> Self {
        let length_mm =
            routes.iter().map(|&route| payload.routes[route.get()].length_mm.get()).min();
        Self {
            routes,
            start,
            end: start + length_mm.unwrap_or(0) as f64 / 1000.0,
            has_overlap: true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub model: Model<ChainedDecelerations>,
    pub mrsp: Vec<(f64, f64)>,
    /// The targets. The last is the end of authority.
    pub targets: Vec<Target>,
    pub release_speed: f64,
}

#[derive(Clone, Debug)]
pub struct ChainedDecelerations {
    speeds: Vec<f64>,
    /// Each column holds from its location on, and has a cell for each speed.
    columns: Vec<(f64, Vec<f64>)>,
}

/// A leg's profiles, and the locations over which they hold.
struct Part<'a> {
    profiles: Vec<Profile<'a>>,
    start: f64,
    end: f64,
}

impl Chain {
    /// Joins the profiles of the legs. `code` is a location, and the speed that a speed code allows
    /// there.
    pub fn new(tables: &Onboard<'_>, legs: &[Leg], code: Option<(f64, f64)>) -> Option<Self> {
        let parts = legs.iter().map(|leg| {
            let profiles = leg
                .routes
                .iter()
                .map(|&route| tables.profile(route.get()))
                .collect::<Option<_>>()?;
            Some(Part { profiles, start: leg.start, end: leg.end })
        });
        let mut parts: Vec<_> = parts.collect::<Option<_>>()?;
        parts.last_mut()?.end = f64::INFINITY;

        let mut mrsp = Vec::from_iter(parts.iter().flat_map(|part| {
            part.lowest(|profile| profile.mrsp.iter().map(Into::into).collect(), f64::min)
        }));
        mrsp.dedup_by_key(|(_, speed)| *speed);
        let drops = mrsp.windows(2).filter(|pair| pair[1].1 < pair[0].1).map(|pair| pair[1]);
        let slow = drops.chain(code).map(|(location, speed)| Target::Slow { location, speed });

        let (leg, last) = (legs.last()?, &parts.last()?.profiles);
        let overlap = |profile: &Profile<'_>| match profile.targets.last().map(Target::from) {
            Some(Target::Stop { end, supervised }) => supervised - end,
            Some(Target::Slow { .. }) | None => 0.0,
        };
        let lowest_in_last_leg = |of: &dyn Fn(&Profile<'_>) -> f64| {
            last.iter().map(of).reduce(f64::min).filter(|_| leg.has_overlap).unwrap_or(0.0)
        };
        let stop =
            Target::Stop { end: leg.end, supervised: leg.end + lowest_in_last_leg(&overlap) };
        Some(Self {
            targets: slow.chain([stop]).collect(),
            release_speed: lowest_in_last_leg(&|profile| profile.release_speed),
            model: model(&parts)?,
            mrsp,
        })
    }
}

fn model(parts: &[Part<'_>]) -> Option<Model<ChainedDecelerations>> {
    let longer = |a: BuildUp, b: BuildUp| BuildUp {
        to_stop: a.to_stop.max(b.to_stop),
        to_slow: a.to_slow.max(b.to_slow),
    };
    let timings = parts.iter().flat_map(|part| &part.profiles).map(|profile| profile.model.timing);
    let mut timing = timings.reduce(|mut slowest, next| {
        slowest.emergency = longer(slowest.emergency, next.emergency);
        slowest.service = longer(slowest.service, next.service);
        slowest
    })?;
    // The unit may notice a cycle late that a limit is passed, and the brake builds up only from
    // then.
    timing.emergency.to_stop += CYCLE_S;
    timing.emergency.to_slow += CYCLE_S;
    Some(Model {
        safe: ChainedDecelerations::new(parts, |model| Some(model.safe))?,
        expected: ChainedDecelerations::new(parts, |model| Some(model.expected))?,
        normal: ChainedDecelerations::new(parts, |model| model.normal),
        timing,
    })
}

impl Part<'_> {
    /// The lowest of the step functions of the part's profiles, on the odometer.
    fn lowest<T: Clone>(
        &self,
        steps_of: impl Fn(&Profile<'_>) -> Vec<(f64, T)>,
        lower: impl Fn(T, T) -> T,
    ) -> Vec<(f64, T)> {
        let all = Vec::from_iter(self.profiles.iter().map(steps_of));
        let mut edges = Vec::from_iter(all.iter().flatten().map(|&(location, _)| location));
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let at_edge = |edge: f64| {
            let values = all.iter().filter_map(|steps| steps.iter().rfind(|step| step.0 <= edge));
            Some((self.start + edge, values.map(|(_, value)| value.clone()).reduce(&lower)?))
        };
        edges.into_iter().filter_map(at_edge).filter(|&(location, _)| location < self.end).collect()
    }
}

impl ChainedDecelerations {
    /// Joins the table that `pick` takes from each profile. `None` unless every profile has the
    /// table, with the same speed steps.
    fn new(
        parts: &[Part<'_>],
        pick: impl for<'a> Fn(
            &Model<pointwork_image::StoredDecelerations<'a>>,
        ) -> Option<pointwork_image::StoredDecelerations<'a>>,
    ) -> Option<Self> {
        let speeds_of = |profile: &Profile<'_>| {
            let table = pick(&profile.model)?;
            (0..table.speed_steps()).map(|row| table.speed_from(row)).collect::<Option<Vec<_>>>()
        };
        let mut all_speeds = parts.iter().flat_map(|part| &part.profiles).map(speeds_of);
        let speeds = all_speeds
            .next()
            .flatten()
            .filter(|first| all_speeds.all(|other| other.as_ref() == Some(first)))?;
        let columns_of = |profile: &Profile<'_>| {
            let table = pick(&profile.model);
            let column = |at| {
                let cells = (0..speeds.len()).map(|row| table?.deceleration(row, at));
                Some((table?.location_from(at)?, cells.collect::<Option<Vec<_>>>()?))
            };
            (0..).map_while(column).collect()
        };
        let weaker =
            |a: Vec<f64>, b: Vec<f64>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
        let columns = parts.iter().flat_map(|part| part.lowest(columns_of, weaker)).collect();
        Some(Self { speeds, columns })
    }
}

impl DecelerationTable for ChainedDecelerations {
    fn speed_steps(&self) -> usize {
        self.speeds.len()
    }

    fn location_steps(&self) -> usize {
        self.columns.len()
    }

    fn speed_from(&self, speed_step: usize) -> Option<f64> {
        self.speeds.get(speed_step).copied()
    }

    fn location_from(&self, location_step: usize) -> Option<f64> {
        self.columns.get(location_step).map(|&(location, _)| location)
    }

    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        self.columns.get(location_step)?.1.get(speed_step).copied()
    }
}
