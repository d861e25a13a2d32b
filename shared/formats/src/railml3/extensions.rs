//! What only the files that Pointwork wrote say: escaped ids, private designators, alignments.

use std::borrow::Cow;
use std::collections::HashMap;

use pointwork_layout::{
    Bearing, Feature, GeoLink, Id, Length, MapPoint, Node, NodeKind, ObjectKind, Plan, ReleaseSpeed,
};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::interlocking;
use super::net::Net;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// Whether the element's file is one that Pointwork wrote.
pub fn is_ours(element: Element<'_>) -> bool {
    let metadata = element.document().root_element().child("metadata");
    metadata.and_then(|metadata| metadata.child("creator")?.text()).map(str::trim)
        == Some("Pointwork")
}

/// Whether Pointwork's export added this element to serve an element of the project in this role.
pub fn has_role(element: Element<'_>, role: &str) -> bool {
    let suffix = element.attr("id").and_then(|id| id.rsplit_once("_x_"));
    suffix.is_some_and(|(_, suffix)| suffix.trim_end_matches(|c: char| c.is_ascii_digit()) == role)
        && is_ours(element)
}

/// An id as XML allows it. `_x` is kept for escapes, and for the roles of added elements.
pub fn escaped(id: &str) -> String {
    let mut text = String::new();
    for letter in id.chars() {
        let is_allowed = match letter {
            'x' => !text.ends_with('_'),
            '0'..='9' | '.' | '-' => !text.is_empty(),
            _ => letter.is_ascii_alphabetic() || letter == '_',
        };
        match is_allowed {
            true => text.push(letter),
            false => text += &format!("_x{:04X}_", u32::from(letter)),
        }
    }
    text
}

/// The project's id for an id in the element's file. `_xHHHH_` stands for one character.
pub fn unescaped<'a>(id: &'a str, element: Element<'_>) -> Cow<'a, str> {
    if !id.contains("_x") || !is_ours(element) {
        return id.into();
    }
    let (mut text, mut rest) = (String::new(), id);
    while let Some((before, after)) = rest.split_once("_x") {
        text.push_str(before);
        let escape = after.split_once('_').and_then(|(digits, after)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after))
        });
        text.push(escape.map_or('.', |escape| escape.0));
        rest = escape.map_or(after.trim_start_matches('_'), |escape| escape.1);
    }
    (text + rest).into()
}

/// The id that the element had before Pointwork's export escaped it. `given` is the id that the
/// draft gave to the element.
pub fn restored(given: Id, element: Element<'_>, draft: &mut Draft<'_>) -> Id {
    match unescaped(&given, element) {
        Cow::Borrowed(_) => given,
        Cow::Owned(original) => draft.derived_id(&original),
    }
}

/// The value of an element's designator in the register `_pointwork:key`. The entry is written as
/// the project file would have it.
pub fn fact<'x, T: DeserializeOwned>(
    element: Element<'x>,
    key: &str,
    draft: &mut Draft<'x>,
) -> Option<T> {
    let has_key = |designator: &Element<'x>| {
        designator.attr("register").and_then(|name| name.strip_prefix("_pointwork:")) == Some(key)
    };
    let entry = element.all("designator").find(has_key)?.attr("entry").unwrap_or_default();
    // A text stands without its quotes.
    let value = match serde_json::from_str(entry) {
        Err(_) if !entry.starts_with('{') => serde_json::from_value(entry.into()),
        read => read,
    };
    if let Err(error) = &value {
        draft
            .notes
            .fault(element, &format!("has an entry for its {key} that cannot be read ({error})"));
    }
    value.ok()
}

pub fn complete_node<'x>(node: &mut Node, source: Element<'x>, draft: &mut Draft<'x>) {
    node.sides_assumed |= fact(source, "sides_assumed", draft).unwrap_or(false);
    if let NodeKind::Points(points) = &mut node.kind {
        points.sprung = fact(source, "sprung", draft);
        points.extent = fact(source, "extent_mm", draft);
    }
}

