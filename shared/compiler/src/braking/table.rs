//! A_safe, A_expected and A_normal_service as tables of speed by location.

use std::collections::BTreeSet;
use std::sync::Arc;

use pointwork_layout::{Diagnostic, Gradient, Length, SpecialBrake};
use pointwork_vital::braking::{BuildUp, DecelerationTable, KMH_PER_MPS, Model, TrackConditions};
use pointwork_vital::profile::{Step, value_at};

use super::train::TrainModel;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecelerationGrid {
    /// Where each of the M speed steps begins.
    pub speeds_kmh: Arc<[f64]>,
    /// Where each of the N location steps begins.
    pub locations: Arc<[Length]>,
    /// The decelerations in m/s²: for each speed step, a row of N.
    pub cells: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Exact,
    /// What an image can hold, so that a preview is exactly what is flashed. This is the one place
    /// that rounds: decelerations down to millionths, and times up to milliseconds.
    Image,
}

impl Precision {
    fn deceleration(self, exact: f64) -> f64 {
        // The allowance keeps 0.7 from becoming 0.699999 for being stored a hair below it.
        if self == Self::Image { (exact * 1e6 + 1e-6).floor() / 1e6 } else { exact }
    }

    fn longer(self, a: BuildUp, b: BuildUp) -> BuildUp {
        let time = |exact: f64| {
            if self == Self::Image { (exact * 1e3 - 1e-6).ceil() / 1e3 } else { exact }
        };
        BuildUp { to_stop: time(a.to_stop.max(b.to_stop)), to_slow: time(a.to_slow.max(b.to_slow)) }
    }
}

/// The track as the front of the train meets it.
pub struct TrackUnderTrain<'a> {
    pub gradients: &'a [Step<Gradient>],
    pub has_grip: &'a [Step<bool>],
    /// Each inhibition holds from its location to the foot of every curve.
    pub inhibitions: &'a [(Length, SpecialBrake)],
}

pub fn model(
    train: &TrainModel<'_>,
    track: &TrackUnderTrain<'_>,
    precision: Precision,
) -> Result<Model<DecelerationGrid>, Diagnostic> {
    let edges = track
        .gradients
        .iter()
        .map(|step| step.from_mm)
        .chain(track.has_grip.iter().map(|step| step.from_mm));
    let mut locations = Vec::from_iter(
        edges.map(Length::from_mm).chain(track.inhibitions.iter().map(|&(from, _)| from)),
    );
    locations.sort_unstable();
    locations.dedup();
    let speeds_kmh =
        if precision == Precision::Image { &train.image_edges } else { &train.exact_edges }.clone();
    let blank = DecelerationGrid {
        cells: vec![0.0; speeds_kmh.len() * locations.len()],
        speeds_kmh,
        locations: locations.into(),
    };
    let mut model = Model {
        safe: blank.clone(),
        expected: blank.clone(),
        normal: None,
        timing: train.timing(),
    };

    for (column, &location) in blank.locations.iter().enumerate() {
        let inhibited = BTreeSet::from_iter(
            track
                .inhibitions
                .iter()
                .filter(|&&(from, _)| from <= location)
                .map(|&(_, brake)| brake),
        );
        let (brakes, normal) = train.brakes(&inhibited)?;
        // On a route an inhibition may end before the foot of the curve, and the brake comes back. That
        // matters where a train's data make it weaker or slower with the brake than without.
        let may_return = precision == Precision::Image && !inhibited.is_empty();
        let returning = train.brakes_including(&inhibited).filter(|_| may_return);
        let possible = returning.chain([brakes]);
        // Which combination a train will have in use is not known yet, so the slowest counts.
        for brakes in possible.clone() {
            model.timing.emergency =
                precision.longer(model.timing.emergency, brakes.emergency_time);
            model.timing.service = precision.longer(model.timing.service, brakes.service_time);
        }
        let conditions = TrackConditions {
            gradient: value_at(track.gradients, location.mm()).unwrap_or_default().value(),
            rotating_mass: train.data.m_rotating_nom_pct.map(|percent| percent.value()),
            adhesion_cap: train
                .adhesion_cap(&inhibited)
                .filter(|_| value_at(track.has_grip, location.mm()) == Some(false)),
        };
        for (row, &from) in blank.speeds_kmh.iter().enumerate() {
            let (at, to) = (
                row * blank.locations.len() + column,
                blank.speeds_kmh.get(row + 1).copied().unwrap_or(from),
            );
            let (mut safe, mut service) = (f64::INFINITY, f64::INFINITY);
            for brakes in possible.clone() {
                safe = safe.min(brakes.safe.lowest(from, to));
                service = service.min(brakes.service.lowest(from, to));
            }
            model.safe.cells[at] = precision.deceleration(conditions.safe(safe));
            model.expected.cells[at] = precision.deceleration(conditions.expected(service));
            if let Some(normal) = normal {
                let kn = train.kn[usize::from(conditions.gradient < 0.0)]
                    .as_ref()
                    .map_or(0.0, |kn| kn.lowest(from, to));
                let table = model.normal.get_or_insert_with(|| blank.clone());
                table.cells[at] =
                    precision.deceleration(conditions.normal(normal.lowest(from, to), kn));
            }
        }
    }
    Ok(model)
}

impl DecelerationGrid {
    /// The location steps with a cell in which the train does not slow down, and the lowest cell of each.
    pub(super) fn without_braking(&self) -> impl Iterator<Item = (usize, f64)> {
        let columns = self.locations.len();
        let lowest = move |column| {
            self.cells.iter().skip(column).step_by(columns).copied().fold(f64::INFINITY, f64::min)
        };
        (0..columns).map(move |column| (column, lowest(column))).filter(|&(_, cell)| cell <= 0.0)
    }
}

impl DecelerationTable for DecelerationGrid {
    fn speed_steps(&self) -> usize {
        self.speeds_kmh.len()
    }

    fn location_steps(&self) -> usize {
        self.locations.len()
    }

    fn speed_from(&self, speed_step: usize) -> Option<f64> {
        self.speeds_kmh.get(speed_step).map(|speed| speed / KMH_PER_MPS)
    }

    fn location_from(&self, location_step: usize) -> Option<f64> {
        self.locations.get(location_step).map(|location| location.metres())
    }

    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        let at = speed_step.checked_mul(self.locations.len())?.checked_add(location_step)?;
        self.cells.get(at).copied().filter(|_| location_step < self.locations.len())
    }
}
