//! Makes the graph of a project, however broken that is.

use foldhash::HashMap;
use petgraph::graph::DiGraph;
use pointwork_layout::{
    Direction, Id, Length, NodeKind, NodePort, Object, PassedBy, Port, Project, Side,
};
use pointwork_vital::graph::{Position, Vertex};

use super::{ByTrack, Edge, Endpoint, Graph, Site, Span, VertexData, index, position};
use crate::closure::{self, EdgeClosures};

/// Where an edge meets a vertex, and the leg that it is there.
type Socket = (Vertex, Option<Position>);

struct Builder<'p> {
    project: &'p Project,
    graph: Graph,
    node_numbers: HashMap<&'p str, usize>,
    /// For each node, the free socket of each of its ports.
    sockets: Vec<[Option<Socket>; 4]>,
}

/// `stops` gives the direction of the moves that end at an object.
pub fn graph(
    project: &Project,
    stops: fn(&Object) -> Option<Direction>,
    has_bypasses: bool,
) -> Graph {
    // Reversed, so that the first of two with one id answers.
    let node_numbers =
        project.nodes.iter().enumerate().rev().map(|(at, node)| (&*node.id, at)).collect();
    let track_numbers: HashMap<&str, usize> =
        project.tracks.iter().enumerate().rev().map(|(at, track)| (&*track.id, at)).collect();
    let track_of = |id: &Id| track_numbers.get(&**id).copied();
    let object_tracks =
        Vec::from_iter(project.objects.iter().map(|object| track_of(&object.track)));
    let stop_count = project.objects.iter().filter_map(stops).count();
    let (pairs, pieces) = (project.nodes.len() + stop_count, project.tracks.len() + stop_count);
    let graph = Graph { inner: DiGraph::with_capacity(2 * pairs, 2 * pieces), ..Graph::default() };
    let mut builder = Builder { project, graph, node_numbers, sockets: Vec::new() };

    let mut signals = Vec::new();
    for (number, object) in project.objects.iter().enumerate() {
        let Some(direction) = stops(object) else { continue };
        let Some(track) = object_tracks[number] else { continue };
        let pair = builder.add_pair(Site::Signal(number));
        builder.add_endpoint(&object.id, direction.pick(pair, pair.joined()));
        // A signal beyond its track is an error, but it must still end routes.
        let offset = object.offset.min(project.tracks[track].length).max(Length::ZERO);
        // A shunting signal stands beyond a main signal that it shares a post with.
        let rank = if object.route_direction().is_some() { 0 } else { direction.pick(1, -1) };
        let sides = if has_bypasses && object.is_passed_by(PassedBy::Trains) {
            builder.add_bypass(number, pair, direction)
        } else {
            [pair, pair.joined()]
        };
        signals.push((track, offset, rank, sides));
    }
    builder.graph.signal_count = signals.len();
    signals.sort_unstable();

    for node in 0..project.nodes.len() {
        builder.add_node(node);
    }
    let mut signals = signals.into_iter().peekable();
    for track in 0..project.tracks.len() {
        let on_track = std::iter::from_fn(|| signals.next_if(|signal| signal.0 == track));
        builder.add_track(track, on_track.map(|(_, offset, _, sides)| (offset, sides)));
    }
    for socket in std::mem::take(&mut builder.sockets).into_iter().flatten().flatten() {
        let loose = builder.add_pair(Site::Missing);
        builder.connect(socket, (loose, None), None);
    }

    let graph = builder.graph;
    let range_tracks = Vec::from_iter(project.ranges.iter().map(|range| track_of(&range.track)));
    let closures = closure::is_any_in(project)
        .then(|| graph.edges().map(|(.., edge)| EdgeClosures::of(project, edge)).collect());
    Graph {
        closures: closures.unwrap_or_default(),
        onward: graph.vertices().map(|at| graph.find_onward(at)).collect(),
        shortest_overlaps: None,
        ranges: ByTrack::new(&range_tracks, project.tracks.len()),
        objects: ByTrack::new(&object_tracks, project.tracks.len()),
        ..graph
    }
}

