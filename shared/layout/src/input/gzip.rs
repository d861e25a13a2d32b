//! Unpacks a file within the limits on its size, before and after unpacking.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use crate::{Limit, Place, ReadError};

/// How many bytes are unpacked at once. A larger file is measured first, so that refusing it takes
/// no more memory.
const MAX_UNMEASURED_BYTES: u64 = 32 << 20;

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

/// The bytes of a file, gzipped or not.
pub fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ReadError> {
    let refused = |cause| ReadError::new(Place::START, cause);
    Limit::FileBytes.check(bytes.len()).map_err(refused)?;
    if is_gzip(bytes) { gunzip(bytes).map(Cow::Owned).map_err(refused) } else { Ok(bytes.into()) }
}

/// The first bytes of a file, gzipped or not. The rest is not unpacked.
pub fn opening(bytes: &[u8], max_bytes: usize) -> io::Result<Cow<'_, [u8]>> {
    if !is_gzip(bytes) {
        return Ok(bytes[..bytes.len().min(max_bytes)].into());
    }
    let mut unpacked = Vec::new();
    MultiGzDecoder::new(bytes).take(max_bytes as u64).read_to_end(&mut unpacked)?;
    Ok(unpacked.into())
}

/// The size of what is being unpacked, or one more than its limit. None of it is kept.
pub fn unpacked_size(unpacking: impl Read) -> io::Result<usize> {
    io::copy(&mut until_beyond_limit(unpacking), &mut io::sink()).map(|size| size as usize)
}

fn until_beyond_limit(unpacking: impl Read) -> impl Read {
    unpacking.take(Limit::UnpackedBytes.most() as u64 + 1)
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let damaged = |error| format!("the gzip data is damaged or cut short: {error}");
    let (mut rest, mut unpacked) = (until_beyond_limit(MultiGzDecoder::new(bytes)), Vec::new());
    rest.by_ref().take(MAX_UNMEASURED_BYTES).read_to_end(&mut unpacked).map_err(damaged)?;
    let size = unpacked.len() + unpacked_size(rest).map_err(damaged)?;
    Limit::UnpackedBytes.check(size)?;
    if size > unpacked.len() {
        unpacked = vec![0; size];
        MultiGzDecoder::new(bytes).read_exact(&mut unpacked).map_err(damaged)?;
    }
    Ok(unpacked)
}
