//! Watches what really happens on the rails. It asks no unit anything, and takes what a route needs
//! from the project and not from an image.

use std::collections::BTreeMap;
use std::fmt;

use pointwork_compiler::control::{Path, Setting, State};
use pointwork_layout::NodeKind;
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use serde::Serialize;

use crate::LabStation;
use crate::field::{Field, FieldDevice, Move};
use crate::rails::DETECTOR_IN_REAR;
use crate::train::Train;

/// A signal has this many steps to go back to stop.
const REACTION_STEPS: u8 = 3;
/// For this many metres beyond a signal, the track may be under the train that is passing it.
const DETECTOR_AHEAD: f64 = 75.0;
/// After this long, a train at rest has heard that a route is taken back.
const NOTICE_MS: u32 = 10_000;
const MAX_GRANTS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Collision,
    MovedUnderTrain,
    RunThrough,
    UnsafeProceed,
    BeyondSupervisedLocation,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Violation {
    pub at_ms: u32,
    pub rule: Rule,
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "At {}: {}", crate::clock(self.at_ms), self.message)
    }
}

/// A route that has been cleared ahead of a train.
#[derive(Clone, Copy, Debug)]
struct Grant {
    entry: RouteIndex,
    start: f64,
    last_cleared_ms: u32,
    /// Whether the train came into the route's first section while the route was cleared. Where the
    /// detector lies in rear of the signal, that is before the train passes the signal.
    is_entered: bool,
}

/// The routes granted to one train. A train may need all that it was ever granted to stop in, so
/// the list shrinks only once the train is at rest.
#[derive(Clone, Debug)]
struct Allowance {
    /// The signal at 0 on the train's odometer.
    origin: DeviceIndex,
    grants: Vec<Grant>,
}

#[derive(Clone, Debug, Default)]
pub struct Monitor {
    pub violations: Vec<Violation>,
    now_ms: u32,
    /// The route of each signal that shows proceed.
    pub cleared: BTreeMap<DeviceIndex, RouteIndex>,
    /// For how many steps each signal has wrongly shown proceed.
    wrong_for: BTreeMap<DeviceIndex, u8>,
    /// The allowance of each train, by the train's number.
    allowances: BTreeMap<u32, Allowance>,
}

impl Monitor {
    pub fn admit(&mut self, train: u32, signal: DeviceIndex) {
        self.allowances.insert(train, Allowance { origin: signal, grants: Vec::new() });
    }

    /// The first signal ahead of a train that is not cleared for it.
    pub fn signal_ahead(&self, station: &LabStation, train: u32) -> Option<DeviceIndex> {
        let Allowance { origin, grants } = self.allowances.get(&train)?;
        grants.last().map_or(Some(*origin), |grant| station.end_signal(grant.entry))
    }

    pub fn is_granted(&self, entry: RouteIndex) -> bool {
        self.allowances
            .values()
            .flat_map(|allowance| &allowance.grants)
            .any(|grant| grant.entry == entry)
    }

    fn report(&mut self, rule: Rule, message: String) {
        if self.violations.iter().all(|known| known.message != message) {
            self.violations.push(Violation { at_ms: self.now_ms, rule, message });
        }
    }

    /// Sets the time of a step. Call it before the trains move.
    pub fn begin_step(&mut self, now_ms: u32) {
        self.now_ms = now_ms;
    }

    /// Checks a move of a train's front over a joint.
    pub fn see_move(
        &mut self,
        station: &LabStation,
        field: &Field,
        train: &mut Train<'_>,
        onward: &Move,
    ) {
        let is_in_the_way =
            |&(device, state): &(DeviceIndex, State)| match field.devices[device].state() {
                Some(actual) => actual != state && !onward.is_against_spring,
                None => true,
            };
        if let Some((device, _)) = onward.needs.into_iter().flatten().find(is_in_the_way) {
            let name = station.device_name(device);
            self.report(
                Rule::RunThrough,
                format!("Train {} ran onto {name}, which did not lie for it.", train.number),
            );
            train.is_wrecked = true;
        } else if onward.is_at(&station.rails, NodeKind::BufferStop) {
            self.report(Rule::Collision, format!("Train {} hit a buffer stop.", train.number));
            train.is_wrecked = true;
        }
    }

