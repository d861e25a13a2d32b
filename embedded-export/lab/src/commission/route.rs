//! The tests of one route.

use std::collections::BTreeSet;

use pointwork_compiler::control::{Device, Entry, Setting, State};
use pointwork_layout::lab::{Action, Fault, Order};
use pointwork_units::Denial;
use pointwork_vital::interlocking::{RELEASE_MS, Refusal};
use pointwork_vital::telegram::route_state;

use super::findings::Finding;
use super::{Tests, Trial, Verdict, require, trains};
use crate::field::Field;
use crate::lab::lie_of;
use crate::view::describe;
use crate::{Lab, LabStation};

/// In seconds: for machines to be thrown, and for a change to show.
const SETTING: f64 = 15.0;
const MOMENT: f64 = 0.6;
const SETS: &str = "It sets, locks and clears";

#[derive(Clone, Copy)]
pub struct Route<'a> {
    bench: &'a LabStation,
    pub at: usize,
    pub entry: &'a Entry,
}

pub fn test(idle: &Lab<'_>, at: usize, tests: &mut Tests<'_>) {
    let (bench, route) = (idle.bench, Route::new(idle.bench, at));
    if route.entry.is_forbidden {
        return tests.run("It is refused, being forbidden", idle, |lab| route.is_forbidden(lab));
    }
    if route.entry.path.sections.is_empty() {
        let stays_at_stop = "Its signal stays at stop, having no section to put it back";
        tests.run(stays_at_stop, idle, |lab| route.never_clears(lab));
        let cause = route.skip_for(Finding::NoSection, "it has no section");
        tests.record(SETS, Err(cause));
        return;
    }
    let mut cleared = idle.clone();
    if !tests.record(SETS, route.sets(&mut cleared)) {
        return;
    }
    let is_allowed = |own: &&usize| !bench.compilation.control.entries[**own].is_forbidden;
    for &other in bench.conflicts[at].iter().filter(is_allowed) {
        let test = format!("The conflicting route {} is refused", bench.route_name(other));
        tests.run(test, &cleared, |lab| route.excludes(lab, Route::new(bench, other)));
    }
    for (device, state) in route.settings().into_iter().filter(|own| own.1.is_of_machine()) {
        let test = format!("{} cannot be thrown", bench.device_name(device));
        tests.run(test, &cleared, |lab| route.locks(lab, device, state));
    }
    for fault in route.faults() {
        let test = format!("Its signal is held at stop while {}", describe(bench, &fault));
        tests.run(test, &cleared, |lab| route.is_held_by(lab, fault));
    }
    tests.run("It releases section by section", &cleared, |lab| route.releases(lab));
    tests.run("It is freed at once when cancelled with no train near", &cleared, |lab| {
        route.cancels(lab)
    });
    tests.run("It is held for the release time when cancelled before a train", &cleared, |lab| {
        route.is_approach_locked(lab)
    });
    if route.approach().is_ok() && route.machines_at_signal().next().is_some() {
        let cause = route.skip_for(
            Finding::MachineAtSignal,
            "a train at its signal keeps a machine from moving",
        );
        tests.record("It sets for a train that waits at its signal", Err(cause));
    }
    tests.run("A train runs over it", idle, |lab| trains::runs(lab, route));
}

impl<'a> Route<'a> {
    pub fn new(bench: &'a LabStation, at: usize) -> Self {
        Self { bench, at, entry: &bench.compilation.control.entries[at] }
    }

    pub fn signal(self) -> usize {
        self.bench.rails.number(Device::Signal(self.entry.signal))
    }

    fn set(self) -> Order {
        Order::Set(self.bench.compilation.route(self.at).key())
    }

    fn shows_proceed(self, lab: &Lab<'_>) -> bool {
        lab.field.gear[self.signal()].shows_proceed()
    }

    fn is_held(self, lab: &Lab<'_>) -> bool {
        lab.units.interlocking.iter().flat_map(|own| own.routes()).any(|own| own.entry() == self.at)
    }

    fn overlap_settings(self) -> impl Iterator<Item = Setting> {
        self.entry.overlap().into_iter().flat_map(|own| &own.path.locks).map(|own| own.setting)
    }

    /// Of its path, its flanks and its overlap.
    fn settings(self) -> BTreeSet<(usize, State)> {
        let path = self.entry.path.locks.iter().map(|own| own.setting);
        let flanks = self.entry.flanks.iter().flat_map(|own| own.settings()).map(|own| own.0);
        let all = path.chain(flanks).chain(self.overlap_settings());
        all.map(|own| (self.bench.rails.number(own.device), own.state)).collect()
    }

    /// The machines that cannot move while a train waits at its signal, each as the route needs it.
    pub fn machines_at_signal(self) -> impl Iterator<Item = (usize, State)> {
        self.settings().into_iter().filter(move |&(device, _)| {
            self.entry.approach.is_some()
                && self.bench.rails.device_sections[device] == self.entry.approach
        })
    }

