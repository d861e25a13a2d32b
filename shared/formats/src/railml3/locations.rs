//! Where things are: at a spot, or over parts of edges.
//!
//! A place may be stated in metres, as a share of its edge, as a measure or as map coordinates. The
//! first of these that it has is taken.

use std::ops::Range;

use pointwork_layout::{End, Length};

use super::extensions::OFFSETS;
use super::measures::{projected, system_of};
use super::net::{Edge, Net};
use crate::draft::{Draft, snapped};
use crate::xml::{Element, ElementExt};

/// The names under which a place is stated.
struct PlaceNames {
    metres: &'static str,
    share: &'static str,
    measure: &'static str,
    map: &'static str,
}

const SPOT: PlaceNames = PlaceNames {
    metres: "pos",
    share: "intrinsicCoord",
    measure: "linearCoordinate",
    map: "geometricCoordinate",
};
const BEGIN: PlaceNames = PlaceNames {
    metres: "posBegin",
    share: "intrinsicCoordBegin",
    measure: "linearCoordinateBegin",
    map: "geometricCoordinateBegin",
};
const END: PlaceNames = PlaceNames {
    metres: "posEnd",
    share: "intrinsicCoordEnd",
    measure: "linearCoordinateEnd",
    map: "geometricCoordinateEnd",
};

#[derive(Clone, Copy)]
pub struct Spot<'x> {
    pub location: Element<'x>,
    pub edge: usize,
    pub offset: Length,
}

/// The part of one edge that a location covers.
pub struct Part<'x> {
    /// The `<associatedNetElement>`. `None` if the part was found through something larger, whose
    /// direction says nothing about this edge.
    pub element: Option<Element<'x>>,
    pub edge: usize,
    pub span: Range<Length>,
    /// Whether the part begins nearer to the edge's end than it ends.
    pub is_descending: bool,
}

impl<'x> Part<'x> {
    pub fn location(&self) -> Option<Element<'x>> {
        self.element?.parent_element()
    }

    /// Whether the part has `keepsOrientation="false"`.
    pub fn is_flagged_as_turned(&self) -> bool {
        is_flagged_as_turned(self.element)
    }
}

impl<'x> Net<'x> {
    /// An element's first `<spotLocation>` on the micro level.
    pub fn spot(&self, element: Element<'x>, draft: &mut Draft<'x>) -> Option<Spot<'x>> {
        let mut locations = element.all("spotLocation");
        let (location, edge) =
            locations.find_map(|at| Some((at, self.named_by(at, "netElementRef", draft)?)))?;
        let offset = self.offset(&self.edges[edge], location, &SPOT, draft)?;
        Some(Spot { location, edge, offset })
    }

    /// Whether an element has a further `<spotLocation>` away from `first`. Where two edges meet,
    /// one place may be stated on each.
    pub fn has_other_place(&self, first: Spot<'x>, draft: &mut Draft<'x>) -> bool {
        let is_at_end = |edge: usize, offset: Length| {
            offset == Length::ZERO || offset == self.edges[edge].length
        };
        let later = first.location.next_siblings().skip(1).filter(|at| at.tag() == "spotLocation");
        let mut others = later.filter_map(|at| {
            let edge = self.number(at.attr("netElementRef")?)?;
            Some((edge, self.offset(&self.edges[edge], at, &SPOT, draft)?))
        });
        others.any(|(edge, offset)| match edge == first.edge {
            true => (offset - first.offset).abs() > Length::from_whole_metres(1),
            false => !(is_at_end(first.edge, first.offset) && is_at_end(edge, offset)),
        })
    }

    /// The parts of an element's linear and area locations on the micro level.
    pub fn parts(&self, element: Element<'x>, draft: &mut Draft<'x>) -> Vec<Part<'x>> {
        let parts = associated(element).filter_map(|associated| {
            let edge = self.named_by(associated, "netElementRef", draft)?;
            Some(self.stated_part(edge, associated, draft))
        });
        parts.collect()
    }

    fn stated_part(&self, edge: usize, associated: Element<'x>, draft: &mut Draft<'x>) -> Part<'x> {
        let mut ends =
            [&BEGIN, &END].map(|names| self.edges[edge].offset(associated, names, draft));
        if ends.contains(&None) {
            let [begin, end] = self.ends_by_coordinates(edge, associated, draft);
            ends = [ends[0].or(begin), ends[1].or(end)];
            let is_lost =
                |end: Option<Length>, names| end.is_none() && is_bounded(associated, names);
            if is_lost(ends[0], &BEGIN) || is_lost(ends[1], &END) {
                let problem =
                    "cannot be placed on its net element, so the range was taken to reach its end";
                draft.notes.fault(associated, problem);
            } else if ends[0] == ends[1] && measures_differ(associated) {
                draft.notes.fault(associated, "lies beyond its net element, and was left out");
            }
        }
        self.part(Some(associated), edge, ends)
    }

    /// As [`Self::parts`], but an element that is located only on the meso or macro level, or on
    /// the whole network, covers the edges that those are made of.
    pub fn parts_on_any_level(&self, element: Element<'x>, draft: &mut Draft<'x>) -> Vec<Part<'x>> {
        let mut parts = self.parts(element, draft);
        if !parts.is_empty() {
            return parts;
        }
        if element.child("networkLocation").is_some() {
            return (0..self.edges.len()).map(|edge| self.part(None, edge, [None, None])).collect();
        }
        for associated in associated(element) {
            let is_inner = |names: &PlaceNames| {
                associated.attr(names.metres).is_some()
                    || match associated.loose_number(names.share) {
                        Some(share) => share != 0.0 && share != 1.0,
                        None => is_bounded(associated, names),
                    }
            };
            let mut is_unplaced = false;
            for edge in self.edges_within(associated.attr("netElementRef").unwrap_or_default()) {
                let ends = self.ends_by_coordinates(edge, associated, draft);
                is_unplaced |= ends.contains(&None) && (is_inner(&BEGIN) || is_inner(&END));
                parts.push(self.part(None, edge, ends));
            }
            // Such an element only caps a speed or closes track, so it may safely cover too much.
            if is_unplaced && matches!(element.tag(), "line" | "track") {
                let assumption = "A line or track over part of a collection was taken to cover all";
                draft.notes.assume(element, assumption);
            } else if is_unplaced {
                let problem =
                    "covers part of a collection of net elements, and was taken to cover all";
                draft.notes.fault(associated, problem);
            }
        }
        parts
    }

    /// The ends that coordinates give to a part. They may be those of the whole location, so they
    /// are kept within the edge.
    fn ends_by_coordinates(
        &self,
        edge: usize,
        associated: Element<'x>,
        draft: &mut Draft<'x>,
    ) -> [Option<Length>; 2] {
        let edge = &self.edges[edge];
        let of_location = associated.parent_element().into_iter();
        let of_location = Vec::from_iter(of_location.flat_map(|all| all.all(SPOT.measure)));
        End::BOTH.map(|end| {
            let names = end.pick(&BEGIN, &END);
            let offset = match of_location[..] {
                [first, .., last] if !is_stated(associated, names) => {
                    self.measures.offset(edge, end.pick(first, last), &mut draft.notes)
                }
                _ => self.offset_by_coordinates(edge, associated, names, draft),
            };
            // Pointwork's own measures are offsets, and one beyond its track stays a visible fault.
            let is_own = associated.child(names.measure).and_then(system_of) == Some(OFFSETS);
            offset
                .map(|offset| if is_own { offset } else { offset.clamp(Length::ZERO, edge.length) })
        })
    }

    /// A part between two ends. An end that is not known is the edge's own.
    fn part(
        &self,
        element: Option<Element<'x>>,
        edge: usize,
        ends: [Option<Length>; 2],
    ) -> Part<'x> {
        let is_descending = matches!(ends, [Some(begin), Some(end)] if begin > end);
        let mut whole = [Length::ZERO, self.edges[edge].length];
        if self.heeds_orientation_flag && is_flagged_as_turned(element) {
            whole.reverse();
        }
        let (begin, end) = (ends[0].unwrap_or(whole[0]), ends[1].unwrap_or(whole[1]));
        Part { element, edge, span: begin.min(end)..begin.max(end), is_descending }
    }

    fn offset(
        &self,
        edge: &Edge<'x>,
        location: Element<'x>,
        names: &PlaceNames,
        draft: &mut Draft<'x>,
    ) -> Option<Length> {
        let by_length = edge.offset(location, names, draft);
        by_length.or_else(|| self.offset_by_coordinates(edge, location, names, draft))
    }

    fn offset_by_coordinates(
        &self,
        edge: &Edge<'x>,
        location: Element<'x>,
        names: &PlaceNames,
        draft: &mut Draft<'x>,
    ) -> Option<Length> {
        let measure = location.child(names.measure);
        let by_measure = measure.and_then(|at| self.measures.offset(edge, at, &mut draft.notes));
        by_measure.or_else(|| projected(edge, location.child(names.map)?, &mut draft.notes))
    }
}

