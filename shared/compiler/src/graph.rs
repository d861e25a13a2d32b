//! The layout as a double vertex graph.
//!
//! Points, a double slip, a connection, a track end and a main signal are one pair each. A crossing
//! is two pairs with no edge between them. A single slip is two points, joined by its curve.
//!
//! A signal that trains may run past has a *bypass*: a further pair on each side, and an edge between
//! the two. A route ends at the signal by the left leg, and runs past it by the right. So every search
//! for routes finds both, with no rule of its own.

mod build;
mod by_track;

use std::collections::BTreeMap;

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex as InnerVertex};
use petgraph::visit::EdgeRef;
use pointwork_layout::{
    Cell, Decisions, Direction, End, Id, Length, Object, Port, Project, Range, Side, Speed, follow,
};
use pointwork_vital::graph::{Onward, Position, Step, Topology, Vertex};
use pointwork_vital::index::NodeIndex;
use sha2::{Digest, Sha256};

use crate::Route;
use crate::closure::{Closure, EdgeClosures, end_only_signals};
use crate::decisions::well_formed;
use crate::speeds;
use by_track::ByTrack;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Each piece of track is two edges, 2k and 2k + 1, one for each direction.
    inner: DiGraph<VertexData, Edge>,
    sites: Vec<Site>,
    /// Main signals by id, and then track ends by id.
    endpoints: Vec<Endpoint>,
    signal_count: usize,
    /// The moves from each vertex. The search asks for little else, so they are worked out once.
    onward: Vec<Onward>,
    /// What closes each edge. It is empty if nothing in the project is closed.
    closures: Vec<EdgeClosures>,
    /// The signals at which routes only end, each with whether this graph's routes may.
    end_only: BTreeMap<usize, bool>,
    ranges: ByTrack,
    objects: ByTrack,
    /// The project's decisions, with the position strings that their routes have in this graph.
    decisions: Decisions,
    /// How far beyond some track a turnout's node can lie while its speed still holds on that track.
    longest_reach: Length,
    /// The edges of each route whose speed the engineer has lowered, with that speed.
    lowered_speeds: Vec<(Vec<u32>, Speed)>,
    /// By its edges, the shortest overlap of each route that has a choice. `None` until the control
    /// table has settled the choices.
    pub(crate) shortest_overlaps: Option<BTreeMap<Vec<u32>, Length>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct VertexData {
    endpoint: Option<u32>,
    /// The only edge that a spring lets trains take from here.
    sprung: Option<Position>,
}

/// What a vertex pair stands for, by its number in the project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Site {
    Node(usize),
    Signal(usize),
    /// Stands in for what a broken project lacks, so that the rest keeps its position strings.
    Missing,
    /// One end of the bypass of the signal with this number.
    Bypass(usize),
}

impl Site {
    pub fn id(self, project: &Project) -> Option<&Id> {
        match self {
            Self::Node(number) => Some(&project.nodes[number].id),
            Self::Signal(number) | Self::Bypass(number) => Some(&project.objects[number].id),
            Self::Missing => None,
        }
    }
}

/// A piece of track in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The track that the edge covers. `None` inside a node.
    pub span: Option<Span>,
    /// The leg that the edge is at its first vertex.
    pub leg: Option<Position>,
}

impl Edge {
    pub fn length(&self) -> Length {
        self.span.map_or(Length::ZERO, |span| span.to - span.from)
    }
}

/// The stretch of a track that an edge covers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The track's number in the project.
    pub track: usize,
    /// The lower offset, whatever the direction.
    pub from: Length,
    pub to: Length,
    pub direction: Direction,
    /// Whether the span reaches the nodes at the track's start and end.
    reaches: [bool; 2],
}

impl Span {
    /// The end of the track by which a train enters here, unless it enters at a signal.
    pub fn entry(&self) -> Option<End> {
        self.reached(self.direction.pick(End::Start, End::End))
    }

    pub fn exit(&self) -> Option<End> {
        self.reached(self.direction.pick(End::End, End::Start))
    }

