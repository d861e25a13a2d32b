//! Puts detectors where train detection needs them.

use super::{Arm, Change};
use crate::{FoulingPoints, Id, Length, Node, NodeKind, NodePort, Object, ObjectKind, Port};

/// How far a detector lies from the toe, so that it is clear of the blades.
const BEFORE_TOE: Length = Length::from_whole_metres(10);
/// How far a detector lies along a leg, unless the fouling point asks for more.
const ALONG_LEG: Length = Length::from_whole_metres(60);
/// A detector or signal this near already bounds the points' section.
const NEAR: Length = Length::from_whole_metres(100);
/// So does one this little beyond the place that the fouling point asks for.
const NEAR_BEYOND: Length = Length::from_whole_metres(30);
/// No detector lies nearer to a node.
const NEAREST: Length = Length::from_whole_metres(1);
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

    /// Bounds a junction's section on each of its tracks. On a leg, the detector lies a vehicle's
    /// overhang or more beyond the fouling point, wherever the track has room for that.
    pub(super) fn detect_around(&mut self, junction: &Id) {
        for arm in self.arms(junction) {
            let (run, far) = self.plain_run(&arm);
            let length: Length = run.iter().map(|arm| self.length_of(&arm.track)).sum();
            let needed = self.clearance(&NodePort::new(junction.clone(), arm.port));
            if length >= SHORTEST_TRACK && !self.is_bounded_within(&run, needed + NEAR_BEYOND) {
                let usual = if arm.port == Port::Toe { BEFORE_TOE } else { ALONG_LEG };
                let far_needed = far.map_or(NEAREST, |far| self.clearance(&far));
                self.detect_along(&run, place_between([needed, far_needed], usual, length));
            }
        }
    }

    /// The least distance from a node, along the track at this port, at which a section is not foul.
    fn clearance(&self, at: &NodePort) -> Length {
        let node = self.project.nodes.get(&at.node).filter(|_| at.port.side().is_some());
        let fouling_point = node.and_then(|node| {
            FoulingPoints::of_node(self.project, node)[usize::from(!at.port.is_at_a())]
        });
        let overhang = self.project.settings.rules.fouling.overhang;
        fouling_point.map_or(NEAREST, |point| (point.distance + overhang).max(NEAREST))
    }

    /// The tracks from an arm on, through connections, and the port at which they end.
    fn plain_run(&self, first: &Arm) -> (Vec<Arm>, Option<NodePort>) {
        let mut run = vec![first.clone()];
        loop {
            let last = &run[run.len() - 1];
            let Some(track) = self.project.tracks.get(&last.track) else { return (run, None) };
            let far = track.at(last.end.other());
            let is_joint = |node: &Node| node.kind == NodeKind::Connection;
            let onward = match self.project.nodes.get(&far.node).filter(|node| is_joint(node)) {
                Some(joint) => self.arms(&joint.id),
                None => Vec::new(),
            };
            match onward.into_iter().find(|arm| run.iter().all(|seen| seen.track != arm.track)) {
                Some(next) => run.push(next),
                None => return (run, Some(far.clone())),
            }
        }
    }

    fn is_bounded_within(&self, run: &[Arm], reach: Length) -> bool {
        let mut remaining = reach.max(NEAR);
        run.iter().any(|arm| {
            let length = self.length_of(&arm.track);
            let is_bounded = self.project.objects.iter().any(|object| {
                (object.kind == ObjectKind::Detector || object.governed_direction().is_some())
                    && object.track == arm.track
                    && arm.end.pick(object.offset, length - object.offset) <= remaining
            });
            remaining = remaining - length;
            is_bounded
        })
    }

    fn detect_along(&mut self, run: &[Arm], mut distance: Length) {
        for arm in run {
            let length = self.length_of(&arm.track);
            if distance <= length {
                let offset = arm.end.pick(distance, length - distance);
                self.add_object(&arm.track, offset, ObjectKind::Detector);
                return;
            }
            distance = distance - length;
        }
    }
}

/// How far from the near end of a track its detector goes, if each end needs it this far off.
fn place_between([near, far]: [Length; 2], usual: Length, length: Length) -> Length {
    if near + far <= length {
        usual.min(length.scaled(0.5)).clamp(near, length - far)
    } else {
        // One section is foul wherever the detector lies, so each end gets its share.
        length.scaled(near.share_of(near + far)).clamp(NEAREST, length - NEAREST)
    }
}
