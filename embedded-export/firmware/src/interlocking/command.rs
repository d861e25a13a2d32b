//! Reads the interlocking's lines. An id is the rest of its line, so it may hold spaces.

use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Role};
use thiserror::Error;

use super::names::{Item, Names};
use super::trackside::{Occupancy, Selection};

/// The console is deaf while cycles run, so a line asks for at most an hour of them.
const MAX_CYCLES: u32 = 36_000;

const STATES: [State; 6] =
    [State::Left, State::Right, State::Passable, State::Derailing, State::Proceed, State::Stop];

pub enum Command {
    Section(Selection, Occupancy),
    Device(Selection, Option<State>),
    /// `acceptance` is the role of the variable that answers the order.
    Order {
        order: Label,
        acceptance: Role,
    },
    Run {
        cycles: u32,
    },
    Restart,
    Outputs,
    Aspects,
    Indicators,
    States,
}

#[derive(Clone, Copy, Debug, Error)]
pub enum LineError<'a> {
    #[error(
        "say `section STATE ID`, `sections STATE`, `device STATE ID`, `devices STATE`, \
         `set ROUTE`, `cancel SIGNAL`, `throw STATE ID`, `block KIND ID`, `unblock KIND ID`, \
         `free ROUTE`, `force STATE ID`, `overlap NUMBER ROUTE`, `hand-over ID`, `give-back ID`, \
         `throw-locally STATE ID`, `run CYCLES`, `restart`, `outputs`, `aspects`, `indicators`, \
         `states`, `telegram MS HEX`, `routes MS` or `quit`"
    )]
    Malformed,
    #[error("a section is `clear`, `occupied` or `reported`")]
    BadOccupancy,
    #[error("a device is `left`, `right`, `passable`, `derailing`, `proceed`, `stop` or `lost`")]
    BadDetection,
    #[error("a machine is thrown `left`, `right`, `passable` or `derailing`")]
    BadPosition,
    #[error("the line names no device that has this state")]
    NoSuchState,
    #[error("the cycles are a number from 1 to {MAX_CYCLES}")]
    BadCycles,
    #[error("there is no {0} `{1}`")]
    Unknown(Item, &'a str),
    #[error("more than one {0} is called `{1}`")]
    Ambiguous(Item, &'a str),
}

impl Command {
    pub fn parse<'l>(line: &'l str, names: Names<'_>) -> Result<Self, LineError<'l>> {
        let (verb, rest) = split_word(line);
        let (word, id) = split_word(rest);
        let one = |item| names.find(item, id).map(Selection::One);
        Ok(match (verb, !word.is_empty(), !id.is_empty()) {
            ("section", true, true) => Self::Section(one(Item::Section)?, occupancy(word)?),
            ("sections", true, false) => Self::Section(Selection::All, occupancy(word)?),
            ("device", true, true) => Self::Device(one(Item::Device)?, detection(word)?),
            ("devices", true, false) => Self::Device(Selection::All, detection(word)?),
            ("set", true, _) => Self::Order {
                order: Label::new(Role::SetOrder, names.find(Item::Route, rest)?),
                acceptance: Role::SetAccepted,
            },
            ("cancel", true, _) => Self::Order {
                order: Label::new(Role::CancelOrder, names.find(Item::Device, rest)?),
                acceptance: Role::CancelAccepted,
            },
            ("throw" | "force" | "throw-locally", true, true) => {
                let role = match verb {
                    "throw" => Role::ThrowOrder,
                    "force" => Role::ForceOrder,
                    _ => Role::LocalThrowOrder,
                };
                Self::Order {
                    order: Label::new(role, names.find(Item::Device, id)?)
                        .with_state(position(word)?),
                    acceptance: Role::ThrowAccepted,
                }
            }
            ("block" | "unblock", true, true) => {
                let (item, role) = match (verb, word) {
                    ("block", "section") => (Item::Section, Role::SectionBlockOrder),
                    ("block", "device") => (Item::Device, Role::DeviceBlockOrder),
                    (_, "section") => (Item::Section, Role::SectionUnblockOrder),
                    (_, "device") => (Item::Device, Role::DeviceUnblockOrder),
                    _ => return Err(LineError::Malformed),
                };
                // Logic that has such an order always takes it.
                Self::Order { order: Label::new(role, names.find(item, id)?), acceptance: role }
            }
            ("free", true, _) => Self::Order {
                order: Label::new(Role::FreeOrder, names.find(Item::Route, rest)?),
                acceptance: Role::CancelDue,
            },
            ("overlap", true, true) => Self::Order {
                order: Label {
                    detail: word.parse().or(Err(LineError::Malformed))?,
                    ..Label::new(Role::ChooseOrder, names.find(Item::Route, id)?)
                },
                acceptance: Role::SetAccepted,
            },
            ("hand-over", true, _) => Self::Order {
                order: Label::new(Role::HandOverOrder, names.find(Item::Device, rest)?),
                acceptance: Role::AreaAccepted,
            },
            ("give-back", true, _) => Self::Order {
                order: Label::new(Role::ReturnOrder, names.find(Item::Device, rest)?),
                acceptance: Role::ReturnOrder,
            },
            ("run", true, false) => Self::Run { cycles: cycles(word)? },
            ("restart", false, _) => Self::Restart,
            ("outputs", false, _) => Self::Outputs,
            ("aspects", false, _) => Self::Aspects,
            ("indicators", false, _) => Self::Indicators,
            ("states", false, _) => Self::States,
            _ => return Err(LineError::Malformed),
        })
    }
}

/// The first word, and all that follows it.
fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    (word, rest.trim_ascii_start())
}

fn occupancy(word: &str) -> Result<Occupancy, LineError<'static>> {
    match word {
        "clear" => Ok(Occupancy::Clear),
        "occupied" => Ok(Occupancy::Occupied),
        "reported" => Ok(Occupancy::Reported),
        _ => Err(LineError::BadOccupancy),
    }
}

fn detection(word: &str) -> Result<Option<State>, LineError<'static>> {
    if word == "lost" { Ok(None) } else { state(word).map(Some).ok_or(LineError::BadDetection) }
}

fn position(word: &str) -> Result<State, LineError<'static>> {
    state(word).filter(|state| state.is_of_machine()).ok_or(LineError::BadPosition)
}

fn state(word: &str) -> Option<State> {
    STATES.into_iter().find(|state| state.word() == word)
}

fn cycles(word: &str) -> Result<u32, LineError<'static>> {
    word.parse().ok().filter(|count| (1..=MAX_CYCLES).contains(count)).ok_or(LineError::BadCycles)
}
