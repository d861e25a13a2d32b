//! One run: the railway, its units and the clock.

mod actions;
mod coupling;
mod key_locks;
mod lamps;
mod local_moves;
mod operations;
pub(crate) mod records;
mod units;
mod vehicles;

use std::collections::VecDeque;

use pointwork_layout::lab::{
    Control, Fault, GroundLink, GroundUnit, Outcome, Script, Step, Voting,
};
use pointwork_units::{Cab, Denial, Indicator, SupervisionState};
use pointwork_vital::braking::Status;
use pointwork_vital::interlocking::Command;

use crate::field::Field;
use crate::monitor::Monitor;
use crate::rails::Joint;
use crate::train::Train;
use crate::wire::{End, Wire};
use crate::{LabStation, STEP_MS, Statistics, Violation};
pub(crate) use pointwork_compiler::control::{lie_of, state_of};
use records::Records;
use units::Units;

#[derive(Clone)]
pub struct Lab<'a> {
    pub(crate) station: &'a LabStation,
    now_ms: u32,
    /// What the units' clocks show at the start.
    epoch_ms: u64,
    pub(crate) field: Field,
    pub(crate) trains: Vec<Train<'a>>,
    /// Whether a train may wait wholly beyond an open end. No section shows it there, so that is
    /// safe only where no other route is set, as in commissioning.
    pub(crate) admits_undetected_trains: bool,
    pub(crate) units: Units<'a>,
    /// What the field's indicators were last lit from.
    lit_indicators: Vec<(&'a str, Indicator)>,
    wires: [Wire; 3],
    pub(crate) monitor: Monitor,
    /// The active faults that last until they are repaired.
    pub(crate) faults: Vec<Fault>,
    pub(crate) records: Records,
    /// The interlocking's answer to the last command.
    pub(crate) verdict: Option<(Command, Result<(), Denial>)>,
    to_come: VecDeque<Step>,
    /// The steps of a script that could not be done, each with the reason.
    pub(crate) mishaps: Vec<String>,
    pub(crate) recording: Script,
    pub(crate) outcome: Outcome,
    pub statistics: Statistics,
}

impl<'a> Lab<'a> {
    pub fn new(station: &'a LabStation, voting: Voting) -> Self {
        let mut recording = Script::default();
        recording.voting = voting;
        let mut lab = Self {
            station,
            now_ms: 0,
            epoch_ms: 0,
            field: Field::new(&station.rails, station.compilation.control.sections.len()),
            trains: Vec::new(),
            admits_undetected_trains: false,
            units: Units::new(voting),
            lit_indicators: Vec::new(),
            wires: Default::default(),
            monitor: Monitor::default(),
            faults: Vec::new(),
            records: Records::default(),
            verdict: None,
            to_come: VecDeque::new(),
            mishaps: Vec::new(),
            recording,
            outcome: Outcome::default(),
            statistics: Statistics::default(),
        };
        lab.switch_on();
        lab
    }

    /// A lab that does each of the script's steps when its time comes.
    pub fn playing(station: &'a LabStation, script: &Script) -> Self {
        let mut steps = station.follow(script.clone()).steps;
        steps.sort_by_key(|step| step.at_ms);
        Self { to_come: steps.into(), ..Self::new(station, script.voting) }
    }

    /// Sets what the units' clocks show at the start, for real equipment whose clock must agree
    /// with the interlocking's. Call it before any step.
    pub fn set_epoch(&mut self, epoch_ms: u64) {
        self.epoch_ms = epoch_ms;
    }

    pub fn now_ms(&self) -> u32 {
        self.now_ms
    }

    fn unit_clock(&self) -> u64 {
        self.epoch_ms + u64::from(self.now_ms)
    }

    pub fn violations(&self) -> &[Violation] {
        &self.monitor.violations
    }

    /// A script of all that has been done so far, with its outcome.
    pub fn script(&self, name: &str) -> Script {
        let (mut script, mut outcome) = (self.recording.clone(), self.outcome.clone());
        outcome.cleared.sort();
        outcome.passed.sort();
        (script.name, script.until_ms, script.outcome) = (name.into(), self.now_ms, Some(outcome));
        self.station.follow(script)
    }

    /// Lets real equipment take the place of the unit at one end of a link.
    pub fn unplug(&mut self, link: GroundLink, end: End) {
        self.wires[link as usize].outside = Some(end);
    }

