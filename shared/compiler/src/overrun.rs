//! The ways that a train may take if it overruns a route's end signal, and the one that is kept
//! for it. The control table locks that way, and the braking curves are supervised to its end.

use std::cmp::Reverse;

use pointwork_layout::{Cell, Factor, Gradient, Length, ObjectKind, Project, Speed, follow};
use pointwork_vital::graph::{Onward, Position, Step, Topology, Vertex};

use crate::decisions::well_formed;
use crate::{Closure, Graph, Route, Site, speeds};

/// The most overlap variants that are listed for one route.
pub const MAX_OVERLAPS: usize = 64;

pub struct Overruns {
    /// The speed that the rule table was asked for.
    pub speed: Speed,
    pub gradient: Option<Gradient>,
    pub required: Length,
    /// The possible overruns, in the order of their position strings. There is at least one.
    pub variants: Vec<Overrun>,
    pub in_use: usize,
    pub is_chosen: bool,
    pub has_more: bool,
    /// The steps of the rule book whose shorter overlaps the operator may choose, fastest first.
    pub shorter: Vec<(Speed, Length)>,
}

#[derive(Clone, Default)]
pub struct Overrun {
    pub positions: String,
    pub edges: Vec<u32>,
    pub length: Length,
    /// What cuts the overrun short: a track end, a place that the train has passed already, or the
    /// place where a closure begins.
    pub obstacle: Option<Site>,
    pub closure: Option<Closure>,
    /// The closed track that begins at a junction there. A train comes to stand on that junction.
    pub closed_edge: Option<u32>,
}

impl Overruns {
    /// `None` for a route that ends at a buffer stop or an open end.
    pub fn of(project: &Project, graph: &Graph, route: &Route, speed: Speed) -> Option<Self> {
        let (signal, rules) = (route.end_signal(project, graph)?, project.settings.rules.overlaps);
        let follows_gradient = rules.percent_per_fall.max(rules.percent_per_rise) > Factor::ZERO;
        let gradient = follows_gradient.then(|| {
            let mean = || mean_gradient(project, graph, route, rules.gradient_reach);
            signal.overlap_gradient.unwrap_or_else(mean)
        });
        let level = project.settings.overlap_rules.required(speed);
        let required = rules.on_gradient(level, gradient.unwrap_or_default());
        let overrides =
            graph.decisions().overrides.iter().filter(|decision| route.has_key(&decision.route));
        let overridden = well_formed(&Vec::from_iter(overrides.cloned())).find_map(|decision| {
            let Cell::OverlapLength(length) = decision.cell else { return None };
            (length >= Length::ZERO).then_some(length)
        });
        let reach = overridden.or(signal.danger_point).unwrap_or(required);
        let mut variants = search(project, graph, route, reach.max(Length::ZERO));
        let has_more = variants.len() > MAX_OVERLAPS;
        variants.truncate(MAX_OVERLAPS);

        let chosen = graph.decisions().overlaps.iter().find(|chosen| route.has_key(&chosen.route));
        // An overlap that has become too short to reach its last choice still runs the chosen way.
        let chosen =
            chosen.filter(|chosen| !follow::is_lost(&chosen.positions)).and_then(|chosen| {
                variants.iter().position(|variant| chosen.positions.starts_with(&variant.positions))
            });
        let turns = |overrun: &Overrun| {
            let passages = graph.passages(project, &overrun.edges);
            passages
                .filter(|passage| {
                    project.nodes[passage.node].kind.diverges(passage.from, passage.to)
                })
                .count()
        };
        let by_default = || {
            (0..variants.len())
                .min_by_key(|&at| (Reverse(variants[at].length), turns(&variants[at])))
        };
        let in_use = chosen.or_else(by_default)?;
        let steps = project.settings.overlap_rules.steps.iter().rev();
        let shorter = steps
            .filter(|step| signal.overlap_choice.is_some_and(|lowest| step.up_to >= lowest))
            .map(|step| (step.up_to, rules.on_gradient(step.length, gradient.unwrap_or_default())))
            .filter(|&(_, length)| Length::ZERO < length && length < reach.min(required));
        // Only a signal with lamps can tell the driver of the lower speed.
        let is_indicated = graph.signal_at(route.start.vertex).is_some_and(|start| {
            matches!(project.objects[start].kind, ObjectKind::Signal(start) if start.has_lamps())
        });
        Some(Self {
            shorter: shorter.filter(|_| is_indicated).collect(),
            speed,
            gradient,
            required,
            variants,
            in_use,
            is_chosen: chosen.is_some(),
            has_more,
        })
    }

