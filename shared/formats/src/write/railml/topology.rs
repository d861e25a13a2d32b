//! Net elements, and the relations between their ends.

use pointwork_layout::{End, Length, Node, NodeKind, Port, RangeKind, Track};

use super::{
    CREATOR, Export, GRID, KILOMETRAGE, Layout, OFFSETS, RailmlVersion, Tag, added, escaped,
    geometry,
};

pub fn write(export: &Export<'_, '_>) -> Tag {
    let Export { layout, project, .. } = *export;
    let elements = project.tracks.iter().map(|track| net_element(export, track));
    let mut level = Tag::with_id("level", "_x_micro").set("descriptionLevel", "Micro");
    for track in &project.tracks {
        level = level.refer("networkResource", escaped(&track.id));
    }
    let mut relations = Vec::new();
    for node in &project.nodes {
        let ports = node.kind.ports();
        let pairs = ports
            .iter()
            .enumerate()
            .flat_map(|(at, &a)| ports[at + 1..].iter().map(move |&b| [a, b]));
        for pair in pairs {
            level = level.refer("networkResource", relation_id(node, pair));
            relations.push(relation(layout, node, pair));
        }
    }
    // The description outlasts a program that replaces the metadata and all ids.
    let name = Tag::name("name", &project.name).set("description", CREATOR);
    let network = Tag::with_id("network", "_x_network").children([name, level]);
    Tag::new("topology")
        .child(Tag::new("netElements").children(elements))
        .children((!relations.is_empty()).then(|| Tag::new("netRelations").children(relations)))
        .child(Tag::new("networks").child(network))
}

/// The id of the relation between two ports, given in their node's order. A connection is no more
/// than its relation, so that takes the node's id.
pub fn relation_id(node: &Node, [a, b]: [Port; 2]) -> String {
    match node.kind {
        NodeKind::Connection => escaped(&node.id),
        _ => added(&node.id, format!("{a}-{b}")),
    }
}

/// The measures at a track's ends, if one kilometrage holds over all of it.
pub fn kilometrage<'p>(layout: &Layout<'p>, track: &'p Track) -> Option<[Length; 2]> {
    let mut all = layout.ranges_on(track).filter_map(|range| match range.kind {
        RangeKind::Kilometrage(kilometrage) => Some((range.from..range.to, kilometrage)),
        _ => None,
    });
    let (span, kilometrage) = all.next().filter(|_| all.next().is_none())?;
    (span == (Length::ZERO..track.length))
        .then(|| [kilometrage.start, kilometrage.after(track.length)])
}

fn net_element<'p>(export: &Export<'_, 'p>, track: &'p Track) -> Tag {
    let share = |end: End| end.pick(0.0, 1.0);
    let measures = |ends: [Length; 2]| {
        let measure = |end: End| {
            Tag::new("linearCoordinate").set("measure", end.pick(ends[0], ends[1]).metres())
        };
        Vec::from(End::BOTH.map(|end| (share(end), measure(end))))
    };
    let surveyed = End::BOTH.into_iter().filter_map(|end| {
        Some((share(end), geometry::surveyed(export.project, &track.at(end).node)?))
    });
    let has_sides = export.layout.ranges_on(track).any(
        |range| matches!(range.kind, RangeKind::Platform(platform) if platform.side.is_some()),
    );
    let system = |role, system, marks| positioning(export.version, track, (role, system), marks);
    let mut systems = Vec::new();
    systems.extend(
        kilometrage(export.layout, track)
            .and_then(|ends| system("km", KILOMETRAGE, measures(ends))),
    );
    systems.extend(system("survey", GRID, surveyed.collect()));
    systems.extend(
        geometry::polyline(export.project, track).and_then(|marks| system("plan", GRID, marks)),
    );
    if has_sides || export.version == RailmlVersion::V3_3 {
        // These are for the ranges that are placed by coordinates.
        systems.extend(system("offsets", OFFSETS, measures([Length::ZERO, track.length])));
    } else if systems.is_empty() {
        // A net element must have a positioning system, and this is the least that is valid.
        let start = Tag::with_id("intrinsicCoordinate", added(&track.id, "start"));
        let system = Tag::with_id("associatedPositioningSystem", added(&track.id, "ends"));
        systems.push(system.child(start.set("intrinsicCoord", 0)));
    }
    Tag::with_id("netElement", escaped(&track.id))
        .set("length", track.length.metres())
        .children(systems)
}

/// A track's coordinates in one positioning system, each at a share of the track's length.
fn positioning(
    version: RailmlVersion,
    track: &Track,
    (role, system): (&str, &str),
    marks: Vec<(f64, Tag)>,
) -> Option<Tag> {
    if marks.is_empty() {
        return None;
    }
    let marks = marks.into_iter().enumerate().map(|(number, (share, coordinate))| {
        let coordinate = match version {
            RailmlVersion::V3_2 => coordinate.set("positioningSystemRef", system),
            RailmlVersion::V3_3 => coordinate,
        };
        let id = added(&track.id, format!("{role}{number}"));
        Tag::with_id("intrinsicCoordinate", id).set("intrinsicCoord", share).child(coordinate)
    });
    let element = Tag::with_id("associatedPositioningSystem", added(&track.id, role));
    Some(element.set("positioningSystemRef", system).children(marks))
}

fn relation<'p>(layout: &Layout<'p>, node: &'p Node, pair: [Port; 2]) -> Tag {
    let [a, b] = pair.map(|port| layout.tip(node, port));
    Tag::with_id("netRelation", relation_id(node, pair))
        .set("positionOnA", a.end.pick(0, 1))
        .set("positionOnB", b.end.pick(0, 1))
        .set("navigability", if node.kind.joins(pair[0], pair[1]) { "Both" } else { "None" })
        .named(if node.kind == NodeKind::Connection { &node.name } else { "" })
        .refer("elementA", escaped(&a.track.id))
        .refer("elementB", escaped(&b.track.id))
}
