//! The equipment that images are flashed onto.

use std::borrow::Cow;
use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Id, is_default};
use crate::ErrorRate;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Unit {
    /// The unit takes only images that bear this id.
    pub id: Id,
    pub kind: UnitKind,
    /// The id of an on-board unit's train, or of the balise group.
    #[serde(default, skip_serializing_if = "is_default")]
    pub serves: Option<Id>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub flash_address: FlashAddress,
    /// The size of the flash slot. Without it, an image's size is not checked.
    #[serde(default, skip_serializing_if = "is_default")]
    pub slot_bytes: Option<NonZeroU32>,
    /// The unit's security counter. The project's counter applies if that is higher.
    #[serde(default, skip_serializing_if = "is_default")]
    pub security_counter: u32,
    /// MP: the time from one check of a part to the next.
    #[serde(default, skip_serializing_if = "is_default")]
    pub monitoring_period_ms: Option<NonZeroU32>,
    /// RT: from the detection of an error to the safe state.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reaction_time_ms: Option<u32>,
    /// λ for each error-segregated hardware section: errors in either of its two function groups.
    #[serde(default, skip_serializing_if = "is_default")]
    pub error_rates_fit: Vec<ErrorRate>,
}

impl Unit {
    pub fn new(id: impl Into<Id>, kind: UnitKind, serves: Option<Id>) -> Self {
        Self {
            id: id.into(),
            kind,
            serves,
            flash_address: FlashAddress(0),
            slot_bytes: None,
            security_counter: 0,
            monitoring_period_ms: None,
            reaction_time_ms: None,
            error_rates_fit: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum UnitKind {
    Interlocking,
    Rbc,
    Atc,
    Ctc,
    RemoteStation,
    Onboard,
    BaliseGroup,
}

impl UnitKind {
    pub const fn noun(self) -> &'static str {
        match self {
            Self::Interlocking => "interlocking",
            Self::Rbc => "RBC",
            Self::Atc => "ATC",
            Self::Ctc => "CTC",
            Self::RemoteStation => "remote station",
            Self::Onboard => "on-board unit",
            Self::BaliseGroup => "balise group",
        }
    }
}

/// An address in flash. It is written in hex, as data sheets give it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlashAddress(pub u32);

impl fmt::Display for FlashAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#010X}", self.0)
    }
}

impl FromStr for FlashAddress {
    type Err = String;

    /// The `0x` is needed: `08000000` would be a plausible address in either base.
    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.to_ascii_lowercase().replace(['_', ' '], "");
        let digits = digits.strip_prefix("0x").filter(|digits| !digits.starts_with('+'));
        digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(Self)
            .ok_or_else(|| format!("“{text}” is not a 32-bit address such as 0x08040000"))
    }
}

impl Serialize for FlashAddress {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for FlashAddress {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

impl JsonSchema for FlashAddress {
    fn schema_name() -> Cow<'static, str> {
        "FlashAddress".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "string", "pattern": "^0[xX][0-9a-fA-F_ ]+$"})
    }
}
