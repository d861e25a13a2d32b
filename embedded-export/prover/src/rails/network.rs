//! The track as a graph of pieces, cut at each node, detector, derailer and signal.

mod cut;

use std::iter::successors;
use std::ops::Index;

use pointwork_layout::{
    Direction, FoulingPoints, Gradient, Id, Length, NodeKind, Points, Port, Speed,
};

use super::SignalId;

#[derive(Clone, Debug)]
pub struct Network {
    /// The pieces in the order of their tracks, and then of their offsets.
    pub pieces: Vec<Piece>,
    /// The nodes, in the project's order.
    pub nodes: Vec<Node>,
    /// The signals, by [`SignalId`].
    pub posts: Vec<Post>,
    pub derailers: Vec<Derailer>,
    fouling_points: FoulingPoints,
}

/// Track with nothing on it. Between two things at one offset lies a piece with no length.
#[derive(Clone, Debug)]
pub struct Piece {
    /// A position in the project's tracks.
    pub track: usize,
    pub from: Length,
    pub to: Length,
    pub is_closed: bool,
    /// What lies at `from`, and what lies at `to`.
    joints: [Joint; 2],
}

/// A piece, in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub piece: usize,
    pub direction: Direction,
}

/// What a piece ends at. Nodes and derailers are positions in the [`Network`]'s lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// A position in the project's objects.
    Detector(usize),
    Derailer(usize),
    Signal(SignalId),
    Connection(usize, Port),
    Junction(usize, Port),
    BufferStop(usize),
    OpenEnd(usize),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub id: Id,
    pub kind: NodeKind,
    /// The step that leaves by each port.
    pub legs: Vec<(Port, Step)>,
}

/// A main signal, a marker board or a shunting signal.
#[derive(Clone, Debug)]
pub struct Post {
    pub id: Id,
    pub is_main: bool,
    pub passed_by: Option<pointwork_layout::PassedBy>,
    pub can_guard_flank: bool,
    /// Whether local moves stop here: it can show stop, or is a limit of shunt, and shunting does
    /// not run past it.
    pub can_bound_area: bool,
    pub calls_on: bool,
    pub danger_point: Option<Length>,
    pub overlap_gradient: Option<Gradient>,
    /// The lowest speed whose overlap the operator may choose.
    pub overlap_choice: Option<Speed>,
    /// The first step of a move that has passed the signal.
    pub onward: Step,
}

#[derive(Clone, Debug)]
pub struct Derailer {
    pub id: Id,
    pub kind: pointwork_layout::Derailer,
    /// A step that leads away from the derailer.
    pub onward: Step,
}

/// A move over a junction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passage {
    pub node: usize,
    pub from: Port,
    pub to: Port,
}

impl Piece {
    pub fn length(&self) -> Length {
        self.to - self.from
    }
}

impl Step {
    pub const fn forward(piece: usize) -> Self {
        Self { piece, direction: Direction::Forward }
    }

    pub fn reversed(self) -> Self {
        Self { direction: self.direction.reversed(), ..self }
    }

    /// The next step on the same track. This step must end at an object.
    fn past_object(self) -> Self {
        match self.direction {
            Direction::Forward => Self { piece: self.piece + 1, ..self },
            Direction::Backward => Self { piece: self.piece - 1, ..self },
        }
    }

    /// The step that leaves the same object on its other side. This step must start at an object.
    pub fn opposite(self) -> Self {
        self.reversed().past_object()
    }
}

impl Node {
    pub fn leg(&self, port: Port) -> Step {
        let leg = self.legs.iter().find(|(leg_port, _)| *leg_port == port);
        leg.expect("a network has a track at each port").1
    }

    pub fn points(&self) -> Option<Points> {
        if let NodeKind::Points(points) = self.kind { Some(points) } else { None }
    }

    /// Whether a vehicle that enters by this port meets facing blades.
    pub fn is_facing(&self, entry: Port) -> bool {
        self.kind.exits(entry).count() > 1
    }

    /// The ports by which a route may leave. Facing sprung points offer only their sprung leg.
    pub fn route_exits(&self, entry: Port) -> impl Iterator<Item = Port> {
        let sprung = self.points().and_then(|points| points.sprung).filter(|_| entry == Port::Toe);
        self.kind.exits(entry).filter(move |&exit| sprung.is_none_or(|side| side.leg() == exit))
    }
}

impl Post {
    /// The first step from the signal back toward the trains that it governs.
    pub fn rearward(&self) -> Step {
        self.onward.opposite()
    }

    /// Whether the signal governs a move that comes to it by this step.
    pub fn governs(&self, step: Step) -> bool {
        self.onward.direction == step.direction
    }
}

impl Index<Step> for Network {
    type Output = Piece;

    fn index(&self, step: Step) -> &Piece {
        &self.pieces[step.piece]
    }
}

impl Index<SignalId> for Network {
    type Output = Post;

    fn index(&self, signal: SignalId) -> &Post {
        &self.posts[signal.0]
    }
}

impl Network {
    /// What a step ends at.
    pub fn ahead(&self, step: Step) -> Joint {
        let [at_from, at_to] = self[step].joints;
        step.direction.pick(at_to, at_from)
    }

    /// The next step on plain track. There is none at a junction or a track end.
    pub fn next(&self, step: Step) -> Option<Step> {
        match self.ahead(step) {
            Joint::Detector(_) | Joint::Derailer(_) | Joint::Signal(_) => Some(step.past_object()),
            Joint::Connection(node, entry) => {
                let node = &self.nodes[node];
                node.kind.exits(entry).next().map(|exit| node.leg(exit))
            }
            Joint::Junction(..) | Joint::BufferStop(_) | Joint::OpenEnd(_) => None,
        }
    }

    /// The plain track from this step on. A ring is followed once.
    pub fn plain(&self, first: Step) -> impl Iterator<Item = Step> {
        successors(Some(first), move |&step| self.next(step).filter(|&next| next != first))
    }

    /// Every step that the rails lead to, whatever the state of their use.
    pub fn successors(&self, step: Step) -> Vec<Step> {
        let Joint::Junction(node, entry) = self.ahead(step) else {
            return Vec::from_iter(self.next(step));
        };
        let node = &self.nodes[node];
        node.kind.exits(entry).map(|exit| node.leg(exit)).collect()
    }

    /// The move over a junction from one step to the next, if a junction lies between them.
    pub fn passage(&self, step: Step, next: Step) -> Option<Passage> {
        let Joint::Junction(node, from) = self.ahead(step) else { return None };
        let Joint::Junction(_, to) = self.ahead(next.reversed()) else { return None };
        Some(Passage { node, from, to })
    }

    pub fn passages(&self, steps: &[Step]) -> impl Iterator<Item = Passage> {
        steps.array_windows().filter_map(|&[step, next]| self.passage(step, next))
    }

    /// How far from a junction its fouling point lies on a leg. A toe has none.
    pub fn fouling_distance(&self, node: usize, leg: Port) -> Option<Length> {
        self.fouling_points.on_leg(node, leg).map(|point| point.distance)
    }

    /// Whether a move runs over the dead leg of fixed points, in either direction.
    pub fn is_dead(&self, passage: Passage) -> bool {
        let dead_leg = self.nodes[passage.node].points().and_then(|points| points.dead_leg());
        dead_leg.is_some_and(|side| [passage.from, passage.to].contains(&side.leg()))
    }
}
