//! Tells the encoding of a file, and decodes it.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Place, ReadError};

/// Files that people mistake for a layout, by their first bytes.
const OTHER_KINDS: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"BZh", "a bzip2 archive"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"AC10", "a CAD drawing"),
    (b"\x3D\xB8\xF3\x96", "an exported image"),
];

/// The text of an unpacked file, whatever its encoding.
pub fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if let Some((_, kind)) = OTHER_KINDS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(at_start(format!("the file is {kind}, which cannot be opened here")));
    }

    let (encoding, mark_length) = match (Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [1..=127, 0, 1..=127, 0, ..]) => (UTF_16LE, 0),
        (None, [0, 1..=127, 0, 1..=127, ..]) => (UTF_16BE, 0),
        (None, _) => (declared_encoding(bytes)?.unwrap_or(UTF_8), 0),
    };
    let bytes = &bytes[mark_length..];
    match str::from_utf8(bytes) {
        Ok(text) if encoding == UTF_8 => tidied(text),
        _ => Ok(tidied(&transcoded(bytes, encoding)?)?.into_owned().into()),
    }
}

fn transcoded(bytes: &[u8], encoding: &'static Encoding) -> Result<String, ReadError> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if result != DecoderResult::InputEmpty {
        let cause = format!(
            "the bytes here are not {} text; if the file is a layout, save it as UTF-8",
            encoding.name()
        );
        return Err(ReadError::new(Place::after(&text), cause));
    }
    Ok(text)
}

fn tidied(text: &str) -> Result<Cow<'_, str>, ReadError> {
    // Tools that add a mark to a marked file, or pad it to a block, change nothing that matters.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    if text.trim().is_empty() {
        return Err(at_start("the file is empty".into()));
    }
    // Lines that end in a carriage return alone must still be counted.
    let has_only_returns = !text.contains('\n') && text.contains('\r');
    Ok(if has_only_returns { text.replace('\r', "\n").into() } else { text.into() })
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    let bytes = bytes.trim_ascii_start();
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = opening.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label =
        declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(None) };
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| at_start(format!("the declared encoding {label:?} is not known")))?;
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    Ok(Some(encoding.output_encoding()))
}

fn at_start(cause: String) -> ReadError {
    ReadError::new(Place::START, cause)
}
