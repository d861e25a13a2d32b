//! One channel of an interlocking. It sets, locks and releases routes by its control table.
//!
//! All that it remembers lies in a [`Memory`], so that a voter can compare channels whole, and a
//! restart can take up the locks that were held.

mod holding;
mod release;
mod requests;
mod table;
mod working;

use crate::index::{DeviceIndex, SectionIndex};
pub use holding::Route;
pub use requests::{Command, Refusal};
use table::TypedTable;
pub use table::{Entry, Lock, Part, State, Table};

/// A machine that has not arrived within this time is cut off, until it is asked for again.
const THROW_MS: u64 = 12_000;
/// A cancelled route is held for this long, if a train may be relying on it.
pub const RELEASE_MS: u64 = 120_000;

/// What is known of a section.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Occupancy {
    Clear,
    /// Another unit reports the section as occupied. That bars the section, but proves no train's
    /// passage.
    Reported,
    #[default]
    Occupied,
}

/// The trackside in one cycle. What is missing from it is taken to be occupied, or not detected.
#[derive(Clone, Copy, Debug)]
pub struct Inputs<'a> {
    pub now_ms: u64,
    pub sections: &'a [Occupancy],
    /// The state of each device. `None` for a machine between its end positions, or a signal that
    /// is dark.
    pub detected: &'a [Option<State>],
}

/// The output to one device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drive {
    /// The state that is ordered. Without an order, a machine rests and a signal shows stop.
    pub order: Option<State>,
    pub is_locked: bool,
    /// The last throw ran out of time.
    pub has_failed: bool,
    until_ms: u64,
}

/// A channel's state. It starts with every element at its default.
#[derive(Debug, PartialEq, Eq)]
pub struct Memory<'m> {
    /// A slot for each route that can be held. The filled slots come first.
    pub routes: &'m mut [Option<Route>],
    /// The output to each device, by its number.
    pub drives: &'m mut [Drive],
}

/// A channel, for the length of one cycle: first its commands, and then [`work`](Self::work).
#[derive(Debug)]
pub struct Cycle<'a, T> {
    table: TypedTable<'a, T>,
    inputs: Inputs<'a>,
    memory: Memory<'a>,
}

impl<'a, T: Table> Cycle<'a, T> {
    pub const fn new(table: &'a T, inputs: Inputs<'a>, memory: Memory<'a>) -> Self {
        Self { table: TypedTable(table), inputs, memory }
    }

    fn routes(&self) -> impl Iterator<Item = &Route> + Clone {
        self.memory.routes.iter().map_while(Option::as_ref)
    }
}

impl Memory<'_> {
    fn drive(&self, device: DeviceIndex) -> Option<&Drive> {
        self.drives.get(device.get())
    }

    fn drive_mut(&mut self, device: DeviceIndex) -> Option<&mut Drive> {
        self.drives.get_mut(device.get())
    }
}

impl Inputs<'_> {
    fn is_clear(&self, section: SectionIndex) -> bool {
        self.sections.get(section.get()) == Some(&Occupancy::Clear)
    }

    fn is_occupied(&self, section: SectionIndex) -> bool {
        self.sections.get(section.get()).is_none_or(|&occupancy| occupancy == Occupancy::Occupied)
    }

    fn state_of(&self, device: DeviceIndex) -> Option<State> {
        self.detected.get(device.get()).copied().flatten()
    }

    /// Whether the device is detected as the lock needs it. A signal need only be lit to be
    /// cleared.
    fn proves(&self, lock: Lock) -> bool {
        let detected = self.state_of(lock.device_index());
        detected.is_some_and(|state| state == lock.state || lock.state == State::Proceed)
    }
}
