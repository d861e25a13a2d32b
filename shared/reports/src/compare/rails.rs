//! Which track of the new version is which of the old.
//!
//! Splitting, joining or reversing a track gives all that lies on it other stored values, though
//! nothing has moved. So places are compared along runs: the stretches of rail that both versions
//! have.

mod search;

use std::collections::HashMap;

use pointwork_layout::{
    Direction, End, Id, Length, NodeKind, NodePort, ObjectKind, Port, Project, Range, RangeKind,
};

use super::{NEW, OLD};

/// A track, by its number in its project, and the direction in which a run passes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub track: usize,
    pub direction: Direction,
}

/// A stretch of rail that both versions have, each as one track or as several in a row.
#[derive(Clone, Debug)]
pub struct Run {
    pub steps: [Vec<Step>; 2],
    /// Where the new version's first track begins. Positions count from the start of the old
    /// version's, so this is zero unless the run has grown or shrunk at its start.
    pub shift: Length,
}

/// A track of either version, in terms that both versions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rail {
    Run(usize),
    /// A track that one version alone has.
    Only {
        version: usize,
        track: usize,
    },
}

/// How a track lies in its run.
#[derive(Clone, Copy, Debug)]
pub struct Placing {
    pub run: usize,
    pub direction: Direction,
    /// The position at which the run enters the track.
    entry: Length,
    length: Length,
}

/// How the ports of a junction were exchanged, while its tracks stayed where they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swap {
    Sides,
    Ends,
    SidesAndEnds,
}

pub struct Rails<'a> {
    pub projects: [&'a Project; 2],
    pub runs: Vec<Run>,
    placings: [Vec<Option<Placing>>; 2],
    swaps: HashMap<&'a Id, Swap>,
    /// The successor of each track end that was replaced when its track was extended or cut back.
    successors: HashMap<&'a Id, &'a Id>,
}

impl Step {
    pub fn entry(self, project: &Project) -> &NodePort {
        project.tracks[self.track].at(self.direction.pick(End::Start, End::End))
    }

    pub fn exit(self, project: &Project) -> &NodePort {
        project.tracks[self.track].at(self.direction.pick(End::End, End::Start))
    }
}

impl Run {
    /// Whether either version has this run as more than one track.
    pub fn is_recut(&self) -> bool {
        self.steps.iter().any(|steps| steps.len() > 1)
    }

    /// Where the run starts and where it ends, in one version.
    pub fn ends<'p>(&self, projects: [&'p Project; 2], version: usize) -> [&'p NodePort; 2] {
        let (steps, project) = (&self.steps[version], projects[version]);
        [steps[0].entry(project), steps[steps.len() - 1].exit(project)]
    }

    /// The positions of the run's start and end, in one version.
    pub fn extent(&self, projects: [&Project; 2], version: usize) -> [Length; 2] {
        let start = if version == NEW { self.shift } else { Length::ZERO };
        [start, start + length(projects[version], &self.steps[version])]
    }
}

fn length(project: &Project, steps: &[Step]) -> Length {
    steps.iter().map(|step| project.tracks[step.track].length).sum()
}

/// The placing of each step, if the first begins at `start`.
fn placings(project: &Project, run: usize, steps: &[Step], start: Length) -> Vec<Placing> {
    let mut entry = start;
    let place = |step: &Step| {
        let length = project.tracks[step.track].length;
        let placing = Placing { run, direction: step.direction, entry, length };
        entry = entry + length;
        placing
    };
    steps.iter().map(place).collect()
}

impl Placing {
    pub fn position(self, offset: Length) -> Length {
        self.entry + self.direction.pick(offset, self.length - offset)
    }

    pub fn offset(self, position: Length) -> Length {
        self.direction.pick(position - self.entry, self.entry + self.length - position)
    }

    /// An object's kind as it is seen along the run. Applied again, it gives the stored kind.
    pub fn turned(self, kind: ObjectKind) -> ObjectKind {
        self.direction.pick(kind, kind.reversed())
    }

    /// A range's two positions, and its kind as it would be if the range began at position zero.
    pub fn stretch(self, range: &Range) -> (Length, Length, RangeKind) {
        let along = self.direction.pick(range.clone(), range.reversed(self.length));
        let from = self.entry + along.from;
        (from, self.entry + along.to, along.kind.advanced(-from))
    }
}

impl Swap {
    pub fn port(self, port: Port) -> Port {
        match self {
            Self::Sides => port.mirrored(),
            Self::Ends => port.across(),
            Self::SidesAndEnds => port.mirrored().across(),
        }
    }

    /// The node's kind, as the exchange leaves it.
    pub fn kind(self, kind: NodeKind) -> NodeKind {
        match kind {
            NodeKind::Points(points) => NodeKind::Points(points.mirrored()),
            other => other,
        }
    }
}

