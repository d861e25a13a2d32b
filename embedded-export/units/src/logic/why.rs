//! Why a signal is at stop: a walk through the live equations, back to what holds it there.

// The list of roles may grow. A role without words of its own is told by its variable's name.
#![allow(clippy::wildcard_enum_match_arm)]

use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Literal, Role, Subject};
use serde::{Deserialize, Serialize};

use super::Live;
use super::names::Names;
use crate::control_table::NamedControlTable;

/// One step of an explanation, with the steps behind it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reason {
    pub sentence: String,
    /// The name of the variable that the step is about, as in the [`Listing`](super::Listing).
    pub variable: String,
    /// The value of that variable.
    pub is_on: bool,
    /// The section that the step is about, if it is about one.
    #[serde(skip)]
    pub section: Option<SectionIndex>,
    /// The device that the step is about, if it is about one.
    #[serde(skip)]
    pub device: Option<DeviceIndex>,
    pub causes: Vec<Reason>,
}

impl Reason {
    /// The sentence at the end of the first chain of causes.
    fn root_cause(&self) -> &str {
        self.causes.first().map_or(&self.sentence, Self::root_cause)
    }
}

/// The top of the tree has the sentence that says most. `None` if the signal shows proceed, or if
/// the device is no signal.
pub fn why_at_stop(
    live: Live<'_>,
    named: NamedControlTable<'_>,
    signal: DeviceIndex,
) -> Option<Reason> {
    let walk = Walk { live, names: Names::new(named) };
    let label = Label::new(Role::Driven, signal.get()).with_state(State::Proceed);
    let driven = live.wiring.number(label)?;
    let marker_light = live.wiring.number(Label::new(Role::ShowsMarkerLight, signal.get()));
    if let Some(lit) = marker_light.filter(|&lit| live.is_on(lit)) {
        let sentence = "It shows its marker light, for a route that runs past it.".into();
        return Some(walk.reason(Literal::of(lit), sentence, Vec::new()));
    }
    let causes = if live.is_on(driven) {
        let lit = live.wiring.number(Label::new(Role::Lit, signal.get()));
        vec![walk.explain(Literal::of(lit.filter(|&lit| !live.is_on(lit))?))]
    } else {
        Vec::from_iter(walk.route_that_clears(driven, signal).map(|open| walk.explain(open)))
    };
    Some(match causes.first() {
        Some(cause) => walk.reason(Literal::of(driven), cause.root_cause().into(), causes.clone()),
        None => {
            // Another route may hold the signal at stop, to protect its flank.
            let locked = Label::new(Role::LockedAs, signal.get()).with_state(State::Stop);
            let locked = live.wiring.number(locked).filter(|&locked| live.is_on(locked));
            let causes = Vec::from_iter(locked.map(|locked| walk.explain(Literal::of(locked))));
            let sentence = format!("No route is set from {}.", walk.names.subject(label));
            walk.reason(Literal::of(driven), sentence, causes)
        }
    })
}

struct Walk<'a> {
    live: Live<'a>,
    names: Names<'a>,
}

