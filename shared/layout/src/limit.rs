//! How much input is taken. Each limit is far above what a real network needs.

use std::fmt;

use crate::{Place, ReadError};

/// A limit on input. It displays as the end of a sentence, such as "the limit of 100 levels of
/// nesting".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    FileBytes,
    UnpackedBytes,
    /// Only one block is unpacked at a time, so this bounds the time and not the memory.
    UnpackedPbfBytes,
    /// Levels of nesting. The parsers recurse, and the browser's stack is small. railML needs about
    /// 12.
    Nesting,
    /// XML tags and attributes, JSON values, or what is kept of OpenStreetMap data.
    Items,
    /// The attributes of one XML tag. The parsers compare each with all the others.
    Attributes,
    /// Nodes, tracks, objects and ranges.
    Elements,
    /// Train routes. As many shunting routes are allowed besides.
    Routes,
    /// The edges of all routes, added up.
    RouteEdges,
}

impl Limit {
    /// The largest amount that is allowed.
    pub const fn most(self) -> usize {
        match self {
            Self::FileBytes | Self::UnpackedBytes => 512 << 20,
            Self::UnpackedPbfBytes => 2048 << 20,
            Self::Nesting => 100,
            Self::Items => 20_000_000,
            Self::Attributes => 1000,
            Self::Elements => 1_000_000,
            Self::Routes => 500_000,
            Self::RouteEdges => 10_000_000,
        }
    }

    /// Checks a count against this limit. The error is worded as the cause within a message.
    #[inline]
    pub fn check(self, count: usize) -> Result<(), String> {
        if count > self.most() { Err(format!("it is beyond {self}")) } else { Ok(()) }
    }

    /// As [`check`](Self::check), for what has been counted up to a byte of a text.
    #[inline]
    fn check_at(self, count: usize, text: &str, at: usize) -> Result<(), ReadError> {
        self.check(count).map_err(|cause| ReadError::new(Place::after(&text[..at]), cause))
    }

    /// Holds JSON to the limits before any of it takes memory. Other faults are left to the parser.
    #[doc(hidden)]
    pub fn check_json(text: &str) -> Result<(), ReadError> {
        let (mut depth, mut items, mut bytes) = (0usize, 0, text.bytes().enumerate());
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'"' => {
                    while let Some((_, within)) = bytes.next().filter(|&(_, next)| next != b'"') {
                        if within == b'\\' {
                            bytes.next();
                        }
                    }
                }
                b'[' | b'{' | b',' => {
                    (depth, items) = (depth + usize::from(byte != b','), items + 1);
                    Self::Nesting.check_at(depth, text, at)?;
                    Self::Items.check_at(items, text, at)?;
                }
                b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Ok(())
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (max, megabytes) = (self.most(), self.most() >> 20);
        write!(f, "the limit of ")?;
        match self {
            Self::FileBytes => write!(f, "{megabytes} MB for a file's size"),
            Self::UnpackedBytes | Self::UnpackedPbfBytes => {
                write!(f, "{megabytes} MB for a file's unpacked size")
            }
            Self::Nesting => write!(f, "{max} levels of nesting"),
            Self::Items => write!(f, "{max} items in a file"),
            Self::Attributes => write!(f, "{max} attributes in a tag"),
            Self::Elements => write!(f, "{max} elements in a project"),
            Self::Routes => write!(f, "{max} routes in a project"),
            Self::RouteEdges => write!(f, "{max} edges in all of a project's routes"),
        }
    }
}
