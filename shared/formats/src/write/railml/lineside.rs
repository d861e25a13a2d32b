//! Tracks, objects and ranges.

use pointwork_layout::{
    BaliseGroup, Direction, Object, ObjectKind, Range, RangeKind, ReleaseSpeed, SectionNames,
    Signal, SignalKind, SpecialBrake, Working,
};

use super::locations::linear_location;
use super::tag::word;
use super::{Export, Groups, RailmlVersion, Tag, added, escaped, geometry, interlocking};
use crate::railml3::extensions::REGISTER;

pub fn write(export: &Export<'_, '_>, functional: &mut Groups, geometry: &mut Groups) {
    let project = export.project;
    for track in &project.tracks {
        let id = added(&track.id, "track");
        let element = Tag::with_id("track", &id)
            .named(&track.name)
            .child(export.whole(&id, track))
            .fact("length_assumed", track.length_assumed.then_some(true))
            .text_fact("local_area", &track.local_area);
        let element = match export.version {
            // 3.2 asks for a type, and a project does not tell its tracks apart.
            RailmlVersion::V3_2 => element.set("type", "mainTrack"),
            RailmlVersion::V3_3 => element.children(track.out_of_use.then(closed)),
        };
        functional.add("tracks", element);
    }
    for number in 0..project.objects.len() {
        write_object(export, number, functional, geometry);
    }
    for range in &project.ranges {
        write_range(export, range, functional, geometry);
    }
    for (number, (track, span, limit)) in export.layout.at_line_speed().into_iter().enumerate() {
        let id = added(&track.id, format!("line{number}"));
        let over = linear_location(&id, limit.direction, export.part(&track.id, &span, None));
        let section = Tag::with_id("speedSection", &id).set("maxSpeed", limit.speed.value());
        functional.add("speeds", section.child(over));
    }
}

/// The tracks that are out of use, which railML 3.2 lists apart from the tracks themselves.
pub fn closed_tracks(export: &Export<'_, '_>) -> Option<Tag> {
    let tracks = export.project.tracks.iter().filter(|track| track.out_of_use);
    let states = Vec::from_iter(tracks.map(|track| {
        closed()
            .set("id", added(&track.id, "state"))
            .set("refersToElement", added(&track.id, "track"))
    }));
    (export.version == RailmlVersion::V3_2 && !states.is_empty()).then(|| {
        let state = Tag::with_id("infrastructureState", "_x_state").set("value", "operational");
        Tag::new("infrastructureStates").child(state.children(states))
    })
}

fn closed() -> Tag {
    Tag::new("elementState").set("value", "closed")
}

fn write_object(
    export: &Export<'_, '_>,
    number: usize,
    functional: &mut Groups,
    geometry: &mut Groups,
) {
    let object: &Object = &export.project.objects[number];
    let id = escaped(&object.id);
    let surveyed = geometry::surveyed(export.project, &object.id);
    let at =
        export.spot(&id, &object.track, object.offset, surveyed).facing(object.kind.direction());
    let placed = |name, at| Tag::with_id(name, &id).named(&object.name).child(at);
    match object.kind {
        ObjectKind::Signal(signal) => {
            functional.add("signalsIS", as_signal(placed("signalIS", at), signal, export.version));
        }
        ObjectKind::Detector => {
            // The sections have their names. This says which of their detectors keeps each.
            let names = Some(&object.sections).filter(|&names| *names != SectionNames::default());
            let element = placed("trainDetectionElement", at).fact("sections", names);
            functional.add("trainDetectionElements", element);
        }
        ObjectKind::BaliseGroup(group) => {
            let element = as_balise_group(placed("baliseGroup", at), group, number, export);
            functional.add("baliseGroups", element);
        }
        ObjectKind::Derailer(derailer) => {
            // The standard looks in the derailer's direction, and the project along the track.
            let is_turned = derailer.direction == Some(Direction::Backward);
            let side = derailer.side.map(|side| if is_turned { side.other() } else { side });
            let element = placed("derailerIS", at)
                .maybe("derailSide", side.map(word))
                .fact("key_locked", (derailer.worked == Working::KeyLocked).then_some(true))
                .fact("restores", derailer.restores.then_some(true));
            functional.add("derailersIS", element);
        }
        ObjectKind::ReferencePoint(feature) => {
            let name = Tag::name("name", &object.name).set("description", word(feature));
            geometry.add("geometryPoints", Tag::with_id("geometryPoint", &id).children([name, at]));
        }
    }
}

