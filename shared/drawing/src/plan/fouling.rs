//! Fouling points. Each is a small triangle on both of its tracks, on the side toward the other. One
//! that is only assumed is hollow.

use pointwork_layout::{
    End, FoulingPoints, FoulingSource, Length, NodeKind, Port, Project, Side, Vector,
};

use super::Canvas;
use crate::scene::{DrawnNode, Scene};
use crate::svg::text_width;

/// Below this zoom the marks would run into the points' own symbol.
const MIN_ZOOM: f64 = 0.3;
/// How many tracks a leg is followed over, since a ring of tracks without length has no end.
const MAX_TRACKS: usize = 16;

pub fn draw(project: &Project, scene: &Scene, node: usize, drawn: &DrawnNode, canvas: &mut Canvas) {
    if canvas.window.zoom < MIN_ZOOM {
        return;
    }
    let fouling_points =
        FoulingPoints::with_tracks(project, &project.nodes[node], &|node, port| {
            let (track, end) =
                scene.nodes[project.nodes.position(node)?].as_ref()?.track_at(port)?;
            Some((&project.tracks[track], end))
        });
    for &port in project.nodes[node].kind.ports() {
        if let Some(side) = port.side()
            && let Some(point) = fouling_points[usize::from(!port.is_at_a())]
            && let Some(first) = drawn.track_at(port)
            && let Some((way, sibling)) = drawn.leaving(port).zip(drawn.leaving(port.mirrored()))
            && let Some((at, ahead)) = follow(project, scene, first, side, point.distance)
        {
            // The drawing may show the legs the other way round from their names.
            let is_sibling_on_left = way.turned(Side::Left).dot(sibling) > 0.0;
            let inward = ahead.turned(if is_sibling_on_left { Side::Left } else { Side::Right });
            let is_assumed = point.source == FoulingSource::Assumed;
            mark(canvas.window.pixel(at), inward, is_assumed, canvas);
        }
    }
}

/// The place at a distance along a leg, and the way on from there. At facing points the leg goes on
/// by the branch nearer to its sibling. `None` if it first ends, or joins another track.
fn follow(
    project: &Project,
    scene: &Scene,
    (mut number, mut end): (usize, End),
    side: Side,
    mut distance: Length,
) -> Option<(Vector, Vector)> {
    for _ in 0..MAX_TRACKS {
        let (track, line) = (&project.tracks[number], &scene.tracks[number].as_ref()?.line);
        if distance <= track.length {
            let offset = end.pick(distance, track.length - distance);
            let (at, forward) = line.at(line.distance_to(offset, track.length));
            return Some((at, end.pick(forward, -forward)));
        }
        distance = distance - track.length;
        let far = track.at(end.other());
        let node = project.nodes.position(&far.node)?;
        let exit = match (project.nodes[node].kind, far.port) {
            (NodeKind::Points(_), Port::Toe) => side.other().leg(),
            (kind @ NodeKind::Connection, port) => kind.exits(port).next()?,
            _ => return None,
        };
        (number, end) = scene.nodes[node].as_ref()?.track_at(exit)?;
    }
    None
}

/// A triangle that lies toward `inward` from the track, and points at it.
fn mark(at: Vector, inward: Vector, is_assumed: bool, canvas: &mut Canvas) {
    let (size, along) = (canvas.window.symbol_size(), inward.turned(Side::Left));
    let corners = [(0.0, 1.5), (-3.0, 7.0), (3.0, 7.0)];
    let corners = corners.map(|(x, y)| at + (along * x + inward * y) * size);
    canvas.svg.shape(if is_assumed { "fouling hair" } else { "fouling solid" }, corners);
    canvas.labels.block_line(corners[1], corners[2]);
}

/// Explains the marks on a printed plan, in one line from `start` on.
pub fn legend(mut start: Vector, canvas: &mut Canvas) {
    for (is_assumed, words) in [(false, "fouling point"), (true, "assumed fouling point")] {
        let end = start + Vector::new(text_width(words) + 26.0, 6.0);
        mark(start + Vector::new(3.0, 4.0), Vector::new(0.0, -1.0), is_assumed, canvas);
        canvas.svg.text("minor start", start + Vector::new(11.0, 0.0), words);
        canvas.labels.block(start - Vector::new(0.0, 6.0), end);
        start.x = end.x;
    }
}
