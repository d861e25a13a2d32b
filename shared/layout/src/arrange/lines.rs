//! Chains straight roads into lines, and stacks the lines with few crossings.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use petgraph::algo::{DfsSpace, has_path_connecting, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

use super::sketch::{EAST, Sketch, Slope, WEST};

/// How far two diverging paths are followed to learn which lines lie above which.
const PATH_STEPS: usize = 64;
/// A line beside more lines than this is a main line, and the others arrange themselves round it.
const MAX_NEIGHBOURS: usize = 48;
const PASSES: usize = 4;
const CROSSING_COST: usize = 100;
const WRONG_SIDE_COST: usize = 100_000;

/// Levels count downward from 0.
#[derive(Debug)]
pub struct Levels {
    pub of_stop: Vec<i32>,
    /// `None` for a run that slants straight from one line to another.
    pub of_run: Vec<Option<i32>>,
}

/// A slanting track that needs `upper` above `lower`. It lies just east of stop `at`.
#[derive(Clone, Copy)]
struct Slant {
    upper: usize,
    lower: usize,
    at: usize,
}

struct Lines {
    of_stop: Vec<usize>,
    of_run: Vec<Option<usize>>,
    /// The first and last stop that each line reaches.
    spans: Vec<RangeInclusive<usize>>,
    links: Vec<Slant>,
    links_of: Vec<Vec<Slant>>,
    neighbours: Vec<Vec<usize>>,
}

pub fn levels(sketch: &Sketch<'_>) -> Levels {
    let lines = Lines::of(sketch);
    let mut heights = lines.first_order(sketch);
    for _ in 0..PASSES {
        for line in 0..heights.len() {
            heights[line] = lines.best_height(line, &heights);
        }
    }
    let levels = lines.pack(&heights);
    Levels {
        of_stop: lines.of_stop.iter().map(|&line| levels[line]).collect(),
        of_run: lines.of_run.iter().map(|line| line.map(|line| levels[line])).collect(),
    }
}

impl Lines {
    fn of(sketch: &Sketch<'_>) -> Self {
        let mut chains = UnionFind::new(sketch.stops.len());
        for run in sketch.runs.iter().filter(|run| run.slopes == [Slope::Level; 2]) {
            chains.union(run.stops[WEST], run.stops[EAST]);
        }
        let mut spans = Vec::new();
        let mut line_of_chain = vec![None; sketch.stops.len()];
        let mut new_line = |stop: usize| {
            spans.push(stop..=stop);
            spans.len() - 1
        };
        let of_stop: Vec<usize> = (0..sketch.stops.len())
            .map(|stop| *line_of_chain[chains.find(stop)].get_or_insert_with(|| new_line(stop)))
            .collect();
        let of_run = sketch.runs.iter().map(|run| {
            let [west, east] = run.stops.map(|stop| of_stop[stop]);
            match run.slopes {
                [Slope::Level, _] => Some(west),
                [_, Slope::Level] => Some(east),
                [a, b] if a != b && west != east && !run.has_signals => None,
                _ => Some(new_line(run.stops[WEST])),
            }
        });
        let of_run: Vec<_> = of_run.collect();

        let mut links = Vec::new();
        for (run, run_line) in sketch.runs.iter().zip(&of_run) {
            if let Some(span) = run_line.map(|line| &mut spans[line]) {
                *span = run.stops[WEST].min(*span.start())..=run.stops[EAST].max(*span.end());
            }
            for end in run_line.map_or(WEST..=WEST, |_| WEST..=EAST) {
                let (near, far) =
                    (of_stop[run.stops[end]], run_line.unwrap_or(of_stop[run.stops[EAST]]));
                let at = run.stops[end] - end;
                match run.slopes[end] {
                    Slope::Up if near != far => links.push(Slant { upper: far, lower: near, at }),
                    Slope::Down if near != far => links.push(Slant { upper: near, lower: far, at }),
                    Slope::Up | Slope::Down | Slope::Level => {}
                }
            }
        }
        links.sort_by_key(|link| link.at);
        let mut links_of = vec![Vec::new(); spans.len()];
        for &link in &links {
            links_of[link.upper].push(link);
            links_of[link.lower].push(link);
        }
        let neighbours = neighbours(&spans, &links);
        Self { of_stop, of_run, spans, links, links_of, neighbours }
    }

    /// An order from top to bottom that keeps every side, as far as the layout is planar.
    fn first_order(&self, sketch: &Sketch<'_>) -> Vec<f64> {
        let mut wishes: Vec<_> =
            self.links.iter().map(|link| (0, link.upper, link.lower)).collect();
        for (stop, way) in sketch.stops.iter().flat_map(|stop| [(stop, WEST), (stop, EAST)]) {
            if let [upper, lower] = stop.runs[way][..] {
                self.follow_fork(sketch, [upper, lower], way, &mut wishes);
            }
        }
        wishes.sort_unstable();

        let mut above = DiGraph::<(), ()>::new();
        for _ in &self.spans {
            above.add_node(());
        }
        let (mut seen, mut space) = (BTreeSet::new(), DfsSpace::new(&above));
        for (_, upper, lower) in wishes {
            let [upper, lower] = [upper, lower].map(NodeIndex::new);
            if seen.insert((upper, lower))
                && !has_path_connecting(&above, lower, upper, Some(&mut space))
            {
                above.add_edge(upper, lower, ());
            }
        }
        let mut heights = vec![0.0; self.spans.len()];
        for (height, line) in toposort(&above, None).unwrap_or_default().into_iter().enumerate() {
            heights[line.index()] = height as f64;
        }
        heights
    }

