//! The safety properties, each as the condition under which a step breaks it. They speak of the
//! rails, the trains and the logic's outputs alone.

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::Role;

use super::flanks::{self, Judge};
use super::{Builder, Choice, Parts, Run, collisions};
use crate::circuit::{Bit, Circuit};
use crate::rails::{Guard, LocalArea, MachineId, PathId, SectionId, SignalId, Turnaway, Way};
use crate::{Device, Excuses};

/// One property of one subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    NoCollision(SectionId),
    NoMovement(MachineId),
    NoDerailment(MachineId),
    SafeProceed(SignalId),
    SafeClear(SignalId),
    /// A position in the rails' distant signals.
    SafeDistant(usize),
    SafeIndication(SignalId),
    /// A position in the rails' distant signals.
    SafeAnnouncement(usize),
    RestartFreesNothing(Device),
    SectionBlockHolds(SectionId),
    DeviceBlockHolds(Device),
    /// A position in the rails' local areas.
    LocalAreaSafe(usize),
    RouteWorks(PathId),
    /// A position in the rails' local areas.
    LocalAreaWorks(usize),
}

pub struct Goal {
    pub claim: Claim,
    /// The ways in which a step can break the claim.
    pub breaches: Vec<Bit>,
}

pub(super) fn state(builder: &mut Builder<'_>, parts: Parts<'_>, excuses: &Excuses) -> Vec<Goal> {
    let rails = builder.rails;
    let mut goals = collisions::goals(builder, parts);
    goals.extend(machines(builder, parts));
    for signal in (0..rails.signals.len()).map(SignalId) {
        goals.push(Aspect { builder, parts, area: None }.goal(signal, excuses));
    }
    let is_first_cycle = builder.circuit.all([parts.unit.has_restarted, parts.unit.has_no_order]);
    let is_off = builder.choice(Choice::Restarts);
    let is_restarting = builder.circuit.any([is_off, is_first_cycle]);
    let machines = (0..rails.machines.len()).map(|at| Device::Machine(MachineId(at)));
    for device in machines.chain((0..rails.signals.len()).map(|at| Device::Signal(SignalId(at)))) {
        let (circuit, is_locked) = (&mut builder.circuit, parts.trackside.is_locked(device));
        let stays_locked = circuit.after(is_locked);
        let is_freed = circuit.all([is_restarting, is_locked, !stays_locked]);
        goals.push(Goal { claim: Claim::RestartFreesNothing(device), breaches: vec![is_freed] });
    }
    goals
}

/// A machine that a train has ahead of it must lie right and stay so. No throw may begin under a
/// vehicle.
fn machines(builder: &mut Builder<'_>, Parts { trackside, trains, .. }: Parts<'_>) -> Vec<Goal> {
    let Builder { rails, circuit, .. } = builder;
    let mut moving = vec![Vec::new(); rails.machines.len()];
    let mut wrong = vec![Vec::new(); rails.machines.len()];
    for (id, path) in trains.paths(rails) {
        let (ahead, is_running) = (trains.ahead(Run::Path(id)), trains.is_running(Run::Path(id)));
        let mut needs =
            Vec::from_iter(path.way.needs.iter().map(|need| (need, ahead[need.stage + 1])));
        let mut ways_on = Vec::new();
        for overlap in &path.overlaps {
            let follows = trains.would_overrun(circuit, trackside, id, overlap);
            let may_overrun = circuit.all([is_running, follows]);
            needs.extend(overlap.needs.iter().map(|need| (need, may_overrun)));
            ways_on.push(follows);
        }
        for (need, is_ahead) in needs {
            moving[need.machine.0]
                .push(circuit.all([is_ahead, trackside.is_driven_from(need.machine, need.state)]));
            wrong[need.machine.0]
                .push(circuit.all([is_ahead, !trackside.lies(need.machine, need.state)]));
        }
        // Facing points between their positions lead along no overlap at all.
        if let Some(first) =
            path.overlaps.iter().flat_map(|overlap| &overlap.needs).find(|need| need.is_facing)
        {
            let leads_nowhere = circuit.none(ways_on);
            wrong[first.machine.0].push(circuit.all([is_running, leads_nowhere]));
        }
    }
    let mut goals = Vec::new();
    for (at, (mut moving, wrong)) in moving.into_iter().zip(wrong).enumerate() {
        let (id, machine) = (MachineId(at), &rails.machines[at]);
        let is_covered =
            circuit.all(machine.sections.iter().map(|&section| trains.vehicle(section)));
        // On a track of no length, a derailer lies in no section and under no vehicle.
        for state in machine.states.into_iter().filter(|_| !machine.sections.is_empty()) {
            let is_driven = trackside.is_driven_from(id, state);
            let other = machine.states[usize::from(state == machine.states[0])];
            let is_under_vehicle = circuit.all([is_covered, is_driven, !trackside.lies(id, other)]);
            let is_under_vehicle = circuit.after(is_under_vehicle);
            moving.push(circuit.all([!is_driven, is_under_vehicle]));
        }
        goals.push(Goal { claim: Claim::NoMovement(id), breaches: moving });
        goals.push(Goal { claim: Claim::NoDerailment(id), breaches: wrong });
    }
    goals
}

