//! Copying, pasting and mirroring. What is copied is itself a small project.

use std::collections::{BTreeMap, BTreeSet};

use super::Change;
use crate::{
    Edit, End, Geometry, Id, NodeKind, ObjectKind, Project, RangeKind, Side, Spot, Vector,
};

/// The line that a mirror stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// West and east change places.
    Vertical,
    Horizontal,
}

impl Project {
    /// The tracks among `ids`, with all that is on them. Nodes that lose a track are simplified.
    pub fn extract(&self, ids: &BTreeSet<Id>) -> Self {
        self.extract_with(ids, Geometry::default())
    }

    /// As [`extract`](Self::extract). The part has `geometry` from the start, so that the geometry
    /// follows the tracks that are joined.
    pub(super) fn extract_with(&self, ids: &BTreeSet<Id>, geometry: Geometry) -> Self {
        let mut part = Self::named(&self.name);
        part.geometry = geometry;
        part.tracks = ids.iter().filter_map(|id| self.tracks.get(id)).cloned().collect();
        let nodes =
            self.nodes_moved_with(&part.tracks.iter().map(|track| track.id.clone()).collect());
        part.nodes = nodes.iter().filter_map(|id| self.nodes.get(id)).cloned().collect();
        part.furnish_from(self);
        part.schematic = self.schematic.clone();
        part.schematic.nodes.retain(|id, _| nodes.contains(id));
        part.schematic.bends.retain(|id, _| ids.contains(id));

        let mut change = Change::new(&mut part);
        for node in &nodes {
            if change.has_free_port(node) {
                change.dissolve(node);
            }
        }
        part
    }

    /// Takes the objects and ranges that `whole` has on these tracks, and no others.
    pub(crate) fn furnish_from(&mut self, whole: &Self) {
        let is_here = |track: &Id| self.tracks.get(track).is_some();
        self.objects =
            whole.objects.iter().filter(|object| is_here(&object.track)).cloned().collect();
        self.ranges = whole.ranges.iter().filter(|range| is_here(&range.track)).cloned().collect();
    }
}

impl Change<'_> {
    /// Adds a copy of `part` under new ids and names, and returns the ids. Its open ends join
    /// whatever they land on.
    pub fn paste(&mut self, part: &Project, by: Vector) -> BTreeSet<Id> {
        let moved = |spot: &Spot| (Vector::from(*spot) + by).rounded();
        let open_ends = part.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
        let joints: Vec<_> = open_ends
            .filter_map(|node| {
                Some((&node.id, self.open_at(moved(part.schematic.nodes.get(&node.id)?))?))
            })
            .collect();

        let mut new_ids = BTreeMap::<&Id, Id>::new();
        for node in &part.nodes {
            let id = self.add_node(node.kind, part.schematic.nodes.get(&node.id).map(moved));
            let mut copy = node.clone();
            (copy.id, copy.name) = (id.clone(), String::new());
            self.replace(copy);
            new_ids.insert(&node.id, id);
        }
        for track in &part.tracks {
            let mut copy = track.clone();
            (copy.id, copy.name) = (self.project.fresh_id("T"), String::new());
            for end in End::BOTH {
                copy.at_mut(end).node =
                    new_ids.get(&track.at(end).node).cloned().unwrap_or_default();
            }
            self.set_bends(
                &copy.id,
                part.schematic.bends.get(&track.id).into_iter().flatten().map(moved).collect(),
            );
            new_ids.insert(&track.id, copy.id.clone());
            self.insert(copy);
        }
        for object in &part.objects {
            if let Some(track) = new_ids.get(&object.track) {
                let id = self.add_object(track, object.offset, object.kind);
                new_ids.insert(&object.id, id);
            }
        }
        for range in &part.ranges {
            if let Some(track) = new_ids.get(&range.track) {
                let mut copy = range.clone();
                (copy.id, copy.track) = (self.project.fresh_id("R"), track.clone());
                self.insert(copy);
            }
        }
        for (end, existing) in joints {
            self.connect(Some(existing), vec![new_ids[end].clone()]);
        }
        new_ids.into_values().filter(|id| self.project.element(id).is_some()).collect()
    }

    /// Makes nodes and tracks their own mirror image, so left and right change places too.
    /// Objects chosen without their track are turned to face the other way.
    pub fn mirror(&mut self, ids: &BTreeSet<Id>, axis: Axis) {
        for id in ids {
            if let Some(mut object) =
                self.project.objects.get(id).filter(|object| !ids.contains(&object.track)).cloned()
            {
                object.kind = object.kind.reversed();
                self.replace(object);
            }
        }
        let nodes = self.project.nodes_moved_with(ids);
        let is_inside = |end: &Id| nodes.contains(end);
        let tracks = self
            .project
            .tracks
            .iter()
            .filter(|track| is_inside(&track.start.node) && is_inside(&track.end.node));
        let tracks: Vec<Id> = tracks.map(|track| track.id.clone()).collect();
        let bends = tracks
            .iter()
            .filter_map(|track| self.project.schematic.bends.get(track))
            .flatten()
            .copied();
        let spots: Vec<Spot> =
            nodes.iter().filter_map(|node| self.spot(node)).chain(bends).collect();

        let across = |spot: &Spot| f64::from(if axis == Axis::Vertical { spot.x } else { spot.y });
        let (Some(low), Some(high)) =
            (spots.iter().map(across).reduce(f64::min), spots.iter().map(across).reduce(f64::max))
        else {
            return;
        };
        let reflected = |spot: Spot| match axis {
            Axis::Vertical => Spot { x: (low + high - across(&spot)) as i32, ..spot },
            Axis::Horizontal => Spot { y: (low + high - across(&spot)) as i32, ..spot },
        };
        for node in &nodes {
            self.apply(Edit::Place(node.clone(), self.spot(node).map(reflected)));
            self.exchange_sides(node);
        }
        for track in &tracks {
            let bends = self.project.schematic.bends.get(track).into_iter().flatten();
            self.set_bends(track, bends.copied().map(reflected).collect());
            self.mirror_lineside(track);
        }
    }

    fn mirror_lineside(&mut self, track: &Id) {
        for mut object in self.objects_on(track) {
            if let ObjectKind::Derailer(derailer) = &mut object.kind {
                derailer.side = derailer.side.map(Side::other);
                self.replace(object);
            }
        }
        for mut range in self.ranges_on(track) {
            if let RangeKind::Platform(platform) = &mut range.kind {
                platform.side = platform.side.map(Side::other);
                self.replace(range);
            }
        }
    }
}
