//! The control table, wherever it is stored. Entries, sections and devices go by their numbers.

use crate::index::{DeviceIndex, RouteIndex, SectionIndex};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum State {
    Left,
    Right,
    Passable,
    Derailing,
    Proceed,
    Stop,
}

impl State {
    pub const fn word(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Passable => "passable",
            Self::Derailing => "derailing",
            Self::Proceed => "proceed",
            Self::Stop => "stop",
        }
    }

    /// Whether this is a position of points or a derailer, and not an aspect of a signal.
    pub const fn is_of_machine(self) -> bool {
        match self {
            Self::Left | Self::Right | Self::Passable | Self::Derailing => true,
            Self::Proceed | Self::Stop => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Path,
    Flank,
    Overlap,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Path, Self::Flank, Self::Overlap];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lock {
    pub device: usize,
    pub state: State,
    /// A lock of the path or a flank is freed with the section at this place in the path.
    pub stage: usize,
}

impl Lock {
    pub const fn device_index(&self) -> DeviceIndex {
        DeviceIndex::new(self.device)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub signal: usize,
    pub end_signal: Option<usize>,
    /// The section of a train that waits at the start signal.
    pub approach: Option<usize>,
    pub speed_m_per_h: u32,
    pub is_shunting: bool,
    pub is_forbidden: bool,
}

impl Entry {
    pub const fn signal_index(&self) -> DeviceIndex {
        DeviceIndex::new(self.signal)
    }

    pub fn end_signal_index(&self) -> Option<DeviceIndex> {
        self.end_signal.map(DeviceIndex::new)
    }

    pub fn approach_index(&self) -> Option<SectionIndex> {
        self.approach.map(SectionIndex::new)
    }
}

pub trait Table {
    fn entry(&self, entry: usize) -> Option<Entry>;

    /// The sections of one part of a route. A path's are in the order in which a train meets them.
    fn sections(&self, entry: usize, part: Part) -> impl Iterator<Item = usize> + Clone;

    fn locks(&self, entry: usize, part: Part) -> impl Iterator<Item = Lock> + Clone;

    fn are_compatible(&self, a: usize, b: usize) -> bool;

    /// The section that must be clear for the device to move.
    fn section_of(&self, device: usize) -> Option<usize>;

    fn section_length_mm(&self, section: usize) -> u64;
}

/// A [`Table`] that is read with index types. The interlocking reads its table through this alone.
#[derive(Debug)]
pub(super) struct TypedTable<'a, T>(pub &'a T);

// A derive would ask that the table itself can be copied.
impl<T> Copy for TypedTable<'_, T> {}

impl<T> Clone for TypedTable<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Table> TypedTable<'_, T> {
    pub fn entry(self, route: RouteIndex) -> Option<Entry> {
        self.0.entry(route.get())
    }

    pub fn sections(
        self,
        route: RouteIndex,
        part: Part,
    ) -> impl Iterator<Item = SectionIndex> + Clone {
        self.0.sections(route.get(), part).map(SectionIndex::new)
    }

    pub fn locks(self, route: RouteIndex, part: Part) -> impl Iterator<Item = Lock> + Clone {
        self.0.locks(route.get(), part)
    }

    pub fn are_compatible(self, one: RouteIndex, other: RouteIndex) -> bool {
        self.0.are_compatible(one.get(), other.get())
    }

    pub fn section_of(self, device: DeviceIndex) -> Option<SectionIndex> {
        self.0.section_of(device.get()).map(SectionIndex::new)
    }

    pub fn section_length_mm(self, section: SectionIndex) -> u64 {
        self.0.section_length_mm(section.get())
    }
}
