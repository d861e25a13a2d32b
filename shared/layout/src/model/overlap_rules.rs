//! How much track must be free beyond a signal at stop.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Length, Speed};

/// The required overlap, by the speed at which trains approach the signal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapRules {
    /// The steps, by rising speed.
    pub steps: Vec<OverlapStep>,
    /// The length for every speed above the last step.
    #[serde(rename = "otherwise_mm")]
    pub otherwise: Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct OverlapStep {
    #[serde(rename = "up_to_kmh")]
    pub up_to: Speed,
    #[serde(rename = "length_mm")]
    pub length: Length,
}

impl Default for OverlapRules {
    fn default() -> Self {
        let step = |(kmh, metres)| OverlapStep {
            up_to: Speed::whole(kmh),
            length: Length::from_whole_metres(metres),
        };
        Self {
            steps: [(40, 50), (60, 100)].map(step).into(),
            otherwise: Length::from_whole_metres(200),
        }
    }
}

impl OverlapRules {
    pub fn required(&self, speed: Speed) -> Length {
        let step = self.steps.iter().find(|step| speed <= step.up_to);
        step.map_or(self.otherwise, |step| step.length)
    }

    /// The highest step that an overlap of this length satisfies.
    pub fn speed_for(&self, length: Length) -> Option<Speed> {
        self.steps.iter().take_while(|step| step.length <= length).last().map(|step| step.up_to)
    }

    /// Why the table cannot be used.
    pub fn fault(&self) -> Option<&'static str> {
        let speeds = [Speed::ZERO].into_iter().chain(self.steps.iter().map(|step| step.up_to));
        let lengths = [Length::ZERO].into_iter().chain(self.steps.iter().map(|step| step.length));
        if !speeds.is_sorted_by(|a, b| a < b) {
            Some("its speeds must be above zero, and rise")
        } else if !lengths.chain([self.otherwise]).is_sorted() {
            Some("no length may be negative, or shorter than that for a lower speed")
        } else {
            None
        }
    }
}
