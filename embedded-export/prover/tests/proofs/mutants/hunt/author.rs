//! Makes up scenarios near a mutant: a few routes with their trains, and a few things that go wrong.
//!
//! The odds here only decide how soon a mutant is caught, and never what its fate is.

mod rivals;
mod traffic;

use std::ops::Range;

use fastrand::Rng;
use pointwork_prover::internals::{Choice, Topic};
use pointwork_prover::rails::PathId;
use pointwork_vital::logic::Role;

use super::scenario::{Act, STEPS, Scenario};
use super::surroundings::Surroundings;
use crate::mutants::switchboard::Switchboard;

pub struct Author<'a> {
    board: &'a Switchboard<'a>,
    surroundings: Surroundings,
    timer_roles: Vec<Role>,
    pub random: Rng,
    scenario: Scenario,
}

impl<'a> Author<'a> {
    pub fn new(board: &'a Switchboard<'a>) -> Self {
        let timer_roles = board.timers.keys().copied().collect();
        let (surroundings, random) = (Surroundings::new(board), Rng::with_seed(1));
        Self { board, surroundings, timer_roles, random, scenario: Scenario::default() }
    }

    /// A path that the mutant bears on. Mutants with the same one share the runs that catch them.
    pub fn home(&self, mutant: usize) -> Option<PathId> {
        let [read, reading] = self.paths_near(mutant);
        if read.len() == 1 { read.first() } else { reading.first() }.copied()
    }

    pub fn invent(&mut self, mutant: usize) -> Scenario {
        let near = self.paths_near(mutant).map(<[_]>::to_vec);
        let mut paths = Vec::from_iter(near.iter().filter_map(|near| pick(&mut self.random, near)));
        paths.dedup();
        self.scenario.paths = paths.clone();
        while (1..4).contains(&paths.len()) && self.one_in(paths.len() + 1) {
            paths.extend(self.neighbour(mutant));
        }
        self.random.shuffle(&mut paths);
        // A machine is thrown most easily with no route about.
        if self.one_in(8) {
            paths.clear();
        }
        let mut steps = 0..3;
        for path in paths {
            let start = self.random.usize(steps);
            steps = start + 1..self.use_path(path, start) + 4;
        }
        for _ in 0..self.random.usize(..5) {
            self.disturb(mutant, 0..steps.end);
        }
        if !self.one_in(4) {
            let from = self.random.usize(steps.start + 2..steps.end + 2);
            self.pester(mutant, from);
        }
        for role in self.timer_roles.clone() {
            if self.one_in(if role == Role::ClearTimer { 8 } else { 3 }) {
                let until = self.random.usize(..2 * STEPS);
                self.add(0..until, Act::Stall(role));
            }
        }
        std::mem::take(&mut self.scenario)
    }

    /// Starts from a scenario, with some acts left out or cut short, and perhaps a step more or less.
    fn prune(&mut self, scenario: &Scenario) {
        self.scenario = scenario.clone();
        let (random, acts) = (&mut self.random, &mut self.scenario.acts);
        let end = if random.bool() { scenario.climax + 1 } else { STEPS };
        let odds = acts.len() + 2;
        acts.retain(|(steps, _)| steps.start < end && random.usize(..odds) > 0);
        for (steps, _) in acts.iter_mut().filter(|_| end < STEPS && random.bool()) {
            steps.end = steps.end.min(end);
        }
        if random.bool() {
            let (from, is_earlier) = (random.usize(1..STEPS), random.u8(..3) > 0);
            for step in acts.iter_mut().flat_map(|(steps, _)| [&mut steps.start, &mut steps.end]) {
                if *step >= from {
                    *step = if is_earlier { *step - 1 } else { *step + 1 };
                }
            }
        }
    }

