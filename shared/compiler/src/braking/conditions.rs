//! What the track imposes along a route, on the train's length in rear of it, and up to the end
//! of its overlap.
//!
//! A train may have come by any approach, and may overrun onto any road, so all of them count.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashSet;
use pointwork_layout::{
    Gradient, Length, NodeKind, Port, Project, RangeKind, SpecialBrake, Speed, Train, gaps,
};
use pointwork_vital::graph::{Topology, Vertex};
use pointwork_vital::profile::Stretch;

use crate::{EnforcedSpeed, Graph, Route, Site, Span, speeds};

/// What the track imposes on a train. Locations count from the start signal, and are negative in
/// rear of it.
///
/// Code that must heed every condition names all the fields in a pattern, so that a new field does
/// not compile until it is handled there.
#[derive(Default)]
pub struct Conditions {
    pub gradients: Vec<Stretch<Gradient>>,
    pub speeds: Vec<Stretch<Speed>>,
    /// False where adhesion is reduced.
    pub grip: Vec<Stretch<bool>>,
    pub inhibitions: Vec<Stretch<SpecialBrake>>,
}

/// What a walk away from a signal meets, at its shortest distance from the signal.
enum Encounter {
    Edge(u32),
    /// The node of points or a slip that have a speed.
    Turnout(Turnout),
    /// The line goes on, and is taken as level.
    OpenEnd,
}

/// The speed of a move over points or a slip, and how far it holds on each side of their node.
#[derive(Clone, Copy)]
struct Turnout {
    speed: Speed,
    before: Length,
    after: Length,
}

impl Turnout {
    fn new(project: &Project, node: usize, from: Port, to: Port) -> Option<Self> {
        let node = &project.nodes[node];
        let speed = node.kind.speed(from, to)?;
        let [before, after] = [from, to].map(|port| speeds::reach_at(project, node, port));
        Some(Self { speed, before, after })
    }

    /// The turnout at `at`, for a move that has come in by the port `from` and leaves onto `span`.
    fn at(
        project: &Project,
        graph: &Graph,
        at: Vertex,
        from: Option<Port>,
        span: Span,
    ) -> Option<Self> {
        let Site::Node(node) = graph.sites()[at.pair()] else { return None };
        Self::new(project, node, from?, project.tracks[span.track].at(span.entry()?).port)
    }

    fn reversed(self) -> Self {
        Self { before: self.after, after: self.before, ..self }
    }

    fn around(self, node: Length) -> Stretch<Speed> {
        stretch(node - self.before..node + self.after, self.speed)
    }
}

impl Conditions {
    pub fn along(
        project: &Project,
        graph: &Graph,
        route: &Route,
        train_length: Length,
        beyond: Length,
    ) -> Self {
        let mut conditions = Self::default();
        conditions.add_overrun(project, graph, route.end.vertex, route.length, beyond);
        // A train that is to stop at the signal has no targets beyond it. A turnout there may
        // begin before it.
        conditions.speeds.retain(|limit| limit.from_mm < route.length.mm());
        conditions.add_edges(project, graph, &route.edges);
        // Any signal of a chain may go back to stop, and a unit joins the profiles of single routes.
        let mut signal = Length::ZERO;
        for leg in route.edges.split_inclusive(|&edge| graph.ends_route(graph.vertex_after(edge))) {
            signal = signal + graph.length(leg);
            conditions.enforce(speeds::enforced(project, graph, leg), signal);
        }
        conditions.add_rear(project, graph, route.start.vertex, train_length);
        conditions
    }

    /// The conditions along some edges and up to `beyond` their end. Of what lies in rear, only the
    /// turnouts that reach onto the edges count. No speed is enforced for an overlap.
    pub fn ahead(project: &Project, graph: &Graph, edges: &[u32], beyond: Length) -> Self {
        let mut conditions = Self::default();
        let Some((&first, &last)) = edges.first().zip(edges.last()) else { return conditions };
        let end = graph.vertex_after(last);
        conditions.add_overrun(project, graph, end, graph.length(edges), beyond);
        conditions.add_edges(project, graph, edges);
        // A telegram widens a limit of no length, so that it outlives a new profile from that place.
        for passage in graph.passages(project, edges) {
            let speed = project.nodes[passage.node].kind.speed(passage.from, passage.to);
            conditions.add_limit(speed, passage.distance);
        }
        let back = graph.edge(first ^ 1).span;
        let port = back.and_then(|span| Some(project.tracks[span.track].at(span.exit()?).port));
        let start = (graph.vertex_after(first ^ 1), port);
        walk(project, graph, start, Length::ZERO, |met, distance| match met {
            Encounter::Turnout(turnout) => {
                conditions.speeds.push(turnout.reversed().around(-distance))
            }
            Encounter::Edge(_) | Encounter::OpenEnd => {}
        });
        conditions
    }

