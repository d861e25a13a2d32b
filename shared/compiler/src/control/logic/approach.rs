//! Approach locking: whether a train may be relying on a route that has been cleared.

use foldhash::HashSet;
use pointwork_layout::{Length, NodeKind, ObjectKind, Project, SignalKind};
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::RELEASE_MS;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, always, any, of_device, of_section};
use super::station::Station;
use super::stopping::Stopping;
use crate::Compilation;
use crate::control::Entry;
use crate::control::network::{Joint, Way};

/// Where a train that has no route toward a signal may be unable to stop at it.
#[derive(Default)]
pub struct Approach {
    pub sections: Vec<SectionIndex>,
    /// Such a train may be where no section of this list can see it.
    pub is_blind: bool,
    pub hold_ms: u32,
    pub exceeds_table: bool,
}

impl Approach {
    /// For how long a route from the signal is held, once it is cancelled in front of a train.
    pub fn hold_ms_of(&self, entry: &Entry) -> u32 {
        entry.overridden.as_ref().and_then(|added| added.hold_ms).unwrap_or(self.hold_ms)
    }

    /// The sections in which a train may rely on a route from the signal, and whether one is always
    /// assumed.
    pub fn reach_of(&self, entry: &Entry) -> (Vec<SectionIndex>, bool) {
        let mut sections = self.sections.clone();
        let Some(overridden) = &entry.overridden else { return (sections, self.is_blind) };
        for &(section, is_added) in &overridden.approach_sections {
            sections.retain(|listed| listed.get() != section);
            sections.extend(is_added.then_some(SectionIndex::new(section)));
        }
        (sections, overridden.is_always_approached.unwrap_or(self.is_blind))
    }

    /// Follows the plain track in rear of a route's signal, for the stopping distance, or to where
    /// a driver first sees an aspect that depends on the signal if that is further.
    pub fn new(
        project: &Project,
        compilation: &Compilation,
        stopping: &mut Stopping<'_>,
        entry: &Entry,
    ) -> Self {
        let (table, rules) = (&compilation.control, &project.settings.rules);
        let network = &table.network;
        let beyond = network.beyond(entry.signal).expect("a route starts at a signal");
        let in_rear = beyond.reversed().next();
        let stop = stopping.before_signal(in_rear);
        // A train waits there for a route of its own, and is followed from then on.
        let ends_at_signal = |way: Way| {
            matches!(network.ahead(way), Joint::Object(at)
                if network.beyond(at) == Some(way.reversed())
                    && (entry.is_shunting || project.objects[at].route_direction().is_some()))
        };
        let ends_open = |way: Way| matches!(network.ahead(way), Joint::Node(node, _) if network.kind(node) == NodeKind::OpenEnd);

        let mut first_aspect = Length::ZERO;
        for (way, run) in network.plain_track(in_rear).take_while(|_| !entry.is_shunting) {
            let to_distant =
                distant_signals(project, compilation, way).map(|short_of_end| run - short_of_end);
            first_aspect = to_distant.fold(first_aspect, Length::max);
            if ends_at_signal(way) {
                break;
            }
        }
        // A train that has not passed the distant signal will still see it change, and can stop.
        let point_of_no_return = stop.distance.max(first_aspect);
        let distance =
            stop.distance.max(first_aspect + rules.signals.sighting_distance(stop.line_speed));

        let mut sections = Vec::from_iter(entry.approach_index());
        let (mut last, mut reach, mut needs_second_section) = (in_rear, Length::ZERO, false);
        for (way, run) in network.plain_track(in_rear) {
            let section = table.section_of_piece[way.piece()].filter(|section| {
                reach <= distance
                    && !sections.contains(section)
                    && entry.path.section_indexes().next() != Some(*section)
            });
            needs_second_section |= section.is_some() && reach <= point_of_no_return;
            sections.extend(section);
            (last, reach) = (way, run);
            if ends_at_signal(way) {
                break;
            }
        }
        let is_line = ends_open(last);
        let is_open_beyond_junction = || {
            let (mut open, mut seen) = (vec![last], HashSet::default());
            while let Some(way) = open.pop() {
                if ends_open(way) {
                    return true;
                } else if !ends_at_signal(way) && seen.insert(way.number()) {
                    open.extend(network.onward(way));
                }
            }
            false
        };
        let is_unseen = if is_line { reach <= distance } else { is_open_beyond_junction() };
        let hold_ms =
            stop.time_ms.max(rules.release.min_hold.units().try_into().unwrap_or(u32::MAX));
        let reaches_further = is_line && (reach <= point_of_no_return || needs_second_section);
        Self {
            exceeds_table: u64::from(hold_ms) > RELEASE_MS
                || (reaches_further && entry.approach.is_some()),
            is_blind: is_unseen || entry.approach.is_none(),
            sections,
            hold_ms,
        }
    }
}

/// The distant signals on a way that face against it, each as its distance from the way's end.
fn distant_signals(
    project: &Project,
    compilation: &Compilation,
    way: Way,
) -> impl Iterator<Item = Length> {
    let (track, from, to) = compilation.control.network.piece(way);
    let signals = compilation.graph.objects(project, track).filter(move |object| {
        (from..=to).contains(&object.offset)
            && matches!(object.kind, ObjectKind::Signal(signal)
                if signal.kind == SignalKind::Distant && signal.direction != way.direction())
    });
    signals.map(move |signal| way.direction().pick(to - signal.offset, signal.offset - from))
}

pub fn write(logic: &mut Equations, station: &Station) {
    for (&device, signal) in station.signals.iter().filter(|(_, signal)| !signal.leaving.is_empty())
    {
        let Approach { sections, is_blind, .. } = &signal.approach;
        let may_be_near = |sections: &[SectionIndex], is_blind: bool| {
            let seen = any(sections.iter().map(|&section| !of_section(Role::Clear, section)));
            let in_rear = station.routes_at(&signal.arriving);
            let run_toward = any(in_rear.map(|route| route.value(Role::ReliedOn).before()));
            if is_blind { always() } else { seen | run_toward }
        };
        let approached =
            logic.gate(of_device(Role::Approached, device), may_be_near(sections, *is_blind));
        for route in station.routes_at(&signal.leaving) {
            let approached = match &route.overrides.approach {
                Some((sections, is_blind)) => may_be_near(sections, *is_blind),
                None => approached.into(),
            };
            let is_inside = route.value(Role::Entered).before() | !route.value(Role::PathClear);
            // A train may have come near while the unit was off.
            logic.latch(
                route.value(Role::ReliedOn),
                Restart::On,
                route.value(Role::WasOpen).before() & (approached | is_inside),
            );
        }
    }
}
