//! The key that a code's number is pinned under, and its spelling in the file.
//!
//! Projects store this spelling, and unpinned numbers are hashed from it, so it never changes. It
//! borrows no word from any message or table.

use std::fmt;

use super::quoted::{Quoted, unquote};
use super::routes::LOST;
use crate::lab::{Lie, Machine};
use crate::{Id, Side};

/// Separates the parts of a key. Ids are quoted in a key, so no id holds a raw tab.
const SEPARATOR: char = '\t';
const ROUTE_FUNCTIONS: [&str; 3] = ["RTE", "TTC", "RSC"];
const SECTION_PREFIX: &str = "TS-";
const LIES: [(Lie, &str); 4] = [
    (Lie::Left, "left"),
    (Lie::Right, "right"),
    (Lie::Passable, "passable"),
    (Lie::Derailing, "derailing"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct PinKey {
    /// The code's function, such as `RSC`.
    pub function: String,
    pub subject: PinSubject,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum PinSubject {
    #[default]
    Station,
    /// A section, by its id.
    Section(String),
    /// The plain track between two bounds.
    Interval(Id, Id),
    Signal(Id),
    /// A machine with its normal position, since the codes would mean the opposite with the other.
    Machine(Machine, Lie),
    /// A route with the legs that it takes at facing points. A lost route has one or more marks.
    Route {
        start: Id,
        end: Id,
        facing: Vec<(Machine, Side)>,
        lost_marks: usize,
    },
}

impl PinKey {
    /// Reads a key. `None` for a text that Pointwork did not write.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split(SEPARATOR);
        let head = parts.next()?;
        let (function, ids) = head.split_once(' ').unwrap_or((head, ""));
        let subject = match (unquote(ids), parts.clone().next()) {
            (None, _) if ids.is_empty() => PinSubject::Station,
            (None, _) => PinSubject::Section(ids.into()),
            (Some((signal, "")), None) => PinSubject::Signal(signal),
            (Some((start, rest)), _) if rest.starts_with(' ') => {
                let (end, _) = unquote(&rest[1..])?;
                if ROUTE_FUNCTIONS.contains(&function) {
                    let (marks, legs): (Vec<_>, _) =
                        parts.partition(|part| *part == LOST.to_string());
                    let facing = legs.into_iter().map(parse_leg).collect::<Option<_>>()?;
                    PinSubject::Route { start, end, facing, lost_marks: marks.len() }
                } else {
                    PinSubject::Interval(start, end)
                }
            }
            (Some(_), normal) => PinSubject::Machine(
                parse_machine(ids)?,
                parse_lie(normal?.strip_prefix("normal ")?)?,
            ),
        };
        Some(Self { function: function.into(), subject }).filter(|key| key.to_string() == text)
    }

    /// The key's function and its subject's ids. The variants of a route share one head.
    pub fn head(&self) -> String {
        let text = self.to_string();
        text.split(SEPARATOR).next().unwrap_or_default().trim_end().into()
    }

    /// What an unpinned number is hashed from: the head, and the legs that tell a route's variant.
    pub fn seed(&self, variant_legs: &[(Machine, Side)]) -> String {
        variant_legs.iter().fold(self.head(), |seed, leg| format!("{seed} {}", spell_leg(leg)))
    }
}

impl PinSubject {
    /// The elements that the subject names. Those within a section's id are left to
    /// [`renamed_section`].
    pub fn ids_mut(&mut self) -> Vec<&mut Id> {
        match self {
            Self::Station | Self::Section(_) => Vec::new(),
            Self::Interval(one, other) => vec![one, other],
            Self::Signal(id) | Self::Machine(Machine { id, .. }, _) => vec![id],
            Self::Route { start, end, facing, .. } => {
                let points = facing.iter_mut().map(|(machine, _)| &mut machine.id);
                [start, end].into_iter().chain(points).collect()
            }
        }
    }

    /// The subject of a route, from its spelling without a function.
    pub fn parse_route(text: &str) -> Option<Self> {
        Some(PinKey::parse(&format!("{} {text}", ROUTE_FUNCTIONS[0]))?.subject)
    }
}

/// A section's id, once the elements that it is named after have other ids.
pub fn renamed_section(section: &str, rename: impl Fn(&str) -> String) -> String {
    let Some(ids) = section.strip_prefix(SECTION_PREFIX) else { return section.into() };
    format!("{SECTION_PREFIX}{}", Vec::from_iter(ids.split('-').map(rename)).join("-"))
}

impl fmt::Display for PinKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.subject {
            PinSubject::Station => f.write_str(&self.function),
            PinSubject::Section(id) => write!(f, "{} {}", self.function, id.trim_end()),
            PinSubject::Interval(..)
            | PinSubject::Signal(_)
            | PinSubject::Machine(..)
            | PinSubject::Route { .. } => write!(f, "{} {}", self.function, self.subject),
        }
    }
}

impl fmt::Display for PinSubject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Station => Ok(()),
            Self::Section(id) => f.write_str(id),
            Self::Interval(one, other) => write!(f, "{} {}", Quoted(one), Quoted(other)),
            Self::Signal(id) => Quoted(id).fmt(f),
            Self::Machine(machine, normal) => {
                write!(f, "{}{SEPARATOR}normal {}", spell_machine(machine), spell_lie(*normal))
            }
            Self::Route { start, end, facing, lost_marks } => {
                write!(f, "{} {}", Quoted(start), Quoted(end))?;
                facing.iter().try_for_each(|leg| write!(f, "{SEPARATOR}{}", spell_leg(leg)))?;
                (0..*lost_marks).try_for_each(|_| write!(f, "{SEPARATOR}{LOST}"))
            }
        }
    }
}

fn spell_machine(Machine { id, blades }: &Machine) -> String {
    let id = Quoted(id);
    blades.map_or_else(|| id.to_string(), |end| format!("{id}.{end}"))
}

fn spell_lie(lie: Lie) -> &'static str {
    LIES.iter().find(|(known, _)| *known == lie).map_or("", |(_, word)| word)
}

fn spell_leg((machine, side): &(Machine, Side)) -> String {
    format!("{} {}", spell_machine(machine), spell_lie(Lie::toward(*side)))
}

fn parse_machine(text: &str) -> Option<Machine> {
    let (id, rest) = unquote(text)?;
    Some(Machine { id, blades: rest.strip_prefix('.').and_then(|end| end.chars().next()) })
}

fn parse_lie(text: &str) -> Option<Lie> {
    LIES.iter().find(|(_, word)| *word == text).map(|(lie, _)| *lie)
}

fn parse_leg(text: &str) -> Option<(Machine, Side)> {
    let (machine, side) = text.rsplit_once(' ')?;
    Some((parse_machine(machine)?, parse_lie(side)?.side()?))
}