    /// Takes the bytes that real equipment has sent on a link.
    pub fn receive_from_equipment(&mut self, link: GroundLink, bytes: &[u8]) {
        let wire = &mut self.wires[link as usize];
        let Some(outside) = wire.outside else { return };
        let frames = match link {
            GroundLink::Rbc => wire.cut_up(bytes, &self.station.compilation.telegram),
            // The receivers on these links find the frames in a stream of bytes.
            GroundLink::Atc | GroundLink::Ctc => {
                Vec::from_iter((!bytes.is_empty()).then(|| bytes.to_vec()))
            }
        };
        for frame in frames {
            self.carry(link, outside.other(), frame);
        }
    }

    /// Takes out the bytes that are due to the real equipment on a link.
    pub fn take_bytes_for_equipment(&mut self, link: GroundLink) -> Vec<u8> {
        let wire = &mut self.wires[link as usize];
        wire.outside.map(|end| wire.arrivals(self.now_ms, end).concat()).unwrap_or_default()
    }

    pub fn step(&mut self) {
        self.play_what_is_due();
        self.now_ms = self.now_ms.saturating_add(STEP_MS);
        self.step_units();
        let known = self.violations().len();
        self.watch_trackside();
        for at in 0..self.trains.len() {
            self.step_train(at);
        }
        self.end_local_moves();
        for gone in self.trains.extract_if(.., |train| train.is_gone()) {
            self.records.note(self.now_ms, "Lab", format!("Train {} has left.", gone.number));
            self.faults.retain(|fault| *fault != Fault::IgnoreLimits(gone.number));
            self.monitor.forget(gone.number);
        }
        self.sense_trains();
        self.monitor.watch_trains(self.station, &self.field, &mut self.trains);
        for violation in &self.monitor.violations[known..] {
            self.records.note(self.now_ms, "Monitor", violation.message.clone());
        }
        self.records.trace(self.now_ms, &self.trains);
    }

    pub(crate) fn play_what_is_due(&mut self) {
        while let Some(Step { at_ms, action }) =
            self.to_come.pop_front_if(|step| step.at_ms <= self.now_ms)
        {
            if let Err(cause) = self.act(action) {
                let mishap =
                    format!("The step at {} cannot be done: {cause}.", crate::clock(at_ms));
                self.records.note(self.now_ms, "Lab", mishap.clone());
                self.mishaps.push(mishap);
            }
        }
    }

    fn switch_on(&mut self) {
        for (unit, note) in self.units.boot_those_due(self.station, self.now_ms, &self.faults) {
            self.records.note(self.now_ms, title(unit), note);
        }
    }

    fn step_units(&mut self) {
        self.switch_on();
        let (clock, circuits) = (self.unit_clock(), self.field.circuits());
        let [mut from_atc, mut from_ctc] = [Vec::new(), Vec::new()];
        let [to_atc, to_ctc] =
            [GroundLink::Atc, GroundLink::Ctc].map(|link| self.arrivals(link, End::Far).concat());
        if let Some(atc) = &mut self.units.atc {
            atc.step(clock, &circuits, &to_atc, &mut from_atc);
        }
        if let Some(ctc) = &mut self.units.ctc {
            ctc.step(clock, &to_ctc, &mut from_ctc);
            for note in ctc.notes.drain(..) {
                self.records.note(self.now_ms, title(GroundUnit::Ctc), note);
            }
        }
        self.send(GroundLink::Atc, End::Far, from_atc);
        self.send(GroundLink::Ctc, End::Far, from_ctc);

        let heard = [GroundLink::Atc, GroundLink::Ctc]
            .map(|link| self.arrivals(link, End::Interlocking).concat());
        if let Some(unit) = &mut self.units.interlocking {
            let detected =
                Vec::from_iter(self.field.devices.iter().map(|device| device.detected()));
            let (circuits, detected) = match &self.station.guest {
                Some(guest) => guest.inputs(&circuits, &detected),
                None => (circuits, detected),
            };
            unit.report_failed_lamps(lamps::failed(&self.faults));
            let lines = unit.step(clock, &circuits, &detected, [&heard[0], &heard[1]]);
            for note in unit.notes.drain(..) {
                self.records.note(self.now_ms, title(GroundUnit::Interlocking), note);
            }
            for verdict in unit.verdicts.drain(..) {
                self.statistics.commands_refused += u32::from(verdict.1.is_err());
                self.verdict = Some(verdict);
            }
            for (link, frames) in GroundLink::ALL.into_iter().zip([lines.atc, lines.ctc, lines.rbc])
            {
                self.send(link, End::Interlocking, frames);
            }
        }
        let drives = self.units.interlocking.as_ref().and_then(|unit| unit.drives());
        let rewired = self.station.guest.as_ref().zip(drives);
        let rewired =
            rewired.map(|(guest, drives)| guest.outputs(drives, self.field.devices.len()));
        self.field.obey(rewired.as_deref().or(drives));
        self.switch_marker_lights();
        self.light_indicators();
        self.follow_local_areas();
        let telegrams = self.arrivals(GroundLink::Rbc, End::Far);
        if let Some(rbc) = &mut self.units.rbc {
            rbc.step(clock, &telegrams);
        }
    }

