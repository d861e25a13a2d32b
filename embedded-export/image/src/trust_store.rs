//! A unit's keys, threshold and revocations, and how one store replaces another.

use zerocopy::IntoBytes;

use crate::container::Container;
use crate::payload::rising;
use crate::records::{Record, RevokedKey, Threshold, TrustedKey};
use crate::{Content, Identity, Payload, PayloadError, Refusal, Trust, verify};

/// A trust store that is signed to its own threshold. This shows that the store is whole, and that
/// its keys can sign. Only a trusted delivery, or a [rotation](Self::rotate), shows that it is the
/// right store.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TrustStore<'a> {
    pub trust: Trust<'a>,
    pub version: u32,
}

impl<'a> TrustStore<'a> {
    /// The unit id in a trust store's container.
    pub const UNIT_ID: &'static str = "trust-store";

    pub fn open(file: &'a [u8]) -> Result<Self, Refusal> {
        let (_, Content::TrustStore(trust)) = Payload::open(Container::read(file)?.payload)? else {
            return Err(Refusal::NotATrustStore);
        };
        let store =
            verify(file, trust)?.for_unit(Identity { unit_id: Self::UNIT_ID, least_counter: 0 })?;
        Ok(Self { trust, version: store.label.security_counter })
    }

    /// Opens the store that is to replace this one. It must be signed to the thresholds of both,
    /// have a higher version, and keep every revocation.
    pub fn rotate<'n>(&self, file: &'n [u8]) -> Result<TrustStore<'n>, Refusal> {
        let next = TrustStore::open(file)?;
        verify(file, self.trust)?;
        if next.version <= self.version {
            Err(Refusal::Rollback { found: next.version, least: self.version.saturating_add(1) })
        } else if !self.trust.revoked.iter().all(|key| next.trust.revoked.contains(key)) {
            Err(Refusal::RevocationDropped)
        } else {
            Ok(next)
        }
    }
}

pub(crate) fn read<'a>(payload: &Payload<'a>) -> Result<Trust<'a>, PayloadError> {
    let keys =
        rising(payload.table::<TrustedKey>()?, |record| record.key)?.as_bytes().as_chunks().0;
    let revoked =
        payload.require::<RevokedKey>(|record| keys.binary_search(&record.key).is_err())?;
    let revoked = rising(revoked, |record| record.key)?.as_bytes().as_chunks().0;
    let threshold = payload.single::<Threshold>()?.signers.get() as usize;
    if !(1..=keys.len()).contains(&threshold) {
        return Err(PayloadError::BadSection(Threshold::TAG));
    }
    Ok(Trust::new(keys, threshold).revoking(revoked))
}
