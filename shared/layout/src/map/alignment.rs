//! An alignment as its track is measured, cut, joined and turned.

use super::{Course, Curve, Grid};
use crate::{Alignment, GeoLink, Gradient, Length, Plan, Project};

impl Project {
    /// The project's UTM grid. `None` unless its coordinates can be turned into degrees.
    pub fn grid(&self) -> Option<Grid> {
        Grid::named(self.geometry.coordinate_system.as_ref()?)
    }

    /// A track's course. `None` for a track with no plan, or whose plan has no length.
    pub fn course(&self, track: &str) -> Option<Course> {
        Course::of(self.geometry.alignments.get(track)?.plan.as_ref()?)
    }
}

impl Plan {
    /// A plan of these curves, without those shorter than a millimetre.
    pub fn of_curves<'c>(curves: impl IntoIterator<Item = &'c Curve>) -> Self {
        Self::Links(
            curves
                .into_iter()
                .map(GeoLink::from)
                .filter(|link| link.length > Length::ZERO)
                .collect(),
        )
    }

    /// The plan as links. A polyline's segments become straights.
    pub fn links(&self) -> Vec<GeoLink> {
        match self {
            Self::Links(links) => links.clone(),
            Self::Polyline(_) => {
                Course::of(self).iter().flat_map(Course::curves).map(GeoLink::from).collect()
            }
        }
    }

    /// The part of the plan between two shares of its length.
    fn part(&self, from: f64, to: f64) -> Option<Self> {
        let whole = Course::of(self)?;
        let part = whole.part(whole.length() * from, whole.length() * to)?;
        let mut plan = match self {
            Self::Links(_) => Self::of_curves(part.curves()),
            Self::Polyline(_) => {
                Self::Polyline(part.points(1.0).into_iter().map(Into::into).collect())
            }
        };
        if let Self::Polyline(points) = &mut plan {
            points.dedup();
        }
        Course::of(&plan).map(|_| plan)
    }

    fn reversed(&self) -> Self {
        match self {
            Self::Links(links) => Self::Links(
                links.iter().rev().map(|link| (&Curve::from(link).reversed()).into()).collect(),
            ),
            Self::Polyline(points) => Self::Polyline(points.iter().rev().copied().collect()),
        }
    }

    fn followed_by(&self, next: &Self) -> Self {
        match (self, next) {
            (Self::Polyline(first), Self::Polyline(second)) => {
                let mut points = [&first[..], second].concat();
                points.dedup();
                Self::Polyline(points)
            }
            _ => Self::Links([self.links(), next.links()].concat()),
        }
    }
}

impl Alignment {
    /// The height at an offset. `None` before the first height and beyond the last.
    pub fn height_at(&self, offset: Length) -> Option<Length> {
        let next = self.heights.partition_point(|&(at, _)| at < offset);
        let &(to, after) = self.heights.get(next)?;
        if to == offset {
            return Some(after);
        }
        let &(from, before) = self.heights.get(next.checked_sub(1)?)?;
        Some(before + (after - before).scaled((offset - from).share_of(to - from)))
    }

    /// The gradient from each height to the next. Neighbours with the same gradient are merged.
    pub fn gradients(&self) -> Vec<(std::ops::Range<Length>, Gradient)> {
        let mut gradients: Vec<(std::ops::Range<Length>, Gradient)> = Vec::new();
        for pair in self.heights.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
            let [(from, low), (to, high)] = [pair[0], pair[1]];
            let Some(gradient) =
                Gradient::new(1000.0 * (high - low).metres() / (to - from).metres())
            else {
                continue;
            };
            match gradients.last_mut() {
                Some(last) if (last.0.end, last.1) == (from, gradient) => last.0.end = to,
                _ => gradients.push((from..to, gradient)),
            }
        }
        gradients
    }

    /// The alignment of the stretch between two offsets of a track of the given length.
    pub fn part(&self, from: Length, to: Length, length: Length) -> Self {
        let edge = |offset| Some((offset, self.height_at(offset)?));
        let inner =
            self.heights.iter().copied().filter(|&(offset, _)| from < offset && offset < to);
        let heights = edge(from).into_iter().chain(inner).chain(edge(to).filter(|_| from < to));
        Self {
            plan: self
                .plan
                .as_ref()
                .and_then(|plan| plan.part(from.share_of(length), to.share_of(length))),
            heights: heights.map(|(offset, height)| (offset - from, height)).collect(),
        }
    }

    /// The alignment after its track, of the given length, has been turned round.
    pub fn reversed(&self, length: Length) -> Self {
        Self {
            plan: self.plan.as_ref().map(Plan::reversed),
            heights: self
                .heights
                .iter()
                .rev()
                .map(|&(offset, height)| (length - offset, height))
                .collect(),
        }
    }

    /// The alignment of two tracks of the given lengths once they are joined. If only one has a
    /// plan, the plan is dropped, since it would be stretched over both.
    pub fn followed_by(&self, next: &Self, [first, second]: [Length; 2]) -> Self {
        let plan = match (&self.plan, &next.plan) {
            (Some(plan), Some(next)) => Some(plan.followed_by(next)),
            (plan, None) if second == Length::ZERO => plan.clone(),
            (None, next) if first == Length::ZERO => next.clone(),
            _ => None,
        };
        let later = next.heights.iter().map(|&(offset, height)| (offset + first, height));
        let mut heights = Vec::from_iter(self.heights.iter().copied().chain(later));
        heights.dedup_by_key(|&mut (offset, _)| offset);
        Self { plan, heights }
    }
}
