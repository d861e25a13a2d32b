//! Writes a framed link's settings and codes.

use pointwork_compiler::codes::{LinkCode, List};
use pointwork_image::records::{self, Code, Type1Link, Type2Link};
use pointwork_layout::Crc16;
use pointwork_vital::link::Kind;

use crate::narrow::bits;
use crate::payload::Writer;
use crate::{ExportError, Source, meanings};

pub fn write(writer: &mut Writer, source: Source<'_>, link: Kind) -> Result<(), ExportError> {
    let links = &source.project.settings.links;
    let lists: &[_] = match link {
        Kind::Type1 => {
            let settings = &links.type_1;
            writer.push([Ok(Type1Link {
                crc: crc_code(settings.crc),
                stx: settings.stx,
                etx: settings.etx,
                ack: settings.ack,
                nak: settings.nak,
                flags: bits([
                    settings.low_byte_first,
                    settings.crc_low_byte_first,
                    settings.crc_in_ascii,
                ]),
                sends: settings.sends.get(),
                rate_bps: settings.rate_bps.get().into(),
                sender_timer_ms: settings.sender_timer_ms.get().into(),
                receiver_timer_ms: settings.receiver_timer_ms.get().into(),
                poll_period_ms: settings.poll_period_ms.get().into(),
            })])?;
            &[(List::Type1, records::TYPE_1_CODES)]
        }
        Kind::Type2 => {
            let settings = &links.type_2;
            let flags = [
                settings.low_byte_first,
                settings.crc_low_byte_first,
                settings.short_length,
                settings.interlocking_listens,
            ];
            writer.push([Ok(Type2Link {
                crc: crc_code(settings.crc),
                stx: settings.stx,
                flags: bits(flags),
            })])?;
            &[(List::Indications, records::INDICATIONS), (List::Commands, records::COMMANDS)]
        }
    };
    for &(list, number) in lists {
        let codes = by_number(source, list)?;
        writer.push_bytes(records::MEANINGS, &meanings::entries(source, &codes)?)?;
        writer.append(codes, |writer, code| {
            Ok(Code {
                list: number,
                number: code.number.into(),
                function: writer.text(code.function.code)?,
                key: writer.text(&code.key)?,
                subject: writer.text(&code.subject)?,
                detail: writer.text(&code.detail)?,
            })
        })?;
    }
    Ok(())
}

pub fn by_number(source: Source<'_>, list: List) -> Result<Vec<LinkCode>, ExportError> {
    let codes = list.codes(source.project, source.compilation);
    let mut codes = codes.map_err(|error| ExportError::Blocked(vec![error]))?;
    codes.sort_by_key(|code| code.number);
    Ok(codes)
}

fn crc_code(crc: Crc16) -> u8 {
    match crc {
        Crc16::Arc => 1,
        Crc16::Modbus => 2,
        Crc16::Umts => 3,
    }
}
