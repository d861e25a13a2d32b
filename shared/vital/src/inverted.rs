//! Data kept twice, one copy inverted (Gyenes, "Remote controlled traffic for small railway
//! stations"). A stuck bit or a wiped stretch of memory cannot hit both copies in a way that agrees.

use core::hint::black_box;
use core::num::NonZeroUsize;

use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("its tables and their inverted copy differ at byte {offset}")]
pub struct CopiesDiffer {
    pub offset: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Copies<'a> {
    pub plain: &'a [u8],
    pub inverted: &'a [u8],
}

impl Copies<'_> {
    /// Compares the whole of both copies at once.
    pub fn check(self) -> Result<(), CopiesDiffer> {
        Patrol::new(NonZeroUsize::MAX).step(self).map(drop)
    }

    fn len(self) -> usize {
        self.plain.len().max(self.inverted.len())
    }

    fn agree_at(self, offset: usize) -> bool {
        self.plain.get(offset).zip(self.inverted.get(offset)).is_some_and(|(&a, &b)| a == !b)
    }
}

/// Compares the copies a slice at a time, round and round. A difference is never forgotten.
#[derive(Clone, Copy, Debug)]
pub struct Patrol {
    bytes_per_step: NonZeroUsize,
    next: Result<usize, CopiesDiffer>,
}

impl Patrol {
    pub const fn new(bytes_per_step: NonZeroUsize) -> Self {
        Self { bytes_per_step, next: Ok(0) }
    }

    /// The patrol that covers `copies` in at most `steps` steps: as many as the unit has cycles in
    /// one monitoring period.
    pub fn within(steps: NonZeroUsize, copies: Copies<'_>) -> Self {
        Self::new(
            NonZeroUsize::new(copies.len().div_ceil(steps.get())).unwrap_or(NonZeroUsize::MIN),
        )
    }

    /// Checks the next slice, and says whether that completed a round.
    pub fn step(&mut self, copies: Copies<'_>) -> Result<bool, CopiesDiffer> {
        // The compiler takes borrowed memory to stay as it is, and could reuse an earlier round.
        let (copies, start) = (black_box(copies), self.next?);
        let end = start.saturating_add(self.bytes_per_step.get()).min(copies.len());
        self.next = match (start..end).find(|&offset| !copies.agree_at(offset)) {
            Some(offset) => Err(CopiesDiffer { offset }),
            None if end == copies.len() => Ok(0),
            None => Ok(end),
        };
        self.next.map(|next| next == 0)
    }
}
