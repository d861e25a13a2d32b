//! The fields of objects and ranges.

use pointwork_compiler::control::name_section;
use pointwork_drawing::kilometres;
use pointwork_layout::{
    ASSUMED_SPEED, Change, Direction, Element, End, Feature, Gradient, Id, Kilometrage, Length,
    Object, ObjectKind, PassedBy, Platform, Project, Range, RangeKind, ReleaseSpeed, Signal,
    SignalKind, SpecialBrake, SpeedLimit,
};

use super::{
    Field, ID, NAME, Property, SIDES, WORKINGS, bare, direction, direction_text, side, side_text,
    simple, working, working_text,
};
use crate::entry::{self, Entered, optional};

const DIRECTIONS: &[&str] = &["forward", "backward", "both"];
const ANSWERS: &[&str] = &["yes", "no"];
const OBJECT_KINDS: &[&str] = &[
    "main signal",
    "marker board",
    "distant signal",
    "shunting signal",
    "sign",
    "detector",
    "balise group",
    "derailer",
    "reference point",
];
const PASSING: &[&str] = &["", "trains", "shunting"];
const PASSED_BY: [Option<PassedBy>; 3] = [None, Some(PassedBy::Trains), Some(PassedBy::Shunting)];
const RESTORING: &[&str] = &["", "derailing"];
const RANGE_KINDS: &[&str] = &[
    "gradient",
    "speed",
    "speed restriction",
    "reduced adhesion",
    "brake inhibition",
    "platform",
    "kilometrage",
];
const BRAKES: [&str; 4] = {
    let [a, b, c, d] = SpecialBrake::ALL;
    [a.noun(), b.noun(), c.noun(), d.noun()]
};
const FEATURES: [(&str, Feature); 4] = [
    ("blades", Feature::Blades),
    ("frog", Feature::Frog),
    ("guard rail", Feature::GuardRail),
    ("other", Feature::Other),
];

pub const COORDINATE: Field = Field::read_only(Property::Coordinate, |project, element| {
    let at = project.geometry.coordinates.get(element.id())?;
    Some(format!("{:.3} {:.3}", at.0.value(), at.1.value()))
});

const TRACK: Field = Field::typed(
    Property::Track,
    "",
    |_, element| match element {
        Element::Object(Object { track, .. }) | Element::Range(Range { track, .. }) => {
            Some(track.to_string())
        }
        _ => None,
    },
    |change, mut element, text| {
        let track = track_called(change.project(), text)?;
        match &mut element {
            Element::Object(object) => {
                if meet_head_on(change.project(), [&object.track, &track]) {
                    object.sections = std::mem::take(&mut object.sections).reversed();
                }
                object.track = track;
            }
            Element::Range(range) => range.track = track,
            _ => {}
        }
        change.replace(element);
        Ok(())
    },
);

