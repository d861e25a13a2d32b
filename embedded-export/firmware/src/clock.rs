//! The processor's clock. It bounds and measures the work of a cycle, and runs no timer of the
//! logic.

use core::fmt::{self, Display};

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub ticks_per_ms: u32,
    /// Reads a counter that rises with each tick, and wraps.
    pub now: fn() -> u32,
}

/// How long the cycles of the logic have taken.
#[derive(Clone, Copy, Debug)]
pub struct CycleTimes {
    count: u32,
    min_ticks: u32,
    max_ticks: u32,
}

impl CycleTimes {
    pub(crate) const NONE: Self = Self { count: 0, min_ticks: u32::MAX, max_ticks: 0 };

    pub(crate) fn record(&mut self, ticks: u32) {
        self.count = self.count.saturating_add(1);
        self.min_ticks = self.min_ticks.min(ticks);
        self.max_ticks = self.max_ticks.max(ticks);
    }

    pub const fn is_empty(&self) -> bool {
        self.count == 0
    }
}

impl Display for CycleTimes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { count, min_ticks, max_ticks } = self;
        write!(f, "cycles: {count}, each of {min_ticks} to {max_ticks} clock ticks")
    }
}
