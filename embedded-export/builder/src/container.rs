//! Writes MCUboot's container. `None` stands for a size that does not fit its field.

use pointwork_image::container::{
    DIGEST, Header, KEY_HASH, Label, Lead, MAGIC, NON_BOOTABLE, PROTECTED_LEAD, RELEASE_ID,
    SECURITY_COUNTER, SIGNATURE, SLOT_SIZE, Signer, UNIT_ID, UNPROTECTED_LEAD,
};
use sha2::{Digest, Sha256};
use zerocopy::IntoBytes;

/// What each signature adds to an image: a record for the key's hash, and one for the signature.
pub const SIGNER_BYTES: usize = 2 * size_of::<Lead>() + 32 + 64;

/// Wraps a payload in a container that has a digest but no signature yet.
pub fn wrap(label: Label<'_>, payload: &[u8]) -> Option<Vec<u8>> {
    let (counter, slot) =
        (label.security_counter.to_le_bytes(), label.slot_bytes.map(u32::to_le_bytes));
    let records = [(SECURITY_COUNTER, &counter[..]), (UNIT_ID, label.unit_id.as_bytes())]
        .into_iter()
        .chain(label.release_id.map(|id| (RELEASE_ID, &id[..])))
        .chain(slot.as_ref().map(|size| (SLOT_SIZE, &size[..])));
    let protected = area(PROTECTED_LEAD, records)?;
    let header = Header {
        magic: MAGIC.into(),
        load_address: label.flash_address.into(),
        header_size: u16::try_from(size_of::<Header>()).ok()?.into(),
        protected_size: u16::try_from(protected.len()).ok()?.into(),
        payload_size: u32::try_from(payload.len()).ok()?.into(),
        flags: NON_BOOTABLE.into(),
        version: [0; 8],
        reserved: 0.into(),
    };
    let signed = [header.as_bytes(), payload, &protected].concat();
    seal(&signed, &Sha256::digest(&signed).into(), Vec::new())
}

pub fn seal(signed: &[u8], digest: &[u8; 32], mut signers: Vec<Signer<'_>>) -> Option<Vec<u8>> {
    // Sorted, so that the order in which people sign does not change a byte.
    signers.sort_by_key(|signer| signer.key.0);
    let signatures = signers
        .iter()
        .flat_map(|signer| [(KEY_HASH, &signer.key.0[..]), (SIGNATURE, &signer.signature[..])]);
    Some(
        [signed, &area(UNPROTECTED_LEAD, [(DIGEST, &digest[..])].into_iter().chain(signatures))?]
            .concat(),
    )
}

fn area<'a>(kind: u16, records: impl Iterator<Item = (u16, &'a [u8])>) -> Option<Vec<u8>> {
    let lead = |kind: u16, length: usize| {
        Some(Lead { kind: kind.into(), length: u16::try_from(length).ok()?.into() })
    };
    let mut body = Vec::new();
    for (kind, value) in records {
        body.extend([lead(kind, value.len())?.as_bytes(), value].concat());
    }
    Some([lead(kind, size_of::<Lead>() + body.len())?.as_bytes(), &body].concat())
}
