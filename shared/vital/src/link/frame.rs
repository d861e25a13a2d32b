//! One frame, and its bytes.
//!
//! Type I is STX, length, sequence, op code, data, CRC and ETX; its length counts the data. Type II
//! has no ETX, and its length counts all that follows it. The CRC covers length through data.

use crc::{CRC_16_ARC, CRC_16_MODBUS, CRC_16_UMTS, Crc};
use heapless::Vec;
use thiserror::Error;

/// The highest value of a length field.
const MAX_LENGTH: usize = 124;
/// The size of the longest whole frame.
pub const MAX_BYTES: usize = MAX_LENGTH + 11;

pub type Wire = Vec<u8, MAX_BYTES>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Serial, between interlocking and ATC.
    Type1,
    /// Over TCP, between interlocking and CTC.
    Type2,
}

/// The variants of CRC-16. All have the polynomial x¹⁶ + x¹⁵ + x² + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checksum {
    Arc,
    Modbus,
    Umts,
}

impl Checksum {
    /// The variant's name in the catalogue of CRCs, as in CRC-16/ARC.
    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Arc => "ARC",
            Self::Modbus => "MODBUS",
            Self::Umts => "UMTS",
        }
    }

    pub fn of(self, bytes: &[u8]) -> u16 {
        static CODES: [Crc<u16>; 3] = [
            Crc::<u16>::new(&CRC_16_ARC),
            Crc::<u16>::new(&CRC_16_MODBUS),
            Crc::<u16>::new(&CRC_16_UMTS),
        ];
        let [arc, modbus, umts] = &CODES;
        match self {
            Self::Arc => arc.checksum(bytes),
            Self::Modbus => modbus.checksum(bytes),
            Self::Umts => umts.checksum(bytes),
        }
    }
}

/// The details of a frame that the paper leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Framing {
    pub kind: Kind,
    pub checksum: Checksum,
    pub stx: u8,
    pub etx: u8,
    /// The op codes of Type I's two answers.
    pub ack: u8,
    pub nak: u8,
    /// The byte order of every number but the CRC.
    pub is_low_byte_first: bool,
    pub is_crc_low_byte_first: bool,
    /// Type I's CRC is four hex digits in ASCII. Otherwise it is a number of four bytes.
    pub is_crc_ascii: bool,
    /// Type II's length has one byte, and not two.
    pub has_short_length: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    pub sequence: u8,
    pub op_code: u16,
    pub data: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum FrameError {
    #[error("it does not start with STX")]
    NoStart,
    #[error("no frame has a length of {0}")]
    BadLength(usize),
    #[error("it is cut short")]
    CutShort,
    #[error("its CRC is wrong")]
    BadCrc,
    #[error("it does not end with ETX")]
    NoEnd,
    #[error("the op code {0} does not fit its field")]
    OpCodeTooBig(u16),
}

impl Framing {
    pub const fn new(kind: Kind) -> Self {
        Self {
            kind,
            checksum: Checksum::Arc,
            stx: 0x02,
            etx: 0x03,
            ack: 0x06,
            nak: 0x15,
            is_low_byte_first: false,
            is_crc_low_byte_first: matches!(kind, Kind::Type2),
            is_crc_ascii: true,
            has_short_length: false,
        }
    }

    /// The widths in bytes of the length field, the op code, the CRC and ETX.
    pub const fn widths(&self) -> [usize; 4] {
        match self.kind {
            Kind::Type1 => [2, 2, 4, 1],
            Kind::Type2 => [if self.has_short_length { 1 } else { 2 }, 1, 2, 0],
        }
    }

    /// How many bytes the length field counts beside the data.
    const fn counted(&self) -> usize {
        if matches!(self.kind, Kind::Type2) { 4 } else { 0 }
    }

    pub(super) const fn max_data_bytes(&self) -> usize {
        MAX_LENGTH.saturating_sub(self.counted())
    }

