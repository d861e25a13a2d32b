//! From ways to chains: the stretches of plain track between junctions and ends.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use foldhash::HashMap;
use libm::{asin, remainder, sincos};
use pointwork_layout::map::{Course, Degrees, Grid};
use pointwork_layout::{Direction, End, Id, Length, MapPoint, Vector};

use super::extract::{Extract, Way};
use super::tags::State;
use crate::draft::{Draft, Notes};

/// How far a node may lie from the middle of the network, in degrees of longitude. No UTM zone is
/// of use further out.
const MAX_REACH: f64 = 45.0;
/// The cosine of 45°. Two tracks that leave a node closer than this are legs with no toe.
pub const SAME_WAY: f64 = std::f64::consts::FRAC_1_SQRT_2;

pub struct OsmNetwork<'e> {
    pub grid: Grid,
    pub chains: Vec<Chain<'e>>,
}

/// A run of steps that becomes one track.
pub struct Chain<'e> {
    pub id: Id,
    /// The steps in order. There is at least one.
    pub steps: Vec<Step<'e>>,
    /// The offset of each step's start, and then of the last step's end.
    pub offsets: Vec<Length>,
    pub points: Vec<MapPoint>,
    /// The line through `points`. `None` if all the nodes lie at one place.
    pub course: Option<Course>,
}

/// The stretch from one node to the next.
#[derive(Clone)]
pub struct Step<'e> {
    pub nodes: [i64; 2],
    /// The ways that run here, each with its direction on the step. There is at least one.
    pub ways: Vec<(&'e Way, Direction)>,
}

impl<'e> OsmNetwork<'e> {
    pub fn new(extract: &'e Extract, draft: &mut Draft<'_>) -> Result<Self, String> {
        let steps = steps(extract, &mut draft.notes);
        let mut steps_at = BTreeMap::<i64, Vec<usize>>::new();
        for (number, step) in steps.iter().enumerate() {
            for &node in &step.nodes {
                steps_at.entry(node).or_default().push(number);
            }
        }
        let grid = grid(extract, steps_at.keys().copied().collect())?;
        let points: HashMap<i64, MapPoint> = steps_at
            .keys()
            .map(|node| (*node, grid.project(extract.places[node]).into()))
            .collect();

        let onward = |from: usize, node: i64| {
            let &[first, second] = &steps_at[&node][..] else { return None };
            let [a, b] = [first, second].map(|step| {
                Vector::from(points[&steps[step].leaving(node).1]) - points[&node].into()
            });
            let is_stop = extract
                .nodes
                .get(&node)
                .is_some_and(|tags| tags.is_working("buffer_stop") || tags.is_turntable());
            let turns_back = a.dot(b) > SAME_WAY * a.length() * b.length();
            (!is_stop && !turns_back).then_some(first + second - from)
        };
        let (mut chains, mut is_taken) = (Vec::new(), vec![false; steps.len()]);
        for (first, step) in steps.iter().enumerate() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let mut run = VecDeque::from([step.clone()]);
            for end in [End::End, End::Start] {
                let (mut last, mut node) = (first, end.pick(step.nodes[0], step.nodes[1]));
                while let Some(next) = onward(last, node).filter(|&next| !is_taken[next]) {
                    is_taken[next] = true;
                    let (direction, far) = steps[next].leaving(node);
                    match end {
                        End::End => run.push_back(steps[next].run(direction)),
                        End::Start => run.push_front(steps[next].run(direction.reversed())),
                    }
                    (last, node) = (next, far);
                }
            }
            let id = draft.derived_id(&format!("w{}", step.ways[0].0.id));
            chains.push(Chain::new(id, run.into(), extract, &points)?);
        }
        Ok(Self { grid, chains })
    }
}

impl<'e> Chain<'e> {
    fn new(
        id: Id,
        steps: Vec<Step<'e>>,
        extract: &Extract,
        points: &HashMap<i64, MapPoint>,
    ) -> Result<Self, String> {
        let (mut offsets, mut metres) = (vec![Length::ZERO], 0.0);
        for step in &steps {
            metres += distance(step.nodes.map(|node| extract.places[&node]));
            let offset = Length::from_metres(metres);
            offsets.push(offset.ok_or_else(|| format!("track {id} is longer than any can be"))?);
        }
        let nodes = [steps[0].nodes[0]].into_iter().chain(steps.iter().map(|step| step.nodes[1]));
        let mut points = Vec::from_iter(nodes.map(|node| points[&node]));
        points.dedup();
        let course = Course::through(&Vec::from_iter(points.iter().map(|&point| point.into())));
        Ok(Self { id, steps, offsets, points, course })
    }

