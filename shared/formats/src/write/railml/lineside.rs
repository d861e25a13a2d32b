//! Tracks, objects and ranges.

use pointwork_layout::{
    Direction, Length, Object, ObjectKind, Project, Range, RangeKind, ReleaseSpeed, SignalKind,
    SpecialBrake,
};

use super::tag::word;
use super::{Groups, Layout, Tag, added, escaped, geometry, spot, stretch};

pub fn write(layout: &Layout<'_>, functional: &mut Groups, geometry: &mut Groups) {
    let project = layout.project;
    for track in &project.tracks {
        let id = added(&track.id, "track");
        let element = Tag::with_id("track", &id)
            .set("type", "other:unknown")
            .named(&track.name)
            .child(stretch(&id, &track.id, Length::ZERO..track.length, None))
            .fact("length_assumed", track.length_assumed.then_some(true))
            .child(Tag::new("length").set("type", "physical").set("value", track.length.metres()));
        functional.add("tracks", element);
    }
    for object in &project.objects {
        write_object(project, object, functional, geometry);
    }
    for range in &project.ranges {
        write_range(range, functional, geometry);
    }
    for (number, (track, span, limit)) in layout.at_line_speed().into_iter().enumerate() {
        let id = added(&track.id, format!("line{number}"));
        let section = Tag::with_id("speedSection", &id).set("maxSpeed", limit.speed.value());
        functional.add("speeds", section.child(stretch(&id, &track.id, span, limit.direction)));
    }
}

fn write_object(
    project: &Project,
    object: &Object,
    functional: &mut Groups,
    geometry: &mut Groups,
) {
    let id = escaped(&object.id);
    let at = spot(&id, &object.track, object.offset)
        .facing(object.kind.direction())
        .children(geometry::surveyed(project, &object.id));
    let placed = |name, at| Tag::with_id(name, &id).named(&object.name).child(at);
    match object.kind {
        ObjectKind::Signal(signal) => {
            let (is_board, is_sign) =
                (signal.kind == SignalKind::MarkerBoard, signal.kind == SignalKind::Sign);
            let element = placed("signalIS", at)
                .set("isSwitchable", !is_board && !is_sign)
                .fact(
                    "release_speed",
                    signal.release_speed.filter(|&speed| speed == ReleaseSpeed::National),
                )
                .children(is_board.then(|| Tag::new("isEtcsSignal")))
                .children((!is_sign).then(|| Tag::new("isTrainMovementSignal")));
            functional.add("signalsIS", element);
        }
        ObjectKind::Detector => {
            functional.add("trainDetectionElements", placed("trainDetectionElement", at))
        }
        ObjectKind::BaliseGroup(group) => {
            let element = placed("baliseGroup", at).maybe("numberOfBalisesInGroup", group.balises);
            functional.add("baliseGroups", element.fact("number", group.number));
        }
        ObjectKind::Derailer(derailer) => {
            functional.add(
                "derailersIS",
                placed("derailerIS", at).maybe("derailSide", derailer.side.map(word)),
            );
        }
        ObjectKind::ReferencePoint(feature) => {
            let name = Tag::name("name", &object.name).set("description", word(feature));
            geometry.add("geometryPoints", Tag::with_id("geometryPoint", &id).children([name, at]));
        }
    }
}

fn write_range(range: &Range, functional: &mut Groups, geometry: &mut Groups) {
    let id = escaped(&range.id);
    let located = |name, id: &str, direction| {
        let over = stretch(id, &range.track, range.from..range.to, direction);
        Tag::with_id(name, id).named(&range.name).child(over)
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
            functional.add(
                "platformEdges",
                located("platformEdge", &id, None).fact("side", platform.side),
            );
        }
        // Kilometrage is written as part of the net element.
        RangeKind::Kilometrage(_) => {}
    }
}
