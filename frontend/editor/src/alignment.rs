//! Editing one track's alignment, by typing and by dragging.

use pointwork_layout::map::{Course, Curve, Pose};
use pointwork_layout::{
    Alignment, Bearing, End, GeoLink, Length, MapPoint, Plan, Project, Shape, Track, Vector,
};

use crate::entry::{self, Entered};

/// Writes a link as it is typed: `120` is a straight, `80; 300` an arc, and `40; 0; 300` a
/// clothoid.
pub fn link_text(link: &GeoLink) -> String {
    let (length, [start, end]) = (link.length, link.radii);
    match link.shape() {
        Shape::Straight => format!("{length:#}"),
        Shape::Arc => format!("{length:#}; {start:#}"),
        Shape::Clothoid => format!("{length:#}; {start:#}; {end:#}"),
    }
}

/// Replaces, adds or, for an empty text, removes a link. The links after it move, so that no gap
/// opens.
pub fn with_link(links: &[GeoLink], place: usize, text: &str) -> Entered<Option<Plan>> {
    let new = match lengths(text)?[..] {
        [] => None,
        [length, ..] if length <= Length::ZERO => {
            return Err("A link's length must be above zero.".into());
        }
        [length] => Some((length, [Length::ZERO; 2])),
        [length, radius] => Some((length, [radius; 2])),
        [length, start, end] => Some((length, [start, end])),
        _ => return Err("Type a length, and then at most two radii.".into()),
    };
    let (kept, rest) = links.split_at(place.min(links.len()));
    let start = rest
        .first()
        .map(|link| Curve::from(link).start)
        .or(kept.last().map(|link| Curve::from(link).end()));
    let shapes = new.into_iter().chain(rest.iter().skip(1).map(|link| (link.length, link.radii)));
    let all = [kept, &chained(start.unwrap_or_default(), shapes)].concat();
    Ok((!all.is_empty()).then_some(Plan::Links(all)))
}

pub fn start_text(links: &[GeoLink]) -> String {
    let text =
        |link: &GeoLink| format!("{:#}; {:#}; {:#}", link.start.0, link.start.1, link.bearing);
    links.first().map(text).unwrap_or_default()
}

/// Moves and turns the whole plan.
pub fn with_start(links: &[GeoLink], text: &str) -> Entered<Plan> {
    let [east, north, bearing] = Vec::from_iter(text.split(';'))[..] else {
        return Err("Type easting; northing; bearing.".into());
    };
    let bearing = Bearing::new(entry::quantity(bearing, &[("°", 1.0)])?)
        .ok_or("A bearing is from 0 to 360.")?;
    let first = GeoLink::new(
        MapPoint(signed(east)?, signed(north)?),
        bearing,
        Length::ZERO,
        Default::default(),
    );
    Ok(Plan::Links(chained(
        Curve::from(&first).start,
        links.iter().map(|link| (link.length, link.radii)),
    )))
}

fn chained(mut pose: Pose, shapes: impl Iterator<Item = (Length, [Length; 2])>) -> Vec<GeoLink> {
    let link = |(length, radii)| {
        let link = GeoLink::new(pose.point.into(), pose.bearing(), length, radii);
        pose = Curve::from(&link).end();
        link
    };
    shapes.map(link).collect()
}

/// Reads lengths that are separated by `;`. Position gives each its meaning, so only the last may
/// be left out.
fn lengths(text: &str) -> Entered<Vec<Length>> {
    text.trim_end().split_terminator(';').map(signed).collect()
}

/// Reads a length that may be negative, as radii, coordinates and heights may.
fn signed(text: &str) -> Entered<Length> {
    Length::from_metres(entry::quantity(text, &[("m", 1.0), ("km", 1000.0)])?)
        .ok_or_else(|| "That is too far.".into())
}

/// Writes the heights as `0: 120.5; 400: 123`.
pub fn heights_text(alignment: &Alignment) -> String {
    Vec::from_iter(
        alignment.heights.iter().map(|(offset, height)| format!("{offset:#}: {height:#}")),
    )
    .join("; ")
}

