//! The code lists of the Type I and Type II links.

mod pins;
mod retired;
mod subjects;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use pointwork_layout::follow::PinKey;
use pointwork_layout::{Code, Diagnostic, Edit, Id, ObjectKind, PinnedCodes, Project, follow};

use crate::{Compilation, numbering};
pub(crate) use retired::newly_retired;
use subjects::{Subject, Subjects};

/// One of the code lists. Each list is numbered separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Type1,
    Indications,
    Commands,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    pub code: &'static str,
    pub title: &'static str,
    pub sender: &'static str,
    pub states: &'static str,
    about: About,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum About {
    Station,
    Sections,
    RouteSections,
    Intervals,
    Machines,
    Signals,
    Routes,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkCode {
    pub number: u16,
    pub is_pinned: bool,
    pub function: Function,
    /// A name that is unique in its list, and made of capitals, digits and underscores.
    pub mnemonic: String,
    /// The key that the number is pinned under. It is made of ids, so renaming does not change it.
    pub key: String,
    /// The name of the section, device or route.
    pub subject: String,
    /// The sections that the code sums up, or the normal position of its points.
    pub detail: String,
    pub elements: Vec<Id>,
}

const OCCUPIED: &str = "1 occupied, 0 clear";
const HOLDS: &str = "1 yes, 0 no";
const PROCEED: &str = "1 proceed, 0 stop";
const ROUTE_STATE: &str = "0 free, 1 setting, 2 locked, 3 cleared, 4 occupied, 5 releasing";
const ORDER: &str = "1 do it";

impl List {
    pub const ALL: [Self; 3] = [Self::Type1, Self::Indications, Self::Commands];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Type1 => "Type I codes",
            Self::Indications => "Type II indications",
            Self::Commands => "Type II commands",
        }
    }

    fn functions(self) -> Vec<Function> {
        use About::*;
        let from = |sender| {
            move |(code, title, states, about)| Function { code, title, sender, states, about }
        };
        let (signals, routes) =
            (("SIG", "Signal", PROCEED, Signals), ("RTE", "Route", ROUTE_STATE, Routes));
        let circuits = ("TC", "Track circuit", OCCUPIED, Sections);
        match self {
            Self::Type1 => {
                let sums = [
                    ("TTC", "Total of a route's track circuits", OCCUPIED, RouteSections),
                    ("IZC", "Interval zone check", OCCUPIED, Intervals),
                ];
                [circuits]
                    .into_iter()
                    .chain(sums)
                    .map(from("ATC"))
                    .chain([signals, routes].map(from("interlocking")))
                    .collect()
            }
            Self::Indications => [
                ("LOC", "Local mode", HOLDS, Station),
                ("CTC", "Centre mode", HOLDS, Station),
                ("CMR", "Centre mode is requested", HOLDS, Station),
                ("SNI", "Lies normal", HOLDS, Machines),
                ("SRN", "Moves from reverse to normal", HOLDS, Machines),
                ("SNR", "Moves from normal to reverse", HOLDS, Machines),
                ("SRI", "Lies reverse", HOLDS, Machines),
                circuits,
                signals,
                routes,
            ]
            .map(from("interlocking"))
            .into(),
            Self::Commands => [
                ("CMC", "Request centre mode", ORDER, Station),
                ("LMC", "Hand over to local mode", ORDER, Station),
                ("SNC", "Throw to normal", ORDER, Machines),
                ("SRC", "Throw to reverse", ORDER, Machines),
                ("RSC", "Set the route", ORDER, Routes),
                ("RCC", "Cancel the route from the signal", ORDER, Signals),
            ]
            .map(from("CTC"))
            .into(),
        }
    }

    fn pins(self, all: &PinnedCodes) -> &BTreeMap<String, u16> {
        match self {
            Self::Type1 => &all.type_1,
            Self::Indications => &all.type_2_indications,
            Self::Commands => &all.type_2_commands,
        }
    }

    /// The list's codes, by function and then by subject. It fails if 16 bits cannot number them
    /// all.
    pub fn codes(
        self,
        project: &Project,
        compilation: &Compilation,
    ) -> Result<Vec<LinkCode>, Diagnostic> {
        let followed = follow::pins(project, project.pinned_codes.clone());
        let pins = self.pins(&followed);
        let (subjects, pin_keys) = self.subjects(&Subjects::new(project, compilation));
        let pinned = pins::find(&pin_keys, pins, &compilation.control.sections);
        let seeds =
            pin_keys.iter().zip(&subjects).map(|(key, (_, subject))| key.seed(&subject.telling));
        let seeds = Vec::from_iter(seeds);
        let keys = Vec::from_iter(seeds.iter().map(String::as_str).zip(pinned.iter().copied()));
        let numbers =
            numbering::assign(&keys, pins.values().copied(), 1..=u16::MAX).ok_or_else(|| {
                let message = format!(
                    "The {} need {} numbers beside those retired, and a code has 65,535.",
                    self.title(),
                    keys.len()
                );
                Diagnostic::error(Code::TooManyCodes, message)
                    .hint("Divide the layout among several projects.")
            })?;

        let named = subjects
            .iter()
            .zip(&numbers)
            .map(|((function, subject), &number)| (function.code, &*subject.name, number.into()));
        let mnemonics = mnemonics(&Vec::from_iter(named));
        let spellings =
            Vec::from_iter(mnemonics.into_iter().zip(pin_keys.iter().map(PinKey::to_string)));
        let codes = subjects.into_iter().zip(spellings).enumerate().map(
            |(at, ((function, subject), (mnemonic, key)))| LinkCode {
                number: numbers[at],
                is_pinned: pinned[at].is_some(),
                function,
                mnemonic,
                key,
                subject: subject.name,
                detail: subject.detail,
                elements: subject.elements,
            },
        );
        Ok(codes.collect())
    }

    /// What each code of the list is about, and the key that it is pinned under.
    fn subjects(self, all: &Subjects<'_>) -> (Vec<(Function, Subject)>, Vec<PinKey>) {
        let of_function = |function: Function| {
            all.of(function.about).into_iter().map(move |subject| (function, subject))
        };
        let subjects = Vec::from_iter(self.functions().into_iter().flat_map(of_function));
        let key = |(function, subject): &(Function, Subject)| PinKey {
            function: function.code.into(),
            subject: subject.pin.clone(),
        };
        let keys = subjects.iter().map(key).collect();
        (subjects, keys)
    }
}

