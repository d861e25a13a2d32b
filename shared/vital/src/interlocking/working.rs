//! The cyclic work: throwing machines, and clearing signals.

use super::{Cycle, Drive, Lock, Part, Route, State, THROW_MS, Table};
use crate::index::DeviceIndex;

impl<T: Table> Cycle<'_, T> {
    /// Brings the routes up to date with the inputs, and sets every drive.
    pub fn work(mut self) {
        self.update_each(Self::follow);
        self.drop_finished();
        self.end_throws();
        self.start_throws();
        self.update_each(Self::judge_signal);
        self.drive();
    }

    /// Changes each route in turn, in view of all the others.
    pub(super) fn update_each(&mut self, change: impl Fn(&Self, &mut Route)) {
        for at in 0..self.memory.routes.len() {
            let Some(mut route) = self.route(at) else { return };
            change(self, &mut route);
            if let Some(slot) = self.memory.routes.get_mut(at) {
                *slot = Some(route);
            }
        }
    }

    fn route(&self, at: usize) -> Option<Route> {
        self.memory.routes.get(at).copied().flatten()
    }

    fn drop_finished(&mut self) {
        for at in (0..self.routes().count()).rev() {
            let Some(route) = self.route(at).filter(|route| self.is_finished(route)) else {
                continue;
            };
            if let Some([finished, rest @ ..]) = self.memory.routes.get_mut(at..) {
                *finished =
                    rest.iter_mut().take_while(|slot| slot.is_some()).last().and_then(Option::take);
            }
            self.pause_for_swing(&route);
        }
    }

    /// A throw goes on if its section becomes occupied, since halfway is the worst place to stop.
    fn end_throws(&mut self) {
        // Every drive is visited, even if its input is missing. A signal's order is taken back here.
        for (device, drive) in self.memory.drives.iter_mut().enumerate() {
            let detected = self.inputs.state_of(DeviceIndex::new(device));
            if drive.order.is_some_and(State::is_of_machine) && drive.order != detected {
                drive.has_failed = self.inputs.now_ms >= drive.until_ms;
                drive.order = drive.order.filter(|_| !drive.has_failed);
            } else {
                drive.order = None;
            }
        }
    }

    fn start_throws(&mut self) {
        let table = self.table;
        for at in 0..self.routes().count() {
            let Some(route) = self.route(at).filter(|route| route.is_armed) else { continue };
            for lock in Part::ALL.into_iter().flat_map(|part| table.locks(route.entry, part)) {
                if self.is_to_throw(&route, lock) {
                    self.start_throw(lock);
                }
            }
        }
    }

    fn is_to_throw(&self, route: &Route, lock: Lock) -> bool {
        let drive = self.memory.drive(lock.device_index());
        let is_against = |other: Lock| other.device == lock.device && other.state != lock.state;
        lock.state.is_of_machine()
            && drive.is_some_and(|drive| !drive.has_failed && drive.order != Some(lock.state))
            && !self.rests_as(lock)
            && self.may_move(lock.device_index())
            && self.locks_in_force(route).any(|in_force| in_force == lock)
            && !self.routes().any(|held| self.locks_in_force(held).any(is_against))
    }

    pub(super) fn start_throw(&mut self, lock: Lock) {
        let until_ms = self.inputs.now_ms.saturating_add(THROW_MS);
        if let Some(drive) = self.memory.drive_mut(lock.device_index()) {
            *drive = Drive { order: Some(lock.state), has_failed: false, until_ms, ..*drive };
        }
    }

    /// Whether the device is detected as the lock needs it, and has no order. A machine that has
    /// just been ordered away is still detected where it was.
    fn rests_as(&self, lock: Lock) -> bool {
        let order = self.memory.drive(lock.device_index()).and_then(|drive| drive.order);
        self.inputs.proves(lock) && order.is_none()
    }

    fn holds(&self, route: &Route, part: Part) -> bool {
        self.table.sections(route.entry, part).all(|section| self.inputs.is_clear(section))
            && self.table.locks(route.entry, part).all(|lock| self.rests_as(lock))
    }

    fn judge_signal(&self, route: &mut Route) {
        if !route.is_armed {
            return;
        }
        let is_set = |route: &Route| {
            self.locks_in_force(route)
                .all(|lock| !lock.state.is_of_machine() || self.rests_as(lock))
        };
        let has_overlap = match self.continuation(route).filter(|next| self.swings(route, next)) {
            Some(next) => is_set(next) && self.holds(next, Part::Path),
            None => route.has_overlap && self.holds(route, Part::Overlap),
        };
        let is_lit = |signal: DeviceIndex| self.inputs.state_of(signal).is_some();
        // Without a section, nothing would put the signal back behind a train.
        let may_open = self.path(route).next().is_some()
            && !route.is_entered()
            && self.holds(route, Part::Path)
            && self.holds(route, Part::Flank)
            && has_overlap
            && route.row.end_signal_index().is_none_or(is_lit);
        route.is_set = route.is_set || is_set(route);
        route.is_armed = may_open || !(route.is_open || route.is_entered());
        route.is_open = may_open;
        route.was_open |= may_open;
    }

    fn drive(&mut self) {
        for drive in self.memory.drives.iter_mut() {
            drive.is_locked = false;
        }
        let table = self.table;
        for at in 0..self.routes().count() {
            let Some(route) = self.route(at) else { continue };
            for part in Part::ALL {
                for lock in table.locks(route.entry, part).filter(|lock| route.holds(part, lock)) {
                    let Some(drive) = self.memory.drive_mut(lock.device_index()) else { continue };
                    drive.is_locked = true;
                    if route.is_open && lock.state == State::Proceed {
                        drive.order = Some(State::Proceed);
                    }
                }
            }
        }
    }
}
