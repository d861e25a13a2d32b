//! The track under a route or an overlap, in terms that both versions share.

use pointwork_compiler::control::{ControlTable, Path};
use pointwork_layout::{Direction, Length};

use super::rails::{Rail, Rails};

/// A run or a track, with the direction in which it is passed.
pub type Way = (Rail, Direction);

pub struct Course {
    legs: Vec<Leg>,
    pub length: Length,
}

struct Leg {
    way: Way,
    /// How far the leg reaches in its direction: the position on a run, negated if it runs
    /// backward.
    reach: Length,
    /// Whether the leg stops short of its run's end, at a signal or at a junction that one version
    /// alone has.
    stops_short: bool,
}

impl Course {
    pub fn new(rails: &Rails<'_>, version: usize, table: &ControlTable, path: &Path) -> Self {
        let mut legs = Vec::<Leg>::new();
        for ((track, from, to), direction) in table.stretches(path).zip(path.directions()) {
            let exit = direction.pick(to, from);
            let leg = match rails.placing(version, track) {
                Some(placing) => {
                    let along = placing.direction.pick(direction, direction.reversed());
                    let [start, end] = rails.runs[placing.run].extent(rails.projects, version);
                    let position = placing.position(exit);
                    Leg {
                        way: (Rail::Run(placing.run), along),
                        reach: along.pick(position, -position),
                        stops_short: position != along.pick(end, start),
                    }
                }
                None => {
                    let way = (Rail::Only { version, track }, direction);
                    Leg { way, reach: direction.pick(exit, -exit), stops_short: false }
                }
            };
            match legs.last_mut() {
                Some(last) if last.way == leg.way => *last = leg,
                _ => legs.push(leg),
            }
        }
        Self { legs, length: path.length }
    }

    pub fn ways(&self) -> impl Iterator<Item = Way> {
        self.legs.iter().map(|leg| leg.way)
    }

    /// How many of its tracks the other version lacks.
    pub fn unshared_tracks(&self) -> usize {
        self.ways().filter(|way| !is_run(*way)).count()
    }

    pub fn shared_ways(&self, other: &Self) -> usize {
        self.ways().filter(|way| other.ways().any(|passed| passed == *way)).count()
    }

    /// Whether the two run on the same track somewhere, and then go different ways. A course that
    /// merely ends sooner, or starts later, does not part from the other.
    pub fn parts_from(&self, other: &Self) -> bool {
        self.legs.iter().enumerate().any(|(place, leg)| {
            // A way round a loop passes its first run twice.
            let earlier_passes = self.ways().take(place).filter(|way| *way == leg.way).count();
            let mut passes = (0..other.legs.len()).filter(|&at| other.legs[at].way == leg.way);
            let Some(other_place) = passes.nth(earlier_passes) else { return false };
            let other_leg = &other.legs[other_place];
            let (next, other_next) = (self.legs.get(place + 1), other.legs.get(other_place + 1));
            let turns_off = |leg: &Leg, next: Option<&Leg>, straight: &Leg| {
                next.is_some() && leg.stops_short && straight.reach > leg.reach
            };
            let forks = next.zip(other_next).is_some_and(|(next, other_next)| {
                next.way != other_next.way && (is_run(next.way) || is_run(other_next.way))
            });
            forks || turns_off(leg, next, other_leg) || turns_off(other_leg, other_next, leg)
        })
    }
}

fn is_run((rail, _): Way) -> bool {
    matches!(rail, Rail::Run(_))
}
