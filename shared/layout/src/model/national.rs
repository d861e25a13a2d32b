//! National values (SUBSET-026 A.3.2), with the standard's defaults.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Steps;
use crate::{Deceleration, Factor, Metres, Speed};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct National {
    /// The service brake may be commanded toward targets.
    pub q_nvsbtsmperm: bool,
    /// The speed error is not compensated for.
    pub q_nvinhsmicperm: bool,
    /// Guidance curves are in use.
    pub q_nvguiperm: bool,
    /// Service brake feedback may be used.
    pub q_nvsbfbperm: bool,
    /// The emergency brake is released at the permitted speed, and not only at rest.
    pub q_nvemrrls: bool,
    /// The confidence level: 0 is 50 %, and n is 1 - 10⁻ⁿ.
    pub m_nvebcl: u8,
    /// From 0 to 1: how much of the wet rail's loss is taken back.
    pub m_nvavadh: Factor,
    /// Under reduced adhesion: for passenger trains with a brake that needs none, for other
    /// passenger trains, and for freight. Null is no cap.
    pub a_nvmaxredadh: [Option<Deceleration>; 3],
    pub kv_int_freight: Steps<Factor>,
    pub kv_int_passenger: PassengerFactors,
    /// Rows of `[from m, value]`.
    pub kr_int: Vec<(Metres, Factor)>,
    pub kt_int: Factor,
    pub v_nvrel_kmh: Speed,
    pub q_nvlocacc_m: Metres,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PassengerFactors {
    /// Up to this deceleration Kv_a holds. Without it, Kv_a always does.
    #[serde(default)]
    pub a_nvp12: Option<Deceleration>,
    /// From this deceleration on, Kv_b holds.
    #[serde(default)]
    pub a_nvp23: Option<Deceleration>,
    /// Rows of `[from km/h, Kv_a, Kv_b]`.
    pub steps: Vec<(Speed, Factor, Factor)>,
}

impl Default for National {
    fn default() -> Self {
        let tenths = |tenths: i64| Factor::from_units(tenths * Factor::SCALE / 10);
        let cap = |tenths: i64| Some(Deceleration::from_units(tenths * Deceleration::SCALE / 10));
        Self {
            q_nvsbtsmperm: true,
            q_nvinhsmicperm: false,
            q_nvguiperm: false,
            q_nvsbfbperm: false,
            q_nvemrrls: false,
            m_nvebcl: 9,
            m_nvavadh: Factor::ZERO,
            a_nvmaxredadh: [cap(10), cap(7), cap(7)],
            kv_int_freight: vec![(Speed::ZERO, tenths(7))],
            kv_int_passenger: PassengerFactors {
                a_nvp12: None,
                a_nvp23: None,
                steps: vec![(Speed::ZERO, tenths(7), tenths(7))],
            },
            kr_int: vec![(Metres::ZERO, tenths(9))],
            kt_int: tenths(11),
            v_nvrel_kmh: Speed::whole(40),
            q_nvlocacc_m: Metres::whole(12),
        }
    }
}
