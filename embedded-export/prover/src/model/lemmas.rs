//! Guesses what holds in every state, so that the properties can be proved by induction.
//!
//! The guesses use the variables' roles and the shape of their equations. None is trusted: a lemma
//! that cannot be proved is dropped, and what rested on it is then not proved either.

mod equations;
mod local_areas;
mod locks;
mod trains;

use std::collections::BTreeMap;

use pointwork_vital::logic::{Label, Subject};

use super::{Builder, Model, Parts, Run};
use crate::circuit::Bit;
use crate::rails::Rails;
use crate::wiring::Wiring;

#[derive(Clone, Copy, Debug)]
pub struct Lemma {
    /// A function of the latches.
    pub holds: Bit,
    /// Whether it holds after the step.
    pub holds_after: Bit,
    /// What it says, for whoever has to find out why it fails.
    pub says: &'static str,
    pub about: Topic,
}

/// A route, section or device of the image, or a place on the rails that the image may not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Station,
    Section(usize),
    Device(usize),
    Route(usize),
    RailsSignal(usize),
    RailsPath(usize),
}

impl Topic {
    pub fn of(label: Label) -> Self {
        let subject = label.subject as usize;
        match label.role.subject() {
            Subject::Section => Self::Section(subject),
            Subject::Device => Self::Device(subject),
            Subject::Route => Self::Route(subject),
            Subject::Station | _ => Self::Station,
        }
    }
}

struct Guesser<'a, 'b> {
    builder: &'a mut Builder<'b>,
    parts: Parts<'a>,
    groups: BTreeMap<Topic, Vec<Lemma>>,
}

impl Guesser<'_, '_> {
    /// Guesses that whenever all the conditions hold, so does the consequence.
    fn guess(&mut self, about: Topic, says: &'static str, conditions: &[Bit], consequence: Bit) {
        let circuit = &mut self.builder.circuit;
        let holds =
            circuit.any(conditions.iter().map(|&condition| !condition).chain([consequence]));
        if holds != Bit::TRUE {
            let lemma = Lemma { holds, holds_after: circuit.after(holds), says, about };
            self.groups.entry(about).or_default().push(lemma);
        }
    }
}

pub(super) fn guess(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Vec<Lemma>> {
    let mut guesser = Guesser { builder, parts, groups: BTreeMap::new() };
    guesser.of_equations();
    guesser.of_locks();
    guesser.of_trains();
    guesser.of_local_areas();
    guesser.groups.into_values().collect()
}

impl Model {
    /// Guesses blindly that one latch of a route, section or device implies or excludes another.
    /// Nearly all of these are false, so they are tried only where the usual lemmas have failed.
    pub fn guess_pairs(&mut self, rails: &Rails, wiring: &Wiring<'_>, about: Topic) {
        let mut latches = Vec::new();
        for (number, variable) in wiring.variables.iter().enumerate() {
            if Topic::of(variable.label) == about {
                latches.push(self.unit.latch(Some(number)));
                latches.extend(self.unit.timers.get(&number).map(|timer| timer.is_running));
            }
        }
        for (path, _) in self.trains.paths(rails) {
            if wiring.route(path).map(Topic::Route) == Some(about) {
                latches.extend(self.trains.ahead(Run::Path(path)));
            }
        }
        latches.retain(|&latch| latch != Bit::FALSE);
        let is_about =
            |group: &&mut Vec<Lemma>| group.first().is_some_and(|lemma| lemma.about == about);
        let Some(group) = self.lemmas.iter_mut().find(is_about) else { return };
        for (at, &one) in latches.iter().enumerate() {
            for &other in &latches[..at] {
                for clause in [[!one, other], [one, !other], [!one, !other]] {
                    let holds = self.circuit.any(clause);
                    let holds_after = self.circuit.after(holds);
                    group.push(Lemma {
                        holds,
                        holds_after,
                        says: "two latches go together",
                        about,
                    });
                }
            }
        }
    }
}
