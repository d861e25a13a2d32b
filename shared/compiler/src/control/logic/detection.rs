//! What the trackside tells: which sections are clear, how machines lie, and which lamps are lit.

use pointwork_vital::index::SectionIndex;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, Value, all, any, of_device, of_section, of_setting};
use super::station::Station;

/// A section counts as clear only after this long, so that a brief loss of its train frees nothing.
const STEADY_MS: u32 = 1_200;

pub fn write(logic: &mut Equations, station: &Station) {
    for section in station.sections() {
        let value = |role| of_section(role, section);
        let detected = logic.input(value(Role::DetectedClear));
        let reported = logic.input(value(Role::ReportedOccupied));
        let lately = value(Role::LatelyOccupied);
        let steady = logic.timer(value(Role::ClearTimer), STEADY_MS, detected & lately.before());
        // A train may have come in while the unit was off, and be lost just now.
        logic.latch(lately, Restart::On, !detected | lately.before() & !steady);
        logic.gate(value(Role::Clear), !lately & !reported);
    }
    for (device, equipment) in station.devices() {
        let detected =
            equipment.states.map(|state| logic.input(of_setting(Role::Detected, (device, state))));
        if equipment.is_signal() {
            logic.gate(of_device(Role::Lit, device), any(detected));
        }
    }
    for route in &station.routes {
        logic.gate(route.value(Role::PathClear), all(route.sections.iter().copied().map(clear)));
    }
}

/// Proof that no train is in the section.
pub fn clear(section: SectionIndex) -> Value {
    of_section(Role::Clear, section)
}

/// A sign of a train. A section that is only reported, or only lately occupied, gives none.
pub fn occupied(section: SectionIndex) -> Value {
    !of_section(Role::DetectedClear, section)
}
