//! Finds how long a path's overlap must be, and the ways on which it may run.

use pointwork_layout::{Length, Speed};

use super::network::{Joint, Passage, Step};
use super::search::Search;
use super::ways::MeasuredWay;
use super::{Reader, SignalId, Way};

/// Further overlaps of a path are dropped, which leaves an interlocking fewer to choose from.
const MAX_OVERLAPS: usize = 256;
/// The speed on this last part of a path decides the length of its overlap.
const OVERLAP_APPROACH: Length = Length::from_whole_metres(1000);

impl Reader<'_> {
    /// `limit` is a speed that the engineer has set for the whole path.
    pub(super) fn overlap_length(
        &self,
        end: SignalId,
        steps: &[Step],
        limit: Option<Speed>,
    ) -> Length {
        let post = &self.network[end];
        if let Some(danger_point) = post.danger_point {
            return danger_point;
        }
        let parts = self.last_parts(steps, OVERLAP_APPROACH);
        let passages = self.network.passages(&steps[steps.len() - parts.len()..]);
        let turnout_speeds = passages.filter_map(|passage| self.turnout_speed(passage));
        let line_speed = self.profile.extremes(parts).lowest_line_speed;
        let level =
            self.overlap_rules.required(turnout_speeds.chain(limit).fold(line_speed, Speed::min));
        self.on_gradient(end, steps, level)
    }

    /// The speeds of the rule book that the operator may choose at a signal, each with its overlap's
    /// length, by falling speed. No length is above the `usual` one.
    pub(super) fn overlap_choices(
        &self,
        end: SignalId,
        steps: &[Step],
        usual: Length,
    ) -> Vec<(Speed, Length)> {
        let Some(lowest) = self.network[end].overlap_choice else { return Vec::new() };
        let offered = self.overlap_rules.steps.iter().rev().filter(|step| step.up_to >= lowest);
        let length = |level| self.on_gradient(end, steps, level).min(usual);
        offered.map(|step| (step.up_to, length(step.length))).collect()
    }

    fn on_gradient(&self, end: SignalId, steps: &[Step], level: Length) -> Length {
        let (post, choices) = (&self.network[end], &self.rules.overlaps);
        let mean = || self.profile.mean_gradient(self.last_parts(steps, choices.gradient_reach));
        choices.on_gradient(level, post.overlap_gradient.unwrap_or_else(mean))
    }

    /// The steps within `reach` of the end, last first, each with how much of it may count.
    fn last_parts(&self, steps: &[Step], reach: Length) -> Vec<(Step, Length)> {
        let (mut parts, mut remaining) = (Vec::new(), reach);
        for &step in steps.iter().rev() {
            if remaining <= Length::ZERO {
                break;
            }
            parts.push((step, remaining));
            remaining = remaining - self.network[step].length();
        }
        parts
    }

    /// The overlaps beyond a signal, for a train that has made the moves in `behind`, and how far
    /// the longest reaches.
    pub(super) fn overlaps(
        &self,
        signal: SignalId,
        length: Length,
        behind: &[Passage],
    ) -> (Vec<Way>, Length) {
        if length == Length::ZERO {
            return (vec![self.overlap_way(signal, &[]).way], length);
        }
        let (network, mut overlaps, mut longest) = (self.network, Vec::new(), Length::ZERO);
        let mut search = Search::new(network, network[signal].onward, behind);
        while overlaps.len() < MAX_OVERLAPS
            && let Some(step) = search.advance()
        {
            let goes_on = search.length() < length
                && !network[step].is_closed
                && search.branch(|passage| !network.is_dead(passage));
            if goes_on {
                continue;
            }
            let mut overlap = self.overlap_way(signal, search.steps());
            if network[step].is_closed {
                longest = longest.max(search.length() - network[step].length());
            } else {
                longest = longest.max(search.length());
                let spare = (search.length() - length).max(Length::ZERO);
                self.end_before_junction(&mut overlap, step, spare);
            }
            overlaps.push(overlap.way);
        }
        (overlaps, longest.min(length))
    }

    /// Settles whether an overlap needs the section of the junction that it runs toward by a leg.
    /// It ends `spare` short of the end of its `last` step.
    fn end_before_junction(&self, overlap: &mut MeasuredWay, last: Step, spare: Length) {
        let Self { network, detection, .. } = *self;
        let (mut to_node, mut at_node) = (spare, last);
        for step in network.plain(last).skip(1) {
            (to_node, at_node) = (to_node + network[step].length(), step);
        }
        let Joint::Junction(node, port) = network.ahead(at_node) else { return };
        let Some(fouling) = network.fouling_distance(node, port) else { return };
        let (section, way) = (detection.section(at_node), &mut overlap.way);
        if to_node < fouling {
            // A train that stands there is foul, so it needs the track up to the junction.
            for (number, step) in network.plain(last).enumerate() {
                let is_needed =
                    step == at_node || (number > 0 && network[step].length() > Length::ZERO);
                let is_new = |section: &_| way.sections.last() != Some(section);
                let needed = detection.section(step).filter(|section| is_needed && is_new(section));
                way.sections.extend(needed);
                if let Joint::Signal(signal) = network.ahead(step)
                    && network[signal].governs(step)
                {
                    way.passed.push(signal);
                }
            }
        } else if let [_, .., run] = overlap.runs[..]
            && way.sections.last() == section.as_ref()
            && run - spare <= self.rules.overlaps.max_undetected
            && way.passages.iter().all(|&(_, stage)| stage + 1 < way.sections.len())
            && way.needs.iter().all(|need| need.stage + 1 < way.sections.len())
        {
            way.sections.pop();
            way.has_undetected_end = true;
        }
    }
}
