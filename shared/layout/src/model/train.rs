//! Train data, under the names of SUBSET-026.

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
    /// A train file without one is known by its file name.
    #[serde(default)]
    pub id: Id,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub model: BrakeModel,
    pub brake_position: BrakePosition,
    pub length_m: Metres,
    pub v_max_kmh: Speed,
    /// Without it, the standard takes 15 % uphill and 2 % downhill.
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
    /// For the confidence level in force.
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BrakeModel {
    /// The train states its decelerations.
    Gamma,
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
