//! Braking curves as exact parabola arcs (Beichler, Schulz, Haubelt and Golatowski, "A Parametric
//! Dataflow Model for the Speed and Distance Monitoring in Novel Train Control Systems").

use thiserror::Error;

/// A deceleration that is constant in each cell of M speed steps by N location steps, such as
/// A_safe(V, d). The last step of each kind has no upper end.
pub trait DecelerationTable {
    /// The number of speed steps, M.
    fn speed_steps(&self) -> usize;
    /// The number of location steps, N.
    fn location_steps(&self) -> usize;
    fn speed_from(&self, speed_step: usize) -> Option<f64>;
    fn location_from(&self, location_step: usize) -> Option<f64>;
    /// A cell's deceleration in m/s², positive when the train slows down.
    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64>;
}

/// The most arcs that a curve can have, N + M - 1. Each arc ends in the next speed step or the
/// previous location step.
pub const fn most_arcs(location_steps: usize, speed_steps: usize) -> usize {
    location_steps.saturating_add(speed_steps).saturating_sub(1)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub location: f64,
    pub speed: f64,
}

impl Point {
    /// Where a curve through this point, run on forward, comes down to `speed`.
    pub fn run_on(self, speed: f64, table: &impl DecelerationTable) -> Result<Self, CurveError> {
        let mut at = self;
        for _ in 0..=most_arcs(table.location_steps(), table.speed_steps()) {
            if at.speed <= speed {
                return Ok(at);
            }
            // Going forward the speed falls, so an edge belongs to the slower and the later step.
            let row =
                last_step(table.speed_steps(), |step| Some(table.speed_from(step)? < at.speed));
            let column = last_step(table.location_steps(), |step| {
                Some(table.location_from(step)? <= at.location)
            });
            let (row, column) = row.zip(column).ok_or(CurveError::TargetOutside)?;
            let deceleration = braking_in(table, row, column, at.location)?;
            let slower = table.speed_from(row).unwrap_or(speed).max(speed);
            let location =
                at.location + (at.speed * at.speed - slower * slower) / (2.0 * deceleration);
            at = match table.location_from(column.saturating_add(1)).filter(|&edge| edge < location)
            {
                Some(edge) => Self {
                    location: edge,
                    speed: speed_in_rear(at, deceleration, edge).max(slower),
                },
                None => Self { location, speed: slower },
            };
        }
        Err(CurveError::MalformedTable)
    }
}

fn last_step(steps: usize, holds: impl Fn(usize) -> Option<bool>) -> Option<usize> {
    (0..steps).rfind(|&step| holds(step) == Some(true))
}

fn braking_in(
    table: &impl DecelerationTable,
    row: usize,
    column: usize,
    location: f64,
) -> Result<f64, CurveError> {
    let deceleration = table.deceleration(row, column).ok_or(CurveError::MalformedTable)?;
    if deceleration > 0.0 && deceleration < f64::INFINITY {
        Ok(deceleration)
    } else {
        Err(CurveError::CannotBrake { location })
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
        use CurveError::{BufferTooSmall, MalformedTable, TargetOutside};

        let needed = most_arcs(table.location_steps(), table.speed_steps());
        let buffer = buffer.get_mut(..needed).ok_or(BufferTooSmall { needed })?;
        let inside = anchor.location >= table.location_from(0).ok_or(MalformedTable)?
            && anchor.speed >= table.speed_from(0).ok_or(MalformedTable)?;
        if !inside || !(anchor.location + anchor.speed).is_finite() {
            return Err(TargetOutside);
        }

        // Going backward the speed rises, so an edge belongs to the faster and the earlier step.
        let row =
            last_step(table.speed_steps(), |step| Some(table.speed_from(step)? <= anchor.speed));
        let mut speed_step = row.ok_or(MalformedTable)?;
        let mut location_step = last_step(table.location_steps(), |step| {
            Some(table.location_from(step)? < anchor.location)
        });

        // The square of the speed is carried along, so that no arc waits for a root.
        let (mut from, mut squared, mut used) = (anchor, anchor.speed * anchor.speed, 0usize);
        for arc in buffer.iter_mut() {
            let Some(step) = location_step else { break };
            let deceleration = braking_in(table, speed_step, step, from.location)?;
            let edge = table
                .location_from(step)
                .filter(|&edge| edge <= from.location)
                .ok_or(MalformedTable)?;
            let at_edge = squared + 2.0 * deceleration * (from.location - edge);

            let faster_step = speed_step.saturating_add(1);
            let to = match table.speed_from(faster_step).filter(|limit| limit * limit <= at_edge) {
                Some(limit) if limit < from.speed => return Err(MalformedTable),
                Some(limit) => {
                    let run = (limit * limit - squared) / (2.0 * deceleration);
                    (speed_step, squared) = (faster_step, limit * limit);
                    Point { location: (from.location - run).max(edge), speed: limit }
                }
                None => {
                    squared = at_edge;
                    Point { location: edge, speed: libm::sqrt(at_edge) }
                }
            };
            if to.location == edge {
                location_step = step.checked_sub(1);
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

    /// Where the curve has this speed. `None` for a speed that the curve does not reach.
    pub fn location_at(&self, speed: f64) -> Option<f64> {
        let arc = self.arcs.get(self.arcs.partition_point(|arc| arc.to.speed < speed))?;
        let run = (speed * speed - arc.from.speed * arc.from.speed) / (2.0 * arc.deceleration);
        (speed >= arc.from.speed).then_some(arc.from.location - run)
    }

    /// The curve's speed at a location. `None` beyond the target, and in rear of the table.
    pub fn speed_at(&self, location: f64) -> Option<f64> {
        let arc = self.arcs.get(self.arcs.partition_point(|arc| arc.to.location > location))?;
        (location <= arc.from.location).then(|| arc.speed_at(location))
    }
}
