//! Holds the source's overlaps against the rule book and the rails.

use foldhash::HashMap;
use pointwork_layout::{Code, Diagnostic, Length, ListedOverlap, ObjectKind, Signal};
use pointwork_vital::graph::{Onward, Step, Topology, Vertex};

use super::sections::SectionMatches;
use super::{Audit, Finding, title};
use crate::Graph;
use crate::control::Entry;

/// Plans place signals and boards to a few centimetres, and state lengths in whole metres.
const TOLERANCE: Length = Length::from_mm(500);

pub fn compare(
    audit: &Audit<'_>,
    entries: &[usize],
    sections: &SectionMatches<'_>,
    findings: &mut Vec<Finding>,
) {
    let project = audit.project;
    let mut arriving = HashMap::<_, Vec<usize>>::default();
    for &entry in entries.iter().filter(|&&at| audit.table.entries[at].overlaps.is_some()) {
        arriving.entry(&audit.routes[entry].end.id).or_default().push(entry);
    }
    for listed in &project.listed_tables.overlaps {
        let arriving = arriving.get(&listed.signal).map_or(&[][..], Vec::as_slice);
        let routes = Vec::from_iter(arriving.iter().map(|&at| &audit.table.entries[at]));
        let differences = differences(audit, listed, &routes, sections);
        if differences.is_empty() {
            continue;
        }
        let name = title(&listed.name, &listed.id);
        let message = format!("The source's overlap {name} differs: {}.", differences.join("; "));
        let warning = Diagnostic::warning(Code::AuditOverlapDiffers, message).at(&listed.signal);
        let warning = warning.fact("listed", &listed.id).fact("differences", differences.len());
        findings.push(Finding::new(name, arriving.first().copied(), warning));
    }
}

/// `routes` are the train routes that end at the overlap's signal.
fn differences(
    audit: &Audit<'_>,
    listed: &ListedOverlap,
    routes: &[&Entry],
    sections: &SectionMatches<'_>,
) -> Vec<String> {
    let (project, mut differences) = (audit.project, Vec::new());
    let start = audit.graphs.into_iter().find_map(|graph| {
        let ObjectKind::Signal(signal) = project.objects.get(&listed.signal)?.kind else {
            return None;
        };
        Some((graph, graph.endpoint(&listed.signal)?.vertex, signal))
    });
    let name = audit.name(&listed.signal);
    let Some((graph, vertex, signal)) = start else {
        return vec![format!("{name} is no main or shunting signal of the layout")];
    };
    if !signal.kind.bounds_routes() {
        differences.push(format!("no train route ends at {name}, which is a shunting signal"));
    }
    let required = required(audit, listed, signal, routes);
    if let Some((stated, required)) = listed.required.zip(required)
        && stated != required
    {
        differences.push(format!("it requires {stated}, and the rule book {required}"));
    }
    if let Some((length, required)) = listed.length.zip(required)
        && length + TOLERANCE < required
    {
        differences.push(format!("it is {length} long, and the rule book requires {required}"));
    }
    if let Some(length) = listed.length.or(required) {
        let way = Way::follow(audit, graph, vertex, listed, length);
        differences.extend(way.differences(audit, listed));
        differences.extend(way.undetected(audit, listed, required, sections));
    }
    differences.extend(release_delay(audit, listed, routes));
    differences
}

/// The length that the rule book requires. An overlap that states a required length but no speed
/// is for any speed. One that states neither is for the slowest route toward its signal.
fn required(
    audit: &Audit<'_>,
    listed: &ListedOverlap,
    signal: Signal,
    routes: &[&Entry],
) -> Option<Length> {
    let settings = &audit.project.settings;
    let derived = || routes.iter().filter_map(|entry| entry.overlaps.as_ref());
    let level = match (listed.speed, listed.required) {
        (Some(speed), _) => settings.overlap_rules.required(speed),
        (None, Some(_)) => settings.overlap_rules.otherwise,
        (None, None) => return derived().map(|overlaps| overlaps.required).min(),
    };
    let steepest = || derived().filter_map(|overlaps| overlaps.gradient).min();
    let gradient = signal.overlap_gradient.or_else(steepest).unwrap_or_default();
    Some(settings.rules.overlaps.on_gradient(level, gradient))
}

