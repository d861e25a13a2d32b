//! The edits to the drawing and the survey. Only the survey can bear on a table, by moving a
//! fouling point.
//!
//! Track that is laid, cut or turned takes its drawing and its survey along, which is no change of
//! its own.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Id, Identified, Project};

use super::causes::{Bearing, Edit, Mark};
use super::presentation::list_some;
use super::rails::{Rail, Rails, Run};
use super::{Change, Difference, NEW, OLD};

/// How many elements a difference names.
const MAX_NAMED: usize = 8;

pub fn edits(rails: &Rails<'_>, has_moved_fouling_points: bool) -> Vec<Edit> {
    let projects @ [old, new] = rails.projects;
    let is_in_both = |id: &&Id| {
        let has = |project: &Project| {
            project.nodes.get(id).is_some() || project.objects.get(id).is_some()
        };
        has(old) == has(new)
    };
    let is_no_track = |id: &&Id| projects.iter().all(|project| project.tracks.get(id).is_none());
    let mut redrawn = differing(projects.map(|project| &project.schematic.nodes));
    redrawn.retain(is_in_both);
    let mut surveyed = differing(projects.map(|project| &project.geometry.coordinates));
    surveyed.retain(is_in_both);
    let bends = differing(projects.map(|project| &project.schematic.bends));
    redrawn.extend(bends.into_iter().filter(is_no_track));
    let alignments = differing(projects.map(|project| &project.geometry.alignments));
    surveyed.extend(alignments.iter().copied().filter(is_no_track));

    let mut edits = Vec::new();
    for (number, run) in rails.runs.iter().enumerate() {
        let track = &new.tracks[run.steps[NEW][0].track];
        let nodes = |version| run.ends(projects, version).map(|end| &end.node);
        if !run.is_recut() && nodes(OLD) == nodes(NEW) {
            redrawn.extend((!is_drawn_alike(projects, run)).then_some(&track.id));
            surveyed.extend((!is_aligned_alike(projects, run)).then_some(&track.id));
            continue;
        }
        let mut ids =
            run.steps.iter().zip(projects).flat_map(|(steps, project)| {
                steps.iter().map(|step| &project.tracks[step.track].id)
            });
        if ids.any(|id| alignments.contains(id)) {
            let subject = format!("track {}", track.label());
            let subject = Difference::whole(Change::Changed, &*track.id, subject);
            let rail = [Mark::Rail(Rail::Run(number))];
            let difference = subject.described("its alignment goes with it".into());
            edits.push(Edit::new(difference, Bearing::Problems).grouped_by(rail.clone()).at(rail));
        }
    }

    // A node that now ends other track than before is no longer where it was.
    for node in reconnected(rails) {
        let is_elsewhere = [redrawn.remove(node), surveyed.remove(node)].contains(&true);
        if is_elsewhere {
            let subject =
                Difference::whole(Change::Changed, &**node, format!("node {}", new.label(node)));
            let difference = subject.described("it is drawn or surveyed elsewhere".into());
            edits.push(
                Edit::new(difference, Bearing::Problems).grouped_by([Mark::Element(node.clone())]),
            );
        }
    }

    let survey = Difference::whole(Change::Changed, "", "the survey".into());
    let systems = projects.map(|project| project.geometry.coordinate_system.as_deref());
    let [was, is] = systems.map(Option::unwrap_or_default);
    let differences = survey.in_property("coordinate_system", was, is).into_iter();
    for difference in differences.chain(naming(survey, new, &surveyed)) {
        let mark = Mark::Part("survey", String::new());
        let bearing = if has_moved_fouling_points { Bearing::Tables } else { Bearing::Problems };
        edits.push(Edit::new(difference, bearing).grouped_by([mark]));
    }
    let drawing = Difference::whole(Change::Changed, "", "the drawing".into());
    edits.extend(naming(drawing, new, &redrawn).map(|drawn| Edit::new(drawn, Bearing::Nothing)));
    edits
}

/// The nodes at which a run now ends, or no longer ends.
fn reconnected<'a>(rails: &Rails<'a>) -> BTreeSet<&'a Id> {
    let ends = rails.runs.iter().flat_map(|run| {
        run.ends(rails.projects, OLD).into_iter().zip(run.ends(rails.projects, NEW))
    });
    ends.filter(|(old, new)| old.node != new.node)
        .flat_map(|(old, new)| [&old.node, &new.node])
        .collect()
}

fn differing<T: PartialEq>([old, new]: [&BTreeMap<Id, T>; 2]) -> BTreeSet<&Id> {
    old.keys().chain(new.keys()).filter(|&id| old.get(id) != new.get(id)).collect()
}

fn is_drawn_alike(projects: [&Project; 2], run: &Run) -> bool {
    let [old, new] = [OLD, NEW].map(|version| {
        let (project, step) = (projects[version], run.steps[version][0]);
        let bends = project.schematic.bends.get(&project.tracks[step.track].id);
        let bends = bends.map_or(&[][..], Vec::as_slice);
        step.direction.pick(bends.to_vec(), bends.iter().rev().copied().collect())
    });
    old == new
}

fn is_aligned_alike(projects: [&Project; 2], run: &Run) -> bool {
    let [(old, old_length), (new, new_length)] = [OLD, NEW].map(|version| {
        let track = &projects[version].tracks[run.steps[version][0].track];
        let alignment = projects[version].geometry.alignments.get(&track.id);
        (alignment.cloned().unwrap_or_default(), track.length)
    });
    if run.steps[OLD][0].direction == run.steps[NEW][0].direction {
        return old == new;
    }
    // Turning a plan rounds its figures, so it matters which of the two was made from the other.
    old.reversed(old_length) == new || new.reversed(new_length) == old
}

/// Adds the names of these elements to a difference. `None` if there is no element to name.
fn naming(subject: Difference, project: &Project, ids: &BTreeSet<&Id>) -> Option<Difference> {
    let labels = Vec::from_iter(ids.iter().map(|id| project.label(id)));
    Some(subject.described(format!("at {}", list_some(&labels, MAX_NAMED)?)))
}
