//! Trains, national values, links, units and the calculator as forms. A field is a key of the file,
//! so the form, the file and an error message all use one name.

mod set_aside;

use std::num::NonZeroU32;

use pointwork_compiler::FieldFault;
use pointwork_layout::{Links, Settings};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::entry::{self, Entered};
pub use set_aside::SetAside;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Text,
    /// A text that may be left out.
    Word,
    Number,
    /// A list of numbers, as `2000; 500`.
    Numbers,
    /// A number that also has a slider, with its minimum and maximum.
    Slider(u32, u32),
    Choice(&'static [&'static str]),
    Flag,
    /// Rows of numbers, as `0: 1.25; 80: 1.15`.
    Rows,
    /// JSON as in the file, for values that are rare and deeply nested.
    Json,
}

#[derive(Debug, PartialEq)]
pub struct FormField {
    /// Where the value is in the file, as a JSON pointer.
    pub path: &'static str,
    pub title: &'static str,
    pub unit: &'static str,
    pub shape: Shape,
}

macro_rules! fields {
    ($($path:literal $title:literal $unit:literal $shape:expr;)*) => {{
        use Shape::*;
        &[$(FormField { path: $path, title: $title, unit: $unit, shape: $shape }),*]
    }};
}

pub static TRAIN: &[FormField] = fields! {
    "/name" "Name" "" Text;
    "/model" "Model" "" Choice(&["gamma", "lambda"]);
    "/brake_position" "Brake position" "" Choice(&["passenger_P", "freight_P", "freight_G"]);
    "/length_m" "Length" "m" Slider(20, 900);
    "/v_max_kmh" "Top speed" "km/h" Slider(20, 200);
};

pub static LAMBDA: &[FormField] = fields! {
    "/lambda" "Lambda" "%" Slider(30, 250);
};

pub static GAMMA: &[FormField] = fields! {
    "/a_brake_emergency" "Emergency brake" "m/s²" Rows;
    "/kdry_rst" "Kdry" "" Rows;
    "/kdry_rst_by_level" "Kdry by level" "JSON" Json;
    "/kwet_rst" "Kwet" "" Rows;
    "/a_brake_service" "Service brake" "m/s²" Rows;
    "/t_brake_emergency_s" "Emergency time" "s" Number;
    "/t_brake_service_s" "Service time" "s" Number;
    "/special_brakes" "Special brakes" "JSON" Json;
    "/combinations" "Combinations" "JSON" Json;
};

pub static EQUIPMENT: &[FormField] = fields! {
    "/m_rotating_nom_pct" "Rotating mass" "%" Number;
    "/t_traction_cut_off_s" "Traction cut-off" "s" Number;
    "/traction_cut_off_command" "Cut-off command" "" Flag;
    "/service_brake_command" "Service command" "" Flag;
    "/service_brake_feedback" "Service feedback" "" Flag;
    "/adhesion_independent_brake" "Needs no adhesion" "" Flag;
    "/a_brake_normal_service" "Normal service" "m/s²" Rows;
    "/normal_service_choice" "Normal, by choice" "JSON" Json;
    "/kn_plus" "Kn+" "m/s²" Rows;
    "/kn_minus" "Kn−" "m/s²" Rows;
    "/l_antenna_front_m" "Antenna to front" "m" Number;
};

pub static NATIONAL: &[FormField] = fields! {
    "/m_nvebcl" "M_NVEBCL" "" Slider(0, 9);
    "/m_nvavadh" "M_NVAVADH" "" Number;
    "/q_nvsbtsmperm" "Q_NVSBTSMPERM" "" Flag;
    "/q_nvguiperm" "Q_NVGUIPERM" "" Flag;
    "/q_nvinhsmicperm" "Q_NVINHSMICPERM" "" Flag;
    "/q_nvsbfbperm" "Q_NVSBFBPERM" "" Flag;
    "/q_nvemrrls" "Q_NVEMRRLS" "" Flag;
    "/a_nvmaxredadh/0" "A_NVMAXREDADH1" "m/s²" Number;
    "/a_nvmaxredadh/1" "A_NVMAXREDADH2" "m/s²" Number;
    "/a_nvmaxredadh/2" "A_NVMAXREDADH3" "m/s²" Number;
    "/kv_int_freight" "Kv, freight" "" Rows;
    "/kv_int_passenger/steps" "Kv a and b" "" Rows;
    "/kv_int_passenger/a_nvp12" "A_NVP12" "m/s²" Number;
    "/kv_int_passenger/a_nvp23" "A_NVP23" "m/s²" Number;
    "/kr_int" "Kr, by length" "" Rows;
    "/kt_int" "Kt" "" Number;
    "/v_nvrel_kmh" "V_NVREL" "km/h" Number;
    "/q_nvlocacc_m" "Q_NVLOCACC" "m" Number;
};

