//! Judges the signals, machines and locks as the interlocking has just left them.

use pointwork_compiler::control::State;
use pointwork_prover::rails::{MachineId, PathId, SignalId};

use super::aspects::Judge;
use super::{Monitor, Rule};
use crate::LabStation;
use crate::field::Field;
use crate::train::Train;

impl Monitor {
    /// Call it once the trackside has obeyed, and before the trains move. The interlocking has then
    /// seen all that the monitor sees, so it is given no time to react. Returns the paths that have
    /// just been cleared.
    pub fn watch_trackside(
        &mut self,
        station: &LabStation,
        field: &Field,
        trains: &[Train<'_>],
        now_ms: u32,
    ) -> Vec<PathId> {
        self.now_ms = now_ms;
        let before = match self.judged.take() {
            Some(judged) if judged == *field => {
                self.judged = Some(judged);
                return Vec::new();
            }
            before => before,
        };
        let newly_cleared = self.watch_signals(station, field, trains);
        if let Some(before) = &before {
            self.watch_throws(station, before, field);
            self.watch_locks(station, before, field);
        }
        self.watch_ways_ahead(station, field);
        self.watch_indicators(station, field);
        self.watch_local_areas(station, field, trains);
        self.judged = Some(field.clone());
        newly_cleared
    }

    fn watch_signals(
        &mut self,
        station: &LabStation,
        field: &Field,
        trains: &[Train<'_>],
    ) -> Vec<PathId> {
        let demands = station.demands();
        let device = |signal: SignalId| &field.devices[demands.signal(signal)];
        // A dark signal counts, since its lamp may light again at any time.
        let driven =
            demands.signals().filter(|&signal| device(signal).state() == Some(State::Proceed));
        let driven =
            Vec::from_iter(driven.map(|signal| (signal, demands.path_from(field, signal))));
        let for_trains = driven.iter().filter(|&&(signal, _)| demands.rails[signal].is_main);
        let for_trains = for_trains.filter_map(|&(_, path)| path);
        // A train route clears the shunting signals on its way, and its conditions hold for them.
        let on_the_way = Vec::from_iter(for_trains.flat_map(|path| &demands.path(path).way.passed));
        for &(signal, path) in driven.iter().filter(|(signal, _)| !on_the_way.contains(&signal)) {
            if let Err(cause) = (Judge { station, field, trains, area: None }).may_proceed(path) {
                let name = station.device_name(demands.signal(signal));
                self.report(Rule::UnsafeProceed, format!("{name} shows proceed, and {cause}."));
            }
        }

        let lit = driven.iter().filter(|&&(signal, _)| !device(signal).is_blind);
        let cleared = lit.filter_map(|&(signal, path)| Some((signal, path?))).collect();
        let before = std::mem::replace(&mut self.cleared, cleared);
        let new = self.cleared.iter().filter(|(signal, _)| !before.contains_key(signal));
        new.map(|(_, &path)| path).collect()
    }

    /// No throw may begin while a vehicle may be on the machine.
    fn watch_throws(&mut self, station: &LabStation, before: &Field, field: &Field) {
        let demands = station.demands();
        for (at, machine) in demands.rails.machines.iter().enumerate() {
            let index = demands.machine(MachineId(at));
            let (was, is) = (&before.devices[index], &field.devices[index]);
            let begins = is.has_moved && is.order != was.order && was.state().is_some();
            let mut sections = machine.sections.iter().map(|&section| demands.section(section));
            if begins
                && sections.clone().all(|section| field.occupied[section])
                && let Some(section) = sections.next()
            {
                let (name, section) = (station.device_name(index), &station.section(section).name);
                self.report(
                    Rule::MovedUnderTrain,
                    format!("{name} is thrown while a vehicle is in {section}."),
                );
            }
        }
    }

    fn watch_ways_ahead(&mut self, station: &LabStation, field: &Field) {
        let demands = station.demands();
        let moved = self.permits().filter_map(|(train, permit)| {
            let mut needs =
                permit.needs(demands).map(|need| (demands.machine(need.machine), need.state));
            let (machine, _) = needs.find(|&(machine, state)| {
                field.devices[machine].has_moved && field.devices[machine].order != Some(state)
            })?;
            let signal = station.device_name(demands.signal(demands.path(permit.path).start));
            let danger = match permit.entered {
                0 => format!("before it is sure to have stopped at {signal}"),
                _ => format!("which has passed {signal} and is not yet sure to have stopped"),
            };
            Some(format!(
                "{} moves ahead of train {train}, {danger}.",
                station.device_name(machine)
            ))
        });
        for message in Vec::from_iter(moved) {
            self.report(Rule::MovedAheadOfTrain, message);
        }
    }

    /// All that was locked when the interlocking lost its power must be locked when it has it again.
    fn watch_locks(&mut self, station: &LabStation, before: &Field, field: &Field) {
        if before.is_powered && !field.is_powered {
            let locked =
                before.devices.indexes().filter(|&device| before.devices[device].is_locked);
            self.locked_before_outage = Some(locked.collect());
        }
        let locked = self.locked_before_outage.take_if(|_| field.is_powered).unwrap_or_default();
        for device in locked.into_iter().filter(|&device| !field.devices[device].is_locked) {
            let message = format!("The restart has freed {}.", station.device_name(device));
            self.report(Rule::FreedByRestart, message);
        }
    }
}
