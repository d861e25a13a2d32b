//! Hex as people paste it.

use std::str::FromStr;

/// Hex digits as bytes, left-aligned. An odd digit at the end is the high half of a byte.
#[derive(Clone, Debug, PartialEq)]
pub struct Hex {
    pub bytes: Vec<u8>,
    pub digits: usize,
}

impl FromStr for Hex {
    type Err = String;

    /// Any case will do, with `0x`, white space, commas, colons and hyphens anywhere.
    fn from_str(text: &str) -> Result<Self, String> {
        let is_separator =
            |letter: char| letter.is_whitespace() || ",:;-_\"'\u{FEFF}".contains(letter);
        let (letters, mut nibbles) = (Vec::from_iter(text.chars()), Vec::new());
        let mut at = 0;
        while let Some(&letter) = letters.get(at) {
            let starts_word = at == 0 || is_separator(letters[at - 1]);
            if starts_word && matches!(letters[at..], ['0', 'x' | 'X', ..]) {
                at += 1;
            } else if let Some(digit) = letter.to_digit(16) {
                nibbles.push(digit as u8);
            } else if !is_separator(letter) {
                return Err(format!("Letter {}, {letter:?}, is not a hex digit.", at + 1));
            }
            at += 1;
        }
        let bytes =
            nibbles.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)).collect();
        if nibbles.is_empty() {
            Err("There is no hex digit.".into())
        } else {
            Ok(Self { bytes, digits: nibbles.len() })
        }
    }
}

impl Hex {
    /// Writes bytes in capitals, as balise tools do.
    pub fn spell(bytes: &[u8]) -> String {
        crate::hex(bytes).to_uppercase()
    }
}
