//! Whose signatures count, and which images a unit takes. This is stricter than `imgtool verify`.

use ed25519_dalek::{Signature, VerifyingKey};

use crate::container::{Container, KeyId, Label, Signer};
use crate::{Content, Payload, Refusal};

/// The keys that a unit trusts, and how many of them must have signed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trust<'a> {
    pub keys: &'a [[u8; 32]],
    pub threshold: usize,
    /// Revoked keys never count, even if they are among `keys`.
    pub revoked: &'a [[u8; 32]],
}

impl<'a> Trust<'a> {
    /// `keys` are raw Ed25519 public keys. A threshold of zero counts as one.
    pub const fn new(keys: &'a [[u8; 32]], threshold: usize) -> Self {
        Self { keys, threshold, revoked: &[] }
    }

    pub const fn revoking(self, revoked: &'a [[u8; 32]]) -> Self {
        Self { revoked, ..self }
    }

    fn keys_in_force(self) -> impl Iterator<Item = &'a [u8; 32]> {
        self.keys.iter().filter(move |key| !self.revoked.contains(key))
    }

    fn count_signers(self, image: &Container<'_>) -> Result<usize, Refusal> {
        let (mut signers, mut found) = (image.signers(), 0usize);
        while let Some(signer) = signers.next() {
            let has_signed = |key| signer.is_by(key, image.digest);
            match self.keys_in_force().find(|key| KeyId::of(key) == signer.key) {
                Some(_) if signers.clone().any(|later| later.key == signer.key) => {
                    return Err(Refusal::RepeatedSigner);
                }
                Some(key) if has_signed(key) => found = found.saturating_add(1),
                Some(_) => return Err(Refusal::BadSignature),
                // A damaged hash must not pass for a stranger's, which is ignored.
                None if self.keys_in_force().any(has_signed) => return Err(Refusal::WrongKeyHash),
                None => {}
            }
        }
        let is_revoked =
            |signer: Signer<'_>| self.revoked.iter().any(|key| KeyId::of(key) == signer.key);
        match self.threshold.max(1) {
            needed if found >= needed => Ok(found),
            _ if image.signers().next().is_none() => Err(Refusal::Unsigned),
            needed if image.signers().any(is_revoked) => {
                Err(Refusal::RevokedSigner { found, needed })
            }
            needed => Err(Refusal::TooFewSignatures { found, needed }),
        }
    }
}

impl Signer<'_> {
    /// Whether the signature is `key`'s over `digest`, whatever the signer's key hash says.
    pub fn is_by(&self, key: &[u8; 32], digest: &[u8; 32]) -> bool {
        let signature = Signature::from_bytes(self.signature);
        VerifyingKey::from_bytes(key).is_ok_and(|key| key.verify_strict(digest, &signature).is_ok())
    }
}

/// What a unit knows of itself.
#[derive(Clone, Copy, Debug)]
pub struct Identity<'a> {
    pub unit_id: &'a str,
    pub least_counter: u32,
}

/// An image whose signatures hold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verified<'a> {
    pub label: Label<'a>,
    pub trusted_signers: usize,
    pub digest: &'a [u8; 32],
    pub payload: &'a [u8],
}

/// Verifies `image`, which must end where its last record does. A unit must then check with
/// [`Verified::for_unit`] that the image is meant for it.
pub fn verify<'a>(image: &'a [u8], trust: Trust<'_>) -> Result<Verified<'a>, Refusal> {
    let image = Container::read(image)?;
    let trusted_signers = trust.count_signers(&image)?;
    Ok(Verified {
        label: image.label,
        trusted_signers,
        digest: image.digest,
        payload: image.payload,
    })
}

impl<'a> Verified<'a> {
    pub fn for_unit(self, unit: Identity<'_>) -> Result<Self, Refusal> {
        let (found, least) = (self.label.security_counter, unit.least_counter);
        if self.label.unit_id != unit.unit_id {
            Err(Refusal::WrongUnit)
        } else if found < least {
            Err(Refusal::Rollback { found, least })
        } else {
            Ok(self)
        }
    }

    pub fn open(&self) -> Result<(Payload<'a>, Content<'a>), Refusal> {
        Payload::open(self.payload)
    }
}
