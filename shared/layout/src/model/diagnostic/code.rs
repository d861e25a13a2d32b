//! The kinds of diagnostic.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Scripts rely on these codes, so none is ever renamed.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Code {
    UnreadableFile,
    ImportFault,
    ImportAssumed,
    ImportSkipped,
    ExportLoss,

    EmptyLayout,
    DuplicateId,
    DanglingReference,
    NoSuchPort,
    UnconnectedPort,
    PortUsedTwice,
    BeyondTrack,
    ContradictingRanges,
    InvalidValue,
    InvalidTrain,
    InvalidNationalValue,
    InvalidScenario,
    KeyIgnored,
    SignalsCoincide,

    LengthAssumed,
    SidesAssumed,
    GradientAssumed,
    SpeedAssumed,
    TurnoutSpeedMissing,

    InvalidAlignment,
    AlignmentMissing,
    AlignmentGap,
    AlignmentKink,
    AlignmentLength,
    SidesContradicted,
    GradientContradicted,
    RadiusTooTight,

    NoRouteFromSignal,
    TooManyRoutes,
    RouteSearchLimit,
    NoSuchRoute,
    CannotBrake,
    SignalSpacingShort,
    ReleaseSpeedLow,

    DetectorMissing,
    ApproachNeededClear,
    OverlapShort,
    TooManyOverlaps,
    FlankUnprotected,
    FlankContested,
    AuditRouteLacking,
    AuditRouteImpossible,
    AuditPositionDiffers,
    RouteIndexChanged,

    LinkTooSlow,
    BaliseGroupMissing,
    BaliseGroupTooSmall,
    NumbersNotPinned,
    TooManyCodes,
    BadTelegram,
    TelegramNotRead,

    ForbiddenRouteGone,
    ChosenOverlapGone,
    WaiverUnused,

    InvalidUnit,
    SafetyTargetMissed,
    ImageRefused,
    NotRebuilt,
    StaleImage,
    CommandFailed,

    LabViolation,
    LabTestFailed,
    AuditLogBroken,

    // A new code goes at the end, since a program may have cast the others to numbers.
    ReleaseSpeedUnsafe,
    GradientOverrun,
    RouteWithoutSection,
    PinnedCodeRetired,
    ScenarioOutdated,
    FlashAddressMissing,
    CounterNotRaised,
    EarlierReleaseDiffers,
    NameShared,
    EndsTouch,
    HandWorked,
    OutOfUse,
    LogicLeftOut,
    ProofViolated,
    ProofUndecided,
    SignalFoul,
    DistantTooNear,
    OverrideUnusable,
    LocalAreaUnusable,
    OverlapChoiceUnused,
    DistantWithoutMain,
    SightingShort,
    AuditRouteJoined,
    AuditOverlapDiffers,
    AuditFlankDiffers,
    AuditSectionDiffers,
    RouteEndNotAllowed,
    MarkerLightBalises,
    DerailerFoul,
    TurnoutContradicted,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
