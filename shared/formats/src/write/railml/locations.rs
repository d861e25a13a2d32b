//! Places on tracks. Each is stated in one form only, so that no edit can leave two that disagree.
//!
//! railML 3.2 has metres. 3.3 has a share of the track's length for a spot, and needs coordinates
//! for a range.

use std::ops::Range;

use pointwork_layout::{Direction, Id, Length, Side, Track};

use super::tag::word;
use super::{Export, GRID, OFFSETS, RailmlVersion, Tag, escaped};

impl Export<'_, '_> {
    /// A spot, with its `coordinate` on the map if that is known.
    pub(super) fn spot(
        &self,
        owner: &str,
        track: &Id,
        offset: Length,
        coordinate: Option<Tag>,
    ) -> Tag {
        let spot = Tag::with_id("spotLocation", format!("{owner}_x_at"))
            .set("netElementRef", escaped(track));
        let coordinate = coordinate.map(|coordinate| coordinate.set("positioningSystemRef", GRID));
        match (self.version, self.project.tracks.get(track).filter(|track| track.holds(offset))) {
            (RailmlVersion::V3_2, _) => spot.set("pos", offset.metres()).children(coordinate),
            (RailmlVersion::V3_3, Some(track)) => {
                spot.set("intrinsicCoord", offset.share_of(track.length)).children(coordinate)
            }
            // No share may lie beyond the track, but a measure may.
            (RailmlVersion::V3_3, None) => spot.child(measure("linearCoordinate", offset)),
        }
    }

    /// A part of a track, for [`linear_location`]. Only coordinates can state a `side`.
    pub(super) fn part(&self, track: &Id, span: &Range<Length>, side: Option<Side>) -> Tag {
        match (self.version, side) {
            (RailmlVersion::V3_2, None) => (self.associated(track))
                .set("posBegin", span.start.metres())
                .set("posEnd", span.end.metres()),
            (RailmlVersion::V3_2, Some(_)) | (RailmlVersion::V3_3, _) => {
                self.associated(track).children(coordinates(span, side))
            }
        }
    }

    /// The location of a whole track. It stays whole if another program changes the length.
    pub(super) fn whole(&self, owner: &str, track: &Track) -> Tag {
        let part = match self.version {
            RailmlVersion::V3_2 => self.associated(&track.id),
            RailmlVersion::V3_3 => (self.associated(&track.id))
                .set("intrinsicCoordBegin", 0)
                .set("intrinsicCoordEnd", 1)
                .children(coordinates(&(Length::ZERO..track.length), None)),
        };
        Tag::with_id("linearLocation", format!("{owner}_x_over")).child(part)
    }

    fn associated(&self, track: &Id) -> Tag {
        let part = Tag::new("associatedNetElement").set("netElementRef", escaped(track));
        match self.version {
            RailmlVersion::V3_2 => part.set("keepsOrientation", true),
            RailmlVersion::V3_3 => part,
        }
    }
}

pub fn linear_location(owner: &str, direction: Option<Direction>, part: Tag) -> Tag {
    Tag::with_id("linearLocation", format!("{owner}_x_over")).facing(direction).child(part)
}

fn coordinates(span: &Range<Length>, side: Option<Side>) -> [Tag; 2] {
    [measure("linearCoordinateBegin", span.start), measure("linearCoordinateEnd", span.end)]
        .map(|coordinate| coordinate.maybe("lateralSide", side.map(word)))
}

fn measure(name: &'static str, offset: Length) -> Tag {
    Tag::new(name).set("positioningSystemRef", OFFSETS).set("measure", offset.metres())
}
