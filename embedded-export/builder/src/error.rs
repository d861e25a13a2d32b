//! Why a release cannot be built or signed.

use pointwork_compiler::Compilation;
use pointwork_image::container::KeyId;
use pointwork_layout::{Diagnostic, Limit};
use thiserror::Error;

#[derive(Clone, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum ExportError {
    #[error("errors block the export: {} in all", .0.len())]
    Blocked(Vec<Diagnostic>),
    #[error("no key was given to sign with")]
    NoKey,
    #[error("the {0} does not fit the image format")]
    TooLarge(&'static str),
    #[error(
        "the image for {unit} does not read back as its source ({difference}), so it was not signed"
    )]
    ReadBack { unit: String, difference: String },
    #[error(transparent)]
    Sign(#[from] SignError),
    #[error(
        "the image for {unit} is too large: {cause}. The logic cannot be left out, as a unit with \
         only the control table could free a cancelled route ahead of a train that cannot stop"
    )]
    NoRoomForLogic { unit: String, cause: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum SignError {
    #[error("the image for {unit} needs {bytes} bytes, and its slot has {room}")]
    SlotTooSmall { unit: String, bytes: usize, room: u64 },
    #[error("the signature is not that of key {key} over the digest of {name}")]
    WrongSignature { name: String, key: KeyId },
    #[error("{0} has no room for another signature")]
    TooManySigners(String),
    #[error("the image for {unit} is beyond {}", Limit::FileBytes)]
    ImageTooLarge { unit: String },
}

/// Refuses a compilation that has errors.
pub(crate) fn check_unblocked(compilation: &Compilation) -> Result<(), ExportError> {
    let errors = Vec::from_iter(compilation.errors().cloned());
    if errors.is_empty() { Ok(()) } else { Err(ExportError::Blocked(errors)) }
}

/// The error for an image that does not read back as its source.
pub(crate) fn misread(unit: &str, difference: String) -> ExportError {
    ExportError::ReadBack { unit: unit.into(), difference }
}
