//! Takes an [`Operation`] from the local panel through its confirmation to the logic and the log.
//!
//! All of it comes down to single orders, so the proof of the logic covers whatever is done here.

use std::collections::VecDeque;

use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::interlocking::{Command, Inputs, Refusal};
use pointwork_vital::logic::{Label, Role};

use super::operation::{Operation, Worksite};
use super::{Denial, Interlocking, MAX_WAITING_COMMANDS, Mode, refusals, words};
use crate::ctc::CONFIRM_MS;
use crate::logic::Live;

#[derive(Clone, Debug, Default)]
pub struct Panel {
    /// The order that waits for confirmation, with the time at which it lapses.
    unconfirmed: Option<(Operation, u64)>,
    /// Each order with the number of commands that had been queued before it, since the start.
    waiting: VecDeque<(Operation, usize)>,
    pub commands_queued: usize,
    /// The order that the logic is being given.
    current: Option<Task>,
    /// The emergency orders that have been confirmed. The count outlasts a restart.
    pub emergency_count: u32,
}

#[derive(Clone, Debug)]
struct Task {
    operation: Operation,
    /// The single orders that are still to be given. The last is given next.
    orders: Vec<Label>,
    /// The orders that would cancel the routes which this task has set.
    undoing: Vec<Command>,
}

impl Panel {
    pub fn counting_from(emergency_count: u32) -> Self {
        Self { emergency_count, ..Self::default() }
    }
}

