//! How an id is written within a pin's key. Projects store this spelling, so it never changes.

use std::fmt::{self, Write};

use crate::Id;

/// Displays an id in double quotes, with the escapes of a Rust string literal.
pub struct Quoted<'a>(pub &'a Id);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for letter in self.0.chars() {
            match letter {
                '\n' => f.write_str(r"\n"),
                '\r' => f.write_str(r"\r"),
                '\t' => f.write_str(r"\t"),
                '\0' => f.write_str(r"\0"),
                '"' | '\\' => write!(f, "\\{letter}"),
                _ if is_written_as_itself(letter) => f.write_char(letter),
                _ => write!(f, "\\u{{{:x}}}", u32::from(letter)),
            }?;
        }
        f.write_char('"')
    }
}

/// False for a character that is invisible, or that combines with the one before it. Beyond ASCII,
/// this asks the standard library's Unicode tables, as release 1 did.
fn is_written_as_itself(letter: char) -> bool {
    matches!(letter, ' '..='~') || letter.escape_debug().len() == 1
}

/// Reads a [`Quoted`] id, and returns the text after it too.
pub fn unquote(text: &str) -> Option<(Id, &str)> {
    let (mut letters, mut id) = (text.strip_prefix('"')?.chars(), String::new());
    loop {
        id.push(match letters.next()? {
            '"' => return Some((id.into(), letters.as_str())),
            '\\' => match letters.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (digits, rest) = letters.as_str().strip_prefix('{')?.split_once('}')?;
                    letters = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                escaped => escaped,
            },
            letter => letter,
        });
    }
}