/// Adds what only Pointwork's export says of an object. `assets` has the interlocking's elements by
/// id, if Pointwork wrote the file.
pub fn complete_object<'x>(
    kind: &mut ObjectKind,
    source: Element<'x>,
    assets: &HashMap<&'x str, Element<'x>>,
    draft: &mut Draft<'x>,
) {
    let asset = |role| assets.get(&*format!("{}_x_{role}", source.attr("id")?)).copied();
    match kind {
        ObjectKind::Signal(signal) => {
            signal.danger_point = asset("danger")
                .and_then(|danger_point| draft.notes.length(danger_point, "distance"));
            let given = asset("il").and_then(|signal_il| {
                draft.notes.optional(signal_il, "releaseSpeed", pointwork_layout::Speed::new)
            });
            signal.release_speed =
                given.map(ReleaseSpeed::Given).or_else(|| fact(source, "release_speed", draft));
        }
        ObjectKind::BaliseGroup(group) => group.number = fact(source, "number", draft),
        _ => {}
    }
}

/// What a `<geometryPoint>` stands for, if it is a reference point.
pub fn feature(point: Element<'_>) -> Option<Feature> {
    let word = point.child("name")?.attr("description").filter(|_| is_ours(point))?;
    serde_json::from_value(Value::from(word)).ok()
}

pub(super) fn read_rest<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    let assets = interlocking(infrastructure, "assetsForInterlocking").next();
    let rest = assets.and_then(|assets| fact(assets, "project", draft));
    if rest.is_some() || is_ours(infrastructure) {
        draft.restore_rest(rest, infrastructure);
    }
}

pub(super) fn read_alignments<'x>(
    infrastructure: Element<'x>,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) {
    if !is_ours(infrastructure) {
        return;
    }
    for edge in &net.edges {
        let systems = edge.element.all("associatedPositioningSystem");
        let Some(plan) = systems.filter(|&system| has_role(system, "plan")).last() else {
            continue;
        };
        let points = plan.all("intrinsicCoordinate").map(|mark| map_point(mark, draft));
        let plan = points.collect::<Option<_>>().map(Plan::Polyline);
        draft.geometry.alignments.entry(edge.id.clone()).or_default().plan = plan;
    }
    let points = infrastructure.path("geometry/geometryPoints/geometryPoint");
    let by_id =
        HashMap::from_iter(points.iter().filter_map(|&point| Some((point.attr("id")?, point))));
    for curve in infrastructure.path("geometry/horizontalCurves/horizontalCurve") {
        let Some((edge, link)) = link(curve, &by_id, net, draft) else {
            draft.notes.fault(curve, "lacks part of its start, its end or its length");
            continue;
        };
        match &mut draft.geometry.alignments.entry(net.edges[edge].id.clone()).or_default().plan {
            Some(Plan::Links(links)) => links.push(link),
            plan => *plan = Some(Plan::Links(vec![link])),
        }
    }
    for point in points.into_iter().filter(|&point| has_role(point, "height")) {
        let Some((location, edge, offset)) = net.spot(point, draft) else { continue };
        let height =
            location.child("geometricCoordinate").and_then(|at| draft.notes.length(at, "z"));
        let alignment = draft.geometry.alignments.entry(net.edges[edge].id.clone()).or_default();
        alignment.heights.extend(height.map(|height| (offset, height)));
    }
}

fn link<'x>(
    curve: Element<'x>,
    points: &HashMap<&str, Element<'x>>,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) -> Option<(usize, GeoLink)> {
    let start = *points.get(curve.reference("beginsInGeometryPoint")?)?;
    let end = *points.get(curve.reference("endsInGeometryPoint")?)?;
    let (location, edge, _) = net.spot(start, draft)?;
    let radii = [draft.notes.length(start, "radius")?, draft.notes.length(end, "radius")?];
    let bearing = draft.notes.optional(start, "azimuth", Bearing::new)?;
    let length = draft.notes.length(curve, "length")?;
    Some((edge, GeoLink::new(map_point(location, draft)?, bearing, length, radii)))
}

fn map_point<'x>(parent: Element<'x>, draft: &mut Draft<'x>) -> Option<MapPoint> {
    let at = parent.child("geometricCoordinate")?;
    let [x, y] = ["x", "y"].map(|axis| draft.notes.required(at, axis, Length::from_metres));
    Some(MapPoint(x?, y?))
}
