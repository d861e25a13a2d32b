//! Finds a route or an overlap on the rails: by its positions, or by its anchor.

use super::rails::{Exit, Leg, Rails, Walk};
use crate::lab::Machine;
use crate::{Anchor, Id, Length, Object, Side};

/// A search that takes more steps than this gives up, and its route is lost.
const MAX_STEPS: usize = 200_000;
/// An overlap's tracks are looked for this much further out than they were.
const MAX_OVERLAP_GROWTH: Length = Length::from_whole_metres(2000);
/// How many tracks away the track that a signal has left may lie.
const MAX_TRACKS_MOVED: usize = 8;

/// What is looked for.
#[derive(Clone, Copy)]
pub enum Way<'a> {
    Route {
        start: &'a Id,
        end: &'a Id,
    },
    /// The overlap beyond a signal. It ends with the last track that the guide asks for.
    Overlap {
        signal: &'a Id,
    },
}

/// What tells the search which legs to take.
#[derive(Clone, Copy)]
pub enum Guide<'a> {
    Positions(&'a str),
    Facing(&'a [(Machine, Side)]),
    /// Every one of these tracks, in order, with any others between them.
    Tracks(&'a [Id]),
}

enum Progress {
    Arrived(Length),
    Blocked,
    Underway,
}

impl Guide<'_> {
    fn is_satisfied(self, walk: &Walk<'_>) -> bool {
        match self {
            Self::Positions(positions) => walk.positions == positions,
            Self::Facing(facing) => walk.facing == facing,
            Self::Tracks(tracks) => next_track(tracks, walk).is_none(),
        }
    }

    /// Keeps those of a choice's exits that may lead to the goal.
    fn narrow(self, walk: &Walk<'_>, exits: &mut Vec<Exit<'_>>) {
        match self {
            Self::Positions(positions) => {
                let letter = positions.chars().nth(walk.positions.len());
                exits.retain(|exit| Some(exit.letter()) == letter);
            }
            Self::Facing(facing) => {
                let next = facing.get(walk.facing.len());
                exits.retain(|exit| Some(&(exit.machine(), exit.side())) == next);
            }
            Self::Tracks(tracks) => {
                let next = next_track(tracks, walk);
                let is_next = |exit: &Exit<'_>| Some(&exit.leg.track.id) == next;
                if exits.iter().any(is_next) {
                    exits.retain(is_next);
                }
            }
        }
    }
}

/// The first of `tracks` that the walk has yet to run on.
fn next_track<'t>(tracks: &'t [Id], walk: &Walk<'_>) -> Option<&'t Id> {
    let mut walked = walk.tracks();
    tracks.iter().find(|&track| !walked.any(|walked| walked == track))
}

impl Walk<'_> {
    pub fn anchor(&self) -> Anchor {
        Anchor { via: self.tracks().cloned().collect(), length: self.length }
    }
}