    /// Checks the signals and the trains. Call it at the end of each step.
    pub fn watch(&mut self, station: &LabStation, field: &Field, trains: &mut [Train<'_>]) {
        self.watch_signals(station, field, trains);
        self.allowances.retain(|number, _| trains.iter().any(|train| train.number == *number));
        for at in 0..trains.len() {
            let (others, [train, ..]) = trains.split_at_mut(at) else { continue };
            if let Some(other) = others.iter_mut().find(|other| touch(station, other, train)) {
                self.report(
                    Rule::Collision,
                    format!("Trains {} and {} collided.", other.number, train.number),
                );
                (other.is_wrecked, train.is_wrecked) = (true, true);
            }
            let moved_under_train = train
                .moves()
                .flat_map(|onward| onward.needs)
                .flatten()
                .find(|&(device, _)| field.devices[device].has_moved);
            if let Some((device, _)) = moved_under_train {
                let name = station.device_name(device);
                self.report(
                    Rule::MovedUnderTrain,
                    format!("{name} moved under train {}.", train.number),
                );
            }
            self.watch_authority(station, train);
        }
    }

    fn watch_signals(&mut self, station: &LabStation, field: &Field, trains: &[Train<'_>]) {
        let signals = Vec::from_iter(
            field.devices.indexes().filter(|&device| field.devices[device].shows_proceed()),
        );
        let lies_for = |&entry: &RouteIndex| {
            let locks = station.entry(entry).path.points();
            locks
                .map(|lock| lock.setting)
                .all(|setting| device_of(station, field, setting).state() == Some(setting.state))
        };
        let route_from = |&signal: &DeviceIndex| {
            Some((signal, station.routes_from[signal].iter().copied().find(lies_for)?))
        };
        self.cleared = signals.iter().filter_map(route_from).collect();
        let before = std::mem::take(&mut self.wrong_for);
        for signal in signals {
            let by_table = || match self.cleared.get(&signal) {
                _ if self.is_on_the_way(station, signal) => None,
                Some(&entry) => missing_condition(station, field, entry)
                    .or_else(|| self.conflict(station, entry)),
                None => Some("no route lies from it".into()),
            };
            let Some(cause) = obstacle(station, field, trains, signal).or_else(by_table) else {
                continue;
            };
            let steps = before.get(&signal).map_or(1, |steps| steps.saturating_add(1));
            self.wrong_for.insert(signal, steps);
            if steps > REACTION_STEPS {
                self.report(
                    Rule::UnsafeProceed,
                    format!("{} shows proceed, and {cause}.", station.device_name(signal)),
                );
            }
        }
    }

    /// Whether `signal` is a shunting signal that a train route clears on its way. The signal then
    /// has no route of its own, and the train route's conditions hold for it.
    fn is_on_the_way(&self, station: &LabStation, signal: DeviceIndex) -> bool {
        let entries = self.cleared.values().map(|&entry| station.entry(entry));
        let mut passed = entries.flat_map(|entry| entry.path.holding(State::Proceed).skip(1));
        passed.any(|lock| lock.setting.device == station.rails.devices[signal])
    }

    fn conflict(&self, station: &LabStation, entry: RouteIndex) -> Option<String> {
        let (_, &rival) = self.cleared.iter().find(|&(&signal, rival)| {
            station.conflicts[entry].binary_search(rival).is_ok()
                && !self.is_on_the_way(station, signal)
        })?;
        Some(format!("so does the conflicting route {}", station.route_name(rival)))
    }

    fn watch_authority(&mut self, station: &LabStation, train: &Train<'_>) {
        let Some(Allowance { origin, grants }) = self.allowances.get_mut(&train.number) else {
            return;
        };
        let end_of = |grant: &Grant| grant.start + station.route(grant.entry).length.metres();
        if grants.get(1).is_some_and(|next| train.front > next.start + DETECTOR_AHEAD) {
            grants.remove(0);
        }
        for at in 0..MAX_GRANTS {
            let last = at.checked_sub(1).map(|previous| grants[previous]);
            let signal = match (last, grants.first()) {
                (Some(last), _) => station.end_signal(last.entry),
                (None, Some(first)) => Some(station.start_signal(first.entry)),
                (None, None) => Some(*origin),
            };
            let start =
                grants.get(at).map_or(last.as_ref().map_or(0.0, end_of), |grant| grant.start);
            let cleared = signal.and_then(|signal| self.cleared.get(&signal)).copied();
            if let Some(grant) = grants.get_mut(at)
                && cleared == Some(grant.entry)
                && train.front >= start - DETECTOR_IN_REAR
            {
                let entry = station.entry(grant.entry);
                let under_front = train.spans(&station.rails).last();
                let section =
                    under_front.and_then(|(way, ..)| station.rails.pieces[way.piece].section);
                grant.is_entered |= section != entry.approach_index()
                    && section == entry.path.section_indexes().next();
            }
            let is_ahead =
                train.front <= start && !grants.get(at).is_some_and(|grant| grant.is_entered);
            match (grants.get_mut(at), cleared) {
                (Some(grant), Some(entry)) if grant.entry == entry => {
                    grant.last_cleared_ms = self.now_ms
                }
                (Some(_), _) if !is_ahead => {}
                (_, Some(entry)) => {
                    grants.truncate(at);
                    grants.push(Grant {
                        entry,
                        start,
                        last_cleared_ms: self.now_ms,
                        is_entered: false,
                    });
                }
                (Some(grant), None)
                    if train.speed > 0.0 || self.now_ms - grant.last_cleared_ms < NOTICE_MS => {}
                (_, None) => {
                    grants.truncate(at);
                    break;
                }
            }
        }
        let supervised = |grant: &Grant| {
            let overlap = station.entry(grant.entry).overlap();
            let is_open = station.end_signal(grant.entry).is_none();
            end_of(grant)
                + overlap.map_or(if is_open { f64::INFINITY } else { 0.0 }, |overlap| {
                    overlap.path.length.metres()
                })
        };
        if train.front > grants.iter().map(supervised).fold(0.0, f64::max) {
            let signal =
                self.signal_ahead(station, train.number).map(|signal| station.device_name(signal));
            let message = format!(
                "Train {} ran beyond its supervised location at {}.",
                train.number,
                signal.unwrap_or_default()
            );
            self.report(Rule::BeyondSupervisedLocation, message);
        }
    }
}

fn device_of<'f>(station: &LabStation, field: &'f Field, setting: Setting) -> &'f FieldDevice {
    &field.devices[station.rails.index_of(setting.device)]
}

