//! The units of the lab. Each boots from the image in its [`Flash`], and knows nothing else but
//! what its wires and telegrams tell it. None does I/O or reads a clock.
//!
//! - [`Interlocking`] sets and locks routes, by the equations that a [`Listing`] prints.
//! - [`Ctc`] sends it orders, and shows its indications.
//! - [`Rbc`], [`Atc`] and [`BaliseGroup`] give trains their authorities.
//! - [`Onboard`] supervises a train.
//!
//! This crate serves the lab alone, and is no interface for other programs.

#![deny(clippy::wildcard_enum_match_arm)]

mod atc;
mod authority;
mod balise;
mod boot;
mod codes;
mod control_table;
mod ctc;
mod indications;
mod interlocking;
mod logic;
mod onboard;
mod rbc;
mod type_1;
mod type_2;

pub use atc::Atc;
use authority::Authority;
pub use balise::BaliseGroup;
pub use boot::{BootError, Flash};
pub use ctc::{Ctc, Order};
pub use interlocking::{
    Capacity, Denial, HeldOverlap, HeldRoute, Indicator, Interlocking, Lamp, Lines, Mode,
    Operation, Request, Retained, Voting, Worksite,
};
pub use logic::{ListedKind, ListedLiteral, ListedVariable, Listing, OnRestart, Reason};
pub use onboard::{Cab, Onboard, Source, SupervisionState};
pub use rbc::Rbc;

/// What one end of a link has counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkCounts {
    pub is_up: bool,
    pub good: u32,
    pub damaged: u32,
    /// The frames that were lost, late or out of order.
    pub missed: u32,
    pub repeated: u32,
    pub outages: u32,
}

/// What a code is about, by the ids of the project's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject<'a> {
    Station,
    Section(&'a str),
    /// A device's id, with `a` or `b` for the blades of a slip.
    Device(&'a str, Option<char>),
    Route {
        start: &'a str,
        end: &'a str,
        index: u32,
    },
}

/// A train route as telegrams name it: two endpoint numbers and an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TelegramRoute {
    pub start: u32,
    pub end: u32,
    pub index: u32,
}

impl From<&pointwork_image::records::Route> for TelegramRoute {
    fn from(route: &pointwork_image::records::Route) -> Self {
        Self { start: route.start.get(), end: route.end.get(), index: route.index.get() }
    }
}
