//! Reads the answer to an order from the equations, in the cycle that took the order.

// The list of roles may grow, and only a few of them bear on a refusal.
#![allow(clippy::wildcard_enum_match_arm)]

use pointwork_vital::interlocking::{Command, Refusal, Table};
use pointwork_vital::logic::{Label, Literal, Role};

use super::{Denial, Worksite};
use crate::logic::Live;

/// The variable that is true in the cycle in which a command is given.
pub fn order(command: Command) -> Label {
    match command {
        Command::Set(entry) => Label::new(Role::SetOrder, entry),
        Command::Cancel(signal) => Label::new(Role::CancelOrder, signal),
        Command::Throw(machine, state) => Label::new(Role::ThrowOrder, machine).with_state(state),
    }
}

pub fn answer(live: Live<'_>, command: Command) -> Result<(), Denial> {
    let role = match command {
        Command::Set(_) => Role::SetAccepted,
        Command::Cancel(_) => Role::CancelAccepted,
        Command::Throw(..) => Role::ThrowAccepted,
    };
    let accepted = live.wiring.number(Label { role, ..order(command) });
    if accepted.is_some_and(|accepted| live.is_on(accepted)) {
        return Ok(());
    }
    let asked = match command {
        Command::Set(entry) => live.wiring.number(Label::new(Role::NewlySet, entry)),
        Command::Cancel(_) | Command::Throw(..) => accepted,
    };
    if let Some(denial) = asked.and_then(|asked| lasting_obstacle(live, asked)) {
        return Err(denial);
    }
    let refusal = match (command, accepted) {
        (Command::Cancel(_), _) => Some(Refusal::NothingToCancel),
        (Command::Set(entry), None) => match live.wiring.table.entry(entry) {
            Some(entry) => entry.is_forbidden.then_some(Refusal::Forbidden),
            None => Some(Refusal::Unknown),
        },
        (Command::Set(_), Some(_)) => asked.and_then(|newly_set| worst_obstacle(live, newly_set)),
        (Command::Throw(..), None) => Some(Refusal::Unknown),
        (Command::Throw(machine, _), Some(accepted)) => {
            live.deciding_literals(accepted).find_map(|literal| match live.label(literal).role {
                Role::Clear => Some(Refusal::Occupied(machine)),
                _ => obstacle(live, accepted, literal),
            })
        }
    };
    Err(match refusal {
        // It is not its section that keeps a machine without a drive from being laid.
        Some(Refusal::Occupied(machine)) if live.wiring.devices[machine].driven.is_empty() => {
            Denial::NotLaid(machine.into())
        }
        _ => refusal.map_or(Denial::Unexplained, Denial::Logic),
    })
}

/// What keeps a condition of an order from holding. `None` if it holds.
pub fn of_condition(live: Live<'_>, condition: Label) -> Option<Denial> {
    let Some(variable) = live.wiring.number(condition) else { return Some(Denial::Unexplained) };
    let obstacle = || worst_obstacle(live, variable).map(Denial::Logic);
    let denial = || lasting_obstacle(live, variable).or_else(obstacle);
    (!live.is_on(variable)).then(|| denial().unwrap_or(Denial::Unexplained))
}

/// Whether a shunter's order to throw a machine has found its area not open.
pub fn waits_for_area(live: Live<'_>, order: Label) -> bool {
    let accepted = live.wiring.number(Label { role: Role::ThrowAccepted, ..order });
    let mut unmet = accepted.into_iter().flat_map(|accepted| live.deciding_literals(accepted));
    unmet.any(|literal| live.label(literal).role == Role::AreaOpen)
}

/// A block or a local shunting area that has given a variable its value. It says more than any other
/// obstacle, since it will not go away by itself.
fn lasting_obstacle(live: Live<'_>, variable: usize) -> Option<Denial> {
    live.deciding_literals(variable).find_map(|literal| {
        let (label, is_on) = (live.label(literal), live.is_on(literal.variable));
        match label.role {
            Role::AreaHandedOver => is_on.then(|| Denial::WorkedLocally(label.subject.into())),
            // A literal of this cycle reads an earlier variable, so the search ends.
            _ if literal.is_previous => None,
            Role::Unblocked
            | Role::SharedConditions
            | Role::HasRoom
            | Role::Movable
            | Role::Locked
            | Role::LockedAs
            | Role::OverlapOffered
            | Role::OverlapFree
            | Role::ChoiceBarred => lasting_obstacle(live, literal.variable),
            _ => Worksite::blocked_by(label).filter(|_| is_on).map(Denial::Blocked),
        }
    })
}

/// Of all that gives a variable its value, the obstacle that says most to the signaller.
fn worst_obstacle(live: Live<'_>, variable: usize) -> Option<Refusal> {
    let obstacles =
        live.deciding_literals(variable).filter_map(|literal| obstacle(live, variable, literal));
    obstacles.min_by_key(|refusal| match refusal {
        Refusal::InUse => 0,
        Refusal::Conflict(_) => 1,
        Refusal::OverlapInUse(_) => 2,
        Refusal::Locked { .. } => 3,
        _ => 4,
    })
}

/// What a literal in the equation of `variable` stands in the way with.
fn obstacle(live: Live<'_>, variable: usize, literal: Literal) -> Option<Refusal> {
    let (label, asked) = (live.label(literal), live.wiring.labels[variable].subject as usize);
    let (subject, holder) = (label.subject as usize, || Some(live.holder(literal)?.get()));
    match label.role {
        Role::Held if subject == asked => Some(Refusal::InUse),
        // An override has made the two routes exclude each other.
        Role::Held => Some(Refusal::Conflict(subject)),
        Role::SectionLock
        | Role::FlankLock
        | Role::StubLock
        | Role::OverlapHeld
        | Role::ChoiceHeld => holder().map(Refusal::Conflict),
        Role::DeviceLock | Role::LockedAs | Role::Locked => {
            holder().map(|by| Refusal::Locked { device: subject, by })
        }
        Role::ReliedOn => Some(Refusal::OverlapInUse(subject)),
        Role::Movable => Some(Refusal::Occupied(subject)),
        // A literal of this cycle reads an earlier variable, so the search ends.
        Role::OverlapOffered
        | Role::OverlapFree
        | Role::ChoiceBarred
        | Role::SharedConditions
        | Role::HasRoom
            if !literal.is_previous =>
        {
            worst_obstacle(live, literal.variable)
        }
        _ => None,
    }
}
