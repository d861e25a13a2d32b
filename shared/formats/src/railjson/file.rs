//! The parts of a file that are read. The aliases are those of versions before 3.4.

use std::collections::BTreeMap;
use std::ops::Deref;

use pointwork_layout::{Direction, End, Place, ReadError};
use serde::Deserialize;
use serde_json::Value;
use serde_path_to_error::Segment;

use super::details::Details;

pub const SIGNAL: &str = "signal";
pub const BUFFER_STOP: &str = "buffer stop";
pub const SWITCH: &str = "switch";
pub const SECTION: &str = "track section";
pub const DETECTOR: &str = "detector";
pub const SPEED_SECTION: &str = "speed section";

#[derive(Deserialize)]
#[serde(expecting = "a RailJSON infrastructure")]
pub struct Infra {
    pub track_sections: List<TrackSection>,
    #[serde(default)]
    pub switches: List<Switch>,
    switch_types: Option<SwitchTypes>,
    extended_switch_types: Option<SwitchTypes>,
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
    pub details: Details,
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
            let is_named = error.path().iter().any(|step| !matches!(step, Segment::Unknown));
            let path = is_named.then(|| format!(" at {}", error.path()));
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

    /// The types of switch that the file declares, each with its id.
    pub fn switch_types(&self) -> impl Iterator<Item = (&str, &SwitchType)> {
        let declared = [&self.switch_types, &self.extended_switch_types].into_iter().flatten();
        declared.flat_map(|types| match types {
            SwitchTypes::Listed(list) => Vec::from_iter(list.iter().map(|kind| (&*kind.id, kind))),
            SwitchTypes::ById(map) => Vec::from_iter(map.iter().map(|(id, kind)| (&**id, kind))),
        })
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

    /// Whether this may name an element of this type. Version 1 names no types.
    pub fn may_be(&self, wanted: &str) -> bool {
        match self {
            Self::Typed { kind, .. } => kind.is_empty() || kind == wanted,
            Self::Plain(_) | Self::Absent => true,
        }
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
    signals: List<Spot>,
    #[serde(default)]
    route_waypoints: List<Spot>,
    #[serde(default)]
    pub speed_sections: List<TrackRange>,
    #[serde(flatten)]
    pub details: Details,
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
    #[serde(flatten)]
    pub details: Details,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a list or a map of types, each with its groups of roads")]
enum SwitchTypes {
    Listed(Vec<SwitchType>),
    /// The form of version 1.
    ById(BTreeMap<String, SwitchType>),
}

#[derive(Deserialize)]
pub struct SwitchType {
    #[serde(default)]
    pub id: String,
    pub groups: BTreeMap<String, Vec<Road>>,
}

#[derive(Deserialize)]
pub struct Road {
    pub src: String,
    pub dst: String,
    bidirectional: Option<bool>,
}

impl SwitchType {
    pub fn has_one_way_road(&self) -> bool {
        self.groups.values().any(|roads| {
            let has_return = |road: &Road| {
                roads.iter().any(|other| (&other.src, &other.dst) == (&road.dst, &road.src))
            };
            roads.iter().any(|road| road.bidirectional == Some(false) && !has_return(road))
        })
    }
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
    #[serde(alias = "applicable_direction", alias = "applicable_directions")]
    #[serde(alias = "application_directions", alias = "navigability")]
    pub direction: Option<Way>,
    pub logical_signals: Option<Vec<LogicalSignal>>,
    #[serde(flatten)]
    pub details: Details,
}

#[derive(Deserialize)]
pub struct LogicalSignal {
    pub signaling_system: String,
    #[serde(default)]
    pub settings: Value,
    #[serde(default)]
    pub default_parameters: Value,
    #[serde(default)]
    pub conditional_parameters: List<serde::de::IgnoredAny>,
}

impl LogicalSignal {
    pub fn flag(&self, name: &str) -> Option<bool> {
        let value = &self.settings[name];
        value.as_bool().or_else(|| value.as_str()?.to_ascii_lowercase().parse().ok())
    }

    /// Whether it shows a stop that may not be passed. A distant signal shows no stop at all.
    pub fn is_absolute_stop(&self) -> bool {
        let is_distant = !self.settings["distant"].is_null() && self.flag("distant") != Some(false);
        self.flag("Nf") == Some(true) && !is_distant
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
    pub speed_limit_by_tag: Option<BTreeMap<String, Option<f64>>>,
    #[serde(default)]
    pub track_ranges: List<TrackRange>,
    #[serde(default)]
    pub on_routes: List<Reference>,
    #[serde(flatten)]
    pub details: Details,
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
    #[serde(alias = "entry_direction")]
    pub entry_point_direction: Option<Way>,
    #[serde(default, alias = "switches_group", alias = "switches_position")]
    pub switches_directions: BTreeMap<String, String>,
    /// Versions 2 and 3.0 give this in place of the direction and the switches.
    #[serde(default)]
    pub path: List<PathStep>,
}

#[derive(Deserialize)]
pub struct PathStep {
    pub track: Reference,
    pub direction: Way,
}
