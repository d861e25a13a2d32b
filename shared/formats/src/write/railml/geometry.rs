//! Alignments and surveyed points.

use pointwork_layout::map::Course;
use pointwork_layout::{Coordinate, GeoLink, Id, MapPoint, Plan, Project, Shape, Track, Vector};

use super::locations::linear_location;
use super::{Export, Groups, Tag, added};

pub fn write(export: &Export<'_, '_>, groups: &mut Groups) {
    let project = export.project;
    for track in &project.tracks {
        let Some(alignment) = project.geometry.alignments.get(&track.id) else { continue };
        let Some(course) = alignment.plan.as_ref().and_then(Course::of) else { continue };
        if let Some(Plan::Links(links)) = &alignment.plan {
            curves(export, track, links, &course, groups);
        }
        for (number, &(offset, height)) in alignment.heights.iter().enumerate() {
            let id = added(&track.id, format!("height{number}"));
            let place = map_point(course.at(course.along(offset, track)).point.into());
            let at = export.spot(&id, &track.id, offset, Some(place.set("z", height.metres())));
            groups.add("geometryPoints", Tag::with_id("geometryPoint", id).child(at));
        }
    }
}

pub fn surveyed(project: &Project, element: &Id) -> Option<Tag> {
    let &Coordinate(x, y, z) = project.geometry.coordinates.get(element)?;
    Some(coordinate(x.value(), y.value()).maybe("z", z.map(|z| z.value())))
}

/// The coordinates of a track's surveyed polyline, each with its share of the length.
pub fn polyline(project: &Project, track: &Track) -> Option<Vec<(f64, Tag)>> {
    let plan = project.geometry.alignments.get(&track.id)?.plan.as_ref()?;
    let Plan::Polyline(points) = plan else { return None };
    let (length, mut before, mut along) = (Course::of(plan)?.length(), *points.first()?, 0.0);
    let marks = points.iter().map(|&point| {
        along += (Vector::from(point) - std::mem::replace(&mut before, point).into()).length();
        (((along / length * 1e7).round() / 1e7).min(1.0), map_point(point))
    });
    Some(marks.collect())
}

fn curves(
    export: &Export<'_, '_>,
    track: &Track,
    links: &[GeoLink],
    course: &Course,
    groups: &mut Groups,
) {
    let mut along = 0.0;
    for (number, link) in links.iter().enumerate() {
        let [id, begins, ends] =
            ["link", "begins", "ends"].map(|role| added(&track.id, format!("{role}{number}")));
        let from = course.offset(along, track);
        along += link.length.metres();
        let to = course.offset(along, track);
        let start = Tag::with_id("geometryPoint", &begins)
            .set("radius", link.radii[0].metres())
            .set("azimuth", link.bearing.value())
            .child(export.spot(&begins, &track.id, from, Some(map_point(link.start))));
        let end = Tag::with_id("geometryPoint", &ends)
            .set("radius", link.radii[1].metres())
            .child(export.spot(&ends, &track.id, to, None));
        let (kind, radius) = match link.shape() {
            Shape::Straight => ("straight", None),
            Shape::Arc => ("arc", Some(link.radii[0].metres())),
            Shape::Clothoid => ("clothoide", None),
        };
        let curve = Tag::with_id("horizontalCurve", &id)
            .set("curveType", kind)
            .maybe("radius", radius)
            .set("length", link.length.metres())
            .child(linear_location(&id, None, export.part(&track.id, &(from..to), None)))
            .refer("beginsInGeometryPoint", begins)
            .refer("endsInGeometryPoint", ends);
        groups.add("geometryPoints", start);
        groups.add("geometryPoints", end);
        groups.add("horizontalCurves", curve);
    }
}

fn map_point(MapPoint(x, y): MapPoint) -> Tag {
    coordinate(x.metres(), y.metres())
}

fn coordinate(x: f64, y: f64) -> Tag {
    Tag::new("geometricCoordinate").set("x", x).set("y", y)
}
