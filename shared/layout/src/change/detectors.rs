//! Puts detectors where train detection needs them.

use super::Change;
use crate::{Id, Length, Object, ObjectKind, Port};

/// From the toe: clear of the blades.
const BEFORE_TOE: Length = Length::from_whole_metres(10);
/// Along a leg: beyond the fouling point of common turnouts.
const ALONG_LEG: Length = Length::from_whole_metres(60);
/// A detector or signal this near already bounds the points' section.
const NEAR: Length = Length::from_whole_metres(100);
/// Two junctions that are closer than this share a section.
const SHORTEST_TRACK: Length = Length::from_whole_metres(2);

impl Change<'_> {
    pub(super) fn detect_at(&mut self, signal: &Object) {
        let is_there = |own: &Object| {
            (own.kind, own.offset, &own.track)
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
            let is_bounded = self.project.objects.iter().any(|own| {
                (own.kind == ObjectKind::Detector || own.governed_direction().is_some())
                    && own.track == arm.track
                    && from_junction(own.offset) <= NEAR
            });
            if !is_bounded && length >= SHORTEST_TRACK {
                let wanted = if arm.port == Port::Toe { BEFORE_TOE } else { ALONG_LEG };
                let offset = from_junction(wanted.min(length.scaled(0.5)));
                self.add_object(&arm.track, offset, ObjectKind::Detector);
            }
        }
    }
}
