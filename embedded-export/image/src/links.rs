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
    /// By rising number.
    pub codes: &'a [Code],
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Type2<'a> {
    pub framing: Framing,
    pub interlocking_listens: bool,
    /// Each by rising number.
    pub indications: &'a [Code],
    pub commands: &'a [Code],
}

impl<'a> Type1<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let own: &Type1Link = payload.single()?;
        let framing = framing(Kind::Type1, own.crc, own.stx, own.flags).filter(|_| own.flags < 8);
        let mut framing = framing.ok_or(PayloadError::BadSection(Type1Link::TAG))?;
        (framing.etx, framing.ack, framing.nak) = (own.etx, own.ack, own.nak);
        framing.is_crc_ascii = own.flags & 4 != 0;

        let mut timing = Timing::default();
        (timing.sender_ms, timing.receiver_ms) =
            (own.sender_timer_ms.get(), own.receiver_timer_ms.get());
        (timing.poll_ms, timing.sends) = (own.poll_period_ms.get(), own.sends);
        let [codes, ..] = code_lists(payload)?;
        Ok(Self { framing, timing, rate_bps: own.rate_bps.get(), codes })
    }
}

impl<'a> Type2<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let own: &Type2Link = payload.single()?;
        let framing = framing(Kind::Type2, own.crc, own.stx, own.flags).filter(|_| own.flags < 16);
        let mut framing = framing.ok_or(PayloadError::BadSection(Type2Link::TAG))?;
        framing.has_short_length = own.flags & 4 != 0;
        let [_, indications, commands] = code_lists(payload)?;
        Ok(Self { framing, interlocking_listens: own.flags & 8 != 0, indications, commands })
    }
}

/// With the settings that both links have.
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

fn code_lists<'a>(payload: &Payload<'a>) -> Result<[&'a [Code]; 3], PayloadError> {
    let lists = [TYPE_1_CODES, INDICATIONS, COMMANDS];
    let codes = payload.require::<Code>(|own| {
        lists.contains(&own.list)
            && payload.are_texts([own.function, own.key, own.subject, own.detail])
    })?;
    let runs = rising(codes, |own| (own.list, own.number.get()))?.chunk_by(|a, b| a.list == b.list);
    Ok(lists.map(|list| {
        runs.clone().find(|run| run.first().is_some_and(|own| own.list == list)).unwrap_or_default()
    }))
}
