//! The lines of the interlocking's log.

use pointwork_vital::interlocking::{Command, Refusal};
use pointwork_vital::telegram::route_state::State;

use super::Denial;
use crate::codes::NamedControlTable;

pub fn verdict(
    named: &NamedControlTable<'_>,
    command: Command,
    outcome: Result<(), Denial>,
) -> String {
    let (route, device) = (|own| named.route_name(own), |own| named.device_name(own));
    let asked = match command {
        Command::Set(entry) => format!("Set route {}", route(entry)),
        Command::Cancel(signal) => format!("Cancel the route from {}", device(signal)),
        Command::Throw(machine, state) => format!("Throw {} to {}", device(machine), state.word()),
    };
    let cause = match outcome {
        Ok(()) => return format!("{asked}: accepted."),
        Err(Denial::Mode) => "the other place has control".into(),
        Err(Denial::Logic(refusal)) => match refusal {
            Refusal::Conflict(other) => format!("it conflicts with route {}", route(other)),
            Refusal::Locked { device: own, by } => {
                format!("{} is locked by route {}", device(own), route(by))
            }
            Refusal::OverlapInUse(other) => {
                format!(
                    "it would move the overlap of route {}, which a train relies on",
                    route(other)
                )
            }
            Refusal::Occupied(own) => format!("the section of {} is occupied", device(own)),
            other => other.to_string(),
        },
    };
    format!("{asked}: refused, as {cause}.")
}

/// The routes come as their entries and states.
pub fn changes(
    named: &NamedControlTable<'_>,
    before: &[(usize, State)],
    after: &[(usize, State)],
) -> impl Iterator<Item = String> {
    let changed = after.iter().filter(|own| !before.contains(own)).map(|own| (own.0, own.1.word()));
    let freed = before.iter().filter(|own| after.iter().all(|now| now.0 != own.0));
    (changed.chain(freed.map(|own| (own.0, "free"))))
        .map(|(entry, state)| format!("Route {} is {state}.", named.route_name(entry)))
}
