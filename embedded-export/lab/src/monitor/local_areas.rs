//! While shunters may move in a local area, its bounds must be shut and no train may be let in.

use pointwork_compiler::control::State;
use pointwork_prover::rails::LocalArea;

use super::aspects::Judge;
use super::{Monitor, Rule};
use crate::LabStation;
use crate::field::Field;
use crate::train::Train;

impl Monitor {
    pub(super) fn watch_local_areas(
        &mut self,
        station: &LabStation,
        field: &Field,
        trains: &[Train<'_>],
    ) {
        for area in station.demands().shunted(field) {
            let judge = Judge { station, field, trains, area: Some(area) };
            let fault = open_bound(station, field, area)
                .or_else(|| self.endangered_route(judge))
                .or_else(|| self.train_coming(station, area));
            if let Some(fault) = fault {
                let message =
                    format!("Shunters may move in local area {}, and {fault}.", area.name);
                self.report(Rule::LocalAreaUnsafe, message);
            }
        }
    }

    /// A route that would be safe but for the shunters.
    fn endangered_route(&self, judge: Judge<'_>) -> Option<String> {
        let Judge { station, .. } = judge;
        self.cleared.iter().find_map(|(&signal, &path)| {
            Judge { area: None, ..judge }.may_proceed(Some(path)).ok()?;
            let cause = judge.may_proceed(Some(path)).err()?;
            let name = station.device_name(station.demands().signal(signal));
            Some(format!("{name} shows proceed, though {cause}"))
        })
    }

    fn train_coming(&self, station: &LabStation, area: &LocalArea) -> Option<String> {
        let demands = station.demands();
        let (train, _) = self.permits().find(|(_, permit)| {
            area.has_any(permit.sections_ahead(demands))
                || permit.overlap(demands).is_some_and(|overlap| area.has_any(&overlap.sections))
                || permit.fouls(demands).any(|foul| area.reaches(foul))
        })?;
        Some(format!("train {train} may run into it or along its side"))
    }
}

fn open_bound(station: &LabStation, field: &Field, area: &LocalArea) -> Option<String> {
    let demands = station.demands();
    let machines = area.held.iter().filter_map(|&(machine, state)| {
        let index = demands.machine(machine);
        let (device, name) = (&field.devices[index], || station.device_name(index));
        if device.state() != Some(state) {
            Some(format!("{} is not in position {}", name(), state.word()))
        } else {
            // Without power nothing shows as locked, and nothing moves.
            let is_free = field.is_powered && !device.is_locked && !device.is_immovable;
            is_free.then(|| format!("{} is not locked", name()))
        }
    });
    let signals = area.signals().map(|signal| demands.signal(signal));
    let cleared = signals.filter(|&signal| {
        let device = &field.devices[signal];
        device.state() == Some(State::Proceed) || device.shows_marker_light
    });
    machines
        .chain(cleared.map(|signal| format!("{} is not at stop", station.device_name(signal))))
        .next()
}
