//! Compares the source's routes with the derived ones.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashSet;
use pointwork_layout::{Code, Diagnostic, Id, ListedRoute, NodeKind, NodePort, Port, Project};

use super::{Audit, Finding, flanks};
use crate::Passage;
use crate::control::Entry;

/// The entries between each start and end.
type ByEnds<'a> = BTreeMap<(&'a Id, &'a Id), Vec<usize>>;

/// Returns for each entry whether the source lists its route.
pub fn compare(audit: &Audit<'_>, findings: &mut Vec<Finding>) -> Vec<bool> {
    let (project, routes, entries) = (audit.project, &audit.routes, &audit.table.entries);
    let mut is_listed = vec![false; routes.len()];
    if project.listed_routes.is_empty() {
        return is_listed;
    }
    let mut by_ends = ByEnds::new();
    for (at, route) in routes.iter().enumerate() {
        by_ends.entry((&route.start.id, &route.end.id)).or_default().push(at);
    }
    // A table that states no position for a kind of junction cannot be blamed for leaving one out.
    let legs = project.listed_routes.iter().flat_map(|listed| &listed.legs);
    let stated = Vec::from_iter(HashSet::from_iter(legs.map(|leg| is_of_points(leg.port))));
    let differences =
        |listed: &ListedRoute, at: usize| differences(project, listed, &entries[at], &stated);

    // Exact matches come first, so that a wrong route cannot take the place of a right one.
    let (mut inexact, mut passing) = (Vec::new(), BTreeMap::new());
    for (number, listed) in project.listed_routes.iter().enumerate() {
        if let Some(parts) = parts(audit, &by_ends, listed) {
            for &at in &parts {
                is_listed[at] = true;
                findings.extend(closed(audit, number, at));
            }
            findings.push(joined(audit, number, &parts));
            continue;
        }
        let ends = (&listed.start, &listed.end);
        let variants = by_ends.get(&ends).map_or(&[][..], Vec::as_slice);
        let legs = passing.entry(ends).or_insert_with(|| Legs::new(project, variants, entries));
        let candidates = legs.passed_by_all(&listed.legs);
        let mut exact = (candidates.ones().map(|variant| variants[variant]))
            .filter(|&at| differences(listed, at).is_empty());
        let mut unlisted = exact.clone().filter(|&at| !is_listed[at]);
        let open = unlisted.clone().find(|&at| routes[at].closure.is_none());
        match open.or_else(|| unlisted.next()).or_else(|| exact.next()) {
            Some(at) => {
                is_listed[at] = true;
                findings.extend(closed(audit, number, at));
                findings.extend(flanks::compare_route(audit, number, at));
            }
            None => inexact.push((number, listed, variants)),
        }
    }
    for (number, listed, variants) in inexact {
        let nearest = (variants.iter().map(|&at| (differences(listed, at), at)))
            .min_by_key(|(differences, at)| (is_listed[*at], differences.len()));
        let (entry, diagnostic) = match nearest {
            Some((differences, at)) => {
                is_listed[at] = true;
                findings.extend(closed(audit, number, at));
                let message = format!(
                    "The source's route {} differs from route {}: {}.",
                    title(listed),
                    audit.route_name(at),
                    differences.join("; ")
                );
                let warning = Diagnostic::warning(Code::AuditPositionDiffers, message);
                let warning =
                    warning.on_route(routes[at].key()).fact("differences", differences.len());
                (Some(at), warning)
            }
            None => (None, impossible(project, listed)),
        };
        let diagnostic = diagnostic.at(&listed.start).fact("listed", &listed.id);
        findings.push(about(audit, number, entry, diagnostic));
    }

    // Many tables leave out shunting, and the routes to track ends. Such a kind is not missed.
    let kind = |at: usize| {
        let end =
            project.nodes.get(&routes[at].end.id).map(|node| node.kind == NodeKind::BufferStop);
        (entries[at].is_shunting, end)
    };
    let kinds = HashSet::from_iter(
        (0..routes.len()).filter(|&at| is_listed[at]).map(kind).chain([(false, None)]),
    );
    let lacking = (0..routes.len())
        .filter(|&at| !is_listed[at] && !routes[at].forbidden && kinds.contains(&kind(at)));
    findings.extend(lacking.map(|at| {
        let (route, label) = (routes[at], |id| project.label(id));
        let message = format!(
            "The source's table lacks route {}, from {} to {}.",
            audit.route_name(at),
            label(&route.start.id),
            label(&route.end.id)
        );
        let warning = Diagnostic::warning(Code::AuditRouteLacking, message)
            .on_route(route.key())
            .hint("Forbid the route if it is left out on purpose.");
        Finding::new("", Some(at), warning.at(&route.start.id))
    }));
    is_listed
}

