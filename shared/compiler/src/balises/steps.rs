//! Profiles in a telegram's units. A lower value is always the more restrictive, and every rounding
//! here goes that way: values down, and the stretch of each value outward.

use pointwork_layout::Length;
use pointwork_vital::profile::{self, Step, Stretch};

/// The unit of distance that Q_SCALE selects.
#[derive(Clone, Copy)]
pub struct Scale {
    pub code: i64,
    mm: i64,
}

impl Scale {
    /// Metres if 15 bits of them reach `distance`, and otherwise tens of metres.
    pub fn reaching(distance: Length) -> Self {
        if distance < Length::from_whole_metres(32_766) {
            Self { code: 1, mm: 1000 }
        } else {
            Self { code: 2, mm: 10_000 }
        }
    }

    pub fn down(self, distance: Length) -> i64 {
        distance.mm().div_euclid(self.mm)
    }

    pub fn up(self, distance: Length) -> i64 {
        -self.down(-distance)
    }

    pub fn unit(self) -> Length {
        Length::from_mm(self.mm)
    }
}

/// Where each value begins, and the value or values.
pub type Steps<const N: usize> = Vec<(i64, [i64; N])>;

/// The lowest code in each unit of distance from `start` to `end`.
pub fn along<T: Copy>(
    stretches: &[Stretch<T>],
    code: impl Fn(T) -> i64,
    start: Length,
    end: i64,
    scale: Scale,
) -> Steps<1> {
    let widened = stretches.iter().map(|stretch| {
        let [from, to] = [stretch.from_mm, stretch.to_mm].map(|mm| Length::from_mm(mm) - start);
        // Points have no length. Their speed holds on both sides, so that it outlives a new profile
        // from a group at the same place.
        let margin = Length::from_mm((from == to).into());
        Stretch {
            from_mm: scale.down(from - margin),
            to_mm: scale.up(to + margin),
            value: code(stretch.value),
        }
    });
    let mut buffer = vec![Step::default(); profile::most_steps(stretches.len())];
    let steps =
        profile::lowest(widened, 0, 0..end, &mut buffer).expect("the buffer is sized for them");
    steps.iter().map(|step| (step.from_mm, [step.value])).collect()
}

/// For each cell of a grid, by its number, the lowest values of the steps that reach into it.
pub fn on_grid<const N: usize>(steps: &Steps<N>, grid: &[i64]) -> Steps<N> {
    let cell = |at: usize| {
        let first = steps.iter().rposition(|step| step.0 <= grid[at]).unwrap_or(0);
        let within = steps[first..].iter().enumerate().take_while(|(nth, step)| {
            *nth == 0 || grid.get(at + 1).is_none_or(|&next| step.0 < next)
        });
        Some((at as i64, within.map(|(_, step)| step.1).reduce(lower)?))
    };
    let mut cells = Vec::from_iter((0..grid.len()).filter_map(cell));
    cells.dedup_by_key(|step| step.1);
    cells
}

/// Merges neighbours, where that costs least, until there are at most `max_steps`. Returns whether
/// there were too many.
pub fn coarsen<const N: usize>(steps: &mut Steps<N>, end: i64, max_steps: usize) -> bool {
    let had_too_many = steps.len() > max_steps;
    while steps.len() > max_steps.max(1) {
        let loss = |at: usize| {
            let merged = lower(steps[at].1, steps[at + 1].1);
            let lost = |at: usize| {
                let width = steps.get(at + 1).map_or(end, |next| next.0) - steps[at].0;
                width * (0..N).map(|column| steps[at].1[column] - merged[column]).sum::<i64>()
            };
            lost(at) + lost(at + 1)
        };
        let at = (0..steps.len() - 1).min_by_key(|&at| loss(at)).unwrap_or(0);
        steps[at].1 = lower(steps[at].1, steps.remove(at + 1).1);
        steps.dedup_by_key(|step| step.1);
    }
    had_too_many
}

fn lower<const N: usize>(a: [i64; N], b: [i64; N]) -> [i64; N] {
    std::array::from_fn(|at| a[at].min(b[at]))
}
