//! What an import tells people, and how it names a cell.

use std::collections::BTreeMap;
use std::fmt;

use pointwork_layout::ReadError;

/// What an import read, assumed and skipped. Each entry is one line for people to read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    pub read: Vec<String>,
    pub assumed: Vec<String>,
    pub skipped: Vec<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [("read", &self.read), ("assumed", &self.assumed), ("skipped", &self.skipped)];
        for (word, lines) in parts {
            for line in lines {
                writeln!(f, "{word}: {line}")?;
            }
        }
        Ok(())
    }
}

/// Why nothing was applied.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableError {
    pub file: String,
    /// Where the fault is, such as `cell C7` or `sheet “Speeds”, cell C7`.
    pub place: Option<String>,
    pub cause: String,
}

impl TableError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { file: String::new(), place: None, cause: cause.into() }
    }

    pub(crate) fn no_titles() -> Self {
        Self::new(
            "no row has the column titles of a gradient, speed, signal or survey table, such as \
             “Track, From (m), To (m), Speed (km/h)”",
        )
    }

    /// A file that cannot be unpacked or decoded. A line and a column would name no cell, so the
    /// place is left out.
    pub(crate) fn unreadable(error: ReadError) -> Self {
        Self::new(error.cause)
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{}, {place}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for TableError {}

/// The place of a cell. Rows and columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address<'s> {
    pub sheet: Option<&'s str>,
    pub row: usize,
    pub column: usize,
}

impl Address<'_> {
    pub fn error(self, cause: impl Into<String>) -> TableError {
        TableError { place: Some(self.to_string()), ..TableError::new(cause) }
    }
}

impl fmt::Display for Address<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(sheet) = self.sheet {
            write!(f, "sheet “{sheet}”, ")?;
        }
        let places = std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1));
        let letters = Vec::from_iter(places.map(|rest| char::from(b'A' + (rest % 26) as u8)));
        write!(f, "cell {}{}", String::from_iter(letters.iter().rev()), self.row + 1)
    }
}

/// A report in the making. What holds for many cells is said once, with their number.
#[derive(Default)]
pub(crate) struct Notes {
    read: Vec<String>,
    assumed: Mentions,
    skipped: Mentions,
}

impl Notes {
    pub fn read(&mut self, line: String) {
        self.read.push(line);
    }

    pub fn assume(&mut self, place: impl fmt::Display, what: impl Into<String>) {
        self.assumed.add(place, what.into());
    }

    pub fn skip(&mut self, place: impl fmt::Display, why: impl Into<String>) {
        self.skipped.add(place, why.into());
    }

    pub fn into_report(self) -> Report {
        Report { read: self.read, assumed: self.assumed.lines(), skipped: self.skipped.lines() }
    }
}

#[derive(Default)]
struct Mentions(BTreeMap<String, Mention>);

struct Mention {
    order: usize,
    first_place: String,
    others: usize,
}

impl Mentions {
    fn add(&mut self, place: impl fmt::Display, text: String) {
        let order = self.0.len();
        let first = || Mention { order, first_place: place.to_string(), others: 0 };
        self.0.entry(text).and_modify(|mention| mention.others += 1).or_insert_with(first);
    }

    fn lines(self) -> Vec<String> {
        let mut mentions = Vec::from_iter(self.0);
        mentions.sort_by_key(|(_, mention)| mention.order);
        let line = |(text, Mention { first_place, others, .. })| match others {
            0 => format!("{first_place}: {text}"),
            _ => format!("{first_place} and {others} more: {text}"),
        };
        mentions.into_iter().map(line).collect()
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