fn as_signal(element: Tag, signal: Signal, version: RailmlVersion) -> Tag {
    let (function, is_board) =
        (interlocking::function(signal.kind), signal.kind == SignalKind::MarkerBoard);
    // Every marker board is fixed, so one that stops no train must be virtual.
    let is_virtual_board = is_board && signal.cannot_show_stop;
    let movement = function.map(|_| Tag::new("isTrainMovementSignal"));
    let element = element
        .set("isSwitchable", function.is_some() && !is_board && !signal.cannot_show_stop)
        .fact("overlap_gradient_per_mille", signal.overlap_gradient)
        .fact("overlap_choice_kmh", signal.overlap_choice)
        .fact("end_only", signal.end_only.then_some(true))
        .fact("passed_by", signal.passed_by)
        .fact("calls_on", signal.calls_on.then_some(true))
        .fact("repeater", signal.repeater.then_some(true))
        .fact("sighting_mm", signal.sighting);
    let (element, movement) = match version {
        RailmlVersion::V3_2 => {
            // Only the interlocking states the function, so a copy of this element would have none.
            let kind = function.map(|function| {
                let rulebook = format!("{REGISTER}function");
                Tag::new("typeDesignator").set("rulebook", rulebook).set("entry", function)
            });
            let national = signal.release_speed.filter(|&speed| speed == ReleaseSpeed::National);
            let element = element.fact("virtual", is_virtual_board.then_some(true));
            (element.fact("release_speed", national).children(kind), movement)
        }
        RailmlVersion::V3_3 => (element, movement.map(|part| part.maybe("type", function))),
    };
    let construction = (is_virtual_board && version == RailmlVersion::V3_3)
        .then(|| Tag::new("signalConstruction").set("type", "virtual"));
    element
        .children(is_board.then(|| Tag::new("isEtcsSignal")))
        .children(movement)
        .children(construction)
}

/// `number` is the group's number among the project's objects.
fn as_balise_group(
    element: Tag,
    group: BaliseGroup,
    number: usize,
    export: &Export<'_, '_>,
) -> Tag {
    let compiled = &export.compiled.balises;
    let found = compiled.binary_search_by_key(&number, |group| group.object).ok();
    let derived = found.filter(|_| group.number.is_none()).map(|at| compiled[at].number);
    let identity = group.number.or(derived).map(|nid_bg| {
        Tag::new("isEurobaliseGroup")
            .set("countryID", export.project.settings.links.nid_c)
            .set("groupID", nid_bg)
    });
    element
        .maybe("numberOfBalisesInGroup", group.balises)
        .fact("derived_number", derived)
        .child(Tag::new("applicationType").set("value", "ETCS"))
        .children(identity)
}

fn write_range(
    export: &Export<'_, '_>,
    range: &Range,
    functional: &mut Groups,
    geometry: &mut Groups,
) {
    let (id, span) = (escaped(&range.id), range.from..range.to);
    let over = |name, id: &str, direction, part| {
        Tag::with_id(name, id).named(&range.name).child(linear_location(id, direction, part))
    };
    let located = |name, id: &str, direction| {
        over(name, id, direction, export.part(&range.track, &span, None))
    };
    let mut restrict = |id: &str, kind| {
        functional.add("restrictionAreas", located("restrictionArea", id, None).set("type", kind));
    };
    match range.kind {
        RangeKind::Gradient(gradient) => {
            let curve = located("gradientCurve", &id, Some(Direction::Forward));
            geometry.add(
                "gradientCurves",
                curve.set("curveType", "straight").set("gradient", gradient.value()),
            );
        }
        RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) => {
            let section = located("speedSection", &id, limit.direction)
                .set("maxSpeed", limit.speed.value())
                .set("isTemporary", matches!(range.kind, RangeKind::SpeedRestriction(_)));
            functional.add("speeds", section);
        }
        RangeKind::ReducedAdhesion => restrict(&id, "other:reducedAdhesion"),
        RangeKind::BrakeInhibition(SpecialBrake::Regenerative) => {
            restrict(&id, "noRegenerativeBrake")
        }
        RangeKind::BrakeInhibition(SpecialBrake::MagneticShoe) => {
            restrict(&id, "noMagneticShoeBrake")
        }
        RangeKind::BrakeInhibition(SpecialBrake::Ep) => restrict(&id, "other:noEpBrake"),
        RangeKind::BrakeInhibition(SpecialBrake::EddyCurrent) => {
            restrict(&id, "noEddyCurrentBrakeForEmergencyBrake");
            restrict(&added(&range.id, "service"), "noEddyCurrentBrakeForServiceBrake");
        }
        RangeKind::Platform(platform) => {
            let part = export.part(&range.track, &span, platform.side);
            functional.add("platformEdges", over("platformEdge", &id, None, part));
        }
        // Kilometrage is written as part of the net element.
        RangeKind::Kilometrage(_) => {}
    }
}
