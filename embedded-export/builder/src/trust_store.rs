//! Writes a trust store.

use std::collections::BTreeSet;

use pointwork_image::container::{KeyId, Label};
use pointwork_image::records::{self, RevokedKey, Threshold, TrustedKey};
use pointwork_image::{Trust, TrustStore};
use thiserror::Error;

use crate::narrow::number;
use crate::payload::Writer;
use crate::{ExportError, Image};

#[derive(Clone, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum TrustError {
    #[error("a threshold of {threshold} cannot be met: the distinct trusted keys are {keys}")]
    Unreachable { threshold: usize, keys: usize },
    #[error("key {0} is revoked, and cannot be trusted again")]
    Revoked(KeyId),
    #[error(transparent)]
    Format(#[from] ExportError),
}

/// Writes a trust store that has no signature yet.
pub fn trust_store(
    name: impl Into<String>,
    trust: Trust<'_>,
    version: u32,
) -> Result<Image, TrustError> {
    let [keys, revoked] = [trust.keys, trust.revoked].map(BTreeSet::from_iter);
    if let Some(key) = keys.intersection(&revoked).next() {
        return Err(TrustError::Revoked(KeyId::of(key)));
    } else if !(1..=keys.len()).contains(&trust.threshold) {
        return Err(TrustError::Unreachable { threshold: trust.threshold, keys: keys.len() });
    }
    let mut writer = Writer::without_routes(TrustStore::UNIT_ID, records::TRUST_STORE, [0; 32]);
    writer.append(keys, |_, &key| Ok(TrustedKey { key }))?;
    writer.append(revoked, |_, &key| Ok(RevokedKey { key }))?;
    writer.append([trust.threshold], |_, signers| Ok(Threshold { signers: number(signers)? }))?;
    let label = Label {
        unit_id: TrustStore::UNIT_ID,
        security_counter: version,
        release_id: None,
        flash_address: 0,
        slot_bytes: None,
    };
    Ok(Image::wrap(name.into(), label, &writer.finish()?)?)
}
