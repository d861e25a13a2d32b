//! What lies near a mutant, so that a random run can be kept to that.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_prover::internals::{Choice, Topic};
use pointwork_prover::rails::{PathId, SectionId};
use pointwork_prover::{Device, Lamp};
use pointwork_vital::logic::{Kind, Role};

use super::scenario::Act;
use crate::mutants::switchboard::Switchboard;

/// How many equations may lie between two variables that are near each other.
const REACH: usize = 3;

pub struct Surroundings {
    /// For each path: its route, and the sections and devices that the route's logic reads or locks.
    pub topics_of: BTreeMap<PathId, Vec<Topic>>,
    pub paths_at: BTreeMap<Topic, Vec<PathId>>,
    /// For each section, the paths whose way or overlap has it.
    pub paths_over: BTreeMap<SectionId, Vec<PathId>>,
    /// What can be ordered of each route, section and device, or can happen to it.
    pub acts_on: BTreeMap<Topic, Vec<Act>>,
    /// For each variable: the paths whose logic it reads, and those whose logic reads it.
    pub paths_read: Vec<Vec<PathId>>,
    pub paths_reading: Vec<Vec<PathId>>,
}

impl Surroundings {
    pub fn new(board: &Switchboard<'_>) -> Self {
        let Switchboard { rails, wiring, model, .. } = board;
        let variables = || 0..wiring.variables.len();
        let topic = |variable: usize| Topic::of(wiring.variables[variable].label);
        let paths = model.trains.paths(rails).map(|(path, _)| path);
        let paths = BTreeMap::from_iter(
            paths.filter_map(|path| Some((Topic::Route(wiring.route(path)?), path))),
        );
        // A gate that several routes share is only named after the first.
        let path_of = |variable: usize| {
            let is_shared = wiring.variables[variable].label.role == Role::SharedConditions;
            paths.get(&topic(variable)).copied().filter(|_| !is_shared)
        };
        let reads = Vec::from_iter(variables().map(|at| Vec::from_iter(wiring.read_by(at))));
        let mut readers = vec![Vec::new(); reads.len()];
        for (reader, reads) in reads.iter().enumerate() {
            for &read in reads {
                readers[read].push(reader);
            }
        }
        let [paths_read, paths_reading] = [&reads, &readers].map(|edges| {
            Vec::from_iter(variables().map(|variable| nearest_paths(variable, edges, path_of)))
        });

        let mut links = BTreeSet::new();
        for variable in variables().filter(|&at| topic(at) != Topic::Station) {
            let near = paths_read[variable].iter().chain(&paths_reading[variable]);
            if path_of(variable).is_some() || !matches!(topic(variable), Topic::Route(_)) {
                links.extend(near.map(|&path| (path, topic(variable))));
            }
        }
        let (mut topics_of, mut paths_at) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (path, topic) in links {
            topics_of.entry(path).or_default().push(topic);
            paths_at.entry(topic).or_default().push(path);
        }
        let mut paths_over = BTreeMap::<_, Vec<_>>::new();
        for &path in paths.values() {
            for &section in rails[path].ways().flat_map(|way| &way.sections) {
                paths_over.entry(section).or_default().push(path);
            }
        }
        Self { topics_of, paths_at, paths_over, acts_on: acts(board), paths_read, paths_reading }
    }
}

/// Follows the edges from a variable, until they have led to the variables of a few paths.
fn nearest_paths(
    variable: usize,
    edges: &[Vec<usize>],
    path_of: impl Fn(usize) -> Option<PathId>,
) -> Vec<PathId> {
    let (mut found, mut open) = (BTreeSet::new(), BTreeSet::from([variable]));
    for _ in 0..=REACH {
        found.extend(open.iter().filter_map(|&at| path_of(at)));
        open.retain(|&at| path_of(at).is_none() && found.len() < 2);
        open = open.iter().flat_map(|&at| &edges[at]).copied().collect();
    }
    Vec::from_iter(found)
}

fn acts(Switchboard { wiring, model, .. }: &Switchboard<'_>) -> BTreeMap<Topic, Vec<Act>> {
    use Choice::*;
    let mut acts = BTreeMap::<_, Vec<_>>::new();
    let mut add = |topic, choices: &[Choice]| {
        let choices = choices.iter().filter(|choice| model.choices.contains_key(choice));
        acts.entry(topic).or_default().extend(choices.map(|&choice| Act::Take(choice)));
    };
    for (number, &section) in wiring.sections.iter().enumerate() {
        let Some(section) = section else { continue };
        // What is listed twice is twice as likely.
        let choices =
            [Appears, Appears, Leaves, FailsOccupied, FailsOccupied, LosesTrain, Reported];
        add(Topic::Section(number), &choices.map(|choice| choice(section)));
    }
    for (number, &device) in wiring.devices.iter().enumerate() {
        let Some(device) = device else { continue };
        let choices = match device {
            Device::Machine(machine) => {
                [Jams(machine), StopsHalfway(machine), MovedByHand(machine)]
            }
            Device::Signal(signal) => {
                [Commits(signal), LampFails(Lamp::Caution(signal)), LampFails(Lamp::Clear(signal))]
            }
        };
        add(Topic::Device(number), &choices);
        add(Topic::Device(number), &[Blind(device)]);
    }
    for (number, variable) in wiring.variables.iter().enumerate() {
        if variable.kind == Kind::Order {
            acts.entry(Topic::of(variable.label)).or_default().push(Act::Order(number));
        }
    }
    acts
}
