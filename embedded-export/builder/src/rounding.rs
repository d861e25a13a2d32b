//! The one place where values are narrowed for an image. Nothing is cut, and the only value that
//! is rounded goes toward the restrictive side.

use pointwork_layout::{Gradient, Speed};
use zerocopy::little_endian::{I32, U32};

use crate::ExportError;

pub fn fit<T: TryFrom<V>, V>(value: V, what: &'static str) -> Result<T, ExportError> {
    value.try_into().map_err(|_| ExportError::TooLarge(what))
}

pub fn number(value: impl TryInto<u32>) -> Result<U32, ExportError> {
    value.try_into().map(U32::new).map_err(|_| ExportError::TooLarge("number of records"))
}

/// Metres per hour: the project's own resolution.
pub fn speed(speed: Speed) -> Result<U32, ExportError> {
    fit(speed.units(), "speed").map(U32::new)
}

/// Millionths: the project's own resolution.
pub fn gradient(gradient: Gradient) -> Result<I32, ExportError> {
    fit(gradient.units(), "gradient").map(I32::new)
}

/// Micrometres per second squared, rounded down.
pub fn deceleration(metres_per_s2: f64) -> Result<U32, ExportError> {
    let nearest = (metres_per_s2 * 1e6).round();
    // Judged by the value that the reader will compute, which a plain floor can still overshoot.
    let below = if nearest / 1e6 > metres_per_s2 { nearest - 1.0 } else { nearest };
    let fits = (1.0..=f64::from(u32::MAX)).contains(&below);
    fits.then(|| U32::new(below as u32)).ok_or(ExportError::TooLarge("deceleration"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deceleration_is_never_rounded_up() {
        for (exact, stored) in [
            (0.7, 700_000),
            (0.699_999_9, 699_999),
            (0.7f64.next_down(), 699_999),
            (1.000_000_9, 1_000_000),
        ] {
            assert_eq!(deceleration(exact), Ok(stored.into()));
        }
    }

    #[test]
    fn what_does_not_fit_is_refused() {
        for unfit in [0.0, -1.0, 0.000_000_9, 1e4, f64::NAN] {
            assert_eq!(deceleration(unfit), Err(ExportError::TooLarge("deceleration")));
        }
        assert_eq!(speed(Speed::whole(-1)), Err(ExportError::TooLarge("speed")));
    }
}
