//! What lies in rear of a signal: the track on which trains must stop, and the line that they come
//! from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashSet;
use pointwork_layout::{Id, Length, NodeKind};

use super::network::{Joint, Network, Step};
use super::{Line, Reader, Signal, SignalId, Stopping};

/// How far in rear of a signal speeds and falls count. The reach doubles until a stop fits in it.
const FIRST_REACH: Length = Length::from_whole_metres(2000);
const MAX_REACH: Length = Length::from_whole_metres(32_000);

impl Reader<'_> {
    /// A signal, as yet without its paths.
    pub(super) fn signal(&self, signal: SignalId) -> Signal {
        let (post, stopping) = (&self.network[signal], self.stopping(signal));
        Signal {
            id: post.id.clone(),
            is_main: post.is_main,
            waiting: self.detection.waiting(self.network, signal),
            stopping,
            line: post.is_main.then(|| self.line(signal, stopping.distance)).flatten(),
            leaving: Vec::new(),
            arriving: Vec::new(),
        }
    }

    fn stopping(&self, signal: SignalId) -> Stopping {
        let mut reach = FIRST_REACH;
        loop {
            let extremes = self.profile.extremes(zone(self.network, signal, reach));
            let stopping = self.fleet.stopping(extremes.highest_line_speed, extremes.fall);
            if stopping.distance <= reach || reach >= MAX_REACH {
                return stopping;
            }
            reach = reach + reach;
        }
    }

    fn line(&self, signal: SignalId, stopping_distance: Length) -> Option<Line> {
        let Self { network, detection, .. } = *self;
        let mut sections = Vec::from_iter(detection.waiting(network, signal));
        let mut distance = Length::ZERO;
        for (number, step) in network.plain(network[signal].rearward()).enumerate() {
            let length = network[step].length();
            let is_in_threshold = number < detection.threshold_steps(signal);
            if length > Length::ZERO && distance < stopping_distance && !is_in_threshold {
                sections.extend(detection.section(step));
            }
            distance = distance + length;
            match network.ahead(step) {
                Joint::Signal(other) => {
                    if network[other].is_main && network[other].governs(step.reversed()) {
                        return None;
                    }
                }
                Joint::OpenEnd(node) => {
                    sections.dedup();
                    sections.reverse();
                    let open_end = network.nodes[node].id.clone();
                    let is_too_short = distance < stopping_distance;
                    let near_danger = self.danger_beyond(signal);
                    return Some(Line { open_end, sections, is_too_short, near_danger });
                }
                Joint::Detector(_) | Joint::Derailer(_) | Joint::Connection(..) => {}
                Joint::Junction(..) | Joint::BufferStop(_) => return None,
            }
        }
        None
    }

    fn danger_beyond(&self, signal: SignalId) -> Option<Length> {
        let (network, post) = (self.network, &self.network[signal]);
        let mut from_line = Vec::from_iter(network.plain(post.rearward()).map(Step::reversed));
        from_line.reverse();
        let overlap = self.overlap_length(signal, &from_line);
        let mut distance = Length::ZERO;
        let is_met = network.plain(post.onward).any(|step| {
            distance = distance + network[step].length();
            matches!(network.ahead(step), Joint::Junction(..) | Joint::Derailer(_))
        });
        (is_met && distance < overlap).then_some(distance)
    }
}

/// The steps that lead to a signal, each with how much of it may lie within `reach` of the signal.
/// Closed track and dead legs count, which can only make a stop longer.
fn zone(network: &Network, signal: SignalId, reach: Length) -> Vec<(Step, Length)> {
    let (mut zone, mut seen) = (Vec::new(), HashSet::default());
    let mut open = BinaryHeap::from([Reverse((Length::ZERO, network[signal].rearward()))]);
    while let Some(Reverse((distance, step))) = open.pop() {
        if distance < reach && seen.insert(step) {
            zone.push((step.reversed(), reach - distance));
            let distance = distance + network[step].length();
            open.extend(network.successors(step).into_iter().map(|next| Reverse((distance, next))));
        }
    }
    zone
}

pub fn unguarded_ends(network: &Network) -> Vec<Id> {
    let is_unguarded = |inward: Step| {
        let verdict = network.plain(inward).find_map(|step| match network.ahead(step) {
            Joint::Junction(..) | Joint::Derailer(_) => Some(true),
            Joint::Signal(signal) => network[signal].governs(step).then_some(false),
            Joint::BufferStop(_) | Joint::OpenEnd(_) => Some(false),
            Joint::Detector(_) | Joint::Connection(..) => None,
        });
        verdict == Some(true)
    };
    let open_ends = network.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
    let unguarded = open_ends.filter(|end| end.legs.iter().any(|&(_, leg)| is_unguarded(leg)));
    unguarded.map(|end| end.id.clone()).collect()
}
