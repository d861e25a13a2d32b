//! Some tools write every number as a float, such as `2000.0` or `2e3`, which serde refuses for an
//! integer. A text that fails is read once more with those respelt, so a clean one pays nothing.

use std::ops::Range;

use crate::Place;

/// Up to here, a float holds every whole number.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The text with its whole floats written as integers. `None` if it has none.
pub fn as_integers(text: &str) -> Option<String> {
    let (mut plain, mut copied) = (String::new(), 0);
    for (span, digits) in whole_floats(text) {
        plain += &text[copied..span.start];
        plain += &digits;
        copied = span.end;
    }
    (copied > 0).then(|| plain + &text[copied..])
}

/// Where a place in what [`as_integers`] gave lies in its `text`. Columns count bytes, as serde's
/// do.
pub fn original_place(text: &str, mut place: Place) -> Place {
    let line = text.split('\n').nth(place.line - 1).unwrap_or_default();
    for (span, digits) in whole_floats(line) {
        if place.column >= span.start + digits.len() {
            place.column = place.column + span.len() - digits.len();
        } else {
            break;
        }
    }
    place
}

/// Each whole number outside a string that is written as a float, with its spelling as an integer.
fn whole_floats(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let (bytes, mut at, mut is_in_string) = (text.as_bytes(), 0, false);
    std::iter::from_fn(move || {
        loop {
            let start = at;
            at += 1;
            match *bytes.get(start)? {
                b'"' => is_in_string = !is_in_string,
                b'\\' if is_in_string => at += 1,
                b'-' | b'0'..=b'9' if !is_in_string => {
                    at += bytes[at..]
                        .iter()
                        .take_while(|byte| b"0123456789.eE+-".contains(byte))
                        .count();
                    if let Some(value) = whole_float(&text[start..at]) {
                        return Some((start..at, value.to_string()));
                    }
                }
                _ => {}
            }
        }
    })
}

fn whole_float(number: &str) -> Option<i64> {
    if !number.bytes().any(|byte| b".eE".contains(&byte)) {
        return None;
    }
    let value: f64 = serde_json::from_str(number).ok()?;
    (value.fract() == 0.0 && value.abs() < EXACT).then_some(value as i64)
}
