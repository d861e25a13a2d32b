//! Writes a project in the formats that it can be read back from.

mod layout;
mod railjson;
mod railml;

use std::collections::HashSet;
use std::fmt;

use pointwork_layout::{Code, Diagnostic, ExportError, Exported, FoulingPoints, Id, Project};

use crate::read_project;
use layout::Layout;

/// A version of railML that Pointwork writes. It displays as its number, such as `3.2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RailmlVersion {
    #[default]
    V3_2,
    V3_3,
}

impl fmt::Display for RailmlVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V3_2 => "3.2",
            Self::V3_3 => "3.3",
        })
    }
}

/// Writes railML 3.2, with the train routes that are not forbidden. Reading the file gives the same
/// routes and profiles. It fails if the topology is broken.
pub fn write_railml(project: &Project) -> Result<Exported, ExportError> {
    write_railml_as(project, RailmlVersion::V3_2)
}

/// As [`write_railml`], in the given version.
pub fn write_railml_as(project: &Project, version: RailmlVersion) -> Result<Exported, ExportError> {
    let layout = Layout::new(project)?;
    checked(&layout, railml::write(&layout, version)?)
}

/// Writes OSRD's RailJSON 3.4, with the train routes that are not forbidden. Reading the file gives
/// the same routes and profiles. It fails if the topology is broken.
pub fn write_railjson(project: &Project) -> Result<Exported, ExportError> {
    let layout = Layout::new(project)?;
    checked(&layout, railjson::write(&layout))
}

/// Reads the file back and warns of what differs, since a file that holds another layout would
/// still look right.
fn checked(layout: &Layout<'_>, mut written: Exported) -> Result<Exported, ExportError> {
    let project = layout.project;
    if let Some(fault) = &layout.search_fault {
        written.warnings.push(loss(format!("The file lacks routes. {}", fault.message)));
    }
    let read = read_project(written.content.as_bytes(), "")
        .map_err(|error| ExportError(format!("the file could not be read back ({error})")))?;
    let nodes = project.nodes.iter().filter(|node| {
        read.nodes.get(&node.id).is_none_or(|other| {
            (other.kind, &other.turnout_type, other.fouling_point, other.fouling_point_a)
                != (node.kind, &node.turnout_type, node.fouling_point, node.fouling_point_a)
        })
    });
    let tracks = project.tracks.iter().filter(|track| {
        read.tracks.get(&track.id).is_none_or(|other| {
            (&other.start, &other.end, other.length, other.out_of_use, &other.local_area)
                != (&track.start, &track.end, track.length, track.out_of_use, &track.local_area)
        })
    });
    let objects = project.objects.iter().filter(|object| {
        read.objects.get(&object.id).is_none_or(|other| {
            (&other.track, other.offset, other.kind, &other.sections)
                != (&object.track, object.offset, object.kind, &object.sections)
        })
    });
    let changed = (nodes.map(|node| &node.id))
        .chain(tracks.map(|track| &track.id))
        .chain(objects.map(|object| &object.id));
    written.warnings.extend(changed.map(|id: &Id| {
        loss(format!("{} does not come back from the file as it is.", project.label(id))).at(id)
    }));
    written.warnings.extend(lost_range_names(project, &read));
    written.warnings.extend(moved_fouling_points(project, &read));
    Ok(written)
}

/// A format may round or drop the geometry that a fouling point is derived from.
fn moved_fouling_points(project: &Project, read: &Project) -> Option<Diagnostic> {
    let [before, after] = [project, read].map(FoulingPoints::new);
    let distances = |all: &FoulingPoints, node| all.at(node).map(|point| Some(point?.distance));
    let mut moved = project.nodes.iter().enumerate().filter(|&(number, node)| {
        let again = read.nodes.position(&node.id);
        again.is_some_and(|again| distances(&after, again) != distances(&before, number))
    });
    let ((_, first), count) = (moved.next()?, moved.count() + 1);
    let message = format!(
        "These come back from the file at another distance: {count} × fouling point, such as that of {}.",
        project.label(&first.id)
    );
    Some(loss(message).hint("State their distances or turnout types, and they are kept."))
}

fn lost_range_names(project: &Project, read: &Project) -> Option<Diagnostic> {
    let kept = HashSet::<_>::from_iter(read.ranges.iter().map(|range| (&range.track, &range.name)));
    let named = project.ranges.iter().filter(|range| !range.name.is_empty());
    let mut lost = named.filter(|range| !kept.contains(&(&range.track, &range.name)));
    let (first, count) = (lost.next()?, lost.count() + 1);
    let message = format!(
        "These do not come back from the file: {count} × name of a range, such as “{}”.",
        first.name
    );
    Some(loss(message).at(&first.id))
}

fn loss(message: String) -> Diagnostic {
    Diagnostic::warning(Code::ExportLoss, message)
}
