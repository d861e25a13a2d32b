//! The orders that only the local panel has: through routes, a choice of overlaps, blocks, emergency
//! orders and local shunting.

use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Role};

use crate::control_table::NamedControlTable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The routes are in the order in which a train takes them.
    SetThrough(Vec<RouteIndex>),
    Block(Worksite),
    Unblock(Worksite),
    Free(RouteIndex),
    Force(DeviceIndex, State),
    /// Sets a route with one of its other overlaps, which are counted from 1.
    SetWithOverlap(RouteIndex, u32),
    /// A local shunting area goes by its first machine.
    HandOver(DeviceIndex),
    Return(DeviceIndex),
    ThrowLocally(DeviceIndex, State),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Worksite {
    Section(SectionIndex),
    Device(DeviceIndex),
}

impl Worksite {
    /// The site whose block this variable is.
    pub(crate) fn blocked_by(label: Label) -> Option<Self> {
        let section =
            (label.role == Role::SectionBlocked).then(|| Self::Section(label.subject.into()));
        section.or((label.role == Role::DeviceBlocked).then(|| Self::Device(label.subject.into())))
    }

    pub(super) fn label(self, of_section: Role, of_device: Role) -> Label {
        match self {
            Self::Section(section) => Label::new(of_section, section.get()),
            Self::Device(device) => Label::new(of_device, device.get()),
        }
    }

    pub(super) fn name(self, named: &NamedControlTable<'_>) -> String {
        match self {
            Self::Section(section) => format!("section {}", named.section_name(section)),
            Self::Device(device) => named.device_name(device),
        }
    }
}

impl Operation {
    pub(super) fn is_emergency(&self) -> bool {
        matches!(self, Self::Free(_) | Self::Force(..))
    }

    /// Whether the shunter gives the order on site, whichever place has control of the station.
    pub(super) fn is_from_site(&self) -> bool {
        matches!(self, Self::Return(_) | Self::ThrowLocally(..))
    }

    /// Whether the order takes a protection away, and so must be confirmed.
    pub fn is_hazardous(&self) -> bool {
        self.is_emergency() || matches!(self, Self::Unblock(_) | Self::Return(_))
    }

    pub(super) fn words(&self, named: &NamedControlTable<'_>) -> String {
        match *self {
            Self::SetThrough(ref routes) => {
                let names = Vec::from_iter(routes.iter().map(|&route| named.route_name(route)));
                format!("Set through route {}", names.join(" + "))
            }
            Self::Block(site) => format!("Block {}", site.name(named)),
            Self::Unblock(site) => format!("Unblock {}", site.name(named)),
            Self::Free(route) => format!("Free route {}", named.route_name(route)),
            Self::Force(machine, state) => {
                format!("Force {} to {}", named.device_name(machine), state.word())
            }
            Self::SetWithOverlap(route, number) => {
                format!("Set route {} with other overlap {number}", named.route_name(route))
            }
            Self::HandOver(machine) => format!("Hand over {}", area_name(named, machine)),
            Self::Return(machine) => format!("Give back {}", area_name(named, machine)),
            Self::ThrowLocally(machine, state) => {
                format!("Throw {} to {} on site", named.device_name(machine), state.word())
            }
        }
    }

    /// What the operator vouches for by confirming the order.
    pub(super) fn proviso(&self) -> &'static str {
        match self {
            Self::SetThrough(_)
            | Self::SetWithOverlap(..)
            | Self::Block(_)
            | Self::HandOver(_)
            | Self::ThrowLocally(..) => "",
            Self::Return(_) => ", as all movement in it has stopped, clear of its bounds",
            Self::Unblock(_) => ", as the works are over",
            Self::Free(_) => ", as no train runs on it, and none stands short of its last section",
            Self::Force(..) => ", as no vehicle is in its section",
        }
    }
}

pub(super) fn area_name(named: &NamedControlTable<'_>, machine: DeviceIndex) -> String {
    format!("the local area of {}", named.device_name(machine))
}
