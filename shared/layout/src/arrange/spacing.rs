//! Turns order and levels into spots on the grid.

use std::collections::BTreeMap;

use super::lines::Levels;
use super::sketch::{EAST, Run, Sketch, Slope, WEST};
use crate::schematic::corners_of;
use crate::{End, GRID, Id, NodeKind, Schematic, Spot};

/// From one level to the next: room for a signal and its name on either side of each track.
const PITCH: i32 = 4 * GRID;

/// Adds one network to the schematic, below `top`. Returns the top for the next.
pub fn draw(sketch: &Sketch<'_>, levels: &Levels, top: i32, schematic: &mut Schematic) -> i32 {
    let y_of = |level: i32| top + level * PITCH;
    let shapes: Vec<Shape> = (sketch.runs.iter().zip(&levels.of_run))
        .map(|(run, run_level)| {
            Shape::of(run, run.stops.map(|stop| y_of(levels.of_stop[stop])), run_level.map(y_of))
        })
        .collect();
    let xs = place_stops(sketch, levels, &shapes);
    let spot_of = |stop: usize| Spot { x: xs[stop], y: y_of(levels.of_stop[stop]) };
    for (stop, node) in
        sketch.stops.iter().enumerate().filter_map(|(n, stop)| Some((n, stop.node?)))
    {
        schematic.nodes.insert(node.id.clone(), spot_of(stop));
    }

    let mut paths = BTreeMap::<&Id, Vec<Vec<Spot>>>::new();
    for (run, shape) in sketch.runs.iter().zip(&shapes) {
        let mut path = shape.trace(run.stops.map(spot_of));
        if run.west_end == End::End {
            path.reverse();
        }
        let halves = paths.entry(run.track).or_default();
        let first_stop = run.west_end.pick(run.stops[WEST], run.stops[EAST]);
        halves.insert(if sketch.stops[first_stop].node.is_some() { 0 } else { halves.len() }, path);
    }
    let lowest = levels.of_stop.iter().chain(levels.of_run.iter().flatten()).max();
    let mut bottom = y_of(lowest.copied().unwrap_or(0));
    for (track, halves) in paths {
        let path = match &halves[..] {
            [first, second] => [&first[..], &bridge(first, second, &mut bottom), second].concat(),
            _ => halves.concat(),
        };
        let bends = corners_of(path);
        if !bends.is_empty() {
            schematic.bends.insert(track.clone(), bends);
        }
    }
    bottom + 2 * PITCH
}

/// The heights through which a run passes.
struct Shape {
    /// From each end inward: that end's height, any detour, and the height of the level stretch.
    heights: [Vec<i32>; 2],
    width: i32,
}

impl Shape {
    fn of(run: &Run<'_>, ends: [i32; 2], run_y: Option<i32>) -> Self {
        let level = run_y.unwrap_or(ends[WEST].midpoint(ends[EAST]));
        let heights = [WEST, EAST].map(|end| match run.slopes[end] {
            // A leg whose line lies on the wrong side still leaves on its true side.
            Slope::Up if level >= ends[end] => vec![ends[end], ends[end] - GRID, level],
            Slope::Down if level <= ends[end] => vec![ends[end], ends[end] + GRID, level],
            Slope::Up | Slope::Down | Slope::Level => vec![ends[end], level],
        });
        let slants = heights.iter().flat_map(|heights| heights.windows(2));
        let slants: i32 = slants.map(|pair| (pair[0] - pair[1]).abs()).sum();
        Self { heights, width: slants + run_y.map_or(0, |_| run.room) }
    }

    /// The path from west to east.
    fn trace(&self, ends: [Spot; 2]) -> Vec<Spot> {
        let inward = |end: usize, sign: i32| {
            self.heights[end].iter().scan(ends[end], move |spot, &y| {
                *spot = Spot { x: spot.x + sign * (y - spot.y).abs(), y };
                Some(*spot)
            })
        };
        let from_east: Vec<Spot> = inward(EAST, -1).collect();
        inward(WEST, 1).chain(from_east.into_iter().rev()).collect()
    }
}

fn place_stops(sketch: &Sketch<'_>, levels: &Levels, shapes: &[Shape]) -> Vec<i32> {
    // Eastward: every stop keeps its place in the order, so lines on one level never overlap.
    let mut xs: Vec<i32> = Vec::new();
    let mut last_on_level = BTreeMap::new();
    let mut next_on_level = vec![None; sketch.stops.len()];
    for (number, stop) in sketch.stops.iter().enumerate() {
        let runs = stop.runs[WEST].iter();
        let after_runs = runs.map(|&run| xs[sketch.runs[run].stops[WEST]] + shapes[run].width);
        let before = last_on_level.insert(levels.of_stop[number], number);
        if let Some(before) = before {
            next_on_level[before] = Some(number);
        }
        let after_neighbour = before.map(|before| xs[before] + 2 * GRID);
        xs.push(after_runs.chain(after_neighbour).chain(xs.last().copied()).max().unwrap_or(0));
    }

    // Westward: links close up to a clean diagonal, and dead ends to the length they need.
    for (number, stop) in sketch.stops.iter().enumerate().rev() {
        let starts_link = stop.runs[EAST].iter().any(|&run| levels.of_run[run].is_none());
        let ends_link = stop.runs[WEST].iter().any(|&run| levels.of_run[run].is_none());
        let is_buffer_stop = stop.node.is_some_and(|node| node.kind == NodeKind::BufferStop);
        if (starts_link && !ends_link) || (is_buffer_stop && stop.runs[WEST].is_empty()) {
            let runs = stop.runs[EAST].iter();
            let before_runs = runs.map(|&run| xs[sketch.runs[run].stops[EAST]] - shapes[run].width);
            let before_neighbour = next_on_level[number].map(|next| xs[next] - 2 * GRID);
            xs[number] = before_runs.chain(before_neighbour).min().unwrap_or(xs[number]);
        }
    }
    xs
}

/// The spots that close the cut between two halves of a balloon loop or a ring.
fn bridge(first: &[Spot], second: &[Spot], bottom: &mut i32) -> Vec<Spot> {
    let (from, to) = (first[first.len() - 1], second[0]);
    let (leaves, arrives) =
        ((from.x - first[0].x).signum(), (to.x - second[second.len() - 1].x).signum());
    let turn = |sign: i32, x: i32, from_y: i32, to_y: i32| {
        let slant = ((to_y - from_y) / 2).clamp(-GRID, GRID);
        let outer = x + sign * slant.abs();
        [[x, from_y], [outer, from_y + slant], [outer, to_y - slant], [x, to_y]].map(Spot::from)
    };
    if leaves == arrives {
        let x = if leaves > 0 { from.x.max(to.x) } else { from.x.min(to.x) };
        return turn(leaves, x, from.y, to.y).into();
    }
    *bottom += PITCH;
    [turn(leaves, from.x, from.y, *bottom), turn(arrives, to.x, *bottom, to.y)].concat()
}
