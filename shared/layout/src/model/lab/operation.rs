//! The orders that only the station's panel has.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Lie, Machine};
use crate::{Id, RouteKey};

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
            Self::Free(route) => std::slice::from_ref(route),
            Self::Block(_) | Self::Unblock(_) | Self::Force(..) => &[],
        }
    }

    pub(crate) fn routes_mut(&mut self) -> &mut [RouteKey] {
        match self {
            Self::SetThrough(routes) => routes,
            Self::Free(route) => std::slice::from_mut(route),
            Self::Block(_) | Self::Unblock(_) | Self::Force(..) => &mut [],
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
            Self::Force(machine, _) => Some(&machine.id),
            Self::SetThrough(_) | Self::Free(_) => None,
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
