//! Forbidding routes, choosing overlaps, overriding cells and waiving warnings.

use super::Change;
use crate::follow::{self, is_lost};
use crate::{ChosenOverlap, Decisions, Diagnostic, Edit, Override, RouteKey, Waiver};

impl Change<'_> {
    /// Forbidding a route also settles the doubt about a ban with the same ends, if there is one.
    pub fn forbid(&mut self, route: &RouteKey, forbidden: bool) {
        let is_settled = self.decide(|decisions| {
            let bans = &mut decisions.forbidden_routes;
            let is_settled = forbidden && settle(bans, route, |ban| ban);
            bans.retain(|ban| ban != route);
            bans.extend(forbidden.then(|| route.clone()));
            bans.sort();
            is_settled
        });
        if is_settled {
            self.remark("This replaces the ban that was in doubt.".into());
        }
    }

    /// Chooses a route's overlap. With no position string, the route has its default overlap again.
    pub fn choose_overlap(&mut self, route: &RouteKey, positions: Option<&str>) {
        let chosen = positions.map(|positions| ChosenOverlap {
            route: route.clone(),
            positions: positions.into(),
            anchor: None,
        });
        let is_settled = self.decide(|decisions| {
            let overlaps = &mut decisions.overlaps;
            let is_settled = chosen.is_some() && settle(overlaps, route, |overlap| &overlap.route);
            overlaps.retain(|overlap| overlap.route != *route);
            overlaps.extend(chosen);
            overlaps.sort();
            is_settled
        });
        if is_settled {
            self.remark("This replaces the choice that was in doubt.".into());
        }
    }

    /// Overrides a cell, in place of any earlier override of it.
    pub fn override_cell(&mut self, decision: Override) {
        self.decide(|decisions| {
            decisions.overrides.retain(|earlier| !earlier.rivals(&decision));
            let place = decisions.overrides.partition_point(|other| other.route <= decision.route);
            decisions.overrides.insert(place, decision);
        });
    }

    /// Gives a cell its derived value again.
    pub fn withdraw_override(&mut self, decision: &Override) {
        self.decide(|decisions| decisions.overrides.retain(|other| other != decision));
    }

    /// Waives warnings for a reason. With no reason, the warnings stand again.
    pub fn waive(&mut self, warnings: &[Diagnostic], reason: Option<&str>) {
        self.decide(|decisions| {
            for warning in warnings {
                let waivers = &mut decisions.waivers;
                let count = waivers.len();
                waivers.retain(|waiver| !waiver.covers(warning));
                let gave_reason = |waiver: &Waiver| warning.waived.as_ref() == Some(&waiver.reason);
                let reworded = waivers
                    .iter()
                    .position(|waiver| gave_reason(waiver) && waiver.resembles(warning));
                if let Some(reworded) = reworded.filter(|_| waivers.len() == count) {
                    waivers.remove(reworded);
                }
                if let Some(reason) = reason.filter(|_| !warning.is_error()) {
                    waivers.push(Waiver::new(warning, reason));
                }
            }
        });
    }

    /// `change` sees keys that are true of the present rails, and the keys that it adds get
    /// anchors.
    pub(super) fn decide<T>(&mut self, change: impl FnOnce(&mut Decisions) -> T) -> T {
        let followed = follow::decisions(self.project);
        let mut decisions = followed.clone();
        let result = change(&mut decisions);
        if decisions != followed {
            self.apply(Edit::Decisions(follow::anchored(self.project, decisions)));
        }
        result
    }
}

/// Removes the decision whose lost route had these ends, and returns whether it did. If there are
/// several, none is removed, since it is unknown which is meant.
fn settle<T>(decisions: &mut Vec<T>, route: &RouteKey, route_of: fn(&T) -> &RouteKey) -> bool {
    let is_in_doubt = |decision: &T| {
        let old = route_of(decision);
        is_lost(&old.positions) && old.start == route.start && old.end == route.end
    };
    let is_only = decisions.iter().filter(|decision| is_in_doubt(decision)).count() == 1;
    if is_only {
        decisions.retain(|decision| !is_in_doubt(decision));
    }
    is_only
}
