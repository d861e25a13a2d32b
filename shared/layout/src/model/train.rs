//! Train data, under the names of SUBSET-026.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Id, is_default};
use crate::{Deceleration, Factor, Metres, Seconds, Speed};

/// Rows of `[from km/h, value]`, rising from 0. An edge belongs to the step below it.
pub type Steps<T> = Vec<(Speed, T)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Train {
    /// The train's id. A train file without one is known by its file name.
    #[serde(default)]
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub model: BrakeModel,
    pub brake_position: BrakePosition,
    pub length_m: Metres,
    pub v_max_kmh: Speed,
    /// The nominal rotating mass. Without it, the standard takes 15 % uphill and 2 % downhill.
    #[serde(default, skip_serializing_if = "is_default")]
    pub m_rotating_nom_pct: Option<Factor>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub t_traction_cut_off_s: Option<Seconds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub traction_cut_off_command: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub service_brake_command: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub service_brake_feedback: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub adhesion_independent_brake: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub a_brake_emergency: Steps<Deceleration>,
    /// The correction factor for dry rail, at the confidence level in force.
    #[serde(default, skip_serializing_if = "is_default")]
    pub kdry_rst: Steps<Factor>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kwet_rst: Steps<Factor>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub a_brake_service: Steps<Deceleration>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub a_brake_normal_service: Steps<Deceleration>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub t_brake_emergency_s: Option<Seconds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub t_brake_service_s: Option<Seconds>,
    /// The brake percentage of a lambda train.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lambda: Option<Factor>,
    /// In place of `kdry_rst`: one table for each of the ten confidence levels.
    #[serde(default, skip_serializing_if = "is_default")]
    pub kdry_rst_by_level: Vec<Steps<Factor>>,
    /// In place of `a_brake_normal_service`: three tables, chosen by A_brake_service at rest.
    #[serde(default, skip_serializing_if = "is_default")]
    pub normal_service_choice: Option<NormalServiceChoice>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kn_plus: Steps<Deceleration>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kn_minus: Steps<Deceleration>,
    /// The special brakes that are fitted. The values above are with all of them in use.
    #[serde(default, skip_serializing_if = "is_default")]
    pub special_brakes: BTreeSet<SpecialBrake>,
    /// The values for each other combination that the train may need.
    #[serde(default, skip_serializing_if = "is_default")]
    pub combinations: Vec<Combination>,
    /// The distance from the front to the balise antenna. In level 1, a train is tripped by its
    /// antenna.
    #[serde(default, skip_serializing_if = "is_default")]
    pub l_antenna_front_m: Option<Metres>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BrakeModel {
    /// The train states its decelerations.
    Gamma,
    /// The train states its brake percentage.
    Lambda,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum BrakePosition {
    #[serde(rename = "passenger_P")]
    PassengerP,
    #[serde(rename = "freight_P")]
    FreightP,
    #[serde(rename = "freight_G")]
    FreightG,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum SpecialBrake {
    Regenerative,
    EddyCurrent,
    MagneticShoe,
    Ep,
}

impl SpecialBrake {
    pub const ALL: [Self; 4] =
        [Self::Regenerative, Self::EddyCurrent, Self::MagneticShoe, Self::Ep];

    pub const fn noun(self) -> &'static str {
        match self {
            Self::Regenerative => "regenerative",
            Self::EddyCurrent => "eddy current",
            Self::MagneticShoe => "magnetic shoe",
            Self::Ep => "ep",
        }
    }
}

/// A gamma train's values with only some of its special brakes in use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Combination {
    pub in_use: BTreeSet<SpecialBrake>,
    pub a_brake_emergency: Steps<Deceleration>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kdry_rst: Steps<Factor>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kdry_rst_by_level: Vec<Steps<Factor>>,
    pub kwet_rst: Steps<Factor>,
    pub a_brake_service: Steps<Deceleration>,
    pub t_brake_emergency_s: Option<Seconds>,
    pub t_brake_service_s: Option<Seconds>,
}

impl Train {
    /// The train's own values, with all its special brakes in use.
    pub fn full_combination(&self) -> Combination {
        Combination {
            in_use: self.special_brakes.clone(),
            a_brake_emergency: self.a_brake_emergency.clone(),
            kdry_rst: self.kdry_rst.clone(),
            kdry_rst_by_level: self.kdry_rst_by_level.clone(),
            kwet_rst: self.kwet_rst.clone(),
            a_brake_service: self.a_brake_service.clone(),
            t_brake_emergency_s: self.t_brake_emergency_s,
            t_brake_service_s: self.t_brake_service_s,
        }
    }
}

/// The first table holds up to `a_sb01`, the second up to `a_sb12`, and the third above.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NormalServiceChoice {
    pub a_sb01: Deceleration,
    pub a_sb12: Deceleration,
    pub tables: [Steps<Deceleration>; 3],
}