/// Judges a signal by the state at the end of the step.
pub(super) struct Aspect<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub parts: Parts<'a>,
    /// An area in which shunters are taken to move.
    pub area: Option<&'a LocalArea>,
}

impl Aspect<'_, '_> {
    fn goal(&mut self, signal: SignalId, excuses: &Excuses) -> Goal {
        let (rails, trains) = (self.builder.rails, self.parts.trains);
        let permits = self.permits(signal);
        let (mut breaches, mut all_leads) = (Vec::new(), Vec::new());
        for &id in
            rails[signal].leaving.iter().filter(|&&id| !trains.ahead(Run::Path(id)).is_empty())
        {
            breaches.extend(self.faults(id, excuses));
            all_leads.push(self.leads_to_end(id));
        }
        let leads_nowhere = self.circuit().none(all_leads);
        breaches.push(self.circuit().all([permits, leads_nowhere]));
        let cancel = self.builder.wiring.of_device(Role::CancelOrder, Device::Signal(signal), None);
        let is_cancelled = self.parts.unit.is_given(cancel);
        breaches.push(self.circuit().all([permits, is_cancelled]));
        breaches.extend(self.unsafe_marker_light(signal));
        // Drivers go by the lamp, and everything else here by the drive to proceed.
        let caution =
            self.builder.wiring.of_device(Role::ShowsCaution, Device::Signal(signal), None);
        let misleads =
            [self.parts.unit.latch(caution), !self.parts.trackside.shows_proceed(signal)];
        let misleads = self.circuit().all(misleads);
        breaches.extend(caution.map(|_| self.circuit().after(misleads)));
        Goal { claim: Claim::SafeProceed(signal), breaches }
    }

    /// A marker light lets a driver run on. So some path past it must be locked and clear from there
    /// to the end of its overlap. `None` if the signal has no such output.
    fn unsafe_marker_light(&mut self, signal: SignalId) -> Option<Bit> {
        let (rails, Parts { trackside, trains, .. }) = (self.builder.rails, self.parts);
        self.builder.wiring.of_device(Role::ShowsMarkerLight, Device::Signal(signal), None)?;
        let past = trains.paths(rails).filter(|(_, path)| path.way.passed.contains(&signal));
        let safe = Vec::from_iter(past.map(|(_, path)| {
            let is_waiting = |&section: &SectionId| rails[signal].waiting == Some(section);
            let beyond = path.way.sections.iter().rposition(is_waiting).map_or(0, |at| at + 1);
            let overlaps = path.overlaps.iter().map(|way| self.is_kept(way, &way.sections, 0));
            let overlaps = Vec::from_iter(overlaps);
            let conditions = [
                self.is_kept(&path.way, path.sections_to_be_clear(), beyond),
                self.circuit().any(overlaps),
            ];
            self.circuit().all(conditions)
        }));
        let circuit = self.circuit();
        let conditions = [circuit.after(trackside.shows_marker_light(signal)), circuit.none(safe)];
        Some(circuit.all(conditions))
    }

    /// Whether a way's machines are held and its sections are free, from a stage on.
    fn is_kept(&mut self, way: &Way, to_be_clear: &[SectionId], stage: usize) -> Bit {
        let mut conditions = vec![self.are_free(to_be_clear.get(stage..).unwrap_or_default())];
        let needs = way.needs.iter().filter(|need| need.stage >= stage);
        conditions.extend(needs.map(|need| self.is_held(need.machine, need.state)));
        self.circuit().all(conditions)
    }