    /// Whether a train that reaches `reach` metres back from its signal keeps it from clearing: by a
    /// section that it needs clear, or by a machine that it must move.
    pub fn is_hindered(self, field: &Field, reach: f64) -> bool {
        let rails = &self.bench.rails;
        let in_rear = field.walk(rails, rails.in_rear(self.signal()));
        let in_rear = in_rear.take_while(|&(_, run, _)| run < reach);
        let under_train = in_rear.flat_map(|(.., onward)| onward.needs).flatten();
        let under_train = BTreeSet::from_iter(under_train.map(|(machine, _)| machine));
        let is_pinned = |(machine, state): (usize, State)| {
            let is_occupied =
                rails.device_sections[machine].is_some_and(|section| field.occupied[section]);
            field.gear[machine].state() != Some(state)
                && (is_occupied || under_train.contains(&machine))
        };
        self.sections().into_iter().any(|section| field.occupied[section])
            || self.settings().into_iter().any(is_pinned)
    }

    /// A skip for the warning at its signal. Without that warning the check has missed a fault of the
    /// layout, and the test fails.
    fn skip_for(self, finding: Finding<'_>, fault: &str) -> Verdict {
        finding
            .skip(self.bench, self.bench.device_id(self.signal()))
            .unwrap_or_else(|| Verdict::Failed(fault.into()))
    }

    /// All that must be clear.
    pub fn sections(self) -> BTreeSet<usize> {
        let overlap = self.entry.overlap().into_iter().flat_map(|own| &own.path.sections);
        self.entry
            .path
            .sections
            .iter()
            .chain(overlap)
            .copied()
            .chain(self.entry.flank_sections())
            .collect()
    }

    fn occupation(self, section: usize) -> Fault {
        Fault::StuckOccupied(self.bench.compilation.control.sections[section].id.clone())
    }

    /// One for each of its conditions.
    fn faults(self) -> Vec<Fault> {
        let end = self.entry.end_signal.map(|own| self.bench.rails.number(Device::Signal(own)));
        let devices = BTreeSet::from_iter(self.settings().into_iter().map(|own| own.0).chain(end));
        let of_device = |device| match self.bench.rails.is_signal(device) {
            true => Fault::Lamp(self.bench.device_id(device).clone()),
            false => Fault::NoDetection(self.bench.as_machine(device)),
        };
        let devices = devices.into_iter().filter(|&own| own != self.signal()).map(of_device);
        self.sections().into_iter().map(|own| self.occupation(own)).chain(devices).collect()
    }

    pub fn clear(self, lab: &mut Lab<'_>) -> Trial {
        require(lab.command(self.set())?.is_ok(), "the interlocking refuses it")?;
        // A train that stands at the detector puts the signal back in the very next step.
        if self.shows_proceed(lab) {
            return Ok(());
        }
        lab.expect(SETTING, "its signal stays at stop", |lab| self.shows_proceed(lab))
    }

    /// Every machine starts out the wrong way, so that none passes by chance.
    fn sets(self, lab: &mut Lab<'_>) -> Trial {
        for (device, state) in self.settings().into_iter().filter(|own| own.1.is_of_machine()) {
            let gear = &mut lab.field.gear[device];
            gear.put(gear.other(state));
        }
        self.clear(lab)?;
        lab.wait(MOMENT)?;
        for (device, state) in self.settings() {
            let gear = &lab.field.gear[device];
            let otherwise =
                format!("{} is not locked {}", self.bench.device_name(device), state.word());
            require(gear.state() == Some(state) && gear.is_locked, otherwise)?;
        }
        let shown =
            lab.units.ctc.as_ref().and_then(|own| own.route(self.bench.route_subject(self.at)));
        require(
            shown == Some(Some(route_state::State::Cleared)),
            "the centre does not show it cleared",
        )
    }

    fn never_clears(self, lab: &mut Lab<'_>) -> Trial {
        // It may be accepted or refused.
        let _ = lab.command(self.set())?;
        require(!lab.run_until(SETTING, |lab| self.shows_proceed(lab))?, "its signal clears")
    }

    /// It has no code, so it is asked for at the panel.
    fn is_forbidden(self, lab: &mut Lab<'_>) -> Trial {
        lab.attempt(Action::Local(Order::TakeControl))?;
        lab.attempt(Action::Local(self.set()))?;
        lab.wait(MOMENT)?;
        require(
            matches!(lab.verdict, Some((_, Err(Denial::Logic(Refusal::Forbidden))))),
            "it is not refused",
        )
    }

    /// A lock may keep the other route out as well, but must not hide that the conflict is missing.
    fn excludes(self, lab: &mut Lab<'_>, other: Self) -> Trial {
        match lab.command(other.set())? {
            Err(Denial::Logic(Refusal::Conflict(with))) if with == self.at => Ok(()),
            Err(_) => require(false, "it is refused for another reason than the conflict"),
            Ok(()) => lab.wait(SETTING).and(require(false, "it is accepted")),
        }
    }