impl<'a> Rails<'a> {
    pub fn new(projects: [&'a Project; 2]) -> Self {
        let runs = search::runs(projects);
        let mut placed = projects.map(|project| vec![None; project.tracks.len()]);
        for (number, run) in runs.iter().enumerate() {
            for (version, start) in [(OLD, Length::ZERO), (NEW, run.shift)] {
                let steps = &run.steps[version];
                let placings = placings(projects[version], number, steps, start);
                for (step, placing) in steps.iter().zip(placings) {
                    placed[version][step.track] = Some(placing);
                }
            }
        }
        let (swaps, successors) = (swaps(projects, &runs), replaced_ends(projects, &runs));
        Self { projects, swaps, successors, runs, placings: placed }
    }

    /// How a track lies in its run. `None` for a track that the other version lacks.
    pub fn placing(&self, version: usize, track: usize) -> Option<Placing> {
        self.placings[version][track]
    }

    pub fn placing_by_id(&self, version: usize, track: &str) -> Option<Placing> {
        self.placing(version, self.projects[version].tracks.position(track)?)
    }

    pub fn rail(&self, version: usize, track: usize) -> Rail {
        self.placing(version, track)
            .map_or(Rail::Only { version, track }, |placing| Rail::Run(placing.run))
    }

    pub fn rail_by_id(&self, version: usize, track: &str) -> Option<Rail> {
        Some(self.rail(version, self.projects[version].tracks.position(track)?))
    }

    /// Whether a position is on the part of a run that both versions have.
    pub fn both_reach(&self, run: usize, position: Length) -> bool {
        let extents = [OLD, NEW].map(|version| self.runs[run].extent(self.projects, version));
        extents.iter().all(|&[start, end]| (start..=end).contains(&position))
    }

    /// The rail of a track, if the other version lacks the track, or lacks it at one of the
    /// offsets.
    pub fn unshared_rail<const N: usize>(
        &self,
        version: usize,
        track: &str,
        offsets: [Length; N],
    ) -> Option<Rail> {
        let is_shared = self.placing_by_id(version, track).is_some_and(|placing| {
            offsets.into_iter().all(|offset| self.both_reach(placing.run, placing.position(offset)))
        });
        self.rail_by_id(version, track).filter(|_| !is_shared)
    }

    /// The track of one version that lies just beyond a position on a run, or else the run's last.
    pub fn track_at(&self, version: usize, run: usize, position: Length) -> (usize, Placing) {
        let placed = self.runs[run].steps[version]
            .iter()
            .filter_map(|step| Some((step.track, self.placing(version, step.track)?)));
        let reached = |last: (usize, Placing), next: (usize, Placing)| {
            if next.1.entry <= position { next } else { last }
        };
        placed.reduce(reached).expect("a run has a track in each version")
    }

    pub fn swap(&self, node: &Id) -> Option<Swap> {
        self.swaps.get(node).copied()
    }

    /// What the new version calls a signal or a track end of the old.
    pub fn end_now<'i>(&'i self, end: &'i Id) -> &'i Id {
        self.successors.get(end).copied().unwrap_or(end)
    }

    /// What the new version calls a port of the old.
    pub fn port_now(&self, node: &Id, port: Port) -> Port {
        self.swap(node).map_or(port, |swap| swap.port(port))
    }
}

fn replaced_ends<'a>(projects: [&'a Project; 2], runs: &[Run]) -> HashMap<&'a Id, &'a Id> {
    let is_end_only_in = |version: usize, id: &Id| {
        let node = projects[version].nodes.get(id);
        node.is_some_and(|node| node.kind.ports().len() == 1)
            && projects[1 - version].nodes.get(id).is_none()
    };
    let ends = runs
        .iter()
        .flat_map(|run| run.ends(projects, OLD).into_iter().zip(run.ends(projects, NEW)));
    ends.map(|(old, new)| (&old.node, &new.node))
        .filter(|(old, new)| is_end_only_in(OLD, old) && is_end_only_in(NEW, new))
        .collect()
}

/// The junctions at which one exchange of ports explains where every run now ends.
fn swaps<'a>(projects: [&'a Project; 2], runs: &[Run]) -> HashMap<&'a Id, Swap> {
    let mut ports = HashMap::<&Id, Vec<(Port, Port)>>::new();
    for run in runs {
        for (old, new) in run.ends(projects, OLD).into_iter().zip(run.ends(projects, NEW)) {
            if old.node == new.node {
                ports.entry(&old.node).or_default().push((old.port, new.port));
            }
        }
    }
    let explained = |(node, ports): (&'a Id, Vec<(Port, Port)>)| {
        let fits = |swap: &Swap| ports.iter().all(|&(old, new)| swap.port(old) == new);
        let is_changed = ports.iter().any(|(old, new)| old != new);
        let swap = [Swap::Sides, Swap::Ends, Swap::SidesAndEnds].into_iter().find(fits)?;
        is_changed.then_some((node, swap))
    };
    ports.into_iter().filter_map(explained).collect()
}
