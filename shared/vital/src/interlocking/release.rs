//! Follows a train through a route, and frees the route behind it or after a time.

use super::holding::Passage;
use super::{Cycle, Part, Route, Table};
use crate::index::SectionIndex;

/// A train toward a signal at stop is taken to run at least this fast, where the route allows.
const ARRIVAL_M_PER_H: u32 = 36_000;
/// The time that an arriving train is given to come to rest, on top of its running time.
const STOPPING_MS: u64 = 60_000;

impl<T: Table> Cycle<'_, T> {
    pub(super) fn follow(&self, route: &mut Route) {
        let is_run_toward =
            self.routes().any(|rear| rear.leads_to(route) && self.is_relied_on(rear));
        route.is_approached = is_run_toward || self.is_waited_at(route);
        if route.was_open {
            self.follow_front(route);
            self.follow_rear(route);
            self.time_arrival(route);
        }
    }

    fn follow_front(&self, route: &mut Route) {
        let is_occupied = |section: &SectionIndex| self.inputs.is_occupied(*section);
        let sections = self.table.sections(route.entry, Part::Path);
        let (approach, was_entered) = (route.row.approach_index(), route.is_entered());
        let newly = sections.clone().skip(route.reached).take_while(is_occupied).count();
        route.reached = route.reached.saturating_add(newly);
        if route.is_entered() && !was_entered && approach.as_ref().is_none_or(is_occupied) {
            route.passage = Passage::Front;
        }
        // A train has left the approach for the route only if it is now in the route.
        let is_inside = sections.take(route.reached).any(|section| is_occupied(&section));
        match route.passage {
            Passage::Front if is_inside && !approach.as_ref().is_some_and(is_occupied) => {
                route.passage = Passage::Rear;
            }
            Passage::Unproved | Passage::Front if !is_inside => {
                (route.passage, route.reached) = (Passage::Unproved, 0);
            }
            // It may have been a section that failed. Nothing has been freed, and the route must be
            // asked for again.
            Passage::Rear if !is_inside && route.freed == 0 && !self.is_witnessed(route) => {
                (route.passage, route.reached) = (Passage::Unproved, 0);
            }
            Passage::Unproved | Passage::Front | Passage::Rear => {}
        }
    }

    fn has_gone_on(&self, route: &Route) -> bool {
        self.routes().any(|next| route.is_continued_by(next) && next.is_entered())
    }

    /// Whether a second section has seen the train. One alone cannot tell a train from a failure.
    fn is_witnessed(&self, route: &Route) -> bool {
        route.row.approach.is_some() || route.reached > 1 || self.has_gone_on(route)
    }

    /// A section is freed once it is clear, and the train has been in the next.
    fn follow_rear(&self, route: &mut Route) {
        if route.passage == Passage::Rear && self.is_witnessed(route) {
            let is_at_end = route.reached == self.stages(route);
            let passed = if is_at_end { route.reached } else { route.reached.saturating_sub(1) };
            let behind = self.path(route).take(passed.saturating_sub(route.freed));
            let left = behind.take_while(|&section| self.inputs.is_clear(section)).count();
            route.freed = route.freed.saturating_add(left);
        }
        if route.is_entered() && route.freed == self.stages(route) {
            // A train that has overrun keeps the overlap. One that has gone on has the next route.
            let mut overlap = self.table.sections(route.entry, Part::Overlap);
            route.has_overlap &=
                !self.has_gone_on(route) && overlap.any(|section| !self.inputs.is_clear(section));
        }
    }

    /// The overlap and the last section are freed once a train there must have come to rest.
    fn time_arrival(&self, route: &mut Route) {
        let sections = self.table.sections(route.entry, Part::Path);
        let is_at_end =
            sections.clone().last().is_some_and(|section| self.inputs.is_occupied(section));
        let rear = self.path(route).position(|section| self.inputs.is_occupied(section));
        let rear = rear.filter(|_| is_at_end).map(|stage| stage.saturating_add(route.freed));
        if rear != route.arrival.map(|(rear, _)| rear) {
            route.arrival = rear.map(|rear| {
                let lengths =
                    sections.skip(rear).map(|section| self.table.section_length_mm(section));
                let speed = route.row.speed_m_per_h.min(ARRIVAL_M_PER_H);
                let run_ms = lengths.fold(0, u64::saturating_add).saturating_mul(3600);
                let run_ms = run_ms.checked_div(speed.into()).unwrap_or(u64::MAX);
                (rear, self.inputs.now_ms.saturating_add(run_ms).saturating_add(STOPPING_MS))
            });
        }
        if route.passage != Passage::Unproved && self.has_arrived(route) {
            route.has_overlap = false;
            if route.passage == Passage::Rear && self.path(route).count() == 1 {
                route.freed = self.stages(route);
            }
        }
    }

    fn has_arrived(&self, route: &Route) -> bool {
        route.arrival.is_some_and(|(_, due_ms)| self.inputs.now_ms >= due_ms)
    }

    fn stages(&self, route: &Route) -> usize {
        self.table.sections(route.entry, Part::Path).count()
    }

    /// Whether the route holds nothing any more, or has been cancelled and may go.
    pub(super) fn is_finished(&self, route: &Route) -> bool {
        let is_used_up = route.is_entered() && route.freed == self.stages(route);
        let is_due = route.release_ms.is_some_and(|due_ms| self.inputs.now_ms >= due_ms);
        let mut occupied = self.path(route).filter(|&section| self.inputs.is_occupied(section));
        let is_empty = !route.was_open
            || occupied.next().is_none()
            || (self.has_arrived(route) && occupied.next().is_none());
        // A cancelled route stays while a train may still run into it, or has it for an overlap.
        let is_run_toward = |rear: &Route| {
            rear.is_continued_by(route)
                && rear.has_overlap
                && self.is_relied_on(rear)
                && (route.was_open || self.swings(rear, route))
        };
        (is_used_up && !route.has_overlap)
            || (is_due && is_empty && !self.routes().any(is_run_toward))
    }
}
