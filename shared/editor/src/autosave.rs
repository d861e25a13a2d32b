//! A project as the browser stores it: one line about it, and then its file. A large file is
//! gzipped and in base64, since the browser allows only a few megabytes.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use pointwork_layout::Project;
use serde::{Deserialize, Serialize};

use crate::bridge::Origin;

const MOST_PLAIN_BYTES: usize = 200_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub name: String,
    /// Milliseconds since 1970.
    pub saved_ms: u64,
    /// New with every save, so a tab can tell whether another has saved since.
    pub stamp: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<Origin>,
}

pub fn pack(project: &Project, about: &About) -> String {
    let (about, file) = (serde_json::json!(about), project.to_json());
    if file.len() <= MOST_PLAIN_BYTES {
        return format!("{about}\n{file}");
    }
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    let packed = packer
        .write_all(file.as_bytes())
        .and_then(|()| packer.finish())
        .expect("it writes to memory");
    format!("{about}\n{}", BASE64_STANDARD.encode(packed))
}

pub fn about(stored: &str) -> About {
    stored.lines().next().and_then(|line| serde_json::from_str(line).ok()).unwrap_or_default()
}

pub fn unpack(stored: &str) -> Result<Project, String> {
    let body = stored.split_once('\n').map_or(stored, |(_, body)| body);
    let unpacked =
        BASE64_STANDARD.decode(body).ok().map(|own| io::read_to_string(GzDecoder::new(&own[..])));
    let unpacked = unpacked.transpose().map_err(|error| error.to_string())?;
    Project::from_json(unpacked.as_deref().unwrap_or(body)).map_err(|error| error.to_string())
}
