//! The ways in which the logic is meant to differ from release 1. `docs/logic.md` gives the reasons.

use std::collections::BTreeSet;

use pointwork_vital::interlocking::{Command, Part, State, Table};

use crate::episode::{Event, Parting};
use crate::pair::{Both, Fault, Holding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    LongerApproach,
    SwungOverlap,
    OverlapsMeet,
    LoopingContinuation,
    PartlyFreedRoute,
    RenewedRoute,
    OverlapOnPath,
    CancelledContinuation,
    ArrivalFromSignal,
    UnprovedArrival,
    OneSectionRoute,
    Threshold,
    TimersAfterRestart,
    RouteWithoutSection,
    ApproachPassedTwice,
    FixedPoints,
    PassingTrain,
}

/// The reasons for a parting. `None` unless they account for every route, signal, lock and machine
/// that differs.
pub fn classify(parting: &Parting<'_>) -> Option<BTreeSet<Difference>> {
    let Both { table, logic } = &parting.after;
    if parting.answers.table.is_ok() != parting.answers.logic.is_ok() {
        return parting.explain_answers().map(|kind| [kind].into());
    }
    let (mut kinds, mut excused) = (BTreeSet::new(), BTreeSet::new());
    for route in parting.pair.station.routes() {
        let holdings = Both { table: table.routes.get(&route), logic: logic.routes.get(&route) };
        let is_alike = holdings.table == holdings.logic;
        if let Some(kind) = parting.explain_holding(route, holdings).filter(|_| !is_alike) {
            kinds.insert(kind);
            let parts = Part::ALL.into_iter();
            let locks = parts.flat_map(|part| Table::locks(&parting.pair.table, route, part));
            excused.extend(
                locks.filter(|lock| !parting.clears_in_one(lock.device)).map(|lock| lock.device),
            );
            excused.extend(parting.overlap_devices(route));
        } else if let Some(kind) = parting.explain_overlap(route, holdings) {
            kinds.insert(kind);
            let path = Table::locks(&parting.pair.table, route, Part::Path);
            excused
                .extend(path.filter(|lock| lock.state == State::Proceed).map(|lock| lock.device));
            excused.extend(parting.overlap_devices(route));
        } else if parting.is_cleared_beside_passing_train(route, holdings) {
            kinds.insert(Difference::PassingTrain);
            let path = Table::locks(&parting.pair.table, route, Part::Path);
            excused
                .extend(path.filter(|lock| lock.state == State::Proceed).map(|lock| lock.device));
        } else if !is_alike {
            return None;
        }
    }
    let moved = table.machines.iter().filter(|&(machine, state)| logic.machines[machine] != *state);
    let mut differing = (table.at_proceed.symmetric_difference(&logic.at_proceed))
        .chain(table.locked.symmetric_difference(&logic.locked))
        .chain(moved.map(|(machine, _)| machine));
    differing.all(|device| excused.contains(device)).then_some(kinds)
}

