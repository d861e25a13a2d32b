//! Cancelling: a route is freed at once, or when no train can be running into it any more.

use pointwork_vital::logic::{Restart, Role};

use super::detection::clear;
use super::equations::{Equations, all, any, of_device};
use super::release;
use super::station::{Route, Station};

pub fn write_signals(logic: &mut Equations, station: &Station) {
    for (&device, signal) in station.signals.iter().filter(|(_, signal)| !signal.leaving.is_empty())
    {
        let order = logic.order(of_device(Role::CancelOrder, device));
        let held = station.routes_at(&signal.leaving).map(|route| route.value(Role::Held).before());
        logic.gate(of_device(Role::CancelAccepted, device), order & any(held));
    }
}

pub fn write_order(logic: &mut Equations, route: &Route) {
    let (order, cancelled) =
        (of_device(Role::CancelOrder, route.signal), route.value(Role::Cancelled));
    logic.latch(
        cancelled,
        Restart::Kept,
        route.value(Role::Held).before()
            & (order | cancelled.before() & !route.value(Role::SetAccepted)),
    );
    logic.timer(route.value(Role::CancelTimer), route.hold_ms, cancelled);
}

pub fn write_release(logic: &mut Equations, route: &Route) {
    let cancelled = route.value(Role::Cancelled);
    let at_once = cancelled & !cancelled.before() & !route.value(Role::ReliedOn);
    let end_is_done = !route.stage(route.last_stage()).before()
        | all(route.sections.last().copied().map(clear))
        | release::has_arrived(route);
    let in_time = route.value(Role::CancelTimer) & release::none_short_of_end(route) & end_is_done;
    // In an emergency, the operator vouches for the sections. The time must have run all the same.
    let freed = logic.order(route.value(Role::FreeOrder)) & route.value(Role::CancelTimer);
    logic.gate(route.value(Role::CancelDue), at_once | in_time | freed);
}
