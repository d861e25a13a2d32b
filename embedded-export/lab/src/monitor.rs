//! Watches what really happens on the rails. It asks no unit anything, and takes what a route needs
//! from the project and not from an image.

use std::collections::BTreeMap;
use std::fmt;

use pointwork_compiler::control::{Device, Entry, Path, Setting, State};
use pointwork_layout::NodeKind;
use serde::Serialize;

use crate::LabStation;
use crate::field::{Field, FieldDevice, Move};
use crate::rails::DETECTOR_IN_REAR;
use crate::train::Train;

/// A signal has this many steps to go back to stop.
const REACTION_STEPS: u8 = 3;
/// Up to here, the track beyond a signal may be under the train that is passing it.
const DETECTOR_AHEAD: f64 = 75.0;
/// A train at rest has heard by then that a route is taken back.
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
    entry: usize,
    start: f64,
    last_cleared_ms: u32,
    /// The train came into its first section while it was cleared. Where the detector lies in rear of
    /// the signal, that is before the train passes the signal.
    is_entered: bool,
}

/// A train may need all that it was ever granted to stop in, so that shrinks only once it is at rest.
#[derive(Clone, Debug)]
struct Allowance {
    /// The signal at 0 on its odometer.
    origin: usize,
    grants: Vec<Grant>,
}

#[derive(Clone, Debug, Default)]
pub struct Monitor {
    pub violations: Vec<Violation>,
    now_ms: u32,
    /// The route of each signal that shows proceed.
    pub cleared: BTreeMap<usize, usize>,
    /// For how many steps each has done so wrongly.
    wrong_for: BTreeMap<usize, u8>,
    /// By the train's number.
    allowances: BTreeMap<u32, Allowance>,
}

impl Monitor {
    pub fn admit(&mut self, train: u32, signal: usize) {
        self.allowances.insert(train, Allowance { origin: signal, grants: Vec::new() });
    }

    /// The first signal ahead of a train that is not cleared for it.
    pub fn signal_ahead(&self, bench: &LabStation, train: u32) -> Option<usize> {
        let Allowance { origin, grants } = self.allowances.get(&train)?;
        grants.last().map_or(Some(*origin), |own| end_signal(bench, own.entry))
    }

    pub fn is_granted(&self, entry: usize) -> bool {
        self.allowances.values().flat_map(|own| &own.grants).any(|own| own.entry == entry)
    }

    fn report(&mut self, rule: Rule, message: String) {
        if self.violations.iter().all(|own| own.message != message) {
            self.violations.push(Violation { at_ms: self.now_ms, rule, message });
        }
    }

    /// Before the trains move.
    pub fn begin_step(&mut self, now_ms: u32) {
        self.now_ms = now_ms;
    }

    /// A move of a train's front.
    pub fn see_move(
        &mut self,
        bench: &LabStation,
        field: &Field,
        train: &mut Train<'_>,
        onward: &Move,
    ) {
        let is_in_the_way = |&(device, state): &(usize, State)| match field.gear[device].state() {
            Some(own) => own != state && !onward.is_against_spring,
            None => true,
        };
        if let Some((device, _)) = onward.needs.into_iter().flatten().find(is_in_the_way) {
            let name = bench.device_name(device);
            self.report(
                Rule::RunThrough,
                format!("Train {} ran onto {name}, which did not lie for it.", train.number),
            );
            train.is_wrecked = true;
        } else if onward.is_at(&bench.rails, NodeKind::BufferStop) {
            self.report(Rule::Collision, format!("Train {} hit a buffer stop.", train.number));
            train.is_wrecked = true;
        }
    }

