//! States of use, and what becomes of a junction that is not in use.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{End, Id, NodeKind, NodePort, Side, Working};

use super::{Draft, Notes, Source};

/// In rising order of restriction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    InUse,
    Planned,
    Closed,
}

impl State {
    /// Reads a status of any version of railML. A word that none defines counts as closed.
    pub fn of_railml(status: &str) -> Self {
        defined_status(status).unwrap_or(Self::Closed)
    }

    /// In a file that is a plan as a whole, what is planned counts as in use.
    pub fn is_in_use(self, is_plan: bool) -> bool {
        match self {
            Self::InUse => true,
            Self::Planned => is_plan,
            Self::Closed => false,
        }
    }
}

fn defined_status(status: &str) -> Option<State> {
    match status.to_ascii_lowercase().as_str() {
        "operational" => Some(State::InUse),
        "planned" | "conceptual" => Some(State::Planned),
        "closed" | "disabled" | "dismantled" | "withdrawn" => Some(State::Closed),
        _ => None,
    }
}

impl Notes {
    pub fn file_is_plan(&mut self) {
        self.assume_once("The whole infrastructure is planned, and was read as it stands.");
    }

    /// Notes a status that [`State::of_railml`] does not know.
    pub fn check_status<'x>(&mut self, element: impl Source<'x>, attribute: &str, status: &str) {
        if defined_status(status).is_none() {
            self.unknown_value(element, (attribute, status), "was taken as not in use");
        }
    }
}

/// The junctions to close once all tracks are known.
#[derive(Default)]
pub(super) struct ClosedJunctions {
    not_in_use: HashSet<Id>,
    barred: HashSet<Id>,
}

impl<'x> Draft<'x> {
    /// Takes a junction out of use, so that it protects no flank. Points that lead to one closed
    /// track are fixed toward the other. No way leads over any other such junction.
    pub fn close_junction(&mut self, source: impl Source<'x>, node: &Id) {
        let assumption = "A junction that is not in use was fixed toward its only open leg, or \
                          else took the track at its toe or at one of its ends out of use";
        self.notes.assume(source, assumption);
        self.closed_junctions.not_in_use.insert(node.clone());
    }

    /// Lets no way lead over a junction.
    pub fn bar_junction(&mut self, node: &Id) {
        self.closed_junctions.barred.insert(node.clone());
    }

    pub(super) fn settle_closed_junctions(&mut self) {
        let ClosedJunctions { not_in_use, mut barred } = std::mem::take(&mut self.closed_junctions);
        if not_in_use.is_empty() && barred.is_empty() {
            return;
        }
        let mut open_legs = HashMap::<&Id, Vec<Side>>::new();
        let open_tracks = self.tracks.iter().filter(|track| !track.out_of_use);
        for end in open_tracks.flat_map(|track| End::BOTH.map(|end| track.at(end))) {
            open_legs.entry(&end.node).or_default().extend(end.port.side());
        }
        for node in self.nodes.iter_mut().filter(|node| not_in_use.contains(&node.id)) {
            match &mut node.kind {
                NodeKind::Points(points) => {
                    points.worked = Working::Hand;
                    if let Some(&[open]) = open_legs.get(&node.id).map(Vec::as_slice)
                        && *points.fixed.get_or_insert(open) == open
                    {
                        continue;
                    }
                }
                NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
                    slip.worked = Working::Hand;
                }
                NodeKind::Crossing
                | NodeKind::Connection
                | NodeKind::BufferStop
                | NodeKind::OpenEnd => {}
            }
            barred.insert(node.id.clone());
        }
        // Every way over a junction runs through a port at its `a` end.
        let is_barred = |end: &NodePort| end.port.is_at_a() && barred.contains(&end.node);
        for track in &mut self.tracks {
            track.out_of_use |= is_barred(&track.start) || is_barred(&track.end);
        }
    }
}
