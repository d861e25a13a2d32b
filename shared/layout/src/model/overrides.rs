//! Where the engineer has the last word on a route's row of the control table.

use std::mem::{Discriminant, discriminant};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::lab::{Lie, Machine};
use super::{Id, RouteKey};
use crate::{Length, Seconds, Speed};

/// Changes one derived cell. The logic is written from the result, and the proof is run on that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Override {
    pub route: RouteKey,
    pub cell: Cell,
    pub reason: String,
}

/// What an [`Override`] says. A section is named by its id.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cell {
    /// A lower speed, over the whole route.
    #[serde(rename = "speed_kmh")]
    Speed(Speed),
    /// How far the route's overlaps reach.
    #[serde(rename = "overlap_mm")]
    OverlapLength(Length),
    /// The time from a train's entering the last section until the overlap is freed.
    #[serde(rename = "overlap_delay_s")]
    OverlapDelay(Seconds),
    /// For how long the route is held if it is cancelled while a train may rely on it.
    #[serde(rename = "hold_s")]
    HoldTime(Seconds),
    /// A further section that must be clear.
    AlsoClear(String),
    /// A section that need not be clear. One of the path is still locked, and freed in its turn.
    NotClear(String),
    /// A further machine that is laid and locked.
    AlsoLock(Machine, Lie),
    /// A further signal that is held at stop.
    AlsoAtStop(Id),
    /// This element does not protect the route, so that flank is protected from further away. Points
    /// that two routes contest are then left to the other.
    NotProtectedBy(Id),
    /// A further route that may not be set together with this one.
    AlsoExcludes(RouteKey),
    /// A conflicting route that may be set together with this one.
    NotExcludes(RouteKey),
    /// A machine that is neither laid, locked nor detected for the route. Nothing takes its place.
    NotLocked(Machine),
    /// A signal that is not held at stop. Nothing takes its place.
    NotAtStop(Id),
    /// A further shunting signal that is cleared with the route.
    AlsoCleared(Id),
    /// A shunting signal on the route that is not cleared with it.
    NotCleared(Id),
    /// A machine or a signal is freed with this section of the path.
    FreedWith(Machine, String),
    /// Whether the signal clears while the route's last section is occupied.
    MayBeOccupied(bool),
    /// A further section in which a train may rely on the route.
    AlsoApproach(String),
    /// A section in which a train is not taken to rely on the route.
    NotApproach(String),
    /// Whether a train is assumed to rely on the route, whatever the approach sections show.
    AlwaysApproached(bool),
    /// A nearer danger point, as its distance beyond the end signal.
    #[serde(rename = "danger_point_mm")]
    DangerPoint(Length),
    /// What the route's signal shows, whatever the next signal does.
    Aspect(ProceedAspect),
    /// Whether the route's signal indicates the route's end.
    ShowsDirection(bool),
}

/// What a main signal shows for a train route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProceedAspect {
    Caution,
    Clear,
}

/// What an override is about. A route can have only one override of each.
#[derive(PartialEq)]
enum Topic<'a> {
    WholeCell(Discriminant<Cell>),
    Clear(&'a str),
    Approach(&'a str),
    Lock(&'a Machine),
    Signal(&'a Id),
    Guard(&'a Id),
    Release(&'a Machine),
    Conflict(&'a RouteKey),
}

impl Cell {
    fn topic(&self) -> Topic<'_> {
        match self {
            Self::AlsoClear(section) | Self::NotClear(section) => Topic::Clear(section),
            Self::AlsoApproach(section) | Self::NotApproach(section) => Topic::Approach(section),
            Self::AlsoLock(machine, _) | Self::NotLocked(machine) => Topic::Lock(machine),
            Self::AlsoAtStop(signal)
            | Self::NotAtStop(signal)
            | Self::AlsoCleared(signal)
            | Self::NotCleared(signal) => Topic::Signal(signal),
            Self::NotProtectedBy(guard) => Topic::Guard(guard),
            Self::FreedWith(device, _) => Topic::Release(device),
            Self::AlsoExcludes(other) | Self::NotExcludes(other) => Topic::Conflict(other),
            Self::Speed(_)
            | Self::OverlapLength(_)
            | Self::OverlapDelay(_)
            | Self::HoldTime(_)
            | Self::MayBeOccupied(_)
            | Self::AlwaysApproached(_)
            | Self::DangerPoint(_)
            | Self::Aspect(_)
            | Self::ShowsDirection(_) => Topic::WholeCell(discriminant(self)),
        }
    }
}

impl Override {
    pub fn new(route: RouteKey, cell: Cell, reason: &str) -> Self {
        Self { route, cell, reason: reason.to_owned() }
    }

    /// Whether two overrides are about the same cell, so that only one can hold.
    pub fn rivals(&self, other: &Self) -> bool {
        self.route == other.route && self.cell.topic() == other.cell.topic()
    }

    /// Why the override cannot hold whatever the layout is, if these others are stored before it.
    #[doc(hidden)]
    pub fn fault(&self, earlier: &[Self]) -> Option<&'static str> {
        if self.reason.trim().is_empty() {
            return Some("it gives no reason");
        }
        let has_rival = earlier.iter().any(|other| other.rivals(self));
        has_rival.then_some("an earlier override is about the same cell")
    }

    /// The keys of the route, and of another that the cell names.
    pub(crate) fn routes_mut(&mut self) -> impl Iterator<Item = &mut RouteKey> {
        let other = if let Cell::AlsoExcludes(other) | Cell::NotExcludes(other) = &mut self.cell {
            Some(other)
        } else {
            None
        };
        [&mut self.route].into_iter().chain(other)
    }
}
