//! The container: its label, and each way in which it can be malformed.

use pointwork_image::container::{Container, KeyId, Label, in_slot};
use pointwork_image::{PayloadError, Refusal};
use pointwork_vital::inverted::CopiesDiffer;

use crate::write::Key::{Ann, Bob};
use crate::write::*;

const PAYLOAD: &[u8] = b"a payload";
const PROTECTED_OFFSET: usize = 32 + PAYLOAD.len();

fn draft() -> ImageDraft {
    ImageDraft::new("north", 7, PAYLOAD.into())
}

fn with_bytes(change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut image = draft().signed_by(&[Ann]);
    change(&mut image);
    image
}

fn with_protected(change: impl FnOnce(&mut Vec<AreaRecord>)) -> Vec<u8> {
    let mut draft = draft();
    change(&mut draft.protected);
    draft.signed_by(&[Ann])
}

fn with_unprotected(change: impl FnOnce(&mut Vec<AreaRecord>)) -> Vec<u8> {
    let mut records = draft().unprotected(&[Ann]);
    change(&mut records);
    draft().ending_in(&records)
}

#[track_caller]
fn check(image: Vec<u8>, expected: Refusal) {
    assert_eq!(Container::read(&image).err(), Some(expected));
}

#[test]
fn a_container_reads_back() {
    let image = draft().signed_by(&[Ann, Bob]);
    let container = Container::read(&image).unwrap();
    let label = Label {
        unit_id: "north",
        security_counter: 7,
        release_id: Some(&RELEASE_ID),
        flash_address: 0x0802_0000,
        slot_bytes: Some(0x4000),
    };
    assert_eq!((container.label, container.payload), (label, PAYLOAD));
    assert_eq!(container.signed, draft().covered_bytes());
    assert_eq!(container.digest, &draft().digest());
    let signers = container.signers().map(|signer| signer.key);
    assert_eq!(Vec::from_iter(signers), [KeyId(Ann.hash()), KeyId(Bob.hash())]);
    assert_eq!(KeyId::of(&Ann.public()), KeyId(Ann.hash()));
}

#[test]
fn the_release_id_and_the_slot_size_are_optional() {
    let image = with_protected(|records| records.truncate(2));
    let label = Container::read(&image).unwrap().label;
    assert_eq!((label.release_id, label.slot_bytes), (None, None));
}

#[test]
fn an_unknown_protected_record_is_skipped() {
    let image = with_protected(|records| records.insert(0, (0xEE, vec![1, 2, 3])));
    assert_eq!(Container::read(&image).unwrap().label.security_counter, 7);
}

#[test]
fn a_header_has_32_bytes_or_more() {
    let with_header = |header_size| ImageDraft { header_size, ..draft() }.signed_by(&[Ann]);
    assert_eq!(Container::read(&with_header(512)).unwrap().payload, PAYLOAD);
    check(with_header(31), Refusal::Malformed("header"));
}

#[test]
fn another_magic_is_not_an_image() {
    check(with_bytes(|image| image[3] ^= 1), Refusal::NotAnImage);
}

#[test]
fn a_size_that_runs_past_the_end_is_a_truncation() {
    let (header_size, protected_size, payload_size) = (8..10, 10..12, 12..16);
    for field in [header_size, protected_size, payload_size] {
        check(with_bytes(|image| image[field].fill(0xFF)), Refusal::Truncated);
    }
}

#[test]
fn bytes_may_follow_an_image_in_a_slot_but_not_in_a_file() {
    let slot = with_bytes(|image| image.push(0xFF));
    assert_eq!(in_slot(&slot).unwrap(), draft().signed_by(&[Ann]));
    assert_eq!(in_slot(&slot[..slot.len() - 2]), Err(Refusal::Truncated));
    check(slot, Refusal::TrailingBytes);
}

#[test]
fn an_area_needs_its_magic_and_whole_records() {
    let (magic, size, first_record_length) = (0, 2, 6);
    for field in [magic, size, first_record_length] {
        let image = with_bytes(|image| image[PROTECTED_OFFSET + field] ^= 1);
        check(image, Refusal::Malformed("protected area"));
    }
    for field in [magic, first_record_length] {
        let image = with_bytes(|image| image[draft().covered_bytes().len() + field] ^= 1);
        check(image, Refusal::Malformed("record area"));
    }
}

#[test]
fn the_counter_and_the_unit_id_are_required() {
    check(
        with_protected(|records| drop(records.remove(0))),
        Refusal::Malformed("security counter"),
    );
    check(with_protected(|records| drop(records.remove(1))), Refusal::Malformed("unit id"));
}

#[test]
fn a_protected_record_appears_once_and_has_its_form() {
    for (at, name) in ["security counter", "unit id", "release id", "slot size"].iter().enumerate()
    {
        check(
            with_protected(|records| records.push(records[at].clone())),
            Refusal::Malformed(name),
        );
        // One more byte makes a number or an id too long, and a text invalid.
        check(with_protected(|records| records[at].1.push(0xFF)), Refusal::Malformed(name));
    }
}

#[test]
fn an_unknown_unprotected_record_is_refused() {
    check(with_unprotected(|records| records.push((0xEE, vec![]))), Refusal::UnknownRecord(0xEE));
}

#[test]
fn the_digest_comes_first_and_each_key_hash_before_its_signature() {
    let malformed = Refusal::Malformed("list of signatures");
    for at in 0..3 {
        check(with_unprotected(|records| drop(records.remove(at))), malformed);
        check(with_unprotected(|records| records.push(records[at].clone())), malformed);
        check(with_unprotected(|records| records[at].1.push(0)), malformed);
        check(with_unprotected(|records| records.swap(at, (at + 1) % 3)), malformed);
    }
}

#[test]
fn the_digest_covers_the_header_the_payload_and_the_protected_area() {
    let (load_address, payload, counter) = (4, 32, PROTECTED_OFFSET + 8);
    for offset in [load_address, payload, counter] {
        let image = with_bytes(|image| image[offset] ^= 1);
        assert!(Container::describe(&image).is_ok(), "it can still be shown");
        check(image, Refusal::WrongDigest);
    }
}

#[test]
fn each_refusal_has_the_manuals_reason() {
    let reasons = [
        (Refusal::NotAnImage, "not-an-image"),
        (Refusal::Truncated, "truncated"),
        (Refusal::TrailingBytes, "trailing-bytes"),
        (Refusal::Malformed("header"), "malformed"),
        (Refusal::UnknownRecord(0xEE), "unknown-record"),
        (Refusal::WrongDigest, "wrong-digest"),
        (Refusal::Unsigned, "unsigned"),
        (Refusal::BadSignature, "bad-signature"),
        (Refusal::WrongKeyHash, "wrong-key-hash"),
        (Refusal::RepeatedSigner, "repeated-signer"),
        (Refusal::RevokedSigner { found: 0, needed: 1 }, "revoked-signer"),
        (Refusal::TooFewSignatures { found: 0, needed: 1 }, "too-few-signatures"),
        (Refusal::WrongUnit, "wrong-unit"),
        (Refusal::Rollback { found: 0, least: 1 }, "rollback"),
        (Refusal::OtherRelease, "other-release"),
        (PayloadError::Foreign.into(), "bad-payload"),
        (CopiesDiffer { offset: 0 }.into(), "copies-differ"),
    ];
    for (refusal, reason) in reasons {
        assert_eq!(refusal.reason(), reason);
    }
}
