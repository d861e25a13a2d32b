//! The track, cut into pieces at every signal, detector and derailer.

use std::iter::successors;

use pointwork_layout::{Direction, End, Length, NodeKind, Object, ObjectKind, Port, Project};
use pointwork_vital::index::NodeIndex;

use super::Stretch;
use crate::{Graph, Span};

/// A piece in one direction: piece k is 2k forward, and 2k + 1 backward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way(u32);

impl Way {
    fn new(piece: usize, direction: Direction) -> Self {
        Self(2 * piece as u32 + direction.pick(0, 1))
    }

    pub fn number(self) -> usize {
        self.0 as usize
    }

    pub fn piece(self) -> usize {
        self.number() / 2
    }

    pub fn direction(self) -> Direction {
        Direction::BOTH[self.number() % 2]
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The next way on the same track, beyond the object ahead.
    pub fn next(self) -> Self {
        Self(self.direction().pick(self.0.wrapping_add(2), self.0.wrapping_sub(2)))
    }
}

/// What ends a way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    Object(usize),
    Node(NodeIndex, Port),
    /// The project is broken here, and the checks say so.
    Loose,
}

#[derive(Clone, Debug)]
pub struct PieceNetwork {
    pieces: Vec<Stretch>,
    /// For each way, what ends it.
    ahead: Vec<Joint>,
    /// For each track and one more, its first piece.
    first_pieces: Vec<usize>,
    /// For each node, its kind and the way that leaves by each of its ports.
    nodes: Vec<(NodeKind, [Option<Way>; 4])>,
    /// For each object that cuts a track, the way that starts there, in the direction it governs.
    beyond: Vec<Option<Way>>,
}

impl PieceNetwork {
    pub fn new(project: &Project, graph: &Graph) -> Self {
        let mut network = Self {
            pieces: Vec::new(),
            ahead: Vec::new(),
            first_pieces: vec![0],
            nodes: project.nodes.iter().map(|node| (node.kind, [None; 4])).collect(),
            beyond: vec![None; project.objects.len()],
        };
        let mut cuts = Vec::new();
        for (number, track) in project.tracks.iter().enumerate() {
            let length = track.length.max(Length::ZERO);
            cuts.extend(graph.object_numbers(number).iter().filter_map(|&at| {
                let object = &project.objects[at];
                Some((object.offset.clamp(Length::ZERO, length), rank(object)?, at))
            }));
            cuts.sort_unstable();

            let (mut rear, mut from) = (network.attach(project, number, End::Start), Length::ZERO);
            for (offset, _, object) in cuts.drain(..) {
                network.add_piece((number, from, offset), [rear, Joint::Object(object)]);
                let (direction, next) =
                    (project.objects[object].governed_direction(), network.pieces.len());
                network.beyond[object] =
                    direction.map(|governed| Way::new(governed.pick(next, next - 1), governed));
                (rear, from) = (Joint::Object(object), offset);
            }
            let end = network.attach(project, number, End::End);
            network.add_piece((number, from, length), [rear, end]);
            network.first_pieces.push(network.pieces.len());
        }
        network
    }

    /// Joins the piece that is added next to the node at one end of its track.
    fn attach(&mut self, project: &Project, track: usize, end: End) -> Joint {
        let (at, way) = (project.tracks[track].at(end), Way::new(self.pieces.len(), end.inward()));
        let joint = project.nodes.position(&at.node).and_then(|node| {
            let (kind, ways) = &mut self.nodes[node];
            let free = &mut ways[kind.ports().iter().position(|&port| port == at.port)?];
            (*free.get_or_insert(way) == way).then_some(Joint::Node(NodeIndex::new(node), at.port))
        });
        joint.unwrap_or(Joint::Loose)
    }

    fn add_piece(&mut self, stretch: Stretch, [start, end]: [Joint; 2]) {
        self.pieces.push(stretch);
        self.ahead.extend([end, start]);
    }