impl Walk<'_> {
    /// Of the held routes that can clear a signal, the one to explain. A route that a train has used
    /// comes last, and a route that only runs past a shunting signal comes after one that starts
    /// there.
    fn route_that_clears(&self, driven: usize, signal: DeviceIndex) -> Option<Literal> {
        let Self { live, .. } = self;
        let route_of = |open: Literal| live.label(open).subject as usize;
        let has = |open: Literal, role| live.has_on(Label::new(role, route_of(open)));
        let routes = live.wiring.logic.terms(driven).flatten();
        let held =
            routes.filter(|&open| live.label(open).role == Role::Open && has(open, Role::Held));
        held.min_by_key(|&open| {
            let start = live.wiring.table.entries[route_of(open)].signal_index();
            (!has(open, Role::HoldsStage), start != signal)
        })
    }

    fn explain(&self, literal: Literal) -> Reason {
        let causes =
            Vec::from_iter(self.causes(literal).into_iter().map(|cause| self.explain(cause)));
        self.reason(literal, self.sentence(literal, causes.is_empty()), causes)
    }

    fn reason(&self, literal: Literal, sentence: String, causes: Vec<Reason>) -> Reason {
        let label = self.live.label(literal);
        Reason {
            sentence,
            variable: self.names.variable(label),
            is_on: self.is_on(literal),
            section: (label.role.subject() == Subject::Section).then(|| label.subject.into()),
            device: (label.role.subject() == Subject::Device).then(|| label.subject.into()),
            causes,
        }
    }

    /// The value of the variable that a literal reads.
    fn is_on(&self, literal: Literal) -> bool {
        Literal { is_negated: false, ..literal }.is_true(self.live.values)
    }

    /// The literals that a variable owes its value to, with the most telling first. A literal of this
    /// cycle reads an earlier variable, and no other is followed, so the walk ends.
    fn causes(&self, literal: Literal) -> Vec<Literal> {
        if literal.is_previous {
            return Vec::new();
        }
        let (live, label) = (self.live, self.live.label(literal));
        let role_of = |cause: &Literal| live.label(*cause).role;
        let mut causes = Vec::from_iter(live.deciding_literals(literal.variable));
        let mut keep_only = |roles: &[Role]| {
            if let Some(&role) =
                roles.iter().find(|&&role| causes.iter().any(|cause| role_of(cause) == role))
            {
                causes.retain(|cause| role_of(cause) == role);
            }
        };
        match label.role {
            Role::Open => {
                // A route that is given up needs nothing more. In any other, a fault on the track
                // says more than that the route must be asked for again.
                let has = |role| live.has_on(Label { role, ..label });
                if has(Role::Cancelled) || !has(Role::HoldsStage) {
                    keep_only(&[Role::Wanted]);
                }
                causes.sort_by_key(|cause| role_of(cause) == Role::Wanted);
            }
            Role::Wanted => keep_only(&[Role::Cancelled, Role::HoldsStage, Role::Entered]),
            Role::OverlapProved => keep_only(&[Role::HoldsOverlap, Role::ChoiceSet]),
            Role::LatelyOccupied => keep_only(&[Role::DetectedClear, Role::ClearTimer]),
            Role::LegClear => keep_only(&[Role::Clear]),
            Role::PathClear
            | Role::Unblocked
            | Role::Clear
            | Role::Secured
            | Role::OverlapSecure => {}
            _ => causes.clear(),
        }
        // That a section was lately occupied says nothing by itself.
        let passed_over = |cause: Literal| match role_of(&cause) {
            Role::LatelyOccupied => self.causes(cause),
            _ => vec![cause],
        };
        causes.into_iter().flat_map(passed_over).collect()
    }

    fn sentence(&self, literal: Literal, is_leaf: bool) -> String {
        let (live, label) = (self.live, self.live.label(literal));
        let (name, state) = (self.names.subject(label), label.state().map_or("", State::word));
        let related = |role| Label { role, detail: 0, ..label };
        match (label.role, self.is_on(literal)) {
            (Role::Open, false) if is_leaf => {
                format!("Route {name} has no section that could put its signal back to stop.")
            }
            (Role::Open, false) => format!("Route {name} is held, but is not cleared."),
            (Role::Wanted, false) => format!("Route {name} does not call for its signal."),
            (Role::Armed, false) if live.has_on(related(Role::WasOpen)) => {
                "It went back to stop and must be asked for again.".into()
            }
            (Role::Armed, false) => "After the restart, its route must be asked for again.".into(),
            (Role::Cancelled, true) => {
                match live
                    .wiring
                    .number(related(Role::CancelTimer))
                    .and_then(|timer| live.left_ms(timer))
                {
                    Some(left_ms @ 1..) => {
                        let seconds = left_ms.div_ceil(1000);
                        format!("Route {name} is cancelled, and is held for another {seconds} s.")
                    }
                    _ => format!(
                        "Route {name} is cancelled, and is held while a train may be in it."
                    ),
                }
            }
            (Role::Entered, true) => format!("Route {name} counts as entered by a train."),
            (Role::HoldsStage, false) => format!("A train has used route {name}."),
            (Role::PathClear, false) => format!("The path of route {name} is not clear."),
            (Role::LegClear, false) => {
                format!("A vehicle may stand on the leg of {name} that leads toward the route.")
            }
            (Role::Clear, false) => format!("Section {name} does not count as clear."),
            (Role::DetectedClear, false) => format!("Section {name} is occupied."),
            (Role::ReportedOccupied, true) => format!("The ATC reports section {name} occupied."),
            (Role::ClearTimer, false) => {
                let seconds = f64::from(live.left_ms(literal.variable).unwrap_or(0)) / 1000.0;
                format!("Section {name} must stay clear for another {seconds} s.")
            }
            (Role::Secured, false) => format!("{name} is not secured {state}."),
            (Role::Detected, false) => self.undetected(label),
            (Role::Driven, true) => format!("{name} is moving to {state}."),
            (Role::LockedAs, true) => {
                match live.holder(literal).map(|route: RouteIndex| self.names.route(route)) {
                    Some(holder) => format!("Route {holder} locks {name} at {state}."),
                    None => format!("A local shunting area locks {name} at {state}."),
                }
            }
            (Role::Unblocked, false) => format!("Route {name} has a block on its way."),
            (Role::SectionBlocked, true) => format!("Section {name} is blocked."),
            (Role::DeviceBlocked, true) => format!("{name} is blocked."),
            (Role::CautionLampFailed, true) => format!("The caution lamp of {name} has failed."),
            (Role::Lit, false) => format!("Signal {name} is dark."),
            (Role::OverlapProved, false) => format!("Route {name} lacks its overlap."),
            (Role::HoldsOverlap, false) => format!("Route {name} holds no overlap."),
            (Role::OverlapSecure, false) => format!("The overlap beyond {name} is not secured."),
            (Role::ChoiceSet, false) => {
                format!("The overlap has swung for a route from {name} that is no longer set.")
            }
            (_, is_on) => {
                format!("[{}] is {}.", self.names.variable(label), if is_on { "on" } else { "off" })
            }
        }
    }

    /// Says what a device is doing instead of being detected in a state.
    fn undetected(&self, label: Label) -> String {
        let (name, state) = (self.names.subject(label), label.state().map_or("", State::word));
        let has = |role, detail| self.live.has_on(Label { role, detail, ..label });
        if label.state() == Some(State::Stop) {
            let fault = if has(Role::Lit, 0) { "does not show stop" } else { "is dark" };
            format!("Signal {name} {fault}.")
        } else if has(Role::ThrowFailed, 0) {
            format!("{name} did not reach {state} in time, and its motor is cut off.")
        } else if has(Role::Driven, label.detail) {
            format!("{name} is driven to {state}, and is not yet detected there.")
        } else {
            format!("{name} is not detected {state}.")
        }
    }
}
