//! Moving nodes and tracks on the drawing. That joins nothing, so nothing may come to look joined,
//! or be hidden, without a word.

use std::collections::BTreeSet;

use pointwork_drawing::Rect;
use pointwork_layout::{Axis, Change, GRID, Id, Polyline, Project, Track, Vector};

/// A step by key goes this many cells at most, to get a track end past other tracks.
const MAX_NUDGE_CELLS: i32 = 3;
/// Tracks that share a shorter run than this, in drawing units, only meet.
const MIN_SHARED_RUN: f64 = 2.0;

/// A node or a track that is drawn on a track to which it is not joined there.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Contact {
    element: Id,
    track: Id,
}

/// Moves nodes and tracks, unless a track end would come to lie on another track.
pub fn shift(change: &mut Change<'_>, ids: &BTreeSet<Id>, by: Vector) {
    shift_by_first(change, ids, &[by]);
}

/// Moves nodes and tracks by a cell. A track end passes over any track in its way.
pub fn nudge(change: &mut Change<'_>, ids: &BTreeSet<Id>, way: Vector) {
    let steps = (1..=MAX_NUDGE_CELLS).map(|cells| way * f64::from(cells * GRID));
    shift_by_first(change, ids, &Vec::from_iter(steps));
}

pub fn mirror(change: &mut Change<'_>, ids: &BTreeSet<Id>, axis: Axis) {
    let redrawn = redrawn_tracks(change.project(), ids);
    let before = contacts(change.project(), &redrawn);
    change.mirror(ids, axis);
    let after = contacts(change.project(), &redrawn);
    tell(change, after.difference(&before).next());
}

/// Adds a remark if one of these newly drawn tracks looks joined to a track and is not.
pub(crate) fn tell_of_contacts(change: &mut Change<'_>, tracks: &BTreeSet<Id>) {
    tell(change, contacts(change.project(), tracks).first());
}

/// Takes the first of `steps` that leaves every track end free.
fn shift_by_first(change: &mut Change<'_>, ids: &BTreeSet<Id>, steps: &[Vector]) {
    let project = change.project();
    let redrawn = redrawn_tracks(project, ids);
    // Even a step of nothing would bend the tracks anew.
    if redrawn.is_empty() || steps.contains(&Vector::default()) {
        return;
    }
    let (before, mut refusal) = (contacts(project, &redrawn), None);
    for &by in steps {
        let mut trial = Project::default();
        (trial.nodes, trial.tracks) = (project.nodes.clone(), project.tracks.clone());
        trial.schematic = project.schematic.clone();
        Change::new(&mut trial).shift(ids, by);
        let after = contacts(&trial, &redrawn);
        let is_moved_end = |contact: &&Contact| {
            let node = &contact.element;
            project.nodes.get(node).is_some_and(|node| node.kind.ports().len() == 1)
                && project.schematic.nodes.get(node) != trial.schematic.nodes.get(node)
        };
        let Some(Contact { element, track }) = after.difference(&before).find(is_moved_end) else {
            change.shift(ids, by);
            return tell(change, after.difference(&before).next());
        };
        refusal.get_or_insert(format!(
            "Nothing was moved: {} would lie on track {} without being joined to it. To make points, \
             press T and draw from the end to the track.",
            project.label(element),
            project.label(track)
        ));
    }
    change.remark(refusal.unwrap_or_default());
}

fn tell(change: &mut Change<'_>, contact: Option<&Contact>) {
    if let Some(Contact { element, track }) = contact {
        let [element, track] = [element, track].map(|id| change.project().label(id));
        change.remark(format!(
            "{element} is now drawn on track {track}, but is not joined to it there."
        ));
    }
}

fn redrawn_tracks(project: &Project, ids: &BTreeSet<Id>) -> BTreeSet<Id> {
    project.shifted_paths(ids, Vector::default()).into_iter().map(|(track, _)| track).collect()
}

/// The contacts in which one of `tracks` has a part.
fn contacts(project: &Project, tracks: &BTreeSet<Id>) -> BTreeSet<Contact> {
    let mut drawn = Vec::from_iter(project.tracks.iter().filter_map(|track| {
        let line = project.schematic.line(track)?;
        let bounds = Rect::around(line.points().iter().copied())?.grown(Vector::new(1.0, 1.0));
        Some((bounds, track, line))
    }));
    drawn.sort_unstable_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
    let mut found = BTreeSet::new();
    for (at, (bounds, track, line)) in drawn.iter().enumerate() {
        let in_reach = drawn[at + 1..].iter().take_while(|other| other.0.min.x <= bounds.max.x);
        for (_, other, other_line) in in_reach.filter(|other| other.0.overlaps(bounds)) {
            if tracks.contains(&track.id) || tracks.contains(&other.id) {
                found.extend(ends_on(project, track, other, other_line));
                found.extend(ends_on(project, other, track, line));
                if run_together(line, other_line) {
                    let (element, track) = ((&track.id).max(&other.id), (&track.id).min(&other.id));
                    found.insert(Contact { element: element.clone(), track: track.clone() });
                }
            }
        }
    }
    found
}

/// The nodes of `track` that lie on `other`, which is drawn as `line`.
fn ends_on(project: &Project, track: &Track, other: &Track, line: &Polyline) -> Vec<Contact> {
    let lies_on = |node: &&Id| {
        ![&other.start.node, &other.end.node].contains(node)
            && project.schematic.nodes.get(*node).is_some_and(|&spot| line.touches(spot.into()))
    };
    let nodes = [&track.start.node, &track.end.node].into_iter().filter(lies_on);
    nodes.map(|node| Contact { element: node.clone(), track: other.id.clone() }).collect()
}

fn run_together(one: &Polyline, other: &Polyline) -> bool {
    one.segments().any(|(_, from, to)| {
        let (way, length) = ((to - from).unit(), (to - from).length());
        other.segments().any(|(_, start, end)| {
            let is_in_line = [start, end].iter().all(|&point| way.cross(point - from).abs() < 1.0);
            let [a, b] = [start, end].map(|point| way.dot(point - from).clamp(0.0, length));
            is_in_line && (a - b).abs() >= MIN_SHARED_RUN
        })
    })
}
