//! What each signal shows.
//!
//! A main signal also announces the next one, so a route's aspect follows from that signal's.
//! [`distants`] finds the main signals of each distant signal, and checks its braking distance.
//! [`sighting`] checks from how far each signal can be seen.

mod distants;
mod sighting;

use std::collections::BTreeMap;

use pointwork_layout::{AspectNames, Diagnostic, ObjectKind, ProceedAspect, Project, Speed};

use crate::control::Entry;
use crate::{Graph, Route};
pub use distants::Announcement;
pub(crate) use distants::{DistantWays, distant_ways};
pub use sighting::required_sighting;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Stop,
    /// Proceed, and expect stop at the next main signal.
    Caution,
    /// Proceed, and expect to proceed at the next main signal.
    Clear,
    Shunt,
    CallingOn,
}

impl Aspect {
    /// The word that scripts rely on, whatever the rule book calls the aspect.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Stop => "stop",
            Self::Caution => "caution",
            Self::Clear => "clear",
            Self::Shunt => "shunt",
            Self::CallingOn => "calling_on",
        }
    }

    pub fn name(self, names: &AspectNames) -> &str {
        match self {
            Self::Stop => &names.stop,
            Self::Caution => &names.caution,
            Self::Clear => &names.clear,
            Self::Shunt => &names.shunt,
            Self::CallingOn => &names.calling_on,
        }
    }

    /// What a main or distant signal shows for a main signal that shows this. Neither a shunting
    /// nor a calling-on aspect lets a train run on at speed.
    pub const fn announced(self) -> Self {
        match self {
            Self::Stop | Self::Shunt | Self::CallingOn => Self::Caution,
            Self::Caution | Self::Clear => Self::Clear,
        }
    }
}

/// What a route's signal shows for one aspect of the next signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// `None` if the next signal has no bearing on it.
    pub next: Option<Aspect>,
    pub shows: Aspect,
}

/// All that a route's signal shows.
#[derive(Clone, Debug, PartialEq)]
pub struct RouteAspects<'a> {
    pub steps: Vec<Step>,
    pub speed: Speed,
    /// Whether the signal indicates the route's end, since it has routes to others.
    pub shows_direction: bool,
    /// The speeds that the next signal may show, rising. The signal announces the one that it does.
    pub next_speeds: &'a [Speed],
}

/// What the aspects of all routes are read from. It has one item for each signal.
#[derive(Clone, Debug, Default)]
pub struct Aspects {
    /// By object number, for each signal with a route that may be set.
    signals: BTreeMap<usize, Leaving>,
    /// By the object number of the main signal, furthest first.
    announcements: BTreeMap<usize, Vec<Announcement>>,
}

/// The routes from one signal that may be set.
#[derive(Clone, Debug)]
struct Leaving {
    first_end: u32,
    has_several_ends: bool,
    can_show_clear: bool,
    speeds: Vec<Speed>,
}

impl Aspects {
    /// `routes` has the route of each entry, and `graph` is that of the train routes.
    pub(crate) fn new<'r>(
        project: &Project,
        graph: &Graph,
        routes: impl Iterator<Item = &'r Route>,
        entries: &[Entry],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut signals = BTreeMap::new();
        for (route, entry) in routes.zip(entries).filter(|(_, entry)| !entry.is_forbidden) {
            let leaving = signals.entry(entry.signal).or_insert(Leaving {
                first_end: route.end.number,
                has_several_ends: false,
                can_show_clear: false,
                speeds: Vec::new(),
            });
            leaving.has_several_ends |= route.end.number != leaving.first_end;
            for speed in entry.choices().iter().map(|choice| choice.speed).chain([entry.speed]) {
                if let Err(place) = leaving.speeds.binary_search(&speed) {
                    leaving.speeds.insert(place, speed);
                }
            }
        }
        for entry in entries.iter().filter(|entry| !entry.is_forbidden && !entry.is_shunting) {
            let next_may_clear = entry.end_signal.is_some_and(|next| signals.contains_key(&next));
            let can_show_clear =
                fixed_aspect(entry).map_or(next_may_clear, |fixed| fixed == Aspect::Clear);
            signals
                .entry(entry.signal)
                .and_modify(|leaving| leaving.can_show_clear |= can_show_clear);
        }
        sighting::check(project, graph, diagnostics);
        Self { signals, announcements: distants::by_main_signal(project, graph, diagnostics) }
    }

    /// `None` for a route that must never be set.
    pub fn of_route(&self, project: &Project, entry: &Entry) -> Option<RouteAspects<'_>> {
        let leaving = self.signals.get(&entry.signal).filter(|_| !entry.is_forbidden)?;
        let next = entry.end_signal.filter(|_| !entry.is_shunting);
        let next = next.and_then(|signal| self.signals.get(&signal));
        let step = |next: Aspect| Step {
            next: Some(next),
            shows: fixed_aspect(entry).unwrap_or(next.announced()),
        };
        let steps = if entry.is_shunting {
            let calls_on = matches!(project.objects[entry.signal].kind,
                ObjectKind::Signal(signal) if signal.calls_on);
            vec![Step {
                next: None,
                shows: if calls_on { Aspect::CallingOn } else { Aspect::Shunt },
            }]
        } else if let Some(next) = next {
            let clear = next.can_show_clear.then_some(Aspect::Clear);
            [Aspect::Stop, Aspect::Caution].into_iter().chain(clear).map(step).collect()
        } else {
            // A buffer stop, a signal that never clears, or a signal beyond the plan.
            vec![step(Aspect::Stop)]
        };
        Some(RouteAspects {
            steps,
            speed: entry.speed,
            shows_direction: (entry
                .overridden
                .as_ref()
                .and_then(|overridden| overridden.shows_direction))
            .unwrap_or(leaving.has_several_ends && !entry.is_shunting),
            next_speeds: next.map_or(&[], |next| &next.speeds),
        })
    }

    /// The distant signals and repeaters of a main signal, furthest first.
    pub fn announcements(&self, signal: usize) -> &[Announcement] {
        self.announcements.get(&signal).map_or(&[], Vec::as_slice)
    }
}

/// What an override makes the route's signal show, whatever the next signal does.
fn fixed_aspect(entry: &Entry) -> Option<Aspect> {
    let is_clear = entry.overridden.as_ref()?.aspect? == ProceedAspect::Clear;
    Some(if is_clear { Aspect::Clear } else { Aspect::Caution })
}
