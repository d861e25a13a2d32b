//! The tests of one route.

use std::collections::BTreeSet;

use pointwork_compiler::control::logic::RouteTiming;
use pointwork_compiler::control::{Entry, Setting, State};
use pointwork_layout::lab::{Action, Fault, Order};
use pointwork_units::Denial;
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::Refusal;
use pointwork_vital::telegram::route_state;

use super::findings::Finding;
use super::{Tests, Trial, Verdict, release, require, trains};
use crate::faults::describe;
use crate::field::Field;
use crate::lab::lie_of;
use crate::{Lab, LabStation};

/// Waiting times in seconds: for machines to be thrown, for a change to show, and for a section to
/// count as clear.
pub const SETTING: f64 = 15.0;
pub const MOMENT: f64 = 0.6;
pub const CLEARING: f64 = 1.2 + MOMENT;
const SETS: &str = "It sets, locks and clears";

#[derive(Clone, Copy)]
pub struct Route<'a> {
    station: &'a LabStation,
    pub index: RouteIndex,
    pub entry: &'a Entry,
}

pub fn test(idle: &Lab<'_>, index: RouteIndex, timing: &RouteTiming, tests: &mut Tests<'_>) {
    let (station, route) = (idle.station, Route::new(idle.station, index));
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
    let is_allowed = |other: &&RouteIndex| !station.entry(**other).is_forbidden;
    for &other in station.conflicts[index].iter().filter(is_allowed) {
        let test = format!("The conflicting route {} is refused", station.route_name(other));
        tests.run(test, &cleared, |lab| route.excludes(lab, Route::new(station, other)));
    }
    for (device, state) in route.settings().into_iter().filter(|(_, state)| state.is_of_machine()) {
        let test = format!("{} cannot be thrown", station.device_name(device));
        if station.is_worked(device) {
            tests.run(test, &cleared, |lab| route.locks(lab, device, state));
        } else {
            // With no route set, no lock can be the reason for the refusal.
            tests.run(test, idle, |lab| is_not_worked(lab, device));
        }
    }
    // A unit that works by its control table needs the whole path clear.
    let destination = route.occupied_destination().filter(|_| idle.has_logic());
    for fault in route.faults(destination) {
        let test = format!("Its signal is held at stop while {}", describe(station, &fault));
        tests.run(test, &cleared, |lab| route.is_held_by(lab, fault));
    }
    release::test(&cleared, route, timing, tests);
    if route.approach().is_ok() && route.machines_at_signal().next().is_some() {
        let cause = route.skip_for(
            Finding::MachineAtSignal,
            "a train at its signal keeps a machine from moving",
        );
        tests.record("It sets for a train that waits at its signal", Err(cause));
    }
    tests.run("A train runs over it", idle, |lab| trains::runs(lab, route));
    if let Some(section) = destination {
        let test = "It clears toward a wagon, and an engine stops short of that";
        tests.run(test, idle, |lab| trains::draws_up(lab, route, section));
    }
}

/// Tests that a fixed or hand-worked device takes no order. It has no CTC code, so the order is given
/// at the panel.
fn is_not_worked(lab: &mut Lab<'_>, device: DeviceIndex) -> Trial {
    lab.attempt(Action::Local(Order::TakeControl))?;
    for lie in lab.field.devices[device].states.into_iter().filter_map(lie_of) {
        lab.verdict = None;
        lab.attempt(Action::Local(Order::Throw(lab.station.as_machine(device), lie)))?;
        lab.wait(MOMENT)?;
        require(matches!(lab.verdict, Some((_, Err(Denial::NotWorked)))), "it is not refused")?;
    }
    Ok(())
}

impl<'a> Route<'a> {
    pub fn new(station: &'a LabStation, index: RouteIndex) -> Self {
        Self { station, index, entry: station.entry(index) }
    }

    pub fn signal(self) -> DeviceIndex {
        self.station.start_signal(self.index)
    }

    pub fn set(self) -> Order {
        Order::Set(self.station.route(self.index).key())
    }

    pub fn shows_proceed(self, lab: &Lab<'_>) -> bool {
        lab.field.devices[self.signal()].shows_proceed()
    }

    pub fn is_held(self, lab: &Lab<'_>) -> bool {
        lab.units
            .interlocking
            .iter()
            .flat_map(|unit| unit.routes())
            .any(|route| route.index == self.index)
    }

    pub fn overlap_settings(self) -> impl Iterator<Item = Setting> {
        self.entry.overlap().into_iter().flat_map(|overlap| overlap.settings())
    }

