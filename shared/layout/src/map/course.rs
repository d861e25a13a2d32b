//! Curves end to end: the plan of one track, ready for measuring.

use super::{Curve, Pose};
use crate::{End, Length, Plan, Side, Track, Vector};

/// A chain of at least one curve, each of which has a length.
#[derive(Clone, Debug, PartialEq)]
pub struct Course {
    curves: Vec<Curve>,
    /// The distance to the end of each curve.
    ends: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nearest {
    pub along: f64,
    pub distance: f64,
}

impl Course {
    pub fn new(curves: impl IntoIterator<Item = Curve>) -> Option<Self> {
        let curves = Vec::from_iter(curves.into_iter().filter(|curve| curve.length > 0.0));
        let ends = curves.iter().scan(0.0, |run, curve| {
            *run += curve.length;
            Some(*run)
        });
        let ends = Vec::from_iter(ends);
        (!curves.is_empty()).then_some(Self { curves, ends })
    }

    pub fn through(points: &[Vector]) -> Option<Self> {
        Self::new(points.windows(2).map(|ends| Curve::straight(ends[0], ends[1])))
    }

    pub fn of(plan: &Plan) -> Option<Self> {
        match plan {
            Plan::Links(links) => Self::new(links.iter().map(Curve::from)),
            Plan::Polyline(points) => {
                Self::through(&Vec::from_iter(points.iter().map(|&point| point.into())))
            }
        }
    }

    pub fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// Each curve, with the distance to its start.
    pub fn placed(&self) -> impl Iterator<Item = (f64, &Curve)> {
        self.ends.iter().zip(&self.curves).map(|(end, curve)| (end - curve.length, curve))
    }

    pub fn length(&self) -> f64 {
        self.ends[self.ends.len() - 1]
    }

    /// The pose at a distance along the course. A distance beyond either end gives that end.
    pub fn at(&self, along: f64) -> Pose {
        let place = self.ends.partition_point(|&end| end < along).min(self.curves.len() - 1);
        let curve = &self.curves[place];
        curve.at((along - self.ends[place] + curve.length).clamp(0.0, curve.length))
    }

    /// How far along the course an offset of its track lies.
    pub fn along(&self, offset: Length, track: &Track) -> f64 {
        self.length() * offset.share_of(track.length)
    }

    pub fn offset(&self, along: f64, track: &Track) -> Length {
        track.length.scaled(along / self.length())
    }

    /// The course as a train runs it that enters at this end.
    pub fn from_end(&self, end: End) -> Self {
        let reversed =
            (end == End::End).then(|| Self::new(self.curves.iter().rev().map(Curve::reversed)));
        reversed.flatten().unwrap_or_else(|| self.clone())
    }

    pub fn part(&self, from: f64, to: f64) -> Option<Self> {
        Self::new(self.placed().map(|(start, curve)| {
            let [from, to] = [from, to].map(|along| (along - start).clamp(0.0, curve.length));
            curve.part(from, to)
        }))
    }

    /// A polyline that stays within `tolerance` of the course.
    pub fn points(&self, tolerance: f64) -> Vec<Vector> {
        let after = self.curves.iter().flat_map(|curve| {
            let chords = curve.chords(tolerance);
            (1..=chords)
                .map(move |chord| curve.at(curve.length * chord as f64 / chords as f64).point)
        });
        [self.curves[0].start.point].into_iter().chain(after).collect()
    }

    pub fn nearest(&self, point: Vector) -> Nearest {
        let mut best = Nearest { along: 0.0, distance: f64::INFINITY };
        for (start, curve) in self.placed() {
            // No place on a curve is further from its start than its length.
            if (point - curve.start.point).length() - curve.length >= best.distance {
                continue;
            }
            let guesses = curve.chords(1.0);
            for guess in 0..guesses {
                let foot = curve.foot(point, curve.length * (guess as f64 + 0.5) / guesses as f64);
                let distance = (point - curve.at(foot).point).length();
                if distance < best.distance {
                    best = Nearest { along: start + foot, distance };
                }
            }
        }
        best
    }

    /// The side of `other` on which this course lies, where the two have first parted by a hand's
    /// breadth. Both must start at the same place. `None` if they never part.
    pub fn side_from(&self, other: &Self) -> Option<Side> {
        const PARTED: f64 = 0.1;
        let (shorter, origins) =
            (self.length().min(other.length()), [self, other].map(|course| course.at(0.0).point));
        let reaches = (0..12).map(|doubling| f64::from(8 << doubling).min(shorter));
        let offsets = reaches.map(|reach| {
            let (ours, theirs) =
                (self.at(reach).point - origins[0], other.at(reach).point - origins[1]);
            (theirs.unit().cross(ours), PARTED.min(reach / 200.0))
        });
        let mut parted = offsets.filter(|(offset, min_offset)| offset.abs() > *min_offset);
        parted.next().map(|(offset, _)| if offset > 0.0 { Side::Left } else { Side::Right })
    }
}
