//! Forbidding routes, choosing overlaps and waiving warnings.

use super::Change;
use crate::{ChosenOverlap, Decisions, Diagnostic, Edit, RouteKey, Waiver};

impl Change<'_> {
    pub fn forbid(&mut self, route: &RouteKey, forbidden: bool) {
        self.decide(|decisions| {
            decisions.forbidden_routes.retain(|other| other != route);
            decisions.forbidden_routes.extend(forbidden.then(|| route.clone()));
            decisions.forbidden_routes.sort();
        });
    }

    /// With no position string, the route has its default overlap again.
    pub fn choose_overlap(&mut self, route: &RouteKey, positions: Option<&str>) {
        self.decide(|decisions| {
            decisions.overlaps.retain(|other| other.route != *route);
            decisions.overlaps.extend(
                positions.map(|own| ChosenOverlap { route: route.clone(), positions: own.into() }),
            );
            decisions.overlaps.sort();
        });
    }

    /// With no reason, the warnings stand again.
    pub fn waive(&mut self, warnings: &[Diagnostic], reason: Option<&str>) {
        self.decide(|decisions| {
            decisions
                .waivers
                .retain(|waiver| !warnings.iter().any(|warning| waiver.covers(warning)));
            let waivable = warnings.iter().filter(|warning| !warning.is_error());
            decisions
                .waivers
                .extend(waivable.filter_map(|warning| Some(Waiver::new(warning, reason?))));
        });
    }

    pub(super) fn decide(&mut self, change: impl FnOnce(&mut Decisions)) {
        let mut decisions = self.project.decisions.clone();
        change(&mut decisions);
        self.apply(Edit::Decisions(decisions));
    }
}
