//! The project file: versioned JSON with one element to a line, so that it diffs well.

mod element_per_line;
mod whole_numbers;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_path_to_error::Segment;

use crate::lab::Script;
use crate::model::{FORMAT_VERSION, FormatName};
use crate::{Limit, Place, Project, ReadError, RuleBook, Scenario, Train};
use element_per_line::ElementPerLine;

impl Project {
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        // The version comes first: a later one may hold keys that this one would call mistakes.
        #[derive(Deserialize)]
        #[serde(expecting = "a Pointwork project")]
        struct Header {
            format: Option<Value>,
            version: Option<Value>,
        }
        let Header { format, version } = parse(text)?;
        let place_of = |key| text.find(key).map_or(Place::START, |at| Place::after(&text[..at]));
        if format.is_none_or(|format| FormatName::deserialize(format).is_err()) {
            let cause = r#"this JSON is not a project: it lacks "format": "pointwork-project""#;
            return Err(ReadError::new(place_of("\"format\""), cause));
        }
        if let Some(version) =
            version.filter(|version| version.as_f64() != Some(FORMAT_VERSION.into()))
        {
            let cause = format!(
                "the project has format version {version}, and this Pointwork reads version \
                 {FORMAT_VERSION}; open it with the Pointwork that wrote it, or a later one"
            );
            return Err(ReadError::new(place_of("\"version\""), cause));
        }
        let project: Self = parse_checked(text)?;
        project.check_size()?;
        Ok(project)
    }

    /// Checks the project against [`Limit::Elements`]. A project that fails could be saved, but not
    /// opened again.
    pub fn check_size(&self) -> Result<(), ReadError> {
        let count = self.nodes.len() + self.tracks.len() + self.objects.len() + self.ranges.len();
        Limit::Elements.check(count).map_err(|cause| ReadError::new(Place::START, cause))
    }

    pub fn to_json(&self) -> String {
        write(self)
    }

    pub fn json_schema() -> String {
        format!("{:#}\n", schemars::schema_for!(Self).as_value())
    }
}

impl Train {
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        parse(text)
    }

    pub fn to_json(&self) -> String {
        write(self)
    }
}

impl RuleBook {
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        // The format comes first, or a project would be refused for the first of its other keys.
        let keys: serde_json::Map<String, Value> = parse(text)?;
        if keys.get("format").is_none_or(|format| format != "pointwork-rules") {
            let cause = r#"this JSON is not a rule book: it lacks "format": "pointwork-rules""#;
            return Err(ReadError::new(Place::START, cause));
        }
        parse(text)
    }

    pub fn to_json(&self) -> String {
        write(self)
    }
}

impl Script {
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        parse(text)
    }

    pub fn to_json(&self) -> String {
        write(self)
    }
}

impl Scenario {
    /// Reads a scenario, and also returns the file's top-level keys that are not in [`Self::KEYS`].
    pub fn from_json(text: &str) -> Result<(Self, Vec<String>), ReadError> {
        let scenario = parse(text)?;
        let keys = parse::<serde_json::Map<_, _>>(text)?.into_iter().map(|(key, _)| key);
        Ok((scenario, keys.filter(|key| !Self::KEYS.contains(&key.as_str())).collect()))
    }

    pub fn to_json(&self) -> String {
        write(self)
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    Limit::check_json(text)?;
    parse_checked(text)
}

/// Parses a text that has passed [`Limit::check_json`].
fn parse_checked<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    parse_as_written(text).or_else(|error| {
        let Some(plain) = whole_numbers::as_integers(text) else { return Err(error) };
        parse_as_written(&plain).map_err(|error| ReadError {
            place: whole_numbers::original_place(text, error.place),
            ..error
        })
    })
}

fn parse_as_written<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        let ReadError { place, cause } = read_error(error.inner());
        let path = error.path();
        match Vec::from_iter(path)[..] {
            [] | [Segment::Unknown] => ReadError::new(place, cause),
            _ => ReadError::new(place, format!("{path}: {cause}")),
        }
    })?;
    json.end().map_err(|error| read_error(&error))?;
    Ok(value)
}

fn read_error(error: &serde_json::Error) -> ReadError {
    let (line, column) = (error.line(), error.column());
    let place = Place { line: line.max(1), column: column.max(1) };
    if error.is_eof() {
        return ReadError::new(place, "the file ends in the middle of its JSON");
    }
    // serde_json gives its cause only with the place appended, which would then be shown twice.
    let (message, appended) = (error.to_string(), format!(" at line {line} column {column}"));
    ReadError::new(place, message.strip_suffix(&appended).unwrap_or(&message))
}

fn write(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let mut json = serde_json::Serializer::with_formatter(&mut bytes, ElementPerLine::default());
    value.serialize(&mut json).expect("the model has only string keys, and writes to memory");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
