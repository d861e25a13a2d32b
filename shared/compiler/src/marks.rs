//! The map that a train locates itself on.

use foldhash::HashMap;
use pointwork_layout::{End, Feature, Length, NodeKind, ObjectKind, Project, Track};
use pointwork_vital::graph::Position;
use pointwork_vital::locate::{Mark, Place, Sign};

use crate::Compilation;
use crate::graph::position;

/// No frog is further than this from its blades.
const MAX_FROG_DISTANCE: Length = Length::from_whole_metres(200);

/// The marks of track after track, each forward and then backward. Tracks are named by their number
/// in the project.
pub fn marks(project: &Project, compilation: &Compilation) -> Vec<Mark> {
    let mut marks = Vec::new();
    // The first mark beyond each port, and the last before it.
    let (mut entries, mut exits) = (HashMap::default(), Vec::new());
    for (number, track) in project.tracks.iter().enumerate() {
        for entry in End::BOTH {
            entries.insert((&track.at(entry).node, track.at(entry).port), marks.len() as u32);
            let signs = signs(project, compilation, number, entry);
            let runs = signs.windows(2).map(|pair| Some(pair[1].0 - pair[0].0)).chain([None]);
            for (&(along, sign), run) in signs.iter().zip(runs) {
                let offset = entry.pick(along, track.length - along);
                marks.push(Mark {
                    place: Place {
                        track: number as u32,
                        offset_mm: offset.mm(),
                        is_forward: entry == End::Start,
                    },
                    sign,
                    run_mm: run.map_or(0, |length| length.mm().unsigned_abs()),
                    next: [run.map(|_| marks.len() as u32 + 1), None],
                });
            }
            exits.push((marks.len() - 1, track.at(entry.other())));
        }
    }
    for (exit, arrival) in exits {
        let ports = project
            .nodes
            .get(&arrival.node)
            .into_iter()
            .flat_map(|node| node.kind.exits(arrival.port));
        let mut onward = ports.filter_map(|port| entries.get(&(&arrival.node, port)).copied());
        marks[exit].next = [onward.next(), onward.next()];
    }
    marks
}

/// What a train meets that enters at this end, with the distance to it. Both ends are among them.
fn signs(
    project: &Project,
    compilation: &Compilation,
    number: usize,
    entry: End,
) -> Vec<(Length, Option<Sign>)> {
    let track = &project.tracks[number];
    let objects =
        || compilation.graph.object_numbers(number).iter().map(|&at| (at, &project.objects[at]));
    let frog = |end: End| {
        let frogs = objects()
            .filter(|(_, object)| object.kind == ObjectKind::ReferencePoint(Feature::Frog));
        let distances = frogs.map(|(_, object)| from_end(track, end, object.offset));
        let belongs_to_end = |&distance: &Length| {
            distance <= MAX_FROG_DISTANCE
                && (distance + distance < track.length
                    || leg(project, track, end.other()).is_none())
        };
        distances.filter(belongs_to_end).min().unwrap_or_default()
    };
    let start = track.at(entry);
    let slip = match project.nodes.get(&start.node).map(|node| node.kind) {
        Some(NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_)) => {
            start.port.side().map(position).map(Sign::Slip)
        }
        Some(
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Points(_)
            | NodeKind::Crossing,
        )
        | None => None,
    };
    let facing = leg(project, track, entry).map(|side| (frog(entry), Sign::Facing(side)));
    let trailing = leg(project, track, entry.other())
        .map(|side| (track.length - frog(entry.other()), Sign::Trailing(side)));
    let balises = objects().filter_map(|(at, object)| {
        let group = compilation.balises.binary_search_by_key(&at, |group| group.object).ok()?;
        Some((
            from_end(track, entry, object.offset),
            Sign::Balises(compilation.balises[group].number),
        ))
    });
    let inner =
        facing.into_iter().chain(balises).chain(trailing).map(|(along, sign)| (along, Some(sign)));
    let mut signs = Vec::from_iter(
        [(Length::ZERO, slip)].into_iter().chain(inner).chain([(track.length, None)]),
    );
    signs.sort_by_key(|&(along, _)| along);
    signs
}

/// The leg of points that the track is at this end.
fn leg(project: &Project, track: &Track, end: End) -> Option<Position> {
    let at = track.at(end);
    let is_points = matches!(project.nodes.get(&at.node)?.kind, NodeKind::Points(_));
    at.port.side().filter(|_| is_points).map(position)
}

fn from_end(track: &Track, end: End, offset: Length) -> Length {
    end.pick(offset, track.length - offset)
}
