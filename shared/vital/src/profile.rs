//! Step functions of location, such as the gradient profile and the MRSP.
//!
//! Locations are whole millimetres, so that edges which should coincide do.

use core::ops::Range;

use thiserror::Error;

/// A value that holds from `from_mm` up to `to_mm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch<T> {
    pub from_mm: i64,
    pub to_mm: i64,
    pub value: T,
}

impl<T> Stretch<T> {
    /// The stretch as the front of a train meets it: the value holds until the rear has left.
    pub fn delayed(self, train_length_mm: i64) -> Self {
        Self { to_mm: self.to_mm.saturating_add(train_length_mm), ..self }
    }
}

/// A value that holds up to the next step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step<T> {
    pub from_mm: i64,
    pub value: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("the profile has more steps than its buffer")]
pub struct BufferTooSmall;

/// The buffer that [`lowest`] needs at most.
pub const fn most_steps(stretches: usize) -> usize {
    stretches.saturating_mul(2).saturating_add(1)
}

/// The lowest value of all stretches at each location of `span`, and `elsewhere` where none holds.
pub fn lowest<T: Copy + Ord>(
    stretches: impl Iterator<Item = Stretch<T>> + Clone,
    elsewhere: T,
    span: Range<i64>,
    buffer: &mut [Step<T>],
) -> Result<&[Step<T>], BufferTooSmall> {
    let (mut used, mut previous) = (0usize, None);
    let mut next = Some(span.start);
    // Each turn moves on to a later edge, and there are only two for each stretch.
    while let Some(from_mm) = next {
        let holding =
            stretches.clone().filter(|stretch| (stretch.from_mm..stretch.to_mm).contains(&from_mm));
        let value = holding.map(|stretch| stretch.value).min().unwrap_or(elsewhere);
        if previous.replace(value) != Some(value) {
            *buffer.get_mut(used).ok_or(BufferTooSmall)? = Step { from_mm, value };
            used = used.saturating_add(1);
        }
        let edges = stretches.clone().flat_map(|stretch| [stretch.from_mm, stretch.to_mm]);
        next = edges.filter(|&edge| edge > from_mm && edge < span.end).min();
    }
    buffer.get(..used).ok_or(BufferTooSmall)
}

/// The value that holds at a location. `None` in rear of the first step.
pub fn value_at<T: Copy>(steps: &[Step<T>], location_mm: i64) -> Option<T> {
    let begun = steps.partition_point(|step| step.from_mm <= location_mm);
    Some(steps.get(begun.checked_sub(1)?)?.value)
}
