//! The edits to nodes and tracks.

use std::collections::BTreeSet;

use pointwork_layout::{Direction, Id, Identified, Length, Node, NodePort, Project, Track};

use super::causes::{Bearing, Edit, Mark};
use super::rails::{Rail, Rails, Run, Step, Swap};
use super::{Change, Difference, NEW, OLD, stored};
use crate::labels::list;

pub fn edits(rails: &Rails<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let nodes = rails.projects.map(|project| &project.nodes[..]);
    for pair in stored::paired_items(nodes, Identified::id) {
        match pair {
            [Some(old), Some(new)] => edits.extend(changed_node(rails, old, new)),
            [Some(old), None] => edits.push(whole_node(Change::Removed, old)),
            [None, Some(new)] => edits.push(whole_node(Change::Added, new)),
            [None, None] => {}
        }
    }
    for (version, project) in rails.projects.into_iter().enumerate() {
        let alone = (0..project.tracks.len()).filter(|&at| rails.placing(version, at).is_none());
        edits.extend(alone.map(|track| whole_track(rails, version, track)));
    }
    edits.extend((0..rails.runs.len()).flat_map(|run| changed_run(rails, run)));
    edits
}

fn about_node(change: Change, node: &Node) -> Difference {
    Difference::whole(change, &*node.id, format!("{} {}", node.kind.noun(), node.label()))
}

fn about_track(change: Change, track: &Track) -> Difference {
    Difference::whole(change, &*track.id, format!("track {}", track.label()))
}

fn whole_node(change: Change, node: &Node) -> Edit {
    let mark = [Mark::Element(node.id.clone())];
    let stated = [
        Some(stored::kind_values(&node.kind)).filter(|values| !values.is_empty()),
        (!node.turnout_type.is_empty()).then(|| format!("turnout type {}", node.turnout_type)),
        node.fouling_point.map(|distance| format!("fouling point {distance}")),
        node.fouling_point_a.map(|distance| format!("fouling point at end a {distance}")),
    ];
    let difference = about_node(change, node).described(list(stated.into_iter().flatten()));
    Edit::new(difference, Bearing::Everything).grouped_by(mark.clone()).at(mark)
}

fn changed_node(rails: &Rails<'_>, old: &Node, new: &Node) -> Vec<Edit> {
    let (subject, swap) = (about_node(Change::Changed, new), rails.swap(&new.id));
    if old == new && swap.is_none() {
        return Vec::new();
    }
    let mut old = old.clone();
    let mut differences = Vec::from_iter(swap.map(|swap| {
        old.kind = swap.kind(old.kind);
        if swap != Swap::Sides {
            old.swap_fouling_points();
        }
        let exchanged = match swap {
            Swap::Sides => "left and right swapped",
            Swap::Ends => "ends a and b swapped",
            Swap::SidesAndEnds => "left and right swapped, and ends a and b",
        };
        subject.clone().described(exchanged.into())
    }));
    differences.extend(stored::differences(&subject, [&old, new]));
    old.name.clone_from(&new.name);
    let is_renamed_only = swap.is_none() && old == *new;
    let bearing = if is_renamed_only { Bearing::Problems } else { Bearing::Everything };
    let mark = [Mark::Element(new.id.clone())];
    let edit = |difference| {
        Edit::new(difference, bearing.clone()).grouped_by(mark.clone()).at(mark.clone())
    };
    differences.into_iter().map(edit).collect()
}

/// New track is one change with the nodes that came with it.
fn whole_track(rails: &Rails<'_>, version: usize, number: usize) -> Edit {
    let project = rails.projects[version];
    let track = &project.tracks[number];
    let [start, end] = [&track.start, &track.end].map(|at| port(project, at));
    let description = format!("{}, from {start} to {end}", length_and_use(track));
    let difference = about_track(Change::only_in(version), track).described(description);
    let marks = [
        Mark::Rail(rails.rail(version, number)),
        Mark::Element(track.start.node.clone()),
        Mark::Element(track.end.node.clone()),
    ];
    Edit::new(difference, Bearing::Everything).grouped_by(marks.clone()).at(marks)
}

