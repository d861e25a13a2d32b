//! Common arrangements of track, each a few strokes. Drawn over a line, they add only what is new.

use crate::{GRID, Spot, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stamp {
    Crossover,
    PassingLoop,
    Ladder,
}

impl Stamp {
    /// The strokes, with the first points at `anchor`. `flip` holds 1 or -1 for each axis.
    pub fn strokes(self, anchor: Spot, flip: Vector) -> Vec<Vec<Spot>> {
        let cells: &[&[[i32; 2]]] = match self {
            Self::Crossover => &[&[[-3, 0], [7, 0]], &[[-3, 4], [7, 4]], &[[0, 0], [4, 4]]],
            Self::PassingLoop => &[&[[-3, 0], [27, 0]], &[[0, 0], [4, 4], [20, 4], [24, 0]]],
            Self::Ladder => &[
                &[[-3, 0], [24, 0]],
                &[[0, 0], [12, 12], [24, 12]],
                &[[4, 4], [24, 4]],
                &[[8, 8], [24, 8]],
            ],
        };
        let spot = |&[x, y]: &[i32; 2]| {
            (Vector::from(anchor)
                + Vector::new(f64::from(x) * flip.x, f64::from(y) * flip.y) * GRID.into())
            .rounded()
        };
        cells.iter().map(|stroke| stroke.iter().map(spot).collect()).collect()
    }
}
