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

/// What runs past the last address wraps round.
pub fn encode(mut address: u32, mut bytes: &[u8]) -> String {
    let mut records = Vec::new();
    while !bytes.is_empty() {
        let (page, offset) = ((address >> 16) as u16, address as u16);
        if records.is_empty() || offset == 0 {
            records.push(Record::ExtendedLinearAddress(page));
        }
        // Lines are aligned, so that none crosses a page.
        let room = BYTES_PER_LINE - usize::from(offset) % BYTES_PER_LINE;
        let (line, rest) = bytes.split_at(room.min(bytes.len()));
        records.push(Record::Data { offset, value: line.into() });
        (address, bytes) = (address.wrapping_add(line.len() as u32), rest);
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records)
        .expect("the lines are short, and the last ends the file")
}

/// The first address and the bytes of a file that fills one run of addresses.
pub fn decode(text: &str) -> Result<(u32, Vec<u8>), HexError> {
    let (mut bytes, mut base, mut start, mut ended) = (Vec::new(), 0u32, None, false);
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
                let address = base + u32::from(offset);
                if u64::from(address)
                    != u64::from(*start.get_or_insert(address)) + bytes.len() as u64
                {
                    return Err(fault("the addresses leave a gap or overlap"));
                }
                bytes.extend(value);
            }
            Record::ExtendedLinearAddress(page) => base = u32::from(page) << 16,
            Record::ExtendedSegmentAddress(segment) => base = u32::from(segment) << 4,
            Record::StartLinearAddress(_) | Record::StartSegmentAddress { .. } => {}
            Record::EndOfFile => ended = true,
        }
    }
    if ended {
        Ok((start.unwrap_or(0), bytes))
    } else {
        Err(HexError { line, cause: "the end-of-file record is missing".into() })
    }
}
