//! The indicators of signals: the route's speed, its direction, and the next signal's speed.
//!
//! What is the same for every route from a signal is on a fixed board, and has no output.

use std::collections::BTreeMap;

use pointwork_layout::Speed;
use pointwork_vital::index::DeviceIndex;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, Terms, Value, all, any, none, of_device};
use super::lamps::Distant;
use super::overlaps::Choices;
use super::signals::secured;
use super::station::{Route, Station};

/// For each figure that an indicator can show, when it does.
type Figures = BTreeMap<usize, Vec<Terms>>;

/// The lamps must have been written already.
pub fn write(logic: &mut Equations, station: &Station, choices: &Choices) {
    let signals =
        station.signals.iter().filter(|(signal, _)| station.devices[signal.get()].has_lamps);
    let signals = signals.map(|(&device, signal)| (device, station.routes_at(&signal.leaving)));
    let mut shown_speeds = BTreeMap::new();
    for (signal, routes) in signals.clone() {
        let speeds = figures(routes.clone().flat_map(|route| speeds(choices, route)));
        // Even at the route's own speed, a short overlap rests on the driver's being shown it.
        let has_choice = routes.clone().any(|route| !route.chosen_speeds.is_empty());
        if speeds.len() > 1 || has_choice {
            shown_speeds.insert(signal, Vec::from_iter(speeds.keys().copied()));
            write_indicator(logic, of_device(Role::ShowsSpeed, signal), speeds);
        }
        let first_end = routes.clone().map(|route| route.destination).next();
        let has_several_ends = routes.clone().any(|route| Some(route.destination) != first_end);
        let shown =
            routes.filter(|route| route.overrides.shows_direction.unwrap_or(has_several_ends));
        let ends = shown.map(|route| (route.destination as usize, route.value(Role::Open).into()));
        write_indicator(logic, of_device(Role::ShowsDirection, signal), figures(ends));
    }
    for (signal, routes) in signals {
        let onward = routes.filter_map(|route| Some((route.value(Role::Open), route.end_signal?)));
        let announced = onward.flat_map(|(open, next)| {
            announcing(open & of_device(Role::ShowsClear, signal), next, &shown_speeds)
        });
        write_indicator(logic, of_device(Role::AnnouncesSpeed, signal), figures(announced));
    }
    for Distant { number, ways, .. } in &station.distants {
        let is_clear = Value::new(Role::DistantShowsClear, *number);
        let announced = ways.iter().flat_map(|(main, blades)| {
            let leads = is_clear & all(blades.iter().copied().map(secured));
            announcing(leads, *main, &shown_speeds)
        });
        write_indicator(
            logic,
            Value::new(Role::DistantAnnouncesSpeed, *number),
            figures(announced),
        );
    }
}

/// Each speed that the `next` signal can show, with when a signal that `leads` there announces it.
fn announcing(
    leads: Terms,
    next: DeviceIndex,
    shown_speeds: &BTreeMap<DeviceIndex, Vec<usize>>,
) -> impl Iterator<Item = (usize, Terms)> {
    let speeds = shown_speeds.get(&next).into_iter().flatten();
    speeds
        .map(move |&kmh| (kmh, leads.clone() & of_device(Role::ShowsSpeed, next).with_detail(kmh)))
}

/// The speed that the route's signal shows with each of its overlaps.
fn speeds<'r>(choices: &'r Choices, route: &'r Route) -> impl Iterator<Item = (usize, Terms)> {
    let open = route.value(Role::Open);
    let usual = (route.speed, open & none(choices.chosen_latches(route)));
    let chosen = route.chosen_speeds.iter().zip(choices.chosen_latches(route));
    let chosen = chosen.map(move |(&speed, latch)| (speed, open & latch));
    chosen.chain([usual]).map(|(speed, shows)| (whole_kmh(speed), shows))
}

/// A driver must never be shown more than the limit.
fn whole_kmh(speed: Speed) -> usize {
    speed.value().floor() as usize
}

fn figures(shown: impl Iterator<Item = (usize, Terms)>) -> Figures {
    let mut figures = Figures::new();
    for (figure, shows) in shown {
        figures.entry(figure).or_default().push(shows);
    }
    figures
}

fn write_indicator(logic: &mut Equations, indicator: Value, figures: Figures) {
    for (figure, shows) in figures {
        logic.latch(indicator.with_detail(figure), Restart::Off, any(shows));
    }
}
