//! railML 2.x. Its tracks run through their switches, so each is cut into pieces there.

mod account;
mod balises;
mod course;
mod fouling;
mod junctions;
mod lineside;
mod positions;
mod profiles;
mod routes;
mod signals;
mod speeds;
mod states;
mod topology;
mod working;

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use pointwork_layout::{Coordinate, Direction, Id, Length, ObjectKind, Ordinate, RangeKind};

use self::states::States;
use self::working::Workings;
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
    /// The stretches that are not in use.
    closures: Vec<RangeInclusive<Length>>,
}

/// A track of the project, and the stretch of its `<track>` that it covers.
struct Piece {
    id: Id,
    from: Length,
    to: Length,
}

/// The `<infraAttributes>` by their ids.
struct AttributeGroups<'x>(HashMap<&'x str, Element<'x>>);

pub fn read<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    let elements = infrastructure.path("tracks/track").into_iter();
    let mut tracks: Vec<SourceTrack<'x>> =
        elements.filter_map(|element| SourceTrack::read(element, draft)).collect();
    let states = States::read(infrastructure, &mut draft.notes);
    states.find_closures(infrastructure, &mut tracks);
    let workings = Workings::read(infrastructure, states);
    let attributes = AttributeGroups(by_id(infrastructure.path("infraAttrGroups/infraAttributes")));

    let drawn = positions::drawn(infrastructure, &tracks);
    let convention = course::convention(&tracks, &drawn, &mut draft.notes);
    let junctions = junctions::Junctions::new(convention, states, &workings);
    let joints = topology::read(&mut tracks, junctions, states, draft);
    signals::read(&tracks, states, draft);
    balises::read(&tracks, &attributes, states, draft);
    for (track, drawn) in tracks.iter().zip(&drawn) {
        lineside::read(track, states, &workings, draft);
        profiles::read(track, states, draft);
        drawn.trace(track, draft);
    }
    speeds::read(infrastructure, &tracks, &joints, &attributes, states, draft);
    routes::read(infrastructure, &tracks, states, draft);
    account::count(infrastructure, &mut draft.notes);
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
        let (pieces, closures) = Default::default();
        Some(Self { element, id, ends: [begin, end], origin, length, pieces, closures })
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

    /// Adds the objects that `element` stands for, at the place of `located`.
    fn add_objects(
        &self,
        element: Element<'x>,
        located: Element<'x>,
        kinds: Vec<ObjectKind>,
        draft: &mut Draft<'x>,
    ) {
        if let Some(offset) = self.offset(located, draft) {
            let locate = |kind: &ObjectKind| self.locate(offset, kind.direction());
            let id = draft.add_objects(element, name(element), kinds, locate);
            survey(&id, located, draft);
        }
    }

    /// Whether a stretch lies on the track, but for rounding.
    fn holds(&self, span: &Range<Length>) -> bool {
        snapped(span.start, self.length) >= Length::ZERO
            && snapped(span.end, self.length) <= self.length
    }

    fn cover(&self, source: &str, span: Range<Length>, kind: RangeKind, draft: &mut Draft<'x>) {
        let pieces = &self.pieces[self.pieces.partition_point(|piece| piece.to <= span.start)..];
        for piece in pieces.iter().take_while(|piece| piece.from < span.end) {
            let (from, to) = (span.start.max(piece.from), span.end.min(piece.to));
            let kind = kind.advanced(from - span.start);
            draft.add_range(source, &piece.id, from - piece.from..to - piece.from, kind);
        }
    }
}

impl<'x> AttributeGroups<'x> {
    fn get(&self, id: &str) -> Option<Element<'x>> {
        self.0.get(id).copied()
    }

    /// The groups that a track names, with `None` for one that the file lacks.
    fn of(&self, track: &SourceTrack<'x>) -> impl Iterator<Item = Option<Element<'x>>> {
        let listed = track.element.path("infraAttrGroupRefs/infraAttrGroupRef").into_iter();
        let ids = listed.filter_map(|reference| reference.attr("ref"));
        ids.chain(track.element.attr("infraAttrGroupRef")).map(|id| self.get(id))
    }
}

fn by_id<'x>(elements: impl IntoIterator<Item = Element<'x>>) -> HashMap<&'x str, Element<'x>> {
    elements.into_iter().filter_map(|element| Some((element.attr("id")?, element))).collect()
}

fn facing(element: Element<'_>) -> Facing {
    match element.word("dir").as_str() {
        "up" => Facing::One(Direction::Forward),
        "down" => Facing::One(Direction::Backward),
        "both" => Facing::Both,
        _ => Facing::Unknown,
    }
}

/// Whether `dir` says that the element has a direction, but not which.
fn has_unclear_direction(element: Element<'_>) -> bool {
    !matches!(element.word("dir").as_str(), "" | "none" | "up" | "down" | "both")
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
