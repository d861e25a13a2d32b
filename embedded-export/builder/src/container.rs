//! Wraps a payload in MCUboot's container, and signs it.

use std::collections::BTreeMap;

use pointwork_image::container::{
    DIGEST, Header, KEY_HASH, Lead, MAGIC, NON_BOOTABLE, PROTECTED_LEAD, SECURITY_COUNTER,
    SIGNATURE, UNIT_ID, UNPROTECTED_LEAD, key_hash,
};
use sha2::{Digest, Sha256};
use zerocopy::IntoBytes;

use crate::narrow::fit;
use crate::{ExportError, PrivateKey};

pub fn sign(unit_id: &str, payload: &[u8], keys: &[PrivateKey]) -> Result<Vec<u8>, ExportError> {
    let counter = 0u32.to_le_bytes();
    let protected =
        area(PROTECTED_LEAD, [(SECURITY_COUNTER, counter.into()), (UNIT_ID, unit_id.into())])?;
    let header = Header {
        magic: MAGIC.into(),
        load_address: 0.into(),
        header_size: fit::<u16, _>(size_of::<Header>(), "header")?.into(),
        protected_size: fit::<u16, _>(protected.len(), "unit id")?.into(),
        payload_size: fit::<u32, _>(payload.len(), "payload")?.into(),
        flags: NON_BOOTABLE.into(),
        version: [0; 8],
        reserved: 0.into(),
    };
    let signed = [header.as_bytes(), payload, &protected].concat();
    let digest = Sha256::digest(&signed);

    // By hash, so that neither the order of the keys nor a key given twice changes a byte.
    let signatures: BTreeMap<_, _> =
        keys.iter().map(|key| (key_hash(&key.public().to_bytes()), key.sign(&digest))).collect();
    let signatures = signatures
        .into_iter()
        .flat_map(|(hash, signature)| [(KEY_HASH, hash.into()), (SIGNATURE, signature.into())]);
    Ok([signed, area(UNPROTECTED_LEAD, [(DIGEST, digest.to_vec())].into_iter().chain(signatures))?]
        .concat())
}

fn area(
    kind: u16,
    records: impl IntoIterator<Item = (u16, Vec<u8>)>,
) -> Result<Vec<u8>, ExportError> {
    let lead = |kind: u16, length: usize| {
        Ok(Lead {
            kind: kind.into(),
            length: fit::<u16, _>(length, "unit id or list of signatures")?.into(),
        })
    };
    let mut body = Vec::new();
    for (kind, value) in records {
        body.extend([lead(kind, value.len())?.as_bytes(), &value].concat());
    }
    Ok([lead(kind, size_of::<Lead>() + body.len())?.as_bytes(), &body].concat())
}
