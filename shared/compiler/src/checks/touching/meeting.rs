//! Which node the tracks at one place would form, by the directions in which they leave it.

use pointwork_layout::map::Course;
use pointwork_layout::{Joining, Side, Vector};

/// The cosine of 105°: no road through a node turns by more than 75°.
const OPPOSITE: f64 = -0.26;
/// The cosine of about 40°. Tracks that all leave this near their mean direction run side by side.
const SAME_WAY: f64 = 0.75;
/// In metres: how far along a course its direction is taken.
const NEAR: f64 = 8.0;

/// How a track leaves its open end.
pub enum Leaving {
    Along(Course),
    /// A unit vector on axes that may be mirrored, so it tells the toe but not the sides.
    Roughly(Vector),
}

/// The tracks' numbers in the order of their ports, and whether they can be joined. `None` if they
/// all leave the same way, as parallel tracks do that are cut at the edge of an area.
pub fn arrange(tracks: &[Leaving]) -> Option<(Vec<usize>, Joining)> {
    let meeting = Meeting { tracks, ways: tracks.iter().map(Leaving::way).collect() };
    if meeting.is_one_bundle() {
        return None;
    }
    Some(match meeting.ports() {
        Some((order, is_sure)) => (order, Joining::Possible { sides_assumed: !is_sure }),
        None => (Vec::from_iter(0..tracks.len()), Joining::Unclear),
    })
}

struct Meeting<'l> {
    tracks: &'l [Leaving],
    /// The direction of each track, as a unit vector.
    ways: Vec<Vector>,
}

impl Meeting<'_> {
    fn is_one_bundle(&self) -> bool {
        let mean = self.ways.iter().fold(Vector::default(), |sum, &way| sum + way).unit();
        self.ways.iter().all(|way| way.dot(mean) > SAME_WAY)
    }

    /// The order of the ports, and whether left and right are sure.
    fn ports(&self) -> Option<(Vec<usize>, bool)> {
        match self.tracks.len() {
            2 => self.face(0, 1).then(|| (vec![0, 1], true)),
            3 => {
                let merit = |&[_, a, b]: &[usize; 3]| self.closeness(a, b);
                let choices = [[0, 1, 2], [1, 2, 0], [2, 0, 1]].into_iter();
                let [toe, a, b] = choices.max_by(|x, y| merit(x).total_cmp(&merit(y)))?;
                let ([left, right], is_sure) = self.left_and_right(a, b);
                (self.face(toe, left) && self.face(toe, right))
                    .then(|| (vec![toe, left, right], is_sure))
            }
            4 => {
                let merit =
                    |&[a, b, c, d]: &[usize; 4]| self.closeness(a, b) + self.closeness(c, d);
                let choices = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]].into_iter();
                let [a, b, c, d] = choices.max_by(|x, y| merit(x).total_cmp(&merit(y)))?;
                let ([a_left, a_right], is_a_sure) = self.left_and_right(a, b);
                let ([b_left, b_right], is_b_sure) = self.left_and_right(c, d);
                // Two parallel lines that were given one place do not cross.
                let parts = |a: usize, b: usize| self.ways[a].cross(self.ways[b]).abs() > 1e-3;
                let crosses = (is_a_sure || parts(a, b)) && (is_b_sure || parts(c, d));
                (crosses && self.face(a_left, b_left) && self.face(a_right, b_right))
                    .then(|| (vec![a_left, a_right, b_left, b_right], is_a_sure && is_b_sure))
            }
            _ => None,
        }
    }

    fn closeness(&self, a: usize, b: usize) -> f64 {
        self.ways[a].dot(self.ways[b])
    }

    fn face(&self, a: usize, b: usize) -> bool {
        self.closeness(a, b) < OPPOSITE
    }

    /// Two tracks as left and right, and whether that is sure.
    fn left_and_right(&self, a: usize, b: usize) -> ([usize; 2], bool) {
        let side = match (&self.tracks[a], &self.tracks[b]) {
            (Leaving::Along(a), Leaving::Along(b)) => a.side_from(b),
            (Leaving::Roughly(_), _) | (_, Leaving::Roughly(_)) => None,
        };
        let is_left =
            side.map_or(self.ways[b].cross(self.ways[a]) >= 0.0, |side| side == Side::Left);
        (if is_left { [a, b] } else { [b, a] }, side.is_some())
    }
}

impl Leaving {
    fn way(&self) -> Vector {
        match self {
            // Half way at most, since a loop comes back to where it began.
            Self::Along(course) => {
                (course.at(NEAR.min(course.length() / 2.0)).point - course.at(0.0).point).unit()
            }
            Self::Roughly(way) => *way,
        }
    }
}
