//! Where a track runs, on the source's drawing or on the earth.

use std::collections::HashMap;

use pointwork_layout::{Length, Vector};

use super::{SourceTrack, coordinate};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// Known points of one track, by rising offset.
pub struct Positions(Vec<(Length, Vector)>);

pub fn drawn<'x>(infrastructure: Element<'x>, tracks: &[SourceTrack<'x>]) -> Vec<Positions> {
    let root = infrastructure.document().root_element();
    let first = root.path("infrastructureVisualizations/visualization").into_iter().take(1);
    let shown = first.flat_map(|drawing| drawing.path("lineVis/trackVis/trackElementVis"));
    let points: HashMap<&str, Vector> = shown
        .filter_map(|shown| {
            let at = shown.child("position")?;
            Some((shown.attr("ref")?, Vector::new(at.loose_number("x")?, at.loose_number("y")?)))
        })
        .collect();
    if points.is_empty() {
        return tracks.iter().map(|_| Positions(Vec::new())).collect();
    }
    let point_of = |element: Element<'x>| points.get(element.attr("id")?).copied();
    tracks.iter().map(|track| Positions::of(track, point_of)).collect()
}

pub fn surveyed(tracks: &[SourceTrack<'_>]) -> Vec<Positions> {
    let point_of = |element| coordinate(element).map(|at| Vector::new(at.0.value(), at.1.value()));
    tracks.iter().map(|track| Positions::of(track, point_of)).collect()
}

impl Positions {
    fn of<'x>(track: &SourceTrack<'x>, point_of: impl Fn(Element<'x>) -> Option<Vector>) -> Self {
        // Signals and platforms stand beside the track, and would bend it.
        let on_track = |element: &Element<'_>| !matches!(element.tag(), "signal" | "platformEdge");
        let elements = track.element.descendants().filter(Element::is_element).filter(on_track);
        let known =
            elements.filter_map(|element| Some((point_of(element)?, track.loose_offset(element)?)));
        let mut known: Vec<_> = known.map(|(point, offset)| (offset, point)).collect();
        known.sort_by_key(|&(offset, _)| offset);
        known.dedup_by_key(|&mut (offset, _)| offset);
        Self(known)
    }

    pub fn at(&self, offset: Length) -> Option<Vector> {
        let next = self.0.partition_point(|&(known, _)| known < offset);
        let &(to, after) = self.0.get(next)?;
        if to == offset {
            return Some(after);
        }
        let &(from, before) = self.0.get(next.checked_sub(1)?)?;
        Some(before + (after - before) * (offset - from).share_of(to - from))
    }

    /// Hands the drawing of each piece to the draft.
    pub fn trace(&self, track: &SourceTrack<'_>, draft: &mut Draft<'_>) {
        for piece in &track.pieces {
            let Some((first, last)) = self.at(piece.from).zip(self.at(piece.to)) else { continue };
            let later = &self.0[self.0.partition_point(|&(offset, _)| offset <= piece.from)..];
            let inner = later.iter().take_while(|known| known.0 < piece.to).map(|known| known.1);
            draft
                .drawing
                .insert(piece.id.clone(), [first].into_iter().chain(inner).chain([last]).collect());
        }
    }
}
