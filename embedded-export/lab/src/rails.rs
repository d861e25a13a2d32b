//! The rails as they lie on the ground, cut into pieces at everything that a train meets.
//!
//! They are laid from the project, and not from the compiler's graph, so that a train does not
//! share the mistakes of the tables that it tries. Lengths are metres.

use pointwork_compiler::Compilation;
use pointwork_compiler::control::{Device, State};
use pointwork_layout::lab::Control;
use pointwork_layout::{
    Direction, End, Length, NodeKind, ObjectKind, Points, Port, Project, RangeKind,
};
use pointwork_vital::index::{DeviceIndex, NodeIndex, SectionIndex};

use crate::indexed::IndexedList;

/// A signal's detector lies at most this far in rear of it.
pub const DETECTOR_IN_REAR: f64 = 5.0;

/// A piece in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Way {
    pub piece: usize,
    pub direction: Direction,
}

impl Way {
    pub fn reversed(self) -> Self {
        Self { direction: self.direction.reversed(), ..self }
    }

    /// The way that follows this one on the same track.
    pub fn next(self) -> Self {
        Self { piece: self.direction.pick(self.piece + 1, self.piece.wrapping_sub(1)), ..self }
    }
}

/// What ends a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    Plain,
    Signal {
        device: DeviceIndex,
        governs: Direction,
        is_main: bool,
    },
    Derailer(DeviceIndex),
    /// A balise group, by its position among the compiled groups.
    Balises {
        group: usize,
        nominal: Direction,
    },
    Node(NodeIndex, Port),
}

pub struct Piece {
    pub track: usize,
    pub from: Length,
    pub length: f64,
    /// The piece's section. A piece of no length is in none.
    pub section: Option<SectionIndex>,
    /// The gradient in the forward direction, in per mille.
    gradient: f64,
    joints: [Joint; 2],
}

pub struct Node {
    pub kind: NodeKind,
    /// The node's section, if the node is a junction.
    pub section: Option<SectionIndex>,
    /// The devices that choose among the node's `a` ports and among its `b` ports.
    pub blades: [Option<DeviceIndex>; 2],
    leaving: Vec<(Port, Way)>,
}

impl Node {
    pub fn leaving(&self, port: Port) -> Option<Way> {
        self.leaving.iter().find(|(candidate, _)| *candidate == port).map(|&(_, way)| way)
    }

    /// The blades that must lie toward `leg` for a move between it and `other`, if any must.
    pub fn blades_toward(&self, leg: Port, other: Port) -> Option<(DeviceIndex, State)> {
        let device = self.blades[usize::from(!leg.is_at_a())]
            .filter(|_| self.kind.exits(other).count() > 1)?;
        Some((device, leg.side()?.pick(State::Left, State::Right)))
    }

    pub fn points(&self) -> Option<Points> {
        if let NodeKind::Points(points) = self.kind { Some(points) } else { None }
    }
}

pub struct Rails {
    pub pieces: Vec<Piece>,
    pub nodes: IndexedList<NodeIndex, Node>,
    /// All devices, in the order of the interlocking's wires.
    pub devices: IndexedList<DeviceIndex, Device>,
    /// For each device that is a machine: the section that must be clear for it to move.
    pub device_sections: IndexedList<DeviceIndex, Option<SectionIndex>>,
    /// For each device that is a signal or a derailer: the way that starts there.
    pub beyond: IndexedList<DeviceIndex, Option<Way>>,
    /// For each device that is a signal: the balise group that it switches.
    pub groups: IndexedList<DeviceIndex, Option<usize>>,
}

impl Rails {
    /// Lays the rails of a project, which must have no errors.
    pub fn new(project: &Project, compilation: &Compilation) -> Self {
        let control = &compilation.control;
        let (devices, sections): (Vec<_>, Vec<_>) = control.devices(project).into_iter().unzip();
        let nodes = project.nodes.iter().enumerate().map(|(at, node)| {
            let find = |device: Device| devices.binary_search(&device).ok().map(DeviceIndex::new);
            let b_end = find(Device::Points(at)).or(find(Device::SlipB(at)));
            let blades = [find(Device::SlipA(at)), b_end];
            Node { kind: node.kind, section: None, blades, leaving: Vec::new() }
        });
        let mut rails = Self {
            pieces: Vec::new(),
            nodes: nodes.collect(),
            device_sections: sections.into_iter().map(|at| at.map(SectionIndex::new)).collect(),
            beyond: vec![None; devices.len()].into(),
            groups: vec![None; devices.len()].into(),
            devices: devices.into(),
        };
        let mut circuits = vec![Vec::new(); project.tracks.len()];
        for (at, section) in control.sections.iter().enumerate() {
            for &(track, from, to) in &section.stretches {
                circuits[track].push((from..to, SectionIndex::new(at)));
            }
            for node in section.junctions.iter().filter_map(|id| project.nodes.position(id)) {
                rails.nodes[NodeIndex::new(node)].section = Some(SectionIndex::new(at));
            }
        }
        for (at, group) in compilation.balises.iter().enumerate() {
            if let Some(signal) = group.signal.and_then(|object| rails.find(Device::Signal(object)))
            {
                rails.groups[signal] = Some(at);
            }
        }
        for (track, circuits) in circuits.iter().enumerate() {
            rails.lay(project, compilation, track, circuits);
        }
        rails
    }

