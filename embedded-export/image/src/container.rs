//! MCUboot's container, checked more strictly than `imgtool verify` does.

use ed25519_dalek::{Signature, VerifyingKey};
use sha2::{Digest, Sha256};
use thiserror::Error;
use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

pub const MAGIC: u32 = 0x96F3_B83D;
pub const NON_BOOTABLE: u32 = 0x10;

pub const PROTECTED_LEAD: u16 = 0x6908;
pub const SECURITY_COUNTER: u16 = 0x50;
pub const UNIT_ID: u16 = 0xA0;

pub const UNPROTECTED_LEAD: u16 = 0x6907;
pub const DIGEST: u16 = 0x10;
pub const KEY_HASH: u16 = 0x01;
pub const SIGNATURE: u16 = 0x24;

#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Header {
    pub magic: U32,
    pub load_address: U32,
    pub header_size: U16,
    pub protected_size: U16,
    pub payload_size: U32,
    pub flags: U32,
    pub version: [u8; 8],
    pub reserved: U32,
}

/// The lead of an area or of a record. An area's length includes its lead, a record's does not.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Lead {
    pub kind: U16,
    pub length: U16,
}

/// The keys that a unit trusts, and how many of them must have signed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trust<'a> {
    pub keys: &'a [[u8; 32]],
    pub threshold: usize,
}

impl<'a> Trust<'a> {
    /// `keys` are raw Ed25519 public keys. A threshold of zero counts as one.
    pub const fn new(keys: &'a [[u8; 32]], threshold: usize) -> Self {
        Self { keys, threshold }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("it is not an image: the first four bytes are not MCUboot's magic number")]
    NotAnImage,
    #[error("it is cut short")]
    Truncated,
    #[error("its {0} is malformed")]
    Malformed(&'static str),
    #[error("bytes follow its end")]
    TrailingBytes,
    #[error("it holds an unsigned record of unknown type {0:#04x}")]
    UnknownRecord(u16),
    #[error("its content does not match its digest")]
    WrongDigest,
    #[error("the signature of a trusted key is wrong")]
    BadSignature,
    #[error("one key has signed it twice")]
    RepeatedSigner,
    #[error("it is signed by {found} of the trusted keys, and needs {needed}")]
    TooFewSignatures { found: usize, needed: usize },
}

/// An image whose signatures hold. The unit must still check that the id is its own, and that the
/// counter has not fallen.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verified<'a> {
    pub unit_id: &'a str,
    pub security_counter: u32,
    pub trusted_signers: usize,
    pub payload: &'a [u8],
}

/// Verifies `image`, which must end where its last record does.
pub fn verify<'a>(image: &'a [u8], trust: Trust<'_>) -> Result<Verified<'a>, Refusal> {
    if !image.starts_with(&MAGIC.to_le_bytes()) {
        return Err(Refusal::NotAnImage);
    }
    let (header, _) = Header::ref_from_prefix(image).map_err(|_| Refusal::Truncated)?;
    if usize::from(header.header_size) < size_of::<Header>() {
        return Err(Refusal::Malformed("header"));
    }
    let (head, rest) = split(image, header.header_size.into())?;
    let (payload, rest) = split(rest, header.payload_size.get() as usize)?;
    let (protected, unprotected) = split(rest, header.protected_size.into())?;

    let digest =
        Sha256::new().chain_update(head).chain_update(payload).chain_update(protected).finalize();
    let trusted_signers =
        count_signers(Records::of(unprotected, UNPROTECTED_LEAD)?, &digest, trust)?;
    let needed = trust.threshold.max(1);
    if trusted_signers < needed {
        return Err(Refusal::TooFewSignatures { found: trusted_signers, needed });
    }

    let protected =
        Records::of(protected, PROTECTED_LEAD).map_err(|_| Refusal::Malformed("protected area"))?;
    let unit_id = protected.only(UNIT_ID).and_then(|id| str::from_utf8(id).ok());
    let counter = protected.only(SECURITY_COUNTER).and_then(|counter| counter.try_into().ok());
    Ok(Verified {
        unit_id: unit_id.ok_or(Refusal::Malformed("unit id"))?,
        security_counter: counter
            .map(u32::from_le_bytes)
            .ok_or(Refusal::Malformed("security counter"))?,
        trusted_signers,
        payload,
    })
}

