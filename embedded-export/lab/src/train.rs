//! A train on the rails: where it stands, and how it moves. Locations are metres on its odometer.

mod by_hand;
mod driver;
mod forming;
mod local_moves;
mod on_sight;
mod placing;
mod shown_speed;
mod weight;

use std::collections::VecDeque;

use pointwork_compiler::control::Stretch;
use pointwork_layout::lab::Control;
use pointwork_layout::{BrakePosition, Length, NodeKind};
use pointwork_units::{Cab, Onboard};
use pointwork_vital::braking::{Command, KMH_PER_MPS, TrackConditions};
use pointwork_vital::index::{DeviceIndex, SectionIndex};

use crate::field::{Field, Move};
use crate::rails::{Rails, Way};
use crate::{LabStation, STEP_S};
pub use by_hand::Guidance;
pub use on_sight::{Obstacle, Vehicle};
use shown_speed::ShownSpeeds;
use weight::Weight;

/// A way that is under the train.
#[derive(Clone, Copy, Debug)]
pub struct OccupiedWay {
    pub way: Way,
    pub start: f64,
    /// The move by which the train came onto the way. It is `None` for the rearmost way of a train
    /// as it was put down.
    pub entry: Option<Move>,
}

#[derive(Clone, Debug)]
pub struct Train<'a> {
    pub number: u32,
    /// The position of the train's data among the project's trains.
    pub kind: usize,
    pub control: Control,
    pub length: f64,
    pub front: f64,
    pub speed: f64,
    acceleration: f64,
    /// The ways under the train, from the rear. A part beyond an open end has none.
    pub body: VecDeque<OccupiedWay>,
    weight: Weight,
    /// The on-board unit. There is none on sight, or once the line beyond an open end has taken the
    /// train over.
    pub unit: Option<Onboard<'a>>,
    pub cab: Cab,
    /// For how long the service and the emergency brake have been commanded, in seconds.
    commanded: [f64; 2],
    pub ignores_limits: bool,
    /// What the driver has been told to do, whatever the signals show.
    pub guidance: Option<Guidance>,
    /// The speed at which the train came from the line. On sight, its driver keeps it up.
    line_speed: f64,
    /// The vehicle that a driver on sight must stop short of.
    pub obstacle: Option<Obstacle>,
    /// Whether the driver keeps the train at rest until its signal clears.
    is_waiting: bool,
    /// The area in which the train makes a local move, by its position in the prover's rails.
    pub local_area: Option<usize>,
    shown_speeds: ShownSpeeds,
    /// Whether the last signal that the driver has taken calls trains on.
    is_called_on: bool,
    /// Whether the service brake has failed. This tests that safety rests on the emergency brake
    /// alone.
    pub lacks_service_brake: bool,
    /// An end of authority that the driver has come near enough to, and now waits for more.
    given_up_end: Option<f64>,
    /// The signal at which the train was put down, until the train has passed it. No earlier signal
    /// governs the train.
    first_signal: Option<DeviceIndex>,
    /// The signal that the driver last saw at proceed from close by.
    taken_signal: Option<DeviceIndex>,
    pub is_wrecked: bool,
    has_left: bool,
    /// For how long the train has stood still, in seconds.
    pub at_rest_for: f64,
    pub signals_passed: u32,
}

