//! The geometry of the [`Schematic`]: its grid, vectors and lines.

use std::ops::{Add, Mul, Neg, Sub};

use crate::{End, Length, Schematic, Side, Spot, Track};

/// The pitch of the drawing grid, in schematic units.
pub const GRID: i32 = 20;

/// How far a point may lie from a line and still be on it. Spots are rounded to whole units.
pub(crate) const TOUCH: f64 = 0.75;

impl Schematic {
    /// A track's spots from start to end. `None` if one of its nodes is not drawn.
    pub fn spots(&self, track: &Track) -> Option<Vec<Spot>> {
        let bends = self.bends.get(&track.id).into_iter().flatten();
        let (start, end) = (self.nodes.get(&track.start.node)?, self.nodes.get(&track.end.node)?);
        Some([start].into_iter().chain(bends).chain([end]).copied().collect())
    }

    pub fn line(&self, track: &Track) -> Option<Polyline> {
        Polyline::through(self.spots(track)?.into_iter().map(Vector::from))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
}

impl Vector {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the right of this, on the drawing.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The direction alone. A vector with none points to the right.
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { Self::new(1.0, 0.0) }
    }

    /// A quarter turn to one side.
    pub fn turned(self, side: Side) -> Self {
        side.pick(Self::new(self.y, -self.x), Self::new(-self.y, self.x))
    }

    pub fn rounded(self) -> Spot {
        Spot { x: self.x.round() as i32, y: self.y.round() as i32 }
    }

    pub fn on_grid(self) -> Spot {
        let grid = f64::from(GRID);
        (Self::from((self * (1.0 / grid)).rounded()) * grid).rounded()
    }
}