    fn locks(self, lab: &mut Lab<'_>, device: usize, state: State) -> Trial {
        let lie = lie_of(lab.field.gear[device].other(state)).expect("it is a machine");
        let answer = lab.command(Order::Throw(self.bench.as_machine(device), lie))?;
        require(answer.is_err() && lab.field.gear[device].state() == Some(state), "it is thrown")?;
        let is_locked = answer == Err(Denial::Logic(Refusal::Locked { device, by: self.at }));
        require(is_locked, "it is refused for another reason than the lock")
    }

    /// The signal must clear again after the repair, or the fault would not be shown to be the cause.
    fn is_held_by(self, lab: &mut Lab<'_>, fault: Fault) -> Trial {
        lab.attempt(Action::Break(fault.clone()))?;
        lab.expect(MOMENT, "its signal stays at proceed", |lab| !self.shows_proceed(lab))?;
        // It may be accepted or refused.
        let _ = lab.command(self.set())?;
        require(
            !lab.run_until(MOMENT, |lab| self.shows_proceed(lab))?,
            "its signal clears when asked again",
        )?;
        lab.attempt(Action::Repair(fault))?;
        lab.wait(MOMENT)?;
        self.clear(lab)
    }

    /// A section in which a train can wait without holding its own signal at stop.
    pub fn approach(self) -> Result<Option<usize>, Verdict> {
        match self.entry.approach.filter(|own| self.sections().contains(own)) {
            Some(_) => Err(self.skip_for(
                Finding::SectionAtSignal,
                "a train at its signal stands in a section that it needs clear",
            )),
            None => Ok(self.entry.approach),
        }
    }

    /// The track circuits are worked in turn, as by a short train that stops in the last.
    fn releases(self, lab: &mut Lab<'_>) -> Trial {
        let (mut behind, stages) = (self.approach()?, Vec::from_iter(self.entry.release()));
        behind.into_iter().try_for_each(|own| lab.attempt(Action::Break(self.occupation(own))))?;
        for (stage, &(section, _)) in stages.iter().enumerate() {
            lab.wait(MOMENT)?;
            lab.attempt(Action::Break(self.occupation(section)))?;
            lab.wait(MOMENT)?;
            require(!self.shows_proceed(lab), "its signal stays at proceed behind the train")?;
            let left = behind.replace(section);
            left.into_iter()
                .try_for_each(|own| lab.attempt(Action::Repair(self.occupation(own))))?;
            lab.wait(MOMENT)?;
            for (at, device) in stages
                .iter()
                .enumerate()
                .flat_map(|(at, own)| own.1.iter().map(move |own| (at, *own)))
            {
                let is_needed =
                    at >= stage || self.overlap_settings().any(|own| own.device == device);
                let device = self.bench.rails.number(device);
                let when = if is_needed { "too early" } else { "too late" };
                let otherwise = format!("{} is freed {when}", self.bench.device_name(device));
                require(lab.field.gear[device].is_locked == is_needed, otherwise)?;
            }
        }
        lab.wait(50.0)?;
        require(self.is_held(lab), "its end is freed before a train can have stopped")?;
        lab.expect(self.running_time(), "it is never freed", |lab| !self.is_held(lab))
    }

    /// In seconds: more than any train needs for it.
    pub fn running_time(self) -> f64 {
        let last = self
            .entry
            .path
            .sections
            .last()
            .map(|&own| self.bench.compilation.control.sections[own].length());
        let length = self.entry.path.length + last.unwrap_or_default();
        300.0 + 2.0 * length.metres() / (self.entry.speed.value().clamp(1.0, 25.0) / 3.6)
    }

    fn cancel(self, lab: &mut Lab<'_>) -> Trial {
        let answer = lab.command(Order::Cancel(self.bench.device_id(self.signal()).clone()))?;
        require(answer.is_ok() && !self.shows_proceed(lab), "its signal does not go back to stop")
    }

    fn cancels(self, lab: &mut Lab<'_>) -> Trial {
        self.entry
            .approach
            .ok_or(Verdict::Skipped("with no approach section, it is always held".into()))?;
        self.cancel(lab)?;
        require(!self.is_held(lab), "it is still held")
    }

    fn is_approach_locked(self, lab: &mut Lab<'_>) -> Trial {
        self.approach()?
            .into_iter()
            .try_for_each(|own| lab.attempt(Action::Break(self.occupation(own))))?;
        self.cancel(lab)?;
        let is_freed = lab.run_until(RELEASE_MS as f64 / 1000.0 - 1.0, |lab| !self.is_held(lab))?;
        require(!is_freed, "it is freed too early")?;
        lab.expect(2.0, "it is never freed", |lab| !self.is_held(lab))
    }
}
