//! Someone on site, who lays the key-locked machines for a route before it is asked for.

use pointwork_compiler::control::Setting;
use pointwork_units::Worksite;
use pointwork_vital::index::RouteIndex;

use super::Lab;

impl Lab<'_> {
    /// A machine stays as it lies while its key is held, while it is jammed or blocked, and while a
    /// vehicle is in its section.
    pub(super) fn lay_key_locked(&mut self, route: RouteIndex) {
        let (station, entry) = (self.station, self.station.entry(route));
        let beside = entry.flank_locks().map(|(setting, _)| setting);
        let beyond = entry.overlap().into_iter().flat_map(|overlap| overlap.settings());
        let needs = entry.path.locks.iter().map(|lock| lock.setting).chain(beside).chain(beyond);
        let needs = needs.filter(|need| need.device.is_key_locked(&station.project));
        for Setting { device, state } in needs.filter(|_| !entry.is_forbidden) {
            let at = station.rails.index_of(device);
            let may_have_key = (self.units.running_interlocking())
                .is_some_and(|unit| !unit.blocks().contains(&Worksite::Device(at)));
            let is_covered = station.rails.device_sections[at]
                .is_some_and(|section| self.field.occupied[section]);
            let machine = &mut self.field.devices[at];
            let is_free = may_have_key && !machine.is_locked && !machine.is_jammed && !is_covered;
            if is_free && !machine.is_immovable && machine.state() != Some(state) {
                machine.put(state);
                let (name, state) = (station.device_name(at), state.word());
                self.records.note(
                    self.now_ms,
                    "Lab",
                    format!("{name} is laid {state} with its key."),
                );
            }
        }
    }
}
