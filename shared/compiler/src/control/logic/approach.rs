//! Approach locking: whether a train may be relying on a route that has been cleared.

use foldhash::HashSet;
use pointwork_layout::{Length, NodeKind, Project};
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::RELEASE_MS;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, always, any, of_device, of_section};
use super::station::Station;
use super::stopping::Stopping;
use crate::control::network::{Joint, Way};
use crate::control::{ControlTable, Entry};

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
    /// Follows the plain track in rear of a route's signal, for the stopping distance.
    pub fn new(
        project: &Project,
        table: &ControlTable,
        stopping: &mut Stopping<'_>,
        entry: &Entry,
    ) -> Self {
        let network = &table.network;
        let beyond = network.beyond(entry.signal).expect("a route starts at a signal");
        let in_rear = beyond.reversed().next();
        let (distance, stopping_ms) = stopping.before_signal(in_rear);
        // A train waits there for a route of its own, and is followed from then on.
        let ends_at_signal = |way: Way| {
            matches!(network.ahead(way), Joint::Object(at)
                if network.beyond(at) == Some(way.reversed())
                    && (entry.is_shunting || project.objects[at].route_direction().is_some()))
        };
        let ends_open = |way: Way| matches!(network.ahead(way), Joint::Node(node, _) if network.kind(node) == NodeKind::OpenEnd);

        let mut sections = Vec::from_iter(entry.approach_index());
        let (mut last, mut reach) = (in_rear, Length::ZERO);
        for (way, run) in network.plain_track(in_rear) {
            let section = table.section_of_piece[way.piece()].filter(|section| {
                reach <= distance
                    && !sections.contains(section)
                    && entry.path.section_indexes().next() != Some(*section)
            });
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
        let hold_ms = stopping_ms.max(RELEASE_MS as u32);
        let reaches_further = is_line && (is_unseen || sections.len() > 1);
        Self {
            exceeds_table: u64::from(hold_ms) > RELEASE_MS
                || (reaches_further && entry.approach.is_some()),
            is_blind: is_unseen || entry.approach.is_none(),
            sections,
            hold_ms,
        }
    }
}

pub fn write(logic: &mut Equations, station: &Station) {
    for (&device, signal) in station.signals.iter().filter(|(_, signal)| !signal.leaving.is_empty())
    {
        let Approach { sections, is_blind, .. } = &signal.approach;
        let seen = any(sections.iter().map(|&section| !of_section(Role::Clear, section)));
        let in_rear = station.routes_at(&signal.arriving);
        let run_toward = any(in_rear.map(|route| route.value(Role::ReliedOn).before()));
        let approached = logic.gate(
            of_device(Role::Approached, device),
            if *is_blind { always() } else { seen | run_toward },
        );
        for route in station.routes_at(&signal.leaving) {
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
