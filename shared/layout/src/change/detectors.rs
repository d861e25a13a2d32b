//! Puts detectors where train detection needs them.

use super::Change;
use crate::{Id, Length, Object, ObjectKind, Port};

/// How far a detector lies from the toe, so that it is clear of the blades.
const BEFORE_TOE: Length = Length::from_whole_metres(10);
/// How far a detector lies along a leg: beyond the fouling point of common turnouts.
const ALONG_LEG: Length = Length::from_whole_metres(60);
/// A detector or signal this near already bounds the points' section.
const NEAR: Length = Length::from_whole_metres(100);
/// Two junctions that are closer than this share a section.
const SHORTEST_TRACK: Length = Length::from_whole_metres(2);

impl Change<'_> {
    pub(super) fn detect_at(&mut self, signal: &Object) {
        let is_there = |object: &Object| {
            (object.kind, object.offset, &object.track)
                == (ObjectKind::Detector, signal.offset, &signal.track)
        };
        if !self.project.objects.iter().any(is_there) {
            self.add_object(&signal.track, signal.offset, ObjectKind::Detector);
        }
    }

    pub(super) fn detect_around(&mut self, junction: &Id) {
        for arm in self.arms(junction) {
            let length = self.length_of(&arm.track);
            let from_junction = |offset| arm.end.pick(offset, length - offset);
            let is_bounded = self.project.objects.iter().any(|object| {
                (object.kind == ObjectKind::Detector || object.governed_direction().is_some())
                    && object.track == arm.track
                    && from_junction(object.offset) <= NEAR
            });
            if !is_bounded && length >= SHORTEST_TRACK {
                let wanted = if arm.port == Port::Toe { BEFORE_TOE } else { ALONG_LEG };
                let offset = from_junction(wanted.min(length.scaled(0.5)));
                self.add_object(&arm.track, offset, ObjectKind::Detector);
            }
        }
    }
}
