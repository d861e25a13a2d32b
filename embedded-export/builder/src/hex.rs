//! Intel HEX.

use ihex::Record;
use thiserror::Error;

const BYTES_PER_LINE: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("line {line}: {cause}")]
pub struct HexError {
    line: usize,
    cause: String,
}

/// `bytes` from address 0.
pub fn encode(bytes: &[u8]) -> String {
    let pages = bytes.chunks(1 << 16).zip(0..).flat_map(|(page, number)| {
        let lines = page.chunks(BYTES_PER_LINE).enumerate();
        let lines = lines.map(|(line, value)| Record::Data {
            offset: (line * BYTES_PER_LINE) as u16,
            value: value.into(),
        });
        [Record::ExtendedLinearAddress(number)].into_iter().chain(lines)
    });
    let records: Vec<_> = pages.chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records)
        .expect("the lines are short, and the last ends the file")
}

/// The bytes of a file that fills one run of addresses, wherever that starts.
pub fn decode(text: &str) -> Result<Vec<u8>, HexError> {
    let (mut bytes, mut base, mut start, mut ended) = (Vec::new(), 0u64, None, false);
    let mut line = 1;
    for (text, number) in text.lines().map(str::trim).zip(1..).filter(|(text, _)| !text.is_empty())
    {
        line = number;
        let fault = |cause: &str| HexError { line, cause: cause.into() };
        if ended {
            return Err(fault("a record follows the end-of-file record"));
        }
        let record = text.is_ascii().then(|| Record::from_record_string(text));
        match record
            .ok_or_else(|| fault("this is not Intel HEX"))?
            .map_err(|error| fault(&error.to_string()))?
        {
            Record::Data { offset, value } => {
                let address = base + u64::from(offset);
                if address != *start.get_or_insert(address) + bytes.len() as u64 {
                    return Err(fault("the addresses leave a gap or overlap"));
                }
                bytes.extend(value);
            }
            Record::ExtendedLinearAddress(page) => base = u64::from(page) << 16,
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::StartLinearAddress(_) | Record::StartSegmentAddress { .. } => {}
            Record::EndOfFile => ended = true,
        }
    }
    if ended {
        Ok(bytes)
    } else {
        Err(HexError { line, cause: "the end-of-file record is missing".into() })
    }
}