    /// The conditions along some edges, and for a train's length in rear of them.
    pub fn with_rear(
        project: &Project,
        graph: &Graph,
        edges: &[u32],
        train_length: Length,
    ) -> Self {
        let mut conditions = Self::default();
        conditions.add_edges(project, graph, edges);
        if let Some(&first) = edges.first() {
            let start = graph.vertex_after(first ^ 1).joined();
            conditions.add_rear(project, graph, start, train_length);
        }
        conditions
    }

    /// Holds trains to the speed that the overlap of the signal at this location is for.
    pub fn enforce(&mut self, enforced: Option<EnforcedSpeed>, signal: Length) {
        self.speeds.extend(enforced.map(|EnforcedSpeed { speed, before_signal }| {
            stretch(signal - before_signal..signal, speed)
        }));
    }

    fn add_edges(&mut self, project: &Project, graph: &Graph, edges: &[u32]) {
        for (run, span) in graph.spans(edges) {
            self.add_span(project, graph, span, run);
        }
        for passage in graph.passages(project, edges) {
            let turnout = Turnout::new(project, passage.node, passage.from, passage.to);
            self.speeds.extend(turnout.map(|turnout| turnout.around(passage.distance)));
        }
    }

    fn add_rear(&mut self, project: &Project, graph: &Graph, signal: Vertex, reach: Length) {
        walk(project, graph, (signal.joined(), None), reach, |met, distance| match met {
            Encounter::Edge(edge) => {
                let toward_signal = graph.edge(edge ^ 1);
                if let Some(span) = toward_signal.span {
                    self.add_span(project, graph, span, -distance - toward_signal.length());
                }
            }
            Encounter::Turnout(turnout) => self.speeds.push(turnout.reversed().around(-distance)),
            Encounter::OpenEnd => self.gradients.push(stretch(-reach..-distance, Gradient::ZERO)),
        });
    }

    /// Adds the track beyond the end, and extends its stretches to the supervised location, as a
    /// longer way may meet them later. Call this first, so that no other stretch is extended.
    fn add_overrun(
        &mut self,
        project: &Project,
        graph: &Graph,
        from: Vertex,
        run: Length,
        beyond: Length,
    ) {
        let supervised = run + beyond;
        walk(project, graph, (from, None), beyond, |met, distance| match met {
            Encounter::Edge(edge) => {
                if let Some(span) = graph.edge(edge).span {
                    self.add_span(project, graph, span, run + distance);
                }
            }
            Encounter::Turnout(turnout) => self.speeds.push(turnout.around(run + distance)),
            Encounter::OpenEnd => {
                self.gradients.push(stretch(run + distance..supervised, Gradient::ZERO))
            }
        });
        // An inhibition holds from its start onward, so its end needs no extending.
        let Self { gradients, speeds, grip, inhibitions: _ } = self;
        for gradient in gradients {
            gradient.to_mm = supervised.mm();
        }
        for limit in speeds {
            limit.to_mm = supervised.mm();
        }
        for adhesion in grip {
            adhesion.to_mm = supervised.mm();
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
                RangeKind::BrakeInhibition(brake) => self.inhibitions.push(stretch(part, brake)),
                RangeKind::ReducedAdhesion => self.grip.push(stretch(part, false)),
                // `speeds::on_span` gives these below, together with the project's line speed.
                RangeKind::Speed(_) | RangeKind::SpeedRestriction(_) => {}
                RangeKind::Platform(_) | RangeKind::Kilometrage(_) => {}
            }
        }
        let gradients = ranges.filter(|range| range.kind.gradient().is_some());
        let level = gaps(gradients, span.from..span.to).into_iter();
        self.gradients.extend(level.map(|gap| stretch(located(gap), Gradient::ZERO)));

