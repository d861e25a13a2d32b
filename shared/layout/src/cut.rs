//! Cutting a station or an area out of a large network.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::{
    Code, Diagnostic, Element, End, Id, Identified, Length, Node, NodeKind, NodePort, Port,
    Project, Track, UnitKind, arrange,
};

impl Project {
    /// An element's own track, and those with both ends within `reach` of it along the rails.
    pub fn tracks_around(&self, id: &str, reach: Length) -> BTreeSet<Id> {
        let on_track = |track: &str, from: Length, to: Length| {
            let track = self.tracks.get(track).into_iter();
            Vec::from_iter(track.flat_map(move |track| {
                [(from, &track.start.node), (track.length - to, &track.end.node)]
            }))
        };
        let (home_track, starts) = match self.element(id) {
            Some(Element::Node(_)) => {
                (None, Vec::from_iter(self.nodes.get(id).map(|node| (Length::ZERO, &node.id))))
            }
            Some(Element::Track(track)) => {
                (Some(track.id), on_track(id, Length::ZERO, track.length))
            }
            Some(Element::Object(object)) => {
                (Some(object.track.clone()), on_track(&object.track, object.offset, object.offset))
            }
            Some(Element::Range(range)) => {
                (Some(range.track.clone()), on_track(&range.track, range.from, range.to))
            }
            _ => (None, Vec::new()),
        };
        let (mut arms, mut found) =
            (BTreeMap::<&Id, Vec<(&Track, End)>>::new(), BTreeSet::from_iter(home_track));
        for (track, end) in self.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end))) {
            arms.entry(&track.at(end).node).or_default().push((track, end));
        }
        let mut open = BinaryHeap::from_iter(starts.into_iter().map(Reverse));
        while let Some(Reverse((distance, node))) =
            open.pop().filter(|&Reverse((distance, _))| distance <= reach)
        {
            for (track, end) in arms.remove(node).into_iter().flatten() {
                let far = &track.at(end.other()).node;
                // A node that has been reached has given up its arms.
                found.extend((!arms.contains_key(far)).then(|| track.id.clone()));
                open.push(Reverse((distance + track.length, far)));
            }
        }
        found
    }

    /// These tracks as a project of their own, drawn anew. Their junctions stay whole, so each
    /// other track at one of them comes along, and ends openly. Everything keeps its id.
    pub fn cut_out(&self, tracks: &BTreeSet<Id>) -> Self {
        let chosen = self.tracks.iter().filter(|track| tracks.contains(&track.id));
        let mut nodes =
            BTreeSet::from_iter(chosen.flat_map(|track| [&track.start.node, &track.end.node]));
        let is_inside =
            |track: &&Track| nodes.contains(&track.start.node) || nodes.contains(&track.end.node);
        let kept = Vec::from_iter(self.tracks.iter().filter(is_inside));
        let far_nodes = kept.iter().flat_map(|track| [&track.start.node, &track.end.node]);
        nodes.extend(
            far_nodes
                .filter(|id| self.nodes.get(id).is_some_and(|node| node.kind.ports().len() == 1)),
        );

        let (mut part, mut open_ends) = (self.clone(), Vec::new());
        let mut cuts = BTreeMap::<Id, Vec<(Port, Id)>>::new();
        let trimmed = kept.into_iter().cloned().map(|mut track| {
            for end in End::BOTH {
                if !nodes.contains(&track.at(end).node) {
                    let mut ids = (1..).map(|dots| format!("{}{}cut", track.id, ".".repeat(dots)));
                    let id = ids.find(|id| self.element(id).is_none()).unwrap_or_default();
                    let former = std::mem::replace(track.at_mut(end), NodePort::new(&*id, Port::A));
                    cuts.entry(former.node).or_default().push((former.port, (&*id).into()));
                    open_ends.push(Node::new(id, NodeKind::OpenEnd));
                }
            }
            track
        });
        part.tracks = trimmed.collect();
        part.nodes = self
            .nodes
            .iter()
            .filter(|node| nodes.contains(&node.id))
            .cloned()
            .chain(open_ends)
            .collect();
        part.furnish_from(self);
        part.drop_records_of_removed_elements(self);
        part.import_notes.extend(cuts.iter().filter_map(|(node, ends)| self.cut_road(node, ends)));
        part.schematic = arrange(&part);
        part
    }

    /// The note for a junction outside the part, if its cut tracks look like one line. Joining them
    /// would hide the junction's other tracks.
    fn cut_road(&self, node: &Id, ends: &[(Port, Id)]) -> Option<Diagnostic> {
        let node = self.nodes.get(node).filter(|node| node.kind.is_junction())?;
        ends.iter().find(|(from, _)| ends.iter().any(|(to, _)| node.kind.joins(*from, *to)))?;
        let (noun, label) = (node.kind.noun(), node.label());
        let message =
            format!("The area leaves out {noun} {label}, so the tracks there are not joined.");
        let warning = Diagnostic::warning(Code::ImportAssumed, message).at(&ends[0].1);
        Some(warning.involving(ends.iter().map(|(_, end)| end)))
    }

    /// Drops what was stored about the elements of `whole` that are not in this part. A decision
    /// about a route that starts here stays, even if its end is gone: the compiler then reports it.
    fn drop_records_of_removed_elements(&mut self, whole: &Self) {
        let ids = |project: &Self| {
            let (nodes, tracks) = (
                project.nodes.iter().map(|node| &node.id),
                project.tracks.iter().map(|track| &track.id),
            );
            let lineside = project
                .objects
                .iter()
                .map(|object| &object.id)
                .chain(project.ranges.iter().map(|range| &range.id));
            BTreeSet::from_iter(nodes.chain(tracks).chain(lineside).cloned())
        };
        let gone = &ids(whole) - &ids(self);
        let stays = |id: &Id| !gone.contains(id);
        self.geometry.coordinates.retain(|id, _| stays(id));
        self.geometry.alignments.retain(|id, _| stays(id));
        self.import_notes.retain(|note| note.element.iter().all(stays));
        self.listed_routes.retain(|route| route.elements().all(stays));
        self.listed_tables.retain(stays);
        self.units
            .retain(|unit| unit.kind != UnitKind::BaliseGroup || unit.serves.iter().all(stays));
        self.decisions.forbidden_routes.retain(|route| stays(&route.start));
        self.decisions.overlaps.retain(|overlap| stays(&overlap.route.start));
        self.decisions.overrides.retain(|decision| stays(&decision.route.start));
        self.decisions.waivers.retain(|waiver| waiver.element.iter().all(stays));
    }
}
