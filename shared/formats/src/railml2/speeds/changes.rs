//! Changes of speed. Each holds in its direction up to the next change for the same trains.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pointwork_layout::{Direction, End, Length, Speed, SpeedLimit};

use super::profiles::{CATEGORIES, Profiles, Role};
use super::{Stretch, value};
use crate::draft::{Draft, Notes};
use crate::railml2::profiles::change_offset;
use crate::railml2::topology::Joints;
use crate::railml2::{SourceTrack, facing, has_unclear_direction};
use crate::xml::{Element, ElementExt};

/// How many changes in rear are searched for the speed that held before.
const MAX_LOOK_BACK: usize = 100;

/// Changes that replace one another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Series<'x> {
    Trains {
        profile: Option<&'x str>,
        categories: [Option<&'x str>; 2],
    },
    /// The highest speed that the contact line allows.
    Electrification,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Speed(Speed),
    /// A restriction ends, and the speed beyond it is not stated.
    End,
    Unknown,
}

impl Value {
    fn speed(self) -> Option<Speed> {
        match self {
            Self::Speed(speed) => Some(speed),
            Self::End | Self::Unknown => None,
        }
    }
}

struct Change<'x> {
    element: Element<'x>,
    /// The distance from where a train in the change's direction enters the track.
    distance: Length,
    value: Value,
    role: Role,
    /// Whether the change is in use at all times. Only another such change lifts its speed.
    is_lasting: bool,
}

/// A series on one track. Changes for both directions have no direction here, and are met as a
/// train running up meets them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key<'x> {
    track: usize,
    direction: Option<Direction>,
    series: Series<'x>,
}

pub struct Changes<'a, 'x> {
    tracks: &'a [SourceTrack<'x>],
    joints: &'a Joints,
    /// The changes in the order in which a train meets them.
    lists: BTreeMap<Key<'x>, Vec<Change<'x>>>,
}

impl<'a, 'x> Changes<'a, 'x> {
    pub fn read(
        tracks: &'a [SourceTrack<'x>],
        joints: &'a Joints,
        profiles: &Profiles<'_, 'x>,
        draft: &mut Draft<'x>,
    ) -> Self {
        let electrification = |track: &SourceTrack<'x>| {
            track.element.path("trackElements/electrificationChanges/electrificationChange")
        };
        let limits_speed = |change: Element<'_>| change.attr("vMax").is_some();
        let has_electric_limit = tracks.iter().flat_map(electrification).any(limits_speed);

        let mut lists = BTreeMap::<_, Vec<_>>::new();
        for (number, track) in tracks.iter().enumerate() {
            let mut elements = track.element.path("trackElements/speedChanges/speedChange");
            if has_electric_limit {
                elements.extend(electrification(track));
            }
            for element in elements {
                let Some(offset) = change_offset(track, element, draft) else { continue };
                let is_lasting = profiles.states.always_in_use(element);
                let (series, direction, role, value) = match element.tag() {
                    "speedChange" => speed_change(element, is_lasting, profiles, &mut draft.notes),
                    _ => electrification_change(element, &mut draft.notes),
                };
                let distance =
                    direction.unwrap_or(Direction::Forward).pick(offset, track.length - offset);
                let list = lists.entry(Key { track: number, direction, series }).or_default();
                list.push(Change { element, distance, value, role, is_lasting });
            }
        }
        // Of several changes at one place, the lowest is put last, so that it holds.
        for list in lists.values_mut() {
            list.sort_by_key(|change| (change.distance, change.value.speed().map(Reverse)));
        }
        Self { tracks, joints, lists }
    }

    pub fn stretches(&self, notes: &mut Notes) -> Vec<Stretch<'x>> {
        let mut stretches = Vec::new();
        for (&key, list) in &self.lists {
            for (index, change) in list.iter().enumerate() {
                if change.value == Value::End
                    && change.role == Role::Restriction
                    && key.series != Series::Electrification
                    && self.in_rear(key, index).next().is_none()
                {
                    let assumption = "A restriction ends that did not begin on the same road. If it \
                                      comes from a branch, enter it from the switch to its end";
                    notes.assume(change.element, assumption);
                }
                if let Some((speed, role)) = self.speed_after(key, index) {
                    self.follow(key, index, speed, role, &mut stretches);
                }
            }
        }
        stretches
    }

    /// The speed that holds beyond a change. Where the change states none, an earlier speed stays
    /// as a restriction, so that the project's own line speed cannot exceed it.
    fn speed_after(&self, key: Key<'x>, index: usize) -> Option<(Speed, Role)> {
        let change = &self.lists[&key][index];
        let earlier = self.in_rear(key, index).filter(|earlier| earlier.is_lasting);
        let earlier = earlier.map(|earlier| earlier.value).filter(|&value| value != Value::Unknown);
        let mut earlier = earlier.map_while(Value::speed);
        let ceiling = match change.value {
            Value::Speed(speed) => return Some((speed, change.role)),
            Value::Unknown => earlier.next()?,
            Value::End if change.role == Role::Restriction => return None,
            Value::End => {
                let ended = earlier.next()?;
                earlier.find(|&speed| speed > ended)?
            }
        };
        Some((ceiling, Role::Restriction))
    }

    /// The changes of the same series that a train has met before, the latest first.
    fn in_rear(&self, key: Key<'x>, index: usize) -> impl Iterator<Item = &Change<'x>> {
        let rearward = key.direction.unwrap_or(Direction::Forward).reversed();
        let road = self.road(key.track, rearward).skip(1).filter_map(move |(track, rearward)| {
            let direction = key.direction.map(|_| rearward.reversed());
            self.lists.get(&Key { track, direction, ..key })
        });
        let on_track = self.lists[&key][..index].iter().rev();
        on_track.chain(road.flat_map(|list| list.iter().rev())).take(MAX_LOOK_BACK)
    }

    /// Adds the stretches from a change up to the next one that replaces it.
    fn follow(
        &self,
        key: Key<'x>,
        index: usize,
        speed: Speed,
        role: Role,
        stretches: &mut Vec<Stretch<'x>>,
    ) {
        let (list, first_direction) =
            (&self.lists[&key], key.direction.unwrap_or(Direction::Forward));
        let change = &list[index];
        let replacement = |later: &[Change<'x>]| {
            let replacing = later.iter().find(|later| later.is_lasting || !change.is_lasting);
            replacing.map(|later| later.distance)
        };
        for (step, (track, direction)) in self.road(key.track, first_direction).enumerate() {
            let first =
                |direction| replacement(self.lists.get(&Key { track, direction, ..key })?);
            let (from, to) = if step == 0 {
                (change.distance, replacement(&list[index + 1..]))
            } else {
                // The last change for both directions reaches the end of its track.
                let for_both = first(None).map(|distance| direction.pick(distance, Length::ZERO));
                (Length::ZERO, first(Some(direction)).into_iter().chain(for_both).min())
            };
            let length = self.tracks[track].length;
            let until = to.unwrap_or(length);
            if from < until {
                stretches.push(Stretch {
                    source: change.element,
                    series: Some(key.series),
                    role,
                    track,
                    span: direction.pick(from..until, length - until..length - from),
                    limit: SpeedLimit::new(speed, key.direction.map(|_| direction)),
                });
            }
            if to.is_some() {
                return;
            }
        }
    }

    /// A track, and those that follow it end to end. A ring ends with its first track again.
    fn road(&self, track: usize, direction: Direction) -> impl Iterator<Item = (usize, Direction)> {
        let next = |&(track, direction): &(usize, Direction)| {
            let &(next, entry) = self.joints.get(&(track, direction.pick(End::End, End::Start)))?;
            Some((next, entry.inward()))
        };
        std::iter::successors(Some((track, direction)), next).take(self.tracks.len() + 1)
    }
}

