//! Finds the paths from a signal.

use foldhash::HashSet;
use pointwork_layout::{Cell, Id, Length, NodeKind, PassedBy, RouteKey, Side, Speed};

use super::network::{Joint, Passage, Step};
use super::search::Search;
use super::ways::MeasuredWay;
use super::{Pace, Path, RailsError, Reader, SectionId, Signal, SignalId, Way};

/// The most paths that may start at one signal.
pub const MAX_PATHS: usize = 4096;
/// The most walks from one signal that may run into themselves. They are tried one by one.
const MAX_LOOPS: usize = 100_000;

impl Reader<'_> {
    /// The paths from a signal. Bans are not applied yet.
    pub(super) fn paths(&self, start: SignalId) -> Result<Vec<Path>, RailsError> {
        let (network, post) = (self.network, &self.network[start]);
        let (mut paths, mut loops) = (Vec::new(), 0);
        let mut search = Search::new(network, post.onward, &[]);
        while let Some(step) = search.advance() {
            let ends_move = |signal: SignalId| {
                let ahead = &network[signal];
                let ends_shunting = ahead.passed_by != Some(PassedBy::Shunting);
                ahead.governs(step) && if post.is_main { ahead.is_main } else { ends_shunting }
            };
            match network.ahead(step) {
                Joint::Signal(end) if ends_move(end) => {
                    paths.push(self.path(start, Some(end), &network[end].id, search.steps()));
                    if self.may_run_past(start, step) {
                        loops += usize::from(!search.branch(|_| true));
                    }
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

    /// Whether a move from `start` may either end with this step, or run past the signal there.
    fn may_run_past(&self, start: SignalId, step: Step) -> bool {
        let network = self.network;
        matches!(network.ahead(step), Joint::Signal(signal) if network[start].is_main
            && network[signal].governs(step)
            && network[signal].passed_by == Some(PassedBy::Trains))
    }

    fn path(&self, start: SignalId, end: Option<SignalId>, end_id: &Id, steps: &[Step]) -> Path {
        let network = self.network;
        let passages = Vec::from_iter(network.passages(steps));
        let choices = steps.iter().enumerate().filter_map(|(at, &step)| {
            let next = steps.get(at + 1);
            if self.may_run_past(start, step) {
                return Some(if next.is_some() { Side::Right } else { Side::Left });
            }
            let Passage { node, from, to } = network.passage(step, *next?)?;
            to.side().filter(|_| network.nodes[node].route_exits(from).count() > 1)
        });
        let key = RouteKey {
            start: network[start].id.clone(),
            end: end_id.clone(),
            positions: choices.map(|side| side.pick('L', 'R')).collect(),
        };
        let cells = self.overrides.get(&key).into_iter().flatten();
        let speeds = cells
            .clone()
            .filter_map(|cell| if let Cell::Speed(speed) = cell { Some(*speed) } else { None });
        let decided_speed = speeds.min();
        let decided_overlap = cells.clone().find_map(|cell| {
            if let Cell::OverlapLength(length) = cell { Some(*length) } else { None }
        });
        let waived_guards = cells.filter_map(|cell| {
            let Cell::NotProtectedBy(id) = cell else { return None };
            network.posts.iter().position(|post| post.id == *id).map(SignalId)
        });
        let waived_guards = waived_guards.collect();
        let is_closed = steps.iter().any(|&step| network[step].is_closed)
            || passages.iter().any(|&passage| network.is_dead(passage));
        let MeasuredWay { way, runs, .. } = self.path_way(start, end, steps);
        let whole_steps = steps.iter().map(|&step| (step, network[step].length()));
        let extremes = self.profile.extremes(whole_steps);
        let turnout_speeds = passages.iter().filter_map(|&passage| self.turnout_speed(passage));
        let limits = turnout_speeds.chain(self.shunting_speed(start)).chain(decided_speed);
        let limit = limits.fold(extremes.lowest_limit, Speed::min);
        let destination = way.sections.last().map(|&last| self.section_length(last));
        let delay = destination.and_then(|length| self.rules.release.overlap_delay(length));
        let pace = |up_to: Option<Speed>, overlap_length| {
            let limit = up_to.map_or(limit, |up_to| up_to.min(limit));
            let arrival_ms = self.fleet.arrival_ms(&runs, delay, limit, extremes.fall);
            Pace { up_to, overlap_length, arrival_ms }
        };

        let (mut overlaps, mut paces) = (Vec::new(), Vec::new());
        if let Some(end) = end.filter(|_| network[start].is_main) {
            let usual = self.overlap_length(end, steps, decided_speed);
            let choices = self.overlap_choices(end, steps, usual).into_iter();
            let slower = choices.filter(|&(up_to, length)| length < usual || up_to < limit);
            let slower = slower.map(|(up_to, length)| (Some(up_to), length));
            for (up_to, length) in [(None, usual)].into_iter().chain(slower) {
                let (ways, longest) = self.overlaps(end, length, &passages);
                overlaps.extend(ways.into_iter().map(|way| Way { pace: paces.len(), ..way }));
                paces.push(pace(up_to, longest));
            }
        } else {
            overlaps.push(end.map_or_else(Way::default, |end| self.overlap_way(end, &[]).way));
            paces.push(pace(None, Length::ZERO));
        }
        for Way { sections, fouls, .. } in &mut overlaps {
            let is_own = |section| way.sections.contains(section) || sections.contains(section);
            *fouls = fouls.iter().filter(|foul| !is_own(&foul.section)).copied().collect();
        }
        Path {
            key,
            start,
            end,
            is_allowed: !is_closed,
            way,
            speed: limit,
            paces,
            overlaps,
            may_end_occupied: false,
            must_clear_toward_vehicles: false,
            waived_guards,
            decided_overlap,
        }
    }

    fn section_length(&self, section: SectionId) -> Length {
        self.sections[section.0].stretches.iter().map(|&(_, from, to)| to - from).sum()
    }

    pub(super) fn turnout_speed(&self, Passage { node, from, to }: Passage) -> Option<Speed> {
        self.network.nodes[node].kind.speed(from, to)
    }

    fn shunting_speed(&self, start: SignalId) -> Option<Speed> {
        let (post, rules) = (&self.network[start], &self.rules.shunting);
        (!post.is_main).then_some(if post.calls_on { rules.calling_on_speed } else { rules.speed })
    }

    /// Marks the moves on sight that may find vehicles at their destination. That must be plain
    /// track, and not the line, where what is seen may be a train that arrives at speed.
    pub(super) fn allow_occupied_destinations(&self, signals: &[Signal], paths: &mut [Path]) {
        let junctions = self.network.nodes.iter().filter(|node| node.kind.is_junction());
        let junctions = junctions.filter_map(|node| self.detection.section(node.legs.first()?.1));
        // A derailer at a boundary lies in neither section.
        let beside_derailers = self.network.derailers.iter().map(|derailer| {
            [derailer.onward.opposite(), derailer.onward]
                .map(|side| self.detection.first_section(self.network, self.network.plain(side)))
        });
        let derailers = beside_derailers
            .clone()
            .filter_map(|[behind, ahead]| behind.filter(|_| behind == ahead));
        let lines = signals.iter().filter_map(|signal| signal.line.as_ref());
        let lines = lines.flat_map(|line| line.sections.iter().chain(&line.outer_sections));
        let unfit = HashSet::from_iter(junctions.chain(derailers).chain(lines.copied()));
        // The interlocking may need either of those two sections clear in order to move it.
        let mut may_be_refused = self.sections_open_to_the_line();
        may_be_refused.extend(beside_derailers.flatten().flatten());
        for path in paths {
            let post = &self.network[path.start];
            let mut cells = self.overrides.get(&path.key).into_iter().flatten();
            let decided =
                cells.find_map(
                    |cell| if let Cell::MayBeOccupied(may) = cell { Some(*may) } else { None },
                );
            let is_allowed =
                decided.unwrap_or(post.calls_on || self.rules.shunting.into_occupied_track);
            path.may_end_occupied = !post.is_main
                && is_allowed
                && path.way.sections.split_last().is_some_and(|(last, earlier)| {
                    !earlier.is_empty()
                        && !earlier.contains(last)
                        && signals[path.start.0].waiting != Some(*last)
                        && !unfit.contains(last)
                });
            path.must_clear_toward_vehicles =
                path.occupied_destination().is_some_and(|last| !may_be_refused.contains(&last));
        }
    }

    /// The plain track from each open end, as far as no main signal faces what comes in there.
    fn sections_open_to_the_line(&self) -> HashSet<SectionId> {
        let (network, mut sections) = (self.network, HashSet::default());
        let open_ends = network.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
        for &(_, inward) in open_ends.flat_map(|end| &end.legs) {
            for step in network.plain(inward) {
                sections.extend(self.detection.section(step));
                if let Joint::Signal(signal) = network.ahead(step)
                    && network[signal].is_main
                    && network[signal].governs(step)
                {
                    break;
                }
            }
        }
        sections
    }
}