    /// At the end of each step.
    pub fn watch(&mut self, bench: &LabStation, field: &Field, trains: &mut [Train<'_>]) {
        self.watch_signals(bench, field, trains);
        self.allowances.retain(|number, _| trains.iter().any(|own| own.number == *number));
        for at in 0..trains.len() {
            let (others, [train, ..]) = trains.split_at_mut(at) else { continue };
            if let Some(other) = others.iter_mut().find(|own| touch(bench, own, train)) {
                self.report(
                    Rule::Collision,
                    format!("Trains {} and {} collided.", other.number, train.number),
                );
                (other.is_wrecked, train.is_wrecked) = (true, true);
            }
            let under = train.moves().flat_map(|own| own.needs).flatten();
            if let Some((device, _)) = { under }.find(|own| field.gear[own.0].has_moved) {
                let name = bench.device_name(device);
                self.report(
                    Rule::MovedUnderTrain,
                    format!("{name} moved under train {}.", train.number),
                );
            }
            self.watch_authority(bench, train);
        }
    }

    fn watch_signals(&mut self, bench: &LabStation, field: &Field, trains: &[Train<'_>]) {
        let signals =
            Vec::from_iter((0..field.gear.len()).filter(|&own| field.gear[own].shows_proceed()));
        let lies_for = |&entry: &usize| {
            let locks = bench.compilation.control.entries[entry].path.points();
            locks
                .map(|own| own.setting)
                .all(|own| gear(bench, field, own).state() == Some(own.state))
        };
        let route_from = |&signal: &usize| {
            Some((signal, bench.routes_from[signal].iter().copied().find(lies_for)?))
        };
        self.cleared = signals.iter().filter_map(route_from).collect();
        let before = std::mem::take(&mut self.wrong_for);
        for signal in signals {
            let by_table = || match self.cleared.get(&signal) {
                _ if self.is_on_the_way(bench, signal) => None,
                Some(&entry) => {
                    missing_condition(bench, field, entry).or_else(|| self.conflict(bench, entry))
                }
                None => Some("no route lies from it".into()),
            };
            let Some(cause) = obstacle(bench, field, trains, signal).or_else(by_table) else {
                continue;
            };
            let steps = before.get(&signal).map_or(1, |own| own.saturating_add(1));
            self.wrong_for.insert(signal, steps);
            if steps > REACTION_STEPS {
                self.report(
                    Rule::UnsafeProceed,
                    format!("{} shows proceed, and {cause}.", bench.device_name(signal)),
                );
            }
        }
    }

    /// Whether it is a shunting signal that a train route clears on its way. It then has no route of its
    /// own, and the train route's conditions hold for it.
    fn is_on_the_way(&self, bench: &LabStation, signal: usize) -> bool {
        let entries = self.cleared.values().map(|&entry| &bench.compilation.control.entries[entry]);
        let mut passed = entries.flat_map(|entry| entry.path.holding(State::Proceed).skip(1));
        passed.any(|lock| lock.setting.device == bench.rails.devices[signal])
    }

    fn conflict(&self, bench: &LabStation, entry: usize) -> Option<String> {
        let (_, &rival) = self.cleared.iter().find(|&(&signal, rival)| {
            bench.conflicts[entry].binary_search(rival).is_ok()
                && !self.is_on_the_way(bench, signal)
        })?;
        Some(format!("so does the conflicting route {}", bench.route_name(rival)))
    }

    fn watch_authority(&mut self, bench: &LabStation, train: &Train<'_>) {
        let Some(Allowance { origin, grants }) = self.allowances.get_mut(&train.number) else {
            return;
        };
        let end_of = |own: &Grant| own.start + bench.compilation.route(own.entry).length.metres();
        if grants.get(1).is_some_and(|own| train.front > own.start + DETECTOR_AHEAD) {
            grants.remove(0);
        }
        for at in 0..MAX_GRANTS {
            let last = at.checked_sub(1).map(|own| grants[own]);
            let signal = match (last, grants.first()) {
                (Some(last), _) => end_signal(bench, last.entry),
                (None, Some(first)) => Some(start_signal(bench, first.entry)),
                (None, None) => Some(*origin),
            };
            let start = grants.get(at).map_or(last.as_ref().map_or(0.0, end_of), |own| own.start);
            let cleared = signal.and_then(|own| self.cleared.get(&own)).copied();
            if let Some(grant) = grants.get_mut(at)
                && cleared == Some(grant.entry)
                && train.front >= start - DETECTOR_IN_REAR
            {
                let entry = &bench.compilation.control.entries[grant.entry];
                let under_front = train.spans(&bench.rails).last();
                let section =
                    under_front.and_then(|(way, ..)| bench.rails.pieces[way.piece].section);
                grant.is_entered |=
                    section != entry.approach && section == entry.path.sections.first().copied();
            }
            let is_ahead =
                train.front <= start && !grants.get(at).is_some_and(|grant| grant.is_entered);
            match (grants.get_mut(at), cleared) {
                (Some(own), Some(entry)) if own.entry == entry => own.last_cleared_ms = self.now_ms,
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
                (Some(own), None)
                    if train.speed > 0.0 || self.now_ms - own.last_cleared_ms < NOTICE_MS => {}
                (_, None) => {
                    grants.truncate(at);
                    break;
                }
            }
        }
        let supervised = |own: &Grant| {
            let overlap = bench.compilation.control.entries[own.entry].overlap();
            let is_open = end_signal(bench, own.entry).is_none();
            end_of(own)
                + overlap.map_or(if is_open { f64::INFINITY } else { 0.0 }, |own| {
                    own.path.length.metres()
                })
        };
        if train.front > grants.iter().map(supervised).fold(0.0, f64::max) {
            let signal = self.signal_ahead(bench, train.number).map(|own| bench.device_name(own));
            let message = format!(
                "Train {} ran beyond its supervised location at {}.",
                train.number,
                signal.unwrap_or_default()
            );
            self.report(Rule::BeyondSupervisedLocation, message);
        }
    }
}

fn start_signal(bench: &LabStation, entry: usize) -> usize {
    bench.rails.number(Device::Signal(bench.compilation.control.entries[entry].signal))
}

fn end_signal(bench: &LabStation, entry: usize) -> Option<usize> {
    Some(bench.rails.number(Device::Signal(bench.compilation.control.entries[entry].end_signal?)))
}

fn gear<'f>(bench: &LabStation, field: &'f Field, setting: Setting) -> &'f FieldDevice {
    &field.gear[bench.rails.number(setting.device)]
}