type Reading<'x> = (Series<'x>, Option<Direction>, Role, Value);

fn speed_change<'x>(
    change: Element<'x>,
    is_lasting: bool,
    profiles: &Profiles<'_, 'x>,
    notes: &mut Notes,
) -> Reading<'x> {
    if has_unclear_direction(change) {
        notes
            .fault(change, "holds in a direction that is not known, and was taken to hold in both");
    }
    if change.attr("mandatoryStop").is_some() && change.flag("mandatoryStop") != Some(false) {
        let assumption =
            "A mandatory stop (mandatoryStop) was left out, so no train is made to stop";
        notes.assume(change, assumption);
    }

    let (group, categories) = (profiles.group(change), CATEGORIES.map(|name| change.attr(name)));
    let profile = change.attr("profileRef").filter(|_| group.is_none());
    let role = if !is_lasting {
        let assumption = "A speed that is not in use at all times holds only where it is lower";
        notes.assume(change, assumption);
        Role::Restriction
    } else if categories == [None; 2] {
        profiles.role(change, notes)
    } else {
        profiles.role(change, notes).max(Role::Category)
    };

    let in_group = group.map(|group| profiles.speeds_in_group(group, notes)).unwrap_or_default();
    // A group that has no speed for all trains gives its change none either.
    let role = in_group.keys().next().map_or(role, |&widest| role.max(widest));
    let grouped = in_group.into_values().min();
    let value = match (value(change, notes), grouped) {
        (Value::Speed(stated), Some(grouped)) => {
            if stated != grouped {
                let assumption = "Of a change's own speed and its group's, the lower was kept";
                notes.assume(change, assumption);
            }
            Value::Speed(stated.min(grouped))
        }
        (Value::End | Value::Unknown, Some(grouped)) => Value::Speed(grouped),
        (stated, None) => stated,
    };
    if value == Value::Unknown && change.attr("vMax").is_none() {
        notes.fault(change, "has no vMax");
    } else if value == Value::End && role == Role::General {
        let assumption = "The file states no line speed beyond the end of a speed, so the \
                          project's applies there";
        notes.assume(change, assumption);
    }
    (Series::Trains { profile, categories }, facing(change).direction(), role, value)
}

fn electrification_change<'x>(change: Element<'x>, notes: &mut Notes) -> Reading<'x> {
    // A contact line is the same both ways, so `up` only says on which side the new one lies.
    let direction = facing(change).direction().filter(|&stated| stated == Direction::Backward);
    let value = if change.attr("vMax").is_some() { value(change, notes) } else { Value::End };
    (Series::Electrification, direction, Role::Restriction, value)
}
