//! Lays the track, from west to east.
//!
//! The generator holds a row of loose ends, from north to south, and extends them step by step.

use pointwork_layout::{
    Id, Length, Node, NodeKind, NodePort, Points, Port, Project, Side, Slip, Track,
};

use crate::Dice;

/// What a track is for, which decides its length and its equipment.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Open line, and whether there is a station at its west and at its east end.
    Line([bool; 2]),
    /// A station track, between its exit signals.
    Road,
    /// Between the junctions of a station's throat.
    Throat,
    /// A track that starts at points, and ends at a buffer stop.
    Siding,
}

pub struct LaidTrack {
    pub id: Id,
    pub length: Length,
    pub role: Role,
}

struct Layer<'d> {
    dice: &'d mut Dice,
    nodes: Vec<Node>,
    tracks: Vec<(Track, Role)>,
    /// Each loose end, with the role of the track that will start there.
    lanes: Vec<(NodePort, Role)>,
}

pub fn lay(dice: &mut Dice, project: &mut Project) -> Vec<LaidTrack> {
    let mut layer = Layer { dice, nodes: Vec::new(), tracks: Vec::new(), lanes: Vec::new() };
    layer.line();
    project.nodes = layer.nodes.into_iter().collect();
    project.tracks = layer.tracks.iter().map(|(track, _)| track.clone()).collect();
    let laid =
        |(track, role): (Track, Role)| LaidTrack { id: track.id, length: track.length, role };
    layer.tracks.into_iter().map(laid).collect()
}

