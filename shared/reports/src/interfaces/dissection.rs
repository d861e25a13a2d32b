//! A telegram or its layout, field by field.

use pointwork_drawing::BitMap;
use serde::{Deserialize, Serialize};

use crate::ColumnSpec::{Number, Text};
use crate::{Row, Sheet};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Dissection {
    pub fields: Vec<FieldRow>,
    /// Why a receiver must refuse the telegram.
    pub faults: Vec<String>,
    /// What could not be judged.
    pub doubts: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldRow {
    pub name: String,
    pub first_bit: usize,
    pub bits: usize,
    /// The field's value. `None` in a layout, and for what is not read.
    pub value: Option<u64>,
    pub meaning: String,
    pub role: FieldRole,
    pub is_faulty: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FieldRole {
    Plain,
    /// The first field of an ETCS packet.
    PacketStart,
    /// Stands for further slots, which repeat the fields of the first.
    FurtherSlots,
}

impl Dissection {
    pub fn refusal(fault: String) -> Self {
        Self { faults: vec![fault], ..Self::default() }
    }

    /// The bit after the last field.
    pub(super) fn end(&self) -> usize {
        self.fields.last().map_or(0, |field| field.first_bit + field.bits)
    }

    /// Adds a field after the last.
    pub(super) fn add(
        &mut self,
        name: &str,
        bits: usize,
        value: Option<u64>,
        meaning: impl Into<String>,
    ) {
        self.fields.push(FieldRow {
            name: name.into(),
            first_bit: self.end(),
            bits,
            value,
            meaning: meaning.into(),
            role: FieldRole::Plain,
            is_faulty: false,
        });
    }

    pub(super) fn set_role_of_last(&mut self, role: FieldRole) {
        if let Some(field) = self.fields.last_mut() {
            field.role = role;
        }
    }

    /// Adds the next bits of `bytes`, high bit first, if there are so many.
    pub(super) fn read(
        &mut self,
        bytes: &[u8],
        name: &str,
        bits: usize,
        meaning: impl FnOnce(u64) -> String,
    ) -> Option<u64> {
        let bit = |at: usize| bytes.get(at / 8).map(|byte| u64::from(byte >> (7 - at % 8) & 1));
        let value =
            (self.end()..self.end() + bits).try_fold(0, |high, at| Some(high << 1 | bit(at)?))?;
        self.add(name, bits, Some(value), meaning(value));
        Some(value)
    }

    /// Records a fault, and marks the last field with this name as faulty if there is one.
    pub(super) fn blame(&mut self, name: &str, fault: String) {
        if let Some(field) = self.fields.iter_mut().rfind(|field| field.name == name) {
            field.is_faulty = true;
        }
        self.faults.push(fault);
    }

    pub fn bit_map(&self) -> BitMap {
        BitMap::new(&Vec::from_iter(self.fields.iter().map(|field| {
            (&*field.name, field.first_bit..field.first_bit + field.bits, field.is_faulty)
        })))
    }

    pub fn sheet(&self) -> Sheet {
        let rows = self.fields.iter().map(|field| {
            let value = field.value.map(|value| value.to_string()).unwrap_or_default();
            Row::from([
                field.name.clone(),
                field.first_bit.to_string(),
                field.bits.to_string(),
                value,
                field.meaning.clone(),
            ])
        });
        Sheet::new(
            "Fields",
            &[Text("Field"), Number("First bit"), Number("Bits"), Number("Value"), Text("Meaning")],
            rows,
        )
    }
}
