//! Finds the runs: first the tracks that kept their id and their nodes, then rows of tracks that
//! lead the same way from a node of both versions, and last any tracks that share an id.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use pointwork_layout::{
    Direction, Id, Identified, Length, Object, ObjectKind, Project, Range, RangeKind,
};

use super::{Run, Step, length, placings};
use crate::compare::stored::paired;
use crate::compare::{NEW, OLD};

/// How many rows of tracks are tried from one node, the shortest first. Track that no row reaches
/// is reported as removed and added, which is long but true.
const MAX_ROWS: usize = 200;

pub fn runs(projects: [&Project; 2]) -> Vec<Run> {
    let mut search = Search::new(projects);
    let namesakes = paired(projects.map(|project| &project.tracks[..]), Identified::id);
    let namesakes = Vec::from_iter(namesakes.into_iter().filter_map(|[old, new]| old.zip(new)));
    for &(old, new) in &namesakes {
        if search.nodes(OLD, old) == search.nodes(NEW, new) {
            search.take_track(old, new);
        }
    }
    search.take_rows();
    for &(old, new) in &namesakes {
        if !search.is_taken[OLD][old] && !search.is_taken[NEW][new] {
            search.take_track(old, new);
        }
    }
    search.runs
}

struct Search<'a> {
    projects: [&'a Project; 2],
    /// What lies on each track of each version.
    lineside: [Vec<Lineside<'a>>; 2],
    is_taken: [Vec<bool>; 2],
    runs: Vec<Run>,
}

#[derive(Clone, Default)]
struct Lineside<'a> {
    objects: Vec<&'a Object>,
    ranges: Vec<&'a Range>,
}

/// Where and how an object or a range lies along a run.
#[derive(PartialEq)]
enum Lie {
    Object(Length, ObjectKind),
    Range((Length, Length, RangeKind)),
}

/// Tracks that follow each other.
struct Row<'a> {
    steps: Vec<Step>,
    last_node: &'a Id,
    length: Length,
    /// How often the row leaves the straight.
    turns: usize,
    /// The ids of the row's tracks, and of all that lies on them.
    ids: BTreeSet<&'a Id>,
}

impl<'a> Search<'a> {
    fn new(projects: [&'a Project; 2]) -> Self {
        let lineside = projects.map(|project| {
            let mut on_tracks = vec![Lineside::default(); project.tracks.len()];
            for object in &project.objects {
                if let Some(track) = project.tracks.position(&object.track) {
                    on_tracks[track].objects.push(object);
                }
            }
            for range in &project.ranges {
                if let Some(track) = project.tracks.position(&range.track) {
                    on_tracks[track].ranges.push(range);
                }
            }
            on_tracks
        });
        let is_taken = projects.map(|project| vec![false; project.tracks.len()]);
        Self { projects, lineside, is_taken, runs: Vec::new() }
    }

    fn nodes(&self, version: usize, track: usize) -> BTreeSet<&'a Id> {
        let track = &self.projects[version].tracks[track];
        [&track.start.node, &track.end.node].into()
    }

    /// Makes a run of one track of each version. Its nodes tell whether it was reversed. On a loop
    /// they cannot, and what lies on the track decides.
    fn take_track(&mut self, old: usize, new: usize) {
        let projects = self.projects;
        let before = Step { track: old, direction: Direction::Forward };
        let likeness = |direction: &Direction| {
            let after = Step { track: new, direction: *direction };
            let ends = [
                (before.entry(projects[OLD]), after.entry(projects[NEW])),
                (before.exit(projects[OLD]), after.exit(projects[NEW])),
            ];
            let same_nodes = ends.iter().filter(|(old, new)| old.node == new.node).count();
            // Points whose sides were swapped have their legs' values exchanged too.
            let same_ports = ends.iter().filter(|(old, new)| {
                let [was, is] = projects.map(|project| project.nodes.get(&old.node));
                old == new && was.map(|node| node.kind) == is.map(|node| node.kind)
            });
            let in_place = self.best_shift([&[before], &[after]]).1;
            (same_nodes, in_place, same_ports.count(), *direction == Direction::Forward)
        };
        let direction = Direction::BOTH.into_iter().max_by_key(likeness);
        let after = Step { track: new, direction: direction.unwrap_or(Direction::Forward) };
        self.take([vec![before], vec![after]]);
    }

    fn take(&mut self, mut steps: [Vec<Step>; 2]) {
        // A track that is resized keeps the offsets on it, so a run starts where its first track
        // does.
        if steps[OLD].iter().all(|step| step.direction == Direction::Backward) {
            for steps in &mut steps {
                steps.reverse();
                for step in steps {
                    step.direction = step.direction.reversed();
                }
            }
        }
        for version in [OLD, NEW] {
            for step in &steps[version] {
                self.is_taken[version][step.track] = true;
            }
        }
        let (shift, _) = self.best_shift([&steps[OLD], &steps[NEW]]);
        self.runs.push(Run { steps, shift });
    }

    /// Decides whether a change of length is at the run's end or at its start, by which leaves more
    /// objects and ranges in place. Returns the shift, and how many stay in place.
    fn best_shift(&self, steps: [&[Step]; 2]) -> (Length, usize) {
        let before = self.lies(OLD, steps[OLD], Length::ZERO);
        let in_place = |shift| {
            let after = self.lies(NEW, steps[NEW], shift);
            (shift, after.iter().filter(|&(id, lie)| before.get(id) == Some(lie)).count())
        };
        let shift = length(self.projects[OLD], steps[OLD]) - length(self.projects[NEW], steps[NEW]);
        let unshifted = in_place(Length::ZERO);
        let shifted = if shift == Length::ZERO { unshifted } else { in_place(shift) };
        if shifted.1 > unshifted.1 { shifted } else { unshifted }
    }