fn touch(station: &LabStation, a: &Train<'_>, b: &Train<'_>) -> bool {
    let rails = &station.rails;
    let shares_piece = a
        .body
        .iter()
        .any(|occupied| b.body.iter().any(|other| occupied.way.piece == other.way.piece));
    let overlap = || {
        a.stretches(rails).any(|a| b.stretches(rails).any(|b| a.0 == b.0 && a.1 < b.2 && b.1 < a.2))
    };
    let mut junctions = a.moves().filter_map(|onward| onward.junction(rails));
    (shares_piece && overlap())
        || junctions.any(|node| b.moves().any(|onward| onward.junction(rails) == Some(node)))
}

/// Why a signal must not show proceed, found by following the rails to the next signal with no
/// table.
fn obstacle(
    station: &LabStation,
    field: &Field,
    trains: &[Train<'_>],
    signal: DeviceIndex,
) -> Option<String> {
    let (rails, is_for_trains) = (&station.rails, station.rails.is_main_signal(signal));
    for (way, run, onward) in field.walk(rails, rails.beyond[signal]?) {
        let is_there =
            |train: &&Train<'_>| train.body.iter().any(|occupied| occupied.way.piece == way.piece);
        if let Some(train) =
            trains.iter().find(is_there).filter(|_| run - rails.length(way) > DETECTOR_AHEAD)
        {
            return Some(format!("train {} is in the way", train.number));
        }
        let needs = onward.needs.into_iter().flatten();
        for (device, state) in needs.filter(|_| !field.is_pushing_open(&onward)) {
            if let Some(cause) =
                unsecured(station, field, Setting { device: rails.devices[device], state })
            {
                return Some(cause);
            }
        }
        if let Some((other, _)) =
            onward.signal(way.reversed()).filter(|&(other, _)| field.devices[other].shows_proceed())
        {
            return Some(format!("so does {} against it", station.device_name(other)));
        } else if onward.signal(way).is_some_and(|(_, is_main)| is_main || !is_for_trains) {
            break;
        }
    }
    None
}

fn unsecured(station: &LabStation, field: &Field, setting: Setting) -> Option<String> {
    let device = device_of(station, field, setting);
    let name = || station.device_name(station.rails.index_of(setting.device));
    match setting.state {
        State::Proceed => None,
        state if device.state() != Some(state) => {
            Some(format!("{} is not {}", name(), state.word()))
        }
        _ => (!device.is_locked).then(|| format!("{} is not locked", name())),
    }
}

/// The first condition of a control table entry that does not hold, in words. A continuation that
/// is locked and clear stands in for the overlap.
fn missing_condition(station: &LabStation, field: &Field, route: RouteIndex) -> Option<String> {
    let entry = station.entry(route);
    let occupied = |sections: &[usize]| {
        let mut sections = sections.iter().copied().map(SectionIndex::new);
        let section = sections.find(|&section| field.occupied[section])?;
        Some(format!("{} is occupied", station.section(section).name))
    };
    let along = |path: &Path| {
        occupied(&path.sections)
            .or_else(|| path.locks.iter().find_map(|lock| unsecured(station, field, lock.setting)))
    };
    let on_flanks = || {
        entry.flanks.iter().find_map(|flank| {
            occupied(&flank.sections).or_else(|| {
                flank.settings().find_map(|(setting, _)| unsecured(station, field, setting))
            })
        })
    };
    // A route locks its own signal. Without that, any free track beyond would pass for a route.
    let end = station.end_signal(route).filter(|&signal| field.devices[signal].is_locked);
    let onward = end.map_or(&[][..], |signal| &station.routes_from[signal]);
    let is_continued = || onward.iter().any(|&next| along(&station.entry(next).path).is_none());
    let in_overlap = || along(&entry.overlap()?.path).filter(|_| !is_continued());
    along(&entry.path).or_else(on_flanks).or_else(in_overlap)
}
