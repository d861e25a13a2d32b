//! The result of a proof.

use std::fmt;

use pointwork_layout::{Id, RouteKey};
use serde::{Deserialize, Serialize};

use crate::Counterexample;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub result: Verdict,
    pub properties: Vec<Property>,
    /// What the proof takes for granted, in an engineer's words.
    pub assumptions: Vec<String>,
    /// The places at which this layout gets less than the properties say.
    pub exceptions: Vec<Exception>,
    pub size: Size,
    /// There is one exactly if the result is "violated".
    #[serde(skip)]
    pub counterexample: Option<Counterexample>,
}

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Proved,
    /// Neither a proof nor a run that breaks the property was found.
    Undecided,
    Violated,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Property {
    pub name: PropertyKind,
    /// The name of the section, device, route or local area.
    pub subject: String,
    pub place: Place,
    pub result: Verdict,
    /// What goes wrong, if the property is violated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PropertyKind {
    NoCollision,
    NoMovementUnderTrain,
    NoDerailment,
    SafeProceed,
    SafeClear,
    SafeIndication,
    RestartFreesNothing,
    BlockHolds,
    LocalAreaSafe,
    RouteWorks,
    LocalAreaWorks,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    /// A section, by its id.
    Section(String),
    Element(Id),
    Route(RouteKey),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exception {
    pub element: Id,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Size {
    pub variables: usize,
    pub lemmas_proved: usize,
    /// Of the usual lemmas. Blind guesses that fail are not counted.
    pub lemmas_dropped: usize,
}

impl PropertyKind {
    /// What the property says of each of its subjects.
    pub const fn statement(self) -> &'static str {
        match self {
            Self::NoCollision => {
                "No two trains meet in a section, from any direction, or from the side at a junction. Only a move on sight runs up to vehicles, and only to ones that stand."
            }
            Self::NoMovementUnderTrain => {
                "No points or derailer begin to move under a train, or move ahead of one that can no longer stop."
            }
            Self::NoDerailment => {
                "No train runs through points that lie wrong, or over a derailer."
            }
            Self::SafeProceed => {
                "A signal shows proceed only while its way and overlap are locked and clear, nothing stands foul of them, every flank is shut, and it has not been cancelled."
            }
            Self::SafeClear => {
                "A signal shows clear only while the next main signal shows proceed."
            }
            Self::SafeIndication => {
                "A signal shows one speed, which its way allows and which does not fall before a train. Its direction and the speed that it announces are right."
            }
            Self::RestartFreesNothing => "A restart frees no device.",
            Self::BlockHolds => {
                "A block lasts until it is lifted. Meanwhile no blocked machine is driven, and no signal permits a move over what is blocked."
            }
            Self::LocalAreaSafe => {
                "While shunters may move in a local area, its bounds are shut, and no train runs into it or relies on it for a flank."
            }
            Self::RouteWorks => "Every allowed route can be set, run and freed.",
            Self::LocalAreaWorks => "Every local area can be handed over, worked and returned.",
        }
    }
}

impl fmt::Display for PropertyKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
