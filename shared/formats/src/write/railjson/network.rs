//! Switches, buffer stops and routes. Ports `A1` and `B1` are the left ones.

use pointwork_compiler::Route;
use pointwork_layout::{Identified, NodeKind, Port};
use serde_json::{Map, Value, json};

use super::{Layout, way};
use crate::railjson::supplement::ADDED;

pub fn switches(layout: &Layout<'_>) -> Vec<Value> {
    let switches = layout.project.nodes.iter().filter_map(|node| {
        let kind = match node.kind {
            NodeKind::BufferStop | NodeKind::OpenEnd => return None,
            NodeKind::Connection => "link",
            NodeKind::Points(_) => "point_switch",
            NodeKind::Crossing => "crossing",
            NodeKind::SingleSlip(_) => "single_slip_switch",
            NodeKind::DoubleSlip(_) => "double_slip_switch",
        };
        let ports = node.kind.ports().iter().map(|&port| {
            let tip = layout.tip(node, port);
            (
                name(port).into(),
                json!({"track": tip.track.id, "endpoint": tip.end.pick("BEGIN", "END")}),
            )
        });
        Some(json!({
            "id": node.id,
            "switch_type": kind,
            "group_change_delay": 0.0,
            "ports": Map::from_iter(ports),
            "extensions": {"sncf": {"label": node.label()}},
        }))
    });
    switches.collect()
}

/// A buffer stop at every track end, even an open one, as OSRD asks.
pub fn buffer_stops(layout: &Layout<'_>) -> Vec<Value> {
    let ends = layout.project.nodes.iter().filter(|node| node.kind.ports().len() == 1);
    let stops = ends.map(|node| {
        let tip = layout.tip(node, Port::A);
        json!({"id": node.id, "track": tip.track.id, "position": tip.offset().metres()})
    });
    stops.collect()
}

/// The routes, which run between the detectors that are added at the main signals.
pub fn routes(layout: &Layout<'_>) -> Vec<Value> {
    let objects = &layout.project.objects;
    let route = |route: &Route| {
        let [entry, exit] = [&route.start.id, &route.end.id].map(|id| match objects.get(id) {
            Some(_) => json!({"type": "Detector", "id": format!("{ADDED}{id}")}),
            None => json!({"type": "BufferStop", "id": id}),
        });
        let groups = layout.passages(route).into_iter();
        let groups =
            groups.map(|(node, from, to)| (node.id.to_string(), group(node.kind, from, to).into()));
        json!({
            "id": route.id(),
            "entry_point": entry,
            "entry_point_direction": way(objects.get(&route.start.id).and_then(|signal| signal.route_direction())),
            "exit_point": exit,
            "release_detectors": [],
            "switches_directions": Map::from_iter(groups),
        })
    };
    layout.routes.iter().map(route).collect()
}

fn name(port: Port) -> &'static str {
    match port {
        Port::A | Port::Toe => "A",
        Port::B => "B",
        Port::ALeft => "A1",
        Port::ARight => "A2",
        Port::Left | Port::BLeft => "B1",
        Port::Right | Port::BRight => "B2",
    }
}

/// The group of the switch's type that sets this road.
fn group(kind: NodeKind, from: Port, to: Port) -> String {
    match kind {
        NodeKind::Connection | NodeKind::Crossing => "STATIC".into(),
        NodeKind::SingleSlip(_) if from.across() == to => "STATIC".into(),
        _ => format!("{}_{}", name(from.min(to)), name(from.max(to))),
    }
}
