//! Finds the track on which a vehicle would be hit from the side by a move over a junction.

use pointwork_layout::{Length, Port};

use super::network::{Joint, Network, Passage, Step};
use super::{Foul, Rails, Reader, SectionId, Turnaway, Way};

/// The part of a step that lies in a foul zone. It begins where the step begins.
struct Part {
    step: Step,
    length: Length,
}

/// The track within `reach` of a junction, on the leg beside `port`. It leads into both legs of
/// facing points, and ends at a junction that it enters by a leg.
fn zone(network: &Network, node: usize, port: Port, reach: Length) -> Vec<Part> {
    let mut parts = Vec::<Part>::new();
    let first = network.nodes[node].leg(port.mirrored());
    let mut open = vec![(first, reach)];
    // Only a toe is passed, so the one step that can be reached twice is the first, around a ring.
    while let Some((step, reach)) = open.pop() {
        let length = network[step].length();
        parts.push(Part { step, length: length.min(reach) });
        let enters_by_leg =
            matches!(network.ahead(step), Joint::Junction(_, entry) if entry != Port::Toe);
        if length < reach && !enters_by_leg {
            open.extend(
                network
                    .successors(step)
                    .into_iter()
                    .filter(|&next| next != first)
                    .map(|next| (next, reach - length)),
            );
        }
    }
    parts
}

impl Reader<'_> {
    /// The foul sections of a move over a junction, at this stage of its way.
    pub(super) fn fouls(&self, Passage { node, from, to }: Passage, stage: usize) -> Vec<Foul> {
        let mut fouls = Vec::new();
        for port in [from, to] {
            let Some(distance) = self.network.fouling_distance(node, port) else { continue };
            let reach = distance + self.rules.fouling.overhang;
            for Part { step, length } in zone(self.network, node, port, reach) {
                if let Some(section) = self.detection.section(step)
                    && length > Length::ZERO
                {
                    let unless = self.turnaway_ahead(step, section);
                    fouls.push(Foul { section, stage, unless, piece: unless.map(|_| step.piece) });
                }
            }
        }
        fouls.sort_by_key(|foul| foul.section);
        fouls.dedup();
        fouls
    }

    /// The blades on whose leg a step lies, if they are in its section and can turn every vehicle
    /// away from it.
    fn turnaway_ahead(&self, first: Step, section: SectionId) -> Option<Turnaway> {
        let Self { network, detection, machines, .. } = *self;
        let in_section = |&step: &Step| detection.section(step) == Some(section);
        let last = network.plain(first).take_while(in_section).last()?;
        let Joint::Junction(node, leg) = network.ahead(last) else { return None };
        machines.turnaway(network, node, leg)
    }
}

impl Rails {
    /// The track on which a vehicle is touched by one that passes a junction by this port: a
    /// track's position in the project, and two rising offsets. The node is named by its position.
    pub fn foul_track(&self, node: usize, port: Port) -> Vec<(usize, Length, Length)> {
        let reach = self.network.fouling_distance(node, port);
        let parts = reach.into_iter().flat_map(|reach| zone(&self.network, node, port, reach));
        let stretches = parts.map(|Part { step, length }| {
            let piece = &self.network[step];
            let from = step.direction.pick(piece.from, piece.to - length);
            (piece.track, from, from + length)
        });
        stretches.filter(|(_, from, to)| from < to).collect()
    }
}

impl Way {
    /// Whether the way runs over these blades, and only as they lie away.
    pub fn runs_over(&self, blades: Turnaway) -> bool {
        let uses = |port| {
            let mut passages = self.passages.iter().map(|&(over, _)| over);
            passages.any(|over| over.node == blades.node && [over.from, over.to].contains(&port))
        };
        uses(blades.leg.mirrored()) && !uses(blades.leg)
    }

    /// Whether a train at this stage of the way may be hit by the move for which a section is foul.
    /// One that ends its way on a foul leg, but short of the foul track, may not.
    pub fn runs_foul(&self, stage: usize, foul: &Foul) -> bool {
        self.sections.get(stage) == Some(&foul.section)
            && foul.piece.is_none_or(|piece| self.pieces.contains(&(piece, stage)))
    }
}
