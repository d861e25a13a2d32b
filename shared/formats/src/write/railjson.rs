//! OSRD's RailJSON. What it has no place for goes into each section's [`Supplement`].
//!
//! [`Supplement`]: crate::railjson::supplement::Supplement

mod lineside;
mod network;
mod sections;

use std::collections::BTreeMap;

use pointwork_layout::{Diagnostic, Direction, Exported, NodeKind, Project, RangeKind};
use serde_json::Value;

use super::{Layout, loss};
use crate::railjson::supplement::has_element;

const VERSION: &str = "3.4.12";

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
    let nodes = project.nodes.iter().filter_map(|node| match node.kind {
        NodeKind::OpenEnd => Some("open end (it is a buffer stop to them)"),
        NodeKind::Points(points) => points.sprung.map(|_| "spring of points"),
        NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
            slip.curve_speed.or(slip.straight_speed).map(|_| "speed over a slip")
        }
        _ => None,
    });
    let objects =
        project.objects.iter().map(|object| object.kind).filter(|&kind| !has_element(kind));
    let ranges = project.ranges.iter().map(|range| range.kind).filter(|&kind| !has_range(kind));
    let mut counts = BTreeMap::<_, usize>::new();
    for noun in nodes.chain(objects.map(|kind| kind.noun())).chain(ranges.map(|kind| kind.noun())) {
        *counts.entry(noun).or_default() += 1;
    }
    let list =
        Vec::from_iter(counts.iter().map(|(noun, count)| format!("{count} × {noun}"))).join(", ");
    (!list.is_empty())
        .then(|| loss(format!("Other programs will not see these in RailJSON: {list}.")))
}

fn has_range(kind: RangeKind) -> bool {
    matches!(kind, RangeKind::Gradient(_) | RangeKind::Speed(_) | RangeKind::SpeedRestriction(_))
}

fn way(direction: Option<Direction>) -> &'static str {
    direction.map_or("BOTH", |direction| direction.pick("START_TO_STOP", "STOP_TO_START"))
}
