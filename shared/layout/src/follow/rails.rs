//! Walks the rails from a signal, as a train would.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::machine_for;
use crate::lab::Machine;
use crate::{Direction, End, Id, Length, NodeKind, NodePort, Object, Port, Project, Side, Track};

pub struct Rails<'p> {
    pub project: &'p Project,
    /// The index is built on first use, since most projects store nothing about routes.
    index: OnceCell<Index<'p>>,
}

#[derive(Default)]
struct Index<'p> {
    /// The leg that starts at each port.
    legs: HashMap<&'p NodePort, Leg<'p>>,
    /// The main and shunting signals of each track.
    signals: HashMap<&'p Id, Vec<&'p Object>>,
}

/// A track, in one direction.
#[derive(Clone, Copy)]
pub struct Leg<'p> {
    pub track: &'p Track,
    pub direction: Direction,
}

/// A way out of a node.
#[derive(Clone, Copy)]
pub struct Exit<'p> {
    pub port: &'p NodePort,
    pub leg: Leg<'p>,
    /// Whether the train passes facing blades, though a spring may leave it no choice.
    is_facing: bool,
}

/// The way that a train has taken from a signal.
#[derive(Clone)]
pub struct Walk<'p> {
    /// The legs in order. The first is on the signal's track.
    pub legs: Vec<Leg<'p>>,
    pub positions: String,
    pub facing: Vec<(Machine, Side)>,
    /// The length from the signal to the end of the last leg, or to the route's end on arrival.
    pub length: Length,
}

impl<'p> Leg<'p> {
    pub fn reversed(self) -> Self {
        Self { direction: self.direction.reversed(), ..self }
    }

    pub fn far_port(self) -> &'p NodePort {
        self.track.at(self.direction.pick(End::End, End::Start))
    }

    /// The distance from a place on the track to the end of the leg.
    pub fn left_after(self, offset: Length) -> Length {
        self.direction.pick(self.track.length - offset, offset)
    }
}

impl Exit<'_> {
    pub fn side(self) -> Side {
        self.port.port.side().unwrap_or(Side::Left)
    }

    /// The exit's letter in a position string.
    pub fn letter(self) -> char {
        self.side().pick('L', 'R')
    }

    pub fn machine(self) -> Machine {
        machine_for(&self.port.node, self.port.port)
    }
}

impl<'p> Walk<'p> {
    pub fn last_leg(&self) -> Leg<'p> {
        *self.legs.last().expect("a walk starts on its signal's track")
    }

    pub fn tracks(&self) -> impl Iterator<Item = &'p Id> {
        self.legs.iter().map(|leg| &leg.track.id)
    }

    /// Extends the walk through an exit. `is_choice` says whether the train had another.
    pub fn take(&mut self, exit: Exit<'p>, is_choice: bool) {
        if is_choice {
            self.positions.push(exit.letter());
        }
        if exit.is_facing {
            self.facing.push((exit.machine(), exit.side()));
        }
        self.length = self.length + exit.leg.track.length;
        self.legs.push(exit.leg);
    }
}

impl<'p> Rails<'p> {
    pub fn new(project: &'p Project) -> Self {
        Self { project, index: OnceCell::new() }
    }

    /// Starts a walk at a signal. `None` unless it is a main or shunting signal on a track.
    pub fn start(&self, signal: &Object) -> Option<Walk<'p>> {
        let track = self.project.tracks.get(&signal.track)?;
        let leg = Leg { track, direction: signal.governed_direction()? };
        let length = leg.left_after(signal.offset);
        Some(Walk { legs: vec![leg], positions: String::new(), facing: Vec::new(), length })
    }

    pub fn leg_from(&self, node: &Id, port: Port) -> Option<Leg<'p>> {
        self.index().legs.get(&NodePort::new(node.clone(), port)).copied()
    }

    /// The exits from the node at the end of a leg, and whether the train has a choice there. In a broken
    /// layout it may have a choice although a track is missing.
    pub fn exits(&self, leg: Leg<'p>) -> (Vec<Exit<'p>>, bool) {
        let NodePort { node, port: entry } = leg.far_port();
        let Some(node) = self.project.nodes.get(node) else { return (Vec::new(), false) };
        let mut ports = Vec::from_iter(node.kind.exits(*entry));
        let is_facing = ports.len() > 1;
        if let NodeKind::Points(points) = node.kind
            && let Some(sprung) = points.sprung.filter(|_| is_facing)
        {
            ports = vec![sprung.leg()];
        }
        let exit = |&port: &Port| {
            let leg = self.leg_from(&node.id, port)?;
            Some(Exit { port: leg.reversed().far_port(), leg, is_facing })
        };
        (ports.iter().filter_map(exit).collect(), ports.len() > 1)
    }

    pub fn signals_on(&self, track: &Id) -> &[&'p Object] {
        self.index().signals.get(track).map_or(&[], Vec::as_slice)
    }

    fn index(&self) -> &Index<'p> {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for track in &self.project.tracks {
                for end in End::BOTH {
                    index
                        .legs
                        .entry(track.at(end))
                        .or_insert(Leg { track, direction: end.inward() });
                }
            }
            for object in &self.project.objects {
                if object.governed_direction().is_some() {
                    index.signals.entry(&object.track).or_default().push(object);
                }
            }
            index
        })
    }
}
