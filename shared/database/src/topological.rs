//! The rows of the topological level.

use pointwork_layout::{Feature, NodeKind, ObjectKind, Side};

use crate::network::{Role, Socket, TopologicalNetwork, key};
use crate::script::{Script, row};

pub fn write(network: &TopologicalNetwork<'_>, script: &mut Script) {
    for (index, node) in network.nodes.iter().enumerate() {
        let (id, kind) = (key(index), node.role.word());
        let (noun, name) = node.source.map(|source| (source.kind.noun(), &source.name)).unzip();
        row!(script, "top_node", id, kind, node.source_id(), noun, name);
        match node.role {
            Role::Turnout(points) => {
                let [left, right] = [points.left_speed, points.right_speed];
                row!(script, "top_turnout", id, kind, points.diverging, left, right);
                if let Some(side) = points.sprung {
                    row!(script, "top_spring_turnout", id, side);
                }
            }
            Role::Connection => row!(script, "top_connection_node", id, kind),
            Role::TrackEnd => {
                let is_closed =
                    node.source.is_some_and(|source| source.kind == NodeKind::BufferStop);
                row!(
                    script,
                    "top_track_end",
                    id,
                    kind,
                    if is_closed { "buffer_stop" } else { "open" }
                );
            }
        }
    }

    for (index, link) in network.links.iter().enumerate() {
        let (id, [start, end]) = (key(index), link.ends.map(|socket| key(socket.0)));
        let kind = link.leg().map_or("track", |(_, side)| side.pick("turnout_le", "turnout_ri"));
        let (element, name) = link.track.map(|track| (&track.id, &track.name)).unzip();
        let offset = link.track.map(|_| link.offsets.start);
        row!(script, "top_link", id, kind, start, end, link.length(), element, name, offset);
        match link.leg() {
            None => row!(script, "top_track", id, kind),
            Some((turnout, Side::Left)) => row!(script, "top_turnout_le", id, kind, key(turnout)),
            Some((turnout, Side::Right)) => row!(script, "top_turnout_ri", id, kind, key(turnout)),
        }
        for (Socket(node, port), end) in link.ends.into_iter().zip(["start", "end"]) {
            let role = network.nodes[node].role.word();
            row!(script, "top_port", key(node), role, port.to_string(), id, end);
        }
    }

    for (index, &(object, link)) in network.objects.iter().enumerate() {
        let (id, kind) = (key(index), point_kind(object.kind));
        let offset = object.offset - network.links[link].offsets.start;
        let direction =
            object.kind.direction().map(|direction| direction.pick("forward", "backward"));
        row!(script, "top_ref_pt", id, kind, key(link), offset, direction, object.id, object.name);
        if let ObjectKind::BaliseGroup(group) = object.kind {
            let (balises, number) = (group.balises.map(usize::from), group.number.map(usize::from));
            row!(script, "top_balise", id, kind, balises, number);
        }
    }
}

/// The `kind` of the reference point that an object becomes.
pub fn point_kind(kind: ObjectKind) -> &'static str {
    match kind {
        ObjectKind::ReferencePoint(Feature::Blades) => "blades",
        ObjectKind::ReferencePoint(Feature::Frog) => "frog",
        ObjectKind::ReferencePoint(Feature::GuardRail) => "guard_rail",
        ObjectKind::ReferencePoint(Feature::Other) => "other",
        ObjectKind::BaliseGroup(_) => "balise",
        ObjectKind::Signal(_) => "signal",
        ObjectKind::Detector => "detector",
        ObjectKind::Derailer(_) => "derailer",
    }
}