pub static OBJECT: [Field; 26] = [
    ID,
    NAME,
    simple!(chosen(Property::Kind, OBJECT_KINDS), Object object, Some(object.kind.noun().into()), |text| {
        match (object_kind(text, object.kind.direction()), &mut object.kind) {
            // A signal of another kind keeps its other data.
            (ObjectKind::Signal(new), ObjectKind::Signal(signal)) => {
                signal.kind = new.kind;
                signal.calls_on &= new.kind == SignalKind::Shunting;
            }
            // Only a detector names sections.
            (new, kind) => (*kind, object.sections) = (new, Default::default()),
        }
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.passed_by = signal.passed_by.filter(|_| signal.kind.bounds_routes());
            signal.repeater &= signal.kind == SignalKind::Distant;
            signal.sighting = signal.sighting.filter(|_| signal.kind != SignalKind::Sign);
        }
        // It would be hidden on a signal at which no move stops.
        if let (None, ObjectKind::Signal(signal)) = (object.governed_direction(), &mut object.kind) {
            signal.cannot_show_stop = false;
            signal.end_only = false;
        }
    }),
    TRACK,
    simple!(typed(Property::Offset, "m"), Object object, Some(bare(Some(object.offset))), |text| object.offset = entry::length(text)?),
    simple!(
        chosen(Property::Direction, DIRECTIONS),
        Object object,
        (!matches!(object.kind, ObjectKind::Detector | ObjectKind::ReferencePoint(_))).then(|| direction_text(object.kind.direction())),
        |text| match &mut object.kind {
            ObjectKind::Signal(signal) => signal.direction = direction(text).ok_or("A signal governs one direction.")?,
            ObjectKind::BaliseGroup(group) => group.direction = direction(text),
            ObjectKind::Derailer(derailer) => derailer.direction = direction(text),
            _ => {}
        }
    ),
    simple!(typed(Property::DangerPoint, "m"), Object object, stop_signal(object).map(|signal| bare(signal.danger_point)), |text| {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.danger_point = optional(text, entry::length)?;
        }
    }),
    simple!(
        typed(Property::ReleaseSpeed, "km/h"),
        Object object,
        stop_signal(object).map(|signal| match signal.release_speed {
            None => "computed".into(),
            Some(ReleaseSpeed::National) => "national".into(),
            Some(ReleaseSpeed::Given(speed)) => bare(Some(speed)),
        }),
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.release_speed = match text.to_lowercase().as_str() {
                "" | "computed" => None,
                "national" => Some(ReleaseSpeed::National),
                _ => Some(ReleaseSpeed::Given(entry::speed(text).map_err(|reason| reason + " Or type computed, or national.")?)),
            };
        }
    ),
    simple!(
        chosen(Property::ShowsStop, ANSWERS),
        Object object,
        match (object.kind, object.governed_direction()) {
            (ObjectKind::Signal(signal), Some(_)) => Some(ANSWERS[usize::from(signal.cannot_show_stop)].into()),
            _ => None,
        },
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.cannot_show_stop = text == "no";
        }
    ),
    simple!(typed(Property::OverlapGradient, "‰"), Object object, stop_signal(object).map(|signal| bare(signal.overlap_gradient)), |text| {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.overlap_gradient = optional(text, entry::gradient)?;
        }
    }),
    simple!(typed(Property::OverlapChoice, "km/h"), Object object, stop_signal(object).map(|signal| bare(signal.overlap_choice)), |text| {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.overlap_choice = optional(text, entry::speed)?;
        }
    }),
    simple!(
        chosen(Property::CallsOn, ANSWERS),
        Object object,
        match object.kind {
            ObjectKind::Signal(signal) if signal.kind == SignalKind::Shunting => Some(ANSWERS[usize::from(!signal.calls_on)].into()),
            _ => None,
        },
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.calls_on = text == "yes";
        }
    ),
    simple!(
        chosen(Property::StartsRoutes, ANSWERS),
        Object object,
        match (object.kind, object.governed_direction()) {
            (ObjectKind::Signal(signal), Some(_)) => Some(ANSWERS[usize::from(signal.end_only)].into()),
            _ => None,
        },
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.end_only = text == "no";
        }
    ),
    simple!(
        chosen(Property::PassedBy, PASSING),
        Object object,
        stop_signal(object).and_then(|signal| PASSED_BY.iter().position(|&routes| routes == signal.passed_by)).map(|at| PASSING[at].into()),
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.passed_by = PASSING.iter().position(|&word| word == text).and_then(|at| PASSED_BY[at]);
        }
    ),
    simple!(
        typed(Property::Balises, ""),
        Object object,
        if let ObjectKind::BaliseGroup(group) = object.kind { Some(bare(group.balises)) } else { None },
        |text| match optional(text, |text| entry::whole(text, ""))? {
            Some(9..) => return Err("A group has at most 8 balises.".into()),
            count => if let ObjectKind::BaliseGroup(group) = &mut object.kind {
                group.balises = count;
            },
        }
    ),
    simple!(
        typed(Property::NidBg, ""),
        Object object,
        if let ObjectKind::BaliseGroup(group) = object.kind { Some(bare(group.number)) } else { None },
        |text| if let ObjectKind::BaliseGroup(group) = &mut object.kind {
            let number = |text: &str| text.parse().ok().filter(|&nid_bg| nid_bg <= 16382).ok_or("Enter a whole number from 0 to 16382.".into());
            group.number = optional(text, number)?;
        }
    ),
    simple!(
        chosen(Property::DerailsTo, SIDES),
        Object object,
        if let ObjectKind::Derailer(derailer) = object.kind { Some(side_text(derailer.side)) } else { None },
        |text| if let ObjectKind::Derailer(derailer) = &mut object.kind {
            derailer.side = side(text);
        }
    ),
    simple!(
        chosen(Property::Feature, &[FEATURES[0].0, FEATURES[1].0, FEATURES[2].0, FEATURES[3].0]),
        Object object,
        FEATURES.iter().find(|known| object.kind == ObjectKind::ReferencePoint(known.1)).map(|known| known.0.into()),
        |text| object.kind = FEATURES.iter().find(|known| known.0 == text).map_or(object.kind, |known| ObjectKind::ReferencePoint(known.1))
    ),
    Field::read_only(Property::AtKm, |project, element| {
        let Element::Object(object) = element else { return None };
        kilometrage_at(project, &object.track, object.offset).map(kilometres)
    }),
    simple!(
        chosen(Property::WorkedBy, WORKINGS),
        Object object,
        if let ObjectKind::Derailer(derailer) = object.kind { Some(working_text(derailer.worked)) } else { None },
        |text| if let ObjectKind::Derailer(derailer) = &mut object.kind {
            derailer.worked = working(text);
        }
    ),
    simple!(
        chosen(Property::RestoresTo, RESTORING),
        Object object,
        if let ObjectKind::Derailer(derailer) = object.kind { Some(RESTORING[usize::from(derailer.restores)].into()) } else { None },
        |text| if let ObjectKind::Derailer(derailer) = &mut object.kind {
            derailer.restores = text == RESTORING[1];
        }
    ),
    Field::typed(
        Property::SectionForward,
        "",
        |_, element| section_name(element, Direction::Forward),
        |change, element, text| enter_section_name(change, &element, Direction::Forward, text),
    ),
    Field::typed(
        Property::SectionBackward,
        "",
        |_, element| section_name(element, Direction::Backward),
        |change, element, text| enter_section_name(change, &element, Direction::Backward, text),
    ),
    simple!(
        chosen(Property::Repeater, ANSWERS),
        Object object,
        match object.kind {
            ObjectKind::Signal(signal) if signal.kind == SignalKind::Distant => Some(ANSWERS[usize::from(!signal.repeater)].into()),
            _ => None,
        },
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.repeater = text == "yes";
        }
    ),
    simple!(
        typed(Property::Sighting, "m"),
        Object object,
        match object.kind {
            ObjectKind::Signal(signal) if signal.kind != SignalKind::Sign => Some(bare(signal.sighting)),
            _ => None,
        },
        |text| if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.sighting = optional(text, entry::length)?;
        }
    ),
    COORDINATE,
];

