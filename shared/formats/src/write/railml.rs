//! railML 3.2 and 3.3. Each track becomes one net element, and keeps its id.

mod fouling;
mod geometry;
mod interlocking;
mod junctions;
mod lineside;
mod locations;
mod routes;
mod tag;
mod topology;

use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{ExportError, Exported, Id, Length, Project, RangeKind, Spot, Track};

use super::{Layout, RailmlVersion};
use crate::railml3::extensions::{CREATOR, OFFSETS, escaped};
use tag::{Groups, Tag};

const GRID: &str = "_x_grid";
const KILOMETRAGE: &str = "_x_kilometrage";
const SCREEN: &str = "_x_screen";

/// What every part of the file is written from.
struct Export<'a, 'p> {
    layout: &'a Layout<'p>,
    project: &'p Project,
    /// The project's tables, without the braking curves.
    compiled: Compilation,
    version: RailmlVersion,
}

pub fn write(layout: &Layout<'_>, version: RailmlVersion) -> Result<Exported, ExportError> {
    let project = layout.project;
    let mut without_trains = project.clone();
    without_trains.trains = Default::default();
    let export = Export { layout, project, compiled: compile(&without_trains), version };

    let (mut functional, mut geometry) = (Groups::default(), Groups::default());
    junctions::write(&export, &mut functional);
    lineside::write(&export, &mut functional, &mut geometry);
    fouling::write(&export, &mut functional);
    geometry::write(&export, &mut geometry);
    let infrastructure = Tag::with_id("infrastructure", "_x_infrastructure")
        .child(topology::write(&export))
        .children(geometry.within("geometry"))
        .children(functional.within("functionalInfrastructure"))
        .children(lineside::closed_tracks(&export));

    // The list lets the reader tell when another program has dropped an element's designators.
    let designated = infrastructure.designated_ids();
    let assets = Tag::with_id("assetsForInterlocking", "_x_assets")
        .fact("project", Some(rest(layout)))
        .fact("designated", Some(designated).filter(|ids| !ids.is_empty()))
        .children(interlocking::write(&export).into_tags());
    let interlocking =
        Tag::new("interlocking").child(Tag::new("assetsForInterlockings").child(assets));

    let metadata = Tag::new("metadata")
        .child(Tag::new("dc:creator").text(CREATOR))
        .child(Tag::new("dc:title").text(&project.name));
    let root = Tag::new("railML")
        .set("xmlns", format!("https://www.railml.org/schemas/{version}"))
        .set("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .set("version", version)
        .children([metadata, common(layout), infrastructure, interlocking, drawing(project)]);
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
    rest.schematic = Default::default();
    rest
}

fn common(layout: &Layout<'_>) -> Tag {
    let Project { geometry, tracks, schematic, .. } = layout.project;
    let mut systems = Groups::default();
    let mut add = |group, system: Tag| systems.add(group, system.child(Tag::new("isValid")));
    if *geometry != Default::default() {
        let system = Tag::with_id("geometricPositioningSystem", GRID);
        add(
            "geometricPositioningSystems",
            system.maybe("crsDefinition", geometry.coordinate_system.as_ref()),
        );
    }
    let linear = |id, method, start: Length, end: Length| {
        Tag::with_id("linearPositioningSystem", id)
            .set("linearReferencingMethod", method)
            .set("startMeasure", start.metres())
            .set("endMeasure", end.metres())
            .set("units", "metres")
    };
    let measures = tracks.iter().filter_map(|track| topology::kilometrage(layout, track)).flatten();
    if let Some((start, end)) = measures.clone().min().zip(measures.max()) {
        add("linearPositioningSystems", linear(KILOMETRAGE, "absolute", start, end));
    }
    let longest = tracks.iter().map(|track| track.length).max().unwrap_or_default();
    add("linearPositioningSystems", linear(OFFSETS, "relative", Length::ZERO, longest));

    let spots = || schematic.nodes.values().chain(schematic.bends.values().flatten());
    let size = |axis: fn(&Spot) -> i32| spots().map(axis).fold(1, i32::max);
    let screen = Tag::with_id("screenPositioningSystem", SCREEN)
        .set("pxX", size(|spot| spot.x))
        .set("pxY", size(|spot| spot.y));
    add("screenPositioningSystems", screen);
    Tag::with_id("common", "_x_common").children(systems.within("positioning"))
}

fn drawing(project: &Project) -> Tag {
    let line = |track: &Track| {
        let spots = project.schematic.spots(track)?.into_iter();
        let coordinates =
            spots.map(|spot| Tag::new("coordinate").set("x", spot.x).set("y", spot.y));
        let line = Tag::with_id("linearElementProjection", added(&track.id, "drawn"));
        Some(line.set("refersToElement", escaped(&track.id)).children(coordinates))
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
