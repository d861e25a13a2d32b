//! Finds the code of a section, a device or a route in an image's code list.
//!
//! An image says what each code stands for in its `MEAN` section. Only an image without that
//! section is read by its words, in [`release_1`].

mod release_1;

use std::collections::BTreeMap;

use pointwork_image::records::Code;
use pointwork_image::{CodeFunction, CodeSubject, Meaning, Meanings, Payload, Refusal, Zone};
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::State;

use crate::control_table::NamedControlTable;
use crate::{BootError, Subject};

#[derive(Clone, Copy, Debug)]
pub struct CodeEntry<'a> {
    pub number: u16,
    /// The name of the code's subject, for the log.
    pub name: &'a str,
    /// The machine's two states, if the code is about a machine.
    pub positions: Option<Positions>,
}

#[derive(Clone, Copy, Debug)]
pub struct Positions {
    pub normal: State,
    pub reverse: State,
}

/// The code of a zone, with the zone's sections. They are `None` if any cannot be found.
pub type ZoneCode = (u16, Option<Vec<SectionIndex>>);

/// One of an image's three code lists.
#[derive(Clone, Debug)]
pub enum Codes<'a> {
    ByMeaning(CodesByMeaning<'a>),
    ByWords(release_1::CodesByWords<'a>),
}

impl<'a> Codes<'a> {
    /// `codes` are the records of one list.
    pub fn new(payload: &Payload<'a>, codes: &[Code]) -> Result<Self, BootError> {
        Ok(match payload.meanings().map_err(Refusal::from)? {
            Some(meanings) => Self::ByMeaning(CodesByMeaning::new(payload, codes, meanings)),
            None => Self::ByWords(release_1::CodesByWords::new(payload, codes)),
        })
    }

    pub fn find(&self, function: CodeFunction, subject: Subject<'_>) -> Option<CodeEntry<'a>> {
        match self {
            Self::ByMeaning(codes) => codes.find(function, subject),
            Self::ByWords(codes) => codes.find(function, subject),
        }
    }

    /// The code of each subject that has one with this function, and the subject's index.
    pub fn of_each<'s, I>(
        &self,
        function: CodeFunction,
        subjects: impl Iterator<Item = (I, Subject<'s>)>,
    ) -> impl Iterator<Item = (CodeEntry<'a>, I)> {
        subjects.filter_map(move |(index, subject)| Some((self.find(function, subject)?, index)))
    }

    /// How many codes have this function, which must not be that of zones.
    pub fn count(&self, function: CodeFunction) -> usize {
        match self {
            Self::ByMeaning(codes) => {
                codes.entries.iter().filter(|(key, _)| key.0 == function).count()
            }
            Self::ByWords(codes) => codes.count(function),
        }
    }

    pub fn zones(&self, named: &NamedControlTable<'_>) -> Vec<ZoneCode> {
        match self {
            Self::ByMeaning(codes) => codes.zones(named),
            Self::ByWords(codes) => codes.zones(named),
        }
    }
}

#[derive(Clone, Debug)]
pub struct CodesByMeaning<'a> {
    /// The codes of everything but zones, sorted by function and subject.
    entries: Vec<((CodeFunction, Subject<'a>), CodeEntry<'a>)>,
    /// The zones with their codes, in the order in which they are reported.
    zones: Vec<(&'a Code, Zone<'a>)>,
}

impl<'a> CodesByMeaning<'a> {
    fn new(payload: &Payload<'a>, codes: &[Code], meanings: Meanings<'a>) -> Self {
        let list = codes.first().map(|code| code.list);
        let (mut entries, mut zones) = (Vec::new(), Vec::new());
        for Meaning { code, function, subject, .. } in
            meanings.iter().filter(|meaning| Some(meaning.code.list) == list)
        {
            let (subject, positions) = match subject {
                CodeSubject::Station => (Subject::Station, None),
                CodeSubject::Section(id) => (Subject::Section(id), None),
                CodeSubject::Signal(id) => (Subject::Device(id, None), None),
                CodeSubject::Machine { id, kind, normal, reverse } => {
                    (Subject::Device(id, kind.slip_end()), Some(Positions { normal, reverse }))
                }
                CodeSubject::Route { start, end, index } => {
                    (Subject::Route { start, end, index }, None)
                }
                CodeSubject::Zone(zone) => {
                    zones.push((code, zone));
                    continue;
                }
                // A code that a unit does not know is never sent, and is refused as a command.
                _ => continue,
            };
            let name = payload.text(code.subject).unwrap_or_default();
            entries.push((
                (function, subject),
                CodeEntry { number: code.number.get(), name, positions },
            ));
        }
        entries.sort_by_key(|&(key, _)| key);
        // The same order as without meanings, so that a link carries the same frames.
        zones.sort_by_key(|(code, _)| payload.text(code.key));
        Self { entries, zones }
    }

    fn find(&self, function: CodeFunction, subject: Subject<'_>) -> Option<CodeEntry<'a>> {
        let position = self.entries.binary_search_by_key(&(function, subject), |&(key, _)| key);
        Some(self.entries[position.ok()?].1)
    }

    fn zones(&self, named: &NamedControlTable<'_>) -> Vec<ZoneCode> {
        let index_of = BTreeMap::from_iter(named.sections().map(|(index, id)| (id, index)));
        let sections = |zone: Zone<'a>| {
            zone.section_ids().map(|id| index_of.get(&Subject::Section(id)).copied()).collect()
        };
        self.zones.iter().map(|&(code, zone)| (code.number.get(), sections(zone))).collect()
    }
}
