//! Settles which mark in a number is the decimal one, so that `typed` can read it.

use pointwork_layout::typed::{Entered, could_group};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    fn last_in(number: &str) -> Option<Self> {
        let at = number.rfind(['.', ','])?;
        Some(if number[at..].starts_with('.') { Self::Point } else { Self::Comma })
    }

    fn letter(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}

/// What is known of the marks in one table.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    pub mark: Option<DecimalMark>,
    pub source: MarkSource,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkSource {
    /// The user named the mark, so a number with the other decimal mark is wrong.
    User,
    /// The numbers of a file show the mark. If they do not, the user can name it.
    File,
    /// The numbers of a paste show the mark, and there is no way to name it.
    Paste,
}

fn is_numeric(letter: char) -> bool {
    letter.is_ascii_digit() || letter == '.' || letter == ','
}

/// The decimal marks that a cell proves. `is_small` says that its numbers cannot be in the
/// thousands.
pub fn marks_shown(text: &str, is_small: bool) -> impl Iterator<Item = DecimalMark> {
    text.split(|letter| !is_numeric(letter)).filter_map(move |number| {
        let last = DecimalMark::last_in(number).filter(|_| is_small || !could_group(number))?;
        Some(if number.matches(last.letter()).count() > 1 { last.other() } else { last })
    })
}

impl Notation {
    /// The same text with no doubt left in its numbers.
    pub fn settle(self, text: &str, is_small: bool) -> Entered<String> {
        let text = text.trim_start_matches('\'').replace('’', "'").replace('–', "-").to_lowercase();
        if let Some(named) = self.mark.filter(|_| self.source == MarkSource::User)
            && marks_shown(&text, false).any(|shown| shown != named)
        {
            return Err(format!("“{text}” does not have “{}” as its decimal mark", named.letter()));
        }
        if text.contains('e')
            && let Ok(value) = text.replace(',', ".").parse::<f64>()
        {
            return Ok(value.to_string());
        }
        let pieces = text.split_inclusive(|letter| !is_numeric(letter)).map(|piece| {
            let number = piece.trim_end_matches(|letter| !is_numeric(letter));
            if !could_group(number) {
                Ok(piece.to_owned())
            } else if is_small || self.mark == DecimalMark::last_in(number) {
                Ok(piece.replace(',', "."))
            } else if self.mark.is_some() {
                Ok(piece.replace(['.', ','], ""))
            } else if self.source == MarkSource::Paste {
                Err(format!(
                    "The mark in “{number}” could set off thousands or decimals, and the other \
                     cells do not show which. Leave out a thousands mark, or add a fourth decimal."
                ))
            } else {
                Err(format!(
                    "“{number}” could mean {} or {}; name the decimal mark",
                    number.replace(['.', ','], ""),
                    number.replace(',', ".")
                ))
            }
        });
        pieces.collect()
    }
}