/// A finding about the listed route of this number.
pub fn about(
    audit: &Audit<'_>,
    number: usize,
    entry: Option<usize>,
    diagnostic: Diagnostic,
) -> Finding {
    let name = title(&audit.project.listed_routes[number]);
    Finding { listed: Some(number), ..Finding::new(name, entry, diagnostic) }
}

/// The entries that together make a listed route, if it passes main signals that no route runs past.
fn parts(audit: &Audit<'_>, by_ends: &ByEnds<'_>, listed: &ListedRoute) -> Option<Vec<usize>> {
    let (project, entries) = (audit.project, &audit.table.entries);
    let mut whole = by_ends.get(&(&listed.start, &listed.end)).into_iter().flatten();
    if listed.passes.is_empty() || whole.any(|&at| !entries[at].marker_lights.is_empty()) {
        return None;
    }
    let is_on = |leg: &NodePort, passage: &Passage| {
        project.nodes[passage.node].id == leg.node && [passage.from, passage.to].contains(&leg.port)
    };
    let passages = |at: usize| entries[at].path.passages.iter().map(|(passage, _)| passage);
    let follows_legs = |&at: &usize| {
        passages(at).all(|passage| {
            let has_choice = project.nodes[passage.node].kind.exits(passage.from).count() > 1;
            !has_choice || listed.legs.iter().any(|leg| is_on(leg, passage))
        })
    };
    let starts = [&listed.start].into_iter().chain(&listed.passes);
    let ends = listed.passes.iter().chain([&listed.end]);
    let parts = starts.zip(ends).map(|ends| by_ends.get(&ends)?.iter().copied().find(follows_legs));
    let parts = parts.collect::<Option<Vec<_>>>()?;
    let is_passed = |leg| parts.iter().flat_map(|&at| passages(at)).any(|at| is_on(leg, at));
    listed.legs.iter().all(is_passed).then_some(parts)
}

fn joined(audit: &Audit<'_>, number: usize, parts: &[usize]) -> Finding {
    let listed = &audit.project.listed_routes[number];
    let message = format!(
        "The source's route {} runs past {}. Here it is a through route over {}.",
        title(listed),
        Vec::from_iter(listed.passes.iter().map(|signal| audit.name(signal))).join(" and "),
        Vec::from_iter(parts.iter().map(|&at| audit.route_name(at))).join(" and ")
    );
    let warning = Diagnostic::warning(Code::AuditRouteJoined, message).at(&listed.start);
    let warning = warning.involving(&listed.passes).fact("listed", &listed.id);
    about(audit, number, parts.first().copied(), warning)
}

/// For each leg, the variants that pass it. Two signals may have thousands of routes between them.
struct Legs<'p> {
    variants: usize,
    passed_by: BTreeMap<(&'p Id, Port), FixedBitSet>,
}

impl<'p> Legs<'p> {
    fn new(project: &'p Project, variants: &[usize], entries: &[Entry]) -> Self {
        let mut passed_by = BTreeMap::<_, FixedBitSet>::new();
        for (variant, &at) in variants.iter().enumerate() {
            for (passage, _) in &entries[at].path.passages {
                for port in [passage.from, passage.to] {
                    let leg = (&project.nodes[passage.node].id, port);
                    passed_by.entry(leg).or_default().grow_and_insert(variant);
                }
            }
        }
        Self { variants: variants.len(), passed_by }
    }