impl Interlocking<'_> {
    /// Gives an order at the panel. It takes the place of one that waits for confirmation.
    pub fn operate(&mut self, now_ms: u64, operation: Operation) {
        self.withdraw();
        if let Some(cause) = self.objection(&operation) {
            self.log(&operation, format!("refused, as {cause}"));
        } else if operation.is_hazardous() {
            self.notes.push(format!("{}: to be confirmed.", operation.words(&self.named)));
            self.panel.unconfirmed = Some((operation, now_ms + CONFIRM_MS));
        } else {
            self.panel.waiting.push_back((operation, self.panel.commands_queued));
        }
    }

    pub fn confirm(&mut self) {
        let Some((operation, _)) = self.panel.unconfirmed.take() else { return };
        if let Some(cause) = self.objection(&operation) {
            return self.log(&operation, format!("refused, as {cause}"));
        }
        if operation.is_emergency() {
            self.panel.emergency_count = self.panel.emergency_count.saturating_add(1);
            let (number, words) = (self.panel.emergency_count, operation.words(&self.named));
            self.notes.push(format!("Emergency order {number}: {words}{}.", operation.proviso()));
        }
        self.panel.waiting.push_back((operation, self.panel.commands_queued));
    }

    pub fn withdraw(&mut self) {
        if let Some((operation, _)) = self.panel.unconfirmed.take() {
            self.log(&operation, "withdrawn".into());
        }
    }

    /// The order that waits for confirmation, with what the operator vouches for.
    pub fn unconfirmed(&self) -> Option<String> {
        let (operation, _) = self.panel.unconfirmed.as_ref()?;
        Some(operation.words(&self.named) + operation.proviso())
    }

    /// All that is blocked.
    pub fn blocks(&self) -> Vec<Worksite> {
        let Some(live) = self.engine.live() else { return Vec::new() };
        let blocks = [Role::SectionBlocked, Role::DeviceBlocked].map(|role| live.all_on(role));
        blocks.into_iter().flatten().filter_map(Worksite::blocked_by).collect()
    }

    /// The first machine of each local shunting area that is handed over, and whether moves may run.
    pub fn local_areas(&self) -> Vec<(DeviceIndex, bool)> {
        let Some(live) = self.engine.live() else { return Vec::new() };
        let is_open =
            |area| !self.has_stopped() && live.has_on(Label { role: Role::AreaOpen, ..area });
        live.all_on(Role::AreaHandedOver).map(|area| (area.subject.into(), is_open(area))).collect()
    }

    /// Why an order is not even put to the logic.
    fn objection(&self, operation: &Operation) -> Option<String> {
        let denial = if self.mode == Mode::Centre && !operation.is_from_site() {
            Denial::Mode
        } else if self.panel.waiting.len() >= MAX_WAITING_COMMANDS {
            Denial::Busy
        } else if !self.has_logic() {
            return Some("the image has no logic".into());
        } else {
            let Operation::SetThrough(routes) = operation else { return None };
            return (!self.are_in_a_row(routes)).then(|| "its routes are not in a row".into());
        };
        Some(words::cause(&self.named, denial))
    }

    fn are_in_a_row(&self, routes: &[RouteIndex]) -> bool {
        let (named, mut end) = (&self.named, None);
        let follows = |&route: &RouteIndex| match named.routes().nth(route.get()) {
            Some((_, crate::Subject::Route { start, end: next, .. })) => {
                end.replace(next).is_none_or(|end| end == start)
            }
            Some(_) | None => false,
        };
        !routes.is_empty() && routes.iter().all(follows)
    }

    /// The single order that this cycle takes for the panel, if it is the panel's turn.
    pub(super) fn order_from_panel(&mut self, inputs: Inputs<'_>) -> Option<Label> {
        let has_lapsed = |(_, lapses_ms): &mut (Operation, u64)| inputs.now_ms >= *lapses_ms;
        if let Some((operation, _)) = self.panel.unconfirmed.take_if(has_lapsed) {
            self.log(&operation, "not confirmed in time".into());
        }
        let commands_taken = self.panel.commands_queued.saturating_sub(self.commands.len());
        while self.panel.current.is_none() {
            let is_due = |(_, after): &mut (Operation, usize)| *after <= commands_taken;
            let (operation, _) = self.panel.waiting.pop_front_if(is_due)?;
            if let Operation::SetThrough(routes) = &operation
                && let Err((route, denial)) = self.engine.rehearse(inputs, routes.iter().rev())
            {
                self.log(&operation, self.refusal_of_part(route, denial));
            } else {
                let orders = single_orders(&operation);
                self.panel.current = Some(Task { operation, orders, undoing: Vec::new() });
            }
        }
        self.panel.current.as_ref()?.orders.last().copied()
    }

    /// Reads the logic's answer to the panel's order. Call it before the outputs are renewed.
    pub(super) fn answer_panel(&mut self) {
        let (Some(mut task), Some(live)) = (self.panel.current.take(), self.engine.live()) else {
            return;
        };
        let Some(order) = task.orders.pop() else { return };
        let route = RouteIndex::from(order.subject);
        let outcome = match task.operation {
            Operation::SetThrough(_) => match refusals::answer(live, Command::Set(route.get())) {
                Ok(()) => {
                    let is_new = self.outputs.route(route).is_none();
                    let cancel = Command::Cancel(self.named.start_signal(route).get());
                    task.undoing.extend(is_new.then_some(cancel));
                    Ok(())
                }
                Err(denial) => Err(self.refusal_of_part(route, denial)),
            },
            Operation::Block(_)
            | Operation::Unblock(_)
            | Operation::Free(_)
            | Operation::Force(..)
            | Operation::SetWithOverlap(..)
            | Operation::HandOver(_)
            | Operation::Return(_)
            | Operation::ThrowLocally(..) => self
                .refusal(live, &task.operation, order)
                .map_or(Ok(()), |cause| Err(format!("refused, as {cause}"))),
        };
        match outcome {
            Ok(()) if !task.orders.is_empty() => self.panel.current = Some(task),
            Ok(()) => self.log(&task.operation, "accepted".into()),
            Err(refusal) => {
                self.log(&task.operation, refusal);
                // The trackside has changed since the rehearsal.
                for cancel in task.undoing {
                    self.commands.push_front(cancel);
                }
            }
        }
    }

    /// Why the logic has not done a single order, if it has not.
    fn refusal(&self, live: Live<'_>, operation: &Operation, order: Label) -> Option<String> {
        let has = |role| live.has_on(Label { role, ..order });
        let denial = match *operation {
            Operation::Force(..) | Operation::ThrowLocally(..)
                if live.wiring.number(order).is_none() =>
            {
                Denial::NotWorked
            }
            _ if live.wiring.number(order).is_none() => Denial::Unexplained,
            Operation::SetThrough(_)
            | Operation::Block(_)
            | Operation::Unblock(_)
            | Operation::Return(_) => return None,
            Operation::Free(_) if has(Role::CancelDue) => return None,
            Operation::Free(_) if has(Role::Cancelled) => {
                return Some("a train may still be unable to stop at its signal".into());
            }
            Operation::Free(_) if has(Role::Held) => return Some("it is not cancelled".into()),
            Operation::Free(_) => Denial::Logic(Refusal::NothingToCancel),
            Operation::ThrowLocally(..)
                if !has(Role::ThrowAccepted) && refusals::waits_for_area(live, order) =>
            {
                return Some("its local area is not open".into());
            }
            Operation::Force(machine, state) | Operation::ThrowLocally(machine, state) => {
                refusals::answer(live, Command::Throw(machine.get(), state)).err()?
            }
            Operation::SetWithOverlap(route, _) => {
                refusals::of_condition(live, Label { role: Role::ChoiceAvailable, ..order })
                    .or_else(|| refusals::answer(live, Command::Set(route.get())).err())?
            }
            Operation::HandOver(_) => {
                refusals::of_condition(live, Label { role: Role::AreaAccepted, ..order })?
            }
        };
        Some(words::cause(&self.named, denial))
    }

    fn refusal_of_part(&self, route: RouteIndex, denial: Denial) -> String {
        let (name, cause) = (self.named.route_name(route), words::cause(&self.named, denial));
        format!("refused at route {name}, as {cause}")
    }

    fn log(&mut self, operation: &Operation, outcome: String) {
        self.notes.push(format!("{}: {outcome}.", operation.words(&self.named)));
    }
}

/// The last is given first. So a through route is set from its far end: each route takes the overlap
/// along the next, and the first signal clears only once every route is held.
fn single_orders(operation: &Operation) -> Vec<Label> {
    vec![match *operation {
        Operation::SetThrough(ref routes) => {
            return routes.iter().map(|route| Label::new(Role::SetOrder, route.get())).collect();
        }
        Operation::Block(site) => site.label(Role::SectionBlockOrder, Role::DeviceBlockOrder),
        Operation::Unblock(site) => site.label(Role::SectionUnblockOrder, Role::DeviceUnblockOrder),
        Operation::Free(route) => Label::new(Role::FreeOrder, route.get()),
        Operation::Force(machine, state) => {
            Label::new(Role::ForceOrder, machine.get()).with_state(state)
        }
        Operation::SetWithOverlap(route, detail) => {
            Label { detail, ..Label::new(Role::ChooseOrder, route.get()) }
        }
        Operation::HandOver(machine) => Label::new(Role::HandOverOrder, machine.get()),
        Operation::Return(machine) => Label::new(Role::ReturnOrder, machine.get()),
        Operation::ThrowLocally(machine, state) => {
            Label::new(Role::LocalThrowOrder, machine.get()).with_state(state)
        }
    }]
}
