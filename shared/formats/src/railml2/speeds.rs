//! Speeds. Each change holds in its direction up to the next of its profile.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::{Direction, End, Length, RangeKind, Speed, SpeedLimit};

use super::profiles::change_offset;
use super::topology::Joints;
use super::{SourceTrack, facing};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(
    infrastructure: Element<'x>,
    tracks: &[SourceTrack<'x>],
    joints: &Joints,
    draft: &mut Draft<'x>,
) {
    let by_id = |path| {
        let elements = infrastructure.path(path).into_iter();
        elements.filter_map(|element| Some((element.attr("id")?, element))).collect()
    };
    let speeds = Speeds {
        tracks,
        joints,
        profiles: by_id("speedProfiles/speedProfile"),
        attributes: by_id("infraAttrGroups/infraAttributes"),
    };
    speeds.follow_changes(draft);
    for track in tracks {
        if track.element.path("trackElements/speedChanges/speedChange").is_empty() {
            speeds.cover_by_attributes(track, draft);
        }
    }
}

struct Speeds<'a, 'x> {
    tracks: &'a [SourceTrack<'x>],
    joints: &'a Joints,
    profiles: HashMap<&'x str, Element<'x>>,
    attributes: HashMap<&'x str, Element<'x>>,
}

#[derive(Clone, Copy)]
struct SpeedChange<'x> {
    element: Element<'x>,
    /// The distance from where a train in the change's direction enters the track.
    distance: Length,
    /// The new speed. `None` ends the profile's speed.
    speed: Option<Speed>,
}

/// The changes of one profile that a train meets on one track, in order.
///
/// Changes for both directions are kept apart, and are met as a train running up meets them.
type Changes<'x> = BTreeMap<(usize, Option<Direction>, Option<&'x str>), Vec<SpeedChange<'x>>>;

impl<'x> Speeds<'_, 'x> {
    fn follow_changes(&self, draft: &mut Draft<'x>) {
        let changes = self.changes(draft);
        for (&(track_index, stated, profile), track_changes) in &changes {
            let direction = stated.unwrap_or(Direction::Forward);
            let ends = track_changes
                .iter()
                .skip(1)
                .map(|next| next.distance)
                .chain([self.tracks[track_index].length]);
            for (change, to) in track_changes.iter().zip(ends) {
                self.cover(change, track_index, direction, change.distance..to, draft);
            }
            // The last speed holds on along the same road, up to that profile's next change.
            let (mut at, last) =
                ((track_index, direction), &track_changes[track_changes.len() - 1]);
            while let Some(&(next, entry)) =
                self.joints.get(&(at.0, at.1.pick(End::End, End::Start)))
            {
                at = (next, entry.inward());
                let first = |stated| {
                    changes.get(&(next, stated, profile)).map(|changes| changes[0].distance)
                };
                // The last change for both directions reaches the end of its track.
                let for_both = first(None).map(|distance| at.1.pick(distance, Length::ZERO));
                let next_change = first(Some(at.1)).into_iter().chain(for_both).min();
                self.cover(
                    last,
                    next,
                    at.1,
                    Length::ZERO..next_change.unwrap_or(self.tracks[next].length),
                    draft,
                );
                if next_change.is_some() {
                    break;
                }
            }
        }
    }

    fn cover_by_attributes(&self, track: &SourceTrack<'x>, draft: &mut Draft<'x>) {
        for group in track.element.path("infraAttrGroupRefs/infraAttrGroupRef") {
            if let Some(speed) = self.lowest_in_group(group.attr("ref"), draft) {
                let kind = RangeKind::Speed(SpeedLimit::new(speed, None));
                track.cover(
                    &format!("{}.speed", track.id),
                    Length::ZERO..track.length,
                    kind,
                    draft,
                );
            }
        }
    }

    fn changes(&self, draft: &mut Draft<'x>) -> Changes<'x> {
        let mut changes = Changes::new();
        for (number, track) in self.tracks.iter().enumerate() {
            for element in track.element.path("trackElements/speedChanges/speedChange") {
                let Some(offset) = change_offset(track, element, draft) else { continue };
                let speed = self.speed(element, draft);
                let direction = facing(element).direction();
                let distance =
                    direction.unwrap_or(Direction::Forward).pick(offset, track.length - offset);
                let profile =
                    element.attr("profileRef").filter(|id| self.profiles.contains_key(id));
                changes.entry((number, direction, profile)).or_default().push(SpeedChange {
                    element,
                    distance,
                    speed,
                });
            }
        }
        // Of several changes at one place, as for several kinds of train, the lowest is put last.
        let order =
            |change: &SpeedChange<'_>| (change.distance, change.speed.map(std::cmp::Reverse));
        for track_changes in changes.values_mut() {
            track_changes.sort_by_key(order);
        }
        changes
    }

    fn speed(&self, change: Element<'x>, draft: &mut Draft<'x>) -> Option<Speed> {
        if change.word("vMax") == "end" {
            return None;
        }
        let stated = draft.notes.speed(change, "vMax");
        let grouped = self.lowest_in_group(change.attr("profileRef"), draft);
        if grouped.is_some() {
            draft.notes.assume(
                change,
                "Of the speeds by train category, the lowest was kept for all trains",
            );
        } else if change.attr("vMax").is_none() {
            draft.notes.fault(change, "has no vMax");
        }
        stated.into_iter().chain(grouped).min()
    }

    fn lowest_in_group(&self, id: Option<&str>, draft: &mut Draft<'x>) -> Option<Speed> {
        let speeds = self.attributes.get(id?)?.path("speeds/speed");
        speeds.into_iter().filter_map(|speed| draft.notes.speed(speed, "vMax")).min()
    }

    /// Adds a change's speed over `run`, which counts from where a train in `direction` enters the
    /// track.
    fn cover(
        &self,
        change: &SpeedChange<'x>,
        track_index: usize,
        direction: Direction,
        run: std::ops::Range<Length>,
        draft: &mut Draft<'x>,
    ) {
        let (Some(speed), track) = (change.speed, &self.tracks[track_index]) else { return };
        let limit = SpeedLimit::new(speed, facing(change.element).direction().map(|_| direction));
        let profile = change.element.attr("profileRef").and_then(|id| self.profiles.get(id));
        let restricts = profile.is_some_and(|profile| profile.word("influence") == "decreasing");
        let kind =
            if restricts { RangeKind::SpeedRestriction(limit) } else { RangeKind::Speed(limit) };
        let span = direction.pick(run.clone(), track.length - run.end..track.length - run.start);
        track.cover(change.element.attr("id").unwrap_or("speed"), span, kind, draft);
    }
}