impl Parting<'_> {
    /// Whether only the logic clears a route, while another's train is in the section of its flank points.
    fn is_cleared_beside_passing_train(&self, route: usize, after: Both<Option<&Holding>>) -> bool {
        let Both { table: Some(by_table), logic: Some(by_logic) } = after else { return false };
        // A cancelled route does not show whether it is entered.
        let is_passed = |section: usize| {
            let mut routes = self.after.logic.routes.values();
            self.pair.is_occupied(section)
                && routes.any(|other| {
                    (other.is_entered || other.is_cancelled) && other.sections.contains(&section)
                })
        };
        let entry = self.pair.station.entry(route);
        let beyond = entry.overlap().into_iter().flat_map(|overlap| overlap.passing_sections());
        let mut passing = entry.passing_sections().into_iter().chain(beyond);
        !by_table.is_cleared
            && *by_logic == Holding { is_cleared: true, ..by_table.clone() }
            && passing.any(|passing| is_passed(passing.section))
    }

    /// Explains a route that one of the two has freed, wholly or in part, and the other has not.
    fn explain_holding(&self, route: usize, after: Both<Option<&Holding>>) -> Option<Difference> {
        let (station, before) = (self.pair.station, self.before.routes.get(&route)?);
        let (&last, earlier) = station.stages(route).split_last()?;
        let kept = |holding: Option<&Holding>| {
            holding.map(|held| held.sections.clone()).unwrap_or_default()
        };
        let (by_table, by_logic) = (kept(after.table), kept(after.logic));
        let cancel = Event::Order(Command::Cancel(self.pair.table.entry(route)?.signal));
        let is_empty = |section: &usize| {
            !before.sections.contains(section) || !self.pair.is_occupied(*section)
        };
        // A train may stand in the last section, if it has had the time to arrive.
        let is_cancelled_and_empty = before.is_cancelled
            && earlier.iter().all(is_empty)
            && (is_empty(&last) || self.was_occupied_through_wait(last));
        if by_table.is_subset(&by_logic) && by_table != by_logic {
            let since_wait = self.events.rsplit(|&event| event == Event::LongWait).next()?;
            let is_timed = before.is_cancelled || before.is_entered && self.pair.is_occupied(last);
            if self.event() == cancel && after.table.is_none() && after.logic?.is_cancelled {
                self.has_distant_train(route, &mut BTreeSet::new())
                    .then_some(Difference::LongerApproach)
            } else if is_timed && since_wait.contains(&Event::Restart) {
                Some(Difference::TimersAfterRestart)
            } else {
                let overlap = station.usual_overlap(route);
                (self.event() == Event::LongWait
                    && self.was_occupied_through_wait(last)
                    && self.is_astride_signal(route)
                    && by_logic.difference(&by_table).all(|section| overlap.contains(section)))
                .then_some(Difference::UnprovedArrival)
            }
        } else if by_table == by_logic {
            self.has_left_only_threshold(route, after).then_some(Difference::Threshold)
        } else if !by_logic.is_subset(&by_table) {
            None
        } else if after.logic.is_none()
            && (self.event() == cancel && self.is_unused_along_swung_overlap(route)
                || is_cancelled_and_empty
                    && self.before.routes.keys().any(|&rear| station.leads_to(rear, route))
                    && self.has_waited_since(cancel))
        {
            Some(Difference::CancelledContinuation)
        } else if after.logic.is_none() && self.is_held_only_for_threshold(route, &by_table) {
            Some(Difference::Threshold)
        } else if self.has_passed_with_approach_occupied(route, &by_table, &by_logic) {
            Some(Difference::ApproachPassedTwice)
        } else if !self.was_occupied_through_wait(last) || before.is_cleared {
            None
        } else if earlier.is_empty()
            && is_cancelled_and_empty
            && self.has_waited_since(cancel)
            && after.logic.is_none()
            && station.threshold(route).is_some_and(|section| !self.pair.is_occupied(section))
        {
            Some(Difference::Threshold)
        } else if earlier.is_empty() {
            let is_own_approach = station.entry(route).approach == Some(last);
            (self.event() == Event::LongWait && (by_logic.contains(&last) || is_own_approach))
                .then_some(Difference::OneSectionRoute)
        } else {
            // Unless the route is cancelled, only its last section and its overlap may go early.
            let mut gone = by_table.difference(&by_logic);
            (gone.all(|section| *section == last || !earlier.contains(section))
                || is_cancelled_and_empty && self.has_waited_since(cancel))
            .then_some(Difference::ArrivalFromSignal)
        }
    }

    /// Whether a route has never been cleared, and a route in rear has swung its overlap along it.
    fn is_unused_along_swung_overlap(&self, route: usize) -> bool {
        !self.once_cleared.contains(&route)
            && self.before.routes.keys().any(|&rear| {
                self.pair.station.leads_to(rear, route) && self.pair.swung_overlap(rear).is_some()
            })
    }

    /// Whether a train is in the approach section and the first section, but not in the second.
    fn is_astride_signal(&self, route: usize) -> bool {
        let station = self.pair.station;
        let (Some(approach), &[first, second, ..]) =
            (station.entry(route).approach, station.stages(route))
        else {
            return false;
        };
        [approach, first, second].map(|section| self.pair.is_occupied(section))
            == [true, true, false]
    }

    /// Whether release 1 keeps a route only because its threshold is occupied: the train has gone on
    /// into the next route, or the route is cancelled before any train has come near.
    fn is_held_only_for_threshold(&self, route: usize, by_table: &BTreeSet<usize>) -> bool {
        let (station, entry) = (self.pair.station, self.pair.station.entry(route));
        let Some(threshold) = station.threshold(route) else { return false };
        let has_gone_on = self.after.logic.routes.iter().any(|(&next, holding)| {
            station.leads_to(route, next) && holding.sections.contains(&threshold)
        });
        let cancel = self.pair.table.entry(route).map(|row| Command::Cancel(row.signal));
        let is_unused = cancel.map(Event::Order) == Some(self.event())
            && !self.before.routes[&route].is_entered
            && !entry.approach.is_some_and(|section| self.pair.is_occupied(section))
            && !self.has_distant_train(route, &mut BTreeSet::new());
        self.pair.is_occupied(threshold)
            && !station.stages(route).iter().any(|&section| self.pair.is_occupied(section))
            && (is_unused || has_gone_on && *by_table == [threshold].into())
    }

    /// Whether the logic takes a route to be empty again, as only its threshold is still occupied.
    fn has_left_only_threshold(&self, route: usize, after: Both<Option<&Holding>>) -> bool {
        let station = self.pair.station;
        let Some((by_table, by_logic)) = after.table.zip(after.logic) else { return false };
        by_table.is_entered
            && *by_logic == Holding { is_entered: false, ..by_table.clone() }
            && station.threshold(route).is_some_and(|section| self.pair.is_occupied(section))
            && !station.stages(route).iter().any(|&section| self.pair.is_occupied(section))
    }

    /// Whether the logic frees a route behind a train that has just left its first section, while
    /// release 1 waits for an approach section that the logic does not trust.
    fn has_passed_with_approach_occupied(
        &self,
        route: usize,
        by_table: &BTreeSet<usize>,
        by_logic: &BTreeSet<usize>,
    ) -> bool {
        let station = self.pair.station;
        let &[first, second, ..] = station.stages(route) else { return false };
        let may_go = |section: &usize| {
            *section == first
                || station.stages(route).len() == 2 && self.was_occupied_through_wait(second)
        };
        station.is_approach_passed_twice(route)
            && station.entry(route).approach.is_some_and(|section| self.pair.is_occupied(section))
            && self.event() == Event::Vacate(first)
            && self.pair.is_occupied(second)
            && by_table.difference(by_logic).all(may_go)
    }

    fn has_waited_since(&self, cause: Event) -> bool {
        self.events
            .iter()
            .skip_while(|&&event| event != cause)
            .any(|&event| event == Event::LongWait)
    }

    /// Whether the logic assumes a train that release 1 cannot see: one further back than the
    /// approach section of this route, or of a held route in rear of it.
    pub fn has_distant_train(&self, route: usize, seen: &mut BTreeSet<usize>) -> bool {
        let (station, timing) = (self.pair.station, &self.pair.station.timings[route]);
        let sections = timing.approach_sections.iter().map(|section| section.get());
        let mut further =
            sections.filter(|&section| Some(section) != station.entry(route).approach);
        let mut in_rear = self.before.routes.keys().filter(|&&rear| station.leads_to(rear, route));
        seen.insert(route)
            && (timing.is_always_approached
                || further.any(|section| self.pair.is_occupied(section))
                || in_rear.any(|&rear| self.has_distant_train(rear, seen)))
    }

    /// Whether a section has shown occupied ever since before the last long wait.
    fn was_occupied_through_wait(&self, section: usize) -> bool {
        let (stuck, mut causes, mut has_waited) = (Fault::StuckOccupied(section), 0, false);
        for &event in &self.events {
            causes += u32::from([Event::Occupy(section), Event::Break(stuck)].contains(&event));
            causes -= u32::from([Event::Vacate(section), Event::Repair(stuck)].contains(&event));
            has_waited = causes > 0 && (has_waited || event == Event::LongWait);
        }
        has_waited
    }

    /// Explains a route for which the logic holds the table's path, but not the table's overlap.
    fn explain_overlap(&self, route: usize, after: Both<Option<&Holding>>) -> Option<Difference> {
        let (station, by_table, by_logic) = (self.pair.station, after.table?, after.logic?);
        let usual = station.usual_overlap(route);
        if station.threshold(route).is_some()
            || (by_table.is_cancelled, by_table.is_entered)
                != (by_logic.is_cancelled, by_logic.is_entered)
        {
            None
        } else if let Some(overlap) = self.pair.swung_overlap(route) {
            let mut differing = by_table.sections.symmetric_difference(&by_logic.sections);
            differing
                .all(|&at| usual.contains(&at) || overlap.sections.contains(&at.into()))
                .then_some(Difference::SwungOverlap)
        } else {
            (self.event() == Event::Order(Command::Set(route))
                && self.before.routes.contains_key(&route)
                && self.pair.held_overlap(route).is_none()
                && !by_logic.is_cleared
                && station.stages(route).iter().any(|section| usual.contains(section)))
            .then_some(Difference::OverlapOnPath)
        }
    }

    /// The devices of a route's usual overlap, and of the one that the logic holds.
    fn overlap_devices(&self, route: usize) -> impl Iterator<Item = usize> {
        let held = self.pair.held_overlap(route).into_iter().flat_map(|overlap| &overlap.settings);
        let usual = Table::locks(&self.pair.table, route, Part::Overlap).map(|lock| lock.device);
        usual.chain(held.map(|(device, _)| device.get()))
    }

    fn clears_in_one(&self, signal: usize) -> bool {
        self.after.table.at_proceed.contains(&signal)
            != self.after.logic.at_proceed.contains(&signal)
    }
}
