//! Explains an order that one interlocking takes and the other refuses.

use std::collections::BTreeSet;

use pointwork_vital::interlocking::{Command, Part, Refusal, State, Table};

use crate::differences::Difference;
use crate::episode::{Event, Parting};
use crate::pair::Fault;

impl Parting<'_> {
    pub fn explain_answers(&self) -> Option<Difference> {
        let (station, Event::Order(Command::Set(route))) = (self.pair.station, self.event()) else {
            return None;
        };
        match (self.answers.table, self.answers.logic) {
            (Ok(()), Err(Refusal::OverlapInUse(rear))) => (station.leads_to(rear, route)
                && self.has_distant_train(rear, &mut BTreeSet::new()))
            .then_some(Difference::LongerApproach),
            (Ok(()), Err(Refusal::Conflict(other))) => {
                if station.loops_back(other, route) || station.is_barred_for_sibling(other, route) {
                    Some(Difference::LoopingContinuation)
                } else if station.joins_without_section(other, route) {
                    Some(Difference::RouteWithoutSection)
                } else if station.overlaps_meet(other, route)
                    || station.overlaps_meet(route, other) && self.pair.freed(other) > 0
                {
                    Some(Difference::OverlapsMeet)
                } else {
                    self.enters_remaining_flank(route, other)
                        .then_some(Difference::PartlyFreedRoute)
                }
            }
            (Ok(()), Err(Refusal::Locked { device, by })) => {
                station.overlaps_contest(by, route, device).then_some(Difference::OverlapsMeet)
            }
            (Err(Refusal::Conflict(other)), Ok(())) => {
                if self.is_freed_for(route, other) {
                    Some(Difference::PartlyFreedRoute)
                } else {
                    self.have_swung_apart(route, other).then_some(Difference::SwungOverlap)
                }
            }
            (Err(Refusal::Occupied(machine)), Ok(())) => {
                if self.is_renewed_in_vain(route, machine) {
                    Some(Difference::RenewedRoute)
                } else if self.has_swung_clear_of(route, machine) {
                    Some(Difference::SwungOverlap)
                } else {
                    (!station.is_movable[machine]
                        && self.pair.fault == Some(Fault::Blind(machine))
                        && !self.after.logic.routes[&route].is_cleared)
                        .then_some(Difference::FixedPoints)
                }
            }
            (Err(Refusal::Locked { device, by }), Ok(())) => (station.leads_to(route, by)
                && self.pair.swung_overlap(route).is_some()
                && self.is_renewed_in_vain(route, device))
            .then_some(Difference::RenewedRoute),
            _ => None,
        }
    }

    /// Whether a route runs into a flank or foul section that the partly freed `other` still holds, or has
    /// an overlap that is foul of the rest of its path.
    fn enters_remaining_flank(&self, route: usize, other: usize) -> bool {
        let (station, freed) = (self.pair.station, self.pair.freed(other));
        let flanks = station.entry(other).flanks.iter().filter(|flank| flank.stage >= freed);
        let foul_of_other =
            station.entry(other).foulings.iter().filter(|fouling| fouling.stage >= freed);
        let mut sections = flanks
            .flat_map(|flank| &flank.sections)
            .chain(foul_of_other.flat_map(|fouling| &fouling.sections));
        let foulings = station.entry(route).overlap().into_iter().flat_map(|usual| &usual.foulings);
        let foul = Vec::from_iter(foulings.flat_map(|fouling| {
            fouling.sections.iter().copied().chain(fouling.passing.iter().map(|leg| leg.section))
        }));
        freed > 0
            && (sections.any(|at| station.entry(route).path.sections.contains(at))
                || station.stages(other)[freed..].iter().any(|section| foul.contains(section)))
    }

    /// Whether `other` is partly freed, and holds nothing of the route's path any more. A
    /// continuation may share its overlap.
    fn is_freed_for(&self, route: usize, other: usize) -> bool {
        let (station, freed) = (self.pair.station, self.pair.freed(other));
        let overlap = self.pair.held_overlap(other);
        let is_in_the_way = |&section: &usize| {
            station.stages(other)[freed..].contains(&section)
                || overlap.is_some_and(|overlap| overlap.sections.contains(&section.into()))
                    && !station.leads_to(other, route)
        };
        let has_lost_overlap = overlap.is_none() && !station.usual_overlap(other).is_empty();
        (freed > 0 || has_lost_overlap) && !station.stages(route).iter().any(is_in_the_way)
    }

    /// Whether only the route's usual overlap needs a machine, and the route holds another.
    fn has_swung_clear_of(&self, route: usize, machine: usize) -> bool {
        let mut usual = Table::locks(&self.pair.table, route, Part::Overlap);
        self.pair.swung_overlap(route).is_some()
            && usual.any(|lock| lock.device == machine)
            && self.held_settings(route).iter().all(|&(device, _)| device != machine)
    }

    /// Whether one of two routes has swung its overlap, and they now need no device in different
    /// states. They share no section, unless `other` runs along the overlap from a signal within it.
    fn have_swung_apart(&self, route: usize, other: usize) -> bool {
        let held = &self.after.logic.routes;
        let settings = self.held_settings(other);
        let is_contested = |&(device, state): &(usize, State)| {
            settings.iter().any(|&(held, other)| held == device && other != state)
        };
        [route, other].into_iter().any(|route| self.pair.swung_overlap(route).is_some())
            && (held[&route].sections.is_disjoint(&held[&other].sections)
                || self.runs_along_swung_overlap(route, other))
            && !self.held_settings(route).iter().any(is_contested)
    }

    /// Whether a held route within the swung overlap of `rear` leads to `ahead`, and `ahead` shares
    /// only its own path's first sections with `rear`: those with which that overlap ends.
    fn runs_along_swung_overlap(&self, rear: usize, ahead: usize) -> bool {
        let (station, held) = (self.pair.station, &self.after.logic.routes);
        let Some(overlap) = self.pair.swung_overlap(rear) else { return false };
        let is_within = |section: &&usize| overlap.sections.contains(&(**section).into());
        let along = BTreeSet::from_iter(station.stages(ahead).iter().take_while(is_within));
        let is_between = |&middle: &usize| {
            station.leads_to(rear, middle)
                && station.leads_to(middle, ahead)
                && station.stages(middle).iter().all(|section| is_within(&section))
        };
        held.keys().any(is_between)
            && held[&rear].sections.intersection(&held[&ahead].sections).eq(along)
    }

    fn held_settings(&self, route: usize) -> Vec<(usize, State)> {
        let (table, freed) = (&self.pair.table, self.pair.freed(route));
        let locks = [Part::Path, Part::Flank].map(|part| Table::locks(table, route, part));
        let staged = locks.into_iter().flatten().filter(|lock| lock.stage >= freed);
        let overlap = self.pair.held_overlap(route).into_iter().flat_map(|held| &held.settings);
        let overlap = overlap.map(|&(device, state)| (device.get(), state));
        staged.map(|lock| (lock.device, lock.state)).chain(overlap).collect()
    }

    /// Whether the route was held already, and neither its signal nor the machine has moved.
    fn is_renewed_in_vain(&self, route: usize, machine: usize) -> bool {
        let logic = &self.after.logic;
        self.before.routes.contains_key(&route)
            && !logic.routes[&route].is_cleared
            && logic.machines.get(&machine) == self.before.machines.get(&machine)
    }
}