pub static SCENARIO: &[FormField] = fields! {
    "/target/type" "Target" "" Choice(&["eoa_svl", "mrsp", "loa"]);
    "/target/location_m" "Location" "m" Number;
    "/target/speed_kmh" "Target speed" "km/h" Number;
    "/target/svl_m" "Supervised to" "m" Number;
    "/target/release_speed_kmh" "Release speed" "km/h" Number;
    "/target/reference_m" "Last balise group" "m" Number;
    "/track/gradients" "Gradients" "‰" Rows;
    "/track/reduced_adhesion" "Reduced adhesion" "m" Rows;
    "/track/brake_inhibitions" "Brake inhibitions" "JSON" Json;
    "/a_est" "Acceleration" "m/s²" Number;
    "/v_ura_kmh" "Speed error" "km/h" Number;
};

/// What the links' forms work on. The project's file leaves these out while they are the defaults.
#[derive(Serialize, Deserialize)]
pub struct LinkForm {
    pub period_ms: NonZeroU32,
    pub links: Links,
}

impl From<&Settings> for LinkForm {
    fn from(settings: &Settings) -> Self {
        Self { period_ms: settings.telegram_period_ms, links: settings.links.clone() }
    }
}

pub static ROUTE_STATE: &[FormField] = fields! {
    "/period_ms" "Period" "ms" Number;
    "/links/route_state/rate_bps" "Rate" "bit/s" Number;
    "/links/route_state/timeout_ms" "Time-out" "ms" Number;
    "/links/route_state/sender" "Sender" "" Number;
    "/links/route_state/receiver" "Receiver" "" Number;
};

pub static TYPE_1: &[FormField] = fields! {
    "/links/type_1/rate_bps" "Rate" "bit/s" Number;
    "/links/type_1/sender_timer_ms" "Sender timer" "ms" Number;
    "/links/type_1/receiver_timer_ms" "Receiver timer" "ms" Number;
    "/links/type_1/poll_period_ms" "Poll period" "ms" Number;
    "/links/type_1/sends" "Sends in all" "" Number;
    "/links/type_1/crc" "CRC-16" "" Choice(&["ARC", "MODBUS", "UMTS"]);
    "/links/type_1/crc_in_ascii" "CRC in ASCII" "" Flag;
    "/links/type_1/crc_low_byte_first" "CRC low byte first" "" Flag;
    "/links/type_1/low_byte_first" "Low byte first" "" Flag;
    "/links/type_1/stx" "STX" "" Number;
    "/links/type_1/etx" "ETX" "" Number;
    "/links/type_1/ack" "ACK" "" Number;
    "/links/type_1/nak" "NAK" "" Number;
};

pub static TYPE_2: &[FormField] = fields! {
    "/links/type_2/interlocking_listens" "Interlocking listens" "" Flag;
    "/links/type_2/crc" "CRC-16" "" Choice(&["ARC", "MODBUS", "UMTS"]);
    "/links/type_2/crc_low_byte_first" "CRC low byte first" "" Flag;
    "/links/type_2/low_byte_first" "Low byte first" "" Flag;
    "/links/type_2/short_length" "One-byte length" "" Flag;
    "/links/type_2/stx" "STX" "" Number;
};

pub static BALISES: &[FormField] = fields! {
    "/links/nid_c" "NID_C" "" Number;
};

pub static UNIT: &[FormField] = fields! {
    "/id" "Id" "" Text;
    "/kind" "Kind" "" Choice(&["interlocking", "rbc", "atc", "ctc", "remote_station", "onboard", "balise_group"]);
    "/serves" "Train or group" "" Word;
    "/flash_address" "Flash address" "" Word;
    "/slot_bytes" "Slot" "bytes" Number;
    "/security_counter" "Own counter" "" Number;
    "/monitoring_period_ms" "Monitoring period" "ms" Number;
    "/reaction_time_ms" "Reaction time" "ms" Number;
    "/error_rates_fit" "Error rates" "FIT" Numbers;
};

