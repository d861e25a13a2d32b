//! The figures and choices that differ between railways.

mod built_in;
mod faults;
mod fields;
mod naming;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{OverlapRules, Settings, Signal};
use crate::{Factor, Gradient, Length, Seconds, Speed};
pub use fields::{RULE_GROUPS, RuleField, RuleGroup, RuleTable, StatedRule};
pub use naming::Naming;

/// A whole rule book, as it is shared in a file. A project holds its two parts in its [`Settings`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RuleBook {
    format: RuleBookFormat,
    pub rules: Rules,
    pub overlap_rules: OverlapRules,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
enum RuleBookFormat {
    #[default]
    #[serde(rename = "pointwork-rules")]
    Rules,
}

impl Settings {
    pub fn rule_book(&self) -> RuleBook {
        let (rules, overlap_rules) = (self.rules.clone(), self.overlap_rules.clone());
        RuleBook { format: RuleBookFormat::Rules, rules, overlap_rules }
    }

    pub fn set_rule_book(&mut self, book: RuleBook) {
        (self.rules, self.overlap_rules) = (book.rules, book.overlap_rules);
    }
}

/// All of a rule book but its table of overlap lengths. A key that is left out has the value of the
/// generic rule book.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    pub name: String,
    pub overlaps: OverlapChoices,
    pub flanks: FlankRules,
    pub fouling: FoulingRules,
    /// The standard turnouts, by rising speed.
    pub turnout_types: Vec<TurnoutType>,
    pub release: ReleaseRules,
    pub signals: SignalRules,
    pub aspect_names: AspectNames,
    pub naming: Naming,
    pub shunting: ShuntingRules,
    pub route_ends: RouteEndRules,
}

