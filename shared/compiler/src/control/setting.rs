//! What an interlocking works, and the states that it asks for.

use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{Id, NodeKind, ObjectKind, Port, Project, Side, Working};
use pointwork_vital::index::NodeIndex;
pub use pointwork_vital::interlocking::State;

/// Something that an interlocking works or detects, by the number of its node or object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Device {
    Points(usize),
    /// The blades of a slip that choose between its two `a` ports.
    SlipA(usize),
    /// The blades of a slip that choose between its two `b` ports.
    SlipB(usize),
    Derailer(usize),
    Signal(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Setting {
    pub device: Device,
    pub state: State,
}

/// The state in which a machine lies so.
#[doc(hidden)]
pub const fn state_of(lie: Lie) -> State {
    match lie {
        Lie::Left => State::Left,
        Lie::Right => State::Right,
        Lie::Passable => State::Passable,
        Lie::Derailing => State::Derailing,
    }
}

/// The lie for a machine's state, or `None` for a signal's state.
#[doc(hidden)]
pub fn lie_of(state: State) -> Option<Lie> {
    let lies = [Lie::Left, Lie::Right, Lie::Passable, Lie::Derailing];
    lies.into_iter().find(|&lie| state_of(lie) == state)
}

impl Device {
    /// How a project names the device.
    #[doc(hidden)]
    pub fn as_machine(self, project: &Project) -> Machine {
        Machine { id: self.id(project).clone(), blades: self.slip_end() }
    }

    pub fn id(self, project: &Project) -> &Id {
        match self {
            Self::Points(node) | Self::SlipA(node) | Self::SlipB(node) => &project.nodes[node].id,
            Self::Derailer(object) | Self::Signal(object) => &project.objects[object].id,
        }
    }

    /// The node, if these are points or the blades of a slip.
    pub fn node(self) -> Option<usize> {
        match self {
            Self::Points(node) | Self::SlipA(node) | Self::SlipB(node) => Some(node),
            Self::Derailer(_) | Self::Signal(_) => None,
        }
    }

    pub fn node_index(self) -> Option<NodeIndex> {
        self.node().map(NodeIndex::new)
    }

    /// Whether the device is moved on site, so that the interlocking can at best detect it.
    pub fn is_hand_worked(self, project: &Project) -> bool {
        self.working(project) == Working::Hand
    }

    /// Whether the device is moved on site, with a key that the interlocking can hold.
    pub fn is_key_locked(self, project: &Project) -> bool {
        self.working(project) == Working::KeyLocked
    }

    fn working(self, project: &Project) -> Working {
        match self {
            Self::Points(node) | Self::SlipA(node) | Self::SlipB(node) => {
                project.nodes[node].kind.worked().unwrap_or_default()
            }
            Self::Derailer(object)
                if let ObjectKind::Derailer(derailer) = project.objects[object].kind =>
            {
                derailer.worked
            }
            Self::Derailer(_) | Self::Signal(_) => Working::Interlocking,
        }
    }

    /// The state to which a self-restoring device returns.
    pub fn restores_to(self, project: &Project) -> Option<State> {
        match self {
            Self::Points(node) => {
                let NodeKind::Points(points) = project.nodes[node].kind else { return None };
                points.restores_to.map(|side| side.pick(State::Left, State::Right))
            }
            Self::Derailer(object) => matches!(project.objects[object].kind,
                ObjectKind::Derailer(derailer) if derailer.restores)
            .then_some(State::Derailing),
            Self::SlipA(_) | Self::SlipB(_) | Self::Signal(_) => None,
        }
    }

    /// The position of points that [never rest in the other](pointwork_layout::Points::only_position).
    pub fn only_position(self, project: &Project) -> Option<Side> {
        let NodeKind::Points(points) = project.nodes[self.node()?].kind else { return None };
        points.only_position()
    }

    /// Whether the interlocking works the device. It only detects one that is fixed or moved on site.
    pub fn is_worked(self, project: &Project) -> bool {
        self.working(project) == Working::Interlocking && self.only_position(project).is_none()
    }

    pub const fn noun(self) -> &'static str {
        match self {
            Self::Points(_) | Self::SlipA(_) | Self::SlipB(_) => "points",
            Self::Derailer(_) => "derailer",
            Self::Signal(_) => "signal",
        }
    }

    /// `a` or `b` for the blades of a slip.
    pub fn slip_end(self) -> Option<char> {
        match self {
            Self::SlipA(_) => Some('a'),
            Self::SlipB(_) => Some('b'),
            Self::Points(_) | Self::Derailer(_) | Self::Signal(_) => None,
        }
    }

    /// A unique number, below 4 times the larger of the numbers of nodes and objects.
    pub(super) fn number(self) -> usize {
        match self {
            Self::Points(node) | Self::SlipA(node) => 4 * node,
            Self::SlipB(node) => 4 * node + 1,
            Self::Derailer(object) => 4 * object + 2,
            Self::Signal(object) => 4 * object + 3,
        }
    }
}

impl Setting {
    /// The blades of a junction, laid toward one of its legs.
    pub(super) fn toward(junction: NodeIndex, leg: Port) -> Self {
        let node = junction.get();
        let device = match leg {
            Port::ALeft | Port::ARight => Device::SlipA(node),
            Port::BLeft | Port::BRight => Device::SlipB(node),
            Port::Left | Port::Right | Port::Toe | Port::A | Port::B => Device::Points(node),
        };
        Self {
            device,
            state: if leg.side() == Some(Side::Left) { State::Left } else { State::Right },
        }
    }

    pub(super) fn signal(object: usize, state: State) -> Self {
        Self { device: Device::Signal(object), state }
    }

    pub(super) fn derailer(object: usize, state: State) -> Self {
        Self { device: Device::Derailer(object), state }
    }

    /// The same device in its other state.
    pub(super) fn opposite(self) -> Self {
        let state = match self.state {
            State::Left => State::Right,
            State::Right => State::Left,
            State::Passable => State::Derailing,
            State::Derailing => State::Passable,
            State::Proceed => State::Stop,
            State::Stop => State::Proceed,
        };
        Self { state, ..self }
    }

    /// Every device has two states, and their numbers differ in the lowest bit alone.
    pub(super) fn number(self) -> usize {
        2 * self.device.number() + self.state as usize % 2
    }
}
