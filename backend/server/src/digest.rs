//! SHA-256, as the database keeps it.

use pointwork_reports::hex;
use sha2::{Digest, Sha256};

/// The SHA-256 of some bytes, in lower-case hex.
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes)).to_lowercase()
}