    pub fn length(&self) -> Length {
        self.offsets[self.steps.len()]
    }

    /// The way of each step, so a way may come many times.
    pub fn ways(&self) -> impl Iterator<Item = &'e Way> {
        self.steps.iter().flat_map(|step| &step.ways).map(|&(way, _)| way)
    }

    pub fn is_out_of_use(&self) -> bool {
        self.ways().any(|way| way.tags.state != State::InUse)
    }

    pub fn node(&self, end: End) -> i64 {
        end.pick(self.steps[0].nodes[0], self.steps[self.steps.len() - 1].nodes[1])
    }
}

impl Step<'_> {
    /// The direction of a train that enters at `node`, and the node that it comes to.
    fn leaving(&self, node: i64) -> (Direction, i64) {
        match self.nodes {
            [start, end] if start == node => (Direction::Forward, end),
            [start, _] => (Direction::Backward, start),
        }
    }

    fn run(&self, direction: Direction) -> Self {
        let mut step = self.clone();
        if direction == Direction::Backward {
            step.nodes.reverse();
            for (_, way_direction) in &mut step.ways {
                *way_direction = way_direction.reversed();
            }
        }
        step
    }
}

/// Each pair of neighbouring nodes once, in the order of the ways.
fn steps<'e>(extract: &'e Extract, notes: &mut Notes) -> Vec<Step<'e>> {
    let (mut steps, mut numbers) = (Vec::<Step<'e>>::new(), HashMap::default());
    for way in extract.ways.values() {
        let mut remarks = BTreeSet::new();
        if way.nodes.iter().all(|&node| node == way.nodes[0]) {
            remarks.insert("A way with fewer than two nodes was left out");
        }
        for &[from, to] in way.nodes.array_windows().filter(|[from, to]| from != to) {
            if !(extract.places.contains_key(&from) && extract.places.contains_key(&to)) {
                remarks.insert("A way names nodes that the file lacks, and is cut off there");
                continue;
            }
            let number = *numbers.entry((from.min(to), from.max(to))).or_insert(steps.len());
            if let Some(step) = steps.get_mut(number) {
                remarks.insert("Ways that run between the same nodes became one track");
                step.ways.push((way, step.leaving(from).0));
            } else {
                steps.push(Step { nodes: [from, to], ways: vec![(way, Direction::Forward)] });
            }
        }
        for remark in remarks {
            notes.assume(&way.tags, remark);
        }
    }
    steps
}

/// The UTM zone of the median node, which a stray node cannot move.
fn grid(extract: &Extract, mut nodes: Vec<i64>) -> Result<Grid, String> {
    let longitude = |node: &i64| extract.places[node].longitude;
    nodes.sort_by(|a, b| longitude(a).total_cmp(&longitude(b)));
    let middle = nodes.get(nodes.len() / 2).ok_or_else(|| extract.lack_of_track())?;
    let is_far =
        |node: &&i64| remainder(longitude(node) - longitude(middle), 360.0).abs() > MAX_REACH;
    match nodes.iter().find(is_far) {
        Some(far) => Err(format!(
            "nodes {far} and {middle} are more than {MAX_REACH}° of longitude apart, which is too far for one map"
        )),
        None => Ok(Grid::around(extract.places[middle])),
    }
}

/// The distance in metres on WGS 84: the chord through the earth, bent to the earth's mean radius.
fn distance(places: [Degrees; 2]) -> f64 {
    const EQUATOR: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
    const DIAMETER: f64 = 12_742_000.0;
    let [from, to] = places.map(|place| {
        let (north, east) =
            (sincos(place.latitude.to_radians()), sincos(place.longitude.to_radians()));
        let normal = EQUATOR / (1.0 - ECCENTRICITY_SQUARED * north.0 * north.0).sqrt();
        [north.1 * east.1, north.1 * east.0, (1.0 - ECCENTRICITY_SQUARED) * north.0]
            .map(|component| component * normal)
    });
    let chord = from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
    DIAMETER * asin((chord / DIAMETER).min(1.0))
}
