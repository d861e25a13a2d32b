//! The values that no rule book may have.

use super::{AspectNames, RuleBook, Rules, TurnoutType};
use crate::{Factor, Length, Seconds, Speed};

impl RuleBook {
    /// Why the rule book cannot be used, as a clause about the first faulty figure.
    pub fn fault(&self) -> Option<String> {
        let in_table = |fault| format!("in its table of overlap lengths, {fault}");
        self.overlap_rules.fault().map(in_table).or_else(|| self.rules.fault().map(Into::into))
    }
}

impl Rules {
    /// Why the rules cannot be used, as a clause about the first faulty figure.
    pub fn fault(&self) -> Option<&'static str> {
        let Self { name, overlaps, fouling, turnout_types, release, signals, shunting, .. } = self;
        let percentages =
            [overlaps.percent_per_fall, overlaps.percent_per_rise, overlaps.max_percent_for_rise];
        let assumed = [fouling.assumed_for_points, fouling.assumed_for_crossings];
        let times = [release.reaction, release.min_hold, release.min_standing];
        let delays = &release.overlap_delays;
        let delayed_tracks = [Length::ZERO].into_iter().chain(delays.iter().map(|step| step.up_to));
        let delay_times = [Seconds::ZERO].into_iter().chain(delays.iter().map(|step| step.delay));
        let demands = [
            (!name.trim().is_empty(), "it needs a name"),
            (
                percentages.iter().all(|share| (Factor::ZERO..=Factor::whole(100)).contains(share)),
                "what a gradient does to an overlap must be from 0 to 100 %",
            ),
            (
                overlaps.max_length.min(overlaps.max_undetected) >= Length::ZERO,
                "the longest overlap and its undetected part may not be negative",
            ),
            (
                overlaps.gradient_reach > Length::ZERO,
                "the track that gives an overlap's gradient must have a length",
            ),
            (
                fouling.track_centres > Length::ZERO,
                "the track centres at a fouling point must be more than 0 m apart",
            ),
            (fouling.overhang >= Length::ZERO, "a vehicle's overhang may not be negative"),
            (
                assumed.iter().all(|&distance| distance > Length::ZERO),
                "an assumed fouling point must be more than 0 m from its junction",
            ),
            (
                turnout_types.iter().all(TurnoutType::is_complete),
                "each turnout type needs a name, and figures above zero",
            ),
            (
                turnout_types.is_sorted_by_key(|turnout| turnout.speed),
                "its turnout types must be listed by rising speed",
            ),
            (
                are_distinct(turnout_types.iter().map(|turnout| &*turnout.name)),
                "two of its turnout types have one name",
            ),
            (
                times.iter().all(|&time| time >= Seconds::ZERO),
                "its reaction, holding and standing times may not be negative",
            ),
            (release.arrival_speed > Speed::ZERO, "the speed of arrival must be above zero"),
            (
                delayed_tracks.is_sorted_by(|shorter, longer| shorter < longer),
                "the track lengths of its overlap delays must be above zero, and rise",
            ),
            (
                delay_times.is_sorted(),
                "no overlap delay may be negative, or less than that for a shorter track",
            ),
            (
                signals.sighting_time >= Seconds::ZERO && signals.min_sighting >= Length::ZERO,
                "its sighting time and distance may not be negative",
            ),
            (self.aspect_names.are_usable(), "each aspect needs a name of its own"),
            (
                shunting.speed.min(shunting.calling_on_speed) > Speed::ZERO,
                "the speeds for shunting and calling-on must be above zero",
            ),
        ];
        demands
            .into_iter()
            .find(|(is_met, _)| !is_met)
            .map(|(_, fault)| fault)
            .or_else(|| self.naming.fault())
    }
}

impl TurnoutType {
    fn is_complete(&self) -> bool {
        !self.name.trim().is_empty()
            && self.speed > Speed::ZERO
            && self.length.min(self.spread) > Length::ZERO
            && self.one_in > Factor::ZERO
    }
}

impl AspectNames {
    fn are_usable(&self) -> bool {
        let Self { stop, caution, clear, shunt, calling_on } = self;
        let names = [stop, caution, clear, shunt, calling_on].map(|name| name.trim());
        !names.contains(&"") && are_distinct(names.into_iter())
    }
}

fn are_distinct<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = std::collections::BTreeSet::new();
    names.all(|name| seen.insert(name))
}
