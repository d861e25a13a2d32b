//! Deleting, and mending the nodes that are left with fewer tracks.

use std::collections::BTreeSet;

use super::{Change, Junction};
use crate::{Category, Element, Id, NodeKind, Side};

impl Change<'_> {
    /// Deletes elements. A track takes its objects and ranges with it. A node alone gives way to
    /// the next simpler thing: points lose their dead leg or else their diverging track, and a crossing becomes a bridge.
    pub fn delete(&mut self, ids: &BTreeSet<Id>) {
        let (mut tracks, mut nodes) = (BTreeSet::new(), Vec::new());
        for id in ids {
            match self.project.element(id) {
                Some(Element::Track(track)) => drop(tracks.insert(track.id)),
                Some(Element::Node(node)) => nodes.push(node),
                Some(other) => self.remove(other.category(), id),
                None => {}
            }
        }
        // A node that loses a track is mended when that track is deleted.
        nodes.retain(|node| !self.arms(&node.id).iter().any(|arm| ids.contains(&arm.track)));
        for node in &nodes {
            let port = match node.kind {
                NodeKind::OpenEnd => node.kind.ports()[0],
                NodeKind::Points(points) => {
                    points.dead_leg().or(points.diverging).unwrap_or(Side::Right).leg()
                }
                NodeKind::BufferStop
                | NodeKind::Connection
                | NodeKind::Crossing
                | NodeKind::SingleSlip(_)
                | NodeKind::DoubleSlip(_) => continue,
            };
            let arms = self.arms(&node.id).into_iter();
            tracks.extend(arms.filter(|arm| arm.port == port).map(|arm| arm.track));
        }
        self.delete_tracks(&tracks);

        for node in nodes {
            let Some(mut node) =
                self.project.nodes.get(&node.id).filter(|now| **now == node).cloned()
            else {
                continue;
            };
            match node.kind {
                _ if self.has_free_port(&node.id) => self.dissolve(&node.id),
                NodeKind::BufferStop => {
                    node.kind = NodeKind::OpenEnd;
                    self.replace(node);
                }
                NodeKind::Connection => drop(self.join(&node.id)),
                NodeKind::OpenEnd
                | NodeKind::Points(_)
                | NodeKind::Crossing
                | NodeKind::SingleSlip(_)
                | NodeKind::DoubleSlip(_) => self.set_junction(&node.id, Junction::Bridge),
            }
        }
    }

    fn delete_tracks(&mut self, tracks: &BTreeSet<Id>) {
        let objects = self.project.objects.iter().filter(|object| tracks.contains(&object.track));
        let ranges = self.project.ranges.iter().filter(|range| tracks.contains(&range.track));
        let carried: Vec<_> = (objects.map(|object| (Category::Object, object.id.clone())))
            .chain(ranges.map(|range| (Category::Range, range.id.clone())))
            .collect();
        if !carried.is_empty() {
            self.remark(format!("Objects and ranges deleted with the track: {}.", carried.len()));
        }
        for (category, id) in carried {
            self.remove(category, &id);
        }

        let ends = tracks.iter().filter_map(|id| self.project.tracks.get(id));
        let nodes: BTreeSet<Id> =
            ends.flat_map(|track| [track.start.node.clone(), track.end.node.clone()]).collect();
        for track in tracks {
            self.remove(Category::Track, track);
        }
        for id in nodes {
            if self.has_free_port(&id) {
                self.dissolve(&id);
            }
        }
    }
}
