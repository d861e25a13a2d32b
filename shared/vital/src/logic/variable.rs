//! Variables and literals, and their bytes.

use super::{Label, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub label: Label,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The unit reads it from the trackside or from a link.
    Input,
    /// It is true in the cycle in which the order is given. A cycle takes at most one order.
    Order,
    /// It has the value of its equation.
    Gate,
    /// As a gate, but equations may also read the value that it had in the previous cycle.
    Latch { is_on_when_cold: bool, restart: Restart },
    /// It is true once its equation has been true in every cycle for this long.
    Timer { delay_ms: u32 },
}

/// What becomes of a latch when the unit restarts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restart {
    Off,
    On,
    Kept,
}

/// One reading of a variable in an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    pub variable: usize,
    pub is_negated: bool,
    /// It reads a latch's value of the previous cycle.
    pub is_previous: bool,
    /// It is the last of its term.
    pub ends_term: bool,
}

/// The first byte of each kind of variable.
pub(super) mod code {
    pub const INPUT: u8 = 1;
    pub const ORDER: u8 = 2;
    pub const GATE: u8 = 3;
    pub const LATCH: u8 = 4;
    pub const TIMER: u8 = 5;
}

impl Variable {
    pub const BYTES: usize = 20;

    /// `equation_end` is the number of literals in this variable's equation and all before it.
    pub fn to_bytes(self, equation_end: u32) -> [u8; Self::BYTES] {
        let (kind, cold, restart, delay_ms) = match self.kind {
            Kind::Input => (code::INPUT, 0, 0, 0),
            Kind::Order => (code::ORDER, 0, 0, 0),
            Kind::Gate => (code::GATE, 0, 0, 0),
            Kind::Latch { is_on_when_cold, restart } => {
                (code::LATCH, is_on_when_cold.into(), restart as u8, 0)
            }
            Kind::Timer { delay_ms } => (code::TIMER, 0, 0, delay_ms),
        };
        let Label { role, subject, detail } = self.label;
        let head = u32::from_le_bytes([kind, cold, restart, role as u8]);
        let mut bytes = [0; Self::BYTES];
        let words = [head, subject, detail, delay_ms, equation_end];
        for (place, word) in bytes.as_chunks_mut().0.iter_mut().zip(words) {
            *place = word.to_le_bytes();
        }
        bytes
    }

    pub(super) fn read(bytes: &[u8; Self::BYTES]) -> Option<Self> {
        Some(Self { label: Self::label_in(bytes)?, kind: Self::kind_in(bytes)? })
    }

    #[inline]
    pub(super) fn label_in(bytes: &[u8; Self::BYTES]) -> Option<Label> {
        let [.., role] = word(bytes, 0).to_le_bytes();
        let (subject, detail) = (word(bytes, 1), word(bytes, 2));
        Some(Label { role: Role::from_code(role)?, subject, detail })
    }

    pub(super) fn kind_in(bytes: &[u8; Self::BYTES]) -> Option<Kind> {
        let [kind, cold, restart, _] = word(bytes, 0).to_le_bytes();
        let latch = |restart| Kind::Latch { is_on_when_cold: cold == 1, restart };
        match (kind, cold, restart, Self::delay_ms(bytes)) {
            (code::INPUT, 0, 0, 0) => Some(Kind::Input),
            (code::ORDER, 0, 0, 0) => Some(Kind::Order),
            (code::GATE, 0, 0, 0) => Some(Kind::Gate),
            (code::LATCH, 0 | 1, 0, 0) => Some(latch(Restart::Off)),
            (code::LATCH, 0 | 1, 1, 0) => Some(latch(Restart::On)),
            (code::LATCH, 0 | 1, 2, 0) => Some(latch(Restart::Kept)),
            (code::TIMER, 0, 0, delay_ms) => Some(Kind::Timer { delay_ms }),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn delay_ms(bytes: &[u8; Self::BYTES]) -> u32 {
        word(bytes, 3)
    }

    #[inline]
    pub(super) fn equation_end(bytes: &[u8; Self::BYTES]) -> usize {
        word(bytes, 4) as usize
    }
}

#[inline]
fn word(bytes: &[u8; Variable::BYTES], place: usize) -> u32 {
    bytes.as_chunks().0.get(place).copied().map_or(0, u32::from_le_bytes)
}

impl Literal {
    pub const BYTES: usize = 4;

    /// `None` if the variable's number does not fit in 29 bits.
    pub fn to_bytes(self) -> Option<[u8; Self::BYTES]> {
        let flags = u32::from(self.is_negated)
            | u32::from(self.is_previous) << 1
            | u32::from(self.ends_term) << 2;
        Some((u32::try_from(self.variable).ok()?.checked_mul(8)? | flags).to_le_bytes())
    }

    pub(super) const fn read(bytes: &[u8; Self::BYTES]) -> Self {
        let bits = u32::from_le_bytes(*bytes);
        Self {
            variable: (bits >> 3) as usize,
            is_negated: bits & 1 != 0,
            is_previous: bits & 2 != 0,
            ends_term: bits & 4 != 0,
        }
    }
}
