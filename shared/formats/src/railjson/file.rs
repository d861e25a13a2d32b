//! The parts of a file that are read. The aliases are those of versions before 3.4.

use std::collections::BTreeMap;
use std::ops::Deref;

use pointwork_layout::{Direction, End, Place, ReadError};
use serde::Deserialize;
use serde_json::Value;

pub const SIGNAL: &str = "signal";
pub const BUFFER_STOP: &str = "buffer stop";
pub const SWITCH: &str = "switch";
pub const SECTION: &str = "track section";
pub const DETECTOR: &str = "detector";

#[derive(Deserialize)]
#[serde(expecting = "a RailJSON infrastructure")]
pub struct Infra {
    pub track_sections: List<TrackSection>,
    #[serde(default)]
    pub switches: List<Switch>,
    #[serde(default, alias = "switch_types")]
    pub extended_switch_types: List<SwitchType>,
    #[serde(default)]
    pub track_section_links: List<TrackLink>,
    #[serde(default)]
    pub signals: List<Spot>,
    #[serde(default)]
    pub buffer_stops: List<Spot>,
    #[serde(default)]
    pub detectors: List<Spot>,
    #[serde(default)]
    pub speed_sections: List<SpeedSection>,
    #[serde(default)]
    pub routes: List<Route>,
    #[serde(flatten)]
    pub other: BTreeMap<String, Value>,
}

impl Infra {
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let refusal = |error: &serde_json::Error, path: String| {
            let (line, column) = (error.line(), error.column());
            let cause = error.to_string().replace(&format!(" at line {line} column {column}"), "");
            let place = Place { line: line.max(1), column: column.max(1) };
            ReadError::new(place, format!("the RailJSON cannot be read{path}: {cause}"))
        };
        let mut reader = serde_json::Deserializer::from_str(text);
        let mut infra: Self = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
            let path = error.path().iter().next().map(|_| format!(" at {}", error.path()));
            refusal(error.inner(), path.unwrap_or_default())
        })?;
        reader.end().map_err(|error| refusal(&error, String::new()))?;
        infra.gather();
        Ok(infra)
    }

    /// Moves signals, buffer stops and detectors to the top-level lists. Version 1 keeps them
    /// within their track sections.
    fn gather(&mut self) {
        for section in &mut self.track_sections.0 {
            let track = Reference::Plain(section.id.clone());
            let located = |spot| Spot { track: track.clone(), ..spot };
            self.signals.0.extend(section.signals.0.drain(..).map(located));
            for spot in section.route_waypoints.0.drain(..).map(located) {
                let is_stop = spot.kind.to_ascii_lowercase().starts_with("buffer");
                if is_stop { &mut self.buffer_stops } else { &mut self.detectors }.0.push(spot);
            }
        }
    }

    /// The kind and id of each element. Where two kinds share an id, the earlier keeps it, so the
    /// kinds that name routes come first.
    pub fn ids(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.signals.iter().map(|signal| (SIGNAL, &*signal.id)))
            .chain(self.buffer_stops.iter().map(|stop| (BUFFER_STOP, &*stop.id)))
            .chain(self.switches.iter().map(|switch| (SWITCH, &*switch.id)))
            .chain(self.track_sections.iter().map(|section| (SECTION, &*section.id)))
            .chain(self.detectors.iter().map(|detector| (DETECTOR, &*detector.id)))
    }
}

/// A list that may be null, which writers put for an empty list.
#[derive(Deserialize)]
#[serde(from = "Option<Vec<T>>")]
pub struct List<T>(Vec<T>);

impl<T> From<Option<Vec<T>>> for List<T> {
    fn from(items: Option<Vec<T>>) -> Self {
        Self(items.unwrap_or_default())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(untagged, expecting = "expected an id, or an object that has one")]
pub enum Reference {
    Plain(String),
    Typed {
        id: String,
        #[serde(default, rename = "type")]
        kind: String,
    },
    #[default]
    Absent,
}

impl Reference {
    pub fn id(&self) -> &str {
        match self {
            Self::Plain(id) | Self::Typed { id, .. } => id,
            Self::Absent => "",
        }
    }