impl From<Spot> for Vector {
    fn from(Spot { x, y }: Spot) -> Self {
        Self::new(x.into(), y.into())
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Vector {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// The corner of a path from `from` to `to` that is straight for one part and at 45 degrees for
/// the other. `None` if one part is enough.
pub(crate) fn elbow(from: Spot, to: Spot, diagonal_first: bool) -> Option<Spot> {
    let way = Vector::from(to) - from.into();
    let size = way.x.abs().min(way.y.abs());
    let diagonal = Vector::new(size.copysign(way.x), size.copysign(way.y));
    let corner = Vector::from(from) + if diagonal_first { diagonal } else { way - diagonal };
    Some(corner.rounded()).filter(|&corner| corner != from && corner != to)
}

/// The inner spots of a path at which it changes direction.
pub fn corners_of(mut path: Vec<Spot>) -> Vec<Spot> {
    path.dedup();
    let turns = |spots: &&[Spot]| {
        let [before, at, after] = [spots[0], spots[1], spots[2]].map(Vector::from);
        (at - before).cross(after - at) != 0.0 || (at - before).dot(after - at) < 0.0
    };
    path.windows(3).filter(turns).map(|spots| spots[1]).collect()
}

/// A schematic squeezes the railway lengthwise, so its slanted links stand for little track.
fn metres_per_unit(segment: Vector) -> f64 {
    if segment.y == 0.0 { 2.5 } else { 0.5 }
}

/// A drawn line. Places on it are given by the distance along it.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline(Vec<Vector>);

impl Polyline {
    /// The line through these points. `None` if there are none.
    pub fn through(points: impl IntoIterator<Item = Vector>) -> Option<Self> {
        let mut points = Vec::from_iter(points);
        points.dedup();
        (!points.is_empty()).then_some(Self(points))
    }

    pub fn points(&self) -> &[Vector] {
        &self.0
    }

    /// Each segment's distance along the line, first point and last point.
    pub fn segments(&self) -> impl Iterator<Item = (f64, Vector, Vector)> {
        self.0.windows(2).scan(0.0, |along, ends| {
            let start = *along;
            *along += (ends[1] - ends[0]).length();
            Some((start, ends[0], ends[1]))
        })
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|(_, from, to)| (to - from).length()).sum()
    }

    /// The point at a distance along the line, and the line's direction there.
    pub fn at(&self, distance: f64) -> (Vector, Vector) {
        let distance = distance.clamp(0.0, self.length());
        match self.segments().take_while(|&(along, ..)| along <= distance).last() {
            Some((along, from, to)) => {
                let direction = (to - from).unit();
                (from + direction * (distance - along), direction)
            }
            None => (self.0[0], Vector::default().unit()),
        }
    }

    /// The real length that the drawing suggests.
    pub(crate) fn suggested_length(&self) -> Length {
        Length::from_whole_metres(self.metres_up_to(f64::MAX).round() as i32)
    }

    /// The offset drawn at a distance along the line, on a track of the given length.
    pub fn offset_at(&self, distance: f64, length: Length) -> Length {
        length.scaled(
            self.metres_up_to(distance) / self.metres_up_to(f64::MAX).max(f64::MIN_POSITIVE),
        )
    }

    /// The inverse of [`offset_at`](Self::offset_at).
    pub fn distance_to(&self, offset: Length, length: Length) -> f64 {
        let mut metres = self.metres_up_to(f64::MAX) * offset.share_of(length);
        let runs = self.segments().map(|(_, from, to)| {
            let scale = metres_per_unit(to - from);
            let run = (metres / scale).clamp(0.0, (to - from).length());
            metres -= run * scale;
            run
        });
        runs.sum()
    }

    fn metres_up_to(&self, distance: f64) -> f64 {
        let run = |(along, from, to): (f64, Vector, Vector)| {
            (distance - along).clamp(0.0, (to - from).length()) * metres_per_unit(to - from)
        };
        self.segments().map(run).sum()
    }

    /// The direction in which the line leaves one of its ends.
    pub fn leaving(&self, end: End) -> Vector {
        end.pick(self.at(0.0).1, -self.at(f64::MAX).1)
    }

    /// The distance along the line to its nearest point, and the gap from there to `point`.
    pub fn nearest(&self, point: Vector) -> (f64, f64) {
        let on_segments = self.segments().map(|(along, from, to)| {
            let direction = (to - from).unit();
            let run = (point - from).dot(direction).clamp(0.0, (to - from).length());
            (along + run, (point - (from + direction * run)).length())
        });
        let nearest = on_segments.min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.unwrap_or_else(|| (0.0, (point - self.0[0]).length()))
    }

    pub fn touches(&self, point: Vector) -> bool {
        self.nearest(point).1 <= TOUCH
    }

    /// The corners that lie strictly between two distances along the line.
    pub fn corners(&self, from: f64, to: f64) -> impl Iterator<Item = Vector> {
        let inside = move |along: f64| along > from + TOUCH && along < to - TOUCH;
        self.segments().filter(move |&(along, ..)| inside(along)).map(|(_, corner, _)| corner)
    }

    /// The part between two distances along the line.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let (first, last) = (self.at(from).0, self.at(to).0);
        let mut points: Vec<_> = [first].into_iter().chain(self.corners(from, to)).collect();
        points.extend((points.last() != Some(&last)).then_some(last));
        Self(points)
    }

    /// The points where `other` crosses or touches this line without running along it.
    pub(crate) fn meetings(&self, other: &Self) -> Vec<Vector> {
        let pairs =
            self.segments().flat_map(|ours| other.segments().map(move |theirs| (ours, theirs)));
        let meeting =
            |((_, a, a_end), (_, b, b_end)): ((f64, Vector, Vector), (f64, Vector, Vector))| {
                let (ours, theirs) = (a_end - a, b_end - b);
                let turn = ours.cross(theirs);
                let (on_ours, on_theirs) =
                    ((b - a).cross(theirs) / turn, (b - a).cross(ours) / turn);
                let within = |share: f64| (-1e-9..=1.0 + 1e-9).contains(&share);
                (within(on_ours) && within(on_theirs)).then(|| a + ours * on_ours)
            };
        pairs.filter_map(meeting).collect()
    }
}