pub static RANGE: [Field; 12] = [
    ID,
    NAME,
    simple!(chosen(Property::Kind, RANGE_KINDS), Range range, Some(range.kind.noun().into()), |text| {
        range.kind = range_kind(text, limit(range))
    }),
    TRACK,
    simple!(typed(Property::From, "m"), Range range, Some(bare(Some(range.from))), |text| range.from = entry::length(text)?),
    simple!(typed(Property::To, "m"), Range range, Some(bare(Some(range.to))), |text| range.to = entry::length(text)?),
    simple!(
        typed(Property::Gradient, "‰"),
        Range range,
        if let RangeKind::Gradient(gradient) = range.kind { Some(bare(Some(gradient))) } else { None },
        |text| range.kind = RangeKind::Gradient(entry::gradient(text)?)
    ),
    simple!(typed(Property::Speed, "km/h"), Range range, limit(range).map(|limit| bare(Some(limit.speed))), |text| {
        if let RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) = &mut range.kind {
            limit.speed = entry::speed(text)?;
        }
    }),
    simple!(
        chosen(Property::Direction, DIRECTIONS),
        Range range,
        match range.kind {
            RangeKind::Kilometrage(kilometrage) => Some(direction_text(Some(kilometrage.rising))),
            _ => limit(range).map(|limit| direction_text(limit.direction)),
        },
        |text| match &mut range.kind {
            RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) => limit.direction = direction(text),
            RangeKind::Kilometrage(kilometrage) => kilometrage.rising = direction(text).ok_or("Kilometrage rises in one direction.")?,
            _ => {}
        }
    ),
    simple!(
        chosen(Property::Side, SIDES),
        Range range,
        if let RangeKind::Platform(platform) = range.kind { Some(side_text(platform.side)) } else { None },
        |text| range.kind = RangeKind::Platform(Platform::on(side(text)))
    ),
    simple!(
        chosen(Property::Brake, &BRAKES),
        Range range,
        if let RangeKind::BrakeInhibition(brake) = range.kind { Some(brake.noun().into()) } else { None },
        |text| range.kind = SpecialBrake::ALL.into_iter().find(|brake| brake.noun() == text).map_or(range.kind, RangeKind::BrakeInhibition)
    ),
    simple!(
        typed(Property::StartsAt, "km"),
        Range range,
        if let RangeKind::Kilometrage(kilometrage) = range.kind { Some(kilometres(kilometrage.start)) } else { None },
        |text| if let RangeKind::Kilometrage(kilometrage) = &mut range.kind {
            kilometrage.start = entry::kilometrage(text)?;
        }
    ),
];

