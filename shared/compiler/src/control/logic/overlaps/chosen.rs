//! The overlaps that the operator asks for by number, in place of the usual one.
//!
//! Such an overlap stays as it was asked for. A route from its signal that agrees with it may be set,
//! and any other waits until it is freed.

use pointwork_vital::index::RouteIndex;
use pointwork_vital::logic::{Restart, Role};

use super::{Choices, Family};
use crate::control::logic::equations::{Equations, Terms, Value, any, of_device};
use crate::control::logic::station::{Route, Station};

pub(super) struct Chosen {
    /// A place in [`Station::overlaps`].
    pub overlap: usize,
    /// Its number among all the choices at its signal.
    pub number: usize,
    /// The routes from the signal that do not agree with it.
    pub refused: Vec<RouteIndex>,
}

impl Chosen {
    pub fn value(&self, role: Role, family: &Family) -> Value {
        of_device(role, family.signal).with_detail(self.number)
    }
}

impl Choices {
    /// For each overlap that may be chosen for the route: the order, and whether it can be obeyed.
    pub(super) fn orders(&self, route: &Route) -> impl Iterator<Item = (Value, Value)> {
        (1..=route.chosen_speeds.len()).map(|number| {
            let value = |role| route.value(role).with_detail(number);
            (value(Role::ChooseOrder), value(Role::ChoiceAvailable))
        })
    }

    /// Whether the route is asked for with an overlap that it can have.
    pub fn is_chosen(&self, route: &Route) -> Terms {
        any(self.orders(route).map(|(order, is_available)| order & is_available))
    }

    /// The route's latch for each overlap that may be chosen.
    pub fn chosen_latches<'s>(&'s self, route: &'s Route) -> impl Iterator<Item = Value> + 's {
        let chosen = self.family(route).into_iter().flat_map(|family| &family.chosen);
        chosen.map(|chosen| self.latch(route, chosen.overlap))
    }
}

pub(super) fn write_orders(
    logic: &mut Equations,
    station: &Station,
    choices: &Choices,
    family: &Family,
) {
    for route in station.routes_at(&family.members) {
        for ((order, is_available), chosen) in choices.orders(route).zip(&family.chosen) {
            logic.order(order);
            let can_take =
                chosen.value(Role::OverlapFree, family) & choices.may_change(family, route);
            logic.gate(is_available, can_take | choices.latch(route, chosen.overlap).before());
        }
    }
}

/// Writes whether any route holds each overlap, which the routes from its signal then heed.
pub(super) fn write_held(
    logic: &mut Equations,
    station: &Station,
    choices: &Choices,
    family: &Family,
) {
    for chosen in family.chosen.iter().filter(|chosen| !chosen.refused.is_empty()) {
        let holders =
            station.routes_at(&family.members).map(|route| choices.latch(route, chosen.overlap));
        logic.latch(chosen.value(Role::ChoiceHeld, family), Restart::Kept, any(holders));
    }
}
