//! Signals, switches, derailers and train detection sections as the interlocking has them.

use pointwork_compiler::control::Section;
use pointwork_layout::Port::{ALeft, ARight, BLeft, BRight, Left, Right};
use pointwork_layout::{
    Direction, Id, Node, NodeKind, ObjectKind, Port, Project, ReleaseSpeed, Signal, SignalKind,
    Working,
};

use super::tag::{legal, word};
use super::{Export, Groups, RailmlVersion, Tag, added, escaped, fouling, routes};

/// The most buffer stops, and the most signals, that a section may list.
const MAX_LISTED_BOUNDS: usize = 2;

pub fn write(export: &Export<'_, '_>) -> Groups {
    let (project, mut groups) = (export.project, Groups::default());
    for object in &project.objects {
        match object.kind {
            ObjectKind::Signal(signal) => {
                write_signal(&object.id, signal, export.version, &mut groups)
            }
            ObjectKind::Derailer(derailer) => {
                let element =
                    worked(Tag::with_id("derailerIL", added(&object.id, "il")), derailer.worked);
                groups.add("derailersIL", element.refer("refersTo", escaped(&object.id)));
            }
            ObjectKind::Detector | ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => {}
        }
    }
    for node in &project.nodes {
        for &legs in blades(node.kind) {
            groups.add("switchesIL", switch(export, node, legs));
        }
    }
    let sections = &export.compiled.control.sections;
    let ids =
        sections.iter().enumerate().map(|(number, section)| section_id(project, section, number));
    let ids = Vec::from_iter(ids);
    for (id, stated) in ids.iter().zip(sections) {
        groups.add("tvdSections", section(project, stated, id));
    }
    routes::write(export, &ids, &mut groups);
    groups
}

/// The standard's word for what a signal does. A sign does nothing for the interlocking.
pub fn function(kind: SignalKind) -> Option<&'static str> {
    match kind {
        SignalKind::Main | SignalKind::MarkerBoard => Some("main"),
        SignalKind::Distant => Some("distant"),
        SignalKind::Shunting => Some("shunting"),
        SignalKind::Sign => None,
    }
}

fn write_signal(id: &Id, signal: Signal, version: RailmlVersion, groups: &mut Groups) {
    let (given, is_national) = match signal.release_speed {
        Some(ReleaseSpeed::Given(speed)) => (Some(speed.value()), false),
        Some(ReleaseSpeed::National) => (None, true),
        None => (None, false),
    };
    let function = function(signal.kind);
    if function.is_some() {
        let stated = match version {
            RailmlVersion::V3_2 => function,
            // 3.3 has only narrower functions for a main signal, whose `<signalIS>` says that it is one.
            RailmlVersion::V3_3 => function.filter(|_| !signal.kind.bounds_routes()),
        };
        let is_unwired = signal.cannot_show_stop && version == RailmlVersion::V3_3;
        let element = Tag::with_id("signalIL", added(id, "il"))
            .maybe("isNotWired", is_unwired.then_some(true))
            .maybe("function", stated)
            .maybe("releaseSpeed", given);
        groups.add("signalsIL", element.refer("refersTo", escaped(id)));
    }
    let source = (is_national && version == RailmlVersion::V3_3).then_some("nationalValues");
    let of_sign = given.filter(|_| function.is_none());
    if signal.danger_point.is_some() || source.is_some() || of_sign.is_some() {
        let point = Tag::with_id("dangerPoint", added(id, "danger"))
            .maybe("distance", signal.danger_point.map(|distance| distance.metres()))
            .maybe("releaseSpeed", of_sign)
            .maybe("releaseSpeedSource", source);
        groups.add("dangerPoints", point);
        // This ties the danger point to the signal, even if no route ends there.
        let destination = Tag::with_id("destinationPoint", added(id, "destination"))
            .refer("refersTo", function.map_or_else(|| escaped(id), |_| added(id, "il")))
            .refer("hasDangerPoint", added(id, "danger"));
        groups.add("destinationPoints", destination);
    }
}

