//! The lines of the interlocking's log.

use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::interlocking::{Command, Refusal};

use super::Denial;
use super::operation::area_name;
use super::outputs::Outputs;
use crate::control_table::NamedControlTable;

pub fn verdict(
    named: &NamedControlTable<'_>,
    command: Command,
    outcome: Result<(), Denial>,
) -> String {
    let route = |entry| named.route_name(RouteIndex::new(entry));
    let device = |number| named.device_name(DeviceIndex::new(number));
    let asked = match command {
        Command::Set(entry) => format!("Set route {}", route(entry)),
        Command::Cancel(signal) => format!("Cancel the route from {}", device(signal)),
        Command::Throw(machine, state) => format!("Throw {} to {}", device(machine), state.word()),
    };
    match outcome {
        Ok(()) => format!("{asked}: accepted."),
        Err(denial) => format!("{asked}: refused, as {}.", cause(named, denial)),
    }
}

pub fn cause(named: &NamedControlTable<'_>, denial: Denial) -> String {
    let route = |entry| named.route_name(RouteIndex::new(entry));
    let device = |number| named.device_name(DeviceIndex::new(number));
    match denial {
        Denial::Blocked(site) => format!("{} is blocked", site.name(named)),
        Denial::NotLaid(machine) => {
            format!("{} must first be laid on site", named.device_name(machine))
        }
        Denial::WorkedLocally(machine) => format!("{} is handed over", area_name(named, machine)),
        Denial::Mode => "the other place has control".into(),
        Denial::NotWorked => "the interlocking does not work it".into(),
        Denial::Busy => "too many orders are waiting".into(),
        Denial::Unexplained => "the logic does not take it".into(),
        Denial::Logic(refusal) => match refusal {
            Refusal::Conflict(other) => format!("it conflicts with route {}", route(other)),
            Refusal::Locked { device: locked, by } => {
                format!("{} is locked by route {}", device(locked), route(by))
            }
            Refusal::OverlapInUse(other) => {
                format!(
                    "it would move the overlap of route {}, which a train relies on",
                    route(other)
                )
            }
            Refusal::Occupied(machine) => format!("the section of {} is occupied", device(machine)),
            Refusal::Unknown
            | Refusal::Forbidden
            | Refusal::InUse
            | Refusal::NothingToCancel
            | Refusal::NoRoom => refusal.to_string(),
            // The list of refusals may grow, and each can describe itself.
            _ => refusal.to_string(),
        },
    }
}

/// A line for each route that has changed or been freed.
pub fn changes(
    named: &NamedControlTable<'_>,
    before: &Outputs,
    after: &Outputs,
) -> impl Iterator<Item = String> {
    let changed = (after.routes.iter())
        .filter(|route| before.route(route.index).is_none_or(|old| old.state != route.state))
        .map(|route| (route.index, route.state.word()));
    let freed = before.routes.iter().filter(|route| after.route(route.index).is_none());
    (changed.chain(freed.map(|route| (route.index, "free"))))
        .map(|(route, state)| format!("Route {} is {state}.", named.route_name(route)))
}
