//! Writes the map that a train locates itself on.

use pointwork_compiler::marks;
use pointwork_image::records::{MapTrack, Mark, NONE};
use pointwork_vital::graph::Position;
use pointwork_vital::locate::Sign;

use crate::payload::Writer;
use crate::{ExportError, Source};

pub fn write(
    writer: &mut Writer,
    Source { project, compilation, .. }: Source<'_>,
) -> Result<(), ExportError> {
    writer.append(&project.tracks, |writer, track| Ok(MapTrack { id: writer.text(&track.id)? }))?;
    writer.push(marks(project, compilation).into_iter().map(|mark| {
        let side = |leg| u16::from(leg == Position::Right);
        let (sign, detail) = match mark.sign {
            None => (0, 0),
            Some(Sign::Facing(leg)) => (1, side(leg)),
            Some(Sign::Trailing(leg)) => (2, side(leg)),
            Some(Sign::Slip(leg)) => (3, side(leg)),
            Some(Sign::Balises(group)) => (4, group),
        };
        Ok(Mark {
            track: mark.place.track.into(),
            offset_mm: mark.place.offset_mm.into(),
            run_mm: mark.run_mm.into(),
            next: mark.next.map(|next| next.unwrap_or(NONE).into()),
            detail: detail.into(),
            sign,
            direction: (!mark.place.is_forward).into(),
        })
    }))?;
    Ok(())
}