    /// The number of data bytes in a frame whose length field has this value.
    pub fn data_bytes(&self, length: usize) -> Result<usize, FrameError> {
        length
            .checked_sub(self.counted())
            .filter(|_| length <= MAX_LENGTH)
            .ok_or(FrameError::BadLength(length))
    }

    pub fn encode(&self, frame: Frame<'_>) -> Result<Wire, FrameError> {
        let [length_bytes, op_code_bytes, _, etx_bytes] = self.widths();
        let length = frame.data.len().saturating_add(self.counted());
        if length > MAX_LENGTH {
            return Err(FrameError::BadLength(length));
        } else if op_code_bytes == 1 && frame.op_code > 0xFF {
            return Err(FrameError::OpCodeTooBig(frame.op_code));
        }
        let number = |value: u16, width| bytes_of(value, width, self.is_low_byte_first);
        let mut wire = Wire::from_iter([self.stx]);
        wire.extend(number(length as u16, length_bytes));
        wire.extend([frame.sequence]);
        wire.extend(number(frame.op_code, op_code_bytes));
        wire.extend(frame.data.iter().copied());
        let crc = self.crc_field(wire.get(1..).unwrap_or_default());
        wire.extend(crc.into_iter().chain(core::iter::repeat_n(self.etx, etx_bytes)));
        Ok(wire)
    }

    /// The frame that `bytes` begin with, and how many bytes it takes.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Result<(Frame<'a>, usize), FrameError> {
        let [length_bytes, op_code_bytes, crc_bytes, etx_bytes] = self.widths();
        let mut rest = bytes;
        let take = |rest: &mut &'a [u8], count| rest.split_off(..count).ok_or(FrameError::CutShort);
        if take(&mut rest, 1)? != [self.stx] {
            return Err(FrameError::NoStart);
        }
        let covered = rest;
        let data_bytes = self.data_bytes(self.number(take(&mut rest, length_bytes)?).into())?;
        let frame = Frame {
            sequence: self.number(take(&mut rest, 1)?) as u8,
            op_code: self.number(take(&mut rest, op_code_bytes)?),
            data: take(&mut rest, data_bytes)?,
        };
        let covered = covered.get(..covered.len().saturating_sub(rest.len())).unwrap_or_default();
        let (crc, end) = (take(&mut rest, crc_bytes)?, take(&mut rest, etx_bytes)?);
        if crc != &*self.crc_field(covered) {
            Err(FrameError::BadCrc)
        } else if end.iter().any(|&byte| byte != self.etx) {
            Err(FrameError::NoEnd)
        } else {
            Ok((frame, bytes.len().saturating_sub(rest.len())))
        }
    }

    /// Reads a number of one or two bytes, in this framing's byte order.
    pub fn number(&self, bytes: &[u8]) -> u16 {
        let append = |number: u16, &byte: &u8| number << 8 | u16::from(byte);
        if self.is_low_byte_first {
            bytes.iter().rfold(0, append)
        } else {
            bytes.iter().fold(0, append)
        }
    }

    /// The CRC as it is sent. `covered` are the bytes from the length through the data.
    pub fn crc_field(&self, covered: &[u8]) -> Vec<u8, 4> {
        let ordered =
            |width| bytes_of(self.checksum.of(covered), width, self.is_crc_low_byte_first);
        let digit = |nibble: u8| b"0123456789ABCDEF".get(usize::from(nibble)).copied().unwrap_or(0);
        match self.kind {
            Kind::Type1 if self.is_crc_ascii => ordered(2)
                .into_iter()
                .flat_map(|byte| [digit(byte >> 4), digit(byte % 16)])
                .collect(),
            Kind::Type1 => ordered(4),
            Kind::Type2 => ordered(2),
        }
    }
}

/// A number as `width` bytes. The value must fit.
pub(super) fn bytes_of(value: u16, width: usize, is_low_byte_first: bool) -> Vec<u8, 4> {
    let mut bytes = Vec::from_iter(u32::from(value).to_le_bytes().into_iter().take(width));
    if !is_low_byte_first {
        bytes.reverse();
    }
    bytes
}
