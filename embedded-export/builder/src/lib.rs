//! Builds a project's release: a signed image for each unit, and a manifest. [`export`] runs both
//! steps:
//!
//! 1. [`Release::build`] writes each unit's [`Image`], reads it back and compares it with its
//!    source, and lists all images in the manifest.
//! 2. [`Release::sign`] adds the signature of a [`PrivateKey`] to each file.
//!
//! A release may [carry](carrying) the earlier image of each unit whose [data](unit_data()) is
//! unchanged. [`review`] checks the files of a finished release, and [`trust_store()`] writes the
//! keys that a unit trusts.

#![deny(clippy::wildcard_enum_match_arm)]

#[cfg(feature = "archive")]
#[doc(hidden)]
pub mod archive;
mod balises;
pub mod carrying;
mod container;
mod control;
mod error;
mod hex;
mod image;
mod interlocking;
mod keys;
mod links;
mod logic;
mod manifest;
mod map;
mod meanings;
mod narrow;
mod network;
mod onboard;
mod payload;
mod read_back;
mod release;
pub mod review;
mod size;
mod trust_store;
mod unit_data;
mod units;

use pointwork_compiler::Compilation;
use pointwork_layout::Project;

pub use error::{ExportError, SignError};
pub use hex::HexError;
pub use image::{Image, ImageError, flashed};
#[doc(hidden)]
pub use interlocking::payload_to_prove;
pub use keys::{KeyError, PrivateKey, PublicKey};
pub use release::Release;
#[doc(hidden)]
pub use release::manifest_for;
pub use trust_store::{TrustError, trust_store};
pub use unit_data::{UnitChange, UnitData, unit_data};

/// Builds the release and signs it with each key. `compilation` must be that of `project`. The same
/// project and keys give the same bytes.
pub fn export(
    project: &Project,
    compilation: &Compilation,
    keys: &[PrivateKey],
) -> Result<Release, ExportError> {
    let mut release = Release::build(project, compilation)?;
    if keys.is_empty() {
        return Err(ExportError::NoKey);
    }
    for key in keys {
        release.sign(key)?;
    }
    Ok(release)
}

#[derive(Clone, Copy)]
struct Source<'a> {
    project: &'a Project,
    compilation: &'a Compilation,
    /// The layout's fingerprint.
    fingerprint: [u8; 32],
    /// The unit whose payload is being written, for messages.
    unit_id: &'a str,
}

impl<'a> Source<'a> {
    fn new(project: &'a Project, compilation: &'a Compilation) -> Self {
        let fingerprint = compilation.graph.fingerprint();
        Self { project, compilation, fingerprint, unit_id: pointwork_image::Manifest::UNIT_ID }
    }
}
