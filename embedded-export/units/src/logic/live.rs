//! The equations together with the values that a cycle has left.

use pointwork_vital::index::RouteIndex;
use pointwork_vital::interlocking::Drive;
use pointwork_vital::logic::{Kind, Label, Literal, Role, Subject};
use pointwork_vital::telegram::route_state;

use super::wiring::{DeviceVariables, RouteVariables, Wiring};
use crate::HeldRoute;

/// These and the orders say which of an equation's terms applies, rather than whether it holds.
const SELECTORS: [Role; 3] = [Role::SetAccepted, Role::HoldsOverlap, Role::ChoiceAsked];

#[derive(Clone, Copy)]
pub struct Live<'a> {
    pub wiring: &'a Wiring<'a>,
    pub values: &'a [u8],
    pub timers: &'a [u32],
    /// The time since that cycle. The timers have yet to count it.
    pub age_ms: u32,
}

impl Live<'_> {
    pub fn is_on(self, variable: usize) -> bool {
        Literal::of(variable).is_true(self.values)
    }

    /// Whether the logic has a variable with this label, and that variable is on.
    pub fn has_on(self, label: Label) -> bool {
        self.is_some_on(self.wiring.number(label))
    }

    /// The labels of the variables with this role that are on.
    pub fn all_on(self, role: Role) -> impl Iterator<Item = Label> {
        let on = self.wiring.with_role(role).iter().filter(move |&&number| self.is_on(number));
        on.map(move |&number| self.wiring.labels[number])
    }

    fn is_some_on(self, variable: Option<usize>) -> bool {
        variable.is_some_and(|variable| self.is_on(variable))
    }

    pub fn label(self, literal: Literal) -> Label {
        self.wiring.labels[literal.variable]
    }

    /// The literals that give an equation its value. If a term holds, they are all of that term's.
    /// Otherwise they are the false ones of the term that comes nearest to holding.
    pub fn deciding_literals(self, variable: usize) -> impl Iterator<Item = Literal> {
        let is_false = move |literal: &Literal| !literal.is_true(self.values);
        let nearest = self.wiring.logic.terms(variable).min_by_key(|term| {
            let unmet = term.clone().filter(is_false);
            let is_selector = |&literal: &Literal| {
                let role = self.label(literal).role;
                role.is_order() || SELECTORS.contains(&role)
            };
            (unmet.clone().filter(is_selector).count(), unmet.count())
        });
        let holds = nearest.clone().is_some_and(|mut term| !term.any(|literal| is_false(&literal)));
        nearest.into_iter().flatten().filter(move |literal| holds || is_false(literal))
    }

    /// A route that held this lock, in the cycle that the literal reads.
    pub fn holder(self, lock: Literal) -> Option<RouteIndex> {
        let label = self.label(lock);
        if label.role.subject() == Subject::Route {
            return Some(label.subject.into());
        }
        // Only literals of the same cycle are followed. They read earlier variables, so this ends.
        let feeders = self.wiring.logic.terms(lock.variable).flatten();
        feeders
            .filter(|feeder| !feeder.is_previous && !feeder.is_negated)
            .map(|feeder| Literal { is_previous: lock.is_previous, ..feeder })
            .filter(|feeder| feeder.is_true(self.values))
            .find_map(|feeder| self.holder(feeder))
    }

    /// The time that a timer has still to run. `None` unless the variable is a timer that runs.
    pub fn left_ms(self, timer: usize) -> Option<u32> {
        let Kind::Timer { delay_ms } = self.wiring.logic.variable(timer)?.kind else { return None };
        let count = self.timers.get(self.wiring.timers.binary_search(&timer).ok()?)?;
        Some(delay_ms.saturating_sub(count.checked_sub(1)?).saturating_sub(self.age_ms))
    }

    pub fn held_routes(self) -> Vec<HeldRoute> {
        let routes = self.wiring.routes.iter().enumerate();
        let held = routes.filter(|(_, route)| self.is_some_on(route.held));
        held.map(|(index, route)| HeldRoute {
            index: RouteIndex::new(index),
            state: self.route_state(route),
            freed: route.stages.iter().filter(|&&stage| !self.is_on(stage)).count(),
            overlap: (route.overlaps.iter())
                .find(|&&(latch, _)| self.is_on(latch))
                .map(|(_, overlap)| overlap.clone()),
        })
        .collect()
    }

    fn route_state(self, route: &RouteVariables) -> route_state::State {
        let states = [
            (route.cancelled, route_state::State::Releasing),
            (route.entered, route_state::State::Occupied),
            (route.open, route_state::State::Cleared),
            (route.machines_laid, route_state::State::Locked),
        ];
        let first = states.into_iter().find(|&(variable, _)| self.is_some_on(variable));
        first.map_or(route_state::State::Setting, |(_, state)| state)
    }

    pub fn drives(self) -> Vec<Drive> {
        self.wiring.devices.iter().map(|device| self.drive(device)).collect()
    }

    fn drive(self, device: &DeviceVariables) -> Drive {
        let mut driven = device.driven.iter().filter(|&&(variable, _)| self.is_on(variable));
        let mut drive = Drive::default();
        // A machine that is driven both ways at once gets no power.
        drive.order = driven.next().map(|&(_, state)| state).filter(|_| driven.next().is_none());
        drive.is_locked = self.is_some_on(device.locked);
        drive.has_failed = self.is_some_on(device.failed);
        drive
    }
}
