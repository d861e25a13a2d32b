//! The part of a scenario that takes advantage of anything that is freed too soon.

use pointwork_prover::Device;
use pointwork_prover::internals::Choice;
use pointwork_prover::rails::PathId;
use pointwork_vital::logic::Role;

use super::{Act, Author, STEPS, Switchboard, pick};

impl Author<'_> {
    /// From this step on, keeps asking for something that one of the scenario's paths needs. Only the
    /// steps with no other order are used.
    pub(super) fn pester(&mut self, mutant: usize, from: usize) {
        let home = self.home(mutant).filter(|_| self.random.bool());
        let Some(path) = home.or_else(|| pick(&mut self.random, &self.scenario.paths)) else {
            return;
        };
        let order = match self.random.u8(..8) {
            0..5 => self.send_rival(path, from),
            _ => self.throw_against(path),
        };
        self.scenario.acts.splice(..0, order.map(|order| (from..STEPS, Act::Order(order))));
    }

    fn throw_against(&mut self, path: PathId) -> Option<usize> {
        let Switchboard { rails, wiring, .. } = self.board;
        let needs = Vec::from_iter(rails[path].ways().flat_map(|way| &way.needs));
        let need = pick(&mut self.random, &needs)?;
        let other = rails[need.machine].states.into_iter().find(|&state| state != need.state);
        wiring.of_device(Role::ForceOrder, Device::Machine(need.machine), other)
    }

    /// Has a train wait for a route that meets the path, at best only near its end. Returns that route's
    /// order.
    fn send_rival(&mut self, path: PathId, from: usize) -> Option<usize> {
        let Switchboard { rails, wiring, .. } = self.board;
        let sections = Vec::from_iter(rails[path].ways().flat_map(|way| &way.sections).copied());
        let last = rails[path].way.sections.len() - 1;
        let first = if self.random.bool() { last } else { 0 };
        let rivals =
            self.surroundings.paths_over.get(&pick(&mut self.random, &sections[first..])?)?;
        let rivals = (0..self.random.usize(1..4)).filter_map(|_| pick(&mut self.random, rivals));
        let rival = rivals.min_by_key(|&rival| {
            let shared = rails[rival]
                .ways()
                .flat_map(|way| &way.sections)
                .filter(|at| sections.contains(at));
            (Some(rails[rival].start) == rails[path].end, shared.count())
        })?;
        let signal = rails[rival].start;
        self.take(
            from..STEPS,
            rails[signal].waiting.map_or(Choice::Arrives(signal), Choice::Appears),
        );
        self.take(from..STEPS, Choice::Commits(signal));
        wiring.of_path(Role::SetOrder, rival, 0)
    }
}
