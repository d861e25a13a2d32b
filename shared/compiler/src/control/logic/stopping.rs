//! How far, and for how long, the worst train runs before it stands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::{Length, Project, RangeKind, gaps};
use pointwork_vital::braking::{Brakes, KMH_PER_MPS};
use pointwork_vital::index::SectionIndex;

use crate::control::Entry;
use crate::control::network::Way;
use crate::{Compilation, speeds, train_brakes};

/// The seconds from a signal's going back to stop until a brake is commanded.
const REACTION_S: f64 = 5.0;
/// The brakes of a project that has no trains: m/s², and the seconds to build up.
const ASSUMED_BRAKES: (f64, f64) = (0.5, 5.0);
/// The deceleration that a train is taken to keep on the steepest fall, in m/s².
const MIN_DECELERATION: f64 = 0.05;
const GRAVITY: f64 = 9.81;
const MARGIN: f64 = 1.05;
/// How far in rear of a signal speeds and falls count, in metres: the first of these that holds the
/// stopping distance.
const REACHES: [i32; 5] = [2_100, 4_100, 8_100, 16_100, 32_100];
/// A train toward a signal at stop is taken to run at least this fast, where the route allows.
const ARRIVAL_KMH: f64 = 36.0;
/// An arriving train is given at least this long to come to rest, on top of its running time.
const MIN_STANDING_S: f64 = 60.0;

pub struct Stopping<'a> {
    project: &'a Project,
    compilation: &'a Compilation,
    /// Each train's top speed in km/h, and its brakes. `None` stands for the assumed brakes.
    trains: Vec<(f64, Option<Brakes>)>,
    by_way: HashMap<usize, Worst>,
}

/// The highest line speed in km/h, and the acceleration that the steepest fall gives in m/s².
#[derive(Clone, Copy, Default)]
struct Worst {
    kmh: f64,
    pull: f64,
}

impl Worst {
    fn or(self, other: Self) -> Self {
        Self { kmh: self.kmh.max(other.kmh), pull: self.pull.max(other.pull) }
    }

    /// The seconds until the brakes act, and the deceleration from then on.
    fn braking(self, brakes: Option<&Brakes>) -> (f64, f64) {
        let (deceleration, build_up) = brakes.map_or(ASSUMED_BRAKES, |brakes| {
            (brakes.safe.lowest(0.0, self.kmh * MARGIN), brakes.emergency_time.to_stop)
        });
        (REACTION_S + build_up, (deceleration - self.pull).max(MIN_DECELERATION))
    }
}

impl<'a> Stopping<'a> {
    pub fn new(project: &'a Project, compilation: &'a Compilation) -> Self {
        let mut trains =
            Vec::from_iter(project.trains.iter().map(|train| {
                (train.v_max_kmh.value(), train_brakes(train, &project.national).ok())
            }));
        if trains.is_empty() {
            trains.push((f64::INFINITY, None));
        }
        Self { project, compilation, trains, by_way: HashMap::default() }
    }

    /// The distance and the milliseconds that a train needs to stop for a signal. `in_rear` is the
    /// way that leads back from that signal.
    pub fn before_signal(&mut self, in_rear: Way) -> (Length, u32) {
        let (mut metres, mut seconds) = (0.0, 0.0);
        for reach in REACHES {
            let worst = self.worst_in_rear(in_rear, Length::from_whole_metres(reach));
            for (top_kmh, brakes) in &self.trains {
                let worst = Worst { kmh: worst.kmh.min(*top_kmh), ..worst };
                let (delay, deceleration) = worst.braking(brakes.as_ref());
                let speed = worst.kmh / KMH_PER_MPS + worst.pull * delay;
                seconds = f64::max(seconds, MARGIN * (delay + speed / deceleration));
                metres = f64::max(metres, MARGIN * speed * (delay + speed / deceleration / 2.0));
            }
            if metres + 100.0 <= reach.into() {
                break;
            }
        }
        (Length::from_mm((metres * 1000.0).ceil() as i64), whole_seconds_ms(seconds))
    }

    /// The times in which a train runs through all these sections, or through the last, and stands.
    pub fn arrival_ms(&mut self, entry: &Entry, sections: &[SectionIndex]) -> [u32; 2] {
        let on_path = entry.path.ways.iter().map(|&way| self.worst_on(way));
        let kmh = entry.speed.value().min(ARRIVAL_KMH);
        let worst = Worst { kmh, ..on_path.fold(Worst::default(), Worst::or) };
        let speed = kmh / KMH_PER_MPS;
        let standing = self.trains.iter().map(|(_, brakes)| {
            let (delay, deceleration) = worst.braking(brakes.as_ref());
            MARGIN * (delay + speed / deceleration)
        });
        let standing = standing.fold(MIN_STANDING_S, f64::max);
        // A section that the route visits twice counts twice, as the train may run all of it.
        [sections, &sections[sections.len().saturating_sub(1)..]].map(|run| {
            let listed = &self.compilation.control.sections;
            let length: Length = run.iter().map(|section| listed[section.get()].length()).sum();
            whole_seconds_ms(if speed > 0.0 {
                length.metres() / speed + standing
            } else {
                f64::MAX
            })
        })
    }

    fn worst_in_rear(&mut self, in_rear: Way, reach: Length) -> Worst {
        let network = &self.compilation.control.network;
        let mut nearest_first = BinaryHeap::from([(Reverse(Length::ZERO), in_rear)]);
        let (mut worst, mut seen) = (None, HashSet::default());
        while let Some((Reverse(run), way)) = nearest_first.pop() {
            if run <= reach && seen.insert(way.number()) {
                if network.length(way) > Length::ZERO {
                    worst = Some(self.worst_on(way.reversed()).or(worst.unwrap_or_default()));
                }
                let run = Reverse(run + network.length(way));
                nearest_first.extend(network.onward(way).map(|next| (run, next)));
            }
        }
        // The signal stands at the edge of the plan.
        worst.unwrap_or(Worst { kmh: speeds::line_speed(self.project).value(), pull: 0.0 })
    }

    fn worst_on(&mut self, way: Way) -> Worst {
        let (project, compilation) = (self.project, self.compilation);
        *self.by_way.entry(way.number()).or_insert_with(|| {
            let (track, from, to) = compilation.control.network.piece(way);
            let ranges = compilation.graph.ranges(project, track);
            let ranges = ranges.filter(|range| range.from <= to && from <= range.to);
            let limits = ranges.clone().filter(|range| range.kind.is_line_speed(way.direction()));
            let is_covered = gaps(limits.clone(), from..to).is_empty();
            let stated = limits.filter_map(|range| {
                if let RangeKind::Speed(limit) = range.kind { Some(limit.speed) } else { None }
            });
            let speed = stated.chain((!is_covered).then(|| speeds::line_speed(project))).max();
            let gradients = ranges.filter_map(|range| range.kind.gradient());
            let fall = gradients.map(|rise| way.direction().pick(-rise, rise)).max();
            Worst {
                kmh: speed.map_or(0.0, |speed| speed.value()),
                pull: fall.map_or(0.0, |fall| GRAVITY * fall.value().max(0.0) / 1000.0),
            }
        })
    }
}

fn whole_seconds_ms(seconds: f64) -> u32 {
    (seconds.ceil() * 1000.0) as u32
}
