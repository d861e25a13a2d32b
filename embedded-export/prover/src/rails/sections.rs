//! Divides the track into sections, and finds where each signal stands among them.

use foldhash::HashMap;
use pointwork_layout::{Direction, Id, Length, Project, natural_order};

use super::network::{Joint, Network, Step};
use super::{Rails, Section, SectionId, SignalId};

/// How far from a signal its detector may lie.
const MAX_STUB: Length = Length::from_whole_metres(75);
const MAX_THRESHOLD: Length = Length::from_whole_metres(5);

/// What train detection can tell of a network.
#[derive(Clone, Debug)]
pub struct Detection {
    /// The section of each piece. A stretch with no length and no junction has none.
    sections: Vec<Option<SectionId>>,
    /// The boundary of each signal.
    boundaries: Vec<Boundary>,
}

/// Where the section in which trains wait at a signal ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Boundary {
    /// The signal has no detector.
    AtSignal,
    Beyond,
    /// The threshold has this many pieces.
    InRear(usize),
}

/// The pieces that hang together between boundaries, and what their section is named after.
#[derive(Default)]
struct Region<'a> {
    pieces: Vec<usize>,
    junctions: Vec<&'a Id>,
    bounds: Vec<&'a Id>,
}

impl Detection {
    pub fn new(project: &Project, network: &Network) -> (Self, Vec<Section>) {
        let boundaries = (0..network.posts.len()).map(|signal| boundary(network, SignalId(signal)));
        let mut detection =
            Self { sections: vec![None; network.pieces.len()], boundaries: boundaries.collect() };
        detection.drop_stubs_behind_boundaries(network);
        let (mut sections, mut namesakes) = (Vec::new(), HashMap::<String, usize>::default());
        let mut is_seen = vec![false; network.pieces.len()];
        for first in 0..network.pieces.len() {
            if is_seen[first] {
                continue;
            }
            let region = detection.flood(project, network, first, &mut is_seen);
            let stretches = stretches(project, network, &region.pieces);
            if stretches.is_empty() && region.junctions.is_empty() {
                continue;
            }
            for &piece in &region.pieces {
                detection.sections[piece] = Some(SectionId(sections.len()));
            }
            let id = region.id(&project.tracks[network.pieces[first].track].id);
            let count = namesakes.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
            let numbered = if *count == 1 { id.clone() } else { format!("{id}~{count}") };
            sections.push(Section { id: numbered, stretches, stem: id });
        }
        (detection, sections)
    }

    /// A train waits in rear of a boundary that lies at its signal's very place, whatever the
    /// signal's own detector divides.
    fn drop_stubs_behind_boundaries(&mut self, network: &Network) {
        for signal in (0..self.boundaries.len()).map(SignalId) {
            let in_rear = network.plain(network[signal].rearward());
            let mut at_signal = in_rear.take_while(|&step| network[step].length() == Length::ZERO);
            if self.has_stub(signal)
                && let Some(steps) =
                    at_signal.position(|step| self.is_boundary(network.ahead(step)))
            {
                self.boundaries[signal.0] = Boundary::InRear(steps + 1);
            }
        }
    }

    fn flood<'a>(
        &self,
        project: &'a Project,
        network: &'a Network,
        first: usize,
        is_seen: &mut [bool],
    ) -> Region<'a> {
        let (mut region, mut open) = (Region::default(), vec![first]);
        while let Some(piece) = open.pop() {
            if std::mem::replace(&mut is_seen[piece], true) {
                continue;
            }
            region.pieces.push(piece);
            for step in Direction::BOTH.map(|direction| Step { piece, direction }) {
                match network.ahead(step) {
                    Joint::Detector(object) => region.bounds.push(&project.objects[object].id),
                    joint @ Joint::Signal(signal) if self.is_boundary(joint) => {
                        region.bounds.push(&network[signal].id);
                    }
                    Joint::BufferStop(node) | Joint::OpenEnd(node) => {
                        region.bounds.push(&network.nodes[node].id);
                    }
                    Joint::Junction(node, _) => {
                        let node = &network.nodes[node];
                        region.junctions.push(&node.id);
                        open.extend(node.legs.iter().map(|(_, leg)| leg.piece));
                    }
                    Joint::Signal(_) | Joint::Derailer(_) | Joint::Connection(..) => {
                        open.extend(network.next(step).map(|next| next.piece));
                    }
                }
            }
        }
        region.pieces.sort_unstable();
        region
    }

    pub fn section(&self, step: Step) -> Option<SectionId> {
        self.sections[step.piece]
    }

    pub fn is_boundary(&self, joint: Joint) -> bool {
        match joint {
            Joint::Detector(_) => true,
            Joint::Signal(signal) => self.boundaries[signal.0] == Boundary::AtSignal,
            Joint::Derailer(_)
            | Joint::Connection(..)
            | Joint::Junction(..)
            | Joint::BufferStop(_)
            | Joint::OpenEnd(_) => false,
        }
    }

    pub fn has_stub(&self, signal: SignalId) -> bool {
        self.boundaries[signal.0] == Boundary::Beyond
    }

    /// How many steps beyond a signal are still in its waiting section. A signal that faces the
    /// other way and has no detector cuts a stub short, since another section begins there.
    pub fn stub_steps(&self, network: &Network, signal: SignalId) -> usize {
        if !self.has_stub(signal) {
            return 0;
        }
        let steps = network.plain(network[signal].onward);
        1 + steps.take_while(|&step| !self.is_boundary(network.ahead(step))).count()
    }

    /// How many steps lie between a signal and its detector in rear.
    pub fn threshold_steps(&self, signal: SignalId) -> usize {
        match self.boundaries[signal.0] {
            Boundary::InRear(steps) => steps,
            Boundary::AtSignal | Boundary::Beyond => 0,
        }
    }

    /// The section of a signal's threshold, if that has a length.
    pub fn threshold(&self, network: &Network, signal: SignalId) -> Option<SectionId> {
        let steps = network.plain(network[signal].rearward()).take(self.threshold_steps(signal));
        self.first_section(network, steps)
    }

    pub fn waiting(&self, network: &Network, signal: SignalId) -> Option<SectionId> {
        let post = &network[signal];
        let of_stub = self.section(post.onward).filter(|_| self.has_stub(signal));
        let in_rear = network.plain(post.rearward()).skip(self.threshold_steps(signal));
        of_stub.or_else(|| self.first_section(network, in_rear))
    }

    /// The section of the first of these steps that has a length or ends at a junction.
    pub fn first_section(
        &self,
        network: &Network,
        mut steps: impl Iterator<Item = Step>,
    ) -> Option<SectionId> {
        self.section(steps.find(|&step| {
            network[step].length() > Length::ZERO
                || matches!(network.ahead(step), Joint::Junction(..))
        })?)
    }
}