impl<'x> Edge<'x> {
    /// An offset given in metres or as a share. Metres win, unless the length itself is a guess.
    fn offset(
        &self,
        location: Element<'x>,
        names: &PlaceNames,
        draft: &mut Draft<'x>,
    ) -> Option<Length> {
        let metres = draft.notes.length(location, names.metres);
        let share = draft.notes.optional(location, names.share, |share| {
            Length::from_metres(self.length.metres() * share)
        });
        let tolerance = self.length.scaled(0.01) + Length::from_whole_metres(1);
        let is_guess = self.length_assumed || self.length_measured;
        if !is_guess && metres.zip(share).is_some_and(|(a, b)| (a - b).abs() > tolerance) {
            let PlaceNames { metres, share, .. } = names;
            let problem =
                format!("has a {metres} and an {share} that disagree; the first was taken");
            draft.notes.fault(location, &problem);
        }
        let offset = if is_guess { share.or(metres) } else { metres.or(share) };
        offset.map(|offset| snapped(offset, self.length))
    }
}

fn associated<'x>(element: Element<'x>) -> impl Iterator<Item = Element<'x>> {
    let locations = element.all("linearLocation").chain(element.all("areaLocation"));
    locations.flat_map(|location| location.all("associatedNetElement"))
}

fn is_stated(location: Element<'_>, names: &PlaceNames) -> bool {
    location.attr(names.metres).or(location.attr(names.share)).is_some()
        || location.child(names.measure).or(location.child(names.map)).is_some()
}

/// Whether an end of a part is stated. For a speed or a gradient, which must not reach too far, the
/// measures of the whole location count too.
fn is_bounded(associated: Element<'_>, names: &PlaceNames) -> bool {
    let is_vital = |owner: Element<'_>| matches!(owner.tag(), "speedSection" | "gradientCurve");
    let has_vital_measures = |location: Element<'_>| {
        location.parent_element().is_some_and(is_vital)
            && location.all(SPOT.measure).nth(1).is_some()
    };
    is_stated(associated, names) || associated.parent_element().is_some_and(has_vital_measures)
}

fn measures_differ(associated: Element<'_>) -> bool {
    let [begin, end] =
        [&BEGIN, &END].map(|names| associated.child(names.measure)?.loose_number("measure"));
    begin != end
}

fn is_flagged_as_turned(associated: Option<Element<'_>>) -> bool {
    associated.and_then(|associated| associated.flag("keepsOrientation")) == Some(false)
}