    /// Two paths that part at a fork stay one above the other until they meet again.
    fn follow_fork(
        &self,
        sketch: &Sketch<'_>,
        mut runs: [usize; 2],
        way: usize,
        wishes: &mut Vec<(usize, usize, usize)>,
    ) {
        for step in 1..=PATH_STEPS {
            if let [Some(upper), Some(lower)] = runs.map(|run| self.of_run[run]) {
                wishes.push((step, upper, lower));
            }
            let [upper, lower] = runs.map(|run| sketch.runs[run].stops[way]);
            let next = if upper == lower {
                None
            } else if (upper < lower) == (way == EAST) {
                sketch.stops[upper].runs[way].last().map(|&run| [run, runs[1]])
            } else {
                sketch.stops[lower].runs[way].first().map(|&run| [runs[0], run])
            };
            let Some(next) = next else { return };
            runs = next;
        }
    }

    /// The height among its neighbours at which a line costs least.
    fn best_height(&self, line: usize, heights: &[f64]) -> f64 {
        if self.neighbours[line].len() > MAX_NEIGHBOURS {
            return heights[line];
        }
        let mut taken: Vec<f64> =
            self.neighbours[line].iter().map(|&other| heights[other]).collect();
        taken.sort_by(f64::total_cmp);
        let outside = taken.first().map(|top| top - 1.0).into_iter();
        let gaps = (outside.chain(taken.last().map(|bottom| bottom + 1.0)))
            .chain(taken.windows(2).map(|pair| pair[0].midpoint(pair[1])));
        let candidates = [heights[line]].into_iter().chain(gaps);
        candidates.min_by_key(|&height| self.cost(line, height, heights)).unwrap_or(heights[line])
    }

    fn cost(&self, line: usize, height: f64, heights: &[f64]) -> usize {
        let height_of = |other: usize| if other == line { height } else { heights[other] };
        let is_between = |link: &Slant, other: usize| {
            let (other_height, ends) = (height_of(other), [link.upper, link.lower].map(height_of));
            (other_height - ends[0]) * (other_height - ends[1]) < 0.0
        };
        let crosses = |link: &Slant, other: usize| {
            let span = &self.spans[other];
            (*span.start()..*span.end()).contains(&link.at) && is_between(link, other)
        };
        let link_costs = self.links_of[line].iter().map(|link| {
            let passed = self.neighbours[line].iter().filter(|&&other| is_between(link, other));
            let wrong_side = height_of(link.upper) >= height_of(link.lower);
            passed.map(|&other| if crosses(link, other) { CROSSING_COST } else { 1 }).sum::<usize>()
                + usize::from(wrong_side) * WRONG_SIDE_COST
        });
        let span = &self.spans[line];
        let nearby =
            self.links[self.links.partition_point(|link| link.at < *span.start())..].iter();
        let others =
            nearby.take_while(|link| link.at < *span.end()).filter(|link| crosses(link, line));
        link_costs.sum::<usize>() + others.count() * CROSSING_COST
    }

    /// Gives each line the topmost free level, then draws it toward the lines it is linked to.
    fn pack(&self, heights: &[f64]) -> Vec<i32> {
        let mut order: Vec<usize> = (0..heights.len()).collect();
        order.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        let mut levels = vec![-1; order.len()];
        for &line in &order {
            levels[line] =
                self.neighbours[line].iter().map(|&other| levels[other] + 1).max().unwrap_or(0);
        }
        for &line in order.iter().rev().cycle().take(PASSES * order.len()) {
            let others = self.links_of[line].iter().map(|link| link.upper + link.lower - line);
            let mut linked: Vec<i32> = others.map(|other| levels[other]).collect();
            linked.sort_unstable();
            let Some(&wanted) = linked.get(linked.len() / 2) else { continue };
            let beside = self.neighbours[line].iter().map(|&other| levels[other]);
            let highest = beside.clone().filter(|&level| level < levels[line]).max();
            let lowest = beside.filter(|&level| level > levels[line]).min();
            levels[line] =
                wanted.clamp(highest.map_or(0, |l| l + 1), lowest.map_or(i32::MAX, |l| l - 1));
        }
        let top = levels.iter().copied().min().unwrap_or(0);
        levels.iter().map(|level| level - top).collect()
    }
}

/// For each line, those that cannot share its level: they overlap it or are linked to it.
fn neighbours(spans: &[RangeInclusive<usize>], links: &[Slant]) -> Vec<Vec<usize>> {
    let mut by_start: Vec<usize> = (0..spans.len()).collect();
    by_start.sort_by_key(|&line| spans[line].start());
    let overlaps = by_start.iter().enumerate().flat_map(|(index, &line)| {
        let later = by_start[index + 1..].iter();
        later
            .take_while(move |&&other| spans[other].start() <= spans[line].end())
            .map(move |&other| (line, other))
    });
    let mut neighbours = vec![Vec::new(); spans.len()];
    for (a, b) in overlaps.chain(links.iter().map(|link| (link.upper, link.lower))) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    for others in &mut neighbours {
        others.sort_unstable();
        others.dedup();
    }
    neighbours
}
