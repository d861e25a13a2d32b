//! Joining open ends that lie at one place.

use std::collections::BTreeSet;

use super::Change;
use crate::{
    Category, Code, Diagnostic, Edit, Id, Identified, Node, NodeKind, Points, Spot, Vector,
    arrange, listed,
};

/// The fact that an `ends-touch` warning has if its ends can be joined. Projects store these words.
const SIDES: &str = "sides";
const KNOWN: &str = "known";
const ASSUMED: &str = "assumed";

/// What the directions of touching ends allow.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joining {
    /// They form a connection, points or a crossing.
    Possible {
        sides_assumed: bool,
    },
    Unclear,
}

impl Diagnostic {
    /// The warning for open ends at one place. Ends that can be joined are given in the order of
    /// the ports that they would take.
    #[doc(hidden)]
    pub fn ends_touch(ends: &[&Node], joining: Joining) -> Self {
        let mut by_id = ends.to_vec();
        by_id.sort_by_key(|end| &end.id);
        let labels = listed(&Vec::from_iter(by_id.iter().map(|end| end.label().to_owned())));
        let message = format!("The open ends {labels} lie at one place, and are not joined.");
        let mut warning =
            Self::warning(Code::EndsTouch, message).involving(ends.iter().map(|end| &end.id));
        warning.element = by_id.first().map(|end| end.id.clone());
        match joining {
            Joining::Possible { sides_assumed } => warning
                .fact(SIDES, if sides_assumed { ASSUMED } else { KNOWN })
                .hint("No route passes here. Join them if the rails are joined, or waive this."),
            Joining::Unclear => warning.hint(
                "Their directions do not show how they meet. Join them in the source, or waive this.",
            ),
        }
    }

    /// The ends that this warning's fix joins, and the node that they become.
    pub(super) fn join(&self) -> Option<(&[Id], Node)> {
        let key = self.key.as_ref().filter(|_| self.code == Code::EndsTouch)?;
        let kind = match key.elements.len() {
            2 => NodeKind::Connection,
            3 => NodeKind::Points(Points::default()),
            4 => NodeKind::Crossing,
            _ => return None,
        };
        let sides_assumed = key.facts.get(SIDES)? != KNOWN && kind.is_junction();
        Some((&key.elements, Node { sides_assumed, ..Node::new("", kind) }))
    }
}

impl Change<'_> {
    /// Replaces the ends of an `ends-touch` warning by one node, unless they have changed since.
    pub(super) fn join_ends(&mut self, warning: &Diagnostic) {
        let Some((ends, node)) = warning.join() else { return };
        let only_arm = |end: &Id| {
            self.project.nodes.get(end).filter(|end| end.kind == NodeKind::OpenEnd)?;
            let [arm] = self.arms(end).try_into().ok()?;
            Some(arm)
        };
        let Some(arms) = ends.iter().map(only_arm).collect::<Option<Vec<_>>>() else { return };

        let spot = self.spot(&ends[0]);
        let is_drawn_apart = ends.iter().any(|end| self.spot(end) != spot);
        let needs_redrawing = is_drawn_apart && self.project.schematic == arrange(self.project);
        if let Some(spot) = spot.filter(|_| !needs_redrawing) {
            self.gather(ends, spot);
        }
        let coordinate =
            ends.iter().find_map(|end| self.project.geometry.coordinates.get(end)).copied();
        let id = self.add_node(node.kind, spot);
        self.apply(Edit::Survey(id.clone(), coordinate));
        for ((arm, end), &port) in arms.iter().zip(ends).zip(node.kind.ports()) {
            self.attach(arm, &id, port);
            self.remove(Category::Node, end);
        }
        self.replace(Node { id, ..node });
        if needs_redrawing {
            self.redraw();
        }
    }

    /// Moves nodes to one spot of the drawing.
    fn gather(&mut self, nodes: &[Id], spot: Spot) {
        for node in nodes {
            if let Some(from) = self.spot(node).filter(|&from| from != spot) {
                self.shift(&BTreeSet::from([node.clone()]), Vector::from(spot) - from.into());
            }
        }
    }

    /// Replaces the drawing by the automatic one.
    #[doc(hidden)]
    pub fn redraw(&mut self) {
        let mut schematic = arrange(self.project);
        for track in Vec::from_iter(self.project.tracks.iter().map(|track| track.id.clone())) {
            let bends = schematic.bends.remove(&track);
            self.apply(Edit::Bend(track, bends));
        }
        for (node, spot) in schematic.nodes {
            self.apply(Edit::Place(node, Some(spot)));
        }
    }
}
