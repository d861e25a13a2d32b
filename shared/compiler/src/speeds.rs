//! The speed limits of the track, before any train is considered.

use std::ops::Range;

use pointwork_layout::{ASSUMED_SPEED, Length, Node, Port, Project, RangeKind, Speed, gaps};

use crate::{Graph, Route, Span};

/// A train that has passed a limit this near to a signal at stop is already braking.
const APPROACH: Length = Length::from_whole_metres(1000);

pub struct TrackSpeed {
    /// Where the speed holds, as offsets on the track.
    pub stretch: Range<Length>,
    pub speed: Speed,
    pub is_restriction: bool,
}

/// Line speeds and restrictions, with the project's line speed wherever no range gives one.
pub fn on_span(project: &Project, graph: &Graph, span: Span) -> impl Iterator<Item = TrackSpeed> {
    let ranges = graph.ranges(project, span.track);
    let stated = ranges.clone().filter_map(move |range| {
        let (limit, is_restriction) = match range.kind {
            RangeKind::Speed(limit) => (limit, false),
            RangeKind::SpeedRestriction(limit) => (limit, true),
            RangeKind::Gradient(_)
            | RangeKind::ReducedAdhesion
            | RangeKind::BrakeInhibition(_)
            | RangeKind::Platform(_)
            | RangeKind::Kilometrage(_) => return None,
        };
        let stretch = range.from.max(span.from)..range.to.min(span.to);
        (limit.applies(span.direction) && !stretch.is_empty()).then_some(TrackSpeed {
            stretch,
            speed: limit.speed,
            is_restriction,
        })
    });
    let line_speeds = ranges.filter(|range| range.kind.is_line_speed(span.direction));
    let speed = line_speed(project);
    let unstated = gaps(line_speeds, span.from..span.to).into_iter();
    stated.chain(unstated.map(move |stretch| TrackSpeed { stretch, speed, is_restriction: false }))
}

#[derive(Clone, Copy)]
pub struct RouteSpeeds {
    pub lowest: Speed,
    /// The lowest limit on the approach to the end. A restriction may be lifted, so it does not
    /// count.
    pub approach: Speed,
}

/// A limit along some edges.
pub struct Limit {
    /// Distances from the start of the first edge. A turnout's limit is given at its node.
    pub stretch: Range<Length>,
    pub speed: Speed,
    pub is_restriction: bool,
}

impl Limit {
    /// Whether the limit bears on the overlap of a route of this length.
    fn is_on_approach(&self, length: Length) -> bool {
        !self.is_restriction && length - self.stretch.end < APPROACH
    }
}

/// Every line speed, restriction, turnout speed and override along some edges, in no particular order.
pub fn limits<'a>(
    project: &'a Project,
    graph: &'a Graph,
    edges: &'a [u32],
) -> impl Iterator<Item = Limit> + 'a {
    let on_track = graph.spans(edges).flat_map(move |(run, span)| {
        on_span(project, graph, span).map(move |TrackSpeed { stretch, speed, is_restriction }| {
            let [a, b] = [stretch.start, stretch.end].map(|offset| run + span.run_to(offset));
            Limit { stretch: a.min(b)..a.max(b), speed, is_restriction }
        })
    });
    let overridden = graph.lowered_speed(edges).map(|speed| Limit {
        stretch: Length::ZERO..graph.length(edges),
        speed,
        is_restriction: false,
    });
    on_track.chain(overridden).chain(graph.passages(project, edges).filter_map(|passage| {
        let speed = project.nodes[passage.node].kind.speed(passage.from, passage.to)?;
        Some(Limit { stretch: passage.distance..passage.distance, speed, is_restriction: false })
    }))
}

pub fn of_route(project: &Project, graph: &Graph, route: &Route) -> RouteSpeeds {
    let (mut lowest, mut approach) = (None::<Speed>, None::<Speed>);
    for limit in limits(project, graph, &route.edges) {
        lowest = Some(lowest.map_or(limit.speed, |so_far| so_far.min(limit.speed)));
        if limit.is_on_approach(route.length) {
            approach = Some(approach.map_or(limit.speed, |so_far| so_far.min(limit.speed)));
        }
    }
    // A route of no length meets no limit.
    let [lowest, approach] = [lowest, approach].map(|limit| limit.unwrap_or(line_speed(project)));
    RouteSpeeds { lowest, approach }
}

/// The speed that a route's overlap is long enough for. Trains are held to it up to the end signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EnforcedSpeed {
    pub speed: Speed,
    /// How far before the end signal it begins: at the limit from which the overlap was taken.
    pub before_signal: Length,
}

/// What is enforced along the edges of one route, for its overlap or by an override.
pub fn enforced(project: &Project, graph: &Graph, edges: &[u32]) -> Option<EnforcedSpeed> {
    let for_overlap = enforced_for_overlap(project, graph, edges);
    let Some(lowered) = graph.lowered_speed(edges) else { return for_overlap };
    let speed = for_overlap.map_or(lowered, |enforced| enforced.speed.min(lowered));
    Some(EnforcedSpeed { speed, before_signal: graph.length(edges) })
}

/// `None` if the route has no overlap, or one that is long enough for every speed.
fn enforced_for_overlap(project: &Project, graph: &Graph, edges: &[u32]) -> Option<EnforcedSpeed> {
    graph.signal_at(graph.vertex_after(*edges.last()?))?;
    let length = graph.length(edges);
    let on_approach = limits(project, graph, edges).filter(|limit| limit.is_on_approach(length));
    let (approach, from) = on_approach.map(|limit| (limit.speed, limit.stretch.start)).min()?;
    let rules = &project.settings.overlap_rules;
    let required = Some(rules.required(approach)).filter(|&required| required < rules.otherwise)?;
    // A table with faults may give no step. The limit itself is then the safe choice.
    let speed = rules.speed_for(required).map_or(approach, |step| step.max(approach));
    Some(EnforcedSpeed { speed, before_signal: length - from })
}

/// How far the speed of a turnout or slip holds from its node, on the track at one of its ports.
pub fn reach_at(project: &Project, node: &Node, port: Port) -> Length {
    // A turnout begins at its toe.
    port.side().map_or(Length::ZERO, |_| node.reach(&project.settings.rules).max(Length::ZERO))
}

/// The furthest that the speed of any turnout or slip holds from its node.
pub fn longest_reach(project: &Project) -> Length {
    let reaches = project.nodes.iter().map(|node| node.reach(&project.settings.rules));
    reaches.fold(Length::ZERO, Length::max)
}

pub fn line_speed(project: &Project) -> Speed {
    project.settings.line_speed.unwrap_or(ASSUMED_SPEED)
}
