//! Detectors, derailers, platforms and the stretches on which a brake is banned.

use pointwork_layout::{Length, ObjectKind, Platform, RangeKind, SpecialBrake};

use super::states::States;
use super::working::Workings;
use super::{SourceTrack, facing, has_unclear_direction};
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

pub fn read<'x>(
    track: &SourceTrack<'x>,
    states: States,
    workings: &Workings<'x>,
    draft: &mut Draft<'x>,
) {
    let groups = track.element.all("ocsElements").chain(track.element.all("trackElements"));
    for group in groups.flat_map(ElementExt::elements) {
        for element in group.elements() {
            let notes = &mut draft.notes;
            match (group.tag(), element.tag()) {
                ("trainDetectionElements", "trainDetector" | "trackCircuitBorder")
                    if states.admit(element, notes) && bounds_sections(element, notes) =>
                {
                    track.add_objects(element, element, vec![ObjectKind::Detector], draft);
                }
                ("derailers", "derailer") if states.admit(element, notes) => {
                    let kind = derailer(element, workings, notes);
                    track.add_objects(element, element, vec![kind], draft);
                }
                ("platformEdges", "platformEdge") if states.admit(element, notes) => {
                    add_platform(track, element, draft);
                }
                // A ban holds whatever its state, since it can only lengthen a braking distance.
                ("trackConditions", "trackCondition") => add_brake_ban(track, element, draft),
                _ => {}
            }
        }
    }
}

/// Whether a detector can prove a section clear. One that cannot gets a note.
fn bounds_sections(detector: Element<'_>, notes: &mut Notes) -> bool {
    let is_stated_as_not =
        |name, value| detector.attr(name).is_some() && detector.flag(name) != Some(value);
    let assumption = if is_stated_as_not("virtual", false) || detector.word("medium") == "manual" {
        "A detector that is virtual or manual was left out"
    } else if is_stated_as_not("axleCounting", true) {
        "A detector that counts no axles bounds no section, and was left out"
    } else if !matches!(detector.word("detectionObject").as_str(), "" | "wheel" | "axle" | "train")
    {
        "A detector for something other than wheels, axles or trains was left out"
    } else {
        return true;
    };
    notes.assume(detector, assumption);
    false
}

fn derailer<'x>(element: Element<'x>, workings: &Workings<'x>, notes: &mut Notes) -> ObjectKind {
    if has_unclear_direction(element) {
        notes.fault(element, "acts in a direction that is not known, and was taken to act in both");
    } else if element.attr("dir").is_none() {
        notes.assume(element, "A derailer with no direction was taken to act in both");
    }
    let mut kind = ObjectKind::derailer(facing(element).direction(), element.side("derailSide"));
    if let ObjectKind::Derailer(derailer) = &mut kind {
        derailer.worked = workings.of(element, notes);
    }
    kind
}

fn add_platform<'x>(track: &SourceTrack<'x>, edge: Element<'x>, draft: &mut Draft<'x>) {
    let length = edge.loose_number("length").and_then(Length::from_metres);
    let length = length.filter(|&length| length > Length::ZERO);
    let Some((from, length)) = track.loose_offset(edge).zip(length) else {
        return draft.notes.skip(edge);
    };
    let span = from..from + length;
    if !track.holds(&span) {
        draft.notes.assume(edge, "A platform that reaches beyond its track was cut short there");
    }
    let kind = RangeKind::Platform(Platform::on(edge.side("side")));
    track.cover(edge.attr("id").unwrap_or("platform"), span, kind, draft);
}

fn add_brake_ban<'x>(track: &SourceTrack<'x>, condition: Element<'x>, draft: &mut Draft<'x>) {
    let brake = match condition.word("type").as_str() {
        "noregenerativebrake" => SpecialBrake::Regenerative,
        "noeddycurrentbrake" => SpecialBrake::EddyCurrent,
        "nomagneticshoebrake" => SpecialBrake::MagneticShoe,
        _ => return draft.notes.skip(condition),
    };
    let positive = |metres| Length::from_metres(metres).filter(|&length| length > Length::ZERO);
    let length = draft.notes.required(condition, "length", positive);
    let Some((from, length)) = track.offset(condition, draft).zip(length) else { return };
    let span = from..from + length;
    if !track.holds(&span) {
        draft.notes.fault(condition, "reaches beyond its track, and was cut short there");
    }
    let kind = RangeKind::BrakeInhibition(brake);
    track.cover(condition.attr("id").unwrap_or("condition"), span, kind, draft);
}
