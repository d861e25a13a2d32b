//! Which kind of signal a node's post is. Only what is known to stop moves ends a route, and only
//! what is known to show stop protects a flank. Every doubt makes a sign.

mod values;

use pointwork_layout::SignalKind;

use super::tags::{State, Tags, unprefixed};
use crate::draft::{Notes, Role};

const PREFIX: &str = "railway:signal:";

/// The most important thing on a post.
pub struct Post<'t> {
    pub role: Role,
    /// Why a signal on the post does not count as what its key says.
    demotion: Option<Demotion<'t>>,
}

#[derive(Clone, Copy)]
enum Demotion<'t> {
    NotInUse,
    FixedBoard,
    NoStopAspect,
    NotKnownToStop(Head<'t>),
    OtherBlockMarker,
}

/// One of the signals on a post, such as `railway:signal:main` with its sub-keys.
#[derive(Clone, Copy)]
struct Head<'t> {
    tags: &'t Tags,
    /// The key without [`PREFIX`].
    function: &'t str,
    value: &'t str,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Lights or a semaphore.
    Switchable,
    Board,
    /// Anything else, which is not known to change.
    Other,
    Unstated,
}

impl<'t> Post<'t> {
    pub fn at(tags: &'t Tags) -> Option<Self> {
        let heads = tags.iter().filter_map(|(key, value)| {
            let head = Head { tags, function: key.strip_prefix(PREFIX)?, value };
            (!value.eq_ignore_ascii_case("no")).then_some(head)
        });
        let mut readings = Vec::from_iter(heads.filter_map(|head| Some((head, head.reading()?))));
        // The disc or lamp on such a device only shows how the device lies.
        if matches!(&*tags.railway, "buffer_stop" | "derail" | "switch") {
            readings.retain(|(head, reading)| {
                !matches!(head.function, "minor" | "shunting")
                    || matches!(reading, Ok(Role { kind: SignalKind::MarkerBoard, .. }))
            });
        }
        if readings.is_empty() && tags.railway != "signal" {
            return None;
        }
        if tags.state.max(tags.state_as("signal")) != State::InUse {
            return Some(Self {
                role: Role::plain(SignalKind::Sign),
                demotion: Some(Demotion::NotInUse),
            });
        }
        // A shunting signal on a main signal's post shows stop by the main signal's lamp.
        let is_main_dark = readings.iter().any(|(head, _)| head.is_main() && !head.is_in_use());
        readings.retain(|(_, reading)| {
            !(is_main_dark && matches!(reading, Ok(Role { kind: SignalKind::Shunting, .. })))
        });

        let ranked = [
            Role::plain(SignalKind::Main),
            Role::plain(SignalKind::MarkerBoard),
            Role::route_end(SignalKind::Main),
            Role::plain(SignalKind::Shunting),
            Role::route_end(SignalKind::Shunting),
            Role::plain(SignalKind::Distant),
        ];
        let shown = || readings.iter().filter_map(|(_, reading)| reading.ok());
        let role = ranked.into_iter().find(|&role| shown().any(|shown| shown == role));
        let role @ Role { kind, .. } = role.unwrap_or(Role::plain(SignalKind::Sign));

        let is_lost = |head: &Head<'_>| match kind {
            SignalKind::Main | SignalKind::MarkerBoard => false,
            SignalKind::Shunting => head.is_main(),
            SignalKind::Distant | SignalKind::Sign => true,
        };
        let lost = readings.iter().filter(|(head, _)| is_lost(head));
        let demotion = lost.filter_map(|(_, reading)| reading.err()).next().or_else(|| {
            let mut former = tags.iter().filter_map(|(key, _)| unprefixed(key));
            let has_former = kind == SignalKind::Sign && former.any(|key| key.starts_with(PREFIX));
            has_former.then_some(Demotion::NotInUse)
        });
        Some(Self { role, demotion })
    }

    /// Says why a signal on the post does not count, if one does not.
    pub fn explain(&self, tags: &Tags, notes: &mut Notes) {
        let Some(demotion) = self.demotion else { return };
        let subject = match demotion {
            Demotion::NotInUse => "A signal that is closed or only planned",
            Demotion::FixedBoard => "A fixed board that is not known as a stopping place",
            Demotion::NoStopAspect => "A signal that has no stop among its states",
            Demotion::OtherBlockMarker => "A block marker that is not known as a stop marker",
            Demotion::NotKnownToStop(Head { function, value, .. }) => &format!(
                "A signal with {PREFIX}{function}={value:?}, which is not known to show stop,"
            ),
        };
        notes.assume(tags, &format!("{subject} ends no route and protects no flank"));
    }
}

/// Whether the node has a sign that stands at a fouling point.
pub fn marks_fouling_point(tags: &Tags) -> bool {
    let value = tags.word("railway:signal:fouling_point");
    values::FOULING_MARKS.contains(&&*value)
        && tags.state == State::InUse
        && !tags.affirms("railway:signal:fouling_point:deactivated")
}

