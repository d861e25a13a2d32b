//! OSRD's RailJSON. What it has no place for goes into each section's [`Supplement`].
//!
//! [`Supplement`]: crate::railjson::supplement::Supplement

mod lineside;
mod network;
mod sections;

use std::collections::BTreeMap;

use pointwork_layout::{
    Diagnostic, Direction, Exported, Length, NodeKind, Object, ObjectKind, Project, Range,
    RangeKind, Speed, Working,
};
use serde_json::Value;

use super::{Layout, loss};
use crate::railjson::supplement::has_element;

const VERSION: &str = "3.4.12";
/// OSRD's limit, in characters.
const MAX_ID_LENGTH: usize = 255;

/// Writes the file with one element to a line.
pub fn write(layout: &Layout<'_>) -> Exported {
    let mut warnings = Vec::from_iter(unseen(layout.project));
    let lists = [
        ("track_sections", sections::write(layout, &mut warnings)),
        ("switches", network::switches(layout)),
        ("buffer_stops", network::buffer_stops(layout)),
        ("signals", lineside::signals(layout.project)),
        ("detectors", lineside::detectors(layout.project)),
        ("speed_sections", lineside::speeds(layout)),
        ("routes", network::routes(layout)),
        ("extended_switch_types", Vec::new()),
        ("operational_points", Vec::new()),
        ("electrifications", Vec::new()),
        ("neutral_sections", Vec::new()),
    ];
    warnings.extend(overlong_id(lists.iter().flat_map(|(_, elements)| elements)));
    let lists = lists.map(|(key, elements)| {
        let lines = Vec::from_iter(elements.iter().map(Value::to_string)).join(",\n");
        format!("\"{key}\":[\n{lines}]")
    });
    Exported {
        content: format!("{{\"version\":\"{VERSION}\",\n{}}}\n", lists.join(",\n")),
        warnings,
    }
}

/// Counts what only Pointwork will read from the file.
fn unseen(project: &Project) -> Option<Diagnostic> {
    let nodes = project.nodes.iter().flat_map(|node| {
        let stated = present([
            (!node.turnout_type.is_empty(), "turnout type"),
            (node.fouling_point.is_some(), "fouling point"),
            (node.fouling_point_a.is_some(), "fouling point"),
        ]);
        [unseen_of_node(node.kind), stated].concat()
    });
    let tracks = project.tracks.iter().flat_map(|track| {
        present([
            (track.out_of_use, "closure of track"),
            (!track.local_area.is_empty(), "track of a local shunting area"),
        ])
    });
    let objects = project.objects.iter().flat_map(unseen_of_object);
    let ranges = project.ranges.iter().filter(|range| !has_range(range));
    let mut counts = BTreeMap::<_, usize>::new();
    for noun in nodes.chain(tracks).chain(objects).chain(ranges.map(|range| range.kind.noun())) {
        *counts.entry(noun).or_default() += 1;
    }
    let list =
        Vec::from_iter(counts.iter().map(|(noun, count)| format!("{count} × {noun}"))).join(", ");
    (!list.is_empty())
        .then(|| loss(format!("Other programs will not see these in RailJSON: {list}.")))
}

fn unseen_of_node(kind: NodeKind) -> Vec<&'static str> {
    let by_hand = |worked| (worked != Working::Interlocking, "working by hand");
    match kind {
        NodeKind::OpenEnd => vec!["open end (it is a buffer stop to them)"],
        NodeKind::Points(points) => present([
            (points.sprung.is_some(), "spring of points"),
            (points.fixed.is_some(), "clamp of points"),
            (points.restores_to.is_some(), "normal position of points"),
            (points.coupled_by.is_some(), "coupling of points"),
            by_hand(points.worked),
        ]),
        NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => present([
            (slip.curve_speed.or(slip.straight_speed).is_some(), "speed over a slip"),
            by_hand(slip.worked),
        ]),
        NodeKind::BufferStop | NodeKind::Connection | NodeKind::Crossing => Vec::new(),
    }
}

fn unseen_of_object(object: &Object) -> Vec<&'static str> {
    match object.kind {
        kind if !has_element(kind) => vec![kind.noun()],
        ObjectKind::Signal(signal) => present([
            (signal.end_only, "mark of a signal that starts no route"),
            (signal.passed_by.is_some(), "marker light"),
            (signal.danger_point.is_some(), "danger point"),
            (signal.release_speed.is_some(), "release speed"),
            (signal.overlap_gradient.is_some(), "overlap gradient"),
            (signal.overlap_choice.is_some(), "choice of overlaps"),
            (signal.cannot_show_stop, "mark of a signal that cannot show stop"),
            (signal.repeater, "mark of a repeater"),
            (signal.sighting.is_some(), "sighting distance"),
        ]),
        _ => present([
            (!object.name.is_empty(), "name of a detector"),
            (!object.sections.forward.is_empty(), "name of a section"),
            (!object.sections.backward.is_empty(), "name of a section"),
        ]),
    }
}

fn present<const N: usize>(nouns: [(bool, &'static str); N]) -> Vec<&'static str> {
    nouns.into_iter().filter_map(|(is_present, noun)| is_present.then_some(noun)).collect()
}

fn overlong_id<'a>(elements: impl Iterator<Item = &'a Value>) -> Option<Diagnostic> {
    let mut ids = elements.filter_map(|element| element["id"].as_str());
    let id = ids.find(|id| id.chars().count() > MAX_ID_LENGTH)?;
    let message = format!("OSRD refuses ids of over {MAX_ID_LENGTH} characters, such as {id:.40}…");
    Some(loss(message).hint("Give the elements shorter ids."))
}

/// Whether RailJSON has an element for this range, and OSRD takes its values.
fn has_range(range: &Range) -> bool {
    let has_element = match range.kind {
        RangeKind::Gradient(_) => true,
        RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) => limit.speed > Speed::ZERO,
        RangeKind::ReducedAdhesion
        | RangeKind::BrakeInhibition(_)
        | RangeKind::Platform(_)
        | RangeKind::Kilometrage(_) => false,
    };
    has_element && Length::ZERO <= range.from && range.from < range.to
}

fn way(direction: Option<Direction>) -> &'static str {
    direction.map_or("BOTH", |direction| direction.pick("START_TO_STOP", "STOP_TO_START"))
}
