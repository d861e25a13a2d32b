//! What the codes of the framed links report or command.

use crate::UnknownValue;

/// What a code reports or commands. Each function's discriminant is its byte in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
#[non_exhaustive]
pub enum CodeFunction {
    /// Whether a section is occupied.
    TrackCircuit = 1,
    /// Whether any section of a route's path is occupied.
    RouteTrackCircuits = 2,
    /// Whether any section of a zone is occupied.
    IntervalZone = 3,
    /// Whether a signal shows proceed.
    Signal = 4,
    /// A route's state.
    Route = 5,
    LocalMode = 6,
    CentreMode = 7,
    CentreModeRequested = 8,
    LiesNormal = 9,
    MovesToNormal = 10,
    MovesToReverse = 11,
    LiesReverse = 12,
    RequestCentreMode = 13,
    HandOverToLocalMode = 14,
    ThrowToNormal = 15,
    ThrowToReverse = 16,
    SetRoute = 17,
    /// Cancels the route from a signal.
    CancelRoute = 18,
}

impl CodeFunction {
    pub const ALL: &[Self] = &[
        Self::TrackCircuit,
        Self::RouteTrackCircuits,
        Self::IntervalZone,
        Self::Signal,
        Self::Route,
        Self::LocalMode,
        Self::CentreMode,
        Self::CentreModeRequested,
        Self::LiesNormal,
        Self::MovesToNormal,
        Self::MovesToReverse,
        Self::LiesReverse,
        Self::RequestCentreMode,
        Self::HandOverToLocalMode,
        Self::ThrowToNormal,
        Self::ThrowToReverse,
        Self::SetRoute,
        Self::CancelRoute,
    ];

    /// The letters by which the code lists name this function.
    pub const fn abbreviation(self) -> &'static str {
        match self {
            Self::TrackCircuit => "TC",
            Self::RouteTrackCircuits => "TTC",
            Self::IntervalZone => "IZC",
            Self::Signal => "SIG",
            Self::Route => "RTE",
            Self::LocalMode => "LOC",
            Self::CentreMode => "CTC",
            Self::CentreModeRequested => "CMR",
            Self::LiesNormal => "SNI",
            Self::MovesToNormal => "SRN",
            Self::MovesToReverse => "SNR",
            Self::LiesReverse => "SRI",
            Self::RequestCentreMode => "CMC",
            Self::HandOverToLocalMode => "LMC",
            Self::ThrowToNormal => "SNC",
            Self::ThrowToReverse => "SRC",
            Self::SetRoute => "RSC",
            Self::CancelRoute => "RCC",
        }
    }
}

impl TryFrom<u8> for CodeFunction {
    type Error = UnknownValue;

    fn try_from(byte: u8) -> Result<Self, UnknownValue> {
        Self::ALL.iter().copied().find(|&function| function as u8 == byte).ok_or(UnknownValue(byte))
    }
}
