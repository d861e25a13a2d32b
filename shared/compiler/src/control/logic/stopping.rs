//! How far, and for how long, the worst train runs before it stands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::{Length, Project, RangeKind, ReleaseRules, Speed, gaps};
use pointwork_vital::braking::{Brakes, KMH_PER_MPS};
use pointwork_vital::index::SectionIndex;

use crate::braking::{ASSUMED_BRAKES, GRAVITY, MIN_DECELERATION};
use crate::control::Entry;
use crate::control::network::Way;
use crate::{Compilation, speeds, train_brakes};

const MARGIN: f64 = 1.05;
/// How far in rear of a signal speeds and falls count, in metres: the first of these that holds the
/// stopping distance.
const REACHES: [i32; 5] = [2_100, 4_100, 8_100, 16_100, 32_100];

/// What the worst train needs to stop for a signal.
#[derive(Clone, Copy)]
pub struct Stop {
    pub distance: Length,
    pub time_ms: u32,
    /// The highest line speed on the way to the signal.
    pub line_speed: Speed,
}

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
    fn braking(self, brakes: Option<&Brakes>, rules: &ReleaseRules) -> (f64, f64) {
        let (deceleration, build_up) = brakes.map_or(ASSUMED_BRAKES, |brakes| {
            (brakes.safe.lowest(0.0, self.kmh * MARGIN), brakes.emergency_time.to_stop)
        });
        (rules.reaction.value() + build_up, (deceleration - self.pull).max(MIN_DECELERATION))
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

    /// `in_rear` is the way that leads back from the signal.
    pub fn before_signal(&mut self, in_rear: Way) -> Stop {
        let rules = &self.project.settings.rules.release;
        let (mut metres, mut seconds, mut kmh) = (0.0, 0.0, 0.0);
        for reach in REACHES {
            let worst = self.worst_in_rear(in_rear, Length::from_whole_metres(reach));
            kmh = worst.kmh;
            for (top_kmh, brakes) in &self.trains {
                let worst = Worst { kmh: worst.kmh.min(*top_kmh), ..worst };
                let (delay, deceleration) = worst.braking(brakes.as_ref(), rules);
                let speed = worst.kmh / KMH_PER_MPS + worst.pull * delay;
                seconds = f64::max(seconds, MARGIN * (delay + speed / deceleration));
                metres = f64::max(metres, MARGIN * speed * (delay + speed / deceleration / 2.0));
            }
            if metres + 100.0 <= reach.into() {
                break;
            }
        }
        Stop {
            distance: Length::from_mm((metres * 1000.0).ceil() as i64),
            time_ms: whole_seconds_ms(seconds),
            line_speed: Speed::new(kmh).unwrap_or_default(),
        }
    }

    /// The times in which a train runs through all these sections, or through the last, and stands.
    pub fn arrival_ms(&mut self, entry: &Entry, sections: &[SectionIndex]) -> [u32; 2] {
        let mut longest = self.arrival_at(entry.speed, entry, sections);
        // A train that was shown a lower speed for a short overlap takes longer.
        for choice in entry.choices() {
            let times = self.arrival_at(choice.speed, entry, sections);
            longest = [0, 1].map(|at| longest[at].max(times[at]));
        }
        longest
    }

    fn arrival_at(&mut self, shown: Speed, entry: &Entry, sections: &[SectionIndex]) -> [u32; 2] {
        let rules = &self.project.settings.rules.release;
        let on_path = entry.path.ways.iter().map(|&way| self.worst_on(way));
        let kmh = shown.min(rules.arrival_speed).value();
        let worst = Worst { kmh, ..on_path.fold(Worst::default(), Worst::or) };
        let speed = kmh / KMH_PER_MPS;
        let standing = self.trains.iter().map(|(_, brakes)| {
            let (delay, deceleration) = worst.braking(brakes.as_ref(), rules);
            MARGIN * (delay + speed / deceleration)
        });
        let braking = standing.fold(0.0, f64::max);
        let running = |length: Length| if speed > 0.0 { length.metres() / speed } else { f64::MAX };
        // A section that the route visits twice counts twice, as the train may run all of it.
        let listed = &self.compilation.control.sections;
        let mut lengths = sections.iter().map(|section| listed[section.get()].length());
        let last = lengths.next_back().unwrap_or_default();
        let overridden = entry.overridden.as_ref().and_then(|added| added.stand_ms);
        // A fixed delay is meant for a train that may run at the arrival speed.
        let fixed_delay = rules.overlap_delay(last).filter(|_| shown >= rules.arrival_speed);
        let in_last = match fixed_delay {
            Some(delay) => {
                delay.value().max(braking).max(last.metres() * KMH_PER_MPS / shown.value())
            }
            None => {
                let longest_delay = rules.overlap_delays.last().map(|step| step.delay.value());
                let computed = running(last) + braking.max(rules.min_standing.value());
                computed.max(longest_delay.unwrap_or(0.0))
            }
        };
        let in_last = overridden.map_or(in_last, |ms| f64::from(ms) / 1000.0);
        [running(lengths.sum()) + in_last, in_last].map(whole_seconds_ms)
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

/// Whether a train may be given longer to stand than a unit that works by the table alone gives it.
/// Such a unit has the generic rule book's times.
pub fn may_wait_longer(rules: &ReleaseRules) -> bool {
    let generic = ReleaseRules::default();
    let shortest_tracks =
        [Length::ZERO].into_iter().chain(rules.overlap_delays.iter().map(|step| step.up_to));
    let generic_wait = |track: Length| {
        track.metres() * KMH_PER_MPS / generic.arrival_speed.value() + generic.min_standing.value()
    };
    let mut delays = rules.overlap_delays.iter().zip(shortest_tracks);
    rules.min_standing > generic.min_standing
        || rules.arrival_speed < generic.arrival_speed
        || delays.any(|(step, track)| step.delay.value() > generic_wait(track))
}

fn whole_seconds_ms(seconds: f64) -> u32 {
    (seconds.ceil() * 1000.0) as u32
}
