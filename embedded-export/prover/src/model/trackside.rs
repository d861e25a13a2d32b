//! Machines and signals as they really are, and what the interlocking's inputs show of them.

use std::ops::Range;

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::Role;

use super::unit::Unit;
use super::{Builder, Choice, Trains};
use crate::Device;
use crate::circuit::{Bit, Circuit};
use crate::rails::{MachineId, Need, Path, Rails, SectionId, SignalId, Way, Working};

/// Every bit is of the state before the step.
pub struct Trackside {
    machines: Vec<Machine>,
    /// For each signal: whether it is driven to proceed, and whether it is locked.
    signals: Vec<(Bit, Bit)>,
    marker_lights: Vec<Bit>,
    /// For each signal: the speeds that it can show, in km/h, each with whether it does.
    speeds: Vec<Vec<(u32, Bit)>>,
}

struct Machine {
    states: [State; 2],
    /// The latches: whether it last rested in its second state, and whether it has left that rest.
    is_second: Bit,
    is_between: Bit,
    /// Whether it lies in each of its states, and whether it is driven toward each.
    lies: [Bit; 2],
    driven: [Bit; 2],
    is_locked: Bit,
}

impl Trackside {
    pub(super) fn new(builder: &mut Builder<'_>, unit: &Unit) -> Self {
        let Builder { rails, wiring, circuit, .. } = builder;
        let output = |role, device, state| unit.latch(wiring.of_device(role, device, state));
        let machines = rails.machines.iter().enumerate().map(|(at, machine)| {
            let device = Device::Machine(MachineId(at));
            let is_movable = machine.working != Working::Immovable;
            let is_second = if is_movable { circuit.latch() } else { Bit::FALSE };
            let is_between = circuit.latch();
            Machine {
                states: machine.states,
                is_second,
                is_between,
                lies: [!is_second, is_second].map(|side| circuit.all([side, !is_between])),
                driven: machine.states.map(|state| {
                    circuit.all([is_movable.into(), output(Role::Driven, device, Some(state))])
                }),
                is_locked: output(Role::Locked, device, None),
            }
        });
        let signals = (0..rails.signals.len()).map(|at| {
            let device = Device::Signal(SignalId(at));
            (output(Role::Driven, device, Some(State::Proceed)), output(Role::Locked, device, None))
        });
        let marker_lights = (0..rails.signals.len())
            .map(|at| output(Role::ShowsMarkerLight, Device::Signal(SignalId(at)), None));
        let speeds = (0..rails.signals.len()).map(|at| {
            let outputs = wiring.indicators(Role::ShowsSpeed, SignalId(at)).iter();
            outputs.map(|&(kmh, output)| (kmh, unit.latch(Some(output)))).collect()
        });
        Self {
            machines: machines.collect(),
            signals: signals.collect(),
            marker_lights: marker_lights.collect(),
            speeds: speeds.collect(),
        }
    }

    /// A machine moves as it is driven. Someone may also move one that is worked by hand, while it
    /// is neither locked nor in an occupied section. Fixed and sprung points may then come
    /// ajar, so the logic must detect them too.
    pub(super) fn move_machines(&self, builder: &mut Builder<'_>, trains: &Trains) {
        for (at, (machine, laid)) in self.machines.iter().zip(&builder.rails.machines).enumerate() {
            let by_hand = match laid.working {
                Working::Interlocking => Bit::FALSE,
                Working::Hand | Working::Key | Working::Immovable => {
                    let wish = builder.choice(Choice::MovedByHand(MachineId(at)));
                    let is_free = builder
                        .circuit
                        .none(laid.sections.iter().map(|&section| trains.vehicle(section)));
                    builder.circuit.all([wish, is_free, !machine.is_locked])
                }
            };
            let jams = builder.choice(Choice::Jams(MachineId(at)));
            let stops_halfway = builder.choice(Choice::StopsHalfway(MachineId(at)));
            let circuit = &mut builder.circuit;
            let pushed =
                [0, 1].map(|side| circuit.all([machine.driven[side], !machine.lies[side]]));
            let is_pushed = circuit.any([pushed[0], pushed[1], by_hand]);
            let moves = circuit.all([is_pushed, !jams]);
            let toward_second = circuit.choose(by_hand, !machine.is_second, pushed[1]);
            let is_second = circuit.choose(moves, toward_second, machine.is_second);
            let is_between = circuit.choose(moves, stops_halfway, machine.is_between);
            if laid.working != Working::Immovable {
                circuit.set_next(machine.is_second, is_second);
            }
            circuit.set_next(machine.is_between, is_between);
        }
    }

    /// False for a state that the machine does not have.
    pub fn lies(&self, machine: MachineId, state: State) -> Bit {
        let Machine { states, lies, .. } = self.machines[machine.0];
        states.iter().position(|&listed| listed == state).map_or(Bit::FALSE, |side| lies[side])
    }

