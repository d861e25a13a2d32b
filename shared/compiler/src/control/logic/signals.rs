//! Signal clearing.

use std::collections::BTreeMap;

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Restart, Role};

use super::blocks::is_blocked;
use super::detection::clear;
use super::equations::{Equations, Value, all, any, none, of_device, of_setting};
use super::marker_lights::MarkerLights;
use super::overlaps::Choices;
use super::station::{Need, Route, Station};
use super::{legs, local_areas};

/// Whether a device is as a route needs it, and nothing is about to change that.
pub fn secured(need: Need) -> Value {
    of_setting(Role::Secured, need)
}

pub fn write(logic: &mut Equations, station: &Station, choices: &Choices) {
    write_secured(logic, station);
    local_areas::write_open(logic, station);
    legs::write(logic, station);
    choices.write_secure(logic, station);
    let (mut cleared_by, mut marker_lights) =
        (BTreeMap::<_, Vec<_>>::new(), MarkerLights::default());
    for route in &station.routes {
        let overlap = choices.write_proved(logic, station, route);
        let open = write_route(logic, choices, route, overlap);
        marker_lights.add(route, overlap);
        let is_cleared = |&(signal, state): &Need| {
            state == State::Proceed && route.marker_lights.iter().all(|&(off, _)| off != signal)
        };
        for (signal, _) in route.needs.iter().map(|&(need, _)| need).filter(is_cleared) {
            cleared_by.entry(signal).or_default().push(open);
        }
    }
    marker_lights.write(logic);
    for (signal, _) in station.devices().filter(|(_, equipment)| equipment.is_signal()) {
        let routes = cleared_by.remove(&signal).unwrap_or_default();
        logic.latch(of_setting(Role::Driven, (signal, State::Proceed)), Restart::Off, any(routes));
    }
}

fn write_secured(logic: &mut Equations, station: &Station) {
    for (device, equipment) in station.devices() {
        let needs = equipment.states.map(|state| (device, state));
        for need @ (_, state) in needs {
            // A signal need only be lit to be cleared.
            let shows = match state == State::Proceed {
                true => of_device(Role::Lit, device),
                false => of_setting(Role::Detected, need),
            };
            // A machine that has just been driven away is still detected where it was.
            let away =
                equipment.is_movable.then(|| of_setting(Role::Driven, station.opposite(need)));
            let contested = of_setting(Role::LockedAs, station.opposite(need));
            let blocked = state.is_of_machine().then(|| is_blocked(device));
            // A signal that cannot show caution could not announce a stop.
            let lamp_failed = (equipment.has_lamps && state == State::Proceed)
                .then(|| of_device(Role::CautionLampFailed, device));
            let hindrances = away.map(Value::before).into_iter().chain(blocked).chain(lamp_failed);
            logic.gate(secured(need), shows & !contested & none(hindrances));
        }
    }
}

fn write_route(
    logic: &mut Equations,
    choices: &Choices,
    route: &Route,
    overlap: Option<Value>,
) -> Value {
    let [wanted, open, was_open, laid, held] =
        [Role::Wanted, Role::Open, Role::WasOpen, Role::MachinesLaid, Role::Held]
            .map(|role| route.value(role));
    let needs = route.needs.iter().map(|&(need, _)| need);
    let way_is_clear = match route.may_end_occupied || !route.overrides.excused.is_empty() {
        true => all(route.to_be_clear(0).map(clear)),
        false => route.value(Role::PathClear).into(),
    };
    let conditions = wanted
        & route.value(Role::Unblocked)
        & way_is_clear
        & legs::is_clear(route.beside.iter().map(|(beside, _)| beside))
        & all(needs.clone().map(secured))
        & all(overlap)
        & all(route.end_signal.map(|signal| of_device(Role::Lit, signal)));
    // Without a section, nothing would put the signal back behind a train.
    logic.latch(open, Restart::Off, any((!route.sections.is_empty()).then_some(conditions)));
    logic.latch(was_open, Restart::Kept, open | was_open.before() & held);
    // A signal that has gone back to stop must be asked for again, unless its overlap is swinging.
    let stays_armed = open | !open.before() | choices.is_swinging(route);
    logic.latch(route.value(Role::Armed), Restart::Off, wanted & stays_armed);

    let machines = needs.filter(|(_, state)| state.is_of_machine());
    logic.latch(laid, Restart::Kept, held & laid.before() | wanted & all(machines.map(secured)));
    open
}