    fn send(&mut self, link: GroundLink, from: End, frames: Vec<Vec<u8>>) {
        if self.wires[link as usize].outside != Some(from) {
            for frame in frames {
                self.carry(link, from.other(), frame);
            }
        }
    }

    fn carry(&mut self, link: GroundLink, to: End, frame: Vec<u8>) {
        if let Some(bytes) = self.wires[link as usize].carry(self.now_ms, to, frame) {
            self.records.overhear(self.station, self.now_ms, link, to, bytes);
        }
    }

    fn arrivals(&mut self, link: GroundLink, at: End) -> Vec<Vec<u8>> {
        let wire = &mut self.wires[link as usize];
        if wire.outside == Some(at) { Vec::new() } else { wire.arrivals(self.now_ms, at) }
    }

    fn step_train(&mut self, at: usize) {
        if self.trains[at].watches_for_vehicles() {
            let obstacle = self.trains[at].find_obstacle(self.station, &self.field, &self.trains);
            self.trains[at].obstacle = obstacle;
        }
        let (station, clock, train) = (self.station, self.unit_clock(), &mut self.trains[at]);
        if let Some((telegram, unit)) =
            self.units.authority_for(station, train).zip(train.unit.as_mut())
        {
            unit.hear(clock, train.front, &telegram);
        }
        let (cab, front, had_run) = (train.cab, train.front, train.signals_passed > 0);
        for (way, location, onward) in train.run(station, &self.field, clock) {
            self.monitor.see_move(station, &self.field, train, &onward);
            if let Some((signal, _)) = onward.signal(way) {
                self.outcome.passed.push(station.device_id(signal).clone());
            }
            if let (Joint::Balises { group, nominal }, Some(unit)) = (onward.joint, &mut train.unit)
                && train.control == Control::Balises
            {
                let mut telegrams =
                    self.units.balise_message(station, group).unwrap_or_else(|cause| {
                        let note = format!("It is silent to train {}, as {cause}.", train.number);
                        self.records.note(self.now_ms, "Balise group", note);
                        Vec::new()
                    });
                if nominal != way.direction {
                    telegrams.reverse();
                }
                unit.read_balises(location, &telegrams);
            }
        }
        self.statistics.train_metres += train.front - front;
        self.statistics.train_runs += u32::from(!had_run && train.signals_passed > 0);
        if let Some(words) = intervention(cab, train) {
            self.statistics.interventions += 1;
            self.records.note(self.now_ms, format!("Train {}", train.number), words.into());
        }
    }

    fn sense_trains(&mut self) {
        self.field.occupied.copy_from_slice(&self.field.wagons);
        for section in self.trains.iter().flat_map(|train| train.sections(&self.station.rails)) {
            self.field.occupied[section] = true;
        }
    }

    fn watch_trackside(&mut self) {
        for path in
            self.monitor.watch_trackside(self.station, &self.field, &self.trains, self.now_ms)
        {
            self.statistics.routes_set += 1;
            self.outcome.cleared.push(self.station.demands().path(path).key.clone());
        }
    }
}

/// Describes the intervention that has begun since the cab showed `before`, if any.
fn intervention(before: Cab, train: &Train<'_>) -> Option<&'static str> {
    let is_braked = |cab: Cab| cab.status == Status::Intervention;
    match train.cab.supervision {
        _ if train.speed == 0.0 && before.supervision != SupervisionState::Supervised => None,
        SupervisionState::Tripped if before.supervision != SupervisionState::Tripped => {
            Some("It has passed its end of authority, and is tripped.")
        }
        SupervisionState::NoContact if before.supervision != SupervisionState::NoContact => {
            Some("It has lost contact, and brakes.")
        }
        _ if is_braked(train.cab) && !is_braked(before) => Some("The on-board unit intervenes."),
        _ => None,
    }
}

pub(crate) fn title(unit: GroundUnit) -> &'static str {
    if unit == GroundUnit::Interlocking { "Interlocking" } else { unit.noun() }
}
