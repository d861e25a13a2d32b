//! What is done in the lab, recorded so that it can be done again after the layout has changed.

mod operation;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, RouteAnchor, RouteKey, Side, is_default};
use crate::{Metres, Speed};
pub use operation::{Operation, OverlapChoice, Worksite};

#[allow(deprecated)]
pub use crate::deprecated::Link;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Script {
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub voting: Voting,
    pub steps: Vec<Step>,
    /// The scenario runs until this time, or to its last step if that is later.
    #[serde(default)]
    pub until_ms: u32,
    /// What happened when the scenario was recorded. A replay is compared with this.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outcome: Option<Outcome>,
    /// An anchor for each route that the scenario names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub anchors: Vec<RouteAnchor>,
}

/// How the interlocking's channels must agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Voting {
    #[default]
    TwoOfTwo,
    TwoOfThree,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub at_ms: u32,
    #[serde(rename = "do")]
    pub action: Action,
}

/// What happened in a scenario. Order and timing do not count, since any edit may change them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Outcome {
    /// A route, for each time that its signal cleared.
    pub cleared: Vec<RouteKey>,
    /// A signal, for each time that a train passed it.
    pub passed: Vec<Id>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// An order given at the CTC console.
    Centre(Order),
    /// Confirms the hazardous order that waits at the console.
    Confirm,
    Withdraw,
    /// An order given at the station's local panel.
    Local(Order),
    Place(Placing),
    /// Takes the train with this number off the track.
    Remove(u32),
    Break(Fault),
    Repair(Fault),
    Arrive(Arrival),
    /// Tells the driver of the train with this number what to do.
    Drive(u32, Driving),
    /// Leaves a wagon somewhere in the section with this id.
    LeaveWagon(String),
    TakeWagon(String),
    /// An order that only the station's panel has.
    Operate(Operation),
    /// Couples the train with this number to the train or the wagon that it has drawn up to.
    Join(u32),
    Split(Splitting),
    /// The train with this number is driven from its other end from now on.
    ChangeEnds(u32),
}

/// Uncouples a train at rest. Its rear part becomes a train that is driven on sight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Splitting {
    /// The train's number, which its front part keeps.
    pub number: u32,
    pub front_length_m: Metres,
    /// The number by which later steps name the rear part.
    pub rear_number: u32,
}

impl Splitting {
    pub const fn new(number: u32, front_length_m: Metres, rear_number: u32) -> Self {
        Self { number, front_length_m, rear_number }
    }
}

/// A train that comes from an open end toward the first main signal, driven on sight. It starts at
/// that signal's stopping distance, as fast as its driver can still stop from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Arrival {
    /// The number by which later steps name the train.
    pub number: u32,
    pub train: Id,
    pub signal: Id,
    /// The train's length, if it is to be shorter than its data say.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length_m: Option<Metres>,
    /// The train's speed, if it is to be lower.
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_kmh: Option<Speed>,
}

impl Arrival {
    pub const fn new(number: u32, train: Id, signal: Id) -> Self {
        Self { number, train, signal, length_m: None, max_kmh: None }
    }
}

/// Until a train resumes, its driver heeds no signal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Driving {
    Halt,
    /// Runs on until the front is in the section with this id, and stops.
    Into(String),
    /// Runs on until the rear has left the section with this id, and stops.
    OutOf(String),
    Resume,
    /// Switches the on-board unit off at rest, and resumes on sight.
    OnSight,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    Set(RouteKey),
    /// Cancels the route from this signal.
    Cancel(Id),
    Throw(Machine, Lie),
    /// From the centre, this asks for control. From the local panel, it takes control.
    TakeControl,
    GiveControl,
}

/// Points, a derailer, or the blades at one end of a slip.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Machine {
    pub id: Id,
    /// Which end of a slip: `a` or `b`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blades: Option<char>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Lie {
    Left,
    Right,
    Passable,
    Derailing,
}

impl Lie {
    pub(crate) fn toward(side: Side) -> Self {
        side.pick(Self::Left, Self::Right)
    }

    pub(crate) fn side(self) -> Option<Side> {
        match self {
            Self::Left => Some(Side::Left),
            Self::Right => Some(Side::Right),
            Self::Passable | Self::Derailing => None,
        }
    }
}

/// Puts a train down, at rest in rear of a signal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Placing {
    /// The number by which later steps name the train.
    pub number: u32,
    pub train: Id,
    pub signal: Id,
    #[serde(default)]
    pub control: Control,
    /// The train's length, if it is to be shorter than its data say.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length_m: Option<Metres>,
}

/// Where a train's authorities come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Control {
    #[default]
    Radio,
    SpeedCodes,
    Balises,
    /// The driver obeys the signals, and nothing supervises that.
    OnSight,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fault {
    /// The machine cannot pass the middle of its travel.
    Jam(Machine),
    NoDetection(Machine),
    /// The signal is dark.
    Lamp(Id),
    /// The section with this id always reads as occupied.
    StuckOccupied(String),
    /// The section with this id always reads as clear. This is a failure to the wrong side, which
    /// no interlocking can survive.
    StuckClear(String),
    Drop(GroundLink),
    /// Delays the link's messages by this many milliseconds.
    Delay(GroundLink, u32),
    Repeat(GroundLink),
    Corrupt(GroundLink),
    /// Corrupts the memory of the interlocking's channel with this number, from 1.
    MemoryFlip(u8),
    Restart(GroundUnit),
    OtherRelease(GroundUnit),
    /// The driver of the train with this number ignores the speed limits.
    IgnoreLimits(u32),
    /// The clear lamp of a main or distant signal has failed.
    ClearLamp(Id),
    /// The caution lamp of a main signal has failed.
    CautionLamp(Id),
}

/// A link of the interlocking, named after the unit at its far end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "Link")]
pub enum GroundLink {
    Atc,
    Ctc,
    Rbc,
}

impl GroundLink {
    pub const ALL: [Self; 3] = [Self::Atc, Self::Ctc, Self::Rbc];

    pub const fn far_end(self) -> GroundUnit {
        match self {
            Self::Atc => GroundUnit::Atc,
            Self::Ctc => GroundUnit::Ctc,
            Self::Rbc => GroundUnit::Rbc,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum GroundUnit {
    Interlocking,
    Atc,
    Ctc,
    Rbc,
}

impl GroundUnit {
    pub const ALL: [Self; 4] = [Self::Interlocking, Self::Atc, Self::Ctc, Self::Rbc];

    pub const fn kind(self) -> super::UnitKind {
        match self {
            Self::Interlocking => super::UnitKind::Interlocking,
            Self::Atc => super::UnitKind::Atc,
            Self::Ctc => super::UnitKind::Ctc,
            Self::Rbc => super::UnitKind::Rbc,
        }
    }

    pub const fn noun(self) -> &'static str {
        self.kind().noun()
    }
}