    fn reached(&self, end: End) -> Option<End> {
        end.pick(self.reaches[0], self.reaches[1]).then_some(end)
    }

    /// How far a train has come along this span when it is at `offset`.
    pub fn run_to(&self, offset: Length) -> Length {
        self.direction.pick(offset - self.from, self.to - offset)
    }
}

/// A move over points, a crossing or a slip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Passage {
    /// The node's number in the project.
    pub node: usize,
    pub from: Port,
    pub to: Port,
    /// The distance from the signal.
    pub distance: Length,
}

impl Passage {
    pub const fn node_index(&self) -> NodeIndex {
        NodeIndex::new(self.node)
    }
}

/// Where routes start or end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Endpoint {
    /// The endpoint's number in telegrams and images, from 1.
    pub number: u32,
    pub id: Id,
    pub vertex: Vertex,
}

impl Graph {
    /// Builds as much of the graph as the project allows. The checks report whatever is left loose.
    pub fn new(project: &Project) -> Self {
        let graph = build::graph(project, Object::route_direction, true);
        let decisions = follow::decisions(project);
        let lowered_speeds = well_formed(&decisions.overrides).filter_map(|decision| {
            let Cell::Speed(speed) = decision.cell else { return None };
            let route = Route::with_key(&graph, &decision.route)?;
            let limit = speeds::of_route(project, &graph, &route).lowest;
            (Speed::ZERO < speed && speed <= limit).then_some((route.edges, speed))
        });
        Self {
            lowered_speeds: lowered_speeds.collect(),
            longest_reach: speeds::longest_reach(project),
            end_only: end_only_signals(project, true),
            decisions,
            ..graph
        }
    }

    /// The graph in which shunting signals end routes too.
    pub(crate) fn for_shunting(project: &Project) -> Self {
        Self {
            end_only: end_only_signals(project, false),
            ..build::graph(project, Object::shunting_direction, false)
        }
    }

    /// The project's decisions. Their keys are true of this graph, even if the file's are out of date.
    pub fn decisions(&self) -> &Decisions {
        &self.decisions
    }

    /// The speed to which an override holds the route with just these edges.
    pub(crate) fn lowered_speed(&self, edges: &[u32]) -> Option<Speed> {
        self.lowered_speeds.iter().find(|(route, _)| route == edges).map(|&(_, speed)| speed)
    }

    pub fn endpoints(&self) -> &[Endpoint] {
        &self.endpoints
    }

    /// The endpoints at which routes start.
    pub fn signals(&self) -> &[Endpoint] {
        &self.endpoints[..self.signal_count]
    }

    pub fn endpoint(&self, id: &str) -> Option<&Endpoint> {
        let (signals, ends) = self.endpoints.split_at(self.signal_count);
        let find =
            |among: &[Endpoint]| among.binary_search_by(|endpoint| (*endpoint.id).cmp(id)).ok();
        find(signals).map(|at| &signals[at]).or_else(|| find(ends).map(|at| &ends[at]))
    }

    pub fn endpoint_at(&self, vertex: Vertex) -> Option<&Endpoint> {
        self.inner.node_weight(index(vertex))?.endpoint.map(|at| &self.endpoints[at as usize])
    }

    /// The object number of the signal at a vertex.
    pub(crate) fn signal_at(&self, vertex: Vertex) -> Option<usize> {
        if let Site::Signal(number) = self.sites[vertex.pair()] { Some(number) } else { None }
    }

