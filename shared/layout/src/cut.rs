//! Cutting a station or an area out of a large network.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::{
    Element, End, Id, Length, Node, NodeKind, NodePort, Port, Project, Track, UnitKind, arrange,
};

impl Project {
    /// An element's own track, and those with both ends within `reach` of it along the rails.
    pub fn tracks_around(&self, id: &str, reach: Length) -> BTreeSet<Id> {
        let on_track =
            |track: &str, from: Length, to: Length| {
                let track = self.tracks.get(track).into_iter();
                Vec::from_iter(track.flat_map(move |own| {
                    [(from, &own.start.node), (own.length - to, &own.end.node)]
                }))
            };
        let (own_track, starts) = match self.element(id) {
            Some(Element::Node(_)) => {
                (None, Vec::from_iter(self.nodes.get(id).map(|own| (Length::ZERO, &own.id))))
            }
            Some(Element::Track(own)) => (Some(own.id), on_track(id, Length::ZERO, own.length)),
            Some(Element::Object(own)) => {
                (Some(own.track.clone()), on_track(&own.track, own.offset, own.offset))
            }
            Some(Element::Range(own)) => {
                (Some(own.track.clone()), on_track(&own.track, own.from, own.to))
            }
            _ => (None, Vec::new()),
        };
        let (mut arms, mut found) =
            (BTreeMap::<&Id, Vec<(&Track, End)>>::new(), BTreeSet::from_iter(own_track));
        for (track, end) in self.tracks.iter().flat_map(|own| End::BOTH.map(|end| (own, end))) {
            arms.entry(&track.at(end).node).or_default().push((track, end));
        }
        let mut open = BinaryHeap::from_iter(starts.into_iter().map(Reverse));
        while let Some(Reverse((distance, node))) = open.pop().filter(|own| own.0.0 <= reach) {
            for (track, end) in arms.remove(node).into_iter().flatten() {
                let far = &track.at(end.other()).node;
                // A node that has been reached has given up its arms.
                found.extend((!arms.contains_key(far)).then(|| track.id.clone()));
                open.push(Reverse((distance + track.length, far)));
            }
        }
        found
    }

    /// These tracks as a project of their own, drawn anew. Their junctions stay whole, so each other
    /// track at one of them comes along, and ends openly. Everything keeps its id.
    pub fn cut_out(&self, tracks: &BTreeSet<Id>) -> Self {
        let chosen = self.tracks.iter().filter(|own| tracks.contains(&own.id));
        let mut nodes =
            BTreeSet::from_iter(chosen.flat_map(|own| [&own.start.node, &own.end.node]));
        let is_inside =
            |own: &&Track| nodes.contains(&own.start.node) || nodes.contains(&own.end.node);
        let kept = Vec::from_iter(self.tracks.iter().filter(is_inside));
        let far_nodes = kept.iter().flat_map(|own| [&own.start.node, &own.end.node]);
        nodes.extend(
            far_nodes
                .filter(|id| self.nodes.get(id).is_some_and(|own| own.kind.ports().len() == 1)),
        );

        let (mut part, mut open_ends) = (self.clone(), Vec::new());
        let trimmed = kept.into_iter().cloned().map(|mut track| {
            for end in End::BOTH {
                if !nodes.contains(&track.at(end).node) {
                    let mut ids = (1..).map(|dots| format!("{}{}cut", track.id, ".".repeat(dots)));
                    let id = ids.find(|id| self.element(id).is_none()).unwrap_or_default();
                    *track.at_mut(end) = NodePort::new(&*id, Port::A);
                    open_ends.push(Node::new(id, NodeKind::OpenEnd));
                }
            }
            track
        });
        part.tracks = trimmed.collect();
        part.nodes = self
            .nodes
            .iter()
            .filter(|own| nodes.contains(&own.id))
            .cloned()
            .chain(open_ends)
            .collect();
        part.furnish_from(self);
        part.forget_what_was_about_the_rest_of(self);
        part.schematic = arrange(&part);
        part
    }

    /// A decision about a route that starts here stays, even if its end is gone: the compiler then
    /// asks about it.
    fn forget_what_was_about_the_rest_of(&mut self, whole: &Self) {
        let ids = |own: &Self| {
            let (nodes, tracks) =
                (own.nodes.iter().map(|own| &own.id), own.tracks.iter().map(|own| &own.id));
            let lineside =
                own.objects.iter().map(|own| &own.id).chain(own.ranges.iter().map(|own| &own.id));
            BTreeSet::from_iter(nodes.chain(tracks).chain(lineside).cloned())
        };
        let gone = &ids(whole) - &ids(self);
        let stays = |id: &Id| !gone.contains(id);
        self.geometry.coordinates.retain(|id, _| stays(id));
        self.geometry.alignments.retain(|id, _| stays(id));
        self.import_notes.retain(|own| own.element.iter().all(stays));
        self.listed_routes.retain(|own| {
            stays(&own.start) && stays(&own.end) && own.legs.iter().all(|leg| stays(&leg.node))
        });
        self.units.retain(|own| own.kind != UnitKind::BaliseGroup || own.serves.iter().all(stays));
        self.decisions.forbidden_routes.retain(|own| stays(&own.start));
        self.decisions.overlaps.retain(|own| stays(&own.route.start));
        self.decisions.waivers.retain(|own| own.element.iter().all(stays));
    }
}
