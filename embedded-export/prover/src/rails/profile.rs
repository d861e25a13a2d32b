//! The speeds and gradients along the track.

use pointwork_layout::{ASSUMED_SPEED, Gradient, Length, Project, Range, RangeKind, Speed, gaps};

use super::RailsError;
use super::network::{Network, Step};

pub struct Profile<'a> {
    network: &'a Network,
    /// The ranges that lie on each piece.
    ranges: Vec<Vec<&'a Range>>,
    /// The line speed where no range gives one.
    default_speed: Speed,
}

/// The extremes that a move meets on some track.
#[derive(Clone, Copy, Debug)]
pub struct Extremes {
    pub lowest_line_speed: Speed,
    pub highest_line_speed: Speed,
    /// The lowest line speed or restriction.
    pub lowest_limit: Speed,
    /// The steepest fall, as a positive gradient. It is zero if the track nowhere falls.
    pub fall: Gradient,
}

impl Extremes {
    fn level(line_speed: Speed) -> Self {
        Self {
            lowest_line_speed: line_speed,
            highest_line_speed: line_speed,
            lowest_limit: line_speed,
            fall: Gradient::ZERO,
        }
    }

    fn joined(self, other: Self) -> Self {
        Self {
            lowest_line_speed: self.lowest_line_speed.min(other.lowest_line_speed),
            highest_line_speed: self.highest_line_speed.max(other.highest_line_speed),
            lowest_limit: self.lowest_limit.min(other.lowest_limit),
            fall: self.fall.max(other.fall),
        }
    }
}

impl<'a> Profile<'a> {
    pub fn new(project: &'a Project, network: &'a Network) -> Result<Self, RailsError> {
        let mut ranges = vec![Vec::new(); network.pieces.len()];
        for range in &project.ranges {
            let holds_range = |&track: &usize| {
                let track = &project.tracks[track];
                range.from <= range.to && track.holds(range.from) && track.holds(range.to)
            };
            let Some(track) = project.tracks.position(&range.track).filter(holds_range) else {
                let (element, track) = (range.id.clone(), range.track.clone());
                return Err(RailsError::OffTrack { element, track });
            };
            let pieces = &network.pieces;
            let first = pieces.partition_point(|at| (at.track, at.to) <= (track, range.from));
            let end = pieces.partition_point(|at| (at.track, at.from) < (track, range.to));
            for on_piece in &mut ranges[first..end.max(first)] {
                on_piece.push(range);
            }
        }
        let default_speed = project.settings.line_speed.unwrap_or(ASSUMED_SPEED);
        Ok(Self { network, ranges, default_speed })
    }

    /// The extremes on the last part of each of these steps, which is at most as long as is given
    /// with the step. If that is no track at all, it counts as level and has the default speed.
    pub fn extremes(&self, parts: impl IntoIterator<Item = (Step, Length)>) -> Extremes {
        let extremes = parts.into_iter().filter_map(|(step, length)| self.last_part(step, length));
        extremes.reduce(Extremes::joined).unwrap_or(Extremes::level(self.default_speed))
    }

    /// The mean gradient on the last part of each of these steps, uphill positive and rounded down.
    pub fn mean_gradient(&self, parts: Vec<(Step, Length)>) -> Gradient {
        let (mut rise, mut run) = (0_i128, 0_i128);
        for (step, length) in parts {
            let span = self.last_span(step, length);
            run += i128::from((span.end - span.start).mm());
            for range in &self.ranges[step.piece] {
                if let RangeKind::Gradient(gradient) = range.kind {
                    let shared = range.to.min(span.end) - range.from.max(span.start);
                    let gradient = step.direction.pick(gradient, -gradient);
                    rise += i128::from(shared.mm().max(0)) * i128::from(gradient.units());
                }
            }
        }
        Gradient::from_units(rise.checked_div_euclid(run).unwrap_or(0) as i64)
    }

    fn last_span(&self, step: Step, length: Length) -> std::ops::Range<Length> {
        let piece = &self.network[step];
        let length = length.min(piece.length());
        step.direction.pick(piece.to - length..piece.to, piece.from..piece.from + length)
    }

    fn last_part(&self, step: Step, length: Length) -> Option<Extremes> {
        let (span, direction) = (self.last_span(step, length), step.direction);
        let on_piece = self.ranges[step.piece].iter().copied();
        let ranges = on_piece.filter(|range| range.from.max(span.start) < range.to.min(span.end));

        let line_speeds = ranges.clone().filter(|range| range.kind.is_line_speed(direction));
        let has_gap = !gaps(line_speeds, span.clone()).is_empty();
        let mut speeds = Vec::from_iter(has_gap.then_some(self.default_speed));
        let (mut restrictions, mut fall) = (Vec::new(), Gradient::ZERO);
        for range in ranges {
            match range.kind {
                RangeKind::Speed(limit) if limit.applies(direction) => speeds.push(limit.speed),
                RangeKind::SpeedRestriction(limit) if limit.applies(direction) => {
                    restrictions.push(limit.speed);
                }
                RangeKind::Gradient(rise) => fall = fall.max(direction.pick(-rise, rise)),
                RangeKind::Speed(_)
                | RangeKind::SpeedRestriction(_)
                | RangeKind::ReducedAdhesion
                | RangeKind::BrakeInhibition(_)
                | RangeKind::Platform(_)
                | RangeKind::Kilometrage(_) => {}
            }
        }
        let line = speeds.into_iter().map(Extremes::level).reduce(Extremes::joined)?;
        let lowest_limit = restrictions.into_iter().fold(line.lowest_limit, Speed::min);
        Some(Extremes { lowest_limit, fall, ..line })
    }
}