    /// The device states that the route needs on its path, its flanks and its overlap.
    fn settings(self) -> BTreeSet<(DeviceIndex, State)> {
        let path = self.entry.path.locks.iter().map(|lock| lock.setting);
        let flanks = self.entry.flank_locks().map(|(setting, _)| setting);
        let all = path.chain(flanks).chain(self.overlap_settings());
        all.map(|setting| (self.station.rails.index_of(setting.device), setting.state)).collect()
    }

    /// The machines that cannot move while a train waits at the route's signal, each with the state
    /// that the route needs. Points with only one position never need to move.
    pub fn machines_at_signal(self) -> impl Iterator<Item = (DeviceIndex, State)> {
        let approach = self.entry.approach_index();
        self.settings().into_iter().filter(move |&(device, _)| {
            let LabStation { rails, project, .. } = self.station;
            approach.is_some()
                && rails.device_sections[device] == approach
                && rails.devices[device].only_position(project).is_none()
        })
    }

    /// Whether a train that reaches `reach` metres back from the signal keeps the route from
    /// clearing: the train is in a section that must be clear, or on a machine that must move.
    pub fn is_hindered(self, field: &Field, reach: f64) -> bool {
        let rails = &self.station.rails;
        let in_rear = field.walk(rails, rails.in_rear(self.signal()));
        let in_rear = in_rear.take_while(|&(_, run, _)| run < reach);
        let under_train = in_rear.flat_map(|(.., onward)| onward.needs).flatten();
        let under_train = BTreeSet::from_iter(under_train.map(|(machine, _)| machine));
        let is_pinned = |(machine, state): (DeviceIndex, State)| {
            let is_occupied =
                rails.device_sections[machine].is_some_and(|section| field.occupied[section]);
            field.devices[machine].state() != Some(state)
                && (is_occupied || under_train.contains(&machine))
        };
        self.sections().into_iter().any(|section| field.occupied[section])
            || self.settings().into_iter().any(is_pinned)
    }

    /// Skips a test because of the warning at the route's signal. Without that warning the check
    /// has missed a fault of the layout, and the test fails.
    fn skip_for(self, finding: Finding<'_>, fault: &str) -> Verdict {
        finding
            .skip(self.station, self.station.device_id(self.signal()))
            .unwrap_or_else(|| Verdict::Failed(fault.into()))
    }

    /// The last section, if vehicles may stand there when the signal clears.
    fn occupied_destination(self) -> Option<SectionIndex> {
        self.entry.occupied_destination().map(SectionIndex::new)
    }

    /// The sections of the path and the overlap, and those on their flanks or foul of them.
    pub fn sections(self) -> BTreeSet<SectionIndex> {
        let overlap = self.entry.overlap().into_iter().flat_map(|overlap| {
            overlap.path.sections.iter().copied().chain(overlap.foul_sections())
        });
        let numbers = self.entry.path.sections.iter().copied().chain(overlap);
        numbers.chain(self.entry.sections_beside()).map(SectionIndex::new).collect()
    }

    pub fn occupation(self, section: SectionIndex) -> Fault {
        Fault::StuckOccupied(self.station.section(section).id.clone())
    }

    /// A fault for each condition that the route's signal needs in order to clear. The `destination`
    /// need not be clear.
    fn faults(self, destination: Option<SectionIndex>) -> Vec<Fault> {
        let end = self.station.end_signal(self.index);
        let devices =
            BTreeSet::from_iter(self.settings().into_iter().map(|(device, _)| device).chain(end));
        let of_device = |device| match self.station.rails.is_signal(device) {
            true => Fault::Lamp(self.station.device_id(device).clone()),
            false => Fault::NoDetection(self.station.as_machine(device)),
        };
        let devices = devices.into_iter().filter(|&device| device != self.signal()).map(of_device);
        let sections = self.sections().into_iter().filter(|&section| Some(section) != destination);
        sections.map(|section| self.occupation(section)).chain(devices).collect()
    }

    pub fn clear(self, lab: &mut Lab<'_>) -> Trial {
        require(lab.command(self.set())?.is_ok(), "the interlocking refuses it")?;
        // A train that stands at the detector puts the signal back in the very next step.
        if self.shows_proceed(lab) {
            return Ok(());
        }
        lab.expect(SETTING, "its signal stays at stop", |lab| self.shows_proceed(lab))
    }

