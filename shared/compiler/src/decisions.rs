//! Applies the engineer's exceptions, and reports those that no longer apply to anything.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Diagnostic, Project};

use crate::Route;

pub fn forbid<'r>(
    project: &Project,
    routes: impl Iterator<Item = &'r mut Route>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut unmatched = BTreeSet::from_iter(&project.decisions.forbidden_routes);
    if !unmatched.is_empty() {
        routes.for_each(|route| route.forbidden = unmatched.remove(&route.key()));
    }
    diagnostics.extend(unmatched.into_iter().map(Diagnostic::forbidden_route_gone));
}

pub fn waive(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let waivers = &project.decisions.waivers;
    let by_warning = waivers
        .iter()
        .enumerate()
        .map(|(at, own)| ((own.code, own.element.as_deref(), &*own.message), at));
    let by_warning = BTreeMap::from_iter(by_warning);
    let mut unused = BTreeSet::from_iter(by_warning.values());
    for warning in diagnostics.iter_mut().filter(|own| !own.is_error()) {
        let key = (warning.code, warning.element.as_deref(), &*warning.message);
        if let Some(at) = by_warning.get(&key).copied() {
            warning.waived = Some(waivers[at].reason.clone());
            unused.remove(&at);
        }
    }
    diagnostics.extend(unused.into_iter().map(|&at| Diagnostic::waiver_unused(&waivers[at])));
}