    /// The site of each vertex pair.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        self.inner.node_indices().map(vertex)
    }

    /// Every edge in order, with its first and last vertex.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex, &Edge)> {
        self.inner
            .edge_references()
            .map(|edge| (vertex(edge.source()), vertex(edge.target()), edge.weight()))
    }

    pub fn edge(&self, number: u32) -> &Edge {
        &self.inner[EdgeIndex::from(number)]
    }

    pub(crate) fn closures(&self, edge: u32) -> EdgeClosures {
        self.closures.get(edge as usize).copied().unwrap_or_default()
    }

    /// The first closure that a train meets along some edges.
    pub(crate) fn closure_along(&self, edges: &[u32]) -> Option<Closure> {
        if self.closures.is_empty() {
            return None;
        }
        edges.iter().find_map(|&edge| self.closures(edge).first())
    }

    /// What closes a route along some edges, from one endpoint to another.
    pub(crate) fn closure_of_route(&self, ends: [Vertex; 2], edges: &[u32]) -> Option<Closure> {
        let [start, end] = ends.map(|vertex| self.signal_at(vertex));
        let start = start.filter(|start| self.end_only.contains_key(start));
        let end = end.filter(|end| self.end_only.get(end) == Some(&false));
        start.map(Closure::Start).or_else(|| self.closure_along(edges)).or(end.map(Closure::End))
    }

    pub(crate) fn vertex_after(&self, edge: u32) -> Vertex {
        vertex(self.inner.raw_edges()[edge as usize].target())
    }

    /// For each track, its forward edges from its start to its end.
    pub(crate) fn forward_edges(&self, project: &Project) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); project.tracks.len()];
        for ((.., edge), number) in self.edges().zip(0..).step_by(2) {
            if let Some(span) = edge.span {
                edges[span.track].push(number);
            }
        }
        edges
    }

    pub(crate) fn longest_reach(&self) -> Length {
        self.longest_reach
    }

    pub(crate) fn length(&self, edges: &[u32]) -> Length {
        edges.iter().map(|&edge| self.edge(edge).length()).sum()
    }

    /// The stretches of track along some edges, each with the distance to it.
    pub(crate) fn spans<'a>(
        &'a self,
        edges: &'a [u32],
    ) -> impl Iterator<Item = (Length, Span)> + 'a {
        let spans = edges.iter().filter_map(|&edge| self.edge(edge).span);
        spans.scan(Length::ZERO, |run, span| {
            Some((std::mem::replace(run, *run + (span.to - span.from)), span))
        })
    }

    /// The junctions between some edges.
    pub(crate) fn passages<'a>(
        &'a self,
        project: &'a Project,
        edges: &'a [u32],
    ) -> impl Iterator<Item = Passage> + 'a {
        let on_track = edges.iter().filter_map(|&edge| Some((edge, self.edge(edge).span?)));
        let port = |span: Span, end| project.tracks[span.track].at(end).port;
        let joints = on_track.zip(self.spans(edges).skip(1));
        joints.filter_map(move |((edge, rear), (distance, ahead))| {
            let Site::Node(node) = self.sites[self.vertex_after(edge).pair()] else { return None };
            let (from, to) = (port(rear, rear.exit()?), port(ahead, ahead.entry()?));
            project.nodes[node].kind.is_junction().then_some(Passage { node, from, to, distance })
        })
    }

    /// Every move from `at` that the rails allow, even against a spring. A bypass is no rail.
    pub(crate) fn rails_from(&self, at: Vertex) -> impl Iterator<Item = (Step, &Edge)> {
        let at_bypass = self.is_bypass(at);
        self.moves_from(at).filter(move |(_, edge)| !at_bypass || edge.leg != Some(Position::Right))
    }

    fn moves_from(&self, at: Vertex) -> impl Iterator<Item = (Step, &Edge)> {
        self.inner.edges(index(at.joined())).map(|edge| {
            (Step { edge: edge.id().index() as u32, to: vertex(edge.target()) }, edge.weight())
        })
    }

    fn is_bypass(&self, at: Vertex) -> bool {
        matches!(self.sites.get(at.pair()), Some(Site::Bypass(_)))
    }

    /// The graph without its bypasses, in which every main signal ends a search.
    pub(crate) const fn rails(&self) -> Rails<'_> {
        Rails(self)
    }

    /// The main signal from which an edge leads away, in the direction that it governs.
    pub(crate) fn signal_behind(&self, edge: u32) -> Option<usize> {
        let mut back = self.vertex_after(edge ^ 1);
        if self.is_bypass(back) {
            back = self.rails_from(back).next()?.0.to;
        }
        self.signal_at(back).filter(|_| self.ends_route(back.joined()))
    }

    fn find_onward(&self, at: Vertex) -> Onward {
        let sprung = self.inner.node_weight(index(at.joined())).and_then(|data| data.sprung);
        let mut moves =
            self.moves_from(at).filter(|(_, edge)| sprung.is_none() || edge.leg == sprung);
        match (moves.next(), moves.next()) {
            (None, _) => Onward::Nowhere,
            (Some((only, _)), None) => Onward::Only(only),
            (Some((left, edge)), Some((right, _))) if edge.leg == Some(Position::Left) => {
                Onward::Choice { left, right }
            }
            (Some((right, _)), Some((left, _))) => Onward::Choice { left, right },
        }
    }

    /// The ranges on a track. `project` must be the one that the graph was built from.
    pub fn ranges<'p>(
        &self,
        project: &'p Project,
        track: usize,
    ) -> impl Iterator<Item = &'p Range> + Clone {
        self.ranges.on(track).iter().map(|&number| &project.ranges[number])
    }

    pub fn objects<'p>(
        &self,
        project: &'p Project,
        track: usize,
    ) -> impl Iterator<Item = &'p Object> {
        self.objects.on(track).iter().map(|&number| &project.objects[number])
    }

    pub(crate) fn object_numbers(&self, track: usize) -> &[usize] {
        self.objects.on(track)
    }

    /// SHA-256 over all that a route's number, index, path or length depends on. Names, drawing,
    /// gradients and speeds have no part in it.
    pub fn fingerprint(&self) -> [u8; 32] {
        let mut hash = Sha256::new();
        hash.update((self.pair_count() as u32).to_le_bytes());
        for at in self.vertices() {
            let steps = match self.onward(at) {
                Onward::Nowhere => [None, None],
                Onward::Only(step) => [Some(step), None],
                Onward::Choice { left, right } => [Some(left), Some(right)],
            };
            for step in steps {
                hash.update(step.map_or(u32::MAX, |step| step.to.0).to_le_bytes());
                // Two tracks of one length between the same points must not be able to change places.
                let span = step.and_then(|step| self.edge(step.edge).span);
                hash.update(span.map_or(u32::MAX, |span| span.track as u32).to_le_bytes());
                hash.update(
                    step.map_or(0, |step| self.edge(step.edge).length().mm()).to_le_bytes(),
                );
            }
        }
        for endpoint in &self.endpoints {
            hash.update(endpoint.vertex.0.to_le_bytes());
            hash.update((endpoint.id.len() as u32).to_le_bytes());
            hash.update(endpoint.id.as_bytes());
        }
        hash.finalize().into()
    }
}