    /// The ways in which a signal may permit a move along a path that is not safe.
    pub fn faults(&mut self, id: PathId, excuses: &Excuses) -> [Bit; 4] {
        let (rails, parts) = (self.builder.rails, self.parts);
        let (path, flanks) = (&rails[id], &parts.flanks[&id]);
        let (permits, leads) = (self.permits(path.start), self.leads_to_end(id));
        let told = parts.trackside.paces(self.circuit(), path);
        let overlaps = path.overlaps.iter().zip(&flanks.of_overlaps).map(|(way, flanks)| {
            let conditions = [
                self.circuit().after(told[way.pace]),
                self.is_safe(way, &way.sections),
                flanks::are_shut(self, flanks, excuses),
            ];
            self.circuit().all(conditions)
        });
        let overlaps = Vec::from_iter(overlaps);
        let conditions = [
            self.is_safe(&path.way, path.sections_to_be_clear()),
            self.circuit().any(overlaps),
            flanks::are_shut(self, &flanks.of_way, excuses),
            path.end.map_or(Bit::TRUE, |end| self.is_lit(end)),
        ];
        conditions.map(|condition| self.circuit().all([permits, leads, !condition]))
    }

    fn permits(&mut self, signal: SignalId) -> Bit {
        let Parts { trackside, trains, .. } = self.parts;
        let permits =
            self.circuit().all([trackside.shows_proceed(signal), !trains.at(signal).is_on_the_way]);
        self.circuit().after(permits)
    }

    fn leads_to_end(&mut self, path: PathId) -> Bit {
        let (rails, trackside) = (self.builder.rails, self.parts.trackside);
        let leads = trackside.leads_to_end(self.circuit(), rails, &rails[path]);
        self.circuit().after(leads)
    }

    fn is_safe(&mut self, way: &Way, to_be_clear: &[SectionId]) -> Bit {
        if self.area.is_some_and(|area| way.fouls.iter().any(|foul| area.reaches(foul))) {
            return Bit::FALSE;
        }
        let Parts { trains, legs, .. } = self.parts;
        let none_foul =
            self.circuit().none(way.fouls.iter().map(|foul| legs.stands_foul(trains, foul)));
        let mut conditions = vec![self.are_free(to_be_clear), self.circuit().after(none_foul)];
        conditions.extend(way.needs.iter().map(|need| self.is_held(need.machine, need.state)));
        conditions.extend(way.opposing.iter().map(|&signal| self.holds(Guard::Signal(signal))));
        self.circuit().all(conditions)
    }

    fn is_held(&mut self, machine: MachineId, state: State) -> Bit {
        let trackside = self.parts.trackside;
        let is_held = self.circuit().all([
            trackside.lies(machine, state),
            trackside.is_locked(Device::Machine(machine)),
            !trackside.is_driven_from(machine, state),
        ]);
        self.circuit().after(is_held)
    }

    fn is_lit(&mut self, signal: SignalId) -> Bit {
        !self.builder.choice(Choice::Blind(Device::Signal(signal)))
    }
}

impl Judge for Aspect<'_, '_> {
    fn circuit(&mut self) -> &mut Circuit {
        &mut self.builder.circuit
    }

    fn holds(&mut self, guard: Guard) -> Bit {
        match guard {
            _ if self.area.is_some_and(|area| area.defeats(guard)) => Bit::FALSE,
            Guard::Machine(machine, state) => self.is_held(machine, state),
            Guard::Signal(signal) => {
                let trackside = self.parts.trackside;
                let is_held = self.circuit().all([
                    !trackside.shows_proceed(signal),
                    trackside.is_locked(Device::Signal(signal)),
                ]);
                let conditions = [self.circuit().after(is_held), self.is_lit(signal)];
                self.circuit().all(conditions)
            }
        }
    }

    fn is_leg_free(&mut self, blades: Turnaway) -> Bit {
        if self.area.is_some_and(|area| area.reaches_leg(blades)) {
            return Bit::FALSE;
        }
        let has_vehicle = self.parts.legs.has_vehicle(blades);
        self.circuit().after(!has_vehicle)
    }

    fn are_free(&mut self, sections: &[SectionId]) -> Bit {
        if self.area.is_some_and(|area| area.has_any(sections)) {
            return Bit::FALSE;
        }
        let trains = self.parts.trains;
        let are_free = self.circuit().none(sections.iter().map(|&section| trains.vehicle(section)));
        self.circuit().after(are_free)
    }
}
