//! Finds a route or an overlap on the rails: by its positions, or by its anchor.

use super::rails::{Exit, Leg, Rails, Walk};
use crate::lab::Machine;
use crate::{Anchor, Id, Length, Object, PassedBy, Side};

/// A search that takes more steps than this gives up, and its route is lost.
const MAX_STEPS: usize = 200_000;
/// An overlap is searched for up to this much beyond its old length, since edits may have made its
/// tracks longer.
const MAX_OVERLAP_GROWTH: Length = Length::from_whole_metres(2000);
/// A signal may have been moved off its old track. That track is looked for up to this many tracks
/// away.
const MAX_TRACKS_MOVED: usize = 8;

/// The route or the overlap that a search looks for.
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
    /// The letter of a position string at each choice.
    Positions(&'a str),
    /// The given side at each set of facing points.
    Facing(&'a [(Machine, Side)]),
    /// The way must run on each of these tracks, in order. Other tracks may lie between them.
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
    /// The way that the guide describes. `None` unless there is exactly one.
    pub fn trace(&self, way: Way<'_>, guide: Guide<'_>) -> Option<Walk<'p>> {
        only(self.search(way, guide, None)?)
    }

    /// The way that an anchor stands for, if that is certain.
    ///
    /// When a track is split, one part keeps the old id. So the way must still run on every track of
    /// its anchor. The first and the last track are exempt, since the part with the id may lie beyond
    /// the signal. These two need only lie in line with the way.
    ///
    /// New track may have made several such ways. A way that still runs on the first and the last
    /// track is then preferred, and after that a way that still has the anchor's length.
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
                Way::Route { end, .. } => self.progress(signal, end, &mut walk, guide),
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

    /// Whether a route ends on the walk's last leg. The walk gets a letter for each signal there that
    /// trains may run past.
    ///
    /// Signals on one post are not put in order here. That can only give a key for a route that
    /// the compiler does not list, which it reports.
    fn progress(
        &self,
        start: &Object,
        end: &Id,
        walk: &mut Walk<'_>,
        guide: Guide<'_>,
    ) -> Progress {
        let (leg, is_first) = (walk.last_leg(), walk.legs.len() == 1);
        let is_shunting = start.route_direction().is_none();
        let stops = self.signals_on(&leg.track.id).iter().filter(|signal| {
            let direction =
                if is_shunting { signal.shunting_direction() } else { signal.route_direction() };
            direction == Some(leg.direction) && !(is_first && signal.id == start.id)
        });
        let mut stops = Vec::from_iter(stops.map(|signal| {
            let is_optional = !is_shunting && signal.is_passed_by(PassedBy::Trains);
            (&signal.id, walk.length - leg.left_after(signal.offset), is_optional)
        }));
        stops.retain(|&(_, distance, _)| !is_first || distance >= Length::ZERO);
        let binding = stops.iter().filter(|&&(id, _, is_optional)| !is_optional || id == end);
        let distances = binding.map(|&(_, distance, _)| distance);
        let nearest = distances.filter(|&distance| !is_first || distance > Length::ZERO).min();

        stops.push((&leg.far_port().node, walk.length, false));
        let arrival = stops.iter().find(|&&(id, distance, _)| {
            id == end && nearest.is_none_or(|nearest| distance <= nearest)
        });
        let passed = stops.iter().filter(|&&(id, distance, is_optional)| {
            is_optional && id != end && nearest.is_none_or(|nearest| distance < nearest)
        });
        walk.positions.extend(passed.map(|_| 'R'));
        walk.positions.extend(arrival.filter(|(.., is_optional)| *is_optional).map(|_| 'L'));
        match (arrival, nearest) {
            (Some(&(_, distance, _)), _) if guide.is_satisfied(walk) => Progress::Arrived(distance),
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

/// The only walk. `None` if there are none or several.
fn only(mut walks: Vec<Walk<'_>>) -> Option<Walk<'_>> {
    walks.pop().filter(|_| walks.is_empty())
}
