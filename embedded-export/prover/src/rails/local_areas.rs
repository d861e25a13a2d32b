//! Finds how far each local shunting area reaches, and what keeps its moves within it.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Id, Length, NodeKind, Port, Project, Side};
use pointwork_vital::interlocking::State;

use super::network::{Joint, Step};
use super::{Foul, Guard, MachineId, Reader, SectionId, Signal, SignalId, Turnaway, Way};

/// Track on which a shunter may move on sight and work the machines, once it has been opened.
#[derive(Clone, Debug, Default)]
pub struct LocalArea {
    pub name: String,
    /// The track within the bounds: a track's position in the project, and two rising offsets.
    pub stretches: Vec<(usize, Length, Length)>,
    pub tracks: Vec<Id>,
    pub sections: BTreeSet<SectionId>,
    /// The junctions that local moves pass, by their positions in the project's nodes.
    pub junctions: BTreeSet<usize>,
    pub handed_over: BTreeSet<MachineId>,
    /// The machines that must lie so for as long as shunters may move.
    pub held: Vec<(MachineId, State)>,
    pub bounding_signals: BTreeSet<SignalId>,
    /// The signals that local moves ignore.
    pub inner_signals: BTreeSet<SignalId>,
    /// The signals toward which the line sends trains through a section of the area.
    pub lines: Vec<SignalId>,
    /// Whether a local move could run out of the area without meeting a bound.
    pub has_gap: bool,
    /// The held blades that local moves pass, by their one inner leg.
    edges: Vec<(MachineId, State)>,
    /// The legs of junctions that have some of the area's track within the junction's section.
    legs: Vec<(usize, Port)>,
}

impl LocalArea {
    pub fn has_any(&self, sections: &[SectionId]) -> bool {
        sections.iter().any(|section| self.sections.contains(section))
    }

    /// Whether local moves pass these blades, and keep off the leg that they lie away from.
    pub fn runs_over(&self, blades: Turnaway) -> bool {
        self.edges.contains(&(blades.machine, blades.state))
    }

    /// Whether a local move may stand on the leg that blades turn vehicles away from.
    pub fn reaches_leg(&self, blades: Turnaway) -> bool {
        self.legs.contains(&(blades.node, blades.leg))
    }

    /// Whether a local move may stand where a section is foul.
    pub fn reaches(&self, foul: &Foul) -> bool {
        self.sections.contains(&foul.section)
            && foul.unless.is_none_or(|blades| self.reaches_leg(blades))
    }

    /// Whether a way runs into the area, or passes a junction that a local move may be foul of.
    pub fn meets(&self, way: &Way) -> bool {
        self.has_any(&way.sections) || way.fouls.iter().any(|foul| self.reaches(foul))
    }

    /// Whether shunters may work or ignore a guard, so that it protects nothing.
    pub fn defeats(&self, guard: Guard) -> bool {
        match guard {
            Guard::Machine(machine, _) => self.handed_over.contains(&machine),
            Guard::Signal(signal) => self.inner_signals.contains(&signal),
        }
    }

    /// The signals that must show stop.
    pub fn signals(&self) -> impl Iterator<Item = SignalId> {
        self.bounding_signals.iter().chain(&self.inner_signals).copied()
    }
}

/// A machine, and the state in which it lets a move run along the track to its coupled partner.
type CouplingEnd = (MachineId, State);