fn section_name(element: &Element, toward: Direction) -> Option<String> {
    let Element::Object(object) = element else { return None };
    (object.kind == ObjectKind::Detector).then(|| object.sections.toward(toward).into())
}

fn enter_section_name(
    change: &mut Change<'_>,
    detector: &Element,
    toward: Direction,
    name: &str,
) -> Entered<()> {
    name_section(change, detector.id(), toward, name);
    Ok(())
}

/// Whether a train can pass from one track to the other, and their directions are opposed.
fn meet_head_on(project: &Project, tracks: [&Id; 2]) -> bool {
    let [Some(one), Some(other)] = tracks.map(|track| project.tracks.get(track)) else {
        return false;
    };
    End::BOTH.into_iter().any(|end| {
        let (from, to) = (one.at(end), other.at(end));
        let node = project.nodes.get(&from.node).filter(|_| from.node == to.node);
        node.is_some_and(|node| node.kind.joins(from.port, to.port))
    })
}

fn stop_signal(object: &Object) -> Option<Signal> {
    if let ObjectKind::Signal(signal) = object.kind {
        signal.kind.bounds_routes().then_some(signal)
    } else {
        None
    }
}

fn limit(range: &Range) -> Option<SpeedLimit> {
    if let RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) = range.kind {
        Some(limit)
    } else {
        None
    }
}

fn object_kind(noun: &str, direction: Option<Direction>) -> ObjectKind {
    let signals = SignalKind::ALL
        .map(|kind| ObjectKind::signal(kind, direction.unwrap_or(Direction::Forward)));
    let others = [
        ObjectKind::balise_group(direction, None),
        ObjectKind::derailer(direction, None),
        ObjectKind::ReferencePoint(Feature::Other),
    ];
    signals
        .into_iter()
        .chain(others)
        .find(|kind| kind.noun() == noun)
        .unwrap_or(ObjectKind::Detector)
}

fn range_kind(noun: &str, limit: Option<SpeedLimit>) -> RangeKind {
    let limit = limit.unwrap_or(SpeedLimit::new(ASSUMED_SPEED, None));
    let kinds = [
        RangeKind::Gradient(Gradient::ZERO),
        RangeKind::Speed(limit),
        RangeKind::SpeedRestriction(limit),
        RangeKind::BrakeInhibition(SpecialBrake::MagneticShoe),
        RangeKind::Platform(Platform::default()),
        RangeKind::Kilometrage(Kilometrage::new(Length::ZERO, Direction::Forward)),
    ];
    kinds.into_iter().find(|kind| kind.noun() == noun).unwrap_or(RangeKind::ReducedAdhesion)
}

/// Finds a track by its id, or by a name that only one track has.
fn track_called(project: &Project, text: &str) -> Entered<Id> {
    let named = Vec::from_iter(
        project.tracks.iter().filter(|track| track.name == text && !text.is_empty()),
    );
    match (project.tracks.get(text), &named[..]) {
        (Some(track), _) | (None, &[track]) => Ok(track.id.clone()),
        (None, []) => Err(format!("There is no track “{text}”.")),
        (None, _) => Err(format!("{} tracks are called “{text}”. Use the id.", named.len())),
    }
}

fn kilometrage_at(project: &Project, track: &Id, offset: Length) -> Option<Length> {
    let mut covering = project
        .ranges
        .iter()
        .filter(|range| (range.from..=range.to).contains(&offset) && range.track == *track);
    covering.find_map(|range| {
        if let RangeKind::Kilometrage(km) = range.kind {
            Some(km.after(offset - range.from))
        } else {
            None
        }
    })
}
