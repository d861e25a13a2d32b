//! One straight, arc or clothoid.

use std::f64::consts::{FRAC_PI_2, TAU};

use libm::{atan2, remainder, sin, sincos};

use crate::{Bearing, GeoLink, Length, MapPoint, Vector};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub point: Vector,
    pub heading: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve {
    pub start: Pose,
    pub length: f64,
    /// The curvature at the start and at the end. A curve to the left is positive.
    pub curvatures: [f64; 2],
}

impl Pose {
    /// The pose at `from` that faces `to`.
    pub fn toward(from: Vector, to: Vector) -> Self {
        Self { point: from, heading: atan2(to.y - from.y, to.x - from.x) }
    }

    pub fn direction(self) -> Vector {
        unit(self.heading)
    }

    pub fn reversed(self) -> Self {
        Self { heading: self.heading + TAU / 2.0, ..self }
    }

    /// The shorter turn to the other's heading. One to the left is positive.
    pub fn turn_to(self, other: Self) -> f64 {
        remainder(other.heading - self.heading, TAU)
    }

    pub fn bearing(self) -> Bearing {
        Bearing::new((FRAC_PI_2 - self.heading).to_degrees().rem_euclid(360.0)).unwrap_or_default()
    }
}

impl Curve {
    pub fn straight(from: Vector, to: Vector) -> Self {
        Self { start: Pose::toward(from, to), length: (to - from).length(), curvatures: [0.0; 2] }
    }

    /// The arc that leaves `start` and reaches `end`.
    pub fn arc(start: Pose, end: Vector) -> Self {
        let chord = Self::straight(start.point, end);
        let half_turn = start.turn_to(chord.start);
        let length = chord.length / sinc(half_turn);
        let curvature = if length > 0.0 { 2.0 * half_turn / length } else { 0.0 };
        Self { start, length, curvatures: [curvature; 2] }
    }

    /// The clothoid that leaves `start` and arrives as `end`, by the method of Bertolazzi and
    /// Frego.
    pub fn between(start: Pose, end: Pose) -> Option<Self> {
        let chord = Self::straight(start.point, end.point);
        let (first, last) = (chord.start.turn_to(start), chord.start.turn_to(end));
        // Against the chord, the heading is first + (last − first − a) t + a t² for t from 0 to 1.
        let run = |a: f64| integrate(first, last - first - a, a);
        let mut a = 3.0 * (first + last);
        for _ in 0..8 {
            let (miss, nudge) = (run(a).y, 1e-6);
            if miss.abs() < 1e-13 {
                break;
            }
            a -= miss * nudge / (run(a + nudge).y - miss);
        }
        let length = chord.length / run(a).x;
        let curvatures = [last - first - a, last - first + a].map(|turn| turn / length);
        (length > 0.0 && run(a).y.abs() < 1e-9).then_some(Self { start, length, curvatures })
    }

    pub fn curvature_at(&self, along: f64) -> f64 {
        let [start, end] = self.curvatures;
        if start == end || self.length <= 0.0 {
            start
        } else {
            start + (end - start) * along / self.length
        }
    }

    pub fn at(&self, along: f64) -> Pose {
        let (Pose { point, heading }, first) = (self.start, self.curvatures[0]);
        let (steady, growing) = (first * along, (self.curvature_at(along) - first) * along / 2.0);
        let run = if growing == 0.0 {
            unit(heading + steady / 2.0) * sinc(steady / 2.0)
        } else {
            integrate(heading, steady, growing)
        };
        Pose { point: point + run * along, heading: heading + steady + growing }
    }

    pub fn end(&self) -> Pose {
        self.at(self.length)
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            start: self.at(from),
            length: to - from,
            curvatures: [from, to].map(|along| self.curvature_at(along)),
        }
    }

    pub fn reversed(&self) -> Self {
        let [start, end] = self.curvatures;
        Self { start: self.end().reversed(), length: self.length, curvatures: [-end, -start] }
    }

    /// The distance along the curve at which it is nearest to `point`, searching around `guess`.
    pub fn foot(&self, point: Vector, guess: f64) -> f64 {
        let mut along = guess.max(0.0).min(self.length);
        for _ in 0..12 {
            let at = self.at(along);
            let (away, direction) = (point - at.point, at.direction());
            // Seen from near the centre of a curve, every place is about as near.
            let leverage = (1.0 - self.curvature_at(along) * direction.cross(away)).max(0.2);
            let next = (along + away.dot(direction) / leverage).max(0.0).min(self.length);
            if (std::mem::replace(&mut along, next) - next).abs() < 1e-6 {
                break;
            }
        }
        along
    }

    /// How many equal chords it takes to stay within `tolerance` of the curve.
    pub(super) fn chords(&self, tolerance: f64) -> usize {
        let sharpest = self.curvatures[0].abs().max(self.curvatures[1].abs());
        ((self.length * (sharpest / (8.0 * tolerance)).sqrt()).ceil() as usize).clamp(1, 4096)
    }
}

impl From<MapPoint> for Vector {
    fn from(MapPoint(east, north): MapPoint) -> Self {
        Self::new(east.metres(), north.metres())
    }
}

/// Rounds to the nearest millimetre.
impl From<Vector> for MapPoint {
    fn from(point: Vector) -> Self {
        Self(millimetres(point.x), millimetres(point.y))
    }
}

impl From<&GeoLink> for Curve {
    fn from(link: &GeoLink) -> Self {
        let curvature =
            |radius: Length| if radius == Length::ZERO { 0.0 } else { -1.0 / radius.metres() };
        Self {
            start: Pose {
                point: link.start.into(),
                heading: FRAC_PI_2 - link.bearing.value().to_radians(),
            },
            length: link.length.metres(),
            curvatures: link.radii.map(curvature),
        }
    }
}

impl From<&Curve> for GeoLink {
    fn from(curve: &Curve) -> Self {
        let radii = curve.curvatures.map(|curvature| millimetres(-1.0 / curvature));
        Self::new(curve.start.point.into(), curve.start.bearing(), millimetres(curve.length), radii)
    }
}

/// Rounds to a length. A value that no layout can have gives 0, which as a radius means straight.
fn millimetres(metres: f64) -> Length {
    Length::from_metres(metres).unwrap_or_default()
}

fn unit(heading: f64) -> Vector {
    let (sine, cosine) = sincos(heading);
    Vector::new(cosine, sine)
}

fn sinc(angle: f64) -> f64 {
    if angle == 0.0 { 1.0 } else { sin(angle) / angle }
}

/// The mean direction of the heading a + b t + c t², for t from 0 to 1. Five-point Gauss-Legendre
/// on panels of half a radian is exact to about 10⁻¹².
fn integrate(a: f64, b: f64, c: f64) -> Vector {
    const POINTS: [(f64, f64); 5] = [
        (0.046_910_077_030_668, 0.118_463_442_528_094_5),
        (0.230_765_344_947_158_5, 0.239_314_335_249_683_2),
        (0.5, 0.284_444_444_444_444_4),
        (0.769_234_655_052_841_5, 0.239_314_335_249_683_2),
        (0.953_089_922_969_332, 0.118_463_442_528_094_5),
    ];
    let panels = ((2.0 * b.abs() + 8.0 * c.abs()) as u32).min(255) + 1;
    let terms = (0..panels).flat_map(|panel| {
        POINTS.map(|(t, weight)| ((f64::from(panel) + t) / f64::from(panels), weight))
    });
    let sum =
        terms.fold(Vector::default(), |sum, (t, weight)| sum + unit(a + (b + c * t) * t) * weight);
    sum * (1.0 / f64::from(panels))
}