    fn passed_by_all(&self, legs: &[NodePort]) -> FixedBitSet {
        let (mut left, none) = (FixedBitSet::with_capacity(self.variants), FixedBitSet::new());
        left.insert_range(..);
        for leg in legs {
            left.intersect_with(self.passed_by.get(&(&leg.node, leg.port)).unwrap_or(&none));
        }
        left
    }
}

fn differences(
    project: &Project,
    listed: &ListedRoute,
    entry: &Entry,
    stated: &[bool],
) -> Vec<String> {
    let id = |passage: &Passage| &project.nodes[passage.node].id;
    let passages = || entry.path.passages.iter().map(|(passage, _)| passage);
    let wrong = listed.legs.iter().filter_map(|leg| {
        let (label, mut there) =
            (project.label(&leg.node), passages().filter(|passage| *id(passage) == leg.node));
        match there.next() {
            Some(passage) if [passage.from, passage.to].contains(&leg.port) => None,
            Some(passage) => {
                let taken = if passage.from.is_at_a() == leg.port.is_at_a() {
                    passage.from
                } else {
                    passage.to
                };
                Some(format!("it has {label} {}, but the route needs {taken}", leg.port))
            }
            None => Some(format!("it has {label} {}, which the route does not pass", leg.port)),
        }
    });
    let is_unstated = |passage: &&Passage| {
        let kind = project.nodes[passage.node].kind;
        let is_held =
            matches!(kind, NodeKind::Points(points) if points.sprung.or(points.fixed).is_some());
        let has_choice = !is_held && kind.exits(passage.from).count() > 1;
        let is_about_it =
            |leg: &NodePort| leg.node == *id(passage) && leg.port.is_at_a() == passage.to.is_at_a();
        has_choice
            && stated.contains(&is_of_points(passage.to))
            && !listed.legs.iter().any(is_about_it)
    };
    let unstated = passages().filter(is_unstated).map(|passage| {
        format!(
            "it has no position for {}, which the route needs {}",
            project.label(id(passage)),
            passage.to
        )
    });
    wrong.chain(unstated).collect()
}

/// Whether this is a leg of ordinary points, and not of a slip.
fn is_of_points(leg: Port) -> bool {
    matches!(leg, Port::Left | Port::Right)
}

/// The finding about the listed route of this number, if the route that it matches has a closure.
fn closed(audit: &Audit<'_>, number: usize, entry: usize) -> Option<Finding> {
    let project = audit.project;
    let (listed, closure) = (&project.listed_routes[number], audit.routes[entry].closure?);
    let message =
        format!("The source's route {} cannot be set: {}.", title(listed), closure.cause(project));
    let warning = Diagnostic::warning(Code::AuditRouteImpossible, message).at(&listed.start);
    let diagnostic = warning.involving([closure.id(project)]).fact("listed", &listed.id);
    Some(about(audit, number, Some(entry), diagnostic))
}

fn impossible(project: &Project, listed: &ListedRoute) -> Diagnostic {
    let is_signal = |id: &Id| {
        project.objects.get(id).is_some_and(|object| object.governed_direction().is_some())
    };
    let is_track_end =
        |id: &Id| project.nodes.get(id).is_some_and(|node| node.kind.ports().len() == 1);
    let [start, end] = [&listed.start, &listed.end].map(|id| project.label(id));
    let cause = if !is_signal(&listed.start) {
        format!("its start, {start}, is no main or shunting signal of the layout")
    } else if !is_signal(&listed.end) && !is_track_end(&listed.end) {
        format!("its end, {end}, is no main or shunting signal and no track end of the layout")
    } else {
        format!("no way leads from {start} to {end} without reversing or passing another signal")
    };
    let message = format!("The source's route {} cannot exist: {cause}.", title(listed));
    Diagnostic::warning(Code::AuditRouteImpossible, message)
}

fn title(listed: &ListedRoute) -> &str {
    super::title(&listed.name, &listed.id)
}