pub fn heights(text: &str) -> Entered<Vec<(Length, Length)>> {
    let rows = text.split(';').filter(|row| !row.trim().is_empty()).map(|row| {
        let (offset, height) =
            row.split_once(':').ok_or("Type rows as “offset: height; offset: height”.")?;
        Ok((entry::length(offset)?, signed(height)?))
    });
    let rows = rows.collect::<Entered<Vec<_>>>()?;
    if rows.is_sorted_by(|a, b| a.0 < b.0) {
        Ok(rows)
    } else {
        Err("The offsets must rise.".into())
    }
}

/// A first plan for a track. It meets the neighbours that have a plan: a single curve between two
/// of them, or else a straight.
pub fn first_plan(project: &Project, track: &Track) -> Plan {
    let [start, end] = End::BOTH.map(|end| arriving(project, track, end));
    let straight =
        |start| Curve { start, length: track.length.metres().max(1.0), curvatures: [0.0; 2] };
    let between = start.zip(end).and_then(|(start, end)| Curve::between(start, end.reversed()));
    let curve = between.or(start.map(straight)).or(end.map(|pose| straight(pose).reversed()));
    Plan::of_curves([&curve.unwrap_or_else(|| straight(Pose::default()))])
}

/// Replaces the last link by the clothoid that meets the next track.
pub fn closed(project: &Project, track: &Track, links: &[GeoLink]) -> Entered<Plan> {
    let goal =
        arriving(project, track, End::End).ok_or("No track beyond its end has an alignment.")?;
    let (last, kept) = links.split_last().ok_or("It has no link.")?;
    let closing = Curve::between(Curve::from(last).start, goal.reversed())
        .ok_or("No clothoid leads there.")?;
    Ok(Plan::Links([kept, &[(&closing).into()]].concat()))
}

/// How a train comes from another track into this end of `track`.
fn arriving(project: &Project, track: &Track, end: End) -> Option<Pose> {
    let at = track.at(end);
    let kind = project.nodes.get(&at.node)?.kind;
    let others = project.tracks_at(&at.node).filter(|(other, _)| other.id != track.id);
    let poses = others.filter_map(|(other, end)| {
        let leaving = project.course(&other.id)?.from_end(end).at(0.0);
        // The two legs of points leave side by side.
        Some(if kind.joins(other.at(end).port, at.port) {
            (0, leaving.reversed())
        } else {
            (1, leaving)
        })
    });
    poses.min_by_key(|&(rank, _)| rank).map(|(_, pose)| pose)
}

/// A polyline's points, or the ends of the links.
pub fn joints(plan: &Plan) -> Vec<Vector> {
    match plan {
        Plan::Polyline(points) => points.iter().map(|&point| point.into()).collect(),
        Plan::Links(links) => {
            let end = Course::of(plan).map(|course| course.at(course.length()).point);
            links.iter().map(|link| link.start.into()).chain(end).collect()
        }
    }
}

/// Moves one joint of a plan. The links on either side become clothoids that keep their headings.
/// Returns `None` if no such clothoids exist.
pub fn with_joint_at(plan: &Plan, joint: usize, point: Vector) -> Option<Plan> {
    let mut plan = plan.clone();
    match &mut plan {
        Plan::Polyline(points) => *points.get_mut(joint)? = point.into(),
        Plan::Links(links) => {
            if let Some(before) = joint.checked_sub(1).and_then(|at| links.get_mut(at)) {
                let curve = Curve::from(&*before);
                *before = (&Curve::between(curve.start, Pose { point, ..curve.end() })?).into();
            }
            if let Some(after) = links.get_mut(joint) {
                let curve = Curve::from(&*after);
                *after = (&Curve::between(Pose { point, ..curve.start }, curve.end())?).into();
            }
        }
    }
    Some(plan).filter(|edited| {
        edited.links().iter().all(|link| link.length > Length::ZERO) && Course::of(edited).is_some()
    })
}
