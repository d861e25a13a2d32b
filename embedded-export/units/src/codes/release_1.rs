//! Reads the codes of an image that has no `MEAN` section, by the words of its `CODE` records.
//!
//! This module is frozen. It must go on reading what release 1 wrote, whatever the compiler's
//! wording is now. `docs/images.md` gives the rules, under "Codes without `MEAN`".

use std::collections::BTreeMap;

use pointwork_image::records::Code;
use pointwork_image::{CodeFunction, Payload};
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::State;

use super::{CodeEntry, Positions, ZoneCode};
use crate::Subject;
use crate::control_table::NamedControlTable;

/// The codes of one list, each under its function and its subject in words.
#[derive(Clone, Debug)]
pub struct CodesByWords<'a>(BTreeMap<String, WordedCode<'a>>);

#[derive(Clone, Copy, Debug)]
struct WordedCode<'a> {
    number: u16,
    function: &'a str,
    name: &'a str,
    detail: &'a str,
}

impl<'a> CodesByWords<'a> {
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
            (key, WordedCode { number: code.number.get(), function, name, detail })
        });
        Self(listed.collect())
    }

    pub fn find(&self, function: CodeFunction, subject: Subject<'_>) -> Option<CodeEntry<'a>> {
        let subject = match subject {
            Subject::Station => String::new(),
            Subject::Section(id) => id.into(),
            Subject::Device(id, None) => format!("{id:?}"),
            Subject::Device(id, Some(end)) => format!("{id:?}.{end}"),
            Subject::Route { start, end, index } => format!("{start:?} {end:?} {index}"),
        };
        let code = self.0.get(format!("{} {subject}", function.abbreviation()).trim_end())?;
        let (normal, reverse) = match code.detail {
            "normal is right" => (State::Right, State::Left),
            "normal is derailing" => (State::Derailing, State::Passable),
            _ => (State::Left, State::Right),
        };
        let positions = Some(Positions { normal, reverse });
        Some(CodeEntry { number: code.number, name: code.name, positions })
    }

    pub fn count(&self, function: CodeFunction) -> usize {
        self.0.values().filter(|code| code.function == function.abbreviation()).count()
    }

    pub fn zones(&self, named: &NamedControlTable<'_>) -> Vec<ZoneCode> {
        let by_name = |name| {
            let all = named.table.sections.iter().enumerate();
            let mut namesakes = all.filter(|(_, section)| named.text(section.name) == name);
            let (position, _) = namesakes.next().filter(|_| namesakes.next().is_none())?;
            Some(SectionIndex::new(position))
        };
        let zones = self.0.values().filter(|code| code.function == "IZC");
        zones.map(|code| (code.number, code.detail.split(", ").map(by_name).collect())).collect()
    }
}
