//! railML 2.x. Its tracks run through their switches, so each is cut into pieces there.

mod course;
mod junctions;
mod lineside;
mod positions;
mod profiles;
mod routes;
mod speeds;
mod topology;

use pointwork_layout::{Coordinate, Direction, Id, Length, Ordinate, RangeKind};

use crate::draft::{Draft, Facing, snapped};
use crate::xml::{Element, ElementExt};

/// A `<track>`. Offsets on it count from its `<trackBegin>`.
struct SourceTrack<'x> {
    element: Element<'x>,
    id: Id,
    ends: [Element<'x>; 2],
    origin: Length,
    length: Length,
    /// The pieces in order. There is at least one once the topology is read.
    pieces: Vec<Piece>,
}

/// A track of the project, and the stretch of its `<track>` that it covers.
struct Piece {
    id: Id,
    from: Length,
    to: Length,
}

pub fn read<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    let elements = infrastructure.path("tracks/track").into_iter();
    let mut tracks: Vec<SourceTrack<'x>> =
        elements.filter_map(|element| SourceTrack::read(element, draft)).collect();
    let drawn = positions::drawn(infrastructure, &tracks);
    let convention = course::convention(&tracks, &drawn, &mut draft.notes);
    let joints = topology::read(&mut tracks, convention, draft);
    for (track, drawn) in tracks.iter().zip(&drawn) {
        lineside::read(track, draft);
        drawn.trace(track, draft);
    }
    profiles::read(&tracks, draft);
    speeds::read(infrastructure, &tracks, &joints, draft);
    routes::read(infrastructure, &tracks, draft);
    draft.notes.skip_other_groups(
        infrastructure,
        &["tracks", "routes", "infraAttrGroups", "speedProfiles"],
    );
}

impl<'x> SourceTrack<'x> {
    fn read(element: Element<'x>, draft: &mut Draft<'x>) -> Option<Self> {
        let end = |tag| element.child("trackTopology")?.child(tag);
        let Some((begin, end)) = end("trackBegin").zip(end("trackEnd")) else {
            draft.notes.fault(element, "lacks <trackBegin> or <trackEnd>, and was left out");
            return None;
        };
        let origin = if begin.attr("pos").is_some() {
            draft.notes.length(begin, "pos")?
        } else {
            draft.notes.assume(begin, "A <trackBegin> with no pos was taken to be at 0");
            Length::ZERO
        };
        let length = draft.notes.required(end, "pos", Length::from_metres)? - origin;
        if length < Length::ZERO {
            draft.notes.fault(element, "ends before it begins, and was left out");
            return None;
        }
        let id = draft.id_of(element);
        Some(Self { element, id, ends: [begin, end], origin, length, pieces: Vec::new() })
    }

    fn offset(&self, element: Element<'x>, draft: &mut Draft<'x>) -> Option<Length> {
        let position = draft.notes.required(element, "pos", Length::from_metres)?;
        Some(snapped(position - self.origin, self.length))
    }

    /// The offset of an element or the nearest one around it, where a bad value does no harm.
    fn loose_offset(&self, element: Element<'x>) -> Option<Length> {
        let metres = element.ancestors().find_map(|element| element.loose_number("pos"))?;
        Some(Length::from_metres(metres)? - self.origin)
    }

    /// The piece at an offset, and the offset on it. What stands exactly at a switch is put in rear
    /// of it, so that a signal there protects it.
    fn locate(&self, offset: Length, direction: Option<Direction>) -> (Id, Length) {
        let index = match direction {
            Some(Direction::Backward) => self.pieces.partition_point(|piece| piece.to <= offset),
            _ => self.pieces.partition_point(|piece| piece.to < offset),
        };
        let piece = &self.pieces[index.min(self.pieces.len() - 1)];
        (piece.id.clone(), offset - piece.from)
    }

    fn cover(
        &self,
        source: &str,
        span: std::ops::Range<Length>,
        kind: RangeKind,
        draft: &mut Draft<'x>,
    ) {
        let pieces = &self.pieces[self.pieces.partition_point(|piece| piece.to <= span.start)..];
        for piece in pieces.iter().take_while(|piece| piece.from < span.end) {
            let (from, to) = (span.start.max(piece.from), span.end.min(piece.to));
            let kind = kind.advanced(from - span.start);
            draft.add_range(source, &piece.id, from - piece.from..to - piece.from, kind);
        }
    }
}

fn facing(element: Element<'_>) -> Facing {
    match element.word("dir").as_str() {
        "up" => Facing::One(Direction::Forward),
        "down" => Facing::One(Direction::Backward),
        "both" => Facing::Both,
        _ => Facing::Unknown,
    }
}

fn name(element: Element<'_>) -> Option<&str> {
    element.attr("name").or_else(|| element.attr("code"))
}

fn coordinate(element: Element<'_>) -> Option<Coordinate> {
    let numbers = element.child("geoCoord")?.attr("coord")?.split_whitespace();
    let mut numbers = numbers.map(|number| Ordinate::new(number.parse().ok()?));
    Some(Coordinate(numbers.next()??, numbers.next()??, numbers.next().flatten()))
}

/// Keeps the `<geoCoord>` of `element` for the project's element `id`.
fn survey<'x>(id: &Id, element: Element<'x>, draft: &mut Draft<'x>) {
    let Some(geo) = element.child("geoCoord") else { return };
    let Some(coordinate) = coordinate(element) else { return draft.notes.skip(geo) };
    draft.geometry.coordinates.insert(id.clone(), coordinate);
    if let Some(system) = geo.attr("epsgCode") {
        draft.geometry.coordinate_system.get_or_insert_with(|| system.to_owned());
    }
}