    /// How far beyond the end of a route, or of a chain of routes, trains are supervised to.
    pub fn supervised(project: &Project, graph: &Graph, route: &Route) -> Length {
        let route = route.last_leg();
        let overruns =
            Self::of(project, graph, route, speeds::of_route(project, graph, route).approach);
        let Some(overruns) = overruns else { return Length::ZERO };
        // No train is told which overlap the operator chose, so each is supervised to the shortest.
        let shortest = match &graph.shortest_overlaps {
            Some(settled) => settled.get(&route.edges).copied(),
            None => overruns.shorter.iter().map(|&(_, length)| length).min(),
        };
        shortest.into_iter().fold(overruns.variants[overruns.in_use].length, Length::min)
    }
}

/// The mean gradient over the last `reach` of a route, rounded toward a fall.
fn mean_gradient(project: &Project, graph: &Graph, route: &Route, reach: Length) -> Gradient {
    let start = (route.length - reach).max(Length::ZERO);
    let mut rise = 0;
    for (run, span) in route.spans(graph) {
        for range in graph.ranges(project, span.track) {
            let Some(gradient) = range.kind.gradient() else { continue };
            let [one, other] = [range.from, range.to]
                .map(|offset| (run + span.run_to(offset.clamp(span.from, span.to))).max(start));
            let units = span.direction.pick(gradient, -gradient).units();
            rise += i128::from((one - other).abs().mm()) * i128::from(units);
        }
    }
    let mean = rise.checked_div_euclid((route.length - start).mm().into());
    Gradient::from_units(mean.and_then(|mean| mean.try_into().ok()).unwrap_or(0))
}

/// Lists the overruns up to `reach`. It stops once it has one more than `MAX_OVERLAPS`.
pub fn search(project: &Project, graph: &Graph, route: &Route, reach: Length) -> Vec<Overrun> {
    let passes = |edges: &[u32], at: Vertex| {
        edges.iter().any(|&edge| graph.vertex_after(edge).pair() == at.pair())
    };
    let (mut found, mut open) = (Vec::new(), vec![(Overrun::default(), route.end.vertex)]);
    while let Some((mut way, at)) = open.pop().filter(|_| found.len() <= MAX_OVERLAPS) {
        let site = graph.sites()[at.pair()];
        let is_junction =
            matches!(site, Site::Node(node) if project.nodes[node].kind.is_junction());
        let is_passed = way.edges.split_last().is_some_and(|(_, rear)| passes(rear, at))
            || (is_junction && passes(&route.edges, at));
        let take = |mut way: Overrun, step: Step, position: Option<Position>| {
            way.positions.extend(position.map(Position::letter));
            let closures = graph.closures(step.edge);
            way.closure = closures.first();
            match closures.at_entry {
                // Fixed points lead every train the other way.
                Some(Closure::DeadLeg(_)) if position.is_some() => return None,
                Some(Closure::DeadLeg(_) | Closure::Start(_) | Closure::End(_)) => {
                    return Some((way, at));
                }
                Some(Closure::Track(_)) => {
                    way.closed_edge = is_junction.then_some(step.edge);
                    return Some((way, at));
                }
                None => way.edges.push(step.edge),
            }
            way.length = reach.min(way.length + graph.edge(step.edge).length());
            Some((way, step.to))
        };
        let is_blocked = is_passed || way.closure.is_some();
        match graph.rails().onward(at) {
            _ if way.length >= reach => found.push(Overrun { closure: None, ..way }),
            Onward::Only(step) if !is_blocked => open.extend(take(way, step, None)),
            Onward::Choice { left, right } if !is_blocked => {
                open.extend(take(way.clone(), right, Some(Position::Right)));
                open.extend(take(way, left, Some(Position::Left)));
            }
            Onward::Nowhere | Onward::Only(_) | Onward::Choice { .. } => {
                way.obstacle = Some(site);
                found.push(way);
            }
        }
    }
    found
}