impl FormField {
    pub fn choices(&self) -> &'static [&'static str] {
        match self.shape {
            Shape::Choice(choices) => choices,
            Shape::Flag => &["yes", "no"],
            _ => &[],
        }
    }

    pub fn show(&self, whole: &impl Serialize) -> String {
        let row = |row: &Value| {
            Vec::from_iter(row.as_array().into_iter().flatten().map(Value::to_string)).join(": ")
        };
        match (self.shape, json!(whole).pointer(self.path).unwrap_or(&Value::Null)) {
            (Shape::Flag, value) => if *value == true { "yes" } else { "no" }.into(),
            (_, Value::Null) => String::new(),
            (_, Value::String(text)) => text.clone(),
            (Shape::Rows, Value::Array(rows)) => Vec::from_iter(rows.iter().map(row)).join("; "),
            (Shape::Numbers, Value::Array(all)) => {
                Vec::from_iter(all.iter().map(Value::to_string)).join("; ")
            }
            (_, value) => value.to_string(),
        }
    }

    /// Returns `whole` with this key set. An empty text gives the key its default.
    pub fn enter<T: Serialize + DeserializeOwned>(&self, whole: &T, text: &str) -> Entered<T> {
        let mut edited = json!(whole);
        self.set(&mut edited, text.trim())?;
        self.parse(edited)
    }

    /// Works as [`enter`](Self::enter) does, for the train, unit or case that `owner` names. Values
    /// that the new choice has no use for are set aside, and values that it had earlier come back.
    /// Also returns a remark on what was set aside.
    pub fn enter_keeping<T: Serialize + DeserializeOwned>(
        &self,
        whole: &T,
        text: &str,
        owner: &str,
        set_aside: &mut SetAside,
    ) -> Entered<(T, Option<String>)> {
        let before = json!(whole);
        let mut edited = before.clone();
        self.set(&mut edited, text.trim())?;
        let remark = set_aside.exchange(owner, self, &before, &mut edited);
        Ok((self.parse(edited)?, remark))
    }

    fn parse<T: DeserializeOwned>(&self, edited: Value) -> Entered<T> {
        serde_json::from_value(edited).map_err(|error| match self.shape {
            Shape::Rows => format!("Type rows as “from: value; from: value” ({error})."),
            _ => format!("This cannot be used: {error}."),
        })
    }

    fn set(&self, whole: &mut Value, text: &str) -> Entered<()> {
        let value = self.read(text)?;
        let (parent, name) = self.path.rsplit_once('/').unwrap_or_default();
        match whole.pointer_mut(parent) {
            Some(Value::Object(keys)) if value.is_null() => drop(keys.remove(name)),
            Some(Value::Object(keys)) => drop(keys.insert(name.into(), value)),
            _ => *whole.pointer_mut(self.path).ok_or("There is no such field.")? = value,
        }
        for (parent, name) in self.outdated(text).iter().filter_map(|path| path.rsplit_once('/')) {
            if let Some(keys) = whole.pointer_mut(parent).and_then(Value::as_object_mut) {
                keys.remove(name);
            }
        }
        Ok(())
    }

    /// Reads typed text as a JSON value. Returns null for a key that is to be left out.
    fn read(&self, text: &str) -> Entered<Value> {
        let number = |text: &str, unit: &str| {
            let value = entry::quantity(text, &[(&unit.to_lowercase(), 1.0)])?;
            Ok::<_, String>(if value.fract() == 0.0 { json!(value as i64) } else { json!(value) })
        };
        let parts = text.split(';').filter(|part| !part.trim().is_empty());
        Ok(match (self.shape, text) {
            (_, "") if self.shape != Shape::Text => Value::Null,
            // The standard's formula is the default, and the file's word for it is no number.
            (_, "f41") if self.path == "/v_ura_kmh" => Value::Null,
            (Shape::Text | Shape::Word | Shape::Choice(_), _) => text.into(),
            (Shape::Flag, _) => (text == "yes").into(),
            (Shape::Number | Shape::Slider(..), _) => number(text, self.unit)?,
            (Shape::Numbers, _) => {
                parts.map(|part| number(part, self.unit)).collect::<Entered<_>>()?
            }
            (Shape::Rows, _) => parts
                .map(|row| row.split(':').map(|cell| number(cell, "")).collect::<Entered<Value>>())
                .collect::<Entered<_>>()?,
            (Shape::Json, _) => {
                serde_json::from_str(text).map_err(|error| format!("This is not JSON: {error}."))?
            }
        })
    }

    /// The keys that must go when this key is set to `text`. Another kind of train, unit or target
    /// has no use for the keys that the last kind needed.
    fn outdated(&self, text: &str) -> Vec<&'static str> {
        match (self.path, text) {
            ("/model", "gamma") => vec!["/lambda"],
            ("/model", _) => GAMMA.iter().map(|field| field.path).collect(),
            ("/kind", _) => vec!["/serves"],
            ("/target/type", "eoa_svl") => vec!["/target/speed_kmh"],
            ("/target/type", _) => {
                vec!["/target/svl_m", "/target/release_speed_kmh", "/target/reference_m"]
            }
            _ => Vec::new(),
        }
    }

    /// Refuses a value that is itself at fault. Faults of other fields become diagnostics.
    pub fn refuse_if_faulty(&self, faults: impl IntoIterator<Item = FieldFault>) -> Entered<()> {
        let key = self.fault_key();
        match faults.into_iter().find(|fault| fault.key == key) {
            Some(fault) => Err(format!("{} {}.", self.title, fault.complaint)),
            None => Ok(()),
        }
    }

    /// The field's path as [`FieldFault::key`] spells it. A list's items go by the key of the list.
    fn fault_key(&self) -> String {
        let is_key = |step: &&str| step.parse::<usize>().is_err();
        Vec::from_iter(self.path.split('/').skip(1).filter(is_key)).join(".")
    }
}
