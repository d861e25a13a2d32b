//! MCUboot's container: its parts, and whether they are well formed. [`verify`](crate::verify)
//! decides whose signatures count.

use core::fmt;

use sha2::{Digest, Sha256};
use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Refusal;

pub const MAGIC: u32 = 0x96F3_B83D;
pub const NON_BOOTABLE: u32 = 0x10;

pub const PROTECTED_LEAD: u16 = 0x6908;
pub const SECURITY_COUNTER: u16 = 0x50;
pub const UNIT_ID: u16 = 0xA0;
pub const RELEASE_ID: u16 = 0xA1;
pub const SLOT_SIZE: u16 = 0xA2;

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

/// What an image says of itself. Nobody has vouched for it until the image is verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label<'a> {
    pub unit_id: &'a str,
    pub security_counter: u32,
    pub release_id: Option<&'a [u8; 32]>,
    pub flash_address: u32,
    pub slot_bytes: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signer<'a> {
    pub key: KeyId,
    pub signature: &'a [u8; 64],
}

/// The SHA-256 of a key in its DER form, by which an image names a signer. `Display` shows the
/// first eight bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyId(pub [u8; 32]);

impl KeyId {
    pub fn of(key: &[u8; 32]) -> Self {
        const DER_PREFIX: [u8; 12] =
            [0x30, 0x2A, 0x30, 0x05, 0x06, 0x03, 0x2B, 0x65, 0x70, 0x03, 0x21, 0x00];
        Self(Sha256::new().chain_update(DER_PREFIX).chain_update(key).finalize().into())
    }
}

impl fmt::Display for KeyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().take(8).try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// A well-formed container.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Container<'a> {
    pub label: Label<'a>,
    pub payload: &'a [u8],
    pub digest: &'a [u8; 32],
    /// All that the digest covers: the header, the payload and the protected area.
    pub signed: &'a [u8],
    signers: Records<'a>,
}

impl<'a> Container<'a> {
    /// Reads a container and checks its digest. `image` must end where its last record does.
    pub fn read(image: &'a [u8]) -> Result<Self, Refusal> {
        let container = Self::describe(image)?;
        if Sha256::digest(container.signed) != *container.digest {
            return Err(Refusal::WrongDigest);
        }
        Ok(container)
    }

    /// Reads a container as [`read`](Self::read) does, but does not check its digest. This is for
    /// showing an image, or for an image that has been read before.
    pub fn describe(image: &'a [u8]) -> Result<Self, Refusal> {
        let parts = Parts::of(image)?;
        let mut signers = Records::of(parts.unprotected, UNPROTECTED_LEAD)?;
        let is_known = |kind| [DIGEST, KEY_HASH, SIGNATURE].contains(&kind);
        if let Some((kind, _)) = { signers }.find(|record| !is_known(record.0)) {
            return Err(Refusal::UnknownRecord(kind));
        }
        let malformed = Refusal::Malformed("list of signatures");
        let digest: &[u8; 32] = signers.next_of(DIGEST).ok_or(malformed)?;
        let container = Self {
            label: parts.label()?,
            payload: parts.payload,
            digest,
            signed: parts.signed,
            signers,
        };
        let is_whole = container.signers().count().checked_mul(2) == Some(signers.count());
        if is_whole { Ok(container) } else { Err(malformed) }
    }

    pub fn signers(&self) -> impl Iterator<Item = Signer<'a>> + Clone + use<'a> {
        let mut records = self.signers;
        core::iter::from_fn(move || {
            Some(Signer {
                key: KeyId(*records.next_of(KEY_HASH)?),
                signature: records.next_of(SIGNATURE)?,
            })
        })
    }
}

/// The image at the start of a flash slot, without the rest of the slot.
pub fn in_slot(slot: &[u8]) -> Result<&[u8], Refusal> {
    let parts = Parts::of(slot)?;
    let (lead, _) = Lead::ref_from_prefix(parts.unprotected).map_err(|_| Refusal::Truncated)?;
    Ok(split(slot, parts.signed.len().saturating_add(lead.length.into()))?.0)
}

struct Parts<'a> {
    header: &'a Header,
    payload: &'a [u8],
    protected: &'a [u8],
    signed: &'a [u8],
    /// The unprotected area, with whatever follows it.
    unprotected: &'a [u8],
}

impl<'a> Parts<'a> {
    fn of(image: &'a [u8]) -> Result<Self, Refusal> {
        if !image.starts_with(&MAGIC.to_le_bytes()) {
            return Err(Refusal::NotAnImage);
        }
        let (header, _) = Header::ref_from_prefix(image).map_err(|_| Refusal::Truncated)?;
        if usize::from(header.header_size) < size_of::<Header>() {
            return Err(Refusal::Malformed("header"));
        }
        let (_, rest) = split(image, header.header_size.into())?;
        let (payload, rest) = split(rest, header.payload_size.get() as usize)?;
        let (protected, unprotected) = split(rest, header.protected_size.into())?;
        let (signed, _) = split(image, image.len().saturating_sub(unprotected.len()))?;
        Ok(Self { header, payload, protected, signed, unprotected })
    }

    fn label(&self) -> Result<Label<'a>, Refusal> {
        let records = Records::of(self.protected, PROTECTED_LEAD)
            .map_err(|_| Refusal::Malformed("protected area"))?;
        let number = |value: &[u8]| value.try_into().ok().map(u32::from_le_bytes);
        let unit_id = records.only(UNIT_ID, "unit id", |id| str::from_utf8(id).ok())?;
        let counter = records.only(SECURITY_COUNTER, "security counter", number)?;
        Ok(Label {
            unit_id: unit_id.ok_or(Refusal::Malformed("unit id"))?,
            security_counter: counter.ok_or(Refusal::Malformed("security counter"))?,
            release_id: records.only(RELEASE_ID, "release id", |id| id.try_into().ok())?,
            flash_address: self.header.load_address.get(),
            slot_bytes: records.only(SLOT_SIZE, "slot size", number)?,
        })
    }
}

fn split(bytes: &[u8], at: usize) -> Result<(&[u8], &[u8]), Refusal> {
    bytes.split_at_checked(at).ok_or(Refusal::Truncated)
}

/// The records of one area, as types and values.
#[derive(Clone, Copy, Debug)]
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

    /// The value of a record that may be missing, but must not appear twice.
    fn only<T>(
        self,
        kind: u16,
        name: &'static str,
        parse: impl Fn(&'a [u8]) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        let mut values = self.filter(|record| record.0 == kind).map(|record| parse(record.1));
        match (values.next(), values.next()) {
            (None, _) => Ok(None),
            (Some(Some(value)), None) => Ok(Some(value)),
            _ => Err(Refusal::Malformed(name)),
        }
    }

    /// The next record's value, if it has this type and length.
    fn next_of<const N: usize>(&mut self, kind: u16) -> Option<&'a [u8; N]> {
        self.next().filter(|record| record.0 == kind)?.1.try_into().ok()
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
