//! Opening a trust store, and replacing one with the next.

use pointwork_image::Refusal::{self, *};
use pointwork_image::TrustStore;

use crate::samples::{self, trust_store};
use crate::write::Key::{Ann, Bob, Cat};
use crate::write::{ImageDraft, Key, PayloadDraft};

fn file(version: u32, store: PayloadDraft, signers: &[Key]) -> Vec<u8> {
    ImageDraft::new("trust-store", version, store.bytes()).signed_by(signers)
}

fn version_of(file: &[u8]) -> Result<u32, Refusal> {
    Ok(TrustStore::open(file)?.version)
}

/// Offers a new store to a unit whose store has version 5, trusts Ann and has revoked Cat.
fn rotate(version: u32, store: PayloadDraft, signers: &[Key]) -> Result<u32, Refusal> {
    let current = file(5, trust_store(&[Ann], 1, &[Cat]), &[Ann]);
    Ok(TrustStore::open(&current).unwrap().rotate(&file(version, store, signers))?.version)
}

#[test]
fn a_store_must_be_signed_to_its_threshold() {
    let signed_by = |signers| file(5, trust_store(&[Ann, Bob], 2, &[]), signers);
    assert_eq!(version_of(&signed_by(&[Ann, Bob])), Ok(5));
    assert_eq!(version_of(&signed_by(&[Ann, Cat])), Err(TooFewSignatures { found: 1, needed: 2 }));
}

#[test]
fn a_store_has_the_kind_and_the_unit_id_of_a_store() {
    assert_eq!(version_of(&file(5, samples::ctc(), &[Ann])), Err(NotATrustStore));
    let misnamed = ImageDraft::new("north", 5, trust_store(&[Ann], 1, &[]).bytes());
    assert_eq!(version_of(&misnamed.signed_by(&[Ann])), Err(WrongUnit));
}

#[test]
fn the_next_store_is_signed_by_the_old_keys_and_the_new() {
    let next = || trust_store(&[Bob], 1, &[Cat]);
    assert_eq!(rotate(6, next(), &[Ann, Bob]), Ok(6));
    assert_eq!(rotate(6, next(), &[Ann]), Err(TooFewSignatures { found: 0, needed: 1 }));
    assert_eq!(rotate(6, next(), &[Bob]), Err(TooFewSignatures { found: 0, needed: 1 }));
}

#[test]
fn the_next_store_has_a_higher_version() {
    let same_keys = trust_store(&[Ann], 1, &[Cat]);
    assert_eq!(rotate(5, same_keys, &[Ann]), Err(Rollback { found: 5, least: 6 }));
}

#[test]
fn the_next_store_keeps_every_revocation() {
    assert_eq!(rotate(6, trust_store(&[Ann], 1, &[Bob, Cat]), &[Ann]), Ok(6));
    assert_eq!(rotate(6, trust_store(&[Ann], 1, &[Bob]), &[Ann]), Err(RevocationDropped));
}