impl<'a> Region<'a> {
    fn id(mut self, first_track: &'a Id) -> String {
        if let Some(junction) = self.junctions.iter().min_by(|a, b| natural_order(a, b)) {
            return format!("TS-{junction}");
        }
        self.bounds.sort_by(|a, b| natural_order(a, b));
        self.bounds.dedup();
        if self.bounds.is_empty() {
            self.bounds.push(first_track);
        }
        self.bounds.iter().fold("TS".to_owned(), |id, bound| format!("{id}-{bound}"))
    }
}

fn boundary(network: &Network, signal: SignalId) -> Boundary {
    let beyond = nearest_detector(network, network[signal].onward, MAX_STUB);
    match (nearest_detector(network, network[signal].rearward(), MAX_THRESHOLD), beyond) {
        (Some((threshold, _)), Some((stub, _))) if stub < threshold => Boundary::Beyond,
        (Some((_, steps)), _) => Boundary::InRear(steps),
        (None, Some(_)) => Boundary::Beyond,
        (None, None) => Boundary::AtSignal,
    }
}

/// The distance to the first detector on plain track, and the number of steps to it.
fn nearest_detector(network: &Network, first: Step, reach: Length) -> Option<(Length, usize)> {
    let mut distance = Length::ZERO;
    for (step, count) in network.plain(first).zip(1..) {
        distance = distance + network[step].length();
        if distance > reach {
            break;
        }
        if let Joint::Detector(_) = network.ahead(step) {
            return Some((distance, count));
        }
    }
    None
}

/// The track of these pieces, with neighbours joined.
fn stretches(project: &Project, network: &Network, pieces: &[usize]) -> Vec<(Id, Length, Length)> {
    let mut stretches = Vec::<(Id, Length, Length)>::new();
    for piece in pieces.iter().map(|&piece| &network.pieces[piece]) {
        let id = &project.tracks[piece.track].id;
        match stretches.last_mut() {
            Some((track, _, to)) if track == id && *to == piece.from => *to = piece.to,
            _ if piece.from < piece.to => stretches.push((id.clone(), piece.from, piece.to)),
            _ => {}
        }
    }
    stretches
}

impl Rails {
    /// Two sections of a ring may have the same bounds, and only a number tells their ids apart.
    /// This numbers them as the wiring does, which gives an id, a track and an offset at which a
    /// stretch begins for each of its sections.
    pub fn number_namesakes<'w>(
        &mut self,
        wired: impl Iterator<Item = (&'w str, &'w str, Length)>,
    ) {
        if self.sections.iter().all(|section| section.id == section.stem) {
            return;
        }
        for (id, track, from) in wired {
            let begins_there = |section: &Section| {
                section.stretches.iter().any(|stretch| (&*stretch.0, stretch.1) == (track, from))
            };
            let named = self.sections.iter().position(|section| section.id == id);
            if let Some((named, placed)) = named.zip(self.sections.iter().position(begins_there))
                && let Ok([named, placed]) = self.sections.get_disjoint_mut([named, placed])
                && named.stem == placed.stem
            {
                std::mem::swap(&mut named.id, &mut placed.id);
            }
        }
    }
}
