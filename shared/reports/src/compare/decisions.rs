//! Bans, chosen overlaps and overrides, compared by what they do.
//!
//! The keys that store a decision follow the layout's edits. That is bookkeeping, and no change.

use std::collections::BTreeSet;

use pointwork_compiler::control::Entry;
use pointwork_layout::{Code, Identified, RouteKey};

use super::causes::{Bearing, Edit, Effect, Mark};
use super::cells::route_names;
use super::course::Course;
use super::routes::same_overlaps;
use super::{Alert, AlertKind, Change, Difference, Flag, NEW, OLD, Topic, Versions};
use crate::Labels;
use crate::labels::list;

#[derive(Default)]
pub struct Decided {
    pub edits: Vec<Edit>,
    pub effects: Vec<Effect>,
    pub alerts: Vec<Alert>,
}

pub fn compare(versions: &Versions<'_>) -> Decided {
    let mut decided = Decided::default();
    let [old, new] = versions.label_sets;
    // A new name for what an override names is no change of the override.
    let has_overrides = !old.project.decisions.overrides.is_empty();
    let renamed = has_overrides.then(|| old.in_names_of(new, route_names(versions)));
    for entry in new.entries() {
        let former = versions.routes.counterpart(NEW, entry);
        decided.alerts.extend(change_of_use(versions, former, entry));
        decided.edits.extend(change_of_ban(versions, former, entry));
        decided.compare_overlap(versions, former, entry);
        decided.edits.extend(changes_of_overrides(
            [renamed.as_ref().unwrap_or(old), new],
            former,
            entry,
        ));
    }
    for entry in old.entries() {
        let route = old.compilation.route(entry);
        if route.forbidden && versions.routes.counterpart(OLD, entry).is_none() {
            let message = format!(
                "Route {} was forbidden, and is gone. Make sure that no other route has taken its place.",
                old.route(entry)
            );
            let kind = AlertKind::ForbiddenRouteGone;
            decided.alerts.push(Alert { kind, route: route.id(), message });
        }
    }
    decided.alerts.sort_by_key(|alert| alert.kind);
    decided.edits.extend(idle_decisions(versions.label_sets));
    decided
}

fn about_route(labels: &Labels<'_>, entry: usize) -> Difference {
    let route = labels.compilation.route(entry);
    let subject = format!("route {}", labels.route(entry));
    Difference {
        route: Some(route.key()),
        ..Difference::whole(Change::Changed, route.id(), subject)
    }
}

/// A decision bears on its route, and on the routes that join it at either end.
fn decision(labels: &Labels<'_>, entry: usize, difference: Difference) -> Edit {
    let route = labels.compilation.route(entry);
    let ends = [&route.start.id, &route.end.id].map(|id| Mark::Element(id.clone()));
    Edit::new(difference, Bearing::Tables).at(ends)
}

/// Whether a route has become forbidden or allowed, by a ban or by a closure. `former` is its entry
/// in the old version, if it had one.
fn change_of_use(versions: &Versions<'_>, former: Option<usize>, entry: usize) -> Option<Alert> {
    let [old, new] = versions.label_sets;
    let route = new.compilation.route(entry);
    let was_forbidden = former.map(|former| old.compilation.route(former).forbidden);
    let (kind, past, is) = match (was_forbidden, route.forbidden) {
        (Some(true), false) => (AlertKind::NowAllowed, "was forbidden", "ALLOWED"),
        (Some(false), true) => (AlertKind::NowForbidden, "was allowed", "FORBIDDEN"),
        (None, true) => (AlertKind::NowForbidden, "is new", "FORBIDDEN"),
        (Some(true), true) | (Some(false) | None, false) => return None,
    };
    let cause = route.closure.map(|closure| format!(", as {}", new.closure(closure)));
    let message = format!(
        "Route {} ({}) {past}, and is now {is}{}.",
        name_in_both(versions, former, entry),
        route.length,
        cause.unwrap_or_default()
    );
    Some(Alert { kind, route: route.id(), message })
}