impl Reader<'_> {
    pub(super) fn local_areas(&self, project: &Project, signals: &[Signal]) -> Vec<LocalArea> {
        let mut pieces = BTreeMap::<&str, BTreeSet<usize>>::new();
        for (number, piece) in self.network.pieces.iter().enumerate() {
            let name = &*project.tracks[piece.track].local_area;
            if !name.is_empty() {
                pieces.entry(name).or_default().insert(number);
            }
        }
        let couplings = if pieces.is_empty() { Vec::new() } else { self.couplings() };
        let read = |(name, pieces): (&str, BTreeSet<usize>)| {
            let mut area = LocalArea { name: name.into(), ..LocalArea::default() };
            let tracks = pieces.iter().map(|&piece| self.network.pieces[piece].track);
            area.tracks = tracks.map(|track| project.tracks[track].id.clone()).collect();
            area.tracks.dedup();
            let outside = self.read_track_ends(&mut area, &pieces);
            let pieces = &pieces - &outside;
            self.read_track(&mut area, &pieces);
            area.legs = self.legs_on(&pieces);
            self.hold_coupled_machines(&mut area, &couplings);
            area.lines = lines_through(&area, signals);
            area
        };
        pieces.into_iter().map(read).collect()
    }

    /// Notes the blades at inner ends, and the bounds at the others. Returns the pieces that lie
    /// outside the bounds.
    fn read_track_ends(&self, area: &mut LocalArea, pieces: &BTreeSet<usize>) -> BTreeSet<usize> {
        let mut outside = BTreeSet::new();
        for (number, node) in self.network.nodes.iter().enumerate() {
            let has_track = |port: Port| pieces.contains(&node.leg(port).piece);
            let is_inner = |port: Port| {
                has_track(port)
                    && (node.kind == NodeKind::BufferStop || node.kind.exits(port).any(has_track))
            };
            for &(port, inward) in node.legs.iter().filter(|&&(port, _)| has_track(port)) {
                if !is_inner(port) {
                    outside.extend(self.walk_to_bound(area, pieces, inward));
                    continue;
                } else if !node.kind.is_junction() {
                    continue;
                }
                area.junctions.insert(number);
                area.sections.extend(self.detection.section(inward));
                let Some(side) = port.side().filter(|_| node.kind != NodeKind::Crossing) else {
                    continue;
                };
                let blades = self.machines.toward(number, port, side);
                if is_inner(port.mirrored()) {
                    area.handed_over.insert(blades.0);
                } else {
                    area.edges.push(blades);
                    area.held.push(blades);
                }
            }
        }
        outside
    }

    /// Returns the pieces before the bound. With no bound, all of them stay in the area.
    fn walk_to_bound(
        &self,
        area: &mut LocalArea,
        pieces: &BTreeSet<usize>,
        inward: Step,
    ) -> Vec<usize> {
        let (network, mut passed) = (self.network, Vec::new());
        for step in network.plain(inward).take_while(|step| pieces.contains(&step.piece)) {
            passed.push(step.piece);
            let (joint, leaving) = (network.ahead(step), step.reversed());
            if let Joint::Derailer(derailer) = joint
                && let Some(Guard::Machine(machine, state)) =
                    self.machines.derailer_guard(network, derailer, leaving)
            {
                area.held.push((machine, state));
                return passed;
            } else if let Joint::Signal(signal) = joint
                && network[signal].can_bound_area
                && network[signal].governs(leaving)
            {
                area.bounding_signals.insert(signal);
                return passed;
            }
        }
        area.has_gap = true;
        Vec::new()
    }

    /// Notes the pieces within the bounds, and what lies between two of them.
    fn read_track(&self, area: &mut LocalArea, pieces: &BTreeSet<usize>) {
        let network = self.network;
        for &number in pieces {
            let step = Step::forward(number);
            let piece = &network[step];
            if piece.length() > Length::ZERO {
                area.stretches.push((piece.track, piece.from, piece.to));
                area.sections.extend(self.detection.section(step));
            }
            if network.next(step).is_some_and(|next| pieces.contains(&next.piece)) {
                if let Joint::Signal(signal) = network.ahead(step) {
                    area.inner_signals.insert(signal);
                } else if let Joint::Derailer(derailer) = network.ahead(step) {
                    area.handed_over.insert(self.machines.derailer_need(derailer, 0).machine);
                }
            }
        }
    }

    fn legs_on(&self, pieces: &BTreeSet<usize>) -> Vec<(usize, Port)> {
        let (network, detection, mut legs) = (self.network, self.detection, Vec::new());
        for (number, node) in network.nodes.iter().enumerate() {
            for &(port, first) in node.legs.iter().filter(|_| node.kind.is_junction()) {
                let in_section = |&step: &Step| detection.section(step) == detection.section(first);
                if network.plain(first).take_while(in_section).any(|at| pieces.contains(&at.piece))
                {
                    legs.push((number, port));
                }
            }
        }
        legs
    }

    fn hold_coupled_machines(&self, area: &mut LocalArea, couplings: &[[CouplingEnd; 2]]) {
        for (machine, state) in area.held.clone() {
            let both_ways = couplings.iter().flat_map(|&[one, other]| [(one, other), (other, one)]);
            for (end, (partner, lets_pass)) in both_ways.filter(|(end, _)| end.0 == machine) {
                let needed = if state == end.1 { lets_pass } else { other_state(lets_pass) };
                area.handed_over.remove(&partner);
                area.held.push((partner, needed));
            }
        }
        area.held.sort_by_key(|&(machine, state)| (machine, state as u8));
        area.held.dedup();
    }

    fn couplings(&self) -> Vec<[CouplingEnd; 2]> {
        let nodes = self.network.nodes.iter().enumerate();
        let coupled = nodes.filter_map(|(number, node)| {
            let side: Side = node.points()?.coupled_by?;
            let partner = self.next_machine(node.leg(side.leg()))?;
            Some([self.machines.toward(number, side.leg(), side), partner])
        });
        coupled.collect()
    }

    /// The next derailer, or the points that the track meets by a leg. It may pass plain crossings.
    fn next_machine(&self, mut step: Step) -> Option<CouplingEnd> {
        let network = self.network;
        for _ in 0..2 * network.pieces.len() {
            step = match network.ahead(step) {
                Joint::Derailer(derailer) => {
                    let need = self.machines.derailer_need(derailer, 0);
                    return Some((need.machine, need.state));
                }
                Joint::Junction(node, port) if network.nodes[node].kind != NodeKind::Crossing => {
                    network.nodes[node].points()?;
                    return Some(self.machines.toward(node, port, port.side()?));
                }
                Joint::Junction(..)
                | Joint::Detector(_)
                | Joint::Signal(_)
                | Joint::Connection(..)
                | Joint::BufferStop(_)
                | Joint::OpenEnd(_) => *network.successors(step).first()?,
            };
        }
        None
    }
}

fn lines_through(area: &LocalArea, signals: &[Signal]) -> Vec<SignalId> {
    let runs_through = |signal: &Signal| {
        let line = signal.line.as_ref();
        line.is_some_and(|line| area.has_any(&line.sections) || area.has_any(&line.outer_sections))
    };
    (0..signals.len()).filter(|&at| runs_through(&signals[at])).map(SignalId).collect()
}

const fn other_state(state: State) -> State {
    match state {
        State::Left => State::Right,
        State::Right => State::Left,
        State::Passable => State::Derailing,
        State::Derailing => State::Passable,
        State::Proceed => State::Stop,
        State::Stop => State::Proceed,
    }
}
