//! The names of the tracks, and whether they are in use.

use std::collections::HashMap;

use pointwork_layout::{End, Length};

use super::net::Net;
use super::state::State;
use crate::draft::Draft;

/// A name that covers less of a track than this has only overshot its own.
const MIN_NAMED_LENGTH: Length = Length::from_whole_metres(1);

/// Gives each track the names of the `Gleis_Bezeichnung` objects along it, in order.
pub fn name<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut names = vec![Vec::new(); draft.tracks.len()];
    for item in state.all("Gleis_Bezeichnung") {
        let Some(name) = item.value("Bez_Gleis_Bezeichnung") else { continue };
        for stretch in net.loose_stretches(item, &mut draft.notes) {
            for (piece, span) in net.pieces(stretch.edge, stretch.span) {
                if span.end - span.start >= MIN_NAMED_LENGTH {
                    names[piece.track].push((span.start, name));
                }
            }
        }
    }
    for edge in &net.edges {
        let Some(name) = edge.item.value("Kantenname") else { continue };
        for piece in &edge.pieces {
            if names[piece.track].is_empty() {
                names[piece.track].push((Length::ZERO, name));
            }
        }
    }

    let named_nodes = draft.nodes.iter().filter(|node| !node.name.is_empty());
    let node_names = HashMap::<_, _>::from_iter(named_nodes.map(|node| (&node.id, &node.name)));
    for (track, mut names) in draft.tracks.iter_mut().zip(names) {
        names.sort_unstable();
        let mut names = Vec::from_iter(names.into_iter().map(|(_, name)| name));
        names.dedup();
        // Planners give no name to a connecting track or a stub, so it goes by its ends.
        track.name = match End::BOTH.map(|end| node_names.get(&track.at(end).node)) {
            _ if !names.is_empty() => names.join("/"),
            [Some(start), Some(end)] => format!("{start}–{end}"),
            [Some(named), None] => format!("{named} {}", track.start.port),
            [None, Some(named)] => format!("{named} {}", track.end.port),
            [None, None] => String::new(),
        };
    }
}

/// Names each unnamed track end after its track, unless two ends would then share a name.
pub fn name_ends(draft: &mut Draft<'_>) {
    let named_tracks = draft.tracks.iter().filter(|track| !track.name.is_empty());
    let track_names = HashMap::<_, _>::from_iter(
        named_tracks.flat_map(|track| End::BOTH.map(|end| (&track.at(end).node, &track.name))),
    );
    let mut by_track_name = HashMap::<_, Vec<_>>::new();
    for node in &mut draft.nodes {
        let is_unnamed_end = node.name.is_empty() && node.kind.ports().len() == 1;
        if let Some(name) = track_names.get(&node.id).filter(|_| is_unnamed_end) {
            by_track_name.entry(name).or_default().push(node);
        }
    }
    for (track_name, mut ends) in by_track_name {
        if let [end] = &mut ends[..] {
            end.name = format!("end of {track_name}");
        }
    }
}

/// Puts out of use each track that is removed, closed or given over to works, wholly or in part.
pub fn close<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut closures = Vec::new();
    for edge in net.edges.iter().filter(|edge| !edge.item.is_in_use()) {
        closures.extend(edge.pieces.iter().map(|piece| (edge.item, piece.track)));
    }
    let kinds = ["Gleis_Abschnitt", "Gleis_Bezeichnung"];
    let closed =
        kinds.into_iter().flat_map(|kind| state.all(kind)).filter(|area| !area.is_in_use());
    for area in state.all("Gleis_Baubereich").chain(closed) {
        for stretch in net.stretches(area, &mut draft.notes) {
            let pieces = net.pieces(stretch.edge, stretch.span);
            closures.extend(pieces.map(|(piece, _)| (area, piece.track)));
        }
    }
    for (source, track) in closures {
        if !std::mem::replace(&mut draft.tracks[track].out_of_use, true) {
            let assumption = "A track that is closed, removed or a work site in any part is out of use as a whole";
            draft.notes.assume(source, assumption);
        }
    }
}
