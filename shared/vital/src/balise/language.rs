//! Reads and writes user data, field by field.

use thiserror::Error;

use super::Variable::{self, L_PACKET, M_VERSION, N_PIG, N_TOTAL, NID_BG, NID_PACKET, Q_SCALE};
use super::grammar::{COMMON, HEADER, Walk, packet_layout, packet_title};
use super::{Format, Meaning, UserData};
use crate::telegram::bits::{BitReader, BitWriter};

pub const HEADER_BITS: usize = 50;
const END: u16 = 255;
const UNKNOWN_GROUP: u16 = 16383;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub variable: Variable,
    pub value: u16,
    pub first_bit: usize,
    /// `None` for a spare value.
    pub meaning: Option<Meaning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Field(Field),
    /// The body of a packet whose layout is not known here.
    Skipped {
        packet: u16,
        first_bit: usize,
        bits: usize,
    },
    /// A fault in the field that came before this item. Reading goes on if it can.
    Fault(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Fault {
    #[error("{0} has the spare value {1}")]
    Spare(Variable, u16),
    #[error("{0} has {bits} bits, which cannot hold {1}", bits = .0.bits())]
    TooBig(Variable, u64),
    #[error("the data ends before {0}")]
    CutShort(Variable),
    #[error("packet {packet} has {found} bits, but its L_PACKET says {stated}")]
    WrongLength { packet: u16, stated: u16, found: usize },
    #[error("packet {0} says that it is longer than the data")]
    Overlong(u16),
    #[error("N_PIG lies beyond N_TOTAL")]
    BeyondGroup,
    #[error("packet 15 is for the RBC alone, and must not be in a balise")]
    RadioPacket,
    #[error("packet 0 must come first")]
    LateMarker,
    #[error("{found} stands where {expected} must")]
    OutOfOrder { expected: Variable, found: Variable },
    #[error("{0} is missing")]
    Missing(Variable),
    #[error("{0} stands after the end")]
    Surplus(Variable),
    #[error("the layout of packet {0} is not known")]
    UnknownPacket(u16),
    #[error("there is no room for {0}")]
    NoRoom(Variable),
}

/// Follows a telegram or one packet through its parts, and judges each value.
#[derive(Clone, Debug)]
struct Reading {
    walk: Walk,
    is_telegram: bool,
    is_version_1: bool,
    /// The packet being read. `None` in the header, or before the first packet.
    packet: Option<Packet>,
}

#[derive(Clone, Copy, Debug)]
struct Packet {
    number: u16,
    first_bit: usize,
    is_known: bool,
}

impl Reading {
    fn new(is_telegram: bool) -> Self {
        Self {
            walk: Walk::new(if is_telegram { HEADER } else { &[] }),
            is_telegram,
            is_version_1: false,
            packet: None,
        }
    }

    /// The packet that has just been walked, with its L_PACKET if it has one.
    fn stated_length(&self) -> Option<(Packet, u16)> {
        let packet = self.packet.filter(|packet| packet.number != 0 && packet.number != END)?;
        Some((packet, self.walk.latest(L_PACKET)))
    }

    /// Whether another packet must follow. Ask only once the header or a packet has been walked.
    fn has_more(&self) -> bool {
        self.packet.is_none_or(|packet| self.is_telegram && packet.number != END)
    }

    fn accept(
        &mut self,
        variable: Variable,
        value: u16,
        first_bit: usize,
    ) -> (Field, Option<Fault>) {
        let (mut meaning, is_first) =
            (variable.meaning(value, self.walk.latest(Q_SCALE)), self.packet.is_none());
        self.walk.note(variable, value);
        #[expect(clippy::wildcard_enum_match_arm, reason = "`meaning` has judged every variable")]
        let fault = match variable {
            _ if meaning.is_none() => Some(Fault::Spare(variable, value)),
            NID_BG if is_first && value == UNKNOWN_GROUP => Some(Fault::Spare(variable, value)),
            N_TOTAL if self.walk.latest(N_PIG) > value => Some(Fault::BeyondGroup),
            NID_PACKET if value == 15 && self.is_telegram => Some(Fault::RadioPacket),
            NID_PACKET if value == 0 && !is_first => Some(Fault::LateMarker),
            _ => None,
        };
        if variable == M_VERSION {
            self.is_version_1 = value / 16 == 1;
        } else if variable == NID_PACKET {
            let layout = packet_layout(value, self.is_version_1);
            self.walk = Walk::new(layout.unwrap_or(COMMON));
            self.packet = Some(Packet { number: value, first_bit, is_known: layout.is_some() });
            meaning = packet_title(value).map(Meaning::Words).or(meaning);
        }
        (Field { variable, value, first_bit, meaning }, fault)
    }
}

/// The fields of a telegram or a packet, in order. Every step reads a bit or stops, so the iterator
/// always ends.
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    reader: BitReader<'a>,
    bits: usize,
    reading: Reading,
    fault: Option<Fault>,
    /// The part in hand has been walked, and its length judged.
    is_between_parts: bool,
    is_over: bool,
}

impl UserData {
    pub fn fields(&self) -> Fields<'_> {
        Fields::new(self.bytes(), self.format().user_bits(), true)
    }
}

impl<'a> Fields<'a> {
    /// One packet of system version 2, in the first `bits` of `bytes`.
    pub fn of_packet(bytes: &'a [u8], bits: usize) -> Self {
        Self::new(bytes, bits, false)
    }

