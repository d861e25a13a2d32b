//! A project as the browser stores it: one line about it, and then its file. A large file is
//! gzipped and in base64, since local storage allows only a few megabytes.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use pointwork_layout::Project;
use serde::{Deserialize, Serialize};

use crate::bridge::Origin;

const MAX_PLAIN_BYTES: usize = 200_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SaveMetadata {
    pub name: String,
    /// The time of the save, in milliseconds since 1970.
    pub saved_ms: u64,
    /// A random text that differs for every save.
    pub stamp: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<Origin>,
    /// The keys of the saves that this one follows from. They are removed as it is stored.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub replaces: Vec<String>,
}

/// One stored state of a project.
#[derive(Debug)]
pub struct Save {
    /// `id/stamp`. Copies of a project share the id, but no two saves share a key.
    pub key: String,
    pub metadata: SaveMetadata,
    /// The stored text, as [`pack`] gives it.
    pub text: String,
}

impl Save {
    pub fn of_text(id: &str, text: String) -> Self {
        let metadata = metadata(&text);
        Self { key: format!("{id}/{}", metadata.stamp), metadata, text }
    }

    /// Whether another tab had already replaced what this save follows from, going by the keys that
    /// were stored just before it.
    pub fn was_overtaken(&self, keys_before: &[String]) -> bool {
        let is_known = |key: &String| *key == self.key || self.metadata.replaces.contains(key);
        !keys_before.iter().any(is_known)
            && keys_before.iter().any(|key| id_of(key) == id_of(&self.key))
    }
}

/// The project's id in a save's key. An id alone is given back as it is.
pub fn id_of(key: &str) -> &str {
    key.split_once('/').map_or(key, |(id, _)| id)
}

/// Returns `key` if it is still stored, or else the key of the same project's latest save.
pub fn latest_for<'a>(key: &str, stored: &'a [(String, SaveMetadata)]) -> Option<&'a str> {
    let related = stored.iter().filter(|(other, _)| id_of(other) == id_of(key));
    let (found, _) = related.max_by_key(|(other, metadata)| (other == key, metadata.saved_ms))?;
    Some(found)
}

pub fn pack(project: &Project, metadata: &SaveMetadata) -> String {
    let (metadata, file) = (serde_json::json!(metadata), project.to_json());
    if file.len() <= MAX_PLAIN_BYTES {
        return format!("{metadata}\n{file}");
    }
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    let packed = packer
        .write_all(file.as_bytes())
        .and_then(|()| packer.finish())
        .expect("it writes to memory");
    format!("{metadata}\n{}", BASE64_STANDARD.encode(packed))
}

pub fn metadata(stored: &str) -> SaveMetadata {
    stored.lines().next().and_then(|line| serde_json::from_str(line).ok()).unwrap_or_default()
}

pub fn unpack(stored: &str) -> Result<Project, String> {
    let body = stored.split_once('\n').map_or(stored, |(_, body)| body);
    let unpacked = BASE64_STANDARD
        .decode(body)
        .ok()
        .map(|gzipped| io::read_to_string(GzDecoder::new(&gzipped[..])));
    let unpacked = unpacked.transpose().map_err(|error| error.to_string())?;
    Project::from_json(unpacked.as_deref().unwrap_or(body)).map_err(|error| error.to_string())
}
