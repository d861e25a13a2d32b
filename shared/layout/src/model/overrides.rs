//! Where the engineer has the last word on a route's row of the control table.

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
    /// A flank section or a foul section that need not be clear.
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
}

impl Override {
    pub fn new(route: RouteKey, cell: Cell, reason: &str) -> Self {
        Self { route, cell, reason: reason.to_owned() }
    }

    /// Whether two overrides are about the same cell, so that only one can hold.
    pub fn rivals(&self, other: &Self) -> bool {
        self.route == other.route
            && match (&self.cell, &other.cell) {
                (Cell::Speed(_), Cell::Speed(_))
                | (Cell::OverlapLength(_), Cell::OverlapLength(_))
                | (Cell::OverlapDelay(_), Cell::OverlapDelay(_))
                | (Cell::HoldTime(_), Cell::HoldTime(_)) => true,
                (
                    Cell::AlsoClear(one) | Cell::NotClear(one),
                    Cell::AlsoClear(other) | Cell::NotClear(other),
                ) => one == other,
                (Cell::AlsoLock(one, _), Cell::AlsoLock(other, _)) => one == other,
                (one, other) => one == other,
            }
    }

    /// The keys of the route, and of another that the cell names.
    pub(crate) fn routes_mut(&mut self) -> impl Iterator<Item = &mut RouteKey> {
        let other = if let Cell::AlsoExcludes(other) = &mut self.cell { Some(other) } else { None };
        [&mut self.route].into_iter().chain(other)
    }
}
