//! The speed limits of the track, before any train is considered.

use std::ops::Range;

use pointwork_layout::{ASSUMED_SPEED, Length, Project, RangeKind, Speed, gaps};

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

pub fn of_route(project: &Project, graph: &Graph, route: &Route) -> RouteSpeeds {
    let (mut lowest, mut approach) = (None::<Speed>, None::<Speed>);
    let mut meet = |speed: Speed, until: Length, is_restriction: bool| {
        lowest = Some(lowest.map_or(speed, |so_far| so_far.min(speed)));
        if !is_restriction && route.length - until < APPROACH {
            approach = Some(approach.map_or(speed, |so_far| so_far.min(speed)));
        }
    };
    for (run, span) in route.spans(graph) {
        for TrackSpeed { stretch, speed, is_restriction } in on_span(project, graph, span) {
            let far_end = span.direction.pick(stretch.end, stretch.start);
            meet(speed, run + span.run_to(far_end), is_restriction);
        }
    }
    for passage in graph.passages(project, &route.edges) {
        if let Some(speed) = project.nodes[passage.node].kind.speed(passage.from, passage.to) {
            meet(speed, passage.distance, false);
        }
    }
    // A route of no length meets no limit.
    let [lowest, approach] = [lowest, approach].map(|limit| limit.unwrap_or(line_speed(project)));
    RouteSpeeds { lowest, approach }
}

pub fn line_speed(project: &Project) -> Speed {
    project.settings.line_speed.unwrap_or(ASSUMED_SPEED)
}