    pub fn is_driven_from(&self, machine: MachineId, state: State) -> Bit {
        let Machine { states, driven, .. } = self.machines[machine.0];
        driven[usize::from(states[0] == state)]
    }

    pub fn is_locked(&self, device: Device) -> Bit {
        match device {
            Device::Machine(machine) => self.machines[machine.0].is_locked,
            Device::Signal(signal) => self.signals[signal.0].1,
        }
    }

    pub fn shows_proceed(&self, signal: SignalId) -> Bit {
        self.signals[signal.0].0
    }

    pub fn shows_marker_light(&self, signal: SignalId) -> Bit {
        self.marker_lights[signal.0]
    }

    /// Whether the facing points and the marker lights lead a train along this path to its end.
    pub fn leads_to_end(&self, circuit: &mut Circuit, rails: &Rails, path: &Path) -> Bit {
        let lights = rails.marker_lights(path);
        let lights =
            lights.map(|(signal, is_lit)| self.shows_marker_light(signal).inverted_if(!is_lit));
        let leads = self.leads_along(circuit, &path.way);
        circuit.all(lights.chain([leads]))
    }

    pub fn speeds(&self, signal: SignalId) -> &[(u32, Bit)] {
        &self.speeds[signal.0]
    }

    pub fn shows_speed(&self, signal: SignalId, kmh: u32) -> Bit {
        let output = self.speeds(signal).iter().find(|&&(shown, _)| shown == kmh);
        output.map_or(Bit::FALSE, |&(_, is_shown)| is_shown)
    }

    /// For each of a path's paces, whether its signal tells a driver to keep to it. Exactly one is
    /// told: that of the highest speed shown, or the usual one if none is.
    pub fn paces(&self, circuit: &mut Circuit, path: &Path) -> Vec<Bit> {
        let shown_for = |circuit: &mut Circuit, paces: Range<usize>| {
            let speeds = self.speeds(path.start).iter();
            let speeds = speeds.filter(|&&(kmh, _)| paces.contains(&path.pace_for(Some(kmh))));
            circuit.any(speeds.map(|&(_, is_shown)| is_shown))
        };
        let mut told = Vec::from_iter((1..path.paces.len()).map(|pace| {
            let conditions = [shown_for(circuit, pace..pace + 1), !shown_for(circuit, 0..pace)];
            circuit.all(conditions)
        }));
        told.insert(0, circuit.none(told.clone()));
        told
    }

    /// Whether the facing points lead a train along this way.
    pub fn leads_along(&self, circuit: &mut Circuit, way: &Way) -> Bit {
        let facing = way.needs.iter().filter(|need| need.is_facing);
        circuit.all(facing.map(|&Need { machine, state, .. }| self.lies(machine, state)))
    }

    /// What the interlocking reads of a device in this step. A signal lags its drive by a cycle.
    pub(super) fn is_detected(
        &self,
        builder: &mut Builder<'_>,
        device: Device,
        state: State,
    ) -> Bit {
        let really = match (device, state) {
            (Device::Machine(machine), _) => builder.circuit.after(self.lies(machine, state)),
            (Device::Signal(signal), State::Proceed) => self.shows_proceed(signal),
            (Device::Signal(signal), State::Stop) => !self.shows_proceed(signal),
            (
                Device::Signal(_),
                State::Left | State::Right | State::Passable | State::Derailing,
            ) => Bit::FALSE,
        };
        let is_blind = builder.choice(Choice::Blind(device));
        builder.circuit.all([really, !is_blind])
    }
}

/// What the interlocking reads of each section in this step: whether it is clear.
pub(super) fn detect_sections(builder: &mut Builder<'_>, trains: &Trains) -> Vec<Bit> {
    let rails = builder.rails;
    // Two failures side by side would look like the passage of a train that is still in rear.
    let mut imitations = vec![Vec::new(); rails.sections.len()];
    for (id, path) in trains.paths(rails) {
        let first = path.way.sections[0];
        let committed = builder.circuit.after(trains.is_committed_to(id));
        let neighbours = rails[path.start].waiting.iter().chain(path.way.sections.get(1));
        for &neighbour in neighbours.filter(|&&neighbour| neighbour != first) {
            let fails = builder.choice(Choice::FailsOccupied(neighbour));
            imitations[first.0].push(builder.circuit.all([committed, fails]));
        }
    }
    let of_section = |(at, imitations): (usize, Vec<Bit>)| {
        let section = SectionId(at);
        let [fails, loses] = [Choice::FailsOccupied(section), Choice::LosesTrain(section)]
            .map(|choice| builder.choice(choice));
        let (circuit, was_there) = (&mut builder.circuit, trains.vehicle(section));
        let may_fail = circuit.none(imitations);
        let (is_there, is_lost) = (circuit.after(was_there), circuit.all([was_there, loses]));
        let causes = [circuit.all([fails, may_fail]), circuit.all([is_there, !is_lost])];
        circuit.none(causes)
    };
    imitations.into_iter().enumerate().map(of_section).collect()
}
