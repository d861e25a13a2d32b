//! Whose signatures count, and which unit an image is for.

use pointwork_image::Refusal::{self, *};
use pointwork_image::{Content, Identity, Trust, verify};

use crate::samples;
use crate::write::Key::{Ann, Bob, Cat};
use crate::write::{ImageDraft, Key, public_keys};

fn draft() -> ImageDraft {
    ImageDraft::new("north", 7, samples::ctc().bytes())
}

fn signed_by(signers: &[Key]) -> Vec<u8> {
    draft().signed_by(signers)
}

/// How many signers count for a unit with these keys and this threshold.
fn count(
    image: &[u8],
    trusted: &[Key],
    threshold: usize,
    revoked: &[Key],
) -> Result<usize, Refusal> {
    let (trusted, revoked) = (public_keys(trusted), public_keys(revoked));
    Ok(verify(image, Trust::new(&trusted, threshold).revoking(&revoked))?.trusted_signers)
}

/// An image signed by Ann and then Bob, with a bit flipped in one of Bob's two records.
fn with_bobs_record_damaged(record_type: u16) -> Vec<u8> {
    let mut records = draft().unprotected(&[Ann, Bob]);
    records.iter_mut().rfind(|(kind, _)| *kind == record_type).unwrap().1[0] ^= 1;
    draft().ending_in(&records)
}

#[test]
fn a_signed_image_opens_for_its_unit() {
    let image = signed_by(&[Ann]);
    let verified = verify(&image, Trust::new(&[Ann.public()], 1)).unwrap();
    assert_eq!((verified.digest, verified.payload), (&draft().digest(), &draft().payload[..]));
    let verified = verified.for_unit(Identity { unit_id: "north", least_counter: 0 }).unwrap();
    assert!(matches!(verified.open(), Ok((_, Content::Ctc(_)))));
}

#[test]
fn trusted_signers_in_any_order_must_reach_the_threshold() {
    let all = &[Ann, Bob, Cat];
    assert_eq!(count(&signed_by(&[Ann, Bob]), all, 2, &[]), Ok(2));
    assert_eq!(count(&signed_by(&[Cat, Bob, Ann]), all, 2, &[]), Ok(3));
    assert_eq!(
        count(&signed_by(&[Bob]), all, 2, &[]),
        Err(TooFewSignatures { found: 1, needed: 2 })
    );
    assert_eq!(count(&signed_by(&[]), all, 2, &[]), Err(Unsigned));
}

#[test]
fn a_threshold_of_zero_counts_as_one() {
    assert_eq!(count(&signed_by(&[]), &[Ann], 0, &[]), Err(Unsigned));
    assert_eq!(
        count(&signed_by(&[Ann]), &[], 0, &[]),
        Err(TooFewSignatures { found: 0, needed: 1 })
    );
}

#[test]
fn a_strangers_signature_neither_counts_nor_harms() {
    let image = signed_by(&[Ann, Bob]);
    assert_eq!(count(&image, &[Ann], 1, &[]), Ok(1));
    assert_eq!(count(&image, &[Ann, Cat], 2, &[]), Err(TooFewSignatures { found: 1, needed: 2 }));
    assert_eq!(count(&with_bobs_record_damaged(0x24), &[Ann], 1, &[]), Ok(1));
}

#[test]
fn one_key_never_counts_twice() {
    assert_eq!(count(&signed_by(&[Ann, Bob, Ann]), &[Ann, Bob], 1, &[]), Err(RepeatedSigner));
    assert_eq!(
        count(&signed_by(&[Ann]), &[Ann, Ann], 2, &[]),
        Err(TooFewSignatures { found: 1, needed: 2 })
    );
}

#[test]
fn a_trusted_signers_damaged_record_is_refused_even_if_enough_others_are_right() {
    assert_eq!(count(&with_bobs_record_damaged(0x24), &[Ann, Bob], 1, &[]), Err(BadSignature));
    assert_eq!(count(&with_bobs_record_damaged(0x01), &[Ann, Bob], 1, &[]), Err(WrongKeyHash));
}

#[test]
fn a_signature_does_not_carry_over_to_another_image() {
    let raised_counter = ImageDraft::new("north", 8, draft().payload);
    let mut records = draft().unprotected(&[Ann]);
    records[0].1 = raised_counter.digest().into();
    assert_eq!(count(&raised_counter.ending_in(&records), &[Ann], 1, &[]), Err(BadSignature));
}

#[test]
fn a_revoked_key_does_not_count_even_if_it_is_also_trusted() {
    let image = signed_by(&[Ann, Bob]);
    assert_eq!(count(&image, &[Ann, Bob], 1, &[Bob]), Ok(1));
    assert_eq!(count(&image, &[Ann, Bob], 2, &[Bob]), Err(RevokedSigner { found: 1, needed: 2 }));
    assert_eq!(count(&image, &[Cat], 1, &[Bob]), Err(RevokedSigner { found: 0, needed: 1 }));
}

#[test]
fn a_unit_takes_only_its_id_and_a_counter_from_its_minimum_up() {
    let image = signed_by(&[Ann]);
    let verified = verify(&image, Trust::new(&[Ann.public()], 1)).unwrap();
    let refusal =
        |unit_id, least_counter| verified.for_unit(Identity { unit_id, least_counter }).err();
    assert_eq!([refusal("north", 6), refusal("north", 7)], [None, None]);
    assert_eq!(refusal("north", 8), Some(Rollback { found: 7, least: 8 }));
    for other_id in ["south", "North", "nort", "north ", ""] {
        assert_eq!(refusal(other_id, 0), Some(WrongUnit));
    }
}