        let limits = speeds::on_span(project, graph, span);
        self.speeds.extend(limits.map(|limit| stretch(located(limit.stretch), limit.speed)));
    }

    /// The speed of points or a slip, at their node alone.
    fn add_limit(&mut self, speed: Option<Speed>, location: Length) {
        self.speeds.extend(speed.map(|speed| stretch(location..location, speed)));
    }
}

/// The highest speed at which a train may pass the start signal, by whichever approach allows most.
pub fn fastest_arrival(project: &Project, graph: &Graph, route: &Route, train: &Train) -> Speed {
    /// Beyond this, the ways not yet followed count as unrestricted.
    const MAX_STEPS: usize = 1000;
    let length = Length::from(train.length_m);
    let under_train = |met: Conditions, so_far: Speed| {
        let limits = met
            .speeds
            .into_iter()
            .filter(|limit| limit.from_mm <= 0 && limit.to_mm + length.mm() > 0);
        limits.map(|limit| limit.value).fold(so_far, Speed::min)
    };
    let mut ahead = Conditions::default();
    for (run, span) in route.spans(graph).take_while(|&(run, _)| run == Length::ZERO) {
        ahead.add_span(project, graph, span, run);
    }

    let mut ways = vec![(
        Length::ZERO,
        route.start.vertex.joined(),
        None,
        under_train(ahead, train.v_max_kmh),
    )];
    let mut fastest = Speed::ZERO;
    for _ in 0..MAX_STEPS {
        let Some((distance, at, port, speed)) = ways.pop() else { break };
        if distance >= length || graph.rails_from(at).next().is_none() {
            fastest = fastest.max(speed);
        }
        for (step, edge) in graph.rails_from(at).filter(|_| speed > fastest) {
            let (mut met, mut far_port, beyond) =
                (Conditions::default(), port, distance + edge.length());
            if let Some((away, toward)) = edge.span.zip(graph.edge(step.edge ^ 1).span) {
                let track = &project.tracks[away.track];
                // Counting a turnout at its node alone errs toward the faster arrival.
                let turnout = Turnout::at(project, graph, at, port, away);
                met.add_limit(turnout.map(|turnout| turnout.speed), -distance);
                met.add_span(project, graph, toward, -beyond);
                far_port = away.exit().map(|end| track.at(end).port);
            }
            ways.push((beyond, step.to, far_port, under_train(met, speed)));
        }
    }
    ways.iter().map(|way| way.3).fold(fastest, Speed::max)
}

/// Follows every way from `start` up to `reach`, nearest first. It also meets the turnouts further
/// on that begin within `reach`. A walk from a node is given the port by which it has come in.
fn walk(
    project: &Project,
    graph: &Graph,
    (start, port): (Vertex, Option<Port>),
    reach: Length,
    mut meet: impl FnMut(Encounter, Length),
) {
    let (mut seen, horizon) = (HashSet::default(), reach + graph.longest_reach());
    let mut queue = BinaryHeap::from([Reverse((Length::ZERO, start, port))]);
    while let Some(Reverse((distance, at, port))) = queue.pop().filter(|next| next.0.0 < horizon) {
        if let Site::Node(node) = graph.sites()[at.pair()]
            && project.nodes[node].kind == NodeKind::OpenEnd
            && distance < reach
        {
            meet(Encounter::OpenEnd, distance);
        }
        for (step, edge) in graph.rails_from(at) {
            let mut far_port = port;
            if let Some(span) = edge.span {
                let track = &project.tracks[span.track];
                if let Some(turnout) = Turnout::at(project, graph, at, port, span)
                    && distance - turnout.before < reach
                {
                    meet(Encounter::Turnout(turnout), distance);
                }
                far_port = span.exit().map(|end| track.at(end).port);
            }
            if seen.insert(step.edge) {
                if distance < reach {
                    meet(Encounter::Edge(step.edge), distance);
                }
                queue.push(Reverse((distance + edge.length(), step.to, far_port)));
            }
        }
    }
}

pub fn stretch<T>(span: std::ops::Range<Length>, value: T) -> Stretch<T> {
    Stretch { from_mm: span.start.mm(), to_mm: span.end.mm(), value }
}