    fn lies(&self, version: usize, steps: &[Step], start: Length) -> HashMap<&'a Id, Lie> {
        let mut lies = HashMap::new();
        let placings = placings(self.projects[version], self.runs.len(), steps, start);
        for (step, placing) in steps.iter().zip(placings) {
            let Lineside { objects, ranges } = &self.lineside[version][step.track];
            for &object in objects {
                let position = placing.position(object.offset);
                lies.insert(&object.id, Lie::Object(position, placing.turned(object.kind)));
            }
            for &range in ranges {
                lies.insert(&range.id, Lie::Range(placing.stretch(range)));
            }
        }
        lies
    }

    /// Makes runs of the track that was split, joined, extended or given other ids.
    fn take_rows(&mut self) {
        let departures = [OLD, NEW].map(|version| self.departures(version));
        let mut candidates = Vec::new();
        for node in departures[OLD].keys().filter(|&node| departures[NEW].contains_key(node)) {
            let [olds, news] =
                [OLD, NEW].map(|version| self.rows(version, node, &departures[version]));
            for old in &olds {
                for new in &news {
                    if let Some(unlikeness) = self.unlikeness(old, new) {
                        candidates.push((unlikeness, [old.steps.clone(), new.steps.clone()]));
                    }
                }
            }
        }
        candidates.sort();
        for (_, steps) in candidates {
            let is_free = |version: usize| {
                steps[version].iter().all(|step| !self.is_taken[version][step.track])
            };
            if is_free(OLD) && is_free(NEW) {
                self.take(steps);
            }
        }
    }

    /// The steps from each node onto tracks that are in no run yet.
    fn departures(&self, version: usize) -> BTreeMap<&'a Id, Vec<Step>> {
        let (project, mut departures) = (self.projects[version], BTreeMap::<_, Vec<_>>::new());
        for track in (0..project.tracks.len()).filter(|&track| !self.is_taken[version][track]) {
            for step in Direction::BOTH.map(|direction| Step { track, direction }) {
                departures.entry(&step.entry(project).node).or_default().push(step);
            }
        }
        departures
    }

    /// The rows from a node. They pass only nodes that the other version lacks.
    fn rows(
        &self,
        version: usize,
        start: &Id,
        departures: &BTreeMap<&Id, Vec<Step>>,
    ) -> Vec<Row<'a>> {
        let (project, other) = (self.projects[version], self.projects[1 - version]);
        let mut rows =
            Vec::from_iter(departures[start].iter().map(|&step| self.row(version, vec![step], 0)));
        let mut next = 0;
        while next < rows.len() && rows.len() < MAX_ROWS {
            let (steps, turns) = (rows[next].steps.clone(), rows[next].turns);
            next += 1;
            let arrival = steps[steps.len() - 1].exit(project);
            let Some(node) = project.nodes.get(&arrival.node) else { continue };
            if other.nodes.get(&node.id).is_some() {
                continue;
            }
            for &step in departures.get(&node.id).into_iter().flatten() {
                let port = step.entry(project).port;
                let is_passed = steps.iter().any(|passed| passed.track == step.track);
                if node.kind.joins(arrival.port, port) && !is_passed {
                    let turns = turns + usize::from(node.kind.diverges(arrival.port, port));
                    rows.push(self.row(version, [&steps[..], &[step]].concat(), turns));
                }
            }
        }
        rows
    }

    fn row(&self, version: usize, steps: Vec<Step>, turns: usize) -> Row<'a> {
        let (project, mut ids) = (self.projects[version], BTreeSet::new());
        for step in &steps {
            let Lineside { objects, ranges } = &self.lineside[version][step.track];
            ids.insert(&project.tracks[step.track].id);
            ids.extend(objects.iter().map(|&object| &object.id));
            ids.extend(ranges.iter().map(|&range| &range.id));
        }
        let last_node = &steps[steps.len() - 1].exit(project).node;
        Row { last_node, length: length(project, &steps), turns, ids, steps }
    }

    /// How unlike two rows are: the lowest is the likeliest match. `None` if nothing suggests that
    /// they are the same rail.
    fn unlikeness(&self, old: &Row<'_>, new: &Row<'_>) -> Option<impl Ord + use<>> {
        let (ends_alike, growth) = (old.last_node == new.last_node, new.length - old.length);
        let leaves_alike =
            old.steps[0].entry(self.projects[OLD]) == new.steps[0].entry(self.projects[NEW]);
        let (shared_ids, steps) =
            (old.ids.intersection(&new.ids).count(), old.steps.len() + new.steps.len());
        let is_exact = ends_alike && growth == Length::ZERO;
        let is_replaced = ends_alike && leaves_alike && steps == 2;
        (shared_ids > 0 || is_exact || is_replaced).then_some((
            !(is_exact && shared_ids > 0),
            !(is_exact && leaves_alike),
            // A node that replaces another may have been given the id of a third.
            growth != Length::ZERO,
            !ends_alike,
            Reverse(shared_ids),
            old.turns + new.turns,
            growth.abs(),
            steps,
            !leaves_alike,
        ))
    }
}