impl Topology for Graph {
    fn pair_count(&self) -> usize {
        self.sites.len()
    }

    fn onward(&self, at: Vertex) -> Onward {
        self.onward.get(at.0 as usize).copied().unwrap_or(Onward::Nowhere)
    }

    fn ends_route(&self, at: Vertex) -> bool {
        self.inner.node_weight(index(at)).is_some_and(|data| data.endpoint.is_some())
    }
}

/// See [`Graph::rails`].
#[derive(Clone, Copy)]
pub(crate) struct Rails<'g>(&'g Graph);

impl Topology for Rails<'_> {
    fn pair_count(&self) -> usize {
        self.0.pair_count()
    }

    fn onward(&self, at: Vertex) -> Onward {
        match self.0.onward(at) {
            Onward::Choice { left, .. } if self.0.is_bypass(at) => Onward::Only(left),
            onward @ (Onward::Nowhere | Onward::Only(_) | Onward::Choice { .. }) => onward,
        }
    }

    fn ends_route(&self, at: Vertex) -> bool {
        self.0.ends_route(at)
    }
}

pub(crate) fn position(side: Side) -> Position {
    side.pick(Position::Left, Position::Right)
}

fn index(vertex: Vertex) -> InnerVertex {
    vertex.0.into()
}

fn vertex(index: InnerVertex) -> Vertex {
    Vertex(index.index() as u32)
}
