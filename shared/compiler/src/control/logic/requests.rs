//! Route request: whether an order to set a route is taken.

use std::ops::Not;

use pointwork_vital::logic::Role;

use super::equations::{Equations, Terms, Value, all, none};
use super::locks::Locks;
use super::overlaps::Choices;
use super::sharing::{self, BATCH};
use super::station::{Route, Station};
use super::{cancelling, machines};

pub fn write(logic: &mut Equations, station: &Station, locks: &Locks, choices: &Choices) {
    cancelling::write_signals(logic, station);
    for (batch, claims) in station.routes.chunks(BATCH).zip(locks.claims.chunks(BATCH)) {
        // A throat's obstacles can grow with the square of its routes.
        if logic.is_too_large() {
            return;
        }
        let conditions = batch.iter().zip(claims).map(|(route, claims)| {
            // The overlap in rear of the route is no obstacle if it can swing, which `may_continue` asks.
            let claims = claims.staged.iter().map(|(claim, _)| claim);
            let beside = route.beside.iter().map(|(beside, _)| beside);
            let is_free = locks.against(claims.clone(), route.signal).into_iter().map(Not::not);
            let is_free = is_free.chain(station.areas.none_against(claims, beside));
            let needs = route.needs.iter().map(|&(need, _)| need);
            is_free.chain(machines::can_be_laid(station, needs)).collect()
        });
        let conditions = sharing::share(logic, batch, &Vec::from_iter(conditions));
        for (route, conditions) in batch.iter().zip(conditions) {
            let excluded = route
                .overrides
                .excluded
                .iter()
                .map(|other| Value::new(Role::Held, other.get()).before());
            let has_room = all(conditions) & none(excluded) & choices.may_continue(route);
            write_order(logic, choices, route, has_room);
        }
    }
}

fn write_order(logic: &mut Equations, choices: &Choices, route: &Route, mut has_room: Terms) {
    let (usual, chosen) = (logic.order(route.value(Role::SetOrder)), choices.is_chosen(route));
    if !route.chosen_speeds.is_empty() {
        // Each of the orders would repeat all these conditions.
        has_room = logic.gate(route.value(Role::HasRoom), has_room).into();
    }
    let is_unblocked = route.value(Role::Unblocked);
    let newly_set = logic.gate(
        route.value(Role::NewlySet),
        (usual & choices.is_offered(route) | chosen.clone())
            & is_unblocked
            & !route.value(Role::Held).before()
            & has_room,
    );
    let renewed = (usual | chosen)
        & is_unblocked
        & route.stage(0).before()
        & !route.value(Role::Entered).before();
    logic.gate(route.value(Role::SetAccepted), newly_set | renewed);
}

/// Writes whether the route calls its machines, and tries to clear its signal.
pub fn write_wanted(logic: &mut Equations, route: &Route) {
    logic.gate(
        route.value(Role::Wanted),
        (route.value(Role::SetAccepted) | route.value(Role::Armed).before())
            & route.stage(0)
            & !route.value(Role::Cancelled)
            & !route.value(Role::Entered),
    );
}
