//! railML 3.2. Each track becomes one net element, and keeps its id.

mod geometry;
mod interlocking;
mod junctions;
mod lineside;
mod tag;
mod topology;

use pointwork_layout::{Direction, ExportError, Exported, Id, Length, Project, RangeKind, Track};

use super::Layout;
use crate::railml3::extensions::escaped;
use tag::{Groups, Tag};

const GRID: &str = "_x_grid";
const KILOMETRAGE: &str = "_x_kilometrage";
const SCREEN: &str = "_x_screen";

pub fn write(layout: &Layout<'_>) -> Result<Exported, ExportError> {
    let project = layout.project;
    let (mut functional, mut geometry) = (Groups::default(), Groups::default());
    junctions::write(layout, &mut functional);
    lineside::write(layout, &mut functional, &mut geometry);
    geometry::write(project, &mut geometry);
    let infrastructure = Tag::with_id("infrastructure", "_x_infrastructure")
        .child(topology::write(layout))
        .children(geometry.within("geometry"))
        .children(functional.within("functionalInfrastructure"));
    let metadata = Tag::new("metadata")
        .child(Tag::new("dc:creator").text("Pointwork"))
        .child(Tag::new("dc:title").text(&project.name));
    let root = Tag::new("railML")
        .set("xmlns", "https://www.railml.org/schemas/3.2")
        .set("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .set("version", "3.2")
        .children([metadata, common(layout), infrastructure])
        .child(interlocking::write(layout, &rest(layout)))
        .child(drawing(project));
    let content = root.into_document().map_err(|error| ExportError(error.to_string()))?;
    Ok(Exported { content, warnings: Vec::new() })
}

/// The part of the project that railML has no place for, with the kilometrage and the heights that
/// the elements do not hold.
fn rest(layout: &Layout<'_>) -> Project {
    let (project, mut rest) = (layout.project, layout.rest());
    let uneven =
        project.tracks.iter().filter(|track| topology::kilometrage(layout, track).is_none());
    let ranges = uneven.flat_map(|track| layout.ranges_on(track));
    rest.ranges =
        ranges.filter(|range| matches!(range.kind, RangeKind::Kilometrage(_))).cloned().collect();
    rest.geometry.alignments = project.geometry.alignments.clone();
    rest.geometry.alignments.retain(|_, alignment| alignment.plan.is_none());
    rest
}

fn common(layout: &Layout<'_>) -> Tag {
    let Project { geometry, tracks, .. } = layout.project;
    let mut systems = Groups::default();
    let mut add = |group, system: Tag| systems.add(group, system.child(Tag::new("isValid")));
    if *geometry != Default::default() {
        let system = Tag::with_id("geometricPositioningSystem", GRID);
        add(
            "geometricPositioningSystems",
            system.maybe("crsDefinition", geometry.coordinate_system.as_ref()),
        );
    }
    let measures = tracks.iter().filter_map(|track| topology::kilometrage(layout, track)).flatten();
    if let Some((start, end)) = measures.clone().min().zip(measures.max()) {
        let system = Tag::with_id("linearPositioningSystem", KILOMETRAGE)
            .set("linearReferencingMethod", "absolute")
            .set("startMeasure", start.metres())
            .set("endMeasure", end.metres());
        add("linearPositioningSystems", system.set("units", "metres"));
    }
    add("screenPositioningSystems", Tag::with_id("screenPositioningSystem", SCREEN));
    Tag::with_id("common", "_x_common").children(systems.within("positioning"))
}

fn drawing(project: &Project) -> Tag {
    let line =
        |track: &Track| {
            let spots = project.schematic.spots(track)?.into_iter();
            let line = Tag::with_id("linearElementProjection", added(&track.id, "drawn"))
                .set("refersToElement", escaped(&track.id));
            Some(line.children(
                spots.map(|spot| Tag::new("coordinate").set("x", spot.x).set("y", spot.y)),
            ))
        };
    let drawing = Tag::with_id("infrastructureVisualization", "_x_drawing")
        .set("positioningSystemRef", SCREEN)
        .children(project.tracks.iter().filter_map(line));
    Tag::new("visualizations").child(Tag::new("infrastructureVisualizations").child(drawing))
}

/// The id of an element that the export adds to serve the project's element `id` in some role.
fn added(id: &Id, role: impl std::fmt::Display) -> String {
    format!("{}_x_{role}", escaped(id))
}

fn spot(owner: &str, track: &Id, offset: Length) -> Tag {
    Tag::with_id("spotLocation", format!("{owner}_x_at"))
        .set("netElementRef", escaped(track))
        .set("pos", offset.metres())
}

fn stretch(
    owner: &str,
    track: &Id,
    span: std::ops::Range<Length>,
    direction: Option<Direction>,
) -> Tag {
    let part = Tag::new("associatedNetElement")
        .set("netElementRef", escaped(track))
        .set("keepsOrientation", true)
        .set("posBegin", span.start.metres())
        .set("posEnd", span.end.metres());
    Tag::with_id("linearLocation", format!("{owner}_x_over")).facing(direction).child(part)
}