    fn lay(
        &mut self,
        project: &Project,
        compilation: &Compilation,
        number: usize,
        circuits: &[(std::ops::Range<Length>, SectionIndex)],
    ) {
        let track = &project.tracks[number];
        let gradients =
            compilation.graph.ranges(project, number).filter_map(|range| match range.kind {
                RangeKind::Gradient(gradient) => Some((range.from..range.to, gradient.value())),
                // Limits and track conditions reach a train only through its image.
                RangeKind::Speed(_)
                | RangeKind::SpeedRestriction(_)
                | RangeKind::ReducedAdhesion
                | RangeKind::BrakeInhibition(_)
                | RangeKind::Platform(_)
                | RangeKind::Kilometrage(_) => None,
            });
        let gradients = Vec::from_iter(gradients);
        let spans =
            circuits.iter().map(|(span, _)| span).chain(gradients.iter().map(|(span, _)| span));
        let edges = spans.flat_map(|span| [span.start, span.end]);
        let edges = edges.filter(|&offset| offset > Length::ZERO && offset < track.length);
        let objects = compilation.graph.objects(project, number).filter_map(|object| {
            Some((
                object.offset,
                self.joint(project, compilation, project.objects.position(&object.id)?)?,
            ))
        });
        let mut cuts = Vec::from_iter(edges.map(|offset| (offset, Joint::Plain)).chain(objects));
        cuts.sort_by_key(|&(offset, joint)| (offset, rank(joint)));
        cuts.dedup();

        let first = self.pieces.len();
        let [start, end] = End::BOTH.map(|end| {
            let (at, piece) = (track.at(end), end.pick(first, first + cuts.len()));
            let node = project.nodes.position(&at.node).expect("the project was checked");
            let node = NodeIndex::new(node);
            self.nodes[node].leaving.push((at.port, Way { piece, direction: end.inward() }));
            Joint::Node(node, at.port)
        });
        let mut rear = (Length::ZERO, start);
        for ahead in cuts.into_iter().chain([(track.length, end)]) {
            let ((from, behind), piece) = (std::mem::replace(&mut rear, ahead), self.pieces.len());
            let circuit = circuits.iter().find(|(span, _)| span.contains(&from) && ahead.0 > from);
            self.pieces.push(Piece {
                track: number,
                from,
                length: (ahead.0 - from).metres(),
                section: circuit.map(|&(_, section)| section),
                gradient: gradients
                    .iter()
                    .find(|(span, _)| span.contains(&from))
                    .map_or(0.0, |&(_, gradient)| gradient),
                joints: [behind, ahead.1],
            });
            let (device, direction) = match ahead.1 {
                Joint::Signal { device, governs, .. } => (device, governs),
                Joint::Derailer(device) => (device, Direction::Forward),
                _ => continue,
            };
            self.beyond[device] = Some(Way { piece: direction.pick(piece + 1, piece), direction });
        }
    }

    fn joint(&self, project: &Project, compilation: &Compilation, at: usize) -> Option<Joint> {
        let object = &project.objects[at];
        Some(match object.kind {
            ObjectKind::Derailer(_) => Joint::Derailer(self.find(Device::Derailer(at))?),
            ObjectKind::BaliseGroup(balises) => Joint::Balises {
                group: compilation.balises.binary_search_by_key(&at, |group| group.object).ok()?,
                nominal: balises.direction.unwrap_or(Direction::Forward),
            },
            ObjectKind::Detector | ObjectKind::ReferencePoint(_) => return None,
            ObjectKind::Signal(_) => Joint::Signal {
                device: self.find(Device::Signal(at))?,
                governs: object.governed_direction()?,
                is_main: object.route_direction().is_some(),
            },
        })
    }

    pub fn find(&self, device: Device) -> Option<DeviceIndex> {
        self.devices.binary_search(&device).ok().map(DeviceIndex::new)
    }

    /// The index of a device that the control table names.
    pub fn index_of(&self, device: Device) -> DeviceIndex {
        self.find(device).expect("every device is listed")
    }

    /// The node of points or of a slip's blades. A signal or a derailer has none.
    pub fn node_of(&self, device: DeviceIndex) -> Option<&Node> {
        self.devices[device].node_index().map(|node| &self.nodes[node])
    }

    pub fn is_signal(&self, device: DeviceIndex) -> bool {
        matches!(self.devices[device], Device::Signal(_))
    }

    /// The way that leads back from a signal.
    pub fn in_rear(&self, signal: DeviceIndex) -> Way {
        self.beyond[signal].expect("a signal stands on a track").reversed().next()
    }

    pub fn is_main_signal(&self, device: DeviceIndex) -> bool {
        let at_signal = self.beyond[device].map(|way| self.ahead(way.reversed()));
        matches!(at_signal, Some(Joint::Signal { is_main: true, .. }))
    }

    /// Checks that a train under this control can start at a signal. The error completes a sentence
    /// that starts with the signal's name.
    pub fn admits(&self, signal: DeviceIndex, control: Control) -> Result<(), &'static str> {
        match control {
            Control::OnSight => Ok(()),
            _ if !self.is_main_signal(signal) => Err("is passed on sight only"),
            Control::Balises if self.groups[signal].is_none() => Err("has no balise group"),
            _ => Ok(()),
        }
    }

    pub fn ahead(&self, way: Way) -> Joint {
        let [behind, ahead] = self.pieces[way.piece].joints;
        way.direction.pick(ahead, behind)
    }

    /// The gradient along a way, in per mille, positive uphill.
    pub fn gradient(&self, way: Way) -> f64 {
        let forward = self.pieces[way.piece].gradient;
        way.direction.pick(forward, -forward)
    }

    pub fn length(&self, way: Way) -> f64 {
        self.pieces[way.piece].length
    }
}

/// Orders the joints in one place. A train meets the signals that govern it last, and of those the
/// main signal first.
fn rank(joint: Joint) -> i8 {
    match joint {
        Joint::Signal { governs, is_main, .. } => governs.pick(1, -1) * if is_main { 1 } else { 2 },
        _ => 0,
    }
}
