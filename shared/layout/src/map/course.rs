//! Curves end to end: the plan of one track, ready for measuring.

use super::{Curve, Pose};
use crate::{End, Length, Plan, Side, Track, Vector};

/// It has at least one curve, and each of them has a length.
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
        let curves = Vec::from_iter(curves.into_iter().filter(|own| own.length > 0.0));
        let ends = curves.iter().scan(0.0, |run, own| {
            *run += own.length;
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
                Self::through(&Vec::from_iter(points.iter().map(|&own| own.into())))
            }
        }
    }

    pub fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// Each curve, with the distance to its start.
    pub fn placed(&self) -> impl Iterator<Item = (f64, &Curve)> {
        self.ends.iter().zip(&self.curves).map(|(end, own)| (end - own.length, own))
    }

    pub fn length(&self) -> f64 {
        self.ends[self.ends.len() - 1]
    }

    /// What lies beyond either end is at that end.
    pub fn at(&self, along: f64) -> Pose {
        let place = self.ends.partition_point(|&end| end < along).min(self.curves.len() - 1);
        let curve = &self.curves[place];
        curve.at((along - self.ends[place] + curve.length).clamp(0.0, curve.length))
    }

    /// How far along it an offset of its track lies.
    pub fn along(&self, offset: Length, track: &Track) -> f64 {
        self.length() * offset.share_of(track.length)
    }

    pub fn offset(&self, along: f64, track: &Track) -> Length {
        track.length.scaled(along / self.length())
    }

    /// As a train runs that enters at this end.
    pub fn from_end(&self, end: End) -> Self {
        let reversed =
            (end == End::End).then(|| Self::new(self.curves.iter().rev().map(Curve::reversed)));
        reversed.flatten().unwrap_or_else(|| self.clone())
    }

    pub fn part(&self, from: f64, to: f64) -> Option<Self> {
        Self::new(self.placed().map(|(start, own)| {
            let [from, to] = [from, to].map(|along| (along - start).clamp(0.0, own.length));
            own.part(from, to)
        }))
    }

    /// A polyline that stays within `tolerance` of it.
    pub fn points(&self, tolerance: f64) -> Vec<Vector> {
        let after = self.curves.iter().flat_map(|own| {
            let chords = own.chords(tolerance);
            (1..=chords).map(move |chord| own.at(own.length * chord as f64 / chords as f64).point)
        });
        [self.curves[0].start.point].into_iter().chain(after).collect()
    }

    pub fn nearest(&self, point: Vector) -> Nearest {
        let mut best = Nearest { along: 0.0, distance: f64::INFINITY };
        for (start, own) in self.placed() {
            // No place on a curve is further from its start than its length.
            if (point - own.start.point).length() - own.length >= best.distance {
                continue;
            }
            let guesses = own.chords(1.0);
            for guess in 0..guesses {
                let foot = own.foot(point, own.length * (guess as f64 + 0.5) / guesses as f64);
                let distance = (point - own.at(foot).point).length();
                if distance < best.distance {
                    best = Nearest { along: start + foot, distance };
                }
            }
        }
        best
    }

    /// The side on which it lies from another course that starts at the same place, where the two
    /// have first parted by a hand's breadth. `None` if they never do.
    pub fn side_from(&self, other: &Self) -> Option<Side> {
        const PARTED: f64 = 0.1;
        let (shorter, origins) =
            (self.length().min(other.length()), [self, other].map(|own| own.at(0.0).point));
        let reaches = (0..12).map(|doubling| f64::from(8 << doubling).min(shorter));
        let offsets = reaches.map(|reach| {
            let (ours, theirs) =
                (self.at(reach).point - origins[0], other.at(reach).point - origins[1]);
            (theirs.unit().cross(ours), PARTED.min(reach / 200.0))
        });
        let mut parted = offsets.filter(|(offset, least)| offset.abs() > *least);
        parted.next().map(|(offset, _)| if offset > 0.0 { Side::Left } else { Side::Right })
    }
}