    pub fn is_buffer_stop(&self) -> bool {
        matches!(self, Self::Typed { kind, .. } if kind == "BufferStop")
    }
}

#[derive(Deserialize)]
pub struct TrackSection {
    pub id: String,
    pub length: f64,
    pub geo: Option<LineString>,
    #[serde(default)]
    pub slopes: List<Slope>,
    #[serde(default)]
    pub curves: List<serde::de::IgnoredAny>,
    #[serde(default)]
    pub extensions: Value,
    #[serde(default)]
    signals: List<Spot>,
    #[serde(default)]
    route_waypoints: List<Spot>,
    #[serde(default)]
    pub speed_sections: List<TrackRange>,
}

#[derive(Deserialize)]
pub struct LineString {
    pub coordinates: List<Vec<f64>>,
}

#[derive(Deserialize)]
pub struct Slope {
    pub gradient: f64,
    pub begin: f64,
    pub end: f64,
}

#[derive(Deserialize)]
pub struct Switch {
    pub id: String,
    #[serde(default)]
    pub switch_type: Reference,
    #[serde(default)]
    pub ports: BTreeMap<String, Endpoint>,
    pub base: Option<Endpoint>,
    pub left: Option<Endpoint>,
    pub right: Option<Endpoint>,
    #[serde(default)]
    pub extensions: Value,
}

#[derive(Deserialize)]
pub struct SwitchType {
    pub id: String,
    pub groups: BTreeMap<String, Vec<Road>>,
}

#[derive(Deserialize)]
pub struct Road {
    pub src: String,
    pub dst: String,
}

#[derive(Deserialize)]
pub struct TrackLink {
    pub id: Option<String>,
    #[serde(alias = "begin")]
    pub src: Endpoint,
    #[serde(alias = "end")]
    pub dst: Endpoint,
    pub navigability: Option<Way>,
}

#[derive(Deserialize)]
pub struct Endpoint {
    #[serde(alias = "section")]
    pub track: Reference,
    #[serde(with = "EndName")]
    pub endpoint: End,
}

#[derive(Deserialize)]
#[serde(remote = "End")]
enum EndName {
    #[serde(rename = "BEGIN")]
    Start,
    #[serde(rename = "END")]
    End,
}

/// A signal, buffer stop or detector.
#[derive(Deserialize)]
pub struct Spot {
    pub id: String,
    #[serde(default)]
    pub track: Reference,
    pub position: f64,
    #[serde(default, rename = "type")]
    kind: String,
    #[serde(alias = "applicable_direction")]
    pub direction: Option<Way>,
    #[serde(default)]
    pub logical_signals: List<LogicalSignal>,
    #[serde(default)]
    pub extensions: Value,
}

#[derive(Deserialize)]
pub struct LogicalSignal {
    pub signaling_system: String,
    #[serde(default)]
    settings: Value,
}

impl LogicalSignal {
    pub fn flag(&self, name: &str) -> Option<bool> {
        let value = &self.settings[name];
        value.as_bool().or_else(|| value.as_str()?.to_ascii_lowercase().parse().ok())
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Way {
    #[serde(alias = "NORMAL")]
    StartToStop,
    #[serde(alias = "REVERSE")]
    StopToStart,
    Both,
}

impl Way {
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::StartToStop => Some(Direction::Forward),
            Self::StopToStart => Some(Direction::Backward),
            Self::Both => None,
        }
    }
}

#[derive(Deserialize)]
pub struct SpeedSection {
    pub id: String,
    /// The speed limit in m/s.
    #[serde(alias = "speed")]
    pub speed_limit: Option<f64>,
    pub speed_limit_by_tag: Option<BTreeMap<String, f64>>,
    #[serde(default)]
    pub track_ranges: List<TrackRange>,
    #[serde(default)]
    pub on_routes: List<Reference>,
}

#[derive(Deserialize)]
pub struct TrackRange {
    #[serde(default)]
    pub track: Reference,
    /// In version 1, the range is within its track section and names its speed section.
    #[serde(default, rename = "ref")]
    pub speed_section: Reference,
    pub begin: f64,
    pub end: f64,
    #[serde(alias = "applicable_direction")]
    pub applicable_directions: Option<Way>,
}

#[derive(Deserialize)]
pub struct Route {
    pub id: String,
    #[serde(default)]
    pub entry_point: Reference,
    #[serde(default)]
    pub exit_point: Reference,
    pub entry_point_direction: Option<Way>,
    #[serde(default)]
    pub switches_directions: BTreeMap<String, String>,
}

/// The name in an element's `extensions`, unless it only repeats the id or holds a place.
pub fn name<'x>(extensions: &'x Value, key: &str, id: &str) -> &'x str {
    let stated = extensions["sncf"][key].as_str();
    stated.filter(|&name| name != id && name != "placeholder_track").unwrap_or_default()
}
