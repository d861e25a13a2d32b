//! Speeds. The source states them for many kinds of train, and the project keeps the lowest.

mod changes;
mod profiles;

use std::collections::HashMap;
use std::ops::Range;

use pointwork_layout::{Direction, Length, RangeKind, Speed, SpeedLimit};

use self::changes::{Changes, Series, Value};
use self::profiles::{Profiles, Role};
use super::states::States;
use super::topology::Joints;
use super::{AttributeGroups, SourceTrack};
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// A speed that holds on a part of one `<track>`.
struct Stretch<'x> {
    source: Element<'x>,
    /// The series of changes that it comes from, if it comes from one.
    series: Option<Series<'x>>,
    role: Role,
    track: usize,
    span: Range<Length>,
    limit: SpeedLimit,
}

pub fn read<'x>(
    infrastructure: Element<'x>,
    tracks: &[SourceTrack<'x>],
    joints: &Joints,
    attributes: &AttributeGroups<'x>,
    states: States,
    draft: &mut Draft<'x>,
) {
    let profiles = Profiles::read(infrastructure, attributes, states, &mut draft.notes);
    let mut stretches = Changes::read(tracks, joints, &profiles, draft).stretches(&mut draft.notes);
    choose_base(&mut stretches);
    for (number, track) in tracks.iter().enumerate() {
        for group in attributes.of(track) {
            let Some(group) = group else {
                let assumption =
                    "An attribute group that a track names is missing, with its speeds";
                draft.notes.assume(track.element, assumption);
                continue;
            };
            let speeds = profiles.speeds_in_group(group, &mut draft.notes);
            stretches.extend(speeds.into_iter().map(|(role, speed)| Stretch {
                source: track.element,
                series: None,
                role,
                track: number,
                span: Length::ZERO..track.length,
                limit: SpeedLimit::new(speed, None),
            }));
        }
    }

    let general = GeneralSpeeds::of(&stretches);
    for stretch in stretches {
        let kind = match stretch.role {
            Role::General => RangeKind::Speed(stretch.limit),
            Role::Conditional if general.cover(&stretch) => RangeKind::Speed(stretch.limit),
            Role::Conditional => {
                let assumption = "A speed for some trains, where the others have none, became a \
                                  restriction, which raises no line speed";
                draft.notes.assume(stretch.source, assumption);
                RangeKind::SpeedRestriction(stretch.limit)
            }
            Role::Restriction => RangeKind::SpeedRestriction(stretch.limit),
        };
        let track = &tracks[stretch.track];
        let id = match stretch.series {
            Some(_) => stretch.source.attr("id").unwrap_or("speed"),
            None => &format!("{}.speed", track.id),
        };
        track.cover(id, stretch.span, kind, draft);
    }
}

/// If every series is for some trains only, the one with the lowest speed stands for all trains.
fn choose_base(stretches: &mut [Stretch<'_>]) {
    if stretches.iter().any(|stretch| stretch.role == Role::General) {
        return;
    }
    let conditional = stretches.iter().filter(|stretch| stretch.role == Role::Conditional);
    let base = conditional.min_by_key(|stretch| stretch.limit.speed).and_then(|base| base.series);
    for stretch in stretches {
        if stretch.role == Role::Conditional && stretch.series == base {
            stretch.role = Role::General;
        }
    }
}

/// The parts of each track on which all trains have a line speed, in order and not touching.
struct GeneralSpeeds(HashMap<(usize, Direction), Vec<Range<Length>>>);

impl GeneralSpeeds {
    fn of(stretches: &[Stretch<'_>]) -> Self {
        let mut general = Vec::from_iter(stretches.iter().filter(|one| one.role == Role::General));
        general.sort_by_key(|stretch| stretch.span.start);
        let mut parts = HashMap::<_, Vec<Range<Length>>>::new();
        for stretch in general {
            for direction in stretch.directions() {
                let parts = parts.entry((stretch.track, direction)).or_default();
                match parts.last_mut() {
                    Some(last) if stretch.span.start <= last.end => {
                        last.end = last.end.max(stretch.span.end);
                    }
                    _ => parts.push(stretch.span.clone()),
                }
            }
        }
        Self(parts)
    }

    fn cover(&self, stretch: &Stretch<'_>) -> bool {
        stretch.directions().all(|direction| {
            let parts = self.0.get(&(stretch.track, direction)).map_or(&[][..], Vec::as_slice);
            let reaching = parts.get(parts.partition_point(|part| part.end < stretch.span.end));
            reaching.is_some_and(|part| part.start <= stretch.span.start)
        })
    }
}

impl Stretch<'_> {
    fn directions(&self) -> impl Iterator<Item = Direction> {
        Direction::BOTH.into_iter().filter(|&direction| self.limit.applies(direction))
    }
}

/// Reads `vMax`.
fn value(element: Element<'_>, notes: &mut Notes) -> Value {
    /// Before railML 2.3, 999.9 stood for `end`. No later file means it as a speed either.
    const END: Speed = Speed::whole(999);
    if element.word("vMax") == "end" {
        return Value::End;
    }
    match notes.speed(element, "vMax") {
        Some(speed) if speed >= END => Value::End,
        Some(speed) => Value::Speed(speed),
        None => Value::Unknown,
    }
}
