//! Orients a network from west to east, and cuts the tracks that would run against that.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use petgraph::algo::{greedy_feedback_arc_set, toposort};
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;

use crate::{End, GRID, Id, Length, Node, NodeKind, ObjectKind, Port, Project, Side, Track};

/// How a track leaves a node, seen from that node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slope {
    Level,
    Up,
    Down,
}

/// One network as a graph without cycles. Stops are numbered from west to east.
#[derive(Debug, Default)]
pub struct Sketch<'p> {
    pub stops: Vec<Stop<'p>>,
    pub runs: Vec<Run<'p>>,
}

#[derive(Clone, Debug)]
pub struct Stop<'p> {
    /// `None` at the loose end of a track that was cut.
    pub node: Option<&'p Node>,
    /// The runs that leave westward and eastward, each from top to bottom.
    pub runs: [Vec<usize>; 2],
}

/// A track, or half of one that was cut. Its arrays hold the west end first.
#[derive(Clone, Debug)]
pub struct Run<'p> {
    pub track: &'p Id,
    pub stops: [usize; 2],
    pub slopes: [Slope; 2],
    pub west_end: End,
    /// The level stretch that its symbols need.
    pub room: i32,
    pub has_signals: bool,
}

pub const WEST: usize = 0;
pub const EAST: usize = 1;

/// A track with the numbers of its start and end nodes.
type NumberedTrack<'p> = (&'p Track, [usize; 2]);

struct SketchGraph<'p> {
    nodes: &'p [Node],
    links: Vec<NumberedTrack<'p>>,
    arms: Vec<Vec<(usize, End)>>,
    /// For each track, the room that its objects need and whether any is a signal.
    symbols: HashMap<&'p Id, (i32, bool)>,
}

/// Where a node lies, and whether its `a` end points west.
#[derive(Clone, Copy)]
struct Bearing {
    position: Length,
    a_is_west: bool,
}

impl Bearing {
    fn leads_east(self, port: Port) -> bool {
        port.is_at_a() != self.a_is_west
    }
}

pub fn networks(project: &Project) -> Vec<Sketch<'_>> {
    let network = SketchGraph::of(project);
    let mut bearings = HashMap::new();
    let mut sketches = Vec::new();
    for node in 0..network.nodes.len() {
        if !bearings.contains_key(&node) {
            let members = network.orient(node, &mut bearings);
            sketches.push(network.sketch(&members, &bearings));
        }
    }
    sketches.sort_by_key(|sketch| Reverse(sketch.runs.len()));
    sketches
}

impl<'p> SketchGraph<'p> {
    fn of(project: &'p Project) -> Self {
        let number = |node: &Id| project.nodes.position(node);
        let links = project.tracks.iter().filter_map(|track| {
            Some((track, [number(&track.start.node)?, number(&track.end.node)?]))
        });
        let links: Vec<NumberedTrack<'p>> = links.collect();
        let mut arms = vec![Vec::new(); project.nodes.len()];
        for (link, (_, nodes)) in links.iter().enumerate() {
            for (&node, end) in nodes.iter().zip(End::BOTH) {
                arms[node].push((link, end));
            }
        }
        let mut symbols = HashMap::<_, (i32, bool)>::new();
        for object in &project.objects {
            let is_signal = matches!(object.kind, ObjectKind::Signal(_));
            let (room, has_signals) = symbols.entry(&object.track).or_default();
            *room += if is_signal { 4 * GRID } else { GRID / 2 };
            *has_signals |= is_signal;
        }
        Self { nodes: &project.nodes, links, arms, symbols }
    }

