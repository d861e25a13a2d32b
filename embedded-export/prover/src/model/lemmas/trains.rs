//! Lemmas that tie the trains to the logic: whatever a train has ahead of it, its route still holds.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_vital::logic::{Literal, Role};

use super::{Guesser, Topic};
use crate::Device;
use crate::circuit::Bit;
use crate::model::{Parts, Run};
use crate::rails::{Path, PathId, SectionId, SignalId};

/// For each route of the image: each of its overlaps' latches, with how that overlap needs machines
/// to lie.
type Overlaps = HashMap<usize, Vec<(usize, Vec<Bit>)>>;

impl Guesser<'_, '_> {
    pub(super) fn of_trains(&mut self) {
        let (rails, wiring, Parts { trains, unit, .. }) =
            (self.builder.rails, self.builder.wiring, self.parts);
        let runs = trains.paths(rails).map(|(path, _)| Run::Path(path)).chain(trains.lines());
        let ahead = trains.ahead_by_section(rails, runs);
        for section in (0..rails.sections.len()).map(SectionId) {
            let Some(lately) = wiring.of_section(Role::LatelyOccupied, section) else { continue };
            let (about, vehicle) =
                (Topic::of(wiring.variables[lately].label), trains.vehicle(section));
            self.guess(about, "a vehicle has been seen", &[vehicle], unit.latch(Some(lately)));
            self.outlasts(about, wiring.of_section(Role::ClearTimer, section), vehicle);
            let has_one_train = self.builder.circuit.at_most_one(ahead[section.0].iter().copied());
            self.guess(about, "one train has the section ahead", &[], has_one_train);
        }
        for at in 0..rails.signals.len() {
            let signal = trains.at(SignalId(at));
            self.guess(
                Topic::RailsSignal(at),
                "a committed train exists",
                &[signal.is_committed],
                signal.has_train,
            );
        }
        for line in trains.lines() {
            let Run::Line(signal) = line else { continue };
            self.of_front(Topic::RailsSignal(signal.0), line);
        }
        self.of_legs();
        let overlaps = self.overlaps();
        for (id, path) in trains.paths(rails) {
            let about = wiring.route(id).map_or(Topic::RailsPath(id.0), Topic::Route);
            self.of_front(about, Run::Path(id));
            self.of_path(about, id, path);
            self.of_fouls(about, id, path);
            self.of_paces(about, id, path);
            let Some(overlaps) = wiring.route(id).and_then(|route| overlaps.get(&route)) else {
                continue;
            };
            let is_running = trains.is_running(Run::Path(id));
            let is_held = self
                .builder
                .circuit
                .any(overlaps.iter().map(|&(latch, _)| unit.latch(Some(latch))));
            self.guess(about, "a running train has an overlap", &[is_running], is_held);
            for (latch, lies) in overlaps {
                let lies = self.builder.circuit.all(lies.iter().copied());
                self.guess(
                    about,
                    "its overlap lies as it is held",
                    &[is_running, unit.latch(Some(*latch))],
                    lies,
                );
            }
        }
    }

    fn of_front(&mut self, about: Topic, run: Run) {
        let (sections, trains) = (run.sections(self.builder.rails), self.parts.trains);
        for (stage, (&section, pair)) in
            sections.iter().zip(trains.ahead(run).windows(2)).enumerate()
        {
            let (is_ahead, is_next_ahead, vehicle) = (pair[0], pair[1], trains.vehicle(section));
            self.guess(about, "a train's way has no gap", &[is_ahead], is_next_ahead);
            self.guess(about, "a front is a vehicle", &[!is_ahead, is_next_ahead], vehicle);
            let may_be_occupied = stage + 1 == sections.len()
                && matches!(run, Run::Path(path) if self.builder.rails[path].must_clear_toward_vehicles);
            if !sections[..stage].contains(&section) && !may_be_occupied {
                self.guess(about, "the way ahead is empty", &[is_ahead], !vehicle);
            }
        }
    }