/// The two legs of each pair of blades.
pub fn blades(kind: NodeKind) -> &'static [[Port; 2]] {
    match kind {
        NodeKind::Points(_) => &[[Left, Right]],
        NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => &[[ALeft, ARight], [BLeft, BRight]],
        NodeKind::BufferStop | NodeKind::OpenEnd | NodeKind::Connection | NodeKind::Crossing => &[],
    }
}

/// The id of the blades that lead to a leg.
pub fn switch_id(node: &Node, leg: Port) -> String {
    added(&node.id, if leg.is_at_a() { "il2" } else { "il" })
}

fn switch<'p>(export: &Export<'_, 'p>, node: &'p Node, [left, right]: [Port; 2]) -> Tag {
    let track = |port| escaped(&export.layout.tip(node, port).track.id);
    let markers = fouling::clearance_points(export, node).into_iter();
    let markers = markers.filter(|(leg, ..)| [left, right].contains(leg));
    let element = Tag::with_id("switchIL", switch_id(node, left));
    let element = worked(element, node.kind.worked().unwrap_or_default())
        .refer("refersTo", escaped(&node.id))
        .refer_to_each("hasGaugeClearanceMarker", markers.map(|(_, id, _)| id));
    let element = match node.kind {
        NodeKind::Points(points) => element
            .maybe("isKeyLocked", points.fixed.map(|_| true))
            .maybe("returnsToPreferredPosition", points.sprung.map(|_| true))
            .maybe("preferredPosition", points.fixed.or(points.sprung).map(word))
            .maybe("localOperated", points.fixed.map(|_| "none")),
        _ => element.refer("relatedMovableElement", switch_id(node, left.across())),
    };
    element.refer("branchLeft", track(left)).refer("branchRight", track(right))
}

/// What is worked by hand has no machine that the interlocking drives.
fn worked(element: Tag, working: Working) -> Tag {
    element.maybe("numberOfBladeSwitchActuators", (working != Working::Interlocking).then_some(0))
}

/// A section's id holds its name, so that the reader can tell when the name has been edited. Its
/// role says whether the name is the engineer's or was derived.
fn section_id(project: &Project, section: &Section, number: usize) -> String {
    let mut bounds = section.bounds.iter().filter_map(|bound| project.objects.get(bound));
    let is_named = bounds.any(|bound| {
        Direction::BOTH.iter().any(|&side| bound.sections.toward(side) == section.plain_name())
    });
    let role = if is_named { "named" } else { "section" };
    added(&legal(section.plain_name()).trim().into(), format!("{role}{}", number + 1))
}

fn section(project: &Project, section: &Section, id: &str) -> Tag {
    let is_buffer_stop =
        |id: &&Id| project.nodes.get(id).is_some_and(|node| node.kind == NodeKind::BufferStop);
    let buffer_stops = section.bounds.iter().filter(is_buffer_stop).take(MAX_LISTED_BOUNDS);
    let objects = section.bounds.iter().filter_map(|bound| project.objects.get(bound));
    let (detectors, signals): (Vec<_>, Vec<_>) =
        objects.partition(|object| object.kind == ObjectKind::Detector);
    let signals = signals.iter().take(MAX_LISTED_BOUNDS).map(|signal| added(&signal.id, "il"));
    let junctions = section.junctions.iter().filter_map(|junction| project.nodes.get(junction));
    let switches =
        junctions.flat_map(|node| blades(node.kind).iter().map(|legs| switch_id(node, legs[0])));
    Tag::with_id("tvdSection", id)
        .child(Tag::name("assetName", section.plain_name()))
        .refer_to_each("hasDemarcatingBufferstop", buffer_stops.map(|stop| escaped(stop)))
        .refer_to_each("hasExitSignal", signals)
        .refer_to_each(
            "hasDemarcatingTraindetector",
            detectors.iter().map(|detector| escaped(&detector.id)),
        )
        .refer_to_each("hasTrackElement", switches)
}
