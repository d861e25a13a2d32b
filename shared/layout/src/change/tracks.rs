//! Splitting, joining, reversing and resizing. Objects, ranges and alignments stay on the same
//! piece of rail.

use super::Change;
use crate::schematic::corners_of;
use crate::{
    Category, Direction, Id, Identified, Length, NodeKind, NodePort, Object, Port, Range, Spot,
    Track, Vector,
};

impl Change<'_> {
    /// Puts a connection into a track, and returns it.
    pub fn split(&mut self, track: &str, offset: Length) -> Option<Id> {
        let track = self.project.tracks.get(track).filter(|track| track.holds(offset))?.clone();
        let line = self.project.schematic.line(&track);
        let spot = line.map(|line| line.at(line.distance_to(offset, track.length)).0);
        Some(self.split_at(track, offset, spot.map(Vector::rounded)))
    }

    pub(super) fn split_at(&mut self, mut first: Track, offset: Length, spot: Option<Spot>) -> Id {
        let line = self.project.schematic.line(&first);
        let node = self.add_node(NodeKind::Connection, spot);
        let mut second = first.clone();
        second.id = self.project.fresh_id("T");
        (second.start, second.length) =
            (NodePort::new(node.clone(), Port::B), first.length - offset);
        (first.end, first.length) = (NodePort::new(node.clone(), Port::A), offset);
        self.replace(first.clone());
        self.insert(second.clone());

        let (alignment, length) = (self.alignment(&first.id), first.length + second.length);
        self.set_alignment(&first.id, alignment.part(Length::ZERO, offset, length));
        self.set_alignment(&second.id, alignment.part(offset, length, length));

        if let Some((line, spot)) = line.zip(spot) {
            let (along, _) = line.nearest(spot.into());
            self.set_bends(&first.id, line.corners(0.0, along).map(Vector::rounded).collect());
            let beyond = line.corners(along, line.length());
            self.set_bends(&second.id, beyond.map(Vector::rounded).collect());
        }
        for object in self.objects_on(&first.id) {
            // A signal at the very place stays in rear of it, to protect what may be built there.
            let faces_back = object.kind.direction() == Some(Direction::Backward);
            if object.offset > offset || (object.offset == offset && faces_back) {
                self.move_object(object, &second.id, -offset);
            }
        }
        for range in self.ranges_on(&first.id) {
            match (range.clipped(range.from, offset), range.clipped(offset, range.to)) {
                (Some(near), Some(mut far)) => {
                    self.replace(near);
                    far.id = self.project.fresh_id("R");
                    self.insert(far.clone());
                    self.move_range(far, &second.id, -offset);
                }
                _ if range.from >= offset => self.move_range(range, &second.id, -offset),
                _ => {}
            }
        }
        node
    }

    /// Makes one track of the two at a connection, and returns it. Tracks stay two if only one
    /// is out of use, or their local shunting areas differ.
    pub fn join(&mut self, connection: &str) -> Option<Id> {
        let node = self.project.nodes.get(connection)?;
        if node.kind != NodeKind::Connection {
            return None;
        }
        let node = node.id.clone();
        let [mut kept, mut absorbed] = self.arms(&node).try_into().ok()?;
        if kept.track == absorbed.track {
            // A ring needs one node.
            return None;
        }
        let [one, other] = [&kept, &absorbed].map(|arm| self.project.tracks.get(&arm.track));
        let (one, other) = one.zip(other)?;
        let differences = [
            (one.out_of_use != other.out_of_use, "only one is out of use"),
            (one.local_area != other.local_area, "their local shunting areas differ"),
        ];
        if let Some((_, difference)) = differences.into_iter().find(|&(differ, _)| differ) {
            let (one, other) = (one.label(), other.label());
            self.remark(format!("Tracks {one} and {other} stay two, as {difference}."));
            return None;
        }
        if (absorbed.track.len(), &absorbed.track) < (kept.track.len(), &kept.track) {
            (kept, absorbed) = (absorbed, kept);
        }
        if kept.end == absorbed.end {
            self.reverse(&absorbed.track);
        }

        let kept_track = self.project.tracks.get(&kept.track)?.clone();
        let other = self.project.tracks.get(&absorbed.track)?.clone();
        let (first, second) = kept.end.pick((&other, &kept_track), (&kept_track, &other));
        let (kept_shift, other_shift) =
            kept.end.pick((other.length, Length::ZERO), (Length::ZERO, kept_track.length));
        for (part, shift) in [(&kept_track.id, kept_shift), (&other.id, other_shift)] {
            for object in self.objects_on(part) {
                self.move_object(object, &kept_track.id, shift);
            }
            for range in self.ranges_on(part) {
                self.move_range(range, &kept_track.id, shift);
            }
        }
        let schematic = &self.project.schematic;
        let spots = schematic.spots(first).zip(schematic.spots(second));
        let bends = spots.map(|(first, second)| corners_of([first, second].concat()));
        self.set_bends(&kept_track.id, bends.unwrap_or_default());

        let parts = [first, second].map(|part| self.alignment(&part.id));
        let alignment = parts[0].followed_by(&parts[1], [first.length, second.length]);
        if alignment.plan.is_none() && parts.iter().any(|part| part.plan.is_some()) {
            self.remark(format!(
                "Only a part of {} had an alignment, which was dropped.",
                kept_track.label()
            ));
        }
        self.set_alignment(&kept_track.id, alignment);

        let mut joined = kept_track.clone();
        (joined.start, joined.end) = (first.start.clone(), second.end.clone());
        joined.length = first.length + second.length;
        joined.length_assumed |= other.length_assumed;
        if joined.name.is_empty() {
            joined.name.clone_from(&other.name);
        } else if !other.name.is_empty() && other.name != joined.name {
            self.remark(format!("Track {} is now part of track {}.", other.name, joined.name));
        }
        self.replace(joined);
        self.remove(Category::Track, &other.id);
        self.edit_records(|records, _| records.join_tracks(&kept_track.id, &other.id));
        self.remove(Category::Node, &node);
        self.merge_ranges(&kept_track.id, first.length);
        Some(kept_track.id)
    }

    /// Exchanges a track's start and end.
    pub fn reverse(&mut self, track: &str) {
        let Some(mut track) = self.project.tracks.get(track).cloned() else { return };
        for mut object in self.objects_on(&track.id) {
            (object.offset, object.kind) = (track.length - object.offset, object.kind.reversed());
            object.sections = object.sections.reversed();
            self.replace(object);
        }
        for range in self.ranges_on(&track.id) {
            self.replace(range.reversed(track.length));
        }
        let bends = self.project.schematic.bends.get(&track.id).into_iter().flatten();
        self.set_bends(&track.id, bends.rev().copied().collect());
        self.set_alignment(&track.id, self.alignment(&track.id).reversed(track.length));
        std::mem::swap(&mut track.start, &mut track.end);
        self.replace(track);
    }

    /// Sets a track's real length. Everything on it keeps its distance from the start.
    pub fn resize(&mut self, track: &str, length: Length) {
        let Some(mut track) = self.project.tracks.get(track).cloned() else { return };
        (track.length, track.length_assumed) = (length, false);
        let (objects, ranges) = (self.objects_on(&track.id), self.ranges_on(&track.id));
        let objects = objects.iter().filter(|object| object.offset > length).map(Object::label);
        let ranges = ranges.iter().filter(|range| range.to > length).map(Range::label);
        let beyond: Vec<_> = objects.chain(ranges).collect();
        if !beyond.is_empty() {
            self.remark(format!("Now beyond the end of {}: {}.", track.label(), beyond.join(", ")));
        }
        self.replace(track);
    }

    pub(super) fn objects_on(&self, track: &Id) -> Vec<Object> {
        self.project.objects.iter().filter(|object| object.track == *track).cloned().collect()
    }

    pub(super) fn ranges_on(&self, track: &Id) -> Vec<Range> {
        self.project.ranges.iter().filter(|range| range.track == *track).cloned().collect()
    }

    fn move_object(&mut self, mut object: Object, track: &Id, shift: Length) {
        (object.track, object.offset) = (track.clone(), object.offset + shift);
        self.replace(object);
    }

    fn move_range(&mut self, mut range: Range, track: &Id, shift: Length) {
        (range.track, range.from, range.to) = (track.clone(), range.from + shift, range.to + shift);
        self.replace(range);
    }

    /// Makes one range of any two that meet at `offset` and say the same.
    fn merge_ranges(&mut self, track: &Id, offset: Length) {
        let (near, mut far): (Vec<_>, Vec<_>) =
            self.ranges_on(track).into_iter().partition(|range| range.to == offset);
        for mut near in near {
            let continued = (offset, near.kind.advanced(near.to - near.from), &near.name);
            if let Some(index) =
                far.iter().position(|far| (far.from, far.kind, &far.name) == continued)
            {
                let far = far.swap_remove(index);
                near.to = far.to;
                self.replace(near);
                self.remove(Category::Range, &far.id);
            }
        }
    }
}
