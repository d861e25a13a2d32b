//! Writes a project in the formats that it can be read back from.

mod layout;
mod railjson;
mod railml;

use pointwork_layout::{Code, Diagnostic, ExportError, Exported, Id, Project};

use crate::read_project;
use layout::Layout;

/// railML 3.2, with the train routes that are not forbidden. Reading it gives the same routes and
/// profiles. It fails if the topology is broken.
pub fn write_railml(project: &Project) -> Result<Exported, ExportError> {
    let layout = Layout::new(project)?;
    checked(&layout, railml::write(&layout)?)
}

/// OSRD's RailJSON 3.4, likewise.
pub fn write_railjson(project: &Project) -> Result<Exported, ExportError> {
    let layout = Layout::new(project)?;
    checked(&layout, railjson::write(&layout))
}

/// Reads the file back, since one that holds another layout would still look right.
fn checked(layout: &Layout<'_>, mut written: Exported) -> Result<Exported, ExportError> {
    let project = layout.project;
    if let Some(fault) = &layout.search_fault {
        written.warnings.push(loss(format!("The file lacks routes. {}", fault.message)));
    }
    let read = read_project(written.content.as_bytes(), "")
        .map_err(|error| ExportError(format!("the file could not be read back ({error})")))?;
    let nodes = project
        .nodes
        .iter()
        .filter(|own| read.nodes.get(&own.id).is_none_or(|other| other.kind != own.kind));
    let tracks = project.tracks.iter().filter(|own| {
        read.tracks.get(&own.id).is_none_or(|other| {
            (&other.start, &other.end, other.length) != (&own.start, &own.end, own.length)
        })
    });
    let objects = project.objects.iter().filter(|own| {
        read.objects.get(&own.id).is_none_or(|other| {
            (&other.track, other.offset, other.kind) != (&own.track, own.offset, own.kind)
        })
    });
    let changed = (nodes.map(|own| &own.id))
        .chain(tracks.map(|own| &own.id))
        .chain(objects.map(|own| &own.id));
    written.warnings.extend(changed.map(|id: &Id| {
        loss(format!("{} does not come back from the file as it is.", project.label(id))).at(id)
    }));
    Ok(written)
}

fn loss(message: String) -> Diagnostic {
    Diagnostic::warning(Code::ExportLoss, message)
}
