//! Follows the steps of a scenario.

use super::Renaming;
use super::rails::Rails;
use super::routes;
use crate::Side;
use crate::lab::{Action, Fault, Lie, Operation, Order, Script, Worksite};

pub fn follow(script: &mut Script, rails: &Rails<'_>) {
    let ordered = script.steps.iter_mut().flat_map(|step| match &mut step.action {
        Action::Centre(Order::Set(route)) | Action::Local(Order::Set(route)) => {
            std::slice::from_mut(route)
        }
        Action::Operate(operation) => operation.routes_mut(),
        Action::Centre(_)
        | Action::Local(_)
        | Action::Place(_)
        | Action::Break(_)
        | Action::Repair(_)
        | Action::Confirm
        | Action::Withdraw
        | Action::Arrive(_)
        | Action::Drive(..)
        | Action::LeaveWagon(_)
        | Action::TakeWagon(_)
        | Action::Join(_)
        | Action::Split(_)
        | Action::ChangeEnds(_)
        | Action::Remove(_) => &mut [],
    });
    let cleared = script.outcome.iter_mut().flat_map(|outcome| &mut outcome.cleared);
    routes::follow(ordered.chain(cleared), &mut script.anchors, rails);
}

pub fn rename_ports(script: &mut Script, renaming: &Renaming<'_>) {
    for step in &mut script.steps {
        match &mut step.action {
            Action::Centre(Order::Throw(machine, lie))
            | Action::Local(Order::Throw(machine, lie))
            | Action::Operate(
                Operation::Force(machine, lie) | Operation::ThrowLocally(machine, lie),
            ) => {
                if let Some(side) = lie.side() {
                    *lie = Lie::toward(renaming.machine(machine, side));
                }
            }
            Action::Break(Fault::Jam(machine) | Fault::NoDetection(machine))
            | Action::Repair(Fault::Jam(machine) | Fault::NoDetection(machine))
            | Action::Operate(
                Operation::Block(Worksite::Machine(machine))
                | Operation::Unblock(Worksite::Machine(machine))
                | Operation::HandOver(machine)
                | Operation::Return(machine),
            ) => {
                renaming.machine(machine, Side::Left);
            }
            Action::Centre(_)
            | Action::Local(_)
            | Action::Operate(_)
            | Action::Place(_)
            | Action::Break(_)
            | Action::Repair(_)
            | Action::Confirm
            | Action::Withdraw
            | Action::Arrive(_)
            | Action::Drive(..)
            | Action::LeaveWagon(_)
            | Action::TakeWagon(_)
            | Action::Join(_)
            | Action::Split(_)
            | Action::ChangeEnds(_)
            | Action::Remove(_) => {}
        }
    }
}