/// Only a ban is an edit of its own. A closure follows from an edit to track or points.
fn change_of_ban(versions: &Versions<'_>, former: Option<usize>, entry: usize) -> Option<Edit> {
    let [old, new] = versions.label_sets;
    let (was, is) = match (former.map(|former| is_banned(old, former)), is_banned(new, entry)) {
        (Some(true), false) => ("forbidden", "allowed"),
        (Some(false), true) => ("allowed", "forbidden"),
        (None, true) => ("", "forbidden"),
        (Some(true), true) | (Some(false) | None, false) => return None,
    };
    let property =
        if new.compilation.route(entry).closure.is_some() { "use once open" } else { "use" };
    let difference = about_route(new, entry).with_values(property, was, is);
    Some(decision(new, entry, difference).flagged(Flag::Ban))
}

/// An override is the same if it says the same of the same route, for the same reason.
fn changes_of_overrides(
    [old, new]: [&Labels<'_>; 2],
    former: Option<usize>,
    entry: usize,
) -> Vec<Edit> {
    let in_words = |labels: &Labels<'_>, entry| {
        Vec::from_iter(labels.overrides(entry).map(|decision| labels.override_words(decision)))
    };
    let (before, after) =
        (former.map_or_else(Vec::new, |former| in_words(old, former)), in_words(new, entry));
    let withdrawn = before.iter().filter(|words| !after.contains(words)).map(|was| (&**was, ""));
    let made = after.iter().filter(|words| !before.contains(words)).map(|is| ("", &**is));
    let edit = |(was, is)| {
        let difference = about_route(new, entry).with_values("override", was, is);
        decision(new, entry, difference).flagged(Flag::Override)
    };
    withdrawn.chain(made).map(edit).collect()
}

fn is_banned(labels: &Labels<'_>, entry: usize) -> bool {
    let (route, decisions) =
        (labels.compilation.route(entry), labels.compilation.graph.decisions());
    match route.closure {
        Some(_) => decisions.forbidden_routes.iter().any(|ban| route.has_key(ban)),
        None => route.forbidden,
    }
}

impl Decided {
    /// `former` is the route's entry in the old version, if it had one.
    fn compare_overlap(&mut self, versions: &Versions<'_>, former: Option<usize>, entry: usize) {
        let [old, new] = versions.label_sets;
        let Some(after) = &new.compilation.control.entries[entry].overlaps else { return };
        let before = former.and_then(|former| {
            Some((former, old.compilation.control.entries[former].overlaps.as_ref()?))
        });
        let Some((former, before)) = before else {
            if after.is_chosen {
                let is = overlap_in_use(new, entry);
                let difference = about_route(new, entry).with_values("overlap", "", &is);
                self.edits.push(decision(new, entry, difference));
            }
            return;
        };
        let is_same = same_overlaps(versions, [former, entry])
            .contains(&[before.in_use, after.in_use])
            || !parts_from_former(versions, [former, entry]);
        if is_same && before.is_chosen == after.is_chosen {
            return;
        }
        let (was, is) = (overlap_in_use(old, former), overlap_in_use(new, entry));
        let difference = about_route(new, entry).with_values("overlap", &was, &is);
        // A choice that an edit has left in doubt is a consequence of that edit, and no decision.
        let start = &new.compilation.route(entry).start.id;
        let is_lost = before.is_chosen
            && !after.is_chosen
            && new.compilation.errors().any(|error| {
                error.code == Code::ChosenOverlapGone && error.element.as_ref() == Some(start)
            });
        let effect =
            Effect::new(Topic::Overlap, difference.clone()).on_route([Some(former), Some(entry)]);
        if is_same && is_lost {
            return self.effects.push(effect);
        } else if is_same {
            return self.edits.push(decision(new, entry, difference));
        }
        let name = name_in_both(versions, Some(former), entry);
        let message = format!("Route {name} has ANOTHER OVERLAP. It was {was}, and is now {is}.");
        let route = new.compilation.route(entry).id();
        self.alerts.push(Alert { kind: AlertKind::OtherOverlap, route, message });
        if (before.is_chosen || after.is_chosen) && !is_lost {
            self.edits.push(decision(new, entry, difference).flagged(Flag::Overlap));
        } else {
            self.effects.push(effect);
        }
    }
}