/// SHA-256 of the key in its DER form, by which an image names a signer.
pub fn key_hash(key: &[u8; 32]) -> [u8; 32] {
    const DER_PREFIX: [u8; 12] =
        [0x30, 0x2A, 0x30, 0x05, 0x06, 0x03, 0x2B, 0x65, 0x70, 0x03, 0x21, 0x00];
    Sha256::new().chain_update(DER_PREFIX).chain_update(key).finalize().into()
}

/// The unprotected area must be the digest, and then a key hash and a signature for each signer.
fn count_signers(
    mut records: Records<'_>,
    digest: &[u8],
    trust: Trust<'_>,
) -> Result<usize, Refusal> {
    let malformed = Refusal::Malformed("list of signatures");
    if let Some((kind, _)) =
        records.clone().find(|(kind, _)| ![DIGEST, KEY_HASH, SIGNATURE].contains(kind))
    {
        return Err(Refusal::UnknownRecord(kind));
    }
    if records.next().filter(|&(kind, _)| kind == DIGEST).ok_or(malformed)?.1 != digest {
        return Err(Refusal::WrongDigest);
    }
    let mut signers = 0usize;
    while let Some(first) = records.next() {
        let ((KEY_HASH, hash), Some((SIGNATURE, signature))) = (first, records.next()) else {
            return Err(malformed);
        };
        let signature =
            Signature::from_slice(signature).ok().filter(|_| hash.len() == 32).ok_or(malformed)?;
        let Some(key) = trust.keys.iter().find(|key| key_hash(key) == hash) else { continue };
        if records.clone().any(|later| later == first) {
            return Err(Refusal::RepeatedSigner);
        }
        let checked =
            VerifyingKey::from_bytes(key).and_then(|key| key.verify_strict(digest, &signature));
        checked.map_err(|_| Refusal::BadSignature)?;
        signers = signers.saturating_add(1);
    }
    Ok(signers)
}

fn split(bytes: &[u8], at: usize) -> Result<(&[u8], &[u8]), Refusal> {
    bytes.split_at_checked(at).ok_or(Refusal::Truncated)
}

/// The records of one area, as types and values.
#[derive(Clone)]
struct Records<'a>(&'a [u8]);

impl<'a> Records<'a> {
    /// Checks that whole records fill `area` exactly.
    fn of(area: &'a [u8], kind: u16) -> Result<Self, Refusal> {
        let (lead, records) = Lead::ref_from_prefix(area).map_err(|_| Refusal::Truncated)?;
        let mut walk = Self(records);
        walk.by_ref().for_each(drop);
        match area.len().cmp(&lead.length.into()) {
            _ if lead.kind != kind => Err(Refusal::Malformed("record area")),
            core::cmp::Ordering::Less => Err(Refusal::Truncated),
            core::cmp::Ordering::Greater => Err(Refusal::TrailingBytes),
            _ if !walk.0.is_empty() => Err(Refusal::Malformed("record area")),
            _ => Ok(Self(records)),
        }
    }

    /// The value of a record that occurs exactly once.
    fn only(&self, kind: u16) -> Option<&'a [u8]> {
        let mut found = self.clone().filter(|record| record.0 == kind);
        found.next().filter(|_| found.next().is_none()).map(|record| record.1)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = (u16, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let (lead, rest) = Lead::ref_from_prefix(self.0).ok()?;
        let (value, rest) = rest.split_at_checked(lead.length.into())?;
        self.0 = rest;
        Some((lead.kind.get(), value))
    }
}
