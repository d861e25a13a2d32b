//! Finds the code of a section, a device or a route in an image's code list.

use std::collections::BTreeMap;
use std::fmt;

use pointwork_image::records::Code;
use pointwork_image::{ControlTable, Payload};
use pointwork_vital::interlocking::State;
use pointwork_vital::route_name;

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

    /// The code of each subject that has one with this function, and the subject's position in
    /// `subjects`.
    pub fn of_each<'s>(
        &self,
        function: &str,
        subjects: impl Iterator<Item = Subject<'s>>,
    ) -> impl Iterator<Item = (CodeEntry<'a>, usize)> {
        subjects
            .enumerate()
            .filter_map(move |(at, subject)| Some((self.find(function, subject)?, at)))
    }
}

/// A control table with the texts of its image.
#[derive(Clone, Copy, Debug)]
pub struct NamedControlTable<'a> {
    pub payload: Payload<'a>,
    pub table: ControlTable<'a>,
}

impl<'a> NamedControlTable<'a> {
    pub fn text(&self, slice: pointwork_image::records::Slice) -> &'a str {
        self.payload.text(slice).unwrap_or_default()
    }

    pub fn sections(&self) -> impl Iterator<Item = Subject<'a>> {
        self.table.sections.iter().map(|section| Subject::Section(self.text(section.id)))
    }

    pub fn devices(&self) -> impl Iterator<Item = Subject<'a>> {
        self.table
            .devices
            .iter()
            .map(|device| Subject::Device(self.text(device.id), slip_end(device.kind)))
    }

    /// A route for each entry of the control table.
    pub fn routes(&self) -> impl Iterator<Item = Subject<'a>> {
        let id_of =
            |number| self.payload.endpoint(number).map_or("", |endpoint| self.text(endpoint.id));
        let train =
            self.payload.routes.iter().map(move |route| (id_of(route.end.get()), route.index));
        let shunting =
            self.table.shunting_routes.iter().map(|route| (self.text(route.end), route.index));
        train.chain(shunting).zip(self.table.entries).map(|((end, index), entry)| Subject::Route {
            start: self.text(self.table.devices[entry.signal.get() as usize].id),
            end,
            index: index.get(),
        })
    }

    pub fn device_name(&self, device: usize) -> String {
        let Some(record) = self.table.devices.get(device) else { return "?".into() };
        let end = slip_end(record.kind).map(|end| format!(".{end}")).unwrap_or_default();
        format!("{}{end}", self.text(record.name))
    }

    pub fn route_name(&self, entry: usize) -> String {
        let Some(Subject::Route { end, index, .. }) = self.routes().nth(entry) else {
            return "?".into();
        };
        let endpoints = self.payload.endpoints.iter().map(|endpoint| (endpoint.id, endpoint.name));
        let mut named =
            endpoints.chain(self.table.devices.iter().map(|device| (device.id, device.name)));
        let end =
            named.find(|&(id, _)| self.text(id) == end).map_or(end, |(_, name)| self.text(name));
        let start = self.device_name(self.table.entries[entry].signal.get() as usize);
        route_name(start, end, index).to_string()
    }
}

fn slip_end(kind: u8) -> Option<char> {
    match kind {
        2 => Some('a'),
        3 => Some('b'),
        _ => None,
    }
}