/// An overlap that has grown or shrunk along the same track does not part from its former self.
fn parts_from_former(versions: &Versions<'_>, entries: [usize; 2]) -> bool {
    let [old, new] = [OLD, NEW].map(|version| {
        let table = &versions.label_sets[version].compilation.control;
        let overlap = table.entries[entries[version]].overlap()?;
        Some(Course::new(&versions.rails, version, table, &overlap.path))
    });
    old.zip(new).is_some_and(|(old, new)| old.parts_from(&new) || old.shared_ways(&new) == 0)
}

fn name_in_both(versions: &Versions<'_>, former: Option<usize>, entry: usize) -> String {
    let [old, new] = versions.label_sets;
    let index = new.compilation.route(entry).index;
    match former.filter(|&former| old.compilation.route(former).index != index) {
        Some(former) => format!("{}, formerly {},", new.route(entry), old.route(former)),
        None => new.route(entry).into(),
    }
}

fn overlap_in_use(labels: &Labels<'_>, number: usize) -> String {
    let table = &labels.compilation.control;
    let entry = &table.entries[number];
    let Some(overlap) = entry.overlap() else { return String::new() };
    let mut words = overlap.path.length.to_string();
    let points = list(overlap.path.points().map(|lock| labels.setting(lock.setting)));
    if !points.is_empty() {
        words += &format!(" over {points}");
    }
    if let Some((track, ..)) = table.stretches(&overlap.path).last() {
        words += &format!(" to track {}", labels.project.tracks[track].label());
    }
    words + if is_chosen(entry) { " (chosen)" } else { " (default)" }
}

fn is_chosen(entry: &Entry) -> bool {
    entry.overlaps.as_ref().is_some_and(|overlaps| overlaps.is_chosen)
}

/// The bans and chosen overlaps that came or went while they applied to no route. A decision that
/// has lost its route in an edit is not new, and is reported as an error.
fn idle_decisions(label_sets: [&Labels<'_>; 2]) -> Vec<Edit> {
    let decisions = label_sets.map(|labels| &labels.project.decisions);
    let bans = decisions.map(|decisions| Vec::from_iter(&decisions.forbidden_routes));
    let overlaps = decisions
        .map(|decisions| Vec::from_iter(decisions.overlaps.iter().map(|chosen| &chosen.route)));
    let mut edits = idle(label_sets, "ban", bans, |entry| entry.is_forbidden);
    edits.extend(idle(label_sets, "chosen overlap", overlaps, is_chosen));
    let overrides = decisions.map(|decisions| {
        Vec::from_iter(decisions.overrides.iter().map(|decision| &decision.route))
    });
    edits.extend(idle(label_sets, "override", overrides, |entry| entry.overridden.is_some()));
    edits
}

fn idle(
    label_sets: [&Labels<'_>; 2],
    noun: &str,
    keys: [Vec<&RouteKey>; 2],
    applies: fn(&Entry) -> bool,
) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (version, labels) in label_sets.into_iter().enumerate() {
        let compilation = labels.compilation;
        let routes = compilation.all_routes().zip(&compilation.control.entries);
        let applied = BTreeSet::from_iter(
            routes.filter(|(_, entry)| applies(entry)).map(|(route, _)| route.key()),
        );
        for &key @ RouteKey { start, end, positions } in &keys[version] {
            let count =
                |version: usize| keys[version].iter().filter(|other| other.start == *start).count();
            if applied.contains(key)
                || keys[1 - version].contains(&key)
                || count(version) <= count(1 - version)
            {
                continue;
            }
            let (from, to) = (labels.element(start), labels.element(end));
            let subject = format!("{noun} from {from} to {to} by {positions:?}");
            let difference = Difference::whole(Change::only_in(version), "", subject);
            let difference = difference.described("it applies to no route".into());
            edits.push(Edit::new(difference, Bearing::Problems).at([Mark::Element(start.clone())]));
        }
    }
    edits
}
