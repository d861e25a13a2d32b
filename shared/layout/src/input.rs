//! From a file's bytes to its text, however it was packed and encoded.
//!
//! Every reader of files in this workspace begins here, so all keep to the same [`Limit`]s. Other
//! programs use `pointwork_formats::read_text`.
//!
//! [`Limit`]: crate::Limit

mod gzip;
mod text;

use std::borrow::Cow;

use crate::ReadError;
pub use gzip::{is_gzip, opening, unpacked, unpacked_size};
pub use text::decoded;

/// The text of a file, gzipped or not, whatever its encoding.
pub fn read_text(bytes: &[u8]) -> Result<String, ReadError> {
    decoded(&unpacked(bytes)?).map(Cow::into_owned)
}
