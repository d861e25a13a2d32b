//! Braking curves as exact parabola arcs (Beichler, Schulz, Haubelt and Golatowski, "A Parametric
//! Dataflow Model for the Speed and Distance Monitoring in Novel Train Control Systems").
//!
//! Locations are metres and grow in the direction of travel. Speeds are m/s.

use thiserror::Error;

pub const KMH_PER_MPS: f64 = 3.6;

/// A deceleration that is constant in each cell of M speed steps by N location steps, such as
/// A_safe(V, d). The last step of each kind has no upper end.
pub trait DecelerationTable {
    /// M.
    fn speed_steps(&self) -> usize;
    /// N.
    fn location_steps(&self) -> usize;
    fn speed_from(&self, speed_step: usize) -> Option<f64>;
    fn location_from(&self, location_step: usize) -> Option<f64>;
    /// In m/s², positive when the train slows down.
    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64>;
}

/// N + M - 1. Each arc ends in the next speed step or the previous location step.
pub const fn most_arcs(location_steps: usize, speed_steps: usize) -> usize {
    location_steps.saturating_add(speed_steps).saturating_sub(1)
}

/// dV_ebi, the margin from a ceiling speed to emergency brake intervention (SUBSET-026 3.13.9.2.3).
pub fn ebi_margin(ceiling: f64) -> f64 {
    let share = ((ceiling * KMH_PER_MPS - 110.0) / (210.0 - 110.0)).clamp(0.0, 1.0);
    (7.5 + share * (15.0 - 7.5)) / KMH_PER_MPS
}

/// A_gradient (SUBSET-026 3.13.4.3). An unknown rotating mass takes its worse extreme.
pub fn gradient_deceleration(per_mille: f64, rotating_mass_percent: Option<f64>) -> f64 {
    let rotating = rotating_mass_percent.unwrap_or(if per_mille > 0.0 { 15.0 } else { 2.0 });
    9.81 * per_mille / (1000.0 + 10.0 * rotating)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub location: f64,
    pub speed: f64,
}

impl Point {
    /// Where a target's EBD is anchored (SUBSET-026 3.13.8.3): at rest for a stop, and dV_ebi above
    /// the new limit for a drop in speed.
    pub fn ebd_anchor(location: f64, target_speed: f64) -> Self {
        let margin = if target_speed > 0.0 { ebi_margin(target_speed) } else { 0.0 };
        Self { location, speed: target_speed + margin }
    }
}

/// A stretch of constant deceleration. Arcs run backward, so `from` is nearer to the target.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arc {
    pub from: Point,
    pub to: Point,
    pub deceleration: f64,
}

impl Arc {
    pub fn speed_at(&self, location: f64) -> f64 {
        speed_in_rear(self.from, self.deceleration, location)
    }
}

fn speed_in_rear(of: Point, deceleration: f64, location: f64) -> f64 {
    libm::sqrt(of.speed * of.speed + 2.0 * deceleration * (of.location - location))
}

#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum CurveError {
    #[error("the buffer must hold N + M - 1 = {needed} arcs")]
    BufferTooSmall { needed: usize },
    #[error("the table's steps are missing or do not rise")]
    MalformedTable,
    #[error("the target lies outside the table")]
    TargetOutside,
    #[error("the deceleration in rear of {location} m is not above zero")]
    CannotBrake { location: f64 },
}

/// The highest speed at each location from which a train still meets its target.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    arcs: &'a [Arc],
}

impl<'a> Curve<'a> {
    /// Walks back from `anchor` to the start of the table. `buffer` must hold [`most_arcs`].
    pub fn through(
        anchor: Point,
        table: &impl DecelerationTable,
        buffer: &'a mut [Arc],
    ) -> Result<Self, CurveError> {
        use CurveError::{BufferTooSmall, CannotBrake, MalformedTable, TargetOutside};

        let needed = most_arcs(table.location_steps(), table.speed_steps());
        let buffer = buffer.get_mut(..needed).ok_or(BufferTooSmall { needed })?;
        let inside = anchor.location >= table.location_from(0).ok_or(MalformedTable)?
            && anchor.speed >= table.speed_from(0).ok_or(MalformedTable)?;
        if !inside || !(anchor.location + anchor.speed).is_finite() {
            return Err(TargetOutside);
        }

        // Going backward the speed rises, so an edge belongs to the faster and the earlier step.
        let mut speed_step = (0..table.speed_steps())
            .rfind(|&step| table.speed_from(step).is_some_and(|edge| edge <= anchor.speed))
            .ok_or(MalformedTable)?;
        let mut location_step = (0..table.location_steps())
            .rfind(|&step| table.location_from(step).is_some_and(|edge| edge < anchor.location));

        let mut from = anchor;
        let mut used = 0usize;
        for arc in buffer.iter_mut() {
            let Some(step) = location_step else { break };
            let deceleration = table.deceleration(speed_step, step).ok_or(MalformedTable)?;
            if !(deceleration > 0.0 && deceleration.is_finite()) {
                return Err(CannotBrake { location: from.location });
            }
            let edge = table.location_from(step).ok_or(MalformedTable)?;
            let mut to = Point { location: edge, speed: speed_in_rear(from, deceleration, edge) };

            let faster_step = speed_step.saturating_add(1);
            if let Some(limit) = table.speed_from(faster_step).filter(|&limit| limit <= to.speed) {
                let run = (limit * limit - from.speed * from.speed) / (2.0 * deceleration);
                to = Point { location: (from.location - run).max(edge), speed: limit };
                speed_step = faster_step;
            }
            if to.location == edge {
                location_step = step.checked_sub(1);
            }
            if !(to.location <= from.location && to.speed >= from.speed) {
                return Err(MalformedTable);
            }
            *arc = Arc { from, to, deceleration };
            (from, used) = (to, used.saturating_add(1));
        }
        let arcs = buffer.get(..used).filter(|_| location_step.is_none()).ok_or(MalformedTable)?;
        Ok(Self { arcs })
    }

    /// The arcs, from the target backward.
    pub fn arcs(&self) -> &'a [Arc] {
        self.arcs
    }

    /// `None` beyond the target, and in rear of the table.
    pub fn speed_at(&self, location: f64) -> Option<f64> {
        let arc = self.arcs.get(self.arcs.partition_point(|arc| arc.to.location > location))?;
        (location <= arc.from.location).then(|| arc.speed_at(location))
    }
}