    fn of_path(&mut self, about: Topic, id: PathId, path: &Path) {
        let (rails, wiring, Parts { trackside, trains, unit, .. }) =
            (self.builder.rails, self.builder.wiring, self.parts);
        let variable = |role| wiring.of_path(role, id, 0);
        let latch = |role| unit.latch(variable(role));
        let (ahead, is_running) = (trains.ahead(Run::Path(id)), trains.is_running(Run::Path(id)));
        // Each of these comes with a weaker one, which lasts where the logic leaves a section that
        // a train is in to its detection.
        for (stage, pair) in ahead.windows(2).enumerate() {
            let is_held = unit.latch(wiring.of_path(Role::HoldsStage, id, stage));
            self.guess(about, "a stage is held until the front has left it", &[pair[1]], is_held);
            self.guess(about, "a stage is held until the front is in it", &[pair[0]], is_held);
        }
        for need in &path.way.needs {
            let is_ahead = ahead[need.stage + 1];
            let (lies, is_driven) = (
                trackside.lies(need.machine, need.state),
                trackside.is_driven_from(need.machine, need.state),
            );
            let rests = self.builder.circuit.all([lies, !is_driven]);
            self.guess(about, "a machine ahead rests as it must", &[is_ahead], rests);
        }
        self.guess(
            about,
            "a route that has been cleared is held",
            &[latch(Role::WasOpen)],
            latch(Role::Held),
        );
        let is_entered = [latch(Role::Entered), latch(Role::Held)];
        self.guess(about, "an entered route has been cleared", &is_entered, latch(Role::WasOpen));
        let is_committed = trains.is_committed_to(id);
        for role in [Role::WasOpen, Role::ReliedOn] {
            self.guess(about, "the logic knows of the train", &[is_running], latch(role));
            self.guess(about, "the logic knows of the train in rear", &[is_committed], latch(role));
        }

        for role in [Role::RearPassed, Role::TrainInside] {
            self.guess(
                about,
                "a train in rear is not taken to have passed",
                &[is_committed],
                !latch(role),
            );
        }
        let waiting =
            rails[path.start].waiting.map_or(Bit::FALSE, |section| trains.vehicle(section));
        let is_at_signal = self.builder.circuit.all([waiting, !trains.at(path.start).is_far]);
        let conditions = [is_committed, latch(Role::FrontPassed)];
        self.guess(about, "a train that seems to pass is at the signal", &conditions, is_at_signal);

        for role in [Role::CancelTimer, Role::StopTimer] {
            self.outlasts(about, variable(role), is_committed);
        }
        for role in [Role::RunTimer, Role::StandTimer] {
            self.outlasts(about, variable(role), is_running);
        }
    }

    /// A running train keeps to the speed that its signal shows for the overlap which is held.
    fn of_paces(&mut self, about: Topic, id: PathId, path: &Path) {
        let (wiring, Parts { trains, unit, .. }) = (self.builder.wiring, self.parts);
        let Some(open) = wiring.of_path(Role::Open, id, 0).filter(|_| path.paces.len() > 1) else {
            return;
        };
        let kept = (1..path.paces.len()).map(|pace| trains.keeps_to(id, pace));
        let has_one_pace = self.builder.circuit.at_most_one(kept);
        self.guess(about, "a train keeps to one pace", &[], has_one_pace);
        let is_overlap =
            |literal: &Literal| wiring.variables[literal.variable].label.role == Role::HoldsOverlap;
        for &(kmh, output) in wiring.indicators(Role::ShowsSpeed, path.start) {
            let keeps_to_it = trains.keeps_to(id, path.pace_for(Some(kmh)));
            for term in wiring.logic.terms(output).map(Vec::from_iter) {
                if term.iter().any(|literal| literal.variable == open) {
                    let overlaps = term.into_iter().filter(is_overlap).map(|literal| {
                        unit.latch(Some(literal.variable)).inverted_if(literal.is_negated)
                    });
                    let conditions =
                        Vec::from_iter(overlaps.chain([trains.is_running(Run::Path(id))]));
                    self.guess(about, "a train has its overlap's speed", &conditions, keeps_to_it);
                }
            }
        }
    }

