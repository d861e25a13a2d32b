//! Places signals, detectors, balise groups, derailers and reference points.

use pointwork_layout::Direction::{Backward, Forward};
use pointwork_layout::{
    Direction, Feature, Length, Object, ObjectKind, Project, ReleaseSpeed, SignalKind, Speed,
};

use crate::Dice;
use crate::track::{LaidTrack, Role};

/// How much of some equipment a project has.
#[derive(Clone, Copy)]
enum Coverage {
    None,
    Patchy,
    Full,
}

struct Fitter<'d> {
    dice: &'d mut Dice,
    objects: Vec<Object>,
    detectors: Coverage,
    balises: Coverage,
}

pub fn equip(dice: &mut Dice, project: &mut Project, tracks: &[LaidTrack]) {
    use Coverage::{Full, None, Patchy};
    let detectors = dice.pick(&[None, Patchy, Full, Full, Full]);
    let balises = dice.pick(&[None, None, Patchy, Full]);
    let mut fitter = Fitter { dice, objects: Vec::new(), detectors, balises };
    for track in tracks {
        match track.role {
            Role::Line(stations) => fitter.line(track, stations),
            Role::Road => fitter.road(track),
            Role::Throat => fitter.throat(track),
            Role::Siding => fitter.siding(track),
        }
        fitter.miscellaneous(track);
    }
    project.objects = fitter.objects.into_iter().collect();
}

/// Marks some repeaters, and says from how far some signals can be seen.
pub fn state_sighting(dice: &mut Dice, project: &mut Project) {
    let stated = project.objects.iter().cloned().map(|mut object| {
        if let ObjectKind::Signal(signal) = &mut object.kind
            && signal.kind != SignalKind::Sign
        {
            signal.repeater = signal.kind == SignalKind::Distant && dice.flip();
            signal.sighting = dice.maybe(3, |dice| dice.metres(50..=600));
        }
        object
    });
    project.objects = stated.collect();
}

