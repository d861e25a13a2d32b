//! Finds the code of a section, a device or a route in an image's code list.

use std::collections::BTreeMap;
use std::fmt;

use pointwork_image::Payload;
use pointwork_image::records::Code;
use pointwork_vital::interlocking::State;

/// What a code is about, by the ids of the project's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject<'a> {
    Station,
    Section(&'a str),
    /// A device's id, with `a` or `b` for the blades of a slip.
    Device(&'a str, Option<char>),
    Route {
        start: &'a str,
        end: &'a str,
        index: u32,
    },
}

/// Writes the subject as it appears in a code's key.
impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Station => Ok(()),
            Self::Section(id) => f.write_str(id),
            Self::Device(id, None) => write!(f, "{id:?}"),
            Self::Device(id, Some(end)) => write!(f, "{id:?}.{end}"),
            Self::Route { start, end, index } => write!(f, "{start:?} {end:?} {index}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct CodeEntry<'a> {
    pub number: u16,
    pub function: &'a str,
    pub name: &'a str,
    pub detail: &'a str,
}

impl CodeEntry<'_> {
    /// The normal and the reverse state of the code's machine.
    pub fn states(&self) -> [State; 2] {
        match self.detail {
            "normal is right" => [State::Right, State::Left],
            "normal is derailing" => [State::Derailing, State::Passable],
            _ => [State::Left, State::Right],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Codes<'a>(BTreeMap<String, CodeEntry<'a>>);

impl<'a> Codes<'a> {
    pub fn new(payload: &Payload<'a>, codes: &[Code]) -> Self {
        let listed = codes.iter().map(|code| {
            let [function, key, name, detail] =
                [code.function, code.key, code.subject, code.detail]
                    .map(|slice| payload.text(slice).unwrap_or_default());
            // What follows a tab only keeps a pinned number from passing to something else.
            let head = key.split_once('\t').map_or(key, |(head, _)| head);
            let key = match (function, name.rsplit_once('/')) {
                ("RTE" | "RSC" | "TTC", Some((_, index))) => format!("{head} {index}"),
                ("TC" | "IZC", _) => key.into(),
                _ => head.into(),
            };
            (key, CodeEntry { number: code.number.get(), function, name, detail })
        });
        Self(listed.collect())
    }

    pub fn find(&self, function: &str, subject: Subject<'_>) -> Option<CodeEntry<'a>> {
        self.0.get(format!("{function} {subject}").trim_end()).copied()
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = CodeEntry<'a>> {
        self.0.values().copied()
    }

    /// The code of each subject that has one with this function, and the subject's index.
    pub fn of_each<'s, I>(
        &self,
        function: &str,
        subjects: impl Iterator<Item = (I, Subject<'s>)>,
    ) -> impl Iterator<Item = (CodeEntry<'a>, I)> {
        subjects.filter_map(move |(index, subject)| Some((self.find(function, subject)?, index)))
    }
}