impl<'t> Head<'t> {
    /// `None` for a key that has no part in routes.
    fn reading(self) -> Option<Result<Role, Demotion<'t>>> {
        let reading = match self.function {
            _ if self.is_stop_marker() => Ok(Role::plain(SignalKind::MarkerBoard)),
            "main" | "combined" => self.as_main_signal(),
            "minor" | "shunting" => self.as_shunting_signal(),
            "distant" if matches!(self.form(), Form::Board | Form::Other) => {
                Ok(Role::plain(SignalKind::Sign))
            }
            "distant" => Ok(Role::plain(SignalKind::Distant)),
            "train_protection" if self.detail("type") == "block_marker" => {
                Err(Demotion::OtherBlockMarker)
            }
            _ => return None,
        };
        Some(if self.is_in_use() { reading } else { Err(Demotion::NotInUse) })
    }

    fn as_main_signal(self) -> Result<Role, Demotion<'t>> {
        if self.is_among(values::STOP_BOARDS)
            || self.form() == Form::Board && self.is_among(values::MAIN_SIGNALS)
        {
            return Ok(Role::route_end(SignalKind::Main));
        }
        let is_signal = match self.form() {
            Form::Board | Form::Other => return Err(Demotion::FixedBoard),
            // The key and the form say enough, in any country.
            Form::Switchable => !self.is_among(values::NOT_MAIN_SIGNALS),
            Form::Unstated => self.is_among(values::MAIN_SIGNALS),
        };
        self.if_it_shows_stop(is_signal, SignalKind::Main)
    }

    /// These keys also hold many lit indicators, so a form alone is not enough.
    fn as_shunting_signal(self) -> Result<Role, Demotion<'t>> {
        let is_repeater = !matches!(&*self.detail("repeated"), "" | "no");
        let may_be_board = self.is_among(values::SHUNTING_SIGNALS_OR_BOARDS);
        let is_stop_board = self.is_among(values::SHUNTING_STOP_BOARDS)
            || match self.form() {
                Form::Board => may_be_board || self.is_among(values::SHUNTING_SIGNALS),
                Form::Unstated => may_be_board,
                Form::Switchable | Form::Other => false,
            };
        if is_stop_board && !is_repeater {
            return Ok(Role::route_end(SignalKind::Shunting));
        }
        let is_signal = match self.form() {
            Form::Board | Form::Other => return Err(Demotion::FixedBoard),
            Form::Switchable if may_be_board => true,
            Form::Switchable | Form::Unstated => self.is_among(values::SHUNTING_SIGNALS),
        };
        self.if_it_shows_stop(is_signal && !is_repeater, SignalKind::Shunting)
    }

    fn if_it_shows_stop(self, is_signal: bool, kind: SignalKind) -> Result<Role, Demotion<'t>> {
        if !is_signal {
            Err(Demotion::NotKnownToStop(self))
        } else if self.lacks_stop_aspect() {
            Err(Demotion::NoStopAspect)
        } else {
            Ok(Role::plain(kind))
        }
    }

    /// Whether its states are listed, and each is known to be something other than stop.
    fn lacks_stop_aspect(self) -> bool {
        let is_not_stop = |state: &str| {
            let (rule_book, aspect) = state.split_once(':').unwrap_or_default();
            // A railway's own prefix may follow, as in `DE-ESO:db:hp0`.
            let aspect = aspect.rsplit(':').next().unwrap_or(aspect);
            let stops = values::STOP_ASPECTS.iter().find(|(prefix, _)| *prefix == rule_book);
            state == "off"
                || stops.is_some_and(|(_, stops)| aspect != "?" && !stops.contains(&aspect))
        };
        self.detail("states").split(';').map(str::trim).all(is_not_stop)
    }

    fn is_stop_marker(self) -> bool {
        let is_train_protection = match self.function.split_once(':') {
            Some(("train_protection", "main" | "type")) => true,
            Some(_) => return false,
            None if self.function.contains("distant") || self.function == "caption" => {
                return false;
            }
            None => self.function == "train_protection",
        };
        // Countries that are not listed name the board in these words.
        let says_so = |value: &str| {
            let has_any = |words: &[&str]| words.iter().any(|word| value.contains(word));
            let is_stop = has_any(&["etcs"]) && has_any(&["stop", "halt"])
                || is_train_protection && has_any(&["stop_marker"]);
            is_stop && !has_any(&["distant", "announce", "shunt", "rangier"])
        };
        let values = self.value.to_lowercase();
        let mut values = values.split(';').map(str::trim);
        values.any(|value| values::STOP_MARKERS.contains(&value) || says_so(value))
    }

    fn is_main(self) -> bool {
        matches!(self.function, "main" | "combined")
    }

    fn is_in_use(self) -> bool {
        let outer = self.function.split_once(':').map(|(function, _)| Self { function, ..self });
        matches!(&*self.detail("deactivated"), "" | "no") && outer.is_none_or(Self::is_in_use)
    }

    fn is_among(self, listed: &[&str]) -> bool {
        self.value.to_lowercase().split(';').any(|value| listed.contains(&value.trim()))
    }

    fn form(self) -> Form {
        let mut forms = self.detail("form");
        if forms.is_empty() {
            forms = self.tags.word("railway:signal:form");
        }
        if forms.is_empty() {
            Form::Unstated
        } else if forms.split(';').all(|form| matches!(form.trim(), "light" | "semaphore")) {
            Form::Switchable
        } else if forms == "sign" {
            Form::Board
        } else {
            Form::Other
        }
    }

    /// The value of a sub-key, in lower case. Empty if it is absent.
    fn detail(self, name: &str) -> String {
        let is_key = |key: &str| {
            let rest = key.strip_prefix(PREFIX).and_then(|rest| rest.strip_prefix(self.function));
            rest.and_then(|rest| rest.strip_prefix(':')) == Some(name)
        };
        let found = self.tags.iter().find(|(key, _)| is_key(key));
        found.map(|(_, value)| value.to_lowercase()).unwrap_or_default()
    }
}
