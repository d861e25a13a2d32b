//! Route request: whether an order to set a route is taken.

use pointwork_vital::logic::Role;

use super::equations::{Equations, Value, none};
use super::locks::Locks;
use super::overlaps::Choices;
use super::station::{Route, Station};
use super::{cancelling, machines};

pub fn write(logic: &mut Equations, station: &Station, locks: &Locks, choices: &Choices) {
    cancelling::write_signals(logic, station);
    for (route, claims) in station.routes.iter().zip(&locks.claims) {
        // A throat's obstacles can grow with the square of its routes.
        if logic.is_too_large() {
            return;
        }
        let order = logic.order(route.value(Role::SetOrder));
        // The overlap in rear of the route is no obstacle if it can swing, which `admit` asks.
        let obstacles = locks.against(claims.staged.iter().map(|(claim, _)| claim), route.signal);
        let newly_set = logic.gate(
            route.value(Role::NewlySet),
            order
                & !route.value(Role::Held).before()
                & none(obstacles)
                & none(
                    route.excluded.iter().map(|other| Value::new(Role::Held, other.get()).before()),
                )
                & machines::can_be_laid(station, route.needs.iter().map(|&(need, _)| need))
                & choices.admit(route),
        );
        let renewed = order & route.stage(0).before() & !route.value(Role::Entered).before();
        logic.gate(route.value(Role::SetAccepted), newly_set | renewed);
    }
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