impl<'p> Rails<'p> {
    /// The one way that takes these positions or legs.
    pub fn trace(&self, way: Way<'_>, guide: Guide<'_>) -> Option<Walk<'p>> {
        only(self.search(way, guide, None)?)
    }

    /// The way that an anchor stands for, if that is certain.
    ///
    /// A split leaves the old id on one part of a track, so the way must still run on every track
    /// of its anchor. Only the tracks of its two signals are exempt, since the part with the id may
    /// lie beyond the signal: they need only lie in line with the way. Where new track has made
    /// several such ways, the old one is that which keeps those tracks too, and then that which
    /// keeps its length.
    pub fn find(&self, way: Way<'_>, anchor: &Anchor) -> Option<Walk<'p>> {
        let (first, rest) = self.between_signals(way, &anchor.via).split_first()?;
        let (last, required, reach) = match (way, rest.split_last()) {
            (Way::Route { .. }, Some((last, between))) => (last, between, None),
            (Way::Route { .. }, None) => (first, rest, None),
            (Way::Overlap { .. }, _) => {
                (rest.last().unwrap_or(first), rest, Some(anchor.length + MAX_OVERLAP_GROWTH))
            }
        };
        let mut walks = self.search(way, Guide::Tracks(required), reach)?;
        let runs_on = |walk: &Walk<'_>, track| walk.tracks().any(|walked| walked == track);
        walks.retain(|walk| {
            let is_in_line = |track| {
                runs_on(walk, track)
                    || self.leads_to(walk.legs[0].reversed(), track)
                    || self.leads_to(walk.last_leg(), track)
            };
            is_in_line(first) && is_in_line(last)
        });
        prefer(&mut walks, |walk| runs_on(walk, first) && runs_on(walk, last));
        prefer(&mut walks, |walk| walk.length == anchor.length);
        only(walks)
    }

    /// The tracks of an anchor, without those that a signal has left behind by moving along them.
    fn between_signals<'v>(&self, way: Way<'_>, via: &'v [Id]) -> &'v [Id] {
        let holds = |track: &Id, signal: &Id| {
            self.project.objects.get(signal).is_some_and(|signal| signal.track == *track)
        };
        let (Way::Route { start, .. } | Way::Overlap { signal: start }) = way;
        let ahead = &via[via.iter().position(|track| holds(track, start)).unwrap_or(0)..];
        let Way::Route { end, .. } = way else { return ahead };
        ahead.iter().rposition(|track| holds(track, end)).map_or(ahead, |last| &ahead[..=last])
    }

    /// Every way that satisfies the guide. `None` if there may be more than were found.
    fn search(
        &self,
        way: Way<'_>,
        guide: Guide<'_>,
        reach: Option<Length>,
    ) -> Option<Vec<Walk<'p>>> {
        let (Way::Route { start: signal, .. } | Way::Overlap { signal }) = way;
        let signal = self.project.objects.get(signal)?;
        let (mut open, mut found) = (vec![self.start(signal)?], Vec::new());
        for _ in 0..MAX_STEPS {
            let Some(mut walk) = open.pop() else { return Some(found) };
            let progress = match way {
                Way::Route { end, .. } => self.progress(signal, end, &walk, guide),
                Way::Overlap { .. } if guide.is_satisfied(&walk) => Progress::Arrived(walk.length),
                Way::Overlap { .. } if reach.is_some_and(|reach| walk.length > reach) => {
                    Progress::Blocked
                }
                Way::Overlap { .. } => Progress::Underway,
            };
            match progress {
                Progress::Arrived(length) => found.push(Walk { length, ..walk }),
                Progress::Blocked => {}
                Progress::Underway => {
                    let (mut exits, is_choice) = self.exits(walk.last_leg());
                    if is_choice {
                        guide.narrow(&walk, &mut exits);
                    }
                    // Only its first track can be met twice, where a ring leads back to it.
                    let is_new = |exit: &Exit<'_>| {
                        walk.legs[1..].iter().all(|leg| leg.far_port() != exit.leg.far_port())
                    };
                    exits.retain(is_new);
                    let Some(last) = exits.pop() else { continue };
                    for exit in exits {
                        open.push_mut(walk.clone()).take(exit, is_choice);
                    }
                    walk.take(last, is_choice);
                    open.push(walk);
                }
            }
        }
        None
    }

    /// Whether a route ends on the walk's last leg.
    ///
    /// Signals on one post are not put in order here. That can only give a key for a route that
    /// the compiler does not list, which it reports.
    fn progress(&self, start: &Object, end: &Id, walk: &Walk<'_>, guide: Guide<'_>) -> Progress {
        let (leg, is_first) = (walk.last_leg(), walk.legs.len() == 1);
        let is_shunting = start.route_direction().is_none();
        let stops = self.signals_on(&leg.track.id).iter().filter(|signal| {
            let direction =
                if is_shunting { signal.governed_direction() } else { signal.route_direction() };
            direction == Some(leg.direction) && !(is_first && signal.id == start.id)
        });
        let mut stops = Vec::from_iter(
            stops.map(|signal| (&signal.id, walk.length - leg.left_after(signal.offset))),
        );
        stops.retain(|&(_, distance)| !is_first || distance >= Length::ZERO);
        let distances = stops.iter().map(|&(_, distance)| distance);
        let nearest = distances.filter(|&distance| !is_first || distance > Length::ZERO).min();

        stops.push((&leg.far_port().node, walk.length));
        let arrival = stops.iter().find(|&&(id, distance)| {
            id == end && nearest.is_none_or(|nearest| distance <= nearest)
        });
        match (arrival, nearest) {
            (Some(&(_, distance)), _) if guide.is_satisfied(walk) => Progress::Arrived(distance),
            (_, Some(_)) => Progress::Blocked,
            (_, None) => Progress::Underway,
        }
    }

    /// Whether a train that runs on from a leg soon comes to a track.
    fn leads_to(&self, from: Leg<'p>, track: &Id) -> bool {
        let mut legs = vec![from];
        (0..MAX_TRACKS_MOVED).any(|_| {
            legs = legs.iter().flat_map(|&leg| self.exits(leg).0).map(|exit| exit.leg).collect();
            legs.iter().any(|leg| leg.track.id == *track)
        })
    }
}

/// Keeps the walks that pass a test, if any does.
fn prefer<'p>(walks: &mut Vec<Walk<'p>>, test: impl Fn(&Walk<'p>) -> bool) {
    if walks.iter().any(&test) {
        walks.retain(test);
    }
}

fn only(mut walks: Vec<Walk<'_>>) -> Option<Walk<'_>> {
    walks.pop().filter(|_| walks.is_empty())
}
