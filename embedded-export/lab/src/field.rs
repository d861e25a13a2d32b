//! The trackside: point machines, lamps and track circuits, and where the rails lead as they lie.

use std::collections::BTreeMap;

use pointwork_compiler::control::{Device, State};
use pointwork_layout::{Id, NodeKind, Port, Side};
use pointwork_vital::index::{DeviceIndex, NodeIndex, SectionIndex};
use pointwork_vital::interlocking::Drive;

use crate::STEP_MS;
use crate::indexed::IndexedList;
use crate::rails::{Joint, Node, Rails, Way};

/// The steps that a machine takes from one end position to the other.
const TRAVEL_STEPS: u32 = 4000 / STEP_MS;

/// A point machine, a derailer or a signal.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldDevice {
    pub states: [State; 2],
    /// How far the device has travelled: from 0, in its first state, to `TRAVEL_STEPS`.
    position: u32,
    /// Whether these are points that are clamped, or that only a spring holds.
    pub is_immovable: bool,
    pub is_locked: bool,
    /// The state that the device is driven toward.
    pub order: Option<State>,
    pub has_moved: bool,
    pub is_jammed: bool,
    /// Whether a machine has lost its detection, or a signal its lamp.
    pub is_blind: bool,
    /// Whether a main signal is switched off for a route that runs past it.
    pub shows_marker_light: bool,
    pub indicators: Indicators,
}

/// What a main signal's indicators show.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Indicators {
    pub kmh: Option<u32>,
    /// The signal or track end that the direction names.
    pub end: Option<Id>,
    pub next_kmh: Option<u32>,
}

impl FieldDevice {
    /// The state that the device is really in. `None` between its end positions.
    pub fn state(&self) -> Option<State> {
        match self.position {
            0 => Some(self.states[0]),
            TRAVEL_STEPS => Some(self.states[1]),
            _ => None,
        }
    }

    pub fn detected(&self) -> Option<State> {
        self.state().filter(|_| !self.is_blind)
    }

    pub fn shows_proceed(&self) -> bool {
        self.detected() == Some(State::Proceed)
    }

    pub fn other(&self, state: State) -> State {
        self.states[usize::from(state == self.states[0])]
    }

    pub fn put(&mut self, state: State) {
        if !self.is_immovable {
            self.position = if state == self.states[0] { 0 } else { TRAVEL_STEPS };
        }
    }

    /// A hand-worked device obeys too. That stands for someone on site who lays it as a route needs.
    fn obey(&mut self, drive: Drive) {
        let before = self.position;
        let order = drive.order.filter(|state| self.states.contains(state));
        if !self.states[0].is_of_machine() {
            self.put(order.unwrap_or(State::Stop));
        } else if let Some(state) = order.filter(|_| !self.is_immovable) {
            let next = if state == self.states[0] {
                before.saturating_sub(1)
            } else {
                TRAVEL_STEPS.min(before + 1)
            };
            self.position = if self.is_jammed && next == TRAVEL_STEPS / 2 { before } else { next };
        }
        (self.is_locked, self.order, self.has_moved) =
            (drive.is_locked, order, self.position != before);
    }
}

/// A move from the end of one way.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub joint: Joint,
    /// The way that the move leads onto, or `None` at a track end.
    pub onto: Option<Way>,
    /// The devices that the move runs over, each with the state that lets it pass.
    pub needs: [Option<(DeviceIndex, State)>; 2],
    /// Whether the move forces sprung points open.
    pub is_against_spring: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub devices: IndexedList<DeviceIndex, FieldDevice>,
    /// For each section: whether a vehicle is really in it.
    pub occupied: IndexedList<SectionIndex, bool>,
    /// For each section: whether a wagon has been left somewhere in it.
    pub wagons: IndexedList<SectionIndex, bool>,
    /// For each section with a wagon: whether that was left by a train or on a route, and so is not
    /// on the other leg of points.
    pub wagons_on_routes: IndexedList<SectionIndex, bool>,
    /// Whether the interlocking's outputs have power.
    pub is_powered: bool,
    /// For each section whose track circuit has failed: whether it is stuck at occupied.
    pub stuck: IndexedList<SectionIndex, Option<bool>>,
    /// The local areas in which shunters may move, by their positions in the prover's rails. Each has
    /// whether the order to return it has been given.
    pub shunted_areas: BTreeMap<usize, bool>,
}

