//! The CTC console's end of one station: what it knows, and the orders that it sends.

use std::collections::BTreeMap;

use pointwork_image::{CodeFunction, Content};
use pointwork_vital::interlocking::State;
use pointwork_vital::link::{COMMANDS, Change, INDICATIONS, POLL};
use pointwork_vital::telegram::route_state;

use crate::codes::{CodeEntry, Codes, Positions};
use crate::type_2::{LinkEvent, Type2End};
use crate::{BootError, Flash, LinkCounts, Mode, Subject};

/// A hazardous order lapses unless it is confirmed within this time.
pub const CONFIRM_MS: u64 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order<'s> {
    Set(Subject<'s>),
    /// Cancels the route from this signal.
    Cancel(Subject<'s>),
    Throw(Subject<'s>, State),
    RequestControl,
    HandOver,
}

#[derive(Clone, Debug)]
struct Draft {
    code: u16,
    words: String,
}

#[derive(Clone, Debug)]
pub struct Ctc<'a> {
    indications: Codes<'a>,
    indication_count: usize,
    commands: Codes<'a>,
    link: Type2End,
    /// The last state of each indication, by code. It is emptied whenever something may have been
    /// missed.
    known: BTreeMap<u16, u8>,
    /// The order that waits for confirmation, with the time at which it lapses.
    unconfirmed: Option<(Draft, u64)>,
    outbox: Vec<Change>,
    /// The lines for the log that have not been taken yet.
    pub notes: Vec<String>,
}

impl<'a> Ctc<'a> {
    pub fn boot(flash: Flash<'a>) -> Result<Self, BootError> {
        let (payload, Content::Ctc(link)) = flash.open()? else {
            return Err(BootError::Lacks("a CTC's codes"));
        };
        Ok(Self {
            indications: Codes::new(&payload, link.indications)?,
            indication_count: link.indications.len(),
            commands: Codes::new(&payload, link.commands)?,
            link: Type2End::new(link.framing),
            known: BTreeMap::new(),
            unconfirmed: None,
            outbox: Vec::new(),
            notes: Vec::new(),
        })
    }

    pub fn step(&mut self, now_ms: u64, received: &[u8], frames: &mut Vec<Vec<u8>>) {
        for event in self.link.receive(now_ms, received) {
            match event {
                LinkEvent::Frame { op_code: INDICATIONS, changes } => {
                    self.known
                        .extend(changes.into_iter().map(|change| (change.code, change.state)));
                }
                LinkEvent::Frame { .. } => {}
                LinkEvent::Up => self.notes.push("The link is up.".into()),
                LinkEvent::Gap => self.known.clear(),
                LinkEvent::Down => {
                    self.known.clear();
                    self.notes.push("The link is lost. Every state is unknown.".into());
                }
            }
        }
        if let Some((draft, _)) = self.unconfirmed.take_if(|(_, lapses_ms)| now_ms >= *lapses_ms) {
            self.notes.push(format!("{}: not confirmed in time.", draft.words));
        }
        let needs_all = self.known.len() < self.indication_count;
        let op_code = if needs_all && self.outbox.is_empty() { POLL } else { COMMANDS };
        self.link.send(now_ms, op_code, &std::mem::take(&mut self.outbox), frames);
    }

    /// Gives an order. Every order but setting a route and asking for control waits for
    /// [`confirm`](Self::confirm). A new order takes the place of one that waits.
    pub fn order(&mut self, now_ms: u64, order: Order<'_>) {
        self.withdraw();
        let Some(draft) = self.draft(order) else {
            return self.notes.push("The order has no code, and was not sent.".into());
        };
        if matches!(order, Order::Set(_) | Order::RequestControl) {
            self.send(draft);
        } else {
            self.notes.push(format!("{}: to be confirmed.", draft.words));
            self.unconfirmed = Some((draft, now_ms + CONFIRM_MS));
        }
    }

    pub fn confirm(&mut self) {
        if let Some((draft, _)) = self.unconfirmed.take() {
            self.send(draft);
        }
    }

    pub fn withdraw(&mut self) {
        if let Some((draft, _)) = self.unconfirmed.take() {
            self.notes.push(format!("{}: withdrawn.", draft.words));
        }
    }

    pub fn unconfirmed(&self) -> Option<&str> {
        self.unconfirmed.as_ref().map(|(draft, _)| &*draft.words)
    }

    fn draft(&self, order: Order<'_>) -> Option<Draft> {
        let find = |function, subject| self.commands.find(function, subject);
        let (code, words): (CodeEntry<'_>, _) = match order {
            Order::Set(route) => (find(CodeFunction::SetRoute, route)?, "Set route "),
            Order::Cancel(signal) => {
                (find(CodeFunction::CancelRoute, signal)?, "Cancel the route from ")
            }
            Order::Throw(device, state) => {
                let to_normal = find(CodeFunction::ThrowToNormal, device)?;
                let Positions { normal, reverse } = to_normal.positions?;
                if state == normal {
                    (to_normal, "Throw to normal: ")
                } else if state == reverse {
                    (find(CodeFunction::ThrowToReverse, device)?, "Throw to reverse: ")
                } else {
                    return None;
                }
            }
            Order::RequestControl => {
                (find(CodeFunction::RequestCentreMode, Subject::Station)?, "Request centre mode")
            }
            Order::HandOver => (
                find(CodeFunction::HandOverToLocalMode, Subject::Station)?,
                "Hand over to local mode",
            ),
        };
        Some(Draft { code: code.number, words: format!("{words}{}", code.name) })
    }

    /// Sends an order, or drops it if the link is down: a kept order could act long after it was
    /// meant.
    fn send(&mut self, Draft { code, words }: Draft) {
        let is_up = self.link.link_counts().is_up;
        if is_up {
            self.outbox.push(Change { code, state: 1 });
        }
        let outcome = if is_up { "sent" } else { "not sent, as the link is down" };
        self.notes.push(format!("{words}: {outcome}."));
    }

    /// The state of an indication, or `None` if it is unknown. The methods that interpret a state
    /// also give `None` for a value that the code list does not define.
    fn state(&self, function: CodeFunction, subject: Subject<'_>) -> Option<u8> {
        self.known.get(&self.indications.find(function, subject)?.number).copied()
    }

    fn holds(&self, function: CodeFunction, subject: Subject<'_>) -> Option<bool> {
        match self.state(function, subject)? {
            0 => Some(false),
            1 => Some(true),
            _ => None,
        }
    }

    pub fn mode(&self) -> Option<Mode> {
        Some(
            match [
                self.holds(CodeFunction::CentreMode, Subject::Station)?,
                self.holds(CodeFunction::CentreModeRequested, Subject::Station)?,
            ] {
                [true, _] => Mode::Centre,
                [false, true] => Mode::Requested,
                [false, false] => Mode::Local,
            },
        )
    }

    pub fn is_occupied(&self, section: Subject<'_>) -> Option<bool> {
        self.holds(CodeFunction::TrackCircuit, section)
    }

    pub fn shows_proceed(&self, signal: Subject<'_>) -> Option<bool> {
        self.holds(CodeFunction::Signal, signal)
    }

    /// A route's state: `None` if it is unknown, and `Some(None)` if the route is free.
    pub fn route(&self, route: Subject<'_>) -> Option<Option<route_state::State>> {
        match self.state(CodeFunction::Route, route)? {
            0 => Some(None),
            code => {
                route_state::State::ALL.into_iter().find(|&state| state as u8 == code).map(Some)
            }
        }
    }

    /// The state in which a machine is detected. `None` if that is unknown, or if the machine is
    /// not detected.
    pub fn detected(&self, machine: Subject<'_>) -> Option<State> {
        let Positions { normal, reverse } =
            self.indications.find(CodeFunction::LiesNormal, machine)?.positions?;
        match [
            self.holds(CodeFunction::LiesNormal, machine)?,
            self.holds(CodeFunction::LiesReverse, machine)?,
        ] {
            [true, false] => Some(normal),
            [false, true] => Some(reverse),
            _ => None,
        }
    }

    pub fn link_counts(&self) -> LinkCounts {
        self.link.link_counts()
    }
}
