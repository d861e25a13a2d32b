//! The data of both links: a code of two bytes and a state of one, over and over.

use super::frame::bytes_of;
use super::{Framing, Wire};

/// The op code of a frame of states.
pub const INDICATIONS: u16 = 0x20;
/// The op code of a frame of commands from the CTC.
pub const COMMANDS: u16 = 0x21;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub code: u16,
    pub state: u8,
}

impl Framing {
    pub const fn most_changes(&self) -> usize {
        self.max_data_bytes() / 3
    }

    /// Splits changes into the data of as many frames as it takes, in order.
    pub fn split(&self, changes: &[Change]) -> impl Iterator<Item = Wire> {
        let bytes = |change: &Change| {
            bytes_of(change.code, 2, self.is_low_byte_first).into_iter().chain([change.state])
        };
        changes.chunks(self.most_changes()).map(move |chunk| chunk.iter().flat_map(bytes).collect())
    }

    /// The changes in a frame's data. `None` if the data ends within a change.
    pub fn changes(&self, data: &[u8]) -> Option<impl Iterator<Item = Change>> {
        let (whole, rest) = data.as_chunks();
        rest.is_empty().then(|| {
            whole.iter().map(|&[a, b, state]| Change { code: self.number(&[a, b]), state })
        })
    }
}
