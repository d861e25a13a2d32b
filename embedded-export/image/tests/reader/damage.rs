//! No cut and no changed byte gets past the reader, or makes it panic.

use pointwork_image::{Payload, Refusal, Trust, verify};

use crate::samples;
use crate::write::ImageDraft;
use crate::write::Key::Ann;

const EACH_BIT: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

/// The container does not look into its payload, so a short one keeps these tests quick.
fn small_image() -> Vec<u8> {
    ImageDraft::new("north", 7, b"a payload".into()).signed_by(&[Ann])
}

fn with_bits_flipped(bytes: &[u8], offset: usize, mask: u8) -> Vec<u8> {
    let mut changed = bytes.to_vec();
    changed[offset] ^= mask;
    changed
}

#[test]
fn every_truncation_of_an_image_is_refused() {
    let (image, keys) = (small_image(), [Ann.public()]);
    for length in 0..image.len() {
        let expected = if length < 4 { Refusal::NotAnImage } else { Refusal::Truncated };
        let refusal = verify(&image[..length], Trust::new(&keys, 1)).err();
        assert_eq!(refusal, Some(expected), "cut to {length} bytes");
    }
}

#[test]
fn every_change_to_one_byte_of_an_image_is_refused() {
    let (image, keys) = (small_image(), [Ann.public()]);
    assert!(verify(&image, Trust::new(&keys, 1)).is_ok());
    // A change to the key hash or the signature costs a signature check, so there only single bits
    // are flipped.
    let signer_offset = image.len() - (32 + 4 + 64);
    let all_masks = Vec::from_iter(1..=u8::MAX);
    for offset in 0..image.len() {
        for &mask in if offset < signer_offset { &all_masks[..] } else { &EACH_BIT } {
            let changed = with_bits_flipped(&image, offset, mask);
            assert!(verify(&changed, Trust::new(&keys, 1)).is_err(), "byte {offset} ^ {mask:#x}");
        }
    }
}

#[test]
fn every_truncation_of_a_payload_is_refused() {
    for draft in samples::all() {
        let payload = draft.bytes();
        for length in 0..payload.len() {
            let outcome = Payload::open(&payload[..length]);
            assert!(outcome.is_err(), "kind {}, cut to {length} bytes", draft.kind);
        }
    }
}

/// This is the check that still guards the tables after the signature has been verified.
#[test]
fn the_inverted_copy_finds_a_changed_byte_anywhere_but_in_its_tag() {
    let payload = samples::ctc().bytes();
    let tag_offset = payload.windows(4).position(|window| window == b"~INV").unwrap();
    for offset in 0..payload.len() {
        for mask in EACH_BIT {
            let changed = with_bits_flipped(&payload, offset, mask);
            if let Ok((opened, _)) = Payload::open(&changed) {
                // Under another tag, the copy is an unknown section. A unit then finds no copy.
                assert!(
                    (tag_offset..tag_offset + 4).contains(&offset),
                    "byte {offset} ^ {mask:#x}"
                );
                assert!(opened.copies().is_none());
            }
        }
    }
}

/// Without its copy, a changed payload may well be valid. Its routes must then still be usable.
#[test]
fn no_changed_byte_in_a_payload_causes_a_panic_or_leaves_a_route_dangling() {
    for draft in samples::all() {
        let payload = draft.bytes_without_copy();
        for offset in 0..payload.len() {
            for mask in [0x01, 0x80, 0xFF] {
                let changed = with_bits_flipped(&payload, offset, mask);
                let Ok((opened, _)) = Payload::open(&changed) else { continue };
                let name = |number: u32| opened.text(opened.endpoint(number)?.name);
                let mut ends = opened.routes.iter().flat_map(|route| [route.start, route.end]);
                assert!(
                    ends.all(|number| name(number.get()).is_some()),
                    "kind {}, byte {offset} ^ {mask:#x}",
                    draft.kind
                );
            }
        }
    }
}
