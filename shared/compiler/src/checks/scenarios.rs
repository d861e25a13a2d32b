//! Finds the scenarios that an edit has made impossible to replay.

use pointwork_layout::lab::{Action, Fault, Order, Script};
use pointwork_layout::{Code, Diagnostic, Id, Project, RouteKey, follow};

use crate::{Graph, Route, closure};

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    if project.scenarios.is_empty() {
        return;
    }
    let bans = follow::decisions(project).forbidden_routes;
    let graphs =
        closure::is_any_in(project).then(|| [Graph::new(project), Graph::for_shunting(project)]);
    let graphs = graphs.as_ref().map_or(&[][..], |graphs| graphs);
    for script in &project.scenarios {
        let script = follow::script(project, script.clone());
        if let Some((cause, elements)) = obstacle(project, &script, &bans, graphs) {
            let message = format!("Scenario “{}” can no longer be replayed: {cause}.", script.name);
            let warning = Diagnostic::warning(Code::ScenarioOutdated, message).involving(elements);
            diagnostics.push(
                warning
                    .fact("scenario", &script.name)
                    .hint("Record it again in the lab, or remove it."),
            );
        }
    }
}

/// The first reason why the script cannot be replayed, with the elements that it is about. `graphs`
/// are those in which to look for closed routes.
fn obstacle<'s>(
    project: &Project,
    script: &'s Script,
    bans: &[RouteKey],
    graphs: &[Graph],
) -> Option<(String, Vec<&'s Id>)> {
    let about = |route: &'s RouteKey, fate: &str| {
        let [start, end] = [&route.start, &route.end].map(|id| project.label(id));
        (format!("its route from {start} to {end} is {fate}"), vec![&route.start, &route.end])
    };
    for step in &script.steps {
        if let Action::Centre(Order::Set(route)) | Action::Local(Order::Set(route)) = &step.action
            && follow::is_lost(&route.positions)
        {
            return Some(about(route, "gone or in doubt"));
        }
        if let Action::Operate(operation) = &step.action
            && let Some(route) =
                operation.routes().iter().find(|route| follow::is_lost(&route.positions))
        {
            return Some(about(route, "gone or in doubt"));
        }
        if let Some(id) = element_of(&step.action).filter(|id| project.element(id).is_none()) {
            return Some((format!("{id} is gone"), vec![id]));
        }
    }
    // A step may ask for a forbidden route on purpose, to see it refused.
    let mut cleared = script.outcome.iter().flat_map(|outcome| &outcome.cleared);
    cleared.find_map(|key| {
        if bans.contains(key) {
            return Some(about(key, "now forbidden"));
        }
        let closure = graphs.iter().find_map(|graph| Route::with_key(graph, key))?.closure?;
        Some(about(key, &format!("closed, as {}", closure.cause(project))))
    })
}

/// The signal or the machine that an action is done to.
fn element_of(action: &Action) -> Option<&Id> {
    match action {
        Action::Centre(order) | Action::Local(order) => match order {
            Order::Cancel(signal) => Some(signal),
            Order::Throw(machine, _) => Some(&machine.id),
            Order::Set(_) | Order::TakeControl | Order::GiveControl => None,
        },
        Action::Operate(operation) => operation.element(),
        Action::Place(placing) => Some(&placing.signal),
        Action::Break(fault) | Action::Repair(fault) => match fault {
            Fault::Jam(machine) | Fault::NoDetection(machine) => Some(&machine.id),
            Fault::Lamp(signal) | Fault::ClearLamp(signal) | Fault::CautionLamp(signal) => {
                Some(signal)
            }
            Fault::StuckOccupied(_)
            | Fault::StuckClear(_)
            | Fault::Drop(_)
            | Fault::Delay(..)
            | Fault::Repeat(_)
            | Fault::Corrupt(_)
            | Fault::MemoryFlip(_)
            | Fault::Restart(_)
            | Fault::OtherRelease(_)
            | Fault::IgnoreLimits(_) => None,
            // The enum is open. Clippy reports any variant that would come here.
            _ => None,
        },
        Action::Arrive(arrival) => Some(&arrival.signal),
        Action::Confirm
        | Action::Withdraw
        | Action::Remove(_)
        | Action::Drive(..)
        | Action::LeaveWagon(_)
        | Action::TakeWagon(_)
        | Action::Join(_)
        | Action::Split(_)
        | Action::ChangeEnds(_) => None,
        // The enum is open. Clippy reports any variant that would come here.
        _ => None,
    }
}