impl Builder<'_> {
    /// Returns the even vertex, which faces a node's `a` end or a track's start.
    fn add_pair(&mut self, site: Site) -> Vertex {
        let even = Vertex(self.graph.inner.node_count() as u32);
        self.graph.inner.add_node(VertexData::default());
        self.graph.inner.add_node(VertexData::default());
        self.graph.sites.push(site);
        even
    }

    fn add_endpoint(&mut self, id: &Id, vertex: Vertex) {
        let at = self.graph.endpoints.len() as u32;
        self.graph.inner[index(vertex)].endpoint = Some(at);
        self.graph.endpoints.push(Endpoint { number: at + 1, id: id.clone(), vertex });
    }

    /// Returns the vertices that face the track's start and its end.
    fn add_bypass(&mut self, signal: usize, pair: Vertex, direction: Direction) -> [Vertex; 2] {
        let [first, second] = [(); 2].map(|()| self.add_pair(Site::Bypass(signal)));
        let [left, right] = [Position::Left, Position::Right].map(Some);
        self.connect((first.joined(), left), (pair, None), None);
        self.connect((pair.joined(), None), (second, left), None);
        self.connect((first.joined(), right), (second, right), None);
        // Trains in the other direction have no choice.
        self.graph.inner[index(direction.pick(second, first.joined()))].sprung = left;
        [first, second.joined()]
    }

    fn add_node(&mut self, number: usize) {
        let node = &self.project.nodes[number];
        let first = self.add_pair(Site::Node(number));
        let mut right_road = first;
        match node.kind {
            NodeKind::BufferStop | NodeKind::OpenEnd => self.add_endpoint(&node.id, first),
            NodeKind::Points(points) => {
                self.graph.inner[index(first.joined())].sprung = points.sprung.map(position)
            }
            NodeKind::Crossing | NodeKind::SingleSlip(_) => {
                right_road = self.add_pair(Site::Node(number))
            }
            NodeKind::Connection | NodeKind::DoubleSlip(_) => {}
        }
        if matches!(node.kind, NodeKind::SingleSlip(_)) {
            self.connect(
                (first.joined(), Some(Position::Right)),
                (right_road, Some(Position::Left)),
                None,
            );
        }
        let socket = |port: &Port| {
            let pair = if port.side() == Some(Side::Right) { right_road } else { first };
            (if port.is_at_a() { pair } else { pair.joined() }, port.side().map(position))
        };
        self.sockets.push(std::array::from_fn(|at| node.kind.ports().get(at).map(socket)));
    }

    fn add_track(&mut self, number: usize, signals: impl Iterator<Item = (Length, [Vertex; 2])>) {
        let track = &self.project.tracks[number];
        let span = |from, to, reaches| {
            Some(Span { track: number, from, to, direction: Direction::Forward, reaches })
        };
        let (mut rear, mut from, mut at_start) =
            (self.take_socket(&track.start), Length::ZERO, true);
        for (offset, [toward_start, toward_end]) in signals {
            self.connect(rear, (toward_start, None), span(from, offset, [at_start, false]));
            (rear, from, at_start) = ((toward_end, None), offset, false);
        }
        let end = self.take_socket(&track.end);
        self.connect(rear, end, span(from, track.length.max(from), [at_start, true]));
    }

    /// A port that is missing or taken leaves the track loose.
    fn take_socket(&mut self, at: &NodePort) -> Socket {
        let socket = self.node_numbers.get(&*at.node).and_then(|&node| {
            let port =
                self.project.nodes[node].kind.ports().iter().position(|&port| port == at.port)?;
            self.sockets[node][port].take()
        });
        socket.unwrap_or_else(|| (self.add_pair(Site::Missing), None))
    }

    fn connect(&mut self, rear: Socket, ahead: Socket, span: Option<Span>) {
        let back = span.map(|span| Span { direction: Direction::Backward, ..span });
        self.graph.inner.add_edge(index(rear.0), index(ahead.0), Edge { span, leg: rear.1 });
        self.graph.inner.add_edge(index(ahead.0), index(rear.0), Edge { span: back, leg: ahead.1 });
    }
}
