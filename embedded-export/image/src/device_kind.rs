//! The kinds of device that an interlocking works.

use thiserror::Error;

/// What a device is. Each kind's discriminant is its byte in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum DeviceKind {
    Points = 1,
    /// The blades at a slip's `a` end.
    SlipA = 2,
    /// The blades at a slip's `b` end.
    SlipB = 3,
    Derailer = 4,
    Signal = 5,
}

/// A byte that stands for nothing that this reader knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("the value {0} is unknown")]
pub struct UnknownValue(pub u8);

impl DeviceKind {
    /// `a` or `b` for the blades of a slip.
    pub const fn slip_end(self) -> Option<char> {
        match self {
            Self::SlipA => Some('a'),
            Self::SlipB => Some('b'),
            Self::Points | Self::Derailer | Self::Signal => None,
        }
    }
}

impl TryFrom<u8> for DeviceKind {
    type Error = UnknownValue;

    fn try_from(byte: u8) -> Result<Self, UnknownValue> {
        let kinds = [Self::Points, Self::SlipA, Self::SlipB, Self::Derailer, Self::Signal];
        kinds.into_iter().find(|&kind| kind as u8 == byte).ok_or(UnknownValue(byte))
    }
}