    /// Tests that the route sets. Every machine that can starts out the wrong way, so that none
    /// passes by chance.
    fn sets(self, lab: &mut Lab<'_>) -> Trial {
        for (device, state) in
            self.settings().into_iter().filter(|(_, state)| state.is_of_machine())
        {
            let machine = &mut lab.field.devices[device];
            machine.put(machine.other(state));
        }
        self.clear(lab)?;
        lab.wait(MOMENT)?;
        for (device, state) in self.settings() {
            let field_device = &lab.field.devices[device];
            let otherwise =
                format!("{} is not locked {}", self.station.device_name(device), state.word());
            let shown = if field_device.shows_marker_light {
                Some(State::Proceed)
            } else {
                field_device.state()
            };
            require(shown == Some(state) && field_device.is_locked, otherwise)?;
        }
        let shown = lab
            .units
            .ctc
            .as_ref()
            .and_then(|ctc| ctc.route(self.station.route_subject(self.index)));
        require(
            shown == Some(Some(route_state::State::Cleared)),
            "the centre does not show it cleared",
        )
    }

    fn never_clears(self, lab: &mut Lab<'_>) -> Trial {
        // The order may be accepted or refused.
        let _ = lab.command(self.set())?;
        require(!lab.run_until(SETTING, |lab| self.shows_proceed(lab))?, "its signal clears")
    }

    /// Tests that a forbidden route is refused. It has no CTC code, so it is asked for at the
    /// panel.
    fn is_forbidden(self, lab: &mut Lab<'_>) -> Trial {
        lab.attempt(Action::Local(Order::TakeControl))?;
        lab.attempt(Action::Local(self.set()))?;
        lab.wait(MOMENT)?;
        require(
            matches!(lab.verdict, Some((_, Err(Denial::Logic(Refusal::Forbidden))))),
            "it is not refused",
        )
    }

    /// Tests that this route keeps `other` out. If the two share a section, a device's lock may do so
    /// as well, but must not hide that the section's lock is missing.
    fn excludes(self, lab: &mut Lab<'_>, other: Self) -> Trial {
        let path = &self.entry.path.sections;
        let is_joined =
            |first: Self, second: Self| first.entry.end_signal == Some(second.entry.signal);
        let shares_section = other.entry.path.sections.iter().any(|section| path.contains(section))
            && !is_joined(self, other)
            && !is_joined(other, self);
        let may_be_locked_out = lab.has_logic() && !shares_section;
        match lab.command(other.set())? {
            Err(Denial::Logic(Refusal::Conflict(with))) if with == self.index.get() => Ok(()),
            Err(Denial::Logic(Refusal::Locked { by, .. }))
                if by == self.index.get() && may_be_locked_out =>
            {
                Ok(())
            }
            Err(_) => require(false, "it is refused for another reason than the conflict"),
            Ok(()) => lab.wait(SETTING).and(require(false, "it is accepted")),
        }
    }

    fn locks(self, lab: &mut Lab<'_>, device: DeviceIndex, state: State) -> Trial {
        let lie = lie_of(lab.field.devices[device].other(state)).expect("it is a machine");
        let answer = lab.command(Order::Throw(self.station.as_machine(device), lie))?;
        require(
            answer.is_err() && lab.field.devices[device].state() == Some(state),
            "it is thrown",
        )?;
        let refusal = Refusal::Locked { device: device.get(), by: self.index.get() };
        let is_locked = answer == Err(Denial::Logic(refusal));
        require(is_locked, "it is refused for another reason than the lock")
    }

    /// Tests that `fault` holds the signal at stop. The signal must clear again after the repair,
    /// which shows that the fault was the cause.
    fn is_held_by(self, lab: &mut Lab<'_>, fault: Fault) -> Trial {
        lab.attempt(Action::Break(fault.clone()))?;
        lab.expect(MOMENT, "its signal stays at proceed", |lab| !self.shows_proceed(lab))?;
        // The order may be accepted or refused.
        let _ = lab.command(self.set())?;
        require(
            !lab.run_until(MOMENT, |lab| self.shows_proceed(lab))?,
            "its signal clears when asked again",
        )?;
        lab.attempt(Action::Repair(fault))?;
        lab.wait(CLEARING)?;
        self.clear(lab)
    }

    /// The approach section, if any. It is an error if a train that waits there would hold its own
    /// signal at stop.
    pub fn approach(self) -> Result<Option<SectionIndex>, Verdict> {
        let approach = self.entry.approach_index();
        match approach.filter(|section| self.sections().contains(section)) {
            Some(_) => Err(self.skip_for(
                Finding::SectionAtSignal,
                "a train at its signal stands in a section that it needs clear",
            )),
            None => Ok(approach),
        }
    }

    /// More seconds than any train needs to run the route.
    pub fn running_time(self) -> f64 {
        let last = self.entry.path.section_indexes().last();
        let last = last.map(|section| self.station.section(section).length());
        let length = self.entry.path.length + last.unwrap_or_default();
        300.0 + 2.0 * length.metres() / (self.entry.speed.value().clamp(1.0, 25.0) / 3.6)
    }
}
