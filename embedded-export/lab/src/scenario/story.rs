//! Tells a script as it plays in the lab.

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Action, Driving, Machine, Operation, Order, Script, Worksite};
use pointwork_layout::{Id, RouteKey};

use crate::faults::describe;
use crate::lab::state_of;
use crate::{Lab, LabStation, clock};

/// The steps, the signals' changes and the first violation, each with its time.
pub fn tell(station: &LabStation, script: &Script) -> Vec<String> {
    let (mut lab, mut lines) = (Lab::playing(station, script), Vec::new());
    let mut steps = script.steps.iter().peekable();
    while lab.violations().is_empty() && !lab.has_played(script) {
        let now_ms = lab.now_ms();
        while let Some(step) = steps.next_if(|step| step.at_ms <= now_ms) {
            lines.extend(deed(station, &step.action).map(|words| (now_ms, words)));
        }
        let before = lab.field.devices.clone();
        lab.step();
        for signal in before.indexes().filter(|&device| station.rails.is_signal(device)) {
            let state = lab.field.devices[signal].state();
            if state != before[signal].state() {
                let change =
                    if state == Some(State::Proceed) { "clears" } else { "goes back to stop" };
                lines.push((
                    lab.now_ms(),
                    format!("Signal {} {change}.", station.device_name(signal)),
                ));
            }
        }
    }
    let first = lab.violations().first();
    lines.extend(
        first.map(|violation| {
            (violation.at_ms, format!("The monitor trips: {}", violation.message))
        }),
    );
    lines.into_iter().map(|(at_ms, words)| format!("At {}: {words}", clock(at_ms))).collect()
}

/// `None` for an action that no counterexample has, or that is not worth telling.
fn deed(station: &LabStation, action: &Action) -> Option<String> {
    let section = |id: &str| {
        station.find_section(id).map_or(id.into(), |at| station.section(at).name.clone())
    };
    Some(match action {
        Action::Local(order) => order_in_words(order, |id| station.name(id).into())?,
        Action::Operate(operation) => {
            operation_in_words(operation, |id| station.name(id).into(), section)?
        }
        Action::Place(placing) => {
            format!("Train {} stands at {}.", placing.number, station.name(&placing.signal))
        }
        Action::Arrive(arrival) => {
            format!(
                "Train {} comes from the line, and may already rely on {}.",
                arrival.number,
                station.name(&arrival.signal)
            )
        }
        Action::Drive(train, Driving::Halt) => format!("Train {train} is held back."),
        Action::Drive(train, Driving::Into(id)) => {
            format!("Train {train} runs on into {}.", section(id))
        }
        Action::Drive(train, Driving::OutOf(id)) => {
            format!("Train {train} draws out of {}.", section(id))
        }
        Action::Remove(train) => format!("Train {train} is taken off."),
        Action::LeaveWagon(id) => format!("A wagon is left in {}.", section(id)),
        Action::TakeWagon(id) => format!("The wagon in {} is taken away.", section(id)),
        Action::Break(fault) => format!("A fault begins: {}.", describe(station, fault)),
        Action::Repair(fault) => format!("A fault ends: {}.", describe(station, fault)),
        _ => return None,
    })
}

pub fn order_in_words(order: &Order, name: impl Fn(&Id) -> String) -> Option<String> {
    Some(match order {
        Order::Set(RouteKey { start, end, .. }) => {
            format!("The route from {} to {} is requested.", name(start), name(end))
        }
        Order::Cancel(signal) => format!("The route from {} is cancelled.", name(signal)),
        Order::Throw(machine, lie) => {
            let end = machine.blades.map(|end| format!(".{end}")).unwrap_or_default();
            format!("{}{end} is ordered to lie {}.", name(&machine.id), state_of(*lie).word())
        }
        Order::TakeControl | Order::GiveControl => return None,
    })
}

/// `None` for an order that no counterexample has.
pub fn operation_in_words(
    operation: &Operation,
    name: impl Fn(&Id) -> String,
    section: impl Fn(&str) -> String,
) -> Option<String> {
    let machine = |Machine { id, blades }: &Machine| {
        name(id) + &blades.map(|end| format!(".{end}")).unwrap_or_default()
    };
    let site = |site: &Worksite| match site {
        Worksite::Section(id) => Some(format!("Section {}", section(id))),
        Worksite::Signal(id) => Some(name(id)),
        Worksite::Machine(blocked) => Some(machine(blocked)),
        _ => None,
    };
    Some(match operation {
        Operation::Block(blocked) => format!("{} is blocked.", site(blocked)?),
        Operation::Unblock(blocked) => format!("{} is unblocked.", site(blocked)?),
        Operation::Free(RouteKey { start, end, .. }) => {
            format!("An emergency order frees the route from {} to {}.", name(start), name(end))
        }
        Operation::Force(forced, lie) => {
            format!(
                "An emergency order forces {} to lie {}.",
                machine(forced),
                state_of(*lie).word()
            )
        }
        Operation::SetWithOverlap(RouteKey { start, end, .. }, choice) => format!(
            "The route from {} to {} is requested with an overlap of {}.",
            name(start),
            name(end),
            choice.words(name)
        ),
        Operation::HandOver(first) => {
            format!("The local area of {} is handed over.", machine(first))
        }
        Operation::Return(first) => format!("The local area of {} is returned.", machine(first)),
        Operation::ThrowLocally(thrown, lie) => {
            format!("The shunter orders {} to lie {}.", machine(thrown), state_of(*lie).word())
        }
        _ => return None,
    })
}
