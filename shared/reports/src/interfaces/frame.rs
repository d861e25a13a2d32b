//! Type I and Type II frames.

use std::collections::HashMap;

use pointwork_compiler::codes::{LinkCode, List};
use pointwork_compiler::telegram::framing;
use pointwork_layout::Project;
use pointwork_vital::link::{COMMANDS, FrameError, Framing, INDICATIONS, Kind, POLL};

use super::Dissection;
use crate::Labels;
use crate::labels::list;

// The names of the fields that a fault can be blamed on.
const STX: &str = "STX";
const LENGTH: &str = "length";
const CRC: &str = "CRC";
const ETX: &str = "ETX";

pub fn op_codes(framing: &Framing) -> Vec<(u16, &'static str)> {
    match framing.kind {
        Kind::Type1 => vec![
            (INDICATIONS, "states"),
            (framing.ack.into(), "ACK"),
            (framing.nak.into(), "NAK"),
            (POLL, "poll"),
        ],
        Kind::Type2 => vec![(INDICATIONS, "states"), (COMMANDS, "commands")],
    }
}

/// The layout of a frame that has one change as its data.
pub fn layout(project: &Project, kind: Kind) -> Dissection {
    let framing = framing(&project.settings, kind);
    let [length, op_code, crc, etx] = framing.widths().map(|bytes| 8 * bytes);
    let order = |is_low_first| if is_low_first { "low byte first" } else { "high byte first" };
    let (numbers, checksum) = (order(framing.is_low_byte_first), framing.checksum.name());
    let (counted, sequence, spelling) = match kind {
        Kind::Type1 if framing.is_crc_ascii => {
            ("data", "1 to 255; 0 in a poll and its ACK", "four hex digits in ASCII capitals")
        }
        Kind::Type1 => ("data", "1 to 255; 0 in a poll and its ACK", "a number of four bytes"),
        Kind::Type2 => ("all that follows", "One more in each frame, 0 to 255", "a number"),
    };
    let mut found = Dissection::default();
    found.add(STX, 8, None, format!("{:#04x}", framing.stx));
    found.add(LENGTH, length, None, format!("The bytes of {counted}, at most 124; {numbers}"));
    found.add("sequence", 8, None, sequence);
    found.add(
        "op code",
        op_code,
        None,
        list(op_codes(&framing).into_iter().map(|(code, title)| format!("{code:#04x} {title}"))),
    );
    found.add("code", 16, None, format!("From the code list; {numbers}"));
    found.add(
        "state",
        8,
        None,
        format!("Code and state repeat, up to {} times", framing.most_changes()),
    );
    found.add(
        CRC,
        crc,
        None,
        format!(
            "CRC-16/{checksum} of length through data, as {spelling}; {}",
            order(framing.is_crc_low_byte_first)
        ),
    );
    if etx > 0 {
        found.add(ETX, etx, None, format!("{:#04x}", framing.etx));
    }
    found
}

/// Dissects frame after frame, up to the first fault.
pub fn decode(labels: &Labels<'_>, kind: Kind, bytes: &[u8]) -> Dissection {
    let lists =
        if kind == Kind::Type1 { [List::Type1; 2] } else { [List::Indications, List::Commands] };
    let codes = lists.map(|list| {
        list.codes(labels.project, labels.compilation)
            .into_iter()
            .flatten()
            .map(|code| (code.number, code))
            .collect()
    });
    let mut reader = Reader {
        framing: framing(&labels.project.settings, kind),
        codes,
        bytes,
        found: Dissection::default(),
    };
    while let Some(rest) = bytes.get(reader.found.end() / 8..).filter(|rest| !rest.is_empty()) {
        let verdict = reader.framing.decode(rest);
        reader.frame();
        if let Err(error) = verdict {
            let field = match error {
                FrameError::NoStart => STX,
                FrameError::BadLength(_) => LENGTH,
                FrameError::BadCrc => CRC,
                FrameError::NoEnd => ETX,
                _ => "",
            };
            reader.found.blame(
                field,
                format!("The frame at byte {} is refused: {error}.", bytes.len() - rest.len()),
            );
            break;
        }
    }
    reader.found
}

struct Reader<'a> {
    framing: Framing,
    /// The codes by number: first those of states, then those of commands.
    codes: [HashMap<u16, LinkCode>; 2],
    bytes: &'a [u8],
    found: Dissection,
}

impl Reader<'_> {
    /// Reads one frame, as far as the bytes go.
    fn frame(&mut self) -> Option<()> {
        let (framing, start) = (self.framing, self.found.end() / 8);
        let [length_bytes, op_code_bytes, crc_bytes, etx_bytes] = framing.widths();
        self.number(STX, 1, |_| String::new()).filter(|&stx| stx == u16::from(framing.stx))?;
        let length = self.number(LENGTH, length_bytes, |length| format!("{length} bytes"))?;
        let data_bytes = framing.data_bytes(length.into()).ok()?;
        self.number("sequence", 1, |_| String::new())?;
        let title = |code| {
            op_codes(&framing)
                .into_iter()
                .find(|&(known, _)| known == code)
                .map_or("unknown", |(_, title)| title)
                .into()
        };
        let op_code = self.number("op code", op_code_bytes, title)?;
        let list = [INDICATIONS, COMMANDS].iter().position(|&known| known == op_code);
        match list.filter(|_| data_bytes % 3 == 0) {
            Some(list) => (0..data_bytes / 3).try_for_each(|_| self.change(list))?,
            None => {
                (0..data_bytes)
                    .try_for_each(|_| self.number("data", 1, |_| String::new()).map(drop))?;
                if list.is_some() {
                    self.found.blame(LENGTH, "The data ends within a change.".into());
                }
            }
        }
        let expected =
            super::Hex::spell(&framing.crc_field(&self.bytes[start + 1..self.found.end() / 8]));
        self.found
            .read(self.bytes, CRC, 8 * crc_bytes, |_| format!("The right bytes are {expected}"))?;
        (0..etx_bytes).try_for_each(|_| self.number(ETX, 1, |_| String::new()).map(drop))
    }

    fn change(&mut self, list: usize) -> Option<()> {
        let number = self.peek(2)?;
        let code = self.codes[list].get(&number).cloned();
        self.number("code", 2, |_| {
            code.as_ref().map_or("not in the list".into(), |code| {
                format!("{}: {}", code.mnemonic, code.function.title)
            })
        })?;
        if code.is_none() {
            self.found.doubts.push(format!("The layout has no code {number}."));
        }
        let state = u8::try_from(self.peek(1)?).ok()?;
        let word = code.and_then(|code| code.function.state_word(state));
        self.number("state", 1, |_| word.unwrap_or_default().into()).map(drop)
    }

    fn peek(&self, width: usize) -> Option<u16> {
        Some(self.framing.number(self.bytes.get(self.found.end() / 8..)?.get(..width)?))
    }

    fn number(
        &mut self,
        name: &str,
        width: usize,
        meaning: impl FnOnce(u16) -> String,
    ) -> Option<u16> {
        let value = self.peek(width)?;
        self.found.add(name, 8 * width, Some(value.into()), meaning(value));
        Some(value)
    }
}