    /// Walks out from `root` along straight roads first, so that main lines keep their real
    /// lengths. Returns the nodes reached.
    fn orient(&self, root: usize, bearings: &mut HashMap<usize, Bearing>) -> Vec<usize> {
        let mut members = Vec::new();
        let mut eastward_length = Length::ZERO;
        let mut queue =
            VecDeque::from([(root, Bearing { position: Length::ZERO, a_is_west: true })]);
        while let Some((node, bearing)) = queue.pop_front() {
            if bearings.contains_key(&node) {
                continue;
            }
            bearings.insert(node, bearing);
            members.push(node);
            for &(link, end) in &self.arms[node] {
                let (track, nodes) = self.links[link];
                let (port, far_port) = (track.at(end).port, track.at(end.other()).port);
                let east = bearing.leads_east(port);
                let run = if east { track.length } else { -track.length };
                eastward_length = eastward_length + end.pick(run, -run);

                let far_node = end.pick(nodes[1], nodes[0]);
                let a_is_west = far_port.is_at_a() == east;
                let far = (far_node, Bearing { position: bearing.position + run, a_is_west });
                if self.is_straight(node, port) && self.is_straight(far_node, far_port) {
                    queue.push_front(far);
                } else {
                    queue.push_back(far);
                }
            }
        }
        // Most tracks should run left to right, as their kilometrage usually does.
        if eastward_length < Length::ZERO {
            for node in &members {
                bearings.entry(*node).and_modify(|bearing| {
                    (bearing.position, bearing.a_is_west) = (-bearing.position, !bearing.a_is_west);
                });
            }
        }
        members
    }

    fn track_at(&self, node: usize, port: Port) -> Option<&'p Track> {
        let tracks = self.arms[node].iter().map(|&(link, end)| (self.links[link].0, end));
        tracks.into_iter().find(|(track, end)| track.at(*end).port == port).map(|(track, _)| track)
    }

    fn is_straight(&self, node: usize, port: Port) -> bool {
        port.side().is_none_or(|side| self.straight_side(node) == Some(side))
    }

    /// The side whose road is drawn level. The diamond of a scissors crossover has none.
    fn straight_side(&self, node: usize) -> Option<Side> {
        let (roads, stated) = match self.nodes[node].kind {
            NodeKind::Points(points) => {
                ([[Port::Toe, Port::Left], [Port::Toe, Port::Right]], points.diverging)
            }
            _ if self.is_scissors(node) => return None,
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Crossing
            | NodeKind::SingleSlip(_)
            | NodeKind::DoubleSlip(_) => {
                ([[Port::ALeft, Port::BLeft], [Port::ARight, Port::BRight]], None)
            }
        };
        let merit = |side: Side| {
            let [near, far] = side.pick(roads[0], roads[1]).map(|port| self.track_at(node, port));
            let same_name =
                near.zip(far).is_some_and(|(a, b)| !a.name.is_empty() && a.name == b.name);
            let length: Length = near.into_iter().chain(far).map(|track| track.length).sum();
            (same_name, stated == Some(side.other()), length)
        };
        Some(if merit(Side::Right) > merit(Side::Left) { Side::Right } else { Side::Left })
    }

    fn is_scissors(&self, node: usize) -> bool {
        self.arms[node].iter().all(|&(link, end)| {
            let (track, nodes) = self.links[link];
            let far_node = end.pick(nodes[1], nodes[0]);
            matches!(self.nodes[far_node].kind, NodeKind::Points(_))
                && !self.is_straight(far_node, track.at(end.other()).port)
        })
    }

    fn slope(&self, node: usize, port: Port, bearing: Bearing) -> Slope {
        match port.side() {
            Some(side) if !self.is_straight(node, port) => {
                if (side == Side::Left) == bearing.leads_east(port) {
                    Slope::Up
                } else {
                    Slope::Down
                }
            }
            _ => Slope::Level,
        }
    }

    fn sketch(&self, members: &[usize], bearings: &HashMap<usize, Bearing>) -> Sketch<'p> {
        let mut graph = DiGraph::<(Option<&'p Node>, Length), Run<'p>>::new();
        let stop_of: HashMap<_, _> = (members.iter())
            .map(|&node| {
                (node, graph.add_node((Some(&self.nodes[node]), bearings[&node].position)))
            })
            .collect();
        let member_links = members.iter().flat_map(|&node| &self.arms[node]);
        let member_links =
            member_links.filter(|arm| arm.1 == End::Start).map(|arm| self.links[arm.0]);

        // Each end of a track as its stop, its slope and whether the track leaves it eastward.
        let ends_of = |(track, nodes): NumberedTrack<'p>| {
            End::BOTH.map(|end| {
                let (node, port) = (end.pick(nodes[0], nodes[1]), track.at(end).port);
                let bearing = bearings[&node];
                (stop_of[&node], self.slope(node, port, bearing), bearing.leads_east(port))
            })
        };
        let (through, mut to_cut): (Vec<_>, Vec<_>) =
            member_links.partition(|&link| ends_of(link)[0].2 != ends_of(link)[1].2);
        for &link in &through {
            let [start, end] = ends_of(link);
            let (west, east, west_end) =
                if start.2 { (start, end, End::Start) } else { (end, start, End::End) };
            graph.add_edge(west.0, east.0, self.run(link.0, [west.1, east.1], west_end));
        }
        let mut closing: Vec<_> = greedy_feedback_arc_set(&graph).map(|edge| edge.id()).collect();
        // Removing an edge renumbers the last one, so the highest goes first.
        closing.sort_by_key(|&edge| Reverse(edge));
        for edge in closing {
            graph.remove_edge(edge);
            to_cut.push(through[edge.index()]);
        }
        for link in to_cut {
            for ((stop, slope, east), end) in ends_of(link).into_iter().zip(End::BOTH) {
                let (position, half) = (graph[stop].1, link.0.length.scaled(0.5));
                let loose =
                    graph.add_node((None, if east { position + half } else { position - half }));
                if east {
                    graph.add_edge(stop, loose, self.run(link.0, [slope, Slope::Level], end));
                } else {
                    graph.add_edge(
                        loose,
                        stop,
                        self.run(link.0, [Slope::Level, slope], end.other()),
                    );
                }
            }
        }
        in_order(graph)
    }

    fn run(&self, track: &'p Track, slopes: [Slope; 2], west_end: End) -> Run<'p> {
        let (symbols, has_signals) = self.symbols.get(&track.id).copied().unwrap_or_default();
        // Long tracks should look longer, without a plain line dwarfing its stations.
        let for_length = (track.length.metres().clamp(0.0, 1e4).sqrt() * 3.0) as i32;
        let room = (for_length.max(symbols + GRID) / GRID).max(2) * GRID;
        Run { track: &track.id, stops: [0, 0], slopes, west_end, room, has_signals }
    }
}