/// A mnemonic for each function, name and unique number: the function and the name's words, in
/// capitals. Mnemonics that would be alike end in two underscores and their number.
pub fn mnemonics(items: &[(&str, &str, u32)]) -> Vec<String> {
    let plain = |&(function, name, _): &(&str, &str, u32)| {
        let words = name
            .strip_prefix("TS-")
            .unwrap_or(name)
            .split(|letter: char| !letter.is_ascii_alphanumeric());
        words
            .filter(|word| !word.is_empty())
            .fold(function.into(), |text: String, word| text + "_" + &word.to_ascii_uppercase())
    };
    let (plain, mut seen) = (Vec::from_iter(items.iter().map(plain)), HashSet::default());
    let shared = HashSet::from_iter(plain.iter().filter(|&spelling| !seen.insert(spelling)));
    plain
        .iter()
        .zip(items)
        .map(|(spelling, item)| {
            if shared.contains(spelling) {
                format!("{spelling}__{}", item.2)
            } else {
                spelling.clone()
            }
        })
        .collect()
}

/// The edit that stores every code's and balise group's present number in the project.
pub fn pin_numbers(project: &Project, compilation: &Compilation) -> Result<Edit, Diagnostic> {
    let mut pins = follow::pins(project, project.pinned_codes.clone());
    let mut retired = BTreeSet::new();
    let stores = [&mut pins.type_1, &mut pins.type_2_indications, &mut pins.type_2_commands];
    for (list, store) in List::ALL.into_iter().zip(stores) {
        let codes = list.codes(project, compilation)?;
        // A number that has passed to a new key leaves its old one.
        let in_use = HashSet::from_iter(codes.iter().map(|code| code.number));
        store.retain(|_, number| !in_use.contains(number));
        retired.extend(store.keys().cloned());
        store.extend(codes.into_iter().map(|code| (code.key, code.number)));
    }
    pins.retired = retired;
    let pins = follow::pins(project, pins);
    let groups = compilation.balises.iter().filter_map(|group| {
        let mut object = project.objects[group.object].clone();
        let ObjectKind::BaliseGroup(stored) = &mut object.kind else { return None };
        stored.number.replace(group.number).is_none().then(|| Edit::Replace(object.into()))
    });
    let codes = (pins != project.pinned_codes).then_some(Edit::PinnedCodes(pins));
    Ok(Edit::Sequence(groups.chain(codes).collect()))
}

pub(crate) fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for list in List::ALL {
        let mut holders = BTreeMap::new();
        for (key, &number) in list.pins(&project.pinned_codes) {
            if let Some(other) = holders.insert(number, key) {
                let message = format!(
                    "Among the {}, {other:?} and {key:?} are both pinned to {number}.",
                    list.title()
                );
                diagnostics.push(Diagnostic::error(Code::InvalidValue, message));
            }
        }
    }
}
