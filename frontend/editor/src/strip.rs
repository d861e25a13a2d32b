//! Gradient, speed and adhesion along a path of several tracks, as if it were one.

use std::collections::BTreeSet;
use std::ops::Range;

use pointwork_compiler::{Graph, Route};
use pointwork_layout::{
    Change, Direction, End, Id, Kilometrage, Length, Project, RangeKind, SpeedLimit, Track,
};

use crate::entry::{self, Entered};

/// A run of tracks that a train can follow. Distances on a path count from its start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(Vec<Leg>);

#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub track: Id,
    pub run: Range<Length>,
    /// The lowest offset that the leg covers on its track.
    from: Length,
    direction: Direction,
}

impl Leg {
    /// The offsets on the track of a stretch of this leg.
    fn offsets(&self, run: Range<Length>) -> Range<Length> {
        let (near, far) = (run.start - self.run.start, run.end - self.run.start);
        let length = self.run.end - self.run.start;
        self.direction.pick(
            self.from + near..self.from + far,
            self.from + length - far..self.from + length - near,
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Gradient,
    Speed,
    Restriction,
    Adhesion,
    Kilometrage,
}

impl Lane {
    /// Every lane, with its title and unit.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Gradient, "Gradient", "‰"),
        (Self::Speed, "Line speed", "km/h"),
        (Self::Restriction, "Restriction", "km/h"),
        (Self::Adhesion, "Reduced adhesion", ""),
        (Self::Kilometrage, "Kilometrage", "km"),
    ];

    /// What `text` means on this lane, for a train that runs along the path.
    pub fn read(self, text: &str, both_ways: bool) -> Entered<RangeKind> {
        let limit = || {
            Ok::<_, String>(SpeedLimit::new(
                entry::speed(text)?,
                (!both_ways).then_some(Direction::Forward),
            ))
        };
        Ok(match self {
            Self::Gradient => RangeKind::Gradient(entry::gradient(text)?),
            Self::Speed => RangeKind::Speed(limit()?),
            Self::Restriction => RangeKind::SpeedRestriction(limit()?),
            Self::Adhesion => RangeKind::ReducedAdhesion,
            Self::Kilometrage => RangeKind::Kilometrage(Kilometrage::new(
                entry::kilometrage(text)?,
                Direction::Forward,
            )),
        })
    }

    fn text(self, kind: RangeKind) -> Option<String> {
        match (self, kind) {
            (Self::Gradient, RangeKind::Gradient(gradient)) => Some(format!("{gradient:#}")),
            (Self::Speed, RangeKind::Speed(limit))
            | (Self::Restriction, RangeKind::SpeedRestriction(limit)) => {
                limit.applies(Direction::Forward).then(|| format!("{:#}", limit.speed))
            }
            (Self::Adhesion, RangeKind::ReducedAdhesion) => Some("reduced".into()),
            (Self::Kilometrage, RangeKind::Kilometrage(kilometrage)) => {
                Some(pointwork_drawing::kilometres(kilometrage.start))
            }
            _ => None,
        }
    }
}

impl Path {
    pub fn of_route(project: &Project, graph: &Graph, route: &Route) -> Self {
        let leg = |(run, span): (Length, pointwork_compiler::Span)| Leg {
            track: project.tracks[span.track].id.clone(),
            run: run..run + (span.to - span.from),
            from: span.from,
            direction: span.direction,
        };
        Self(route.spans(graph).map(leg).collect())
    }

    /// The tracks among `ids` from west to east, if a train can run along them all in one go.
    pub fn of_tracks(project: &Project, ids: &BTreeSet<Id>) -> Option<Self> {
        let tracks = Vec::from_iter(ids.iter().filter_map(|id| project.tracks.get(id)));
        let ends = || tracks.iter().flat_map(|&track| End::BOTH.map(|end| (track, end)));
        let beyond = |track: &Track, end: End| {
            let (at, kind) = (track.at(end), project.nodes.get(&track.at(end).node)?.kind);
            ends().find(|(other, end)| {
                other.at(*end).node == at.node && kind.joins(at.port, other.at(*end).port)
            })
        };
        let outer = ends().filter(|&(track, end)| beyond(track, end).is_none());
        let mut next =
            outer.min_by_key(|(track, end)| project.schematic.nodes.get(&track.at(*end).node));

        let mut path = Self::default();
        while let Some((track, entry)) =
            next.filter(|(track, _)| path.0.iter().all(|leg| leg.track != track.id))
        {
            let run = path.length()..path.length() + track.length;
            path.0.push(Leg {
                track: track.id.clone(),
                run,
                from: Length::ZERO,
                direction: entry.inward(),
            });
            next = beyond(track, entry.other());
        }
        (path.0.len() == tracks.len() && !tracks.is_empty()).then_some(path)
    }

    pub fn legs(&self) -> &[Leg] {
        &self.0
    }

    pub fn length(&self) -> Length {
        self.0.last().map_or(Length::ZERO, |leg| leg.run.end)
    }

    /// The tracks and offsets of a stretch of the path.
    pub fn parts(&self, run: Range<Length>) -> impl Iterator<Item = (&Leg, Range<Length>)> {
        let clipped = self
            .0
            .iter()
            .map(move |leg| (leg, leg.run.start.max(run.start)..leg.run.end.min(run.end)));
        clipped.filter(|(_, run)| !run.is_empty()).map(|(leg, run)| (leg, leg.offsets(run)))
    }

    /// What a train along the path meets on one lane. Neighbouring stretches with the same value
    /// are merged.
    pub fn segments(&self, project: &Project, lane: Lane) -> Vec<(Range<Length>, String)> {
        let mut found = Vec::new();
        for (leg, offsets) in self.parts(Length::ZERO..self.length()) {
            let on_track = project.ranges.iter().filter(|range| range.track == leg.track);
            for range in on_track.filter_map(|range| range.clipped(offsets.start, offsets.end)) {
                let (range, shift) = leg.direction.pick(
                    (range.clone(), -offsets.start),
                    (range.reversed(offsets.end), Length::ZERO),
                );
                let start = leg.run.start + shift;
                found.extend(
                    lane.text(range.kind)
                        .map(|_| (start + range.from..start + range.to, range.kind)),
                );
            }
        }
        found.sort_by_key(|(run, _)| run.start);
        found.dedup_by(|(next, kind), (run, earlier)| {
            let continues = run.end == next.start
                && lane.text(earlier.advanced(run.end - run.start)) == lane.text(*kind);
            run.end = if continues { next.end } else { run.end };
            continues
        });
        found.into_iter().filter_map(|(run, kind)| Some((run, lane.text(kind)?))).collect()
    }

    /// Makes `kind` hold over a stretch of the path, or with `clear` removes ranges of that kind
    /// there.
    pub fn paint(&self, change: &mut Change<'_>, run: Range<Length>, kind: RangeKind, clear: bool) {
        for (leg, offsets) in self.parts(run.clone()) {
            let entered = leg.run.start.max(run.start) - run.start;
            let left = entered + (offsets.end - offsets.start);
            let kind = leg.direction.pick(kind.advanced(entered), kind.advanced(left).reversed());
            if clear {
                change.clear_ranges(&leg.track, offsets, kind);
            } else {
                change.set_range(&leg.track, offsets, kind);
            }
        }
    }
}
