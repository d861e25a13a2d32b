//! Finds the paths from a signal, and their overlaps.

use pointwork_layout::{Id, Length, RouteKey, Speed};

use super::network::{Joint, Passage, Step};
use super::search::Search;
use super::ways::MeasuredWay;
use super::{Path, RailsError, Reader, SignalId, Way};

/// The most paths that may start at one signal.
pub const MAX_PATHS: usize = 4096;
/// The most walks from one signal that may run into themselves. They are tried one by one.
const MAX_LOOPS: usize = 100_000;
/// Further overlaps of a path are dropped, which leaves an interlocking fewer to choose from.
const MAX_OVERLAPS: usize = 256;
/// The speed on this last part of a path decides the length of its overlap.
const OVERLAP_APPROACH: Length = Length::from_whole_metres(1000);

impl Reader<'_> {
    /// The paths from a signal. Bans are not applied yet.
    pub(super) fn paths(&self, start: SignalId) -> Result<Vec<Path>, RailsError> {
        let (network, post) = (self.network, &self.network[start]);
        let (mut paths, mut loops) = (Vec::new(), 0);
        let mut search = Search::new(network, post.onward, &[]);
        while let Some(step) = search.advance() {
            let ends_move = |signal: SignalId| {
                network[signal].governs(step) && (network[signal].is_main || !post.is_main)
            };
            match network.ahead(step) {
                Joint::Signal(end) if ends_move(end) => {
                    paths.push(self.path(start, Some(end), &network[end].id, search.steps()));
                }
                Joint::BufferStop(node) | Joint::OpenEnd(node) => {
                    paths.push(self.path(start, None, &network.nodes[node].id, search.steps()));
                }
                Joint::Signal(_)
                | Joint::Detector(_)
                | Joint::Derailer(_)
                | Joint::Connection(..)
                | Joint::Junction(..) => loops += usize::from(!search.branch(|_| true)),
            }
            if paths.len() > MAX_PATHS {
                return Err(RailsError::TooManyPaths(post.id.clone()));
            }
            if loops > MAX_LOOPS {
                return Err(RailsError::TooManyLoops(post.id.clone()));
            }
        }
        Ok(paths)
    }

    fn path(&self, start: SignalId, end: Option<SignalId>, end_id: &Id, steps: &[Step]) -> Path {
        let network = self.network;
        let passages = Vec::from_iter(network.passages(steps));
        let choices = passages.iter().filter_map(|&Passage { node, from, to }| {
            to.side().filter(|_| network.nodes[node].route_exits(from).count() > 1)
        });
        let key = RouteKey {
            start: network[start].id.clone(),
            end: end_id.clone(),
            positions: choices.map(|side| side.pick('L', 'R')).collect(),
        };
        let is_closed = steps.iter().any(|&step| network[step].is_closed)
            || passages.iter().any(|&passage| network.is_dead(passage));
        let (overlaps, overlap_length) = match end {
            Some(end) if network[start].is_main => {
                self.overlaps(end, self.overlap_length(end, steps), &passages)
            }
            Some(end) => (vec![self.overlap_way(end, &[])], Length::ZERO),
            None => (vec![Way::default()], Length::ZERO),
        };

        let MeasuredWay { way, runs } = self.path_way(start, end, steps);
        let whole_steps = steps.iter().map(|&step| (step, network[step].length()));
        let extremes = self.profile.extremes(whole_steps);
        let turnout_speeds = passages.iter().filter_map(|&passage| self.turnout_speed(passage));
        let limit = turnout_speeds.fold(extremes.lowest_limit, Speed::min);
        let arrival_ms = [runs.iter().copied().sum(), runs.last().copied().unwrap_or_default()]
            .map(|run| self.fleet.arrival_ms(run, limit, extremes.fall));
        Path {
            key,
            start,
            end,
            is_allowed: !is_closed,
            way,
            overlaps,
            overlap_length,
            arrival_ms,
            passages,
        }
    }

    fn turnout_speed(&self, Passage { node, from, to }: Passage) -> Option<Speed> {
        self.network.nodes[node].kind.speed(from, to)
    }

    pub(super) fn overlap_length(&self, end: SignalId, steps: &[Step]) -> Length {
        if let Some(danger_point) = self.network[end].danger_point {
            return danger_point;
        }
        let (mut parts, mut remaining) = (Vec::new(), OVERLAP_APPROACH);
        for &step in steps.iter().rev() {
            if remaining <= Length::ZERO {
                break;
            }
            parts.push((step, remaining));
            remaining = remaining - self.network[step].length();
        }
        let passages = self.network.passages(&steps[steps.len() - parts.len()..]);
        let turnout_speeds = passages.filter_map(|passage| self.turnout_speed(passage));
        let line_speed = self.profile.extremes(parts).lowest_line_speed;
        self.overlap_rules.required(turnout_speeds.fold(line_speed, Speed::min))
    }

    /// The overlaps beyond a signal, for a train that has made the moves in `behind`, and how far
    /// the longest reaches.
    fn overlaps(&self, signal: SignalId, length: Length, behind: &[Passage]) -> (Vec<Way>, Length) {
        if length == Length::ZERO {
            return (vec![self.overlap_way(signal, &[])], length);
        }
        let (network, mut overlaps, mut longest) = (self.network, Vec::new(), Length::ZERO);
        let mut search = Search::new(network, network[signal].onward, behind);
        while overlaps.len() < MAX_OVERLAPS
            && let Some(step) = search.advance()
        {
            let goes_on = search.length() < length
                && !network[step].is_closed
                && search.branch(|passage| !network.is_dead(passage));
            if !goes_on {
                overlaps.push(self.overlap_way(signal, search.steps()));
                let closed =
                    if network[step].is_closed { network[step].length() } else { Length::ZERO };
                longest = longest.max(search.length() - closed);
            }
        }
        (overlaps, longest.min(length))
    }
}
