//! Blocks for works. A blocked section is not taken for occupied, so that a train which is already
//! in a route still frees it, and the route can still be cancelled.

use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, Terms, Value, none, of_device, of_section};
use super::station::Station;

pub fn write(logic: &mut Equations, station: &Station) {
    for section in station.sections() {
        let roles = [Role::SectionBlockOrder, Role::SectionUnblockOrder, Role::SectionBlocked];
        write_block(logic, roles.map(|role| of_section(role, section)));
    }
    for (device, _) in station.devices() {
        let roles = [Role::DeviceBlockOrder, Role::DeviceUnblockOrder, Role::DeviceBlocked];
        write_block(logic, roles.map(|role| of_device(role, device)));
    }
    // A machine's block reaches its routes through `Movable` and `Secured`.
    for route in &station.routes {
        let cleared = route.needs.iter().filter(|((_, state), _)| *state == State::Proceed);
        logic.gate(
            route.value(Role::Unblocked),
            none_in(&route.sections) & none(cleared.map(|&((signal, _), _)| is_blocked(signal))),
        );
    }
}

fn write_block(logic: &mut Equations, [block, unblock, blocked]: [Value; 3]) {
    let [block, unblock] = [block, unblock].map(|order| logic.order(order));
    logic.latch(blocked, Restart::Kept, block | blocked.before() & !unblock);
}

pub fn is_blocked(device: DeviceIndex) -> Value {
    of_device(Role::DeviceBlocked, device)
}

/// Whether none of these sections is blocked.
pub fn none_in(sections: &[SectionIndex]) -> Terms {
    none(sections.iter().map(|&section| of_section(Role::SectionBlocked, section)))
}
