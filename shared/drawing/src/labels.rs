//! Places labels where they touch no track, no symbol and no other label.

use std::collections::HashMap;

use pointwork_layout::{Id, Vector};

use crate::scene::Rect;
use crate::svg::{Svg, text_width};

const CELL: f64 = 2.0;
/// The longest line that is blocked, in pixels, and the largest box, in square pixels. Blocking
/// costs time and memory by length or area, and a stray coordinate can make either huge.
const LONGEST_BLOCKED: f64 = 50_000.0;
const LARGEST_BLOCKED: f64 = 1e6;
const HALF_HEIGHT: f64 = 5.0;
/// Longer names are cut on the plan. The inspector shows them whole.
const MAX_LETTERS: usize = 32;

/// A label's priority. Earlier variants are placed first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Signal,
    Points,
    Other,
    /// Left out where there is no room beside its anchor, even in print.
    Optional,
}

/// Points beside a symbol, each with the direction in which its label may lie from there.
pub type Places = Vec<(Vector, Vector)>;

struct Label {
    rank: Rank,
    text: String,
    places: Places,
    /// The element that this label names.
    element: Option<Id>,
}

#[derive(Default)]
pub struct LabelPlacer {
    wanted: Vec<Label>,
    /// A bit for each cell that is taken, 64 columns to a word.
    taken: HashMap<(i64, i64), u64>,
    placed_names: Vec<(Id, Rect)>,
}

impl LabelPlacer {
    pub fn want(&mut self, rank: Rank, text: &str, places: Places) {
        self.add(rank, text, places, None);
    }

    /// Asks for a name label. Pointing at it picks `element`.
    pub fn want_name(&mut self, element: &Id, rank: Rank, text: &str, places: Places) {
        self.add(rank, text, places, Some(element.clone()));
    }

    fn add(&mut self, rank: Rank, text: &str, places: Places, element: Option<Id>) {
        let cut = text.chars().nth(MAX_LETTERS).map(|_| '…');
        let text = text.chars().take(MAX_LETTERS).chain(cut).collect();
        self.wanted.push(Label { rank, text, places, element });
    }

    pub fn block(&mut self, a: Vector, b: Vector) {
        if ((b.x - a.x).abs() + CELL) * ((b.y - a.y).abs() + CELL) <= LARGEST_BLOCKED {
            for (word, bits) in words(a, b) {
                *self.taken.entry(word).or_default() |= bits;
            }
        }
    }

    pub fn block_line(&mut self, from: Vector, to: Vector) {
        if (to - from).length() > LONGEST_BLOCKED {
            return;
        }
        let steps = ((to.y - from.y).abs() / CELL).ceil().max(1.0);
        let at = |step: u32| from + (to - from) * (f64::from(step) / steps);
        for step in 0..steps as u32 {
            self.block(at(step), at(step + 1));
        }
    }

    /// `reach` is how far a label may move out on a leader line. What finds no room is left out.
    /// Returns where each element's name came to lie.
    pub fn place(mut self, reach: u32, svg: &mut Svg) -> Vec<(Id, Rect)> {
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.sort_by_key(|label| label.rank);
        let mut crowded =
            Vec::from_iter(wanted.into_iter().filter(|label| !self.try_place(label, 0.0, svg)));
        crowded.retain(|label| label.rank < Rank::Optional);
        for distance in (6..=reach).step_by(6) {
            crowded.retain(|label| !self.try_place(label, distance.into(), svg));
        }
        self.placed_names
    }

    fn try_place(&mut self, label: &Label, distance: f64, svg: &mut Svg) -> bool {
        let half = Vector::new(text_width(&label.text) / 2.0 + 1.0, HALF_HEIGHT);
        let centre_of = |edge: Vector, way: Vector| {
            let side = |part: f64| if part.abs() < 0.3 { 0.0 } else { part.signum() };
            edge + Vector::new(side(way.x) * (half.x + 3.0), side(way.y) * (half.y + 3.0))
        };
        let is_free = |centre: Vector| {
            words(centre - half, centre + half)
                .all(|(word, bits)| self.taken.get(&word).is_none_or(|taken| taken & bits == 0))
        };
        let places =
            label.places.iter().map(|&(anchor, way)| (anchor, anchor + way * distance, way));
        let Some((anchor, edge, way)) =
            places.into_iter().find(|&(_, edge, way)| is_free(centre_of(edge, way)))
        else {
            return false;
        };
        let centre = centre_of(edge, way);
        let area = Rect { min: centre - half, max: centre + half };
        self.block(area.min, area.max);
        self.placed_names.extend(label.element.clone().map(|id| (id, area)));
        if distance > 6.0 {
            svg.line("hair minor", [anchor, edge + way * 2.0]);
        }
        svg.text(
            if label.rank <= Rank::Points { "label" } else { "label minor" },
            centre,
            &label.text,
        );
        true
    }
}

/// The words that a rectangle covers, and its bits in each.
fn words(a: Vector, b: Vector) -> impl Iterator<Item = ((i64, i64), u64)> {
    let cells =
        |a: f64, b: f64| ((a.min(b) / CELL).floor() as i64, (a.max(b) / CELL).floor() as i64);
    let ((left, right), (top, bottom)) = (cells(a.x, b.x), cells(a.y, b.y));
    (left >> 6..=right >> 6).flat_map(move |word| {
        let (first, last) = ((left - word * 64).max(0), (right - word * 64).min(63));
        let bits = (u64::MAX << first) & (u64::MAX >> (63 - last));
        (top..=bottom).map(move |row| ((word, row), bits))
    })
}
