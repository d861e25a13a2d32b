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
    Signals,
    Routes,
}

const OCCUPIED: &str = "1 occupied, 0 clear";
const HOLDS: &str = "1 yes, 0 no";
const PROCEED: &str = "1 proceed, 0 stop";
const ROUTE_STATE: &str = "0 free, 1 setting, 2 locked, 3 cleared, 4 occupied, 5 releasing";
const ORDER: &str = "1 do it";

impl List {
    pub(super) fn functions(self) -> Vec<Function> {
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
}
