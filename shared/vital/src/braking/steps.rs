//! Step functions of speed.

/// Enough for three of the standard's longest tables, merged.
const CAPACITY: usize = 24;

/// Rows of `(from, value)`. An edge belongs to the step below it, and the last has no upper end.
#[derive(Clone, Debug, PartialEq)]
pub struct Steps(heapless::Vec<(f64, f64), CAPACITY>);

impl Steps {
    /// `None` unless the edges rise from 0, all numbers are finite, and there is room for them.
    pub fn new(rows: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let mut steps = heapless::Vec::<(f64, f64), CAPACITY>::new();
        for (from, value) in rows {
            let rises = steps.last().map_or(from == 0.0, |last| from > last.0);
            steps
                .push(Some((from, value)).filter(|_| rises && (from + value).is_finite())?)
                .ok()?;
        }
        (!steps.is_empty()).then_some(Self(steps))
    }

    pub fn edges(&self) -> impl Iterator<Item = f64> + Clone {
        self.0.iter().map(|step| step.0)
    }

    pub fn at(&self, edge: f64) -> f64 {
        self.0.iter().rfind(|step| step.0 < edge).or(self.0.first()).map_or(0.0, |step| step.1)
    }

    /// The lowest value above `from` and up to `to`.
    pub fn lowest(&self, from: f64, to: f64) -> f64 {
        let within = self.0.iter().filter(|step| step.0 > from && step.0 < to);
        within.map(|step| step.1).fold(self.above(from), f64::min)
    }

    /// The highest value from 0 up to `to`.
    pub fn highest(&self, to: f64) -> f64 {
        self.0.iter().filter(|step| step.0 < to).map(|step| step.1).fold(self.at(0.0), f64::max)
    }

    /// The two functions joined value by value. `None` if there is no room for that.
    pub fn merged(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Option<Self> {
        let next = |&last: &f64| {
            self.edges().chain(other.edges()).filter(|&edge| edge > last).reduce(f64::min)
        };
        Self::new(
            core::iter::successors(Some(0.0), next)
                .map(|edge| (edge, join(self.above(edge), other.above(edge)))),
        )
    }

    fn above(&self, edge: f64) -> f64 {
        self.0.iter().rfind(|step| step.0 <= edge).map_or(0.0, |step| step.1)
    }
}
