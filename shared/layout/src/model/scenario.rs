//! One braking case that needs no layout.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{National, SpecialBrake, Train, is_default};
use crate::{Deceleration, Gradient, Metres, Speed};

/// One braking case. Other keys may stand beside these, for a title or expected values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Scenario {
    pub train: Train,
    #[serde(default)]
    pub national: National,
    #[serde(default)]
    pub track: ScenarioTrack,
    pub target: ScenarioTarget,
    /// The measured acceleration, positive when the train speeds up.
    #[serde(default)]
    pub a_est: Deceleration,
    #[serde(default)]
    pub v_ura_kmh: SpeedError,
}

impl Scenario {
    pub const KEYS: [&str; 6] = ["train", "national", "track", "target", "a_est", "v_ura_kmh"];
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ScenarioTrack {
    /// Rows of `[from m, per mille]`. In rear of the first, the track is level.
    pub gradients: Vec<(Metres, Gradient)>,
    /// Rows of `[from m, to m]`.
    pub reduced_adhesion: Vec<(Metres, Metres)>,
    /// Rows of `[from m, brake]`. Each holds up to the target.
    #[serde(skip_serializing_if = "is_default")]
    pub brake_inhibitions: Vec<(Metres, SpecialBrake)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ScenarioTarget {
    #[serde(rename = "type")]
    pub kind: TargetKind,
    pub location_m: Metres,
    #[serde(default)]
    pub speed_kmh: Speed,
    /// Without it, the supervised location is the end of authority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub svl_m: Option<Metres>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub release_speed_kmh: Option<Speed>,
    /// Where the last balise group lies. With it, a release speed that is not given is computed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reference_m: Option<Metres>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TargetKind {
    /// A drop in the MRSP.
    Mrsp,
    /// A limit of authority.
    Loa,
    /// An end of authority, with its supervised location.
    EoaSvl,
}

/// By how much the speed may be under-read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub enum SpeedError {
    /// The bound of SUBSET-041 at each speed.
    #[default]
    #[serde(rename = "f41")]
    Bound,
    #[serde(untagged)]
    Given(Speed),
}
