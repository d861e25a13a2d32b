//! Altered images. They are put together here by the manual's offsets, and not by the builder.

use ed25519_dalek::pkcs8::DecodePrivateKey;
use ed25519_dalek::{Signer, SigningKey};
use sha2::{Digest, Sha256};

use crate::support::Sandbox;

/// The size of a key hash and a signature, each with its record's header.
pub const SIGNER_BYTES: usize = 4 + 32 + 4 + 64;

fn number<const N: usize>(bytes: &[u8], at: usize) -> usize {
    bytes[at..at + N].iter().rfold(0, |high, &low| high << 8 | usize::from(low))
}

/// Where the unprotected area starts.
fn signed_size(image: &[u8]) -> usize {
    32 + number::<4>(image, 12) + number::<2>(image, 10)
}

/// The image with its unprotected area's records changed, and that area's size set to match.
pub fn with_records(image: &[u8], change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let (signed, area) = image.split_at(signed_size(image));
    let mut records = area[4..].to_vec();
    change(&mut records);
    [signed, &area[..2], &(records.len() as u16 + 4).to_le_bytes(), &records].concat()
}

/// The image with its payload changed before `key.pem` signs it, as by a faulty compiler.
pub fn miscompiled(sandbox: &Sandbox, image: &[u8], change: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let (mut image, size) = (image.to_vec(), number::<4>(image, 12));
    change(&mut image[32..32 + size]);
    let digest = Sha256::digest(&image[..signed_size(&image)]);
    let key = SigningKey::from_pkcs8_pem(&sandbox.text("key.pem")).unwrap();
    with_records(&image, |records| {
        assert_eq!(records.len(), 36 + SIGNER_BYTES);
        records[4..36].copy_from_slice(&digest);
        records[76..].copy_from_slice(&key.sign(&digest).to_bytes());
    })
}

/// Changes a section, and the inverted copy with it.
pub fn in_section(tag: &str, change: impl FnOnce(&mut [u8])) -> impl FnOnce(&mut [u8]) {
    move |payload| {
        let entry =
            (44..).step_by(12).find(|&at| payload[at..].starts_with(tag.as_bytes())).unwrap();
        let (start, size) = (number::<4>(payload, entry + 4), number::<4>(payload, entry + 8));
        let (plain, inverted) = payload.split_at_mut(payload.len() / 2);
        change(&mut plain[start..start + size]);
        for (copy, byte) in inverted.iter_mut().zip(plain) {
            *copy = !*byte;
        }
    }
}

/// The first two routes trade their indexes: each row keeps its place, and gets the other's length
/// and position string.
pub fn trade_indexes(routes: &mut [u8]) {
    let (first, second) = routes.split_at_mut(32);
    assert_eq!(first[..8], second[..8], "they have the same ends");
    first[12..28].swap_with_slice(&mut second[12..28]);
}
