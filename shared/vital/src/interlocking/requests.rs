//! What an operator may ask for, and why it may be refused.

use thiserror::Error;

use super::{Cycle, Lock, Part, RELEASE_MS, Route, State, Table};
use crate::index::{DeviceIndex, RouteIndex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Sets the route of an entry. If the route is held already, its signal may clear again.
    Set(usize),
    /// Cancels the routes from a signal.
    Cancel(usize),
    Throw(usize, State),
}

/// Why a command is refused. A route is named by its entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("the table has no such route or machine")]
    Unknown,
    #[error("the route is forbidden")]
    Forbidden,
    #[error("a train has entered the route")]
    InUse,
    #[error("it conflicts with entry {0}")]
    Conflict(usize),
    #[error("device {device} is locked by entry {by}")]
    Locked { device: usize, by: usize },
    #[error("it would move the overlap of entry {0}, which a train relies on")]
    OverlapInUse(usize),
    #[error("the section of device {0} is occupied")]
    Occupied(usize),
    #[error("no route is set from the signal")]
    NothingToCancel,
    #[error("there is no room for another route")]
    NoRoom,
}

impl<T: Table> Cycle<'_, T> {
    /// A command that is refused changes nothing, and is not kept for later.
    pub fn command(&mut self, command: Command) -> Result<(), Refusal> {
        match command {
            Command::Set(entry) => self.set(RouteIndex::new(entry)),
            Command::Cancel(signal) => self.cancel(DeviceIndex::new(signal)),
            Command::Throw(device, state) => self.throw(Lock { device, state, stage: 0 }),
        }
    }

    fn set(&mut self, entry: RouteIndex) -> Result<(), Refusal> {
        let new = Route::new(entry, self.table.entry(entry).ok_or(Refusal::Unknown)?);
        let old = self.routes().find(|held| held.entry == entry).copied();
        if new.row.is_forbidden {
            return Err(Refusal::Forbidden);
        } else if old.is_some_and(|held| held.is_entered()) {
            return Err(Refusal::InUse);
        }
        let others = || self.routes().filter(|held| held.entry != entry);
        if let Some(other) = others().find(|held| self.is_excluded_by(&new, held)) {
            return Err(Refusal::Conflict(other.entry()));
        }
        others().try_for_each(|held| self.check_locks(&new, held, old.is_some()))?;
        let is_pinned = |lock: &Lock| {
            lock.state.is_of_machine()
                && !self.inputs.proves(*lock)
                && !self.may_move(lock.device_index())
        };
        if let Some(lock) = self.locks_in_force(&new).find(is_pinned) {
            return Err(Refusal::Occupied(lock.device));
        }

        let is_its_place = |slot: &&mut Option<Route>| slot.is_none_or(|held| held.entry == entry);
        let place = self.memory.routes.iter_mut().find(is_its_place).ok_or(Refusal::NoRoom)?;
        let renewed = |old| Route { is_armed: true, has_overlap: true, release_ms: None, ..old };
        *place = Some(old.map_or(new, renewed));
        let table = self.table;
        for lock in Part::ALL.into_iter().flat_map(|part| table.locks(entry, part)) {
            if let Some(drive) = self.memory.drive_mut(lock.device_index()) {
                drive.has_failed = false;
            }
        }
        if old.is_none() {
            self.pause_for_swing(&new);
        }
        Ok(())
    }

    /// A route that is partly released excludes only by what it still holds.
    fn is_excluded_by(&self, new: &Route, held: &Route) -> bool {
        let overlap = self.table.sections(held.entry, Part::Overlap).filter(|_| held.has_overlap);
        let is_needed = |section| {
            let mut parts = Part::ALL.into_iter();
            parts.any(|part| self.table.sections(new.entry, part).any(|needed| needed == section))
        };
        !self.table.are_compatible(new.entry, held.entry)
            && (held.freed == 0 || self.path(held).chain(overlap).any(is_needed))
    }

    /// A route that `is_renewed` has moved any overlap already.
    fn check_locks(&self, new: &Route, held: &Route, is_renewed: bool) -> Result<(), Refusal> {
        let is_continuation = new.is_continued_by(held) && !held.is_entered();
        for (part, wanted) in self.all_locks(new) {
            let clashes = |(_, lock): &(Part, Lock)| {
                lock.device == wanted.device && lock.state != wanted.state
            };
            for (held_part, _) in self.all_locks(held).filter(clashes) {
                if held_part == Part::Overlap && held.is_continued_by(new) {
                    if !is_renewed && self.is_relied_on(held) {
                        return Err(Refusal::OverlapInUse(held.entry()));
                    }
                } else if !(part == Part::Overlap && is_continuation) {
                    return Err(Refusal::Locked { device: wanted.device, by: held.entry() });
                }
            }
        }
        Ok(())
    }

    /// The signal of a route whose overlap `next` moves, or moves back, is at stop meanwhile. It then
    /// clears again by itself.
    pub(super) fn pause_for_swing(&mut self, next: &Route) {
        self.update_each(|cycle, route| route.is_open &= !cycle.swings(route, next));
    }

    fn cancel(&mut self, signal: DeviceIndex) -> Result<(), Refusal> {
        if self.routes().all(|route| route.row.signal_index() != signal) {
            return Err(Refusal::NothingToCancel);
        }
        self.update_each(|cycle, route| {
            if route.row.signal_index() == signal {
                let wait_ms = if cycle.is_relied_on(route) { RELEASE_MS } else { 0 };
                route.release_ms.get_or_insert(cycle.inputs.now_ms.saturating_add(wait_ms));
                route.disarm();
            }
        });
        Ok(())
    }

    fn throw(&mut self, wanted: Lock) -> Result<(), Refusal> {
        let device = wanted.device_index();
        let holds =
            |route: &&Route| self.all_locks(route).any(|(_, lock)| lock.device_index() == device);
        if !wanted.state.is_of_machine() || self.memory.drive(device).is_none() {
            Err(Refusal::Unknown)
        } else if let Some(holder) = self.routes().find(holds) {
            Err(Refusal::Locked { device: device.get(), by: holder.entry() })
        } else if !self.may_move(device) {
            Err(Refusal::Occupied(device.get()))
        } else {
            self.start_throw(wanted);
            Ok(())
        }
    }
}