fn changed_run(rails: &Rails<'_>, number: usize) -> Vec<Edit> {
    let (run, projects) = (&rails.runs[number], rails.projects);
    let first_track = &projects[NEW].tracks[run.steps[NEW][0].track];
    let subject = about_track(Change::Changed, first_track);
    let (mut differences, mut nodes) = (Vec::new(), Vec::new());
    if run.is_recut() {
        differences.extend(recut(&subject, projects, run));
        for (steps, project) in run.steps.iter().zip(projects) {
            nodes.extend(steps[1..].iter().map(|step| step.entry(project).node.clone()));
        }
    } else {
        differences.extend(changed_track(&subject, projects, run));
    }
    if run.shift != Length::ZERO {
        let [_, end] = run.ends(projects, NEW);
        let words =
            format!("what lies on it keeps its distance from {}", projects[NEW].label(&end.node));
        differences.push(subject.clone().described(words));
    }

    let names = run.steps[NEW][0].direction.pick(["start", "end"], ["end", "start"]);
    let names = if run.is_recut() { ["one end", "its other end"] } else { names };
    let ends = run.ends(projects, OLD).into_iter().zip(run.ends(projects, NEW));
    let mut swapped = Vec::new();
    for (name, (old, new)) in names.into_iter().zip(ends).filter(|(_, (old, new))| old != new) {
        let (was, is) = (port(projects[OLD], old), port(projects[NEW], new));
        let difference = subject.with_values(name, &was, &is);
        if old.node == new.node && rails.swap(&old.node).is_some() {
            // This belongs to the change at the node, and not to any other on this track.
            let node = [Mark::Element(old.node.clone())];
            swapped
                .push(Edit::new(difference, Bearing::Everything).grouped_by(node.clone()).at(node));
        } else {
            differences.push(difference);
            nodes.extend([old.node.clone(), new.node.clone()]);
        }
    }
    let marks = nodes.into_iter().map(Mark::Element).chain([Mark::Rail(Rail::Run(number))]);
    let marks = Vec::from_iter(marks);
    let edit = |difference| {
        Edit::new(difference, Bearing::Everything).grouped_by(marks.clone()).at(marks.clone())
    };
    differences.into_iter().map(edit).chain(swapped).collect()
}

/// The differences of a run that is one track in each version, apart from its ends.
fn changed_track(subject: &Difference, projects: [&Project; 2], run: &Run) -> Vec<Difference> {
    let [before, after] = [OLD, NEW].map(|version| run.steps[version][0]);
    let (mut old, new) =
        (projects[OLD].tracks[before.track].clone(), &projects[NEW].tracks[after.track]);
    (old.start, old.end) = (new.start.clone(), new.end.clone());
    let mut differences = Vec::new();
    if before.direction != after.direction {
        let (start, end) = (&new.start.node, &new.end.node);
        let (start, end) = (projects[NEW].label(start), projects[NEW].label(end));
        differences.push(subject.clone().described(format!("reversed, now {start} to {end}")));
    }
    if old != *new {
        differences.extend(stored::differences(subject, [&old, new]));
    }
    differences
}

/// The differences of a run that was split or joined.
fn recut(subject: &Difference, projects: [&Project; 2], run: &Run) -> Vec<Difference> {
    let tracks = |version: usize| {
        run.steps[version].iter().map(move |step| &projects[version].tracks[step.track])
    };
    let [old_parts, new_parts] = [OLD, NEW].map(|version| {
        let part = |step: &Step| {
            let track = &projects[version].tracks[step.track];
            let backward = if step.direction == Direction::Backward { ", backward" } else { "" };
            format!("{} ({}{backward})", track.id, length_and_use(track))
        };
        Vec::from_iter(run.steps[version].iter().map(part)).join(" + ")
    });
    let [old_length, new_length] =
        [OLD, NEW].map(|version| tracks(version).map(|track| track.length).sum::<Length>());
    let [old_names, new_names] = [OLD, NEW].map(|version| {
        let names = tracks(version).map(|track| &track.name).filter(|name| !name.is_empty());
        list(BTreeSet::from_iter(names))
    });
    let mut differences = vec![subject.with_values("parts", &old_parts, &new_parts)];
    differences.extend(subject.in_property(
        "length",
        &old_length.to_string(),
        &new_length.to_string(),
    ));
    differences.extend(subject.in_property("name", &old_names, &new_names));
    differences
}

fn length_and_use(track: &Track) -> String {
    let assumed = if track.length_assumed { " assumed" } else { "" };
    let closed = if track.out_of_use { ", out of use" } else { "" };
    let area = if track.local_area.is_empty() { "" } else { ", local shunting area " };
    format!("{}{assumed}{closed}{area}{}", track.length, track.local_area)
}

/// A node by its name, with the port if it has several. A name that is not its id is followed by
/// that.
fn port(project: &Project, at: &NodePort) -> String {
    let node = project.nodes.get(&at.node);
    let name = named(node.map_or(&*at.node, Identified::label), &at.node);
    match node {
        Some(node) if node.kind.ports() == [at.port] => name,
        _ => format!("{name} {}", at.port),
    }
}

fn named(label: &str, id: &Id) -> String {
    if label == &**id { label.into() } else { format!("{label} ({id})") }
}