/// How a gradient changes the required length of an overlap, and how much of it must be detected.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapChoices {
    /// What each per mille of fall adds to the length.
    pub percent_per_fall: Factor,
    /// A fall lengthens no overlap beyond this.
    #[serde(rename = "max_length_mm")]
    pub max_length: Length,
    /// What each per mille of rise takes off the length.
    pub percent_per_rise: Factor,
    /// The most that a rise takes off.
    pub max_percent_for_rise: Factor,
    /// The governing gradient is the mean over this much track before the signal.
    #[serde(rename = "gradient_reach_mm")]
    pub gradient_reach: Length,
    /// An overlap that ends short of a fouling point may reach this far into the points' section
    /// without claiming it.
    #[serde(rename = "max_undetected_mm")]
    pub max_undetected: Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FlankRules {
    /// Whether an ETCS marker board protects a flank, though it has no lamp.
    pub marker_boards_protect: bool,
    /// Whether overlaps get flank protection.
    pub for_overlaps: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FoulingRules {
    /// How far apart the centres of two tracks are at their fouling point.
    #[serde(rename = "track_centres_mm")]
    pub track_centres: Length,
    /// How far a vehicle may overhang its last axle. A section is foul if it begins less than this
    /// beyond a fouling point.
    #[serde(rename = "overhang_mm")]
    pub overhang: Length,
    /// The fouling point of points of which nothing is known, from their toe.
    #[serde(rename = "assumed_for_points_mm")]
    pub assumed_for_points: Length,
    /// The fouling points of a crossing or slip of which nothing is known, from its middle.
    #[serde(rename = "assumed_for_crossings_mm")]
    pub assumed_for_crossings: Length,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TurnoutType {
    pub name: String,
    /// The speed over the diverging leg.
    #[serde(rename = "speed_kmh")]
    pub speed: Speed,
    #[serde(rename = "length_mm")]
    pub length: Length,
    /// How far apart the centres of the legs are at the turnout's end.
    #[serde(rename = "spread_mm")]
    pub spread: Length,
    /// The legs part by 1 in this many from there on.
    pub one_in: Factor,
}

/// The times by which routes and overlaps are freed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReleaseRules {
    /// The time from a signal's going back to stop until a driver brakes.
    #[serde(rename = "reaction_s")]
    pub reaction: Seconds,
    /// A cancelled route on which a train may rely is held for at least this long.
    #[serde(rename = "min_hold_s")]
    pub min_hold: Seconds,
    /// A train toward a signal at stop is taken to run at least this fast, where the route allows.
    #[serde(rename = "arrival_speed_kmh")]
    pub arrival_speed: Speed,
    /// An arriving train is given at least this long to come to rest, on top of its running time.
    #[serde(rename = "min_standing_s")]
    pub min_standing: Seconds,
    /// Fixed delays from a train's entering the destination track until its overlap is freed, by
    /// rising length of that track. A track that is longer than all of them gets a computed delay.
    pub overlap_delays: Vec<OverlapDelay>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapDelay {
    #[serde(rename = "up_to_mm")]
    pub up_to: Length,
    #[serde(rename = "delay_s")]
    pub delay: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SignalRules {
    /// A driver must be able to see a signal for this long, at the line speed.
    #[serde(rename = "sighting_s")]
    pub sighting_time: Seconds,
    /// A driver must be able to see a signal from at least this far.
    #[serde(rename = "min_sighting_mm")]
    pub min_sighting: Length,
}

/// What the railway calls each aspect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AspectNames {
    pub stop: String,
    pub caution: String,
    pub clear: String,
    pub shunt: String,
    pub calling_on: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ShuntingRules {
    #[serde(rename = "speed_kmh")]
    pub speed: Speed,
    #[serde(rename = "calling_on_speed_kmh")]
    pub calling_on_speed: Speed,
    /// Whether a shunting route may lead onto an occupied destination track. A calling-on route
    /// always may.
    pub into_occupied_track: bool,
}

/// Where a route may end, besides at a signal that can clear and at a track end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RouteEndRules {
    /// Whether a route may end at a stop board.
    pub stop_boards: bool,
    /// Whether a shunting route may end at a limit of shunt.
    pub limits_of_shunt: bool,
    /// Whether a train route may end at a signal that shows trains nothing but stop, such as a
    /// shunting signal.
    pub shunting_signals: bool,
}

impl RouteEndRules {
    /// Whether a train route, or a shunting route, may end at this signal.
    pub const fn allow(&self, end: &Signal, is_train_route: bool) -> bool {
        match (end.kind.bounds_routes(), end.cannot_show_stop) {
            _ if !end.end_only => true,
            (true, true) => self.stop_boards,
            (true, false) => self.shunting_signals || !is_train_route,
            (false, _) => self.limits_of_shunt,
        }
    }
}

impl OverlapChoices {
    /// The length that is required on a gradient, if `level` is required on level track. A length
    /// that the gradient changes is rounded up to a whole metre.
    pub fn on_gradient(&self, level: Length, gradient: Gradient) -> Length {
        const WHOLE: i128 = 100 * Factor::SCALE as i128 * Gradient::SCALE as i128;
        let times = |percent: Factor, units: i64| i128::from(percent.units()) * i128::from(units);
        let change = match gradient.units() {
            fall @ ..0 => times(self.percent_per_fall, -fall),
            rise => -times(self.percent_per_rise, rise)
                .min(times(self.max_percent_for_rise, Gradient::SCALE)),
        };
        if change == 0 {
            return level;
        }
        let scaled = (i128::from(level.mm()) * (WHOLE + change)).max(0).unsigned_abs();
        let mm = scaled.div_ceil(WHOLE.unsigned_abs() * 1000) * 1000;
        let limit = if change > 0 { self.max_length.max(level) } else { level };
        Length::from_mm(mm.try_into().unwrap_or(i64::MAX)).min(limit)
    }
}

impl TurnoutType {
    pub fn new(name: &str, speed: Speed, length: Length, spread: Length, one_in: Factor) -> Self {
        Self { name: name.to_owned(), speed, length, spread, one_in }
    }
}

impl OverlapDelay {
    pub const fn new(up_to: Length, delay: Seconds) -> Self {
        Self { up_to, delay }
    }
}

impl ReleaseRules {
    /// The fixed delay for a destination track of this length.
    pub fn overlap_delay(&self, track: Length) -> Option<Seconds> {
        self.overlap_delays.iter().find(|step| track <= step.up_to).map(|step| step.delay)
    }
}

impl SignalRules {
    /// How far before a signal a driver must be able to see it.
    pub fn sighting_distance(&self, speed: Speed) -> Length {
        let mm = (speed.units() * self.sighting_time.units()).max(0).unsigned_abs().div_ceil(3600);
        Length::from_mm(mm.cast_signed()).max(self.min_sighting)
    }
}
