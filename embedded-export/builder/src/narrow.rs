//! Narrows values to their fields. The compiler has already rounded them to the image's units, so a
//! value that does not fit exactly is an error.

use pointwork_layout::{Gradient, Speed};
use zerocopy::little_endian::{I32, U32};

use crate::ExportError;

pub fn fit<T: TryFrom<V>, V>(value: V, what: &'static str) -> Result<T, ExportError> {
    value.try_into().map_err(|_| ExportError::TooLarge(what))
}

pub fn number(value: impl TryInto<u32>) -> Result<U32, ExportError> {
    value.try_into().map(U32::new).map_err(|_| ExportError::TooLarge("number of records"))
}

/// Packs flags into a byte, with the first flag in bit 0.
pub fn bits<const N: usize>(flags: [bool; N]) -> u8 {
    flags.into_iter().rfold(0, |bits, is_set| bits << 1 | u8::from(is_set))
}

/// A speed in metres per hour, which is also the project's resolution.
pub fn speed(speed: Speed) -> Result<U32, ExportError> {
    fit(speed.units(), "speed").map(U32::new)
}

/// A gradient in millionths, which is also the project's resolution.
pub fn gradient(gradient: Gradient) -> Result<I32, ExportError> {
    fit(gradient.units(), "gradient").map(I32::new)
}

/// `value` times `scale`, which must be a whole number that fits 32 bits.
pub fn whole(value: f64, scale: f64, what: &'static str) -> Result<U32, ExportError> {
    let units = (value * scale).round();
    let fits = (0.0..=f64::from(u32::MAX)).contains(&units) && units / scale == value;
    if fits { Ok(U32::new(units as u32)) } else { Err(ExportError::TooLarge(what)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_does_not_fit_exactly_is_refused() {
        assert_eq!(whole(0.7, 1e6, "cell"), Ok(700_000.into()));
        for unfit in [0.699_999_9, -1.0, 1e4, f64::NAN] {
            assert_eq!(whole(unfit, 1e6, "cell"), Err(ExportError::TooLarge("cell")));
        }
        assert_eq!(speed(Speed::whole(-1)), Err(ExportError::TooLarge("speed")));
    }
}