impl Field {
    pub fn new(rails: &Rails, sections: usize) -> Self {
        let devices = rails.devices.indexes().map(|device| {
            let states = match rails.devices[device] {
                Device::Signal(_) => [State::Stop, State::Proceed],
                Device::Derailer(_) => [State::Derailing, State::Passable],
                Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => {
                    [State::Left, State::Right]
                }
            };
            let points = rails.node_of(device).and_then(Node::points).unwrap_or_default();
            let is_immovable = points.only_position().is_some();
            let rests = points.fixed.or(points.restores_to).or(points.sprung);
            let position = if rests == Some(Side::Right) { TRAVEL_STEPS } else { 0 };
            let (is_locked, order, has_moved, is_jammed, is_blind) = Default::default();
            FieldDevice {
                states,
                position,
                is_immovable,
                is_locked,
                order,
                has_moved,
                is_jammed,
                is_blind,
                shows_marker_light: false,
                indicators: Indicators::default(),
            }
        });
        Self {
            devices: devices.collect(),
            occupied: vec![false; sections].into(),
            wagons: vec![false; sections].into(),
            wagons_on_routes: vec![false; sections].into(),
            is_powered: false,
            stuck: vec![None; sections].into(),
            shunted_areas: BTreeMap::new(),
        }
    }

    pub fn shows_occupied(&self, section: SectionIndex) -> bool {
        self.stuck[section].unwrap_or(self.occupied[section])
    }

    /// What the track circuits show.
    pub fn circuits(&self) -> Vec<bool> {
        self.occupied.indexes().map(|section| self.shows_occupied(section)).collect()
    }

    /// Moves each device as its drive orders. Without drives, every signal falls to stop and every
    /// machine stays where it is.
    pub fn obey(&mut self, drives: Option<&[Drive]>) {
        self.is_powered = drives.is_some();
        for (at, device) in self.devices.iter_mut().enumerate() {
            device.obey(drives.and_then(|drives| drives.get(at)).copied().unwrap_or_default());
        }
    }

    /// The move from the end of `way`. Facing blades lead to the side that they are nearer to.
    pub fn onward(&self, rails: &Rails, way: Way) -> Move {
        let joint = rails.ahead(way);
        let plain =
            Move { joint, onto: Some(way.next()), needs: [None; 2], is_against_spring: false };
        let (node, from) = match joint {
            Joint::Node(node, from) => (&rails.nodes[node], from),
            Joint::Derailer(device) => {
                return Move { needs: [Some((device, State::Passable)), None], ..plain };
            }
            _ => return plain,
        };
        let lies_toward = |to: &Port| {
            node.blades_toward(*to, from).is_none_or(|(device, state)| {
                (self.devices[device].position < TRAVEL_STEPS / 2) == (state == State::Left)
            })
        };
        let Some(to) = node.kind.exits(from).find(lies_toward) else {
            return Move { onto: None, ..plain };
        };
        let points = node.points().unwrap_or_default();
        Move {
            joint,
            onto: node.leaving(to),
            needs: [node.blades_toward(from, to), node.blades_toward(to, from)],
            is_against_spring: points.sprung.is_some() && points.fixed.is_none() && to == Port::Toe,
        }
    }

    /// Whether a move runs over immovable points that lie the other way.
    fn is_against_immovable(&self, onward: &Move) -> bool {
        onward.needs.into_iter().flatten().any(|(device, state)| {
            self.devices[device].is_immovable && self.devices[device].state() != Some(state)
        })
    }

    /// Whether a move runs over the dead leg of fixed points.
    pub fn is_over_dead_leg(&self, onward: &Move) -> bool {
        !onward.is_against_spring && self.is_against_immovable(onward)
    }

    /// Each way from `start` on, with the distance to its far end and the move there. On a ring,
    /// the walk stops after twice as many ways as there are pieces.
    pub fn walk<'a>(
        &'a self,
        rails: &'a Rails,
        start: Way,
    ) -> impl Iterator<Item = (Way, f64, Move)> + 'a {
        let first = (start, rails.length(start), self.onward(rails, start));
        let ways = std::iter::successors(Some(first), move |&(_, run, onward)| {
            onward.onto.map(|way| (way, run + rails.length(way), self.onward(rails, way)))
        });
        ways.take(2 * rails.pieces.len())
    }
}

impl Move {
    pub fn junction(&self, rails: &Rails) -> Option<NodeIndex> {
        match self.joint {
            Joint::Node(node, _) if rails.nodes[node].kind.is_junction() => Some(node),
            _ => None,
        }
    }

    pub fn is_at(&self, rails: &Rails, kind: NodeKind) -> bool {
        matches!(self.joint, Joint::Node(node, _) if rails.nodes[node].kind == kind)
    }

    /// The signal here that governs a move along `way`, and whether it is a main signal.
    pub fn signal(&self, way: Way) -> Option<(DeviceIndex, bool)> {
        match self.joint {
            Joint::Signal { device, governs, is_main } if governs == way.direction => {
                Some((device, is_main))
            }
            _ => None,
        }
    }
}
