//! The framed links: their settings as the codecs take them, and their codes.

use pointwork_vital::link::{Checksum, Framing, Kind, Timing};

use crate::payload::rising;
use crate::records::{COMMANDS, Code, INDICATIONS, Record, TYPE_1_CODES, Type1Link, Type2Link};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Type1<'a> {
    pub framing: Framing,
    pub timing: Timing,
    pub rate_bps: u32,
    /// The link's codes, sorted by number.
    pub codes: &'a [Code],
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Type2<'a> {
    pub framing: Framing,
    pub interlocking_listens: bool,
    /// The indications, sorted by number, as the commands are too.
    pub indications: &'a [Code],
    pub commands: &'a [Code],
}

impl<'a> Type1<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let record: &Type1Link = payload.single()?;
        let framing =
            framing(Kind::Type1, record.crc, record.stx, record.flags).filter(|_| record.flags < 8);
        let mut framing = framing.ok_or(PayloadError::BadSection(Type1Link::TAG))?;
        (framing.etx, framing.ack, framing.nak) = (record.etx, record.ack, record.nak);
        framing.is_crc_ascii = record.flags & 4 != 0;

        let mut timing = Timing::default();
        (timing.sender_ms, timing.receiver_ms) =
            (record.sender_timer_ms.get(), record.receiver_timer_ms.get());
        (timing.poll_ms, timing.sends) = (record.poll_period_ms.get(), record.sends);
        let [codes, ..] = code_lists(payload)?;
        Ok(Self { framing, timing, rate_bps: record.rate_bps.get(), codes })
    }
}

impl<'a> Type2<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let record: &Type2Link = payload.single()?;
        let framing = framing(Kind::Type2, record.crc, record.stx, record.flags)
            .filter(|_| record.flags < 16);
        let mut framing = framing.ok_or(PayloadError::BadSection(Type2Link::TAG))?;
        framing.has_short_length = record.flags & 4 != 0;
        let [_, indications, commands] = code_lists(payload)?;
        Ok(Self { framing, interlocking_listens: record.flags & 8 != 0, indications, commands })
    }
}

/// A framing with the settings that both links have.
fn framing(kind: Kind, crc: u8, stx: u8, flags: u8) -> Option<Framing> {
    let mut framing = Framing::new(kind);
    framing.checksum = match crc {
        1 => Checksum::Arc,
        2 => Checksum::Modbus,
        3 => Checksum::Umts,
        _ => return None,
    };
    framing.stx = stx;
    (framing.is_low_byte_first, framing.is_crc_low_byte_first) = (flags & 1 != 0, flags & 2 != 0);
    Some(framing)
}

/// The three lists of codes. It also checks their meanings, if the image has them.
fn code_lists<'a>(payload: &Payload<'a>) -> Result<[&'a [Code]; 3], PayloadError> {
    let lists = [TYPE_1_CODES, INDICATIONS, COMMANDS];
    let codes = payload.require::<Code>(|code| {
        lists.contains(&code.list)
            && payload.are_texts([code.function, code.key, code.subject, code.detail])
    })?;
    payload.meanings()?;
    let runs =
        rising(codes, |code| (code.list, code.number.get()))?.chunk_by(|a, b| a.list == b.list);
    Ok(lists.map(|list| {
        runs.clone()
            .find(|run| run.first().is_some_and(|code| code.list == list))
            .unwrap_or_default()
    }))
}
