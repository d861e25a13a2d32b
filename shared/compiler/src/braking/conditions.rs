//! What the track imposes along a route, and on the train's length of track in rear of it.
//!
//! A train at the start signal may have come by any approach, so all of them count.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use pointwork_layout::{
    ASSUMED_SPEED, Gradient, Length, NodeKind, NodePort, Project, RangeKind, Speed, gaps,
};
use pointwork_vital::profile::Stretch;

use crate::{Graph, Route, Site, Span};

/// Locations count from the start signal, and are negative in rear of it.
#[derive(Default)]
pub struct Conditions {
    pub gradients: Vec<Stretch<Gradient>>,
    pub speeds: Vec<Stretch<Speed>>,
    /// False where adhesion is reduced.
    pub grip: Vec<Stretch<bool>>,
}

impl Conditions {
    pub fn along(project: &Project, graph: &Graph, route: &Route, train_length: Length) -> Self {
        let mut conditions = Self::default();
        let mut entered_by = None;
        for (run, span) in route.spans(graph) {
            let track = &project.tracks[span.track];
            conditions.add_passage(project, entered_by, span.entry().map(|end| track.at(end)), run);
            conditions.add_span(project, graph, span, run);
            entered_by = span.exit().map(|end| track.at(end));
        }
        conditions.add_approaches(project, graph, route, train_length);
        conditions
    }

    /// Walks back from the signal, nearest first: that is where each edge weighs longest.
    fn add_approaches(
        &mut self,
        project: &Project,
        graph: &Graph,
        route: &Route,
        train_length: Length,
    ) {
        let mut seen = BTreeSet::new();
        let mut queue =
            BinaryHeap::from([Reverse((Length::ZERO, route.start.vertex.joined(), None))]);
        while let Some(Reverse((distance, at, port))) =
            queue.pop().filter(|next| next.0.0 < train_length)
        {
            if matches!(graph.sites()[at.pair()], Site::Node(node) if project.nodes[node].kind == NodeKind::OpenEnd)
            {
                self.gradients.push(stretch(-train_length..-distance, Gradient::ZERO));
            }
            for (step, edge) in graph.rails_from(at) {
                let mut far_port = port;
                if let Some(span) = edge.span {
                    let track = &project.tracks[span.track];
                    self.add_passage(
                        project,
                        port,
                        span.entry().map(|end| track.at(end)),
                        -distance,
                    );
                    far_port = span.exit().map(|end| track.at(end));
                }
                if seen.insert(step.edge) {
                    let beyond = distance + edge.length();
                    if let Some(toward_signal) = graph.edge(step.edge ^ 1).span {
                        self.add_span(project, graph, toward_signal, -beyond);
                    }
                    queue.push(Reverse((beyond, step.to, far_port)));
                }
            }
        }
    }

    /// `run` is the location at which a train enters the span.
    fn add_span(&mut self, project: &Project, graph: &Graph, span: Span, run: Length) {
        let located = |part: std::ops::Range<Length>| {
            let (a, b) = (run + span.run_to(part.start), run + span.run_to(part.end));
            a.min(b)..a.max(b)
        };
        let ranges = graph.ranges(project, span.track);
        for range in
            ranges.clone().filter(|range| range.from.max(span.from) < range.to.min(span.to))
        {
            let part = located(range.from.max(span.from)..range.to.min(span.to));
            match range.kind {
                RangeKind::Gradient(gradient) => {
                    self.gradients.push(stretch(part, span.direction.pick(gradient, -gradient)))
                }
                RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit)
                    if limit.applies(span.direction) =>
                {
                    self.speeds.push(stretch(part, limit.speed));
                }
                RangeKind::ReducedAdhesion => self.grip.push(stretch(part, false)),
                _ => {}
            }
        }
        let gradients = ranges.clone().filter(|range| matches!(range.kind, RangeKind::Gradient(_)));
        let level = gaps(gradients, span.from..span.to).into_iter();
        self.gradients.extend(level.map(|gap| stretch(located(gap), Gradient::ZERO)));

        let speeds = ranges.filter(|range| range.kind.is_line_speed(span.direction));
        let line_speed = project.settings.line_speed.unwrap_or(ASSUMED_SPEED);
        let unstated = gaps(speeds, span.from..span.to).into_iter();
        self.speeds.extend(unstated.map(|gap| stretch(located(gap), line_speed)));
    }

    /// The speed over points or a slip. A node has no length, but the train has.
    fn add_passage(
        &mut self,
        project: &Project,
        from: Option<&NodePort>,
        to: Option<&NodePort>,
        location: Length,
    ) {
        let Some((from, to)) = from.zip(to) else { return };
        let speed = project.nodes.get(&from.node).and_then(|node| match node.kind {
            NodeKind::Points(points) => points.speed(from.port.side().or(to.port.side())?),
            NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
                if from.port.across() == to.port { slip.straight_speed } else { slip.curve_speed }
            }
            _ => None,
        });
        self.speeds.extend(speed.map(|speed| stretch(location..location, speed)));
    }
}

fn stretch<T>(span: std::ops::Range<Length>, value: T) -> Stretch<T> {
    Stretch { from_mm: span.start.mm(), to_mm: span.end.mm(), value }
}
