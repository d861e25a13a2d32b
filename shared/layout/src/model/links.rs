//! The settings of the interlocking's links, and the code numbers that have been given out.

use std::collections::{BTreeMap, BTreeSet};
use std::num::{NonZeroU8, NonZeroU32};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Anchor, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Links {
    pub route_state: RouteStateLink,
    pub type_1: Type1Link,
    pub type_2: Type2Link,
    /// The country or region of all balise groups, from 0 to 1023.
    pub nid_c: u16,
}

/// The link from the interlocking to the RBC.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RouteStateLink {
    pub sender: u16,
    pub receiver: u16,
    /// The rate in bit/s. Without it, the link's capacity is not checked.
    #[serde(skip_serializing_if = "is_default")]
    pub rate_bps: Option<NonZeroU32>,
    /// The timeout. Without it, three telegram periods apply.
    #[serde(skip_serializing_if = "is_default")]
    pub timeout_ms: Option<NonZeroU32>,
}

/// The link between the interlocking and the ground ATC.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Type1Link {
    pub crc: Crc16,
    /// Whether the CRC is sent as four hex digits. Otherwise it is a number of four bytes.
    pub crc_in_ascii: bool,
    pub crc_low_byte_first: bool,
    /// The byte order of all numbers but the CRC.
    pub low_byte_first: bool,
    pub stx: u8,
    pub etx: u8,
    pub ack: u8,
    pub nak: u8,
    pub rate_bps: NonZeroU32,
    pub sender_timer_ms: NonZeroU32,
    pub receiver_timer_ms: NonZeroU32,
    pub poll_period_ms: NonZeroU32,
    /// How often one message is sent in all, before a link error.
    pub sends: NonZeroU8,
}

/// The link between the interlocking and the CTC.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Type2Link {
    pub crc: Crc16,
    pub crc_low_byte_first: bool,
    /// The byte order of all numbers but the CRC.
    pub low_byte_first: bool,
    pub stx: u8,
    /// Whether the length field has one byte instead of two.
    pub short_length: bool,
    /// Whether the interlocking listens for the connection. Otherwise the CTC listens.
    pub interlocking_listens: bool,
}

/// A CRC-16 variant. All have the polynomial x¹⁶ + x¹⁵ + x² + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "UPPERCASE")]
pub enum Crc16 {
    Arc,
    Modbus,
    Umts,
}

impl Default for RouteStateLink {
    fn default() -> Self {
        Self { sender: 1, receiver: 2, rate_bps: None, timeout_ms: None }
    }
}

impl Default for Type1Link {
    fn default() -> Self {
        let positive = |number| NonZeroU32::new(number).expect("not zero");
        Self {
            crc: Crc16::Arc,
            crc_in_ascii: true,
            crc_low_byte_first: false,
            low_byte_first: false,
            stx: 0x02,
            etx: 0x03,
            ack: 0x06,
            nak: 0x15,
            rate_bps: positive(9600),
            sender_timer_ms: positive(500),
            receiver_timer_ms: positive(200),
            poll_period_ms: positive(1000),
            sends: NonZeroU8::new(3).expect("not zero"),
        }
    }
}

impl Default for Type2Link {
    fn default() -> Self {
        Self {
            crc: Crc16::Arc,
            crc_low_byte_first: true,
            low_byte_first: false,
            stx: 0x02,
            short_length: false,
            interlocking_listens: true,
        }
    }
}

/// Each code list's numbers, by what they stand for. A number whose subject is gone stays, so that
/// it never comes to mean another.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PinnedCodes {
    pub type_1: BTreeMap<String, u16>,
    pub type_2_indications: BTreeMap<String, u16>,
    pub type_2_commands: BTreeMap<String, u16>,
    /// The keys whose subjects were gone already when the numbers were last pinned.
    #[serde(skip_serializing_if = "is_default")]
    pub retired: BTreeSet<String>,
    /// An anchor for each route among the keys, under the route's key without the function.
    #[serde(skip_serializing_if = "is_default")]
    pub anchors: BTreeMap<String, Anchor>,
}

impl PinnedCodes {
    pub(crate) fn lists(&self) -> [&BTreeMap<String, u16>; 3] {
        [&self.type_1, &self.type_2_indications, &self.type_2_commands]
    }
}
