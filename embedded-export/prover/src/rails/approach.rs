//! What lies in rear of a signal: the track on which trains must stop, and the line that they come
//! from.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use foldhash::HashSet;
use pointwork_layout::{Direction, Id, Length, NodeKind, ObjectKind, Project, SignalKind};

use super::network::{Joint, Network, Step};
use super::{Line, Reader, Signal, SignalId, Stopping};

/// How far in rear of a signal speeds and falls count. The reach doubles until a stop fits in it.
const FIRST_REACH: Length = Length::from_whole_metres(2000);
const MAX_REACH: Length = Length::from_whole_metres(32_000);

/// The distant signals: the position of each one's track, whether it faces forward, and its offset.
pub struct DistantPlaces(BTreeSet<(usize, bool, Length)>);

impl DistantPlaces {
    pub fn new(project: &Project) -> Self {
        let distants = project.objects.iter().filter_map(|object| {
            let ObjectKind::Signal(signal) = object.kind else { return None };
            let track = project.tracks.position(&object.track)?;
            let place = (track, signal.direction == Direction::Forward, object.offset);
            (signal.kind == SignalKind::Distant).then_some(place)
        });
        Self(distants.collect())
    }

    /// How far before the end of a step a train on it meets the first distant signal.
    fn first_on(&self, network: &Network, step: Step) -> Option<Length> {
        let (piece, is_forward) = (&network[step], step.direction == Direction::Forward);
        let [from, to] = [piece.from, piece.to].map(|offset| (piece.track, is_forward, offset));
        let offsets = self.0.range(from..=to).map(|&(.., offset)| offset);
        offsets.map(|offset| step.direction.pick(piece.to - offset, offset - piece.from)).max()
    }
}

impl Reader<'_> {
    /// A signal, as yet without its paths.
    pub(super) fn signal(&self, signal: SignalId) -> Signal {
        let (post, stopping) = (&self.network[signal], self.stopping(signal));
        Signal {
            id: post.id.clone(),
            is_main: post.is_main,
            has_marker_light: post.passed_by.is_some(),
            calls_on: post.calls_on,
            calling_on: self.calling_on(signal),
            waiting: self.detection.waiting(self.network, signal),
            stopping,
            line: post.is_main.then(|| self.line(signal, stopping.distance)).flatten(),
            leaving: Vec::new(),
            arriving: Vec::new(),
        }
    }

    fn calling_on(&self, signal: SignalId) -> Option<SignalId> {
        let (network, post) = (self.network, &self.network[signal]);
        let Joint::Signal(next) = network.ahead(post.onward) else { return None };
        let is_on_post = post.is_main && network[post.onward].length() == Length::ZERO;
        (is_on_post && network[next].calls_on && network[next].governs(post.onward)).then_some(next)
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
        // Each section comes with the distance at which it is met.
        let waiting = detection.waiting(network, signal);
        let mut met = Vec::from_iter(waiting.map(|section| (section, None)));
        let (mut distance, mut reach) = (Length::ZERO, stopping_distance);
        for (number, step) in network.plain(network[signal].rearward()).enumerate() {
            let length = network[step].length();
            if length > Length::ZERO && number >= detection.threshold_steps(signal) {
                met.extend(detection.section(step).map(|section| (section, Some(distance))));
            }
            if let Some(within) = self.distant_places.first_on(network, step.reversed()) {
                let speed = self.profile.extremes([(step.reversed(), within)]).lowest_line_speed;
                reach = reach.max(distance + within + self.rules.signals.sighting_distance(speed));
            }
            distance = distance + length;
            match network.ahead(step) {
                Joint::Signal(other) => {
                    if network[other].is_main && network[other].governs(step.reversed()) {
                        return None;
                    }
                }
                Joint::OpenEnd(node) => {
                    met.dedup_by_key(|&mut (section, _)| section);
                    let near = met.iter().take_while(|&&(_, from)| from < Some(reach)).count();
                    let mut sections = Vec::from_iter(met.iter().map(|&(section, _)| section));
                    let outer_sections = sections.split_off(near);
                    sections.reverse();
                    return Some(Line {
                        open_end: network.nodes[node].id.clone(),
                        reach,
                        sections,
                        is_too_short: distance < reach,
                        near_danger: self.danger_beyond(signal),
                        outer_sections,
                    });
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
        let overlap = self.overlap_length(signal, &from_line, None);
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
