//! Putting objects and ranges on a track.

use super::Change;
use crate::{Category, Direction, Id, Length, Object, ObjectKind, Range, RangeKind};

impl Change<'_> {
    /// Adds an object under the next free name of its kind. A copied balise group gets a new
    /// number.
    pub fn add_object(&mut self, track: &Id, offset: Length, mut kind: ObjectKind) -> Id {
        if let ObjectKind::BaliseGroup(group) = &mut kind {
            group.number = None;
        }
        let id = self.project.fresh_id(kind.id_prefix());
        self.insert(Object::new(id.clone(), track.clone(), offset, kind));
        id
    }

    /// Makes `kind` hold over a stretch, in place of whatever said otherwise there.
    pub fn set_range(&mut self, track: &Id, span: std::ops::Range<Length>, kind: RangeKind) -> Id {
        self.clear_ranges(track, span.clone(), kind);
        let id = self.project.fresh_id("R");
        self.insert(Range::new(id.clone(), track.clone(), span, kind));
        id
    }

    /// Cuts a stretch out of the ranges that `like` would replace.
    pub fn clear_ranges(&mut self, track: &Id, span: std::ops::Range<Length>, like: RangeKind) {
        for range in self.ranges_on(track) {
            let Some((overlap, rest)) =
                range.clipped(span.start, span.end).zip(left_over(range.kind, like))
            else {
                continue;
            };
            let parts = [
                range.clipped(range.from, span.start),
                rest.map(|kind| Range { kind, ..overlap }),
                range.clipped(span.end, range.to),
            ];
            self.remove(Category::Range, &range.id);
            for (number, mut part) in parts.into_iter().flatten().enumerate() {
                if number > 0 {
                    part.id = self.project.fresh_id("R");
                }
                self.insert(part);
            }
        }
    }
}

/// `None` if `new` leaves `old` alone; otherwise what of `old` still holds where both lie.
fn left_over(old: RangeKind, new: RangeKind) -> Option<Option<RangeKind>> {
    use RangeKind::*;
    match (old, new) {
        (Speed(mut limit), Speed(new)) | (SpeedRestriction(mut limit), SpeedRestriction(new)) => {
            let taken = |direction| limit.applies(direction) && new.applies(direction);
            let kept = |&direction: &Direction| limit.applies(direction) && !new.applies(direction);
            if !Direction::BOTH.into_iter().any(taken) {
                return None;
            }
            limit.direction = Direction::BOTH.into_iter().find(kept);
            let rest = if matches!(old, Speed(_)) { Speed(limit) } else { SpeedRestriction(limit) };
            Some(limit.direction.map(|_| rest))
        }
        (BrakeInhibition(old), BrakeInhibition(new)) => (old == new).then_some(None),
        (Platform(old), Platform(new)) => (old.side == new.side).then_some(None),
        _ => (std::mem::discriminant(&old) == std::mem::discriminant(&new)).then_some(None),
    }
}
