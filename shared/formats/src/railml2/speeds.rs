//! Speeds. The source states them for many kinds of train, and the project keeps the lowest.

mod changes;
mod profiles;

use std::ops::Range;

use pointwork_layout::{Length, RangeKind, SpeedLimit};

use self::changes::{Changes, Series, Value};
use self::profiles::{Profiles, Role};
use super::states::States;
use super::topology::Joints;
use super::{AttributeGroups, SourceTrack};
use crate::draft::{Coverage, Draft, END_OF_LIMIT, LineSpeed, Notes, Trains};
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

    let (mut line_speeds, mut ids) = (Vec::new(), Vec::new());
    for Stretch { source, series, role, track, span, limit } in stretches {
        let id = match series {
            Some(_) => source.attr("id").unwrap_or("speed").to_owned(),
            None => format!("{}.speed", tracks[track].id),
        };
        let trains = match (role, series) {
            (Role::General, _) => Trains::All,
            (Role::Category, Some(series)) => Trains::Categories(vec![series]),
            (Role::Category, None) | (Role::Exceptional, _) => Trains::Exceptional,
            (Role::Restriction, _) => {
                tracks[track].cover(&id, span, RangeKind::SpeedRestriction(limit), draft);
                continue;
            }
        };
        line_speeds.push(LineSpeed { source, track, span, limit, trains });
        ids.push(id);
    }
    let coverage = Coverage::of(&line_speeds, &mut draft.notes);
    for (speed, id) in line_speeds.iter().zip(ids) {
        for (span, kind) in coverage.ranges(speed, &mut draft.notes) {
            tracks[speed.track].cover(&id, span, kind, draft);
        }
    }
}

/// Reads `vMax`.
fn value(element: Element<'_>, notes: &mut Notes) -> Value {
    if element.word("vMax") == "end" {
        return Value::End;
    }
    match notes.speed(element, "vMax") {
        Some(speed) if speed >= END_OF_LIMIT => Value::End,
        Some(speed) => Value::Speed(speed),
        None => Value::Unknown,
    }
}
