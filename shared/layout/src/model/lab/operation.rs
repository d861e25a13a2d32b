//! The orders that only the station's panel has.

use std::borrow::Borrow;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Lie, Machine};
use crate::{Id, Length, RouteKey};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Operation {
    /// Sets all of these routes or none. Each starts where the one before it ends.
    SetThrough(Vec<RouteKey>),
    Block(Worksite),
    /// Lifts a block, once it is confirmed.
    Unblock(Worksite),
    /// An emergency order, which must be confirmed: frees a cancelled route whatever its sections
    /// show.
    Free(RouteKey),
    /// An emergency order, which must be confirmed: throws a machine whatever its section shows.
    Force(Machine, Lie),
    /// Sets a route with one of its other overlaps.
    SetWithOverlap(RouteKey, OverlapChoice),
    /// Hands the local shunting area of this machine over to the shunter.
    HandOver(Machine),
    /// The shunter gives back the local shunting area of this machine.
    Return(Machine),
    /// The shunter throws a machine of an area that has been handed over.
    ThrowLocally(Machine, Lie),
}

/// One of the overlaps among which the operator may choose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapChoice {
    #[serde(rename = "length_mm")]
    pub length: Length,
    /// The tracks that it runs on, in order.
    pub tracks: Vec<Id>,
}

impl OverlapChoice {
    pub fn new(length: Length, tracks: Vec<Id>) -> Self {
        Self { length, tracks }
    }

    /// Its length and its way, as in `100 m over T1, T2`. `name` gives a track's name.
    pub fn words<'a, N: Borrow<str>>(&'a self, name: impl Fn(&'a Id) -> N) -> String {
        format!("{} over {}", self.length, Vec::from_iter(self.tracks.iter().map(name)).join(", "))
    }
}

/// What can be blocked for works.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Worksite {
    /// The section with this id.
    Section(String),
    Signal(Id),
    Machine(Machine),
}

impl Operation {
    #[doc(hidden)]
    pub fn routes(&self) -> &[RouteKey] {
        match self {
            Self::SetThrough(routes) => routes,
            Self::Free(route) | Self::SetWithOverlap(route, _) => std::slice::from_ref(route),
            Self::Block(_)
            | Self::Unblock(_)
            | Self::Force(..)
            | Self::HandOver(_)
            | Self::Return(_)
            | Self::ThrowLocally(..) => &[],
        }
    }

    pub(crate) fn routes_mut(&mut self) -> &mut [RouteKey] {
        match self {
            Self::SetThrough(routes) => routes,
            Self::Free(route) | Self::SetWithOverlap(route, _) => std::slice::from_mut(route),
            Self::Block(_)
            | Self::Unblock(_)
            | Self::Force(..)
            | Self::HandOver(_)
            | Self::Return(_)
            | Self::ThrowLocally(..) => &mut [],
        }
    }

    /// The signal or the machine that the order is for.
    #[doc(hidden)]
    pub fn element(&self) -> Option<&Id> {
        match self {
            Self::Block(site) | Self::Unblock(site) => match site {
                Worksite::Section(_) => None,
                Worksite::Signal(id) | Worksite::Machine(Machine { id, .. }) => Some(id),
            },
            Self::Force(machine, _)
            | Self::HandOver(machine)
            | Self::Return(machine)
            | Self::ThrowLocally(machine, _) => Some(&machine.id),
            Self::SetThrough(_) | Self::SetWithOverlap(..) | Self::Free(_) => None,
        }
    }

    pub(crate) fn section(&self) -> Option<&str> {
        if let Self::Block(Worksite::Section(id)) | Self::Unblock(Worksite::Section(id)) = self {
            Some(id)
        } else {
            None
        }
    }
}