    /// Each piece, forward.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Way> + use<> {
        (0..self.pieces.len()).map(|piece| Way::new(piece, Direction::Forward))
    }

    pub fn piece(&self, way: Way) -> Stretch {
        self.pieces[way.piece()]
    }

    pub fn track_of(&self, piece: usize) -> usize {
        self.pieces[piece].0
    }

    pub fn length(&self, way: Way) -> Length {
        let (_, from, to) = self.piece(way);
        to - from
    }

    pub fn ahead(&self, way: Way) -> Joint {
        self.ahead[way.number()]
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeIndex> + use<> {
        (0..self.nodes.len()).map(NodeIndex::new)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// A number above every device's number.
    pub fn device_count(&self) -> usize {
        4 * self.nodes.len().max(self.beyond.len())
    }

    pub fn kind(&self, node: NodeIndex) -> NodeKind {
        self.nodes[node.get()].0
    }

    pub fn leaving(&self, node: NodeIndex, port: Port) -> Option<Way> {
        let (kind, ways) = &self.nodes[node.get()];
        ways[kind.ports().iter().position(|&candidate| candidate == port)?]
    }

    pub fn arms(&self, node: NodeIndex) -> impl Iterator<Item = Way> + use<> {
        self.nodes[node.get()].1.into_iter().flatten()
    }

    /// The way that starts at a signal. `None` unless the object is a signal that stops moves, on a
    /// track that exists.
    pub fn beyond(&self, signal: usize) -> Option<Way> {
        self.beyond[signal]
    }

    /// The ways that a vehicle may take at the end of `way`.
    pub fn onward(&self, way: Way) -> impl Iterator<Item = Way> {
        let (past_object, node) = match self.ahead(way) {
            Joint::Object(_) => (Some(way.next()), None),
            Joint::Node(node, port) => (None, Some((node, port))),
            Joint::Loose => (None, None),
        };
        let past_node = node.into_iter().flat_map(move |(node, port)| {
            self.kind(node).exits(port).filter_map(move |exit| self.leaving(node, exit))
        });
        past_object.into_iter().chain(past_node)
    }

    /// The ways from `start` up to the next junction or track end, each with the distance to its
    /// far end. A ring is gone round once.
    pub fn plain_track(&self, start: Way) -> impl Iterator<Item = (Way, Length)> {
        let next = move |&way: &Way| {
            let next = match self.ahead(way) {
                Joint::Object(_) => way.next(),
                Joint::Node(node, port) if self.kind(node) == NodeKind::Connection => {
                    self.leaving(node, self.kind(node).exits(port).next()?)?
                }
                Joint::Node(..) | Joint::Loose => return None,
            };
            (next != start).then_some(next)
        };
        successors(Some(start), next).scan(Length::ZERO, |run, way| {
            *run = *run + self.length(way);
            Some((way, *run))
        })
    }

    /// The ways from a signal along the spans of a graph, and on to the end of the last track.
    pub fn trace(
        &self,
        signal: usize,
        spans: impl Iterator<Item = Span>,
    ) -> impl Iterator<Item = Way> {
        let mut entered = spans.filter(|span| span.entry().is_some());
        successors(self.beyond(signal), move |&way| match self.ahead(way) {
            Joint::Object(_) => Some(way.next()),
            Joint::Node(..) | Joint::Loose => {
                entered.next().map(|Span { track, direction, .. }| {
                    let pieces = &self.first_pieces[track..];
                    Way::new(direction.pick(pieces[0], pieces[1] - 1), direction)
                })
            }
        })
    }
}

/// The order of objects that share a place, or `None` for one that cuts nothing. Signals stand
/// beyond what they share it with, so that routes from two signals back to back stay apart.
fn rank(object: &Object) -> Option<i8> {
    let beyond = if object.route_direction().is_some() { 1 } else { 2 };
    match object.kind {
        ObjectKind::Detector | ObjectKind::Derailer(_) => Some(0),
        ObjectKind::Signal(_) => {
            object.governed_direction().map(|direction| direction.pick(beyond, -beyond))
        }
        ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => None,
    }
}
