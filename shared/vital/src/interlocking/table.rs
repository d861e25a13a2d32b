//! The control table, wherever it is stored. Entries, sections and devices go by their numbers.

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
