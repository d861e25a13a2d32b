//! Which way a new derailer acts.

use pointwork_layout::{Direction, End, Length, Node, NodeKind, Port, Project, Track};

/// Where plain track leads.
struct Outlet<'p> {
    node: &'p Node,
    port: Port,
    distance: Length,
}

/// The direction of the vehicles that could run from this place onto a running line, and the node
/// at which they would. `None` if the layout gives no reason to prefer a direction.
pub fn toward_running_line<'p>(
    project: &'p Project,
    track: &'p Track,
    offset: Length,
) -> Option<(Direction, &'p Node)> {
    let forward = outlet(project, track, End::End, track.length - offset)?;
    let backward = outlet(project, track, End::Start, offset)?;
    let direction = match rank(&forward).cmp(&rank(&backward)) {
        std::cmp::Ordering::Less => Direction::Forward,
        std::cmp::Ordering::Greater => Direction::Backward,
        std::cmp::Ordering::Equal => return None,
    };
    Some((direction, direction.pick(forward, backward).node))
}

/// The outlet that most needs protection sorts first.
fn rank(outlet: &Outlet<'_>) -> (u8, Length) {
    match outlet.node.kind {
        NodeKind::BufferStop => (3, Length::ZERO),
        NodeKind::OpenEnd | NodeKind::Connection => (2, Length::ZERO),
        _ if outlet.port == Port::Toe => (1, outlet.distance),
        // Another track comes in from the side here.
        _ => (0, outlet.distance),
    }
}

fn outlet<'p>(
    project: &'p Project,
    mut track: &'p Track,
    mut end: End,
    mut distance: Length,
) -> Option<Outlet<'p>> {
    // A ring of plain track has no outlet, so the walk is bounded.
    for _ in 0..project.tracks.len() {
        let (node, port) = (project.nodes.get(&track.at(end).node)?, track.at(end).port);
        if node.kind != NodeKind::Connection {
            return Some(Outlet { node, port, distance });
        }
        let (next, entry) =
            project.tracks_at(&node.id).find(|(next, entry)| next.at(*entry).port != port)?;
        (track, end, distance) = (next, entry.other(), distance + next.length);
    }
    None
}
