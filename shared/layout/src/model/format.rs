//! The two keys that mark a file as a project.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) enum FormatName {
    #[default]
    #[serde(rename = "pointwork-project")]
    Project,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct FormatVersion(u32);

/// The version is also checked for a project that is embedded in railML or RailJSON.
impl TryFrom<f64> for FormatVersion {
    type Error = &'static str;

    fn try_from(version: f64) -> Result<Self, Self::Error> {
        let is_known = version == f64::from(FORMAT_VERSION);
        if is_known {
            Ok(Self(FORMAT_VERSION))
        } else {
            Err("the project has another format version")
        }
    }
}

impl Default for FormatVersion {
    fn default() -> Self {
        Self(FORMAT_VERSION)
    }
}

impl JsonSchema for FormatVersion {
    fn schema_name() -> Cow<'static, str> {
        "FormatVersion".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"const": FORMAT_VERSION})
    }
}
