//! Lemmas that routes exclude each other.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use pointwork_vital::logic::{Kind, Label, Role};

use super::{Guesser, Topic};
use crate::circuit::Bit;
use crate::model::Builder;
use crate::wiring::Wiring;

/// The locks on a section that several routes may hold at once.
const SHARED_LOCKS: [Role; 2] = [Role::FlankLock, Role::StubLock];

/// A lock on a section, with whether each route holds it.
struct Lock {
    variable: usize,
    holders: BTreeMap<usize, Bit>,
}

impl Guesser<'_, '_> {
    pub(super) fn of_locks(&mut self) {
        let (wiring, unit) = (self.builder.wiring, self.parts.unit);
        let mut by_section = BTreeMap::<Topic, Vec<Lock>>::new();
        let (mut heeded, mut shared_locks) =
            (HashMap::default(), BTreeMap::<Topic, Vec<Lock>>::new());
        let ways = self.parts.trains.paths(self.builder.rails).flat_map(|(_, path)| path.ways());
        let foul = HashSet::from_iter(ways.flat_map(|way| &way.fouls).map(|foul| foul.section));
        for (number, variable) in wiring.variables.iter().enumerate() {
            let Label { role, subject, detail } = variable.label;
            let about = Topic::of(variable.label);
            if role == Role::SectionLock {
                let holders = self.holders(number);
                let is_single = self.builder.circuit.at_most_one(holders.values().copied());
                self.guess(about, "one route holds a lock", &[], is_single);
                by_section.entry(about).or_default().push(Lock { variable: number, holders });
            } else if SHARED_LOCKS.contains(&role)
                && wiring.sections[subject as usize].is_some_and(|section| foul.contains(&section))
            {
                let lock = Lock { variable: number, holders: self.holders(number) };
                shared_locks.entry(about).or_default().push(lock);
            } else if role == Role::OverlapHeld {
                let overlaps = wiring.read_by(number).map(|overlap| unit.latch(Some(overlap)));
                let is_single = self.builder.circuit.at_most_one(overlaps);
                self.guess(about, "one overlap is held beyond a signal", &[], is_single);
            } else if role == Role::NewlySet {
                heeded.insert(subject as usize, locks_read(wiring, number));
            } else if role == Role::HoldsStage
                && let Some(detail) = detail.checked_sub(1)
            {
                let earlier = unit.latch(wiring.variable(Label { detail, ..variable.label }));
                self.guess(about, "stages are freed in turn", &[earlier], unit.latch(Some(number)));
            }
        }
        let heeds = |route: &usize, lock: &Lock| {
            heeded.get(route).is_some_and(|locks| locks.contains(&lock.variable))
        };
        let is_heeded_by =
            |lock: &Lock, other: &Lock| other.holders.keys().all(|route| heeds(route, lock));
        for (&about, shared) in &shared_locks {
            for (at, one) in shared.iter().enumerate() {
                for other in by_section.get(&about).into_iter().flatten().chain(&shared[..at]) {
                    self.keep_apart(about, one, other, heeds);
                }
            }
        }
        for (&about, locks) in &by_section {
            for (at, one) in locks.iter().enumerate() {
                for other in locks[..at]
                    .iter()
                    .filter(|other| is_heeded_by(one, other) || is_heeded_by(other, one))
                {
                    self.exclude(about, one, other);
                }
            }
        }
    }

    fn exclude(&mut self, about: Topic, one: &Lock, other: &Lock) {
        let circuit = &mut self.builder.circuit;
        let both = one
            .holders
            .iter()
            .filter_map(|(route, &holds)| Some([holds, *other.holders.get(route)?]));
        let both = Vec::from_iter(both.map(|both| circuit.all(both)));
        let has_one_holder = circuit.any(both);
        let locks = [one, other].map(|lock| self.parts.unit.latch(Some(lock.variable)));
        self.guess(about, "two locks exclude each other", &locks, has_one_holder);
    }

    /// Guesses that two locks are not held by two routes that each heed the other's. A route may
    /// heed a lock for only one of its overlaps, so each of its latches has a lemma of its own.
    fn keep_apart(
        &mut self,
        about: Topic,
        one: &Lock,
        other: &Lock,
        heeds: impl Fn(&usize, &Lock) -> bool,
    ) {
        let (wiring, unit) = (self.builder.wiring, self.parts.unit);
        for holder in wiring.read_by(one.variable) {
            let route = wiring.variables[holder].label.subject as usize;
            if heeds(&route, other) {
                let rivals = other.holders.iter().filter(|&(rival, _)| *rival != route);
                let heeding = rivals.clone().filter(|(rival, _)| heeds(rival, one));
                let [none_heeding, none] =
                    [Vec::from_iter(heeding), rivals.collect()].map(|rivals| {
                        self.builder.circuit.none(rivals.into_iter().map(|(_, &holds)| holds))
                    });
                let holds = [unit.latch(Some(holder))];
                self.guess(about, "a foul section is kept free of routes", &holds, none_heeding);
                // A route that does not heed an overlap's lock swings that overlap away.
                if wiring.variables[holder].label.role == Role::HoldsOverlap && none != none_heeding
                {
                    self.guess(about, "an overlap swings clear of a foul section", &holds, none);
                }
            }
        }
    }

    fn holders(&mut self, lock: usize) -> BTreeMap<usize, Bit> {
        let wiring = self.builder.wiring;
        let mut latches = BTreeMap::<_, Vec<_>>::new();
        for (place, holder) in wiring.read_by(lock).enumerate() {
            let route = wiring.variables[holder].label.subject as usize;
            let Builder { circuit, alter, .. } = &mut *self.builder;
            let holds = alter(circuit, lock, place, self.parts.unit.latch(Some(holder)));
            latches.entry(route).or_default().push(holds);
        }
        latches
            .into_iter()
            .map(|(route, latches)| (route, self.builder.circuit.any(latches)))
            .collect()
    }
}

/// The section locks that a gate reads, itself or through other gates.
fn locks_read(wiring: &Wiring<'_>, gate: usize) -> BTreeSet<usize> {
    let (mut open, mut met, mut locks) = (vec![gate], HashSet::default(), BTreeSet::new());
    while let Some(gate) = open.pop() {
        for read in wiring.read_by(gate).filter(|&read| met.insert(read)) {
            let variable = wiring.variables[read];
            if variable.label.role == Role::SectionLock
                || SHARED_LOCKS.contains(&variable.label.role)
            {
                locks.insert(read);
            } else if variable.kind == Kind::Gate {
                open.push(read);
            }
        }
    }
    locks
}
