//! Reads and writes Intel HEX. Reading uses the `ihex` crate, whose writer is too slow for a large
//! image.

use ihex::Record;
use thiserror::Error;

const BYTES_PER_LINE: usize = 16;
/// A colon, two digits for each byte of the lead, the data and the checksum, and a line feed.
const LONGEST_LINE: usize = 1 + 2 * (4 + BYTES_PER_LINE + 1) + 1;

const DATA: u8 = 0;
const END_OF_FILE: u8 = 1;
const EXTENDED_LINEAR_ADDRESS: u8 = 4;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("line {line}: {cause}")]
pub struct HexError {
    line: usize,
    cause: String,
}

/// Encodes `bytes` from `address` on. Addresses beyond the last one wrap round to 0.
pub fn encode(mut address: u32, mut bytes: &[u8]) -> Vec<u8> {
    let (lines, pages) = (bytes.len() / BYTES_PER_LINE + 2, (bytes.len() >> 16) + 2);
    let mut text = Vec::with_capacity((lines + pages + 1) * LONGEST_LINE);
    while !bytes.is_empty() {
        let (page, offset) = ((address >> 16) as u16, address as u16);
        if text.is_empty() || offset == 0 {
            push_record(&mut text, EXTENDED_LINEAR_ADDRESS, 0, &page.to_be_bytes());
        }
        // Lines are aligned, so that none crosses a page.
        let room = BYTES_PER_LINE - usize::from(offset) % BYTES_PER_LINE;
        let (line, rest) = bytes.split_at(room.min(bytes.len()));
        push_record(&mut text, DATA, offset, line);
        (address, bytes) = (address.wrapping_add(line.len() as u32), rest);
    }
    push_record(&mut text, END_OF_FILE, 0, &[]);
    text
}

/// Appends one record. `data` must fit one line.
fn push_record(text: &mut Vec<u8>, kind: u8, offset: u16, data: &[u8]) {
    let digits =
        |byte: u8| [byte >> 4, byte & 0xF].map(|nibble| b"0123456789ABCDEF"[usize::from(nibble)]);
    let ([high, low], mut sum) = (offset.to_be_bytes(), 0u8);
    text.push(b':');
    for &byte in [data.len() as u8, high, low, kind].iter().chain(data) {
        text.extend_from_slice(&digits(byte));
        sum = sum.wrapping_add(byte);
    }
    text.extend_from_slice(&digits(sum.wrapping_neg()));
    text.push(b'\n');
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
        if !text.is_ascii() {
            return Err(fault("this is not Intel HEX"));
        }
        match Record::from_record_string(text).map_err(|error| fault(&error.to_string()))? {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(size: u32) -> Vec<u8> {
        (0..size).map(|at| (at % 257) as u8).collect()
    }

    fn encoded(address: u32, bytes: &[u8]) -> String {
        String::from_utf8(encode(address, bytes)).unwrap()
    }

    #[test]
    fn lines_are_aligned_and_each_page_is_named() {
        assert_eq!(
            encoded(0x0800_FFFE, &[0xAB, 0xCD, 0xEF]),
            ":020000040800F2\n:02FFFE00ABCD89\n:020000040801F1\n:01000000EF10\n:00000001FF\n"
        );
    }

    #[test]
    fn ihex_reads_the_same_bytes_and_would_write_the_same_text() {
        for address in [0, 0x0800_FF03, 0x0804_FFFF, 0xFFFD_0000] {
            for size in [1, 15, 16, 17, 140_000] {
                let text = encoded(address, &sample(size));
                assert!(decode(&text) == Ok((address, sample(size))), "{size} at {address:#x}");
                let records = Vec::from_iter(ihex::Reader::new(&text).map(Result::unwrap));
                assert!(ihex::create_object_file_representation(&records).unwrap() == text);
            }
        }
    }

    #[test]
    fn line_ends_do_not_matter_and_a_lost_line_does() {
        let text = encoded(0x0800_FF03, &sample(140_000));
        assert!(decode(&text.replace('\n', "\r\n")) == Ok((0x0800_FF03, sample(140_000))));
        let without = |lost| {
            let mut lines = Vec::from_iter(text.lines());
            lines.remove(lost);
            decode(&lines.join("\n")).unwrap_err().to_string()
        };
        assert_eq!(without(5), "line 6: the addresses leave a gap or overlap");
        assert!(without(text.lines().count() - 1).ends_with("the end-of-file record is missing"));
    }
}
