//! Net elements, and the relations between their ends.

use pointwork_layout::{End, Length, Node, NodeKind, Port, RangeKind, Track};

use super::{KILOMETRAGE, Layout, Tag, added, escaped, geometry};

pub fn write(layout: &Layout<'_>) -> Tag {
    let project = layout.project;
    let elements = project.tracks.iter().map(|track| net_element(layout, track));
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
    Tag::new("topology")
        .child(Tag::new("netElements").children(elements))
        .children((!relations.is_empty()).then(|| Tag::new("netRelations").children(relations)))
        .child(Tag::new("networks").child(Tag::with_id("network", "_x_network").child(level)))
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

fn net_element<'p>(layout: &Layout<'p>, track: &'p Track) -> Tag {
    let measures = kilometrage(layout, track);
    let mark = |end: End| {
        let measure = measures.map(|[start, finish]| {
            Tag::new("linearCoordinate")
                .set("positioningSystemRef", KILOMETRAGE)
                .set("measure", end.pick(start, finish).metres())
        });
        Tag::with_id("intrinsicCoordinate", added(&track.id, end.pick("start", "end")))
            .set("intrinsicCoord", end.pick(0, 1))
            .children(measure)
            .children(geometry::surveyed(layout.project, &track.at(end).node))
    };
    let ends = Tag::with_id("associatedPositioningSystem", added(&track.id, "ends"));
    Tag::with_id("netElement", escaped(&track.id))
        .set("length", track.length.metres())
        .named(&track.name)
        .child(ends.children(End::BOTH.map(mark)))
        .children(geometry::polyline(layout.project, track))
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
