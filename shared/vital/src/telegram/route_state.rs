//! The time-triggered telegram that carries the whole route state, always at the same length.
//!
//! It is a header, n slots of `<start, end, index, state>`, zeros up to a whole byte, and a CRC.
//! Used slots come first, by rising start number. The others are all zero.

use crc::{CRC_32_ISCSI, Crc};
use thiserror::Error;

use super::bits::{BitReader, BitWriter};
use crate::graph::{Topology, Vertex};
use crate::search::{Moves, Search, SearchError};

const SAFETY_CODE: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);
const SAFETY_CODE_BYTES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: &'static str,
    pub bits: u8,
}

const SENDER: Field = Field { name: "sender", bits: 16 };
const RECEIVER: Field = Field { name: "receiver", bits: 16 };
const SEQUENCE: Field = Field { name: "sequence", bits: 32 };
const TIME_STAMP: Field = Field { name: "time stamp", bits: 32 };
const FINGERPRINT: Field = Field { name: "fingerprint", bits: 64 };
const STATE: Field = Field { name: "state", bits: 3 };

pub const HEADER_FIELDS: [Field; 5] = [SENDER, RECEIVER, SEQUENCE, TIME_STAMP, FINGERPRINT];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub sender: u16,
    pub receiver: u16,
    pub sequence: u32,
    pub time_stamp_ms: u32,
}

/// The state of a route in use. A route that the telegram does not name is free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Points are moving.
    Setting = 1,
    /// Locked, with the start signal at stop.
    Locked = 2,
    /// Locked, and a train may proceed.
    Cleared = 3,
    /// A train has passed the start signal.
    Occupied = 4,
    /// Cancelled, and held for the release time.
    Releasing = 5,
}

impl State {
    pub const ALL: [Self; 5] =
        [Self::Setting, Self::Locked, Self::Cleared, Self::Occupied, Self::Releasing];

    pub const fn word(self) -> &'static str {
        match self {
            Self::Setting => "setting",
            Self::Locked => "locked",
            Self::Cleared => "cleared",
            Self::Occupied => "occupied",
            Self::Releasing => "releasing",
        }
    }
}

/// One slot. `start` and `end` are endpoint numbers. All three numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RouteState {
    pub start: u32,
    pub end: u32,
    pub index: u32,
    pub state: State,
}

