//! The fields of an element that have no place in its type. Some are read by name, and the others
//! are counted as left out.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::file::{BUFFER_STOP, DETECTOR, Infra, SECTION, SIGNAL, SPEED_SECTION, SWITCH};
use crate::draft::Notes;

const EXTENSIONS: &str = "extensions";
/// The extension that holds the fields which version 2 had in the element itself.
const SNCF: &str = "sncf";

/// The fields that are read by name.
const READ: [&str; 10] = [
    "source",
    "label",
    "track_name",
    "navigability",
    "installation_type",
    "linked_detector",
    "expr",
    "is_in_service",
    "is_operational",
    "version",
];

/// The fields that every element of a kind has, and that bear on no table.
const IMMATERIAL: [&str; 14] = [
    "sch",
    "endpoints_coords",
    "angle_sch",
    "angle_geo",
    "side",
    "line_code",
    "line_name",
    "track_number",
    "sight_distance",
    "default_aspect",
    "is_lightable",
    "is_signalized",
    "group_change_delay",
    "position_change_delay",
];

#[derive(Deserialize)]
#[serde(transparent)]
pub struct Details(BTreeMap<String, Value>);

impl Details {
    /// A field of the element or of its SNCF extension. It is null if neither has it.
    pub fn get(&self, key: &str) -> &Value {
        self.0.get(key).unwrap_or_else(|| &self.extension(SNCF)[key])
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key).as_str().filter(|text| !text.is_empty())
    }

    /// The id that a field names, plainly or as an object with an id.
    pub fn reference(&self, key: &str) -> Option<&str> {
        self.text(key).or_else(|| self.get(key)["id"].as_str())
    }

    pub fn extension(&self, name: &str) -> &Value {
        self.0.get(EXTENSIONS).map_or(&Value::Null, |extensions| &extensions[name])
    }

    /// The name under `key`, unless it only repeats the id or holds a place.
    pub fn name(&self, key: &str, id: &str) -> &str {
        self.text(key).filter(|&name| name != id && name != "placeholder_track").unwrap_or_default()
    }

    /// Each field that is not read, with the number of values that it holds.
    fn unread(&self) -> impl Iterator<Item = (&str, usize)> {
        let extensions = self.0.get(EXTENSIONS).and_then(Value::as_object).into_iter().flatten();
        let sncf = self.extension(SNCF).as_object().into_iter().flatten();
        let fields = self.0.iter().chain(extensions).chain(sncf);
        let counts = fields.map(|(key, value)| (key.as_str(), count_values(value)));
        counts.filter(|(key, count)| {
            let is_known = [EXTENSIONS, SNCF].contains(key) || READ.contains(key);
            *count > 0 && !is_known && !IMMATERIAL.contains(key)
        })
    }
}

pub fn count_unread(infra: &Infra, notes: &mut Notes) {
    for (key, count) in infra.details.unread() {
        notes.skip_many(key.into(), count);
    }
    let elements = (infra.track_sections.iter().map(|section| (SECTION, &section.details)))
        .chain(infra.switches.iter().map(|switch| (SWITCH, &switch.details)))
        .chain(infra.signals.iter().map(|signal| (SIGNAL, &signal.details)))
        .chain(infra.buffer_stops.iter().map(|stop| (BUFFER_STOP, &stop.details)))
        .chain(infra.detectors.iter().map(|detector| (DETECTOR, &detector.details)))
        .chain(infra.speed_sections.iter().map(|section| (SPEED_SECTION, &section.details)));
    for (kind, details) in elements {
        for (key, count) in details.unread() {
            notes.skip_many(format!("{key} of {kind}"), count);
        }
    }
}

fn count_values(value: &Value) -> usize {
    match value {
        Value::Null => 0,
        Value::Array(items) => items.len(),
        Value::String(text) => usize::from(!text.is_empty()),
        Value::Object(fields) => usize::from(!fields.is_empty()),
        Value::Bool(_) | Value::Number(_) => 1,
    }
}
