//! Signals, detectors and speeds.

use std::ops::Range;

use pointwork_layout::typed::KMH_PER_MPS;
use pointwork_layout::{
    Direction, Id, Identified, Length, NodeKind, Object, ObjectKind, Project, RangeKind, Side,
    SignalKind, Speed,
};
use serde_json::{Value, json};

use super::{Layout, has_range, way};
use crate::railjson::supplement::{ADDED, LINE_SPEED, turnout_id, turnout_span};

/// Every signal's sight distance, in metres. OSRD asks for one, and the project has none.
const SIGHT_DISTANCE: f64 = 400.0;

pub fn signals(project: &Project) -> Vec<Value> {
    let signals = project.objects.iter().filter_map(|object| {
        let ObjectKind::Signal(signal) = object.kind else { return None };
        let (system, settings, parameters) = match signal.kind {
            SignalKind::Main => ("BAL", json!({"Nf": "true"}), json!({"jaune_cli": "false"})),
            SignalKind::MarkerBoard => ("ETCS_LEVEL2", json!({"Nf": "true"}), json!({})),
            SignalKind::Distant => ("BAPR", json!({"Nf": "false", "distant": "true"}), json!({})),
            SignalKind::Shunting | SignalKind::Sign => return None,
        };
        Some(json!({
            "id": object.id,
            "track": object.track,
            "position": position(object),
            "direction": way(Some(signal.direction)),
            "sight_distance": SIGHT_DISTANCE,
            "logical_signals": [{
                "signaling_system": system,
                "next_signaling_systems": [],
                "settings": settings,
                "default_parameters": parameters,
                "conditional_parameters": [],
            }],
            "extensions": {"sncf": {"label": object.label(), "side": "RIGHT", "kp": ""}},
        }))
    });
    signals.collect()
}

/// The project's detectors, and one more at each main signal for its routes to start from.
pub fn detectors(project: &Project) -> Vec<Value> {
    let detectors = project.objects.iter().filter_map(|object| {
        let id = match object.kind {
            ObjectKind::Detector => object.id.to_string(),
            _ => object.route_direction().map(|_| format!("{ADDED}{}", object.id))?,
        };
        Some(json!({"id": id, "track": object.track, "position": position(object)}))
    });
    detectors.collect()
}

/// OSRD takes no place before the start of a section.
fn position(object: &Object) -> f64 {
    object.offset.max(Length::ZERO).metres()
}

pub fn speeds(layout: &Layout<'_>) -> Vec<Value> {
    let (project, mut sections) = (layout.project, Vec::new());
    for range in project.ranges.iter().filter(|range| has_range(range)) {
        if let RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) = range.kind {
            let stretch = stretch(&range.track, range.from..range.to, limit.direction);
            sections.push(section(&range.id, limit.speed, vec![stretch]));
        }
    }
    let unstated = layout.at_line_speed().into_iter();
    let unstated = Vec::from_iter(
        unstated.map(|(track, span, limit)| stretch(&track.id, span, limit.direction)),
    );
    if let Some(speed) = project.settings.line_speed.filter(|_| !unstated.is_empty()) {
        sections.push(section(LINE_SPEED, speed, unstated));
    }
    for node in &project.nodes {
        let NodeKind::Points(points) = node.kind else { continue };
        for side in [Side::Left, Side::Right] {
            let (Some(speed), tip) = (points.speed(side), layout.tip(node, side.leg())) else {
                continue;
            };
            let (id, span) =
                (turnout_id(&node.id, side), turnout_span(&points, tip.track, tip.end));
            sections.push(section(&id, speed, vec![stretch(&tip.track.id, span, None)]));
        }
    }
    sections.into_iter().flatten().collect()
}

/// A speed section, unless its speed is one that OSRD refuses.
fn section(id: &str, speed: Speed, stretches: Vec<Value>) -> Option<Value> {
    (speed > Speed::ZERO).then(|| {
        json!({
            "id": id,
            "speed_limit": speed.value() / KMH_PER_MPS,
            "speed_limit_by_tag": {},
            "track_ranges": stretches,
            "on_routes": null,
        })
    })
}

fn stretch(track: &Id, span: Range<Length>, direction: Option<Direction>) -> Value {
    json!({
        "track": track,
        "begin": span.start.metres(),
        "end": span.end.metres(),
        "applicable_directions": way(direction),
    })
}
