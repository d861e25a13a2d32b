//! Applies the engineer's exceptions, and reports those that no longer apply to anything.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::{
    Code, Decisions, Diagnostic, Edit, Id, Override, Project, RouteAnchor, RouteKey, Waiver,
};

use crate::control::Entry;
use crate::{Compilation, Route, compile};

pub fn forbid<'r>(
    decisions: &Decisions,
    routes: impl Iterator<Item = &'r mut Route>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let bans = &decisions.forbidden_routes;
    let mut unmatched = HashSet::from_iter(bans);
    if !unmatched.is_empty() {
        for route in routes {
            route.forbidden |= unmatched.remove(&route.key());
        }
    }
    for ban in bans.iter().filter(|ban| unmatched.remove(ban)) {
        diagnostics.push(with_former_way(Diagnostic::forbidden_route_gone(ban), ban, decisions));
    }
}

/// The overrides without a [fault](Override::fault). One that is refused must change nothing.
pub fn well_formed(overrides: &[Override]) -> impl Iterator<Item = &Override> {
    let numbered = overrides.iter().enumerate();
    numbered
        .filter(|&(at, decision)| decision.fault(&overrides[..at]).is_none())
        .map(|(_, decision)| decision)
}

/// Adds to the hint where a route ran, since its position string may now be another's.
fn with_former_way(mut error: Diagnostic, route: &RouteKey, decisions: &Decisions) -> Diagnostic {
    let anchored = decisions.anchors.iter().find(|anchored| anchored.route == *route);
    if let Some((hint, RouteAnchor { anchor, .. })) = error.hint.as_mut().zip(anchored) {
        let tracks = Vec::from_iter(anchor.via.iter().map(|track| &**track)).join(", ");
        hint.insert_str(
            0,
            &format!("The route was {} long, and ran over {tracks}. ", anchor.length),
        );
    }
    error
}

/// Reports each chosen overlap that no route uses. `routes` are the train routes.
pub fn check_overlaps(
    decisions: &Decisions,
    routes: &[Route],
    entries: &[Entry],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_chosen =
        |entry: &Entry| entry.overlaps.as_ref().is_some_and(|overlaps| overlaps.is_chosen);
    let with_choice = routes.iter().zip(entries).filter(|(_, entry)| is_chosen(entry));
    let with_choice = HashSet::from_iter(with_choice.map(|(route, _)| route.key()));
    // A route uses the first choice that names it, so another for the same route is not in use.
    let mut first_choices = HashMap::default();
    for chosen in &decisions.overlaps {
        let first = *first_choices.entry(&chosen.route).or_insert(&chosen.positions);
        if !with_choice.contains(&chosen.route) || *first != chosen.positions {
            let error = Diagnostic::chosen_overlap_gone(chosen);
            diagnostics.push(with_former_way(error, &chosen.route, decisions));
        }
    }
}

pub fn waive(waivers: &[Waiver], diagnostics: &mut Vec<Diagnostic>) {
    let mut is_used = vec![false; waivers.len()];
    for (waiver, warning) in pair_up(waivers, diagnostics) {
        diagnostics[warning].waived = Some(waivers[waiver].reason.clone());
        is_used[waiver] = true;
    }
    let unused = waivers.iter().zip(is_used).filter(|(_, is_used)| !is_used);
    diagnostics.extend(unused.map(|(waiver, _)| Diagnostic::waiver_unused(waiver)));
}

/// The edit that gives a key to each waiver that has none, as release 1 stored them.
///
/// An editor applies it before its first change, so that those waivers follow their warnings through
/// more than a change of names.
pub fn key_waivers(project: &Project) -> Option<Edit> {
    if project.decisions.waivers.iter().all(|waiver| waiver.key.is_some()) {
        return None;
    }
    let Compilation { graph, diagnostics, .. } = compile(project);
    let mut decisions = graph.decisions().clone();
    for (waiver, warning) in pair_up(&graph.decisions().waivers, &diagnostics) {
        let keyed = diagnostics[warning].key.as_deref().cloned();
        let stored = &mut decisions.waivers[waiver];
        if stored.key.is_none() {
            stored.key = keyed;
        } else if stored.key != keyed {
            // The waiver's words fitted several warnings, and each needs a separate waiver now.
            let further = Waiver::new(&diagnostics[warning], &stored.reason);
            decisions.waivers.push(further);
        }
    }
    Some(Edit::Decisions(decisions))
}

/// The number of each waiver, with that of each warning that it is for.
fn pair_up(waivers: &[Waiver], diagnostics: &[Diagnostic]) -> Vec<(usize, usize)> {
    let mut kinds = BTreeMap::<(Code, Option<&Id>), (Vec<usize>, Vec<usize>)>::new();
    for (number, waiver) in waivers.iter().enumerate() {
        kinds.entry((waiver.code, waiver.element.as_ref())).or_default().0.push(number);
    }
    for (number, warning) in diagnostics.iter().enumerate() {
        if let Some((_, warnings)) = kinds.get_mut(&(warning.code, warning.element.as_ref())) {
            warnings.push(number);
        }
    }

    let mut pairs = Vec::new();
    for (mut open_waivers, mut open_warnings) in kinds.into_values() {
        let exact = matching(&open_waivers, &open_warnings, |waiver, warning| {
            waivers[waiver].covers(&diagnostics[warning])
        });
        open_waivers.retain(|&waiver| exact.iter().all(|pair| pair.0 != waiver));
        open_warnings.retain(|&warning| exact.iter().all(|pair| pair.1 != warning));
        pairs.extend(exact);

        // Old words tell warnings apart by names and sides, which may have changed. So a waiver
        // passes to a reworded warning only if no other warning is left that it might have been for.
        if open_warnings.len() <= open_waivers.len() {
            let alike = matching(&open_waivers, &open_warnings, |waiver, warning| {
                waivers[waiver].resembles(&diagnostics[warning])
            });
            pairs.extend(alike.iter().filter(|&&(waiver, warning)| {
                // Where several pairings are possible, all must give the same reason.
                let mut rivals = alike.iter().filter(|pair| pair.1 == warning);
                rivals.all(|pair| waivers[pair.0].reason == waivers[waiver].reason)
            }));
        }
    }
    pairs
}

fn matching(
    waivers: &[usize],
    warnings: &[usize],
    is_match: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, usize)> {
    let all =
        waivers.iter().flat_map(|&waiver| warnings.iter().map(move |&warning| (waiver, warning)));
    all.filter(|&(waiver, warning)| is_match(waiver, warning)).collect()
}
