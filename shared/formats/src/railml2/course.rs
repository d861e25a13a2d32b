//! What `course="left"` means at an incoming switch. Writers disagree, and no attribute says which
//! way a file is meant. Outgoing switches read the same either way, so they serve as a yardstick.

use std::collections::HashMap;

use pointwork_layout::{Length, Side};

use super::SourceTrack;
use super::positions::{self, Positions};
use crate::draft::Notes;
use crate::xml::{Element, ElementExt};

/// Far enough along a branch for it to have left the track that it comes from.
const PROBE: Length = Length::from_whole_metres(60);

#[derive(Clone, Copy, PartialEq)]
pub enum Convention {
    /// Looking toward the end of the track, as railML now defines it.
    TrackDirection,
    FromToe,
}

impl Convention {
    /// The side of a connection, as a train that takes it sees it.
    pub fn side(self, connection: Element<'_>) -> Option<Side> {
        let mirrored = self == Self::TrackDirection && is_incoming(connection);
        stated_side(connection).map(|side| if mirrored { side.other() } else { side })
    }
}

pub fn is_incoming(connection: Element<'_>) -> bool {
    connection.word("orientation") == "incoming"
}

/// A straight branch lies opposite the side to which the track itself turns.
fn stated_side(connection: Element<'_>) -> Option<Side> {
    let continuing = || connection.parent_element()?.side("trackContinueCourse");
    connection.side("course").or_else(|| continuing().map(Side::other))
}

/// A switch's connection to the end of another track.
struct Branch {
    track: usize,
    offset: Length,
    incoming: bool,
    side: Side,
    to_track: usize,
    to_its_begin: bool,
}

pub fn convention(
    tracks: &[SourceTrack<'_>],
    drawn: &[Positions],
    notes: &mut Notes,
) -> Convention {
    let branches = branches(tracks);
    let from_producer = || {
        let root = tracks.first()?.element.document().root_element();
        let mut metadata = root.all("metadata").flat_map(|metadata| metadata.descendants());
        let named =
            metadata.any(|node| node.text().is_some_and(|text| text.contains("RailCOMPLETE")));
        named.then_some(Convention::FromToe)
    };
    let found = (by_position(tracks, &branches, &positions::surveyed(tracks))
        .zip(Some("its coordinates")))
    .or_else(|| by_position(tracks, &branches, drawn).zip(Some("its drawing")))
    .or_else(|| by_loops(&branches).zip(Some("its passing loops")))
    .or_else(|| from_producer().zip(Some("the program that wrote it")));
    let convention = found.map_or(Convention::TrackDirection, |(convention, _)| convention);

    let connections =
        tracks.iter().flat_map(|track| track.element.path("trackTopology/connections"));
    let mut connections =
        connections.flat_map(|group| group.descendants()).filter(Element::is_element);
    if connections.any(is_incoming) {
        let reading = match convention {
            Convention::TrackDirection => "in the direction of the track",
            Convention::FromToe => "from the toe",
        };
        let evidence = found.map_or("the standard alone; check the plan", |(_, evidence)| evidence);
        notes.assume_once(format!(
            "Left and right at incoming switches were read as seen {reading}, going by {evidence}."
        ));
    }
    convention
}

fn branches(tracks: &[SourceTrack<'_>]) -> Vec<Branch> {
    let mut ends = HashMap::new();
    for (number, track) in tracks.iter().enumerate() {
        for (end, is_begin) in track.ends.into_iter().zip([true, false]) {
            ends.extend(
                end.child("connection")
                    .and_then(|connection| connection.attr("id"))
                    .map(|id| (id, (number, is_begin))),
            );
        }
    }
    let ends = &ends;
    let all = tracks.iter().enumerate().flat_map(|(number, track)| {
        let connections = track.element.path("trackTopology/connections/switch/connection");
        connections.into_iter().filter_map(move |connection| {
            let &(to_track, to_its_begin) = ends.get(connection.attr("ref")?)?;
            let (offset, side) = (track.loose_offset(connection)?, stated_side(connection)?);
            let incoming = is_incoming(connection);
            Some(Branch { track: number, offset, incoming, side, to_track, to_its_begin })
        })
    });
    all.collect()
}

/// The convention that the positions show. The axes may be in either order and direction. What
/// counts is whether incoming branches lie on the same side of the track as outgoing ones with the
/// same word.
fn by_position(
    tracks: &[SourceTrack<'_>],
    branches: &[Branch],
    positions: &[Positions],
) -> Option<Convention> {
    let agrees = |branch: &Branch| {
        let (main, length) = (&positions[branch.track], tracks[branch.to_track].length);
        let reach = PROBE.min(length);
        let [rear, toe, ahead] = [-reach, Length::ZERO, reach].map(|run| {
            main.at((branch.offset + run).clamp(Length::ZERO, tracks[branch.track].length))
        });
        let (toe, along) = (toe?, ahead? - rear?);
        let away = positions[branch.to_track].at(if branch.to_its_begin {
            reach
        } else {
            length - reach
        })?;
        let turn = along.cross(away - toe);
        (turn.abs() > 1e-3 * along.length() * (away - toe).length())
            .then_some((turn > 0.0) == (branch.side == Side::Left))
    };
    let verdict = |incoming| {
        majority(branches.iter().filter(|branch| branch.incoming == incoming).filter_map(agrees))
    };
    Some(if verdict(true)? == verdict(false)? {
        Convention::TrackDirection
    } else {
        Convention::FromToe
    })
}

/// The convention that the passing loops show: a loop that leaves a track on its left comes back on
/// its left.
fn by_loops(branches: &[Branch]) -> Option<Convention> {
    let leaving: HashMap<_, _> = branches
        .iter()
        .filter(|branch| !branch.incoming)
        .map(|branch| ((branch.track, branch.to_track), branch.side))
        .collect();
    let returning = branches.iter().filter(|branch| branch.incoming);
    let same_word = returning
        .filter_map(|branch| Some(*leaving.get(&(branch.track, branch.to_track))? == branch.side));
    Some(if majority(same_word)? { Convention::TrackDirection } else { Convention::FromToe })
}

/// The answer of at least three votes in four.
fn majority(votes: impl Iterator<Item = bool>) -> Option<bool> {
    let (ayes, noes): (Vec<bool>, Vec<bool>) = votes.partition(|&vote| vote);
    let (ayes, noes) = (ayes.len(), noes.len());
    (ayes != noes && ayes.max(noes) >= 3 * ayes.min(noes)).then_some(ayes > noes)
}