/// Numbers the stops by position. Where lengths disagree, a stop moves east of all that lead to it.
fn in_order<'p>(mut graph: DiGraph<(Option<&'p Node>, Length), Run<'p>>) -> Sketch<'p> {
    let mut order = toposort(&graph, None).unwrap_or_default();
    for &stop in &order {
        for next in graph.neighbors(stop).collect::<Vec<_>>() {
            graph[next].1 = graph[next].1.max(graph[stop].1 + Length::from_mm(1));
        }
    }
    order.sort_by_key(|&stop| graph[stop].1);

    let mut number = vec![0; order.len()];
    let mut sketch = Sketch::default();
    for stop in order {
        number[stop.index()] = sketch.stops.len();
        sketch.stops.push(Stop { node: graph[stop].0, runs: Default::default() });
    }
    for edge in graph.edge_references() {
        let stops = [edge.source(), edge.target()].map(|stop| number[stop.index()]);
        sketch.stops[stops[WEST]].runs[EAST].push(sketch.runs.len());
        sketch.stops[stops[EAST]].runs[WEST].push(sketch.runs.len());
        sketch.runs.push(Run { stops, ..edge.weight().clone() });
    }
    for stop in &mut sketch.stops {
        for (way, runs) in stop.runs.iter_mut().enumerate() {
            runs.sort_by_key(|&run| match sketch.runs[run].slopes[1 - way] {
                Slope::Up => 0,
                Slope::Level => 1,
                Slope::Down => 2,
            });
        }
    }
    straighten_links(&mut sketch);
    sketch
}

/// A crossover that the source cut in two at a plain joint needs no level stretch there.
fn straighten_links(sketch: &mut Sketch<'_>) {
    for stop in &sketch.stops {
        let (&[west], &[east]) = (&stop.runs[WEST][..], &stop.runs[EAST][..]) else { continue };
        let slopes = [sketch.runs[west].slopes[WEST], sketch.runs[east].slopes[EAST]];
        let has_signals = sketch.runs[west].has_signals || sketch.runs[east].has_signals;
        if matches!(slopes, [Slope::Up, Slope::Down] | [Slope::Down, Slope::Up]) && !has_signals {
            (sketch.runs[west].room, sketch.runs[east].room) = (0, 0);
        }
    }
}
