//! The part of a scenario that uses one route.

use pointwork_prover::Device;
use pointwork_prover::internals::{Choice, Run};
use pointwork_prover::rails::{PathId, SectionId};
use pointwork_vital::logic::Role;

use super::{Author, STEPS, Switchboard, pick};

impl Author<'_> {
    /// Sets a route, and runs a train over some of it. Returns the step in which that is over.
    pub(super) fn use_path(&mut self, path: PathId, start: usize) -> usize {
        let Switchboard { rails, wiring, .. } = self.board;
        let (signal, mut now) = (rails[path].start, start);
        self.set_route(path, now);
        match self.random.u8(..8) {
            0 => {}
            1 => now = self.imitate_train(path, now + 2),
            _ => {
                let mut behind;
                (now, behind) = self.bring_train(path, now);
                if self.one_in(3) {
                    now = self.imitate_train(path, now);
                }
                if !self.one_in(4) {
                    now = self.run_train(path, now, &mut behind);
                }
            }
        }
        let cancel = wiring.of_device(Role::CancelOrder, Device::Signal(signal), None);
        for order in [
            cancel,
            wiring.of_path(Role::SetOrder, path, 0),
            wiring.of_path(Role::FreeOrder, path, 0),
        ] {
            if self.one_in(4) {
                let step = self.random.usize(start + 1..now + 5);
                self.order(step, order);
                now = now.max(step);
            }
        }
        now + 2
    }

    fn set_route(&mut self, path: PathId, step: usize) {
        if !self.scenario.paths.contains(&path) {
            self.scenario.paths.push(path);
        }
        self.order(step, self.board.wiring.of_path(Role::SetOrder, path, 0));
    }

    /// Has a train take a path's signal: from rest, from the line, or from a route in rear. Returns the
    /// step in which that is over, and the train's section.
    fn bring_train(&mut self, path: PathId, mut now: usize) -> (usize, Option<SectionId>) {
        let rails = self.board.rails;
        let (signal, mut behind) = (rails[path].start, rails[rails[path].start].waiting);
        let in_rear = pick(&mut self.random, &rails[signal].arriving);
        if let Some(in_rear) = in_rear
            .filter(|at| self.surroundings.topics_of.contains_key(at) && now < 20 && self.one_in(3))
        {
            self.set_route(in_rear, now + 1);
            (now, behind) = self.bring_train(in_rear, now + 1);
            self.take(now..now + 2, Choice::Commits(signal));
            now += 1;
            if self.random.bool() {
                now = self.run_train(in_rear, now, &mut behind);
            }
            return (now, behind);
        }
        let waiting = behind.filter(|_| rails[signal].line.is_none() || self.random.bool());
        let step = now + self.random.usize(..2);
        self.take(step..step + 1, waiting.map_or(Choice::Arrives(signal), Choice::Appears));
        self.take(now + 1..now + 4, Choice::Commits(signal));
        if waiting.is_none() && self.random.bool() {
            self.take(now + 2..now + 5, Choice::Advances(Run::Line(signal)));
        }
        (now + 3, behind)
    }

    fn run_train(&mut self, path: PathId, mut now: usize, behind: &mut Option<SectionId>) -> usize {
        let (run, sections) = (Run::Path(path), &self.board.rails[path].way.sections);
        let (stages, is_long) = (self.random.usize(..2 * sections.len() + 1), self.one_in(6));
        for &section in sections.iter().take(stages) {
            self.take(now..now + 1, Choice::Advances(run));
            now += 1;
            if let Some(behind) = behind.replace(section).filter(|_| !is_long) {
                self.take(now..now + 1, Choice::Leaves(behind));
            }
            now += usize::from(self.one_in(4));
        }
        if self.one_in(if stages < sections.len() { 8 } else { 3 }) {
            now += self.random.usize(..3);
            self.take(now..now + 1, Choice::Stands(run));
            if let Some(last) = behind.filter(|_| self.one_in(3)) {
                self.take(now + 1..now + 2, Choice::Leaves(last));
            }
        }
        now
    }

    /// Has a path's last section fail occupied for good, and perhaps its first ones for a while.
    fn fail_ends(&mut self, path: PathId, now: usize) -> usize {
        let sections = &self.board.rails[path].way.sections;
        for &section in sections.iter().take(self.random.usize(..3)) {
            let start = now + self.random.usize(..2);
            let end = start + self.random.usize(1..4);
            self.take(start..end, Choice::FailsOccupied(section));
        }
        let start = now + self.random.usize(..3);
        self.take(start..STEPS, Choice::FailsOccupied(sections[sections.len() - 1]));
        start + 1
    }

    /// Has the sections of a path fail occupied, one after another.
    pub(super) fn imitate_train(&mut self, path: PathId, mut now: usize) -> usize {
        let rails = self.board.rails;
        let sections = rails[rails[path].start].waiting.iter().chain(&rails[path].way.sections);
        if self.one_in(3) {
            return self.fail_ends(path, now);
        }
        let (first, is_orderly) = (self.random.usize(..2), self.random.bool());
        for &section in
            sections.skip(first).take(self.random.usize(1..2 * rails[path].way.sections.len() + 2))
        {
            let (length, gap) = match is_orderly {
                true => (1, 1),
                false => (1 + self.random.usize(..3).pow(3), self.random.usize(..4)),
            };
            self.take(now..now + length, Choice::FailsOccupied(section));
            now += gap;
        }
        now
    }
}