    fn of_legs(&mut self) {
        let (wiring, Parts { trains, legs, .. }) = (self.builder.wiring, self.parts);
        for leg in legs.all() {
            let lately = wiring.of_section(Role::LatelyOccupied, leg.section);
            let about = lately.map_or(Topic::Station, |at| Topic::of(wiring.variables[at].label));
            let (on_leg, vehicle) = (leg.has_vehicle, trains.vehicle(leg.section));
            self.guess(about, "a vehicle on a leg is in its section", &[on_leg], vehicle);
            self.guess(about, "a leg that a route passes by is free", &[leg.is_passed_by], !on_leg);
        }
    }

    fn of_fouls(&mut self, about: Topic, id: PathId, path: &Path) {
        let (wiring, Parts { trackside, trains, unit, legs, .. }) =
            (self.builder.wiring, self.parts);
        let ahead = trains.ahead(Run::Path(id));
        for stage in BTreeSet::from_iter(path.way.fouls.iter().map(|foul| foul.stage)) {
            let tail = trains.is_yet_to_leave(id, stage);
            let is_held = unit.latch(wiring.of_path(Role::HoldsStage, id, stage));
            self.guess(about, "a junction is held until the train has left it", &[tail], is_held);
            let vehicle = trains.vehicle(path.way.sections[stage]);
            self.guess(
                about,
                "a train on a junction is a vehicle",
                &[tail, !ahead[stage]],
                vehicle,
            );
            for role in [Role::WasOpen, Role::ReliedOn] {
                let knows = unit.latch(wiring.of_path(role, id, 0));
                self.guess(about, "the logic knows of the train on a junction", &[tail], knows);
            }
        }
        let is_open = unit.latch(wiring.of_path(Role::Open, id, 0));
        for way in path.ways() {
            for blades in way.fouls.iter().filter_map(|foul| foul.unless) {
                let leads = trackside.leads_along(&mut self.builder.circuit, way);
                let is_free = !legs.has_vehicle(blades);
                self.guess(about, "a cleared route has no foul leg", &[is_open, leads], is_free);
            }
        }
    }

    /// Guesses that a timer runs out only once `danger` is over.
    fn outlasts(&mut self, about: Topic, variable: Option<usize>, danger: Bit) {
        let unit = self.parts.unit;
        let Some(timer) = variable.and_then(|variable| unit.timers.get(&variable)) else { return };
        self.guess(about, "the timer is held up", &[danger, timer.is_running], timer.is_held_up);
        self.guess(about, "the timer outlasts the danger", &[danger], !unit.latch(variable));
    }

    fn overlaps(&self) -> Overlaps {
        let wiring = self.builder.wiring;
        let numbered = || wiring.variables.iter().map(|variable| variable.label).enumerate();
        let mut needs = HashMap::<usize, Vec<Bit>>::default();
        for (lock, label) in numbered().filter(|(_, label)| label.role == Role::DeviceLock) {
            if let Some((Device::Machine(machine), state)) =
                wiring.devices[label.subject as usize].zip(label.state())
            {
                for holder in wiring.read_by(lock) {
                    needs
                        .entry(holder)
                        .or_default()
                        .push(self.parts.trackside.lies(machine, state));
                }
            }
        }
        let mut overlaps = Overlaps::default();
        for (latch, label) in numbered().filter(|(_, label)| label.role == Role::HoldsOverlap) {
            overlaps
                .entry(label.subject as usize)
                .or_default()
                .push((latch, needs.remove(&latch).unwrap_or_default()));
        }
        overlaps
    }
}
