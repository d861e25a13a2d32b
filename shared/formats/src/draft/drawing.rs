//! Takes over the source's own drawing where it is a sound schematic, and draws one otherwise.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{
    Change, End, GRID, Id, Length, NodeKind, Polyline, Port, Project, Schematic, Side, Vector,
    arrange, corners_of,
};

use super::Notes;

/// The distance that parallel tracks are scaled to.
const PITCH: f64 = 4.0 * GRID as f64;

type Drawing = BTreeMap<Id, Vec<Vector>>;

/// Returns the source's drawing, turned the right way up if it was adopted.
pub fn draw(project: &mut Project, drawing: Drawing, notes: &mut Notes) -> Drawing {
    // A file that Pointwork wrote brings its schematic, which holds while the nodes are the same.
    let spots = &project.schematic.nodes;
    if spots.len() == project.nodes.len()
        && project.nodes.iter().all(|node| spots.contains_key(&node.id))
    {
        return Drawing::new();
    }
    project.schematic = Schematic::default();
    let adopted = adopt(project, &drawing);
    if adopted.is_none() && !drawing.is_empty() {
        notes.assume_once(
            "The file's drawing is incomplete or not a schematic, so one was drawn anew.",
        );
    }
    let is_adopted = adopted.is_some();
    project.schematic = adopted.unwrap_or_else(|| arrange(project));
    if is_adopted { lines(project) } else { drawing }
}

fn lines(project: &Project) -> Drawing {
    let line = |track| Some(project.schematic.line(track)?.points().to_vec());
    project.tracks.iter().filter_map(|track| Some((track.id.clone(), line(track)?))).collect()
}

fn adopt(project: &mut Project, drawing: &Drawing) -> Option<Schematic> {
    // Nothing says whether y runs up or down, but points with stated sides do.
    let as_drawn = drawn_sides(project, drawing);
    let is_assumed = |node: &Id| project.nodes.get(node).is_some_and(|node| node.sides_assumed);
    let (assumed, stated): (Vec<_>, Vec<_>) =
        as_drawn.into_iter().partition(|(node, _)| is_assumed(node));
    let agreeing = stated.iter().filter(|(_, agrees)| *agrees).count();
    let y_is_down = agreeing * 2 >= stated.len();
    if agreeing.min(stated.len() - agreeing) * 10 > stated.len() {
        return None;
    }
    let mut change = Change::new(project);
    for (id, _) in assumed.iter().filter(|(_, agrees)| !stated.is_empty() && *agrees != y_is_down) {
        change.exchange_sides(id);
    }

    let scale = PITCH / track_pitch(drawing)?;
    let origin = *drawing.values().flatten().next()?;
    let spot = |&point: &Vector| {
        let scaled = (point - origin) * scale;
        Vector::new(scaled.x, if y_is_down { scaled.y } else { -scaled.y }).rounded()
    };
    let mut schematic = Schematic::default();
    for track in &project.tracks {
        let Some(points) = drawing.get(&track.id) else {
            if track.length != Length::ZERO {
                return None;
            }
            continue;
        };
        let path: Vec<_> = points.iter().map(spot).collect();
        for (node, end_spot) in
            [(&track.start.node, path.first()?), (&track.end.node, path.last()?)]
        {
            let shared = *schematic.nodes.entry(node.clone()).or_insert(*end_spot);
            let is_at_node = (Vector::from(shared) - (*end_spot).into()).length() < PITCH / 8.0;
            if !is_at_node {
                return None;
            }
        }
        let bends = corners_of(path);
        if !bends.is_empty() {
            schematic.bends.insert(track.id.clone(), bends);
        }
    }
    (schematic.nodes.len() == project.nodes.len()).then_some(schematic)
}

/// For each points or slip whose legs part on the drawing: whether left is left, with y down.
fn drawn_sides(project: &Project, drawing: &Drawing) -> Vec<(Id, bool)> {
    let mut leaving = BTreeMap::new();
    for track in &project.tracks {
        let points = drawing.get(&track.id).into_iter().flatten().copied();
        if let Some(line) = Polyline::through(points) {
            leaving.extend(
                End::BOTH.map(|end| ((&track.at(end).node, track.at(end).port), line.leaving(end))),
            );
        }
    }
    let sided = project.nodes.iter().filter_map(|node| {
        let ports = match node.kind {
            NodeKind::Points(_) => [Side::Left.leg(), Side::Right.leg()],
            NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => [Port::BLeft, Port::BRight],
            _ => return None,
        };
        let [left, right] = ports.map(|port| leaving.get(&(&node.id, port)));
        let turn = left?.cross(*right?);
        (turn.abs() > 1e-3).then(|| (node.id.clone(), turn > 0.0))
    });
    sided.collect()
}

/// The usual distance between level tracks. `None` unless the drawing is mostly level lines with
/// links no steeper than about 60 degrees.
fn track_pitch(drawing: &Drawing) -> Option<f64> {
    let segments = drawing.values().flat_map(|points| points.windows(2));
    let segments =
        segments.map(|ends| (ends[0].y, ends[1] - ends[0])).filter(|(_, way)| way.length() > 0.0);
    let (level, slanted): (Vec<_>, Vec<_>) =
        segments.partition(|(_, way)| way.y.abs() < 1e-3 * way.x.abs());
    let steep = slanted.iter().filter(|(_, way)| way.y.abs() > 1.8 * way.x.abs()).count();
    if steep * 5 > slanted.len() || level.len() * 3 < slanted.len() {
        return None;
    }
    let heights: BTreeSet<i64> = level.iter().map(|(y, _)| (y * 100.0).round() as i64).collect();
    let heights = Vec::from_iter(heights);
    let mut gaps: Vec<u64> = heights.windows(2).map(|pair| pair[1].abs_diff(pair[0])).collect();
    gaps.sort_unstable();
    // A single line has no pitch, so its length sets the scale.
    let single_line = || level.iter().map(|(_, way)| way.length()).sum::<f64>() / 16.0;
    let pitch = gaps.get(gaps.len() / 2).map_or_else(single_line, |&gap| gap as f64 / 100.0);
    (pitch > 0.0).then_some(pitch)
}