    fn new(bytes: &'a [u8], bits: usize, is_telegram: bool) -> Self {
        let (reader, reading) = (BitReader::new(bytes), Reading::new(is_telegram));
        Self { reader, bits, reading, fault: None, is_between_parts: false, is_over: false }
    }

    fn read(&mut self, variable: Variable) -> Item {
        let first_bit = self.reader.position();
        let Some(value) =
            self.reader.read(variable.bits()).filter(|_| self.reader.position() <= self.bits)
        else {
            return self.give_up(Fault::CutShort(variable));
        };
        let (field, fault) = self.reading.accept(variable, value, first_bit);
        (self.fault, self.is_between_parts) = (fault, false);
        Item::Field(field)
    }

    fn close_packet(&mut self) -> Option<Item> {
        let (Packet { number: packet, first_bit, is_known }, stated) =
            self.reading.stated_length()?;
        let (here, end) = (self.reader.position(), first_bit.saturating_add(stated.into()));
        match end.checked_sub(here) {
            Some(0) if is_known => None,
            Some(_) if !is_known && end > self.bits => Some(self.give_up(Fault::Overlong(packet))),
            Some(bits) if !is_known => {
                self.reader.skip(bits);
                Some(Item::Skipped { packet, first_bit: here, bits })
            }
            _ => Some(self.give_up(Fault::WrongLength {
                packet,
                stated,
                found: here.saturating_sub(first_bit),
            })),
        }
    }

    fn give_up(&mut self, fault: Fault) -> Item {
        self.is_over = true;
        Item::Fault(fault)
    }
}

impl Iterator for Fields<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        if self.fault.is_some() || self.is_over {
            return self.fault.take().map(Item::Fault);
        }
        if let Some(variable) = self.reading.walk.next() {
            return Some(self.read(variable));
        }
        let is_closed = core::mem::replace(&mut self.is_between_parts, true);
        let closing = if is_closed { None } else { self.close_packet() };
        closing.or_else(|| self.reading.has_more().then(|| self.read(NID_PACKET)))
    }
}

/// Writes one packet from its fields, and returns its length in bits. L_PACKET may be left out, and
/// is then worked out.
pub fn encode_packet(
    fields: impl IntoIterator<Item = (Variable, u64)>,
    bytes: &mut [u8],
) -> Result<usize, Fault> {
    let bits = bytes.len().saturating_mul(8);
    encode(fields.into_iter(), Reading::new(false), &mut BitWriter::new(bytes), bits)
}

/// Writes a header and its packets, up to packet 255, and fills the rest with ones. L_PACKET may be
/// left out, and is then worked out.
pub fn encode_telegram(
    fields: impl IntoIterator<Item = (Variable, u64)>,
    format: Format,
) -> Result<UserData, Fault> {
    let mut buffer = [0; 104];
    let bytes = buffer.get_mut(..format.user_bits().div_ceil(8)).unwrap_or_default();
    let mut writer = BitWriter::new(bytes);
    encode(fields.into_iter(), Reading::new(true), &mut writer, format.user_bits())?;
    while writer.write(1, 1).is_some() {}
    UserData::from_bytes(bytes).ok_or(Fault::NoRoom(NID_PACKET))
}

fn encode(
    fields: impl Iterator<Item = (Variable, u64)>,
    mut reading: Reading,
    writer: &mut BitWriter<'_>,
    room: usize,
) -> Result<usize, Fault> {
    let mut fields = fields.peekable();
    let mut is_length_given = false;
    // Each turn writes a field, so the room bounds the loop.
    loop {
        let expected = match reading.walk.next() {
            Some(variable) => variable,
            None => {
                fill_in_length(&reading, is_length_given, writer)?;
                if !reading.has_more() {
                    return fields.next().map_or(Ok(writer.position()), |(variable, _)| {
                        Err(Fault::Surplus(variable))
                    });
                }
                NID_PACKET
            }
        };
        let given = fields.next_if(|&(variable, _)| variable == expected).map(|(_, value)| value);
        if expected == L_PACKET {
            is_length_given = given.is_some();
        }
        let misplaced = || {
            fields.peek().map_or(Fault::Missing(expected), |&(found, _)| Fault::OutOfOrder {
                expected,
                found,
            })
        };
        let value = given.or((expected == L_PACKET).then_some(0)).ok_or_else(misplaced)?;
        if value.unbounded_shr(expected.bits().into()) != 0 {
            return Err(Fault::TooBig(expected, value));
        }
        if let (_, Some(fault)) = reading.accept(expected, value as u16, writer.position()) {
            return Err(fault);
        }
        writer
            .write(value, expected.bits())
            .filter(|()| writer.position() <= room)
            .ok_or(Fault::NoRoom(expected))?;
    }
}

fn fill_in_length(
    reading: &Reading,
    is_given: bool,
    writer: &mut BitWriter<'_>,
) -> Result<(), Fault> {
    let Some((Packet { number: packet, first_bit, is_known }, stated)) = reading.stated_length()
    else {
        return Ok(());
    };
    let (end, found) = (writer.position(), writer.position().saturating_sub(first_bit));
    if !is_known {
        return Err(Fault::UnknownPacket(packet));
    } else if is_given && usize::from(stated) != found {
        return Err(Fault::WrongLength { packet, stated, found });
    }
    // L_PACKET follows NID_PACKET and Q_DIR.
    writer.seek(first_bit.saturating_add(10));
    let written = writer.write(found as u64, L_PACKET.bits());
    writer.seek(end);
    written.ok_or(Fault::TooBig(L_PACKET, found as u64))
}