impl Layer<'_> {
    fn line(&mut self) {
        for _ in 0..self.line_tracks() {
            let end = self.node("E", NodeKind::OpenEnd);
            self.lanes.push((NodePort::new(end, Port::A), Role::Line([false, true])));
        }
        let stations = self.dice.pick(&[1, 1, 1, 1, 2, 2, 3]);
        for station in 1..=stations {
            let roads = self.lanes.len() + self.dice.index(3);
            self.throat(roads, Role::Road);
            if station == stations && self.dice.one_in(4) {
                return self.close(NodeKind::BufferStop);
            }
            let line_tracks = self.line_tracks();
            self.throat(line_tracks, Role::Line([true, station < stations]));
        }
        if self.lanes.len() == 2 && self.dice.one_in(5) {
            // A balloon loop, which turns trains round.
            let (south, _) = self.lanes.remove(1);
            self.lanes[0].1 = Role::Line([true, true]);
            return self.extend(0, south);
        }
        self.close(NodeKind::OpenEnd);
    }

    fn line_tracks(&mut self) -> usize {
        self.dice.pick(&[1, 1, 2])
    }

    /// Adds junctions until there are `width` lanes, which go on in the given role.
    fn throat(&mut self, width: usize, onward: Role) {
        let mut extras = self.dice.pick(&[0, 0, 1, 1, 2]);
        if self.lanes.len() == width {
            // Every lane must end its present role at some node.
            for lane in 0..width {
                self.connection(lane);
            }
        }
        while self.lanes.len() != width || extras > 0 {
            let lane = self.dice.index(self.lanes.len());
            let upper = lane.min(self.lanes.len().saturating_sub(2));
            if extras > 0 && (self.lanes.len() == width || self.dice.flip()) {
                extras -= 1;
                match self.dice.number(0..=5) {
                    0 | 1 if self.lanes.len() > 1 => self.crossover(upper),
                    2 | 3 if self.lanes.len() > 1 => self.crossing(upper),
                    4 => self.connection(lane),
                    _ => self.siding(lane),
                }
            } else if self.lanes.len() < width {
                self.fork(lane);
            } else {
                self.merge(upper);
            }
        }
        for lane in 0..width {
            if self.lanes[lane].1 != Role::Throat {
                self.connection(lane);
            }
            self.lanes[lane].1 = onward;
        }
    }

    fn close(&mut self, kind: NodeKind) {
        for lane in 0..self.lanes.len() {
            let end = self.node("E", kind);
            self.extend(lane, NodePort::new(end, Port::A));
        }
    }

    fn connection(&mut self, lane: usize) {
        let node = self.node("J", NodeKind::Connection);
        self.replace_lanes(lane, &node, &[Port::A], &[Port::B]);
    }

    fn fork(&mut self, lane: usize) {
        let points = self.points();
        self.replace_lanes(lane, &points, &[Port::Toe], &[Port::Left, Port::Right]);
    }

    /// Joins a lane with the one south of it.
    fn merge(&mut self, lane: usize) {
        let points = self.points();
        self.replace_lanes(lane, &points, &[Port::Right, Port::Left], &[Port::Toe]);
    }

    fn crossover(&mut self, lane: usize) {
        let (leaves, joins) = self.dice.pick(&[(lane, lane + 1), (lane + 1, lane)]);
        self.fork(leaves);
        self.merge(joins);
    }

    fn crossing(&mut self, lane: usize) {
        let mut slip = Slip::default();
        slip.straight_speed = self.dice.maybe(2, |dice| dice.speed(60..=120));
        slip.curve_speed = self.dice.maybe(2, |dice| dice.speed(30..=60));
        let kinds = [NodeKind::Crossing, NodeKind::SingleSlip(slip), NodeKind::DoubleSlip(slip)];
        let kind = self.dice.pick(&kinds);
        let node = self.node("X", kind);
        self.replace_lanes(lane, &node, &[Port::ARight, Port::ALeft], &[Port::BLeft, Port::BRight]);
    }

    /// A dead end that leaves the lane toward the east or the west.
    fn siding(&mut self, lane: usize) {
        let (points, leg) = (self.points(), self.dice.side());
        let (toe, through) = (Port::Toe, leg.other().leg());
        let (west, east) = self.dice.pick(&[(toe, through), (through, toe)]);
        self.replace_lanes(lane, &points, &[west], &[east]);
        let stop = self.node("E", NodeKind::BufferStop);
        self.track(NodePort::new(points, leg.leg()), NodePort::new(stop, Port::A), Role::Siding);
    }

    /// Ends as many lanes as there are `west` ports at a node, and starts one at each `east` port.
    fn replace_lanes(&mut self, first: usize, node: &Id, west: &[Port], east: &[Port]) {
        for (lane, &port) in (first..).zip(west) {
            self.extend(lane, NodePort::new(node.clone(), port));
        }
        let onward = east.iter().map(|&port| (NodePort::new(node.clone(), port), Role::Throat));
        self.lanes.splice(first..first + west.len(), onward);
    }

    fn extend(&mut self, lane: usize, to: NodePort) {
        let (from, role) = self.lanes[lane].clone();
        self.track(from, to, role);
    }

    fn track(&mut self, start: NodePort, end: NodePort, role: Role) {
        let is_short = self.dice.one_in(6);
        let length = self.dice.metres(match role {
            Role::Line([true, true]) if is_short => 300..=900,
            Role::Line(_) if is_short => 60..=400,
            Role::Line(_) => 900..=2600,
            Role::Road if is_short => 80..=300,
            Role::Road => 400..=1000,
            Role::Throat if is_short => 0..=0,
            Role::Throat => 10..=120,
            Role::Siding => 30..=300,
        });
        let mut track = Track::new(format!("T{}", self.tracks.len() + 1), start, end, length);
        track.name = self.dice.name();
        track.length_assumed = self.dice.one_in(20);
        self.tracks.push((track, role));
    }

    fn points(&mut self) -> Id {
        let (mut points, dice) = (Points::default(), &mut *self.dice);
        let hand = dice.side();
        points.diverging = (!dice.one_in(5)).then_some(hand);
        *points.speed_mut(hand) = (!dice.one_in(5)).then(|| dice.speed(30..=100));
        *points.speed_mut(hand.other()) = dice.maybe(6, |dice| dice.speed(80..=160));
        points.sprung = dice.maybe(25, |dice| dice.pick(&[Side::Left, Side::Right]));
        points.extent = dice.maybe(4, |dice| dice.metres(20..=70));
        self.node("P", NodeKind::Points(points))
    }

    fn node(&mut self, prefix: &str, kind: NodeKind) -> Id {
        let mut node = Node::new(format!("{prefix}{}", self.nodes.len() + 1), kind);
        node.name = self.dice.name();
        node.sides_assumed = kind.is_junction() && self.dice.one_in(15);
        self.nodes.push_mut(node).id.clone()
    }
}