impl RouteState {
    /// The route's moves, from the topology alone. `vertex_of` gives each endpoint's vertex.
    pub fn find<'s, G: Topology>(
        &self,
        search: &'s mut Search<'_, G>,
        vertex_of: impl Fn(u32) -> Option<Vertex>,
    ) -> Result<Moves<'s, G>, SearchError> {
        let (start, end) =
            vertex_of(self.start).zip(vertex_of(self.end)).ok_or(SearchError::NoSuchRoute)?;
        search.find(start, end, self.index.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum TelegramError {
    #[error("a telegram of this layout has {expected} bytes")]
    WrongLength { expected: usize },
    #[error("the safety code does not match")]
    Corrupt,
    #[error("the sender has another layout")]
    OtherLayout,
    #[error("there are more routes than slots")]
    TooManyRoutes,
    #[error("the {field} is out of range")]
    OutOfRange { field: &'static str },
    #[error("routes must be in rising order of start, one for each signal at most")]
    OutOfOrder,
    #[error("an unused slot or the padding is not zero")]
    NotZero,
}

/// The figures of a track layout that fix its telegram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The first eight bytes of the layout's fingerprint.
    pub fingerprint: u64,
    pub highest_start: u32,
    pub highest_end: u32,
    pub highest_index: u32,
    /// n: a bound on the routes in use at once.
    pub slots: u32,
}

impl Layout {
    /// The fields of one slot: start, end, index and state.
    pub fn slot_fields(&self) -> [Field; 4] {
        let field = |name, highest: u32| {
            let bits = (highest.max(1).ilog2() as u8).saturating_add(1);
            Field { name, bits }
        };
        [
            field("start", self.highest_start),
            field("end", self.highest_end),
            field("index", self.highest_index),
            STATE,
        ]
    }

    /// The padding and the safety code.
    pub fn trailer_fields(&self) -> [Field; 2] {
        let padding = (self.all_slot_bits().wrapping_neg() % 8) as u8;
        [Field { name: "padding", bits: padding }, Field { name: "safety code", bits: 32 }]
    }

    /// h: every bit outside the slots.
    pub fn overhead_bits(&self) -> u64 {
        bits_of(&HEADER_FIELDS).saturating_add(bits_of(&self.trailer_fields()))
    }

    /// r: the bits of one slot.
    pub fn slot_bits(&self) -> u64 {
        bits_of(&self.slot_fields())
    }

    fn all_slot_bits(&self) -> u64 {
        self.slot_bits().saturating_mul(self.slots.into())
    }

    /// h + nr: the bits of the whole telegram.
    pub fn bits(&self) -> u64 {
        self.overhead_bits().saturating_add(self.all_slot_bits())
    }

    pub fn bytes(&self) -> usize {
        usize::try_from(self.bits() / 8).unwrap_or(usize::MAX)
    }

    /// c = f(h + nr) in bit/s, rounded up, where f is one telegram in every `period_ms`.
    pub fn capacity(&self, period_ms: core::num::NonZeroU32) -> u64 {
        self.bits().saturating_mul(1000).div_ceil(period_ms.get().into())
    }

    /// In bit/s: what an event-triggered link would need if all n routes changed in one period, each
    /// in a message of its own with the same header and safety code.
    pub fn burst_capacity(&self, period_ms: core::num::NonZeroU32) -> u64 {
        Self { slots: 1, ..*self }
            .bits()
            .saturating_mul(self.slots.into())
            .saturating_mul(1000)
            .div_ceil(period_ms.get().into())
    }

    /// Fills `telegram`, which must have exactly [`bytes`](Self::bytes) bytes.
    /// After an error it holds nothing that a receiver would accept.
    pub fn encode(
        &self,
        header: Header,
        routes: &[RouteState],
        telegram: &mut [u8],
    ) -> Result<(), TelegramError> {
        telegram.fill(0);
        let wrong_length = TelegramError::WrongLength { expected: self.bytes() };
        let (body, code) = Some(telegram)
            .filter(|telegram| telegram.len() == self.bytes())
            .and_then(<[u8]>::split_last_chunk_mut::<SAFETY_CODE_BYTES>)
            .ok_or(wrong_length)?;
        if routes.len() > self.slots as usize {
            return Err(TelegramError::TooManyRoutes);
        }
        self.check(routes.iter().copied().map(Ok))?;

        let Header { sender, receiver, sequence, time_stamp_ms } = header;
        let header = [
            sender.into(),
            receiver.into(),
            sequence.into(),
            time_stamp_ms.into(),
            self.fingerprint,
        ];
        let slots = routes.iter().flat_map(|route| {
            let values = [route.start, route.end, route.index, route.state as u32];
            self.slot_fields().into_iter().zip(values.map(u64::from))
        });
        let mut writer = BitWriter::new(body);
        for (field, value) in HEADER_FIELDS.into_iter().zip(header).chain(slots) {
            writer
                .write(value, field.bits)
                .ok_or(TelegramError::OutOfRange { field: field.name })?;
        }
        *code = SAFETY_CODE.checksum(body).to_be_bytes();
        Ok(())
    }

    /// Checks the whole telegram, and only then gives its header and routes.
    pub fn decode<'t>(
        &self,
        telegram: &'t [u8],
    ) -> Result<(Header, impl Iterator<Item = RouteState> + use<'t>), TelegramError> {
        let wrong_length = TelegramError::WrongLength { expected: self.bytes() };
        let has_length = telegram.len() == self.bytes();
        let (body, code) = telegram.split_last_chunk::<SAFETY_CODE_BYTES>().ok_or(wrong_length)?;
        if SAFETY_CODE.checksum(body).to_be_bytes() != *code {
            return Err(if has_length { TelegramError::Corrupt } else { wrong_length });
        }

        // Another layout's telegram seldom has this one's length, so that is judged last.
        let mut reader = BitReader::new(body);
        let header = read_header(&mut reader).ok_or(wrong_length)?;
        if reader.read::<u64>(FINGERPRINT.bits).ok_or(wrong_length)? != self.fingerprint {
            return Err(TelegramError::OtherLayout);
        } else if !has_length {
            return Err(wrong_length);
        }
        let slots = UsedSlots { reader, fields: self.slot_fields(), remaining: self.slots };
        let mut trial = slots.clone();
        self.check(&mut trial)?;
        if !trial.reader.rest_is_zero() {
            return Err(TelegramError::NotZero);
        }
        Ok((header, slots.flatten()))
    }

    fn check(
        &self,
        routes: impl Iterator<Item = Result<RouteState, TelegramError>>,
    ) -> Result<(), TelegramError> {
        let highest = [self.highest_start, self.highest_end, self.highest_index];
        let mut previous_start = 0;
        for route in routes {
            let RouteState { start, end, index, .. } = route?;
            let limits = self.slot_fields().into_iter().zip(highest);
            for (value, (field, highest)) in [start, end, index].into_iter().zip(limits) {
                if !(1..=highest).contains(&value) {
                    return Err(TelegramError::OutOfRange { field: field.name });
                }
            }
            if start <= previous_start {
                return Err(TelegramError::OutOfOrder);
            }
            previous_start = start;
        }
        Ok(())
    }
}

fn bits_of(fields: &[Field]) -> u64 {
    fields.iter().map(|field| u64::from(field.bits)).sum()
}

fn read_header(reader: &mut BitReader<'_>) -> Option<Header> {
    Some(Header {
        sender: reader.read(SENDER.bits)?,
        receiver: reader.read(RECEIVER.bits)?,
        sequence: reader.read(SEQUENCE.bits)?,
        time_stamp_ms: reader.read(TIME_STAMP.bits)?,
    })
}

/// Reads slots up to the first whose start is zero.
#[derive(Clone)]
struct UsedSlots<'t> {
    reader: BitReader<'t>,
    fields: [Field; 4],
    remaining: u32,
}

impl Iterator for UsedSlots<'_> {
    type Item = Result<RouteState, TelegramError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let [start, end, index, state] = self.fields;
        let start = self.reader.read(start.bits).filter(|&start| start != 0)?;
        let (end, index) = (self.reader.read(end.bits)?, self.reader.read(index.bits)?);
        let code: u8 = self.reader.read(state.bits)?;
        let known = State::ALL.into_iter().find(|&state| state as u8 == code);
        let known = known.ok_or(TelegramError::OutOfRange { field: state.name });
        Some(known.map(|state| RouteState { start, end, index, state }))
    }
}