/// Compares the delay with the rule book's fixed one for the longest destination track.
fn release_delay(audit: &Audit<'_>, listed: &ListedOverlap, routes: &[&Entry]) -> Option<String> {
    let last_sections = routes.iter().filter_map(|entry| entry.path.sections.last());
    let track = last_sections.map(|&section| audit.table.sections[section].length()).max()?;
    let delay = audit.project.settings.rules.release.overlap_delay(track)?;
    let stated = listed.release_delay.filter(|&stated| stated != delay)?;
    Some(format!(
        "it is freed after {stated}, and the rule book gives {delay} for a track of {track}"
    ))
}

/// The rails beyond a signal, by the legs that the source names.
struct Way<'g> {
    graph: &'g Graph,
    edges: Vec<u32>,
    length: Length,
    /// The track ends before the overlap does.
    is_cut_short: bool,
}

impl<'g> Way<'g> {
    /// Goes on for `reach`, or to the first facing points for which the source has no position.
    fn follow(
        audit: &Audit<'_>,
        graph: &'g Graph,
        mut at: Vertex,
        listed: &ListedOverlap,
        reach: Length,
    ) -> Self {
        let is_listed = |step: &Step| {
            let entry = graph
                .edge(step.edge)
                .span
                .and_then(|span| Some(audit.project.tracks[span.track].at(span.entry()?)));
            entry.is_some_and(|leg| listed.legs.contains(leg))
        };
        let mut way = Self { graph, edges: Vec::new(), length: Length::ZERO, is_cut_short: false };
        // A way with more edges than the graph has pairs is going round a ring.
        while way.length < reach + TOLERANCE && way.edges.len() <= graph.pair_count() {
            let step = match graph.rails().onward(at) {
                Onward::Nowhere => {
                    way.is_cut_short = way.length + TOLERANCE < reach;
                    None
                }
                Onward::Only(step) => Some(step),
                Onward::Choice { left, right } => [left, right].into_iter().find(is_listed),
            };
            let Some(step) = step else { break };
            way.edges.push(step.edge);
            (way.length, at) = (way.length + graph.edge(step.edge).length(), step.to);
        }
        way
    }

    fn differences(&self, audit: &Audit<'_>, listed: &ListedOverlap) -> Vec<String> {
        let Some(stated) = listed.length else { return Vec::new() };
        let project = audit.project;
        let passages = Vec::from_iter(self.graph.passages(project, &self.edges));
        let unpassed = listed.legs.iter().filter(|leg| {
            !passages.iter().any(|passage| {
                project.nodes[passage.node].id == leg.node
                    && [passage.from, passage.to].contains(&leg.port)
            })
        });
        let unpassed = unpassed.map(|leg| {
            format!("it has {} {}, which it does not pass", audit.name(&leg.node), leg.port)
        });
        let end = (self.is_cut_short)
            .then(|| format!("it is {stated} long, but the track ends after {}", self.length));
        unpassed.chain(end).collect()
    }

    /// How the listed sections fail to cover the required length.
    fn undetected(
        &self,
        audit: &Audit<'_>,
        listed: &ListedOverlap,
        required: Option<Length>,
        sections: &SectionMatches<'_>,
    ) -> Vec<String> {
        let (mut differences, mut detected) = (Vec::new(), None);
        for (name, parts) in sections.of(&listed.sections) {
            let stretches = parts.iter().flat_map(|&part| &audit.table.sections[part].stretches);
            let ends = stretches.flat_map(|&(track, from, to)| {
                let spans = self.graph.spans(&self.edges);
                let within = spans.filter(move |(_, span)| {
                    span.track == track && from.max(span.from) < to.min(span.to)
                });
                within.map(move |(run, span)| {
                    run + span.run_to(span.direction.pick(to.min(span.to), from.max(span.from)))
                })
            });
            match ends.max() {
                None => differences.push(format!("it has section {name}, which is not on its way")),
                end => detected = detected.max(end),
            }
        }
        let allowance = audit.project.settings.rules.overlaps.max_undetected + TOLERANCE;
        // The way may end early, where the source names no position.
        if let Some((detected, required)) = detected.zip(required)
            && detected + allowance < required.min(self.length)
        {
            differences.push(format!("its sections cover {detected} of the required {required}"));
        }
        differences
    }
}
