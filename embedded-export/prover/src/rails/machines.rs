//! Lists the machines, and says what a move needs of them and which of them can guard a flank.

use pointwork_layout::{self as layout, NodeKind, Port, Side, lab};
use pointwork_vital::interlocking::State;

use super::network::{Network, Node, Passage, Step};
use super::sections::Detection;
use super::{Guard, Machine, MachineId, Need, Turnaway, Working};

/// Finds the machines of a network's nodes and derailers.
#[derive(Clone, Debug)]
pub struct MachineIndex {
    /// The first machine of each node that has any. A slip's `b` blades follow its `a` blades.
    first_of_node: Vec<usize>,
    first_derailer: usize,
}

impl MachineIndex {
    pub fn new(network: &Network, detection: &Detection) -> (Self, Vec<Machine>) {
        let (mut machines, mut first_of_node) = (Vec::new(), Vec::new());
        for node in &network.nodes {
            first_of_node.push(machines.len());
            machines.extend(blades(node, detection));
        }
        let first_derailer = machines.len();
        for derailer in &network.derailers {
            let sides = [derailer.onward.opposite(), derailer.onward];
            let section = |&side| detection.first_section(network, network.plain(side));
            let mut sections = Vec::from_iter(sides.iter().filter_map(section));
            sections.dedup();
            machines.push(Machine {
                name: lab::Machine { id: derailer.id.clone(), blades: None },
                states: [State::Derailing, State::Passable],
                working: working(derailer.kind.worked),
                sections,
            });
        }
        (Self { first_of_node, first_derailer }, machines)
    }

    /// The blades that choose between this leg of a node and the leg beside it.
    fn blades(&self, node: usize, leg: Port) -> MachineId {
        let is_at_b_of_slip = matches!(leg, Port::BLeft | Port::BRight);
        MachineId(self.first_of_node[node] + usize::from(is_at_b_of_slip))
    }

    /// The blades at a leg of a node, with the state in which they lie toward this side.
    pub fn toward(&self, node: usize, leg: Port, side: Side) -> (MachineId, State) {
        (self.blades(node, leg), lie(side))
    }

    pub fn derailer_need(&self, derailer: usize, stage: usize) -> Need {
        let machine = MachineId(self.first_derailer + derailer);
        Need { machine, state: State::Passable, is_facing: false, stage }
    }

    /// What a move over a junction needs: of the facing blades, and then of the trailing blades.
    pub fn junction_needs(
        &self,
        network: &Network,
        passage: Passage,
        stage: usize,
    ) -> impl Iterator<Item = Need> {
        let Passage { node: number, from, to } = passage;
        let node = &network.nodes[number];
        let need = |leg: Port, is_facing| {
            let state = lie(leg.side()?);
            Some(Need { machine: self.blades(number, leg), state, is_facing, stage })
        };
        let pushes_spring_open = node.points().is_some_and(|points| {
            let spring = points.only_position().filter(|_| points.fixed.is_none());
            spring.is_some_and(|side| side.other().leg() == from)
        });
        let facing = need(to, true).filter(|_| node.is_facing(from));
        let trailing = need(from, false).filter(|_| node.is_facing(to) && !pushes_spring_open);
        facing.into_iter().chain(trailing)
    }

    /// The blades that can keep a vehicle from making this move.
    pub fn junction_guard(&self, network: &Network, passage: Passage) -> Option<Guard> {
        let (node, side) = (&network.nodes[passage.node], passage.to.side()?);
        let rests_toward_leg =
            node.points().is_some_and(|points| points.fixed.or(points.sprung) == Some(side));
        let can_guard = node.is_facing(passage.from)
            && node.kind.worked().is_some_and(|worked| working(worked) != Working::Hand)
            && !rests_toward_leg;
        can_guard.then(|| Guard::Machine(self.blades(passage.node, passage.to), lie(side.other())))
    }

    /// The blades at a leg of a junction, if every vehicle that could run onto the leg meets them
    /// facing.
    pub fn turnaway(&self, network: &Network, node: usize, leg: Port) -> Option<Turnaway> {
        let (junction, side) = (&network.nodes[node], leg.side()?);
        junction.kind.exits(leg).all(|from| junction.is_facing(from)).then(|| Turnaway {
            machine: self.blades(node, leg),
            state: lie(side.other()),
            node,
            leg,
        })
    }

    /// The derailer as a guard, if it can stop a vehicle that passes it and runs on by this step.
    pub fn derailer_guard(&self, network: &Network, derailer: usize, step: Step) -> Option<Guard> {
        let kind = network.derailers[derailer].kind;
        let can_guard = working(kind.worked) != Working::Hand
            && kind.direction.is_none_or(|direction| direction == step.direction);
        let machine = MachineId(self.first_derailer + derailer);
        can_guard.then_some(Guard::Machine(machine, State::Derailing))
    }
}

fn blades(node: &Node, detection: &Detection) -> Vec<Machine> {
    let machine = |blades, first_side: Side, working| Machine {
        name: lab::Machine { id: node.id.clone(), blades },
        states: [first_side, first_side.other()].map(lie),
        working,
        sections: Vec::from_iter(node.legs.first().and_then(|&(_, leg)| detection.section(leg))),
    };
    match node.kind {
        NodeKind::Points(points) => {
            let first_side =
                points.fixed.or(points.restores_to).or(points.sprung).unwrap_or(Side::Left);
            let working = match points.only_position() {
                Some(_) => Working::Immovable,
                None => working(points.worked),
            };
            vec![machine(None, first_side, working)]
        }
        NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
            ['a', 'b'].map(|end| machine(Some(end), Side::Left, working(slip.worked))).into()
        }
        NodeKind::BufferStop | NodeKind::OpenEnd | NodeKind::Connection | NodeKind::Crossing => {
            Vec::new()
        }
    }
}

fn working(worked: layout::Working) -> Working {
    if worked == layout::Working::Interlocking {
        Working::Interlocking
    } else if worked == layout::Working::KeyLocked {
        Working::Key
    } else {
        Working::Hand
    }
}

fn lie(side: Side) -> State {
    side.pick(State::Left, State::Right)
}
