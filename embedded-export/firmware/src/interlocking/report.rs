//! Prints what the channels agree on. Each list ends with a line that counts it.

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Role};
use pointwork_vital::telegram::route_state;

use super::channels::Agreed;
use super::names::{Item, Names};
use crate::Port;

/// A held route has the first of these states whose variable is true, and is otherwise setting.
const ROUTE_STATES: [(Role, route_state::State); 4] = [
    (Role::Cancelled, route_state::State::Releasing),
    (Role::Entered, route_state::State::Occupied),
    (Role::Open, route_state::State::Cleared),
    (Role::MachinesLaid, route_state::State::Locked),
];

const OUTPUTS: [(Role, &str); 4] = [
    (Role::Driven, "drive"),
    (Role::Locked, "lock"),
    (Role::ThrowFailed, "failed"),
    (Role::AreaOpen, "open"),
];

const INDICATORS: [(Role, &str); 3] = [
    (Role::ShowsSpeed, "speed"),
    (Role::ShowsDirection, "direction"),
    (Role::AnnouncesSpeed, "next-speed"),
];

/// Prints the outputs that have power. A signal that is not listed shows stop.
pub fn outputs(agreed: Agreed<'_>, names: Names<'_>, port: &mut impl Port) {
    let mut count = 0usize;
    for label in agreed.labels_on() {
        let Some((_, word)) = OUTPUTS.iter().find(|&&(role, _)| role == label.role) else {
            continue;
        };
        let device = names.of(Item::Device, label.subject as usize);
        match label.state().map(State::word) {
            Some(state) => port.say(format_args!("{word} {state} {device}")),
            None => port.say(format_args!("{word} {device}")),
        }
        count = count.saturating_add(1);
    }
    port.say(format_args!("outputs: {count}"));
}

/// Prints the caution, clear and marker lights that have power. A distant signal that is not listed shows
/// caution.
pub fn aspects(agreed: Agreed<'_>, names: Names<'_>, port: &mut impl Port) {
    let mut count = 0usize;
    for Label { role, subject, .. } in agreed.labels_on() {
        let subject = subject as usize;
        if role == Role::ShowsCaution {
            port.say(format_args!("caution {}", names.of(Item::Device, subject)));
        } else if role == Role::ShowsClear {
            port.say(format_args!("clear {}", names.of(Item::Device, subject)));
        } else if role == Role::ShowsMarkerLight {
            port.say(format_args!("marker {}", names.of(Item::Device, subject)));
        } else if role == Role::DistantShowsClear {
            port.say(format_args!("clear {}", names.of_signal(subject)));
        } else {
            continue;
        }
        count = count.saturating_add(1);
    }
    port.say(format_args!("aspects: {count}"));
}

/// Prints the indicators that are lit, each with its figure.
pub fn indicators(agreed: Agreed<'_>, names: Names<'_>, port: &mut impl Port) {
    let mut count = 0usize;
    for Label { role, subject, detail } in agreed.labels_on() {
        if let Some((_, word)) = INDICATORS.iter().find(|&&(listed, _)| listed == role) {
            port.say(format_args!("{word} {detail} {}", names.of(Item::Device, subject as usize)));
        } else if role == Role::DistantAnnouncesSpeed {
            port.say(format_args!("next-speed {detail} {}", names.of_signal(subject as usize)));
        } else {
            continue;
        }
        count = count.saturating_add(1);
    }
    port.say(format_args!("indicators: {count}"));
}

/// Prints the routes that are held. A route that is not listed is free.
pub fn route_states(agreed: Agreed<'_>, names: Names<'_>, port: &mut impl Port) {
    let mut count = 0usize;
    for held in agreed.labels_on().filter(|label| label.role == Role::Held) {
        let found = ROUTE_STATES.iter().find(|&&(role, _)| agreed.is_on(Label { role, ..held }));
        let state = found.map_or(route_state::State::Setting, |&(_, state)| state);
        let route = names.of(Item::Route, held.subject as usize);
        port.say(format_args!("route {route} {}", state.word()));
        count = count.saturating_add(1);
    }
    port.say(format_args!("states: {count}"));
}