fn touch(bench: &LabStation, a: &Train<'_>, b: &Train<'_>) -> bool {
    let rails = &bench.rails;
    let shares_piece =
        a.body.iter().any(|own| b.body.iter().any(|other| own.way.piece == other.way.piece));
    let overlap = || {
        a.stretches(rails).any(|a| b.stretches(rails).any(|b| a.0 == b.0 && a.1 < b.2 && b.1 < a.2))
    };
    let mut junctions = a.moves().filter_map(|own| own.junction(rails));
    (shares_piece && overlap())
        || junctions.any(|node| b.moves().any(|own| own.junction(rails) == Some(node)))
}

/// Follows the rails from a signal to the next, with no table.
fn obstacle(
    bench: &LabStation,
    field: &Field,
    trains: &[Train<'_>],
    signal: usize,
) -> Option<String> {
    let (rails, is_for_trains) = (&bench.rails, bench.rails.is_main_signal(signal));
    for (way, run, onward) in field.walk(rails, rails.beyond[signal]?) {
        let is_there = |train: &&Train<'_>| train.body.iter().any(|own| own.way.piece == way.piece);
        if let Some(train) =
            trains.iter().find(is_there).filter(|_| run - rails.length(way) > DETECTOR_AHEAD)
        {
            return Some(format!("train {} is in the way", train.number));
        }
        for (device, state) in onward.needs.into_iter().flatten() {
            if let Some(cause) =
                unsecured(bench, field, Setting { device: rails.devices[device], state })
            {
                return Some(cause);
            }
        }
        if let Some((other, _)) =
            onward.signal(way.reversed()).filter(|own| field.gear[own.0].shows_proceed())
        {
            return Some(format!("so does {} against it", bench.device_name(other)));
        } else if onward.signal(way).is_some_and(|(_, is_main)| is_main || !is_for_trains) {
            break;
        }
    }
    None
}

fn unsecured(bench: &LabStation, field: &Field, setting: Setting) -> Option<String> {
    let (gear, name) =
        (gear(bench, field, setting), || bench.device_name(bench.rails.number(setting.device)));
    match setting.state {
        State::Proceed => None,
        state if gear.state() != Some(state) => Some(format!("{} is not {}", name(), state.word())),
        _ => (!gear.is_locked).then(|| format!("{} is not locked", name())),
    }
}

/// A continuation that is locked and clear stands in for the overlap.
fn missing_condition(bench: &LabStation, field: &Field, at: usize) -> Option<String> {
    let control = &bench.compilation.control;
    let entry: &Entry = &control.entries[at];
    let occupied = |sections: &[usize]| {
        let section = sections.iter().find(|&&own| field.occupied[own])?;
        Some(format!("{} is occupied", control.sections[*section].name))
    };
    let along = |path: &Path| {
        occupied(&path.sections)
            .or_else(|| path.locks.iter().find_map(|own| unsecured(bench, field, own.setting)))
    };
    let on_flanks = || {
        entry.flanks.iter().find_map(|flank| {
            occupied(&flank.sections)
                .or_else(|| flank.settings().find_map(|(own, _)| unsecured(bench, field, own)))
        })
    };
    // A route locks its own signal. Without that, any free track beyond would pass for a route.
    let end = end_signal(bench, at).filter(|&own| field.gear[own].is_locked);
    let onward = end.map_or(&[][..], |own| &bench.routes_from[own]);
    let is_continued = || onward.iter().any(|&own| along(&control.entries[own].path).is_none());
    let in_overlap = || along(&entry.overlap()?.path).filter(|_| !is_continued());
    along(&entry.path).or_else(on_flanks).or_else(in_overlap)
}
