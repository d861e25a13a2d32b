//! The map in a file that Pointwork wrote. No order of elements in the file is relied on.

use pointwork_layout::{Bearing, GeoLink, Length, MapPoint, Plan};

use super::file::File;
use super::net::{Net, sorted_marks};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    for edge in &net.edges {
        let mut systems = edge.element.all("associatedPositioningSystem");
        let Some(plan) = systems.find(|&system| file.has_role(system, "plan")) else { continue };
        let points = sorted_marks([plan]).into_iter().map(|(_, mark)| map_point(mark, draft));
        let plan = points.collect::<Option<_>>().map(Plan::Polyline);
        draft.geometry.alignments.entry(edge.id.clone()).or_default().plan = plan;
    }
    for curve in numbered(file, "geometry/horizontalCurves/horizontalCurve", "link") {
        let Some((edge, link)) = link(curve, file, net, draft) else {
            draft.notes.fault(curve, "lacks part of its start, its end or its length");
            continue;
        };
        match &mut draft.geometry.alignments.entry(net.edges[edge].id.clone()).or_default().plan {
            Some(Plan::Links(links)) => links.push(link),
            plan => *plan = Some(Plan::Links(vec![link])),
        }
    }
    for point in numbered(file, "geometry/geometryPoints/geometryPoint", "height") {
        let Some(spot) = net.spot(point, draft) else { continue };
        let height =
            spot.location.child("geometricCoordinate").and_then(|at| draft.notes.length(at, "z"));
        let alignment = draft.geometry.alignments.entry(net.edges[spot.edge].id.clone());
        alignment.or_default().heights.extend(height.map(|height| (spot.offset, height)));
    }
}

/// The elements that were added in a role, in the order of their numbers.
fn numbered<'x>(file: &File<'x>, path: &str, role: &str) -> Vec<Element<'x>> {
    let mut elements = file.infrastructure.path(path);
    elements.retain(|&element| file.has_role(element, role));
    elements.sort_by_cached_key(|&element| file.role(element, role)?.1.parse::<usize>().ok());
    elements
}

fn link<'x>(
    curve: Element<'x>,
    file: &File<'x>,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) -> Option<(usize, GeoLink)> {
    let start = file.get(curve.reference("beginsInGeometryPoint")?)?;
    let end = file.get(curve.reference("endsInGeometryPoint")?)?;
    let spot = net.spot(start, draft)?;
    let radii = [draft.notes.length(start, "radius")?, draft.notes.length(end, "radius")?];
    let bearing = draft.notes.optional(start, "azimuth", Bearing::new)?;
    let length = draft.notes.length(curve, "length")?;
    Some((spot.edge, GeoLink::new(map_point(spot.location, draft)?, bearing, length, radii)))
}

fn map_point<'x>(parent: Element<'x>, draft: &mut Draft<'x>) -> Option<MapPoint> {
    let at = parent.child("geometricCoordinate")?;
    let [x, y] = ["x", "y"].map(|axis| draft.notes.required(at, axis, Length::from_metres));
    Some(MapPoint(x?, y?))
}
