//! A route that is held, and what it still holds.

use super::{Cycle, Entry, Lock, Part, Table};
use crate::index::{DeviceIndex, RouteIndex, SectionIndex};
use crate::telegram::route_state;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub(super) entry: RouteIndex,
    pub(super) row: Entry,
    /// The route's signal may clear. Once it has gone back to stop, the route must be asked for
    /// again.
    pub(super) is_armed: bool,
    /// The route's machines have all been detected.
    pub(super) is_set: bool,
    /// The route's signal is ordered to proceed.
    pub(super) is_open: bool,
    pub(super) was_open: bool,
    /// A train waits at the route's signal, or may be running toward it.
    pub(super) is_approached: bool,
    pub(super) passage: Passage,
    /// Of the path's sections: how many a train has occupied in turn, and how many it has left.
    pub(super) reached: usize,
    pub(super) freed: usize,
    pub(super) has_overlap: bool,
    /// While the last section is occupied: the place in the path of the first occupied section, and
    /// the time by which a train there must be at rest.
    pub(super) arrival: Option<(usize, u64)>,
    /// Once the route is cancelled: the earliest time at which it may be freed.
    pub(super) release_ms: Option<u64>,
}

/// How far a train has been proved past the signal. A section that fails proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passage {
    Unproved,
    /// The first section became occupied while the approach was occupied.
    Front,
    /// After `Front`, the approach became clear.
    Rear,
}

impl Route {
    pub(super) const fn new(entry: RouteIndex, row: Entry) -> Self {
        Self {
            entry,
            row,
            is_armed: true,
            is_set: false,
            is_open: false,
            was_open: false,
            is_approached: true,
            passage: Passage::Unproved,
            reached: 0,
            freed: 0,
            has_overlap: true,
            arrival: None,
            release_ms: None,
        }
    }

    pub const fn entry(&self) -> usize {
        self.entry.get()
    }

    pub const fn entry_index(&self) -> RouteIndex {
        self.entry
    }

    /// How many of its sections have been released.
    pub const fn freed(&self) -> usize {
        self.freed
    }

    pub const fn has_overlap(&self) -> bool {
        self.has_overlap
    }

    pub const fn state(&self) -> route_state::State {
        match self {
            Self { release_ms: Some(_), .. } => route_state::State::Releasing,
            Self { reached: 1.., .. } => route_state::State::Occupied,
            Self { is_open: true, .. } => route_state::State::Cleared,
            Self { is_set: true, .. } => route_state::State::Locked,
            _ => route_state::State::Setting,
        }
    }

    /// Puts its signal to stop until the route is asked for again, as after a restart.
    pub const fn disarm(&mut self) {
        (self.is_armed, self.is_open) = (false, false);
    }

    pub(super) const fn holds(&self, part: Part, lock: &Lock) -> bool {
        match part {
            Part::Overlap => self.has_overlap,
            Part::Path | Part::Flank => lock.stage >= self.freed,
        }
    }

    pub(super) const fn is_entered(&self) -> bool {
        self.reached > 0
    }

    /// Whether `next` takes the place of this route's overlap.
    pub(super) fn is_continued_by(&self, next: &Self) -> bool {
        self.leads_to(next) && !next.row.is_shunting
    }

    /// Whether this route ends at the start signal of `next`. A route around a ring ends at its
    /// start signal, but does not count as leading to itself, or it would wait for itself.
    pub(super) fn leads_to(&self, next: &Self) -> bool {
        self.row.end_signal == Some(next.row.signal) && self.entry != next.entry
    }
}

impl<T: Table> Cycle<'_, T> {
    /// The locks that have not been released.
    pub(super) fn locks(&self, route: &Route, part: Part) -> impl Iterator<Item = Lock> {
        self.table.locks(route.entry, part).filter(move |lock| route.holds(part, lock))
    }

    pub(super) fn all_locks(&self, route: &Route) -> impl Iterator<Item = (Part, Lock)> {
        let of_part = move |part| self.locks(route, part).map(move |lock| (part, lock));
        Part::ALL.into_iter().flat_map(of_part)
    }

    /// The sections of the path that have not been released.
    pub(super) fn path(&self, route: &Route) -> impl Iterator<Item = SectionIndex> + Clone {
        self.table.sections(route.entry, Part::Path).skip(route.freed)
    }

    /// The route that is held from the end signal of `route`, and that no train has entered.
    pub(super) fn continuation(&self, route: &Route) -> Option<&Route> {
        self.routes().find(|next| route.is_continued_by(next) && !next.is_entered())
    }

    pub(super) fn contradicts(&self, route: &Route, lock: Lock) -> bool {
        self.all_locks(route)
            .any(|(_, held)| held.device == lock.device && held.state != lock.state)
    }

    /// Whether `next` needs a device of the route's overlap in its other state.
    pub(super) fn swings(&self, route: &Route, next: &Route) -> bool {
        route.is_continued_by(next)
            && self.locks(route, Part::Overlap).any(|lock| self.contradicts(next, lock))
    }

    /// The locks, less those of the overlap that a continuation has taken over.
    pub(super) fn locks_in_force(&self, route: &Route) -> impl Iterator<Item = Lock> {
        let next = self.continuation(route);
        let is_in_force = move |&(part, lock): &(Part, Lock)| {
            part != Part::Overlap || !next.is_some_and(|next| self.contradicts(next, lock))
        };
        self.all_locks(route).filter(is_in_force).map(|(_, lock)| lock)
    }

    pub(super) fn is_waited_at(&self, route: &Route) -> bool {
        route.row.approach_index().is_none_or(|section| !self.inputs.is_clear(section))
    }

    /// Whether a train is in the route, or may have been told that it can enter. A command comes
    /// before the cycle's work, so the approach is read afresh.
    pub(super) fn is_relied_on(&self, route: &Route) -> bool {
        route.was_open
            && (route.is_approached
                || self.is_waited_at(route)
                || route.is_entered()
                || self.path(route).any(|section| self.inputs.is_occupied(section)))
    }

    pub(super) fn may_move(&self, device: DeviceIndex) -> bool {
        self.table.section_of(device).is_none_or(|section| self.inputs.is_clear(section))
    }
}
