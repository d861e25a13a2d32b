//! The map that a train locates itself on.

use pointwork_vital::graph::Position;
use pointwork_vital::locate::{self, Mark, Place, Sign};

use crate::payload::{is_none_or_within, is_within};
use crate::records::{self, MapTrack, NONE};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Map<'a> {
    pub tracks: &'a [MapTrack],
    marks: &'a [records::Mark],
}

impl<'a> Map<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let tracks = payload.require::<MapTrack>(|track| payload.are_texts([track.id]))?;
        let marks = payload.table::<records::Mark>()?;
        payload.require::<records::Mark>(|mark| {
            is_within(mark.track, tracks)
                && mark.next.iter().all(|&next| is_none_or_within(next, marks))
                && decode(mark).is_some()
        })?;
        Ok(Self { tracks, marks })
    }

    pub fn marks(&self) -> impl Iterator<Item = Mark> {
        self.marks.iter().filter_map(decode)
    }
}

impl locate::Map for Map<'_> {
    fn mark(&self, number: u32) -> Option<Mark> {
        decode(self.marks.get(number as usize)?)
    }
}

fn decode(record: &records::Mark) -> Option<Mark> {
    let side = [Position::Left, Position::Right].get(usize::from(record.detail)).copied();
    let sign = match (record.sign, record.detail.get()) {
        (0, 0) => None,
        (1, _) => Some(Sign::Facing(side?)),
        (2, _) => Some(Sign::Trailing(side?)),
        (3, _) => Some(Sign::Slip(side?)),
        (4, group) => Some(Sign::Balises(group)),
        _ => return None,
    };
    let is_forward = *[true, false].get(usize::from(record.direction))?;
    Some(Mark {
        place: Place { track: record.track.get(), offset_mm: record.offset_mm.get(), is_forward },
        sign,
        run_mm: record.run_mm.get(),
        next: record.next.map(|next| Some(next.get()).filter(|&number| number != NONE)),
    })
}