    /// Goes on from a scenario's climax in another way.
    pub fn vary(&mut self, mutant: usize, scenario: &Scenario) -> Scenario {
        self.prune(scenario);
        for _ in 0..self.random.usize(..4) {
            let from = if self.one_in(3) { 0 } else { scenario.climax.saturating_sub(3) };
            let steps = from..scenario.climax + 6;
            let path = match self.random.u8(..6) {
                0 => self.neighbour(mutant),
                1 | 2 => pick(&mut self.random, &self.scenario.paths),
                _ => None,
            };
            match path {
                Some(path) => {
                    let start = self.random.usize(steps);
                    self.use_path(path, start);
                }
                None if self.one_in(4) => {
                    let start = self.random.usize(steps);
                    if let Some(path) = pick(&mut self.random, &self.scenario.paths) {
                        self.imitate_train(path, start);
                    }
                }
                None => self.disturb(mutant, steps),
            }
        }
        if self.random.bool() {
            self.pester(mutant, scenario.climax);
        }
        std::mem::take(&mut self.scenario)
    }

    fn disturb(&mut self, mutant: usize, steps: Range<usize>) {
        let start = self.random.usize(steps);
        let act = match self.random.u8(..16) {
            0 | 1 => return self.take(start..start + 1, Choice::Restarts),
            2 => pick(&mut self.random, &self.timer_roles).map(Act::Stall),
            _ => {
                let acts = self.topic(mutant).and_then(|at| self.surroundings.acts_on.get(&at));
                acts.and_then(|acts| pick(&mut self.random, acts))
            }
        };
        let length = match (act, self.random.u8(..4)) {
            (Some(Act::Order(_)), _) | (_, 0 | 1) => 1,
            (_, 2) => self.random.usize(2..6),
            _ => STEPS,
        };
        self.scenario.acts.extend(act.map(|act| (start..start + length, act)));
    }

    /// A path that meets one of the scenario's, leads to it, or goes on from it.
    fn neighbour(&mut self, mutant: usize) -> Option<PathId> {
        let rails = self.board.rails;
        let path = &rails[pick(&mut self.random, &self.scenario.paths)?];
        let paths = match self.random.u8(..6) {
            0 => &rails[path.start].arriving,
            1 => &rails[path.end?].leaving,
            _ => self.topic(mutant).and_then(|topic| self.surroundings.paths_at.get(&topic))?,
        };
        pick(&mut self.random, paths).filter(|path| self.surroundings.topics_of.contains_key(path))
    }

    /// The subject of the mutant's literal or equation, or something on one of the scenario's paths.
    fn topic(&mut self, mutant: usize) -> Option<Topic> {
        let reading = self.board.mutants[mutant].reading;
        match self.random.u8(..6) {
            0 => Some(Topic::of(reading.read)),
            1 => Some(Topic::of(reading.equation)),
            2 | 3 => {
                let path = pick(&mut self.random, &self.scenario.paths)?;
                let signal = &self.board.rails[self.board.rails[path].start];
                let sections = &self.board.rails[path].way.sections;
                let section = sections.get(self.random.usize(..=sections.len())).copied();
                let wired = &self.board.wiring.sections;
                wired.iter().position(|&at| at == section.or(signal.waiting)).map(Topic::Section)
            }
            _ => {
                let path = pick(&mut self.random, &self.scenario.paths)?;
                pick(&mut self.random, &self.surroundings.topics_of[&path])
            }
        }
    }

    /// The paths that the mutant's literal tells of, and those that its equation acts on.
    fn paths_near(&self, mutant: usize) -> [&[PathId]; 2] {
        let Surroundings { paths_at, paths_read, paths_reading, .. } = &self.surroundings;
        let reading = self.board.mutants[mutant].reading;
        let read = self.board.wiring.variable(reading.read).expect("it is a variable's label");
        let near = [
            (&paths_read[read], reading.read),
            (&paths_reading[reading.variable], reading.equation),
        ];
        near.map(|(paths, label)| match paths_at.get(&Topic::of(label)) {
            Some(others) if paths.is_empty() => &others[..],
            _ => paths,
        })
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.random.usize(..odds) == 0
    }

    fn order(&mut self, step: usize, variable: Option<usize>) {
        self.scenario.acts.extend(variable.map(|order| (step..step + 1, Act::Order(order))));
    }

    fn take(&mut self, steps: Range<usize>, choice: Choice) {
        self.add(steps, Act::Take(choice));
    }

    fn add(&mut self, steps: Range<usize>, act: Act) {
        self.scenario.acts.push((steps, act));
    }
}

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> Option<T> {
    random.choice(items).copied()
}