impl Fitter<'_> {
    /// An entry signal before each station, perhaps with its distant signal, and block signals.
    fn line(&mut self, track: &LaidTrack, stations: [bool; 2]) {
        for (direction, has_station_ahead) in [Backward, Forward].into_iter().zip(stations) {
            if has_station_ahead {
                let distance = self.dice.metres(20..=350);
                self.main_signal(track, before_end(track, direction, distance), direction);
                if self.dice.flip() {
                    let offset = before_end(track, direction, distance + track.length.scaled(0.6));
                    self.add(
                        "V",
                        track,
                        offset,
                        ObjectKind::signal(SignalKind::Distant, direction),
                    );
                }
            } else if self.dice.one_in(4) {
                let distance = self.dice.metres(0..=120);
                self.main_signal(track, before_end(track, direction, distance), direction);
            }
            if self.dice.one_in(6) {
                let offset = self.dice.offset(track.length);
                self.main_signal(track, offset, direction);
            }
        }
    }

    fn road(&mut self, track: &LaidTrack) {
        for direction in Direction::BOTH {
            let distance = self.dice.metres(0..=160).min(track.length.scaled(0.45));
            let offset = before_end(track, direction, distance);
            match self.dice.number(0..=11) {
                0 => {}
                1 => self.shunting_signal(track, offset, direction),
                2 => {
                    // On the main signal's post, or a little in rear of it.
                    let in_rear = Length::from_whole_metres(self.dice.pick(&[0, 0, 3, 20]));
                    self.main_signal(track, offset, direction);
                    let offset = before_end(track, direction, distance + in_rear);
                    let kind = ObjectKind::signal(SignalKind::Shunting, direction);
                    self.add("Sh", track, offset, kind);
                }
                _ => self.main_signal(track, offset, direction),
            }
        }
        if self.dice.one_in(5) {
            self.detector(track, track.length.scaled(0.5));
        }
    }

    fn throat(&mut self, track: &LaidTrack) {
        let (offset, direction) = (self.dice.offset(track.length), self.dice.direction());
        match self.dice.number(0..=9) {
            0 => self.shunting_signal(track, offset, direction),
            1..=5 => self.detector(track, offset),
            _ => {}
        }
    }

    fn siding(&mut self, track: &LaidTrack) {
        let derailer_at = self.dice.offset(track.length.scaled(0.5));
        if self.dice.flip() {
            let direction = self.dice.pick(&[Some(Backward), Some(Backward), Some(Forward), None]);
            let side = self.dice.maybe(2, Dice::side);
            self.add("Dr", track, derailer_at, ObjectKind::derailer(direction, side));
        }
        if !self.dice.one_in(4) {
            let offset = (derailer_at + self.dice.metres(0..=30)).min(track.length);
            self.shunting_signal(track, offset, Backward);
        }
    }

    /// Now and then adds an object that may stand anywhere: a sign, a reference point or a balise
    /// group.
    fn miscellaneous(&mut self, track: &LaidTrack) {
        let (offset, direction) = (self.dice.offset(track.length), self.dice.direction());
        match self.dice.number(0..=19) {
            0 => self.add("Sg", track, offset, ObjectKind::signal(SignalKind::Sign, direction)),
            1 => {
                let features = [Feature::Blades, Feature::Frog, Feature::GuardRail, Feature::Other];
                let kind = ObjectKind::ReferencePoint(self.dice.pick(&features));
                self.add("Rp", track, offset, kind);
            }
            2 | 3 => self.balise_group(track, offset, direction),
            _ => {}
        }
    }

    fn main_signal(&mut self, track: &LaidTrack, offset: Length, direction: Direction) {
        let (prefix, kind) = if self.dice.one_in(7) {
            ("M", SignalKind::MarkerBoard)
        } else {
            ("S", SignalKind::Main)
        };
        let mut kind = ObjectKind::signal(kind, direction);
        if let ObjectKind::Signal(signal) = &mut kind {
            // A danger point beyond a buffer stop is an error, so most stay on the signal's track.
            let room = direction.pick(track.length - offset, offset);
            let room = if self.dice.one_in(4) { Length::from_whole_metres(300) } else { room };
            signal.danger_point = self.dice.maybe(6, |dice| dice.metres(0..=300).min(room));
            signal.release_speed = self.dice.maybe(5, |dice| match dice.number(0..=5) {
                0 | 1 => ReleaseSpeed::National,
                2 => ReleaseSpeed::Given(Speed::whole(dice.pick(&[0, 5, 100]))),
                _ => ReleaseSpeed::Given(dice.speed(10..=40)),
            });
        }
        self.add(prefix, track, offset, kind);
        self.signal_detector(track, offset, direction);
        let in_rear = self.dice.metres(0..=45);
        self.balise_group(track, offset + direction.pick(-in_rear, in_rear), direction);
    }

    fn shunting_signal(&mut self, track: &LaidTrack, offset: Length, direction: Direction) {
        self.add("Sh", track, offset, ObjectKind::signal(SignalKind::Shunting, direction));
        self.signal_detector(track, offset, direction);
    }

    fn signal_detector(&mut self, track: &LaidTrack, signal: Length, direction: Direction) {
        let beyond = match self.dice.number(0..=5) {
            0 => self.dice.metres(-5..=0),
            1 | 2 => self.dice.metres(1..=75),
            _ => Length::ZERO,
        };
        self.detector(track, signal + direction.pick(beyond, -beyond));
    }

    fn detector(&mut self, track: &LaidTrack, offset: Length) {
        if self.is_fitted(self.detectors) {
            self.add("D", track, offset, ObjectKind::Detector);
        }
    }

    fn balise_group(&mut self, track: &LaidTrack, offset: Length, direction: Direction) {
        if !self.is_fitted(self.balises) {
            return;
        }
        let nominal = self.dice.pick(&[Some(direction), Some(direction.reversed()), None]);
        let balises = self.dice.maybe(3, |dice| dice.number(1..=8) as u8);
        let mut kind = ObjectKind::balise_group(nominal, balises);
        if let ObjectKind::BaliseGroup(group) = &mut kind {
            group.number = self.dice.one_in(3).then_some(self.objects.len() as u16);
        }
        self.add("B", track, offset, kind);
    }

    fn is_fitted(&mut self, coverage: Coverage) -> bool {
        match coverage {
            Coverage::None => false,
            Coverage::Patchy => !self.dice.one_in(3),
            Coverage::Full => true,
        }
    }

    fn add(&mut self, prefix: &str, track: &LaidTrack, offset: Length, kind: ObjectKind) {
        let id = format!("{prefix}{}", self.objects.len() + 1);
        let offset = offset.clamp(Length::ZERO, track.length);
        let mut object = Object::new(id, track.id.clone(), offset, kind);
        object.name = self.dice.name();
        self.objects.push(object);
    }
}

/// The offset at `distance` before the end of the track that a train reaches in this direction.
fn before_end(track: &LaidTrack, direction: Direction, distance: Length) -> Length {
    direction.pick(track.length - distance, distance).clamp(Length::ZERO, track.length)
}
