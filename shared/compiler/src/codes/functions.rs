//! What the codes of each list report or order.

use super::List;

/// One kind of code. A list has a code of this kind for each of the function's subjects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// The abbreviation, such as `RSC`. Pinned numbers are stored under it, so it never changes.
    pub code: &'static str,
    pub title: &'static str,
    /// The unit that sends such codes.
    pub sender: &'static str,
    /// What each value means, in words for people.
    pub states: &'static str,
    state_words: StateWords,
    pub(super) about: About,
}

/// The subjects of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum About {
    Station,
    Sections,
    /// The sections of each train route, taken together.
    RouteSections,
    /// Each run of sections that hold no junction.
    Intervals,
    /// Points, the blades of slips, and derailers.
    Machines,
    /// The machines that are neither fixed nor worked by hand.
    WorkedMachines,
    Signals,
    Routes,
}

impl Function {
    /// What one value means, or `None` if such a code never has that value.
    #[doc(hidden)]
    pub fn state_word(&self, value: u8) -> Option<&'static str> {
        self.state_words.iter().find(|&&(known, _)| known == value).map(|&(_, word)| word)
    }
}

/// Each value of a code with its meaning.
type StateWords = &'static [(u8, &'static str)];

/// Gives the same states twice: as a legend for people, and as [`StateWords`].
macro_rules! states {
    ($first:literal $first_word:literal $(, $value:literal $word:literal)*) => {
        (
            concat!($first, " ", $first_word $(, ", ", $value, " ", $word)*),
            &[($first, $first_word) $(, ($value, $word))*],
        )
    };
}

const OCCUPIED: (&str, StateWords) = states!(1 "occupied", 0 "clear");
const HOLDS: (&str, StateWords) = states!(1 "yes", 0 "no");
const PROCEED: (&str, StateWords) = states!(1 "proceed", 0 "stop");
const ROUTE_STATE: (&str, StateWords) =
    states!(0 "free", 1 "setting", 2 "locked", 3 "cleared", 4 "occupied", 5 "releasing");
const ORDER: (&str, StateWords) = states!(1 "do it");

impl List {
    pub(super) fn functions(self) -> Vec<Function> {
        use About::*;
        let from = |sender| {
            move |(code, title, (states, state_words), about)| Function {
                code,
                title,
                sender,
                states,
                state_words,
                about,
            }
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
                ("SNC", "Throw to normal", ORDER, WorkedMachines),
                ("SRC", "Throw to reverse", ORDER, WorkedMachines),
                ("RSC", "Set the route", ORDER, Routes),
                ("RCC", "Cancel the route from the signal", ORDER, Signals),
            ]
            .map(from("CTC"))
            .into(),
        }
    }
}