impl Train<'_> {
    /// A train with no on-board unit, and as yet with no length.
    fn at_rest(
        number: u32,
        kind: usize,
        control: Control,
        body: VecDeque<OccupiedWay>,
        weight: Weight,
    ) -> Self {
        Self {
            number,
            kind,
            control,
            length: 0.0,
            front: 0.0,
            speed: 0.0,
            acceleration: 0.0,
            body,
            weight,
            unit: None,
            cab: Cab::default(),
            commanded: [0.0; 2],
            ignores_limits: false,
            guidance: None,
            line_speed: 0.0,
            obstacle: None,
            is_waiting: false,
            local_area: None,
            shown_speeds: ShownSpeeds::default(),
            is_called_on: false,
            lacks_service_brake: false,
            given_up_end: None,
            first_signal: None,
            taken_signal: None,
            is_wrecked: false,
            has_left: false,
            at_rest_for: 0.0,
            signals_passed: 0,
        }
    }

    pub fn rear(&self) -> f64 {
        self.front - self.length
    }

    pub fn is_gone(&self) -> bool {
        self.body.is_empty()
    }

    /// Each way with the metres of it that are under the train, counted from the way's start.
    pub fn spans<'s>(
        &'s self,
        rails: &'s Rails,
    ) -> impl DoubleEndedIterator<Item = (Way, f64, f64)> + 's {
        let spans = self.body.iter().map(|&OccupiedWay { way, start, .. }| {
            (way, (self.rear() - start).max(0.0), (self.front - start).min(rails.length(way)))
        });
        spans.filter(|(_, from, to)| from < to)
    }

    pub fn stretches<'s>(&'s self, rails: &'s Rails) -> impl Iterator<Item = Stretch> + 's {
        self.spans(rails).map(|(way, from, to)| {
            let piece = &rails.pieces[way.piece];
            let ends = way.direction.pick([from, to], [piece.length - to, piece.length - from]);
            let [from, to] =
                ends.map(|metres| piece.from + Length::from_metres(metres).unwrap_or_default());
            (piece.track, from, to)
        })
    }

    /// The moves over the joints that are under the train.
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.body
            .iter()
            .filter(|occupied| occupied.start > self.rear())
            .filter_map(|occupied| occupied.entry.as_ref())
    }

    pub fn sections<'s>(&'s self, rails: &'s Rails) -> impl Iterator<Item = SectionIndex> + 's {
        let junctions =
            self.moves().filter_map(|onward| rails.nodes[onward.junction(rails)?].section);
        self.spans(rails).filter_map(|(way, ..)| rails.pieces[way.piece].section).chain(junctions)
    }

    /// The section that the front is in. There is none beyond an open end.
    pub fn section_under_front(&self, rails: &Rails) -> Option<SectionIndex> {
        let (way, ..) = self.spans(rails).next_back()?;
        rails.pieces[way.piece].section
    }

    /// The section under the train's antenna.
    pub fn front_section(&self, rails: &Rails) -> Option<SectionIndex> {
        self.body.iter().rev().find_map(|occupied| rails.pieces[occupied.way.piece].section)
    }

    /// Moves the train by one step. Returns each move of its front, with the way that led to the
    /// move and the move's location.
    pub fn run(
        &mut self,
        station: &LabStation,
        field: &Field,
        now_ms: u64,
    ) -> Vec<(Way, f64, Move)> {
        if let Some(unit) = &mut self.unit {
            self.cab = unit.step(now_ms, self.front, self.speed, self.acceleration);
        }
        let wanted = match self.guidance {
            Some(guidance) => self.guided_speed(station, field, guidance),
            None => self.wanted_speed(station, field).min(self.speed_by_indicators(station, field)),
        };
        let speed = (self.speed + self.effort(station, wanted) * STEP_S).max(0.0);
        let is_held =
            self.speed < 0.05 && (wanted == 0.0 || self.cab.command >= Command::ServiceBrake);
        let speed = if is_held || self.is_wrecked { 0.0 } else { speed };
        self.front += self.speed.midpoint(speed) * STEP_S;
        (self.acceleration, self.speed) = ((speed - self.speed) / STEP_S, speed);
        self.at_rest_for = if speed == 0.0 { self.at_rest_for + STEP_S } else { 0.0 };
        self.roll(&station.rails, field)
    }

    /// The train's acceleration in this step. The brakes are exactly as weak and as slow as the
    /// train's data allow.
    fn effort(&mut self, station: &LabStation, wanted: f64) -> f64 {
        let (data, brakes) = (&station.project.trains[self.kind], &station.brakes[self.kind]);
        for (time, command) in
            self.commanded.iter_mut().zip([Command::ServiceBrake, Command::EmergencyBrake])
        {
            *time = if self.cab.command >= command { *time + STEP_S } else { 0.0 };
        }
        let conditions = self.track_conditions(station, self.weight.gradient(self.front));
        let kmh = self.speed * KMH_PER_MPS;
        let [service, emergency] =
            [&brakes.service, &brakes.safe].map(|brake| conditions.expected(brake.at(kmh)));
        let coasting = -conditions.expected(0.0);
        let traction = match (self.cab.command, data.brake_position) {
            (Command::None, BrakePosition::PassengerP) => coasting.max(0.6),
            (Command::None, _) => coasting.max(0.25),
            _ => coasting,
        };
        let by_driver = self.wanted_acceleration(station, wanted).min(traction).max(-service);
        let service = if self.lacks_service_brake { conditions.expected(0.0) } else { service };
        let forces = [(brakes.service_time, service), (brakes.emergency_time, emergency)];
        let built_up = forces
            .into_iter()
            .zip(self.commanded)
            .filter(|((build_up, _), time)| *time > build_up.to_stop);
        built_up.map(|((_, braking), _)| -braking).fold(by_driver, f64::min)
    }

    fn track_conditions(&self, station: &LabStation, gradient: f64) -> TrackConditions {
        let rotating_mass = station.project.trains[self.kind].m_rotating_nom_pct;
        TrackConditions {
            gradient,
            rotating_mass: rotating_mass.map(|percent| percent.value()),
            adhesion_cap: None,
        }
    }

    fn roll(&mut self, rails: &Rails, field: &Field) -> Vec<(Way, f64, Move)> {
        let (mut met, end_of) =
            (Vec::new(), |occupied: &OccupiedWay| occupied.start + rails.length(occupied.way));
        while let Some(&head) =
            self.body.back().filter(|occupied| self.front > end_of(occupied) && !self.has_left)
        {
            let (onward, start) = (field.onward(rails, head.way), end_of(&head));
            met.push((head.way, start, onward));
            if let Some((signal, _)) = onward.signal(head.way) {
                self.shown_speeds.pass(signal);
                self.signals_passed += 1;
                self.first_signal.take_if(|first| *first == signal);
                self.taken_signal.take_if(|taken| *taken == signal);
            }
            self.weight.enter(start, onward.onto.map_or(0.0, |way| rails.gradient(way)));
            match onward.onto {
                Some(way) => self.body.push_back(OccupiedWay { way, start, entry: Some(onward) }),
                None if onward.is_at(rails, NodeKind::OpenEnd) => self.has_left = true,
                None => self.front = start,
            }
        }
        self.drop_ways_behind(rails);
        met
    }

    fn drop_ways_behind(&mut self, rails: &Rails) {
        let end_of = |occupied: &OccupiedWay| occupied.start + rails.length(occupied.way);
        while self.body.front().is_some_and(|occupied| end_of(occupied) <= self.rear()) {
            self.body.pop_front();
        }
    }
}
