//! Each fault in a payload is refused, and the error names the section that has it.

use pointwork_image::{Payload, PayloadError, Refusal};
use pointwork_vital::inverted::CopiesDiffer;

use crate::samples::{self, atc, balises, ctc, interlocking, manifest, onboard, rbc};
use crate::write::Key::{Ann, Bob, Cat};
use crate::write::*;

/// A fault in the directory is reported under the payload's magic.
const DIRECTORY: &str = "PWRK";

fn refusal(payload: &[u8]) -> Option<Refusal> {
    Payload::open(payload).err()
}

fn bad_section(tag: &str) -> Option<Refusal> {
    Some(PayloadError::BadSection(tag.as_bytes().try_into().unwrap()).into())
}

#[track_caller]
fn check(draft: PayloadDraft, faulty_tag: &str) {
    assert_eq!(
        refusal(&draft.bytes()),
        bad_section(faulty_tag),
        "expected a fault in {faulty_tag}"
    );
}

/// Checks that a field takes the last good value, and refuses the first bad one.
#[track_caller]
fn check_limit(draft: PayloadDraft, tag: &str, field_name: &str, good: Field, bad: Field) {
    assert_eq!(refusal(&draft.clone().set(tag, field_name, good).bytes()), None);
    check(draft.set(tag, field_name, bad), tag);
}

fn patched(mut payload: Vec<u8>, offset: usize, value: Field) -> Vec<u8> {
    let bytes = pack(&[value]);
    payload[offset..][..bytes.len()].copy_from_slice(&bytes);
    payload
}

fn repeat_last(records: &mut Vec<Vec<Field>>) {
    records.extend(records.last().cloned());
}

fn drop_last(records: &mut Vec<Vec<Field>>) {
    records.pop();
}

#[test]
fn another_magic_version_or_kind() {
    let with = |offset, value| refusal(&patched(ctc().bytes_without_copy(), offset, value));
    assert_eq!(with(3, U8(b'X')), Some(PayloadError::Foreign.into()));
    for version in [0, 0xFFFF] {
        assert_eq!(with(4, U16(version)), Some(PayloadError::UnknownVersion(version).into()));
    }
    for kind in [0, 0xFFFF] {
        assert_eq!(with(6, U16(kind)), Some(PayloadError::UnknownUnit(kind).into()));
    }
}

#[test]
fn a_directory_that_does_not_cover_the_payload_exactly() {
    let good = ctc().bytes_without_copy();
    let (count, first_offset, first_size) = (40, 48, 52);
    for (offset, value) in [(count, u32::MAX), (count, 0), (first_offset, 0), (first_size, 0)] {
        assert_eq!(refusal(&patched(good.clone(), offset, U32(value))), bad_section(DIRECTORY));
    }
    assert_eq!(refusal(&[&good[..], &[0]].concat()), bad_section(DIRECTORY));
}

#[test]
fn tags_that_do_not_rise_strictly() {
    let (kind, mut sections) = (ctc().kind, ctc().packed_sections());
    sections.swap(0, 1);
    assert_eq!(refusal(&lay_out(kind, &sections)), bad_section(DIRECTORY));
    sections[0] = sections[1].clone();
    assert_eq!(refusal(&lay_out(kind, &sections)), bad_section(DIRECTORY));
}

#[test]
fn an_inverted_copy_that_differs() {
    let mut payload = ctc().bytes();
    let half = payload.len() / 2;
    payload[half + 20] ^= 1;
    assert_eq!(refusal(&payload), Some(CopiesDiffer { offset: 20 }.into()));
}

#[test]
fn a_missing_section() {
    for draft in samples::all() {
        let is_interlocking = draft.kind == interlocking().kind;
        for tag in draft.tags() {
            let is_optional = ["RLNK", "MARK", "CARR"].contains(&tag)
                || (is_interlocking && ["CTRL", "TYP1", "TYP2"].contains(&tag));
            if !is_optional {
                check(draft.clone().without(tag), tag);
            }
        }
    }
}

#[test]
fn a_section_that_ends_within_a_record() {
    for draft in samples::all() {
        for tag in draft.tags().filter(|&tag| tag != "TEXT") {
            check(draft.clone().edit(tag, |records| records.push(vec![U8(0)])), tag);
        }
    }
}

#[test]
fn a_section_of_one_record_with_none_or_two() {
    for (draft, tags) in [
        (interlocking(), &["TELE", "RLNK", "TYP1", "TYP2"][..]),
        (onboard(), &["TRAN", "BUFS"]),
        (balises(), &["BALG"]),
        (manifest(), &["ORIG"]),
        (samples::trust_store(&[Ann], 1, &[]), &["THRS"]),
    ] {
        for tag in tags {
            check(draft.clone().edit(tag, drop_last), tag);
            check(draft.clone().edit(tag, repeat_last), tag);
        }
    }
}

#[test]
fn a_text_that_is_outside_the_pool_or_not_utf_8_or_empty_but_not_at_0() {
    let Slice(umlaut, 2) = text("ü") else { unreachable!() };
    let texts = [
        (ctc(), "ENDP", "id name"),
        (ctc(), "ROUT", "positions"),
        (ctc(), "CODE", "function key subject detail"),
        (rbc(), "PAIR", "id name"),
        (rbc(), "TRCK", "id"),
        (interlocking(), "SIGN", "id name"),
        (atc(), "TRCK", "id"),
        (atc(), "SECT", "id name"),
        (atc(), "DEVC", "id name"),
        (atc(), "SHNT", "end positions"),
        (onboard(), "TRAN", "id name"),
        (onboard(), "MAPT", "id"),
        (balises(), "BALG", "id name signal"),
        (manifest(), "ORIG", "project version"),
        (manifest(), "IMAG", "unit"),
        (manifest(), "CARR", "unit"),
    ];
    for (draft, tag, field_names) in texts {
        for field_name in field_names.split(' ') {
            for bad in [Slice(0, 9999), Slice(u32::MAX, 2), Slice(umlaut, 1), Slice(1, 0)] {
                check(draft.clone().set(tag, field_name, bad), tag);
            }
        }
    }
}

#[test]
fn a_route_between_endpoints_that_do_not_exist() {
    check_limit(ctc(), "ROUT", "start", U32(3), U32(4));
    check_limit(ctc(), "ROUT", "end", U32(3), U32(4));
    check(ctc().edit("ROUT", |routes| routes[0][0] = U32(0)), "ROUT");
}

#[test]
fn records_that_do_not_rise_strictly() {
    let second_carried =
        |records: &mut Vec<_>| records.push(vec![text("south"), Bytes(vec![0; 32])]);
    for (draft, tag) in [
        (ctc(), "ROUT"),
        (ctc(), "CODE"),
        (manifest(), "IMAG"),
        (manifest().edit("CARR", second_carried), "CARR"),
        (samples::trust_store(&[Ann, Bob], 1, &[]), "KEYS"),
        (samples::trust_store(&[Ann], 1, &[Bob, Cat]), "RVOK"),
    ] {
        assert_eq!(refusal(&draft.bytes()), None);
        check(draft.clone().edit(tag, |records| records.reverse()), tag);
        check(draft.edit(tag, repeat_last), tag);
    }
}

#[test]
fn a_reference_beyond_the_network() {
    check_limit(rbc(), "VERT", "endpoint", U32(3), U32(4));
    check_limit(rbc(), "VERT", "left", U32(2), U32(3));
    check_limit(rbc(), "VERT", "right", U32(2), U32(3));
    check_limit(rbc(), "EDGE", "to", U32(7), U32(8));
    check_limit(rbc(), "EDGE", "track", NONE, U32(2));
    check_limit(interlocking(), "SIGN", "track", U32(1), U32(2));
    check(rbc().edit("VERT", drop_last), "VERT");
}

#[test]
fn a_reference_beyond_the_control_table() {
    check_limit(atc(), "STRE", "track", U32(1), U32(2));
    check_limit(atc(), "SECT", "stretches", Slice(1, 2), Slice(1, 3));
    check_limit(atc(), "DEVC", "section", U32(1), U32(2));
    check_limit(atc(), "SECN", "section", U32(1), U32(2));
    check_limit(atc(), "LOCK", "device", U32(1), U32(2));
    check_limit(atc(), "CNFL", "entry", U32(2), U32(3));
    check_limit(atc(), "CTRL", "signal", U32(1), NONE);
    for field_name in ["signal", "end_signal", "approach"] {
        check_limit(atc(), "CTRL", field_name, U32(1), U32(2));
    }
    for field_name in ["sections", "flank_sections", "overlap_sections"] {
        check_limit(atc(), "CTRL", field_name, Slice(3, 1), Slice(4, 1));
    }
    for field_name in ["locks", "flank_locks", "overlap_locks"] {
        check_limit(atc(), "CTRL", field_name, Slice(5, 1), Slice(6, 1));
    }
    check_limit(atc(), "CTRL", "conflicts", Slice(1, 1), Slice(2, 1));
}

#[test]
fn entries_or_profiles_that_are_not_one_for_each_route() {
    for (draft, tag) in [(atc(), "CTRL"), (onboard(), "PROF")] {
        check(draft.clone().edit(tag, drop_last), tag);
        check(draft.edit(tag, repeat_last), tag);
    }
}

#[test]
fn a_lock_in_an_unknown_state() {
    check_limit(atc(), "LOCK", "state", U8(1), U8(0));
    check_limit(atc(), "LOCK", "state", U8(6), U8(7));
}

#[test]
fn a_link_setting_that_is_not_defined() {
    for (draft, tag) in [(atc(), "TYP1"), (ctc(), "TYP2")] {
        check_limit(draft.clone(), tag, "crc", U8(1), U8(0));
        check_limit(draft, tag, "crc", U8(3), U8(4));
    }
    check_limit(atc(), "TYP1", "flags", U8(7), U8(8));
    check_limit(ctc(), "TYP2", "flags", U8(15), U8(16));
    check_limit(ctc(), "CODE", "list", U8(3), U8(4));
    check_limit(rbc(), "TELE", "period", U32(1), U32(0));
}

#[test]
fn a_profile_beyond_its_tables() {
    for field_name in ["gradients", "targets", "speed_edges", "location_edges"] {
        check_limit(onboard(), "PROF", field_name, Slice(2, 1), Slice(3, 1));
    }
    check_limit(onboard(), "PROF", "mrsp", Slice(1, 1), Slice(2, 1));
    for field_name in ["safe", "expected", "normal"] {
        check_limit(onboard(), "PROF", field_name, Slice(13, 1), Slice(14, 1));
    }
}

#[test]
fn decelerations_that_are_not_one_for_each_speed_and_location() {
    for field_name in ["safe", "expected", "normal"] {
        check(onboard().set("PROF", field_name, Slice(0, 2)), "PROF");
        check(onboard().set("PROF", field_name, Slice(1, 0)), "PROF");
    }
}

#[test]
fn a_profile_that_outgrows_the_stated_buffers() {
    for field_name in ["location_steps", "speed_steps", "targets"] {
        assert_eq!(refusal(&onboard().set("BUFS", field_name, U32(2)).bytes()), None);
        check(onboard().set("BUFS", field_name, U32(1)), "PROF");
    }
}

#[test]
fn a_train_with_an_unknown_option() {
    check_limit(onboard(), "TRAN", "options", U32(63), U32(64));
}

#[test]
fn a_mark_beyond_the_map_or_of_an_unknown_kind() {
    check_limit(onboard(), "MARK", "track", U32(1), U32(2));
    check_limit(onboard(), "MARK", "first_next", U32(4), U32(5));
    check_limit(onboard(), "MARK", "second_next", U32(4), U32(5));
    check_limit(onboard(), "MARK", "sign", U8(4), U8(5));
    check_limit(onboard(), "MARK", "direction", U8(1), U8(2));
    check_limit(onboard(), "MARK", "detail", U16(0), U16(1));
    check_limit(onboard().set("MARK", "sign", U8(1)), "MARK", "detail", U16(1), U16(2));
}

#[test]
fn a_telegram_for_a_balise_that_the_group_does_not_have() {
    check_limit(balises(), "BALT", "n_pig", U8(1), U8(2));
}

#[test]
fn a_threshold_that_the_keys_cannot_meet_or_a_key_that_is_also_revoked() {
    let store = || samples::trust_store(&[Ann, Bob], 1, &[]);
    check_limit(store(), "THRS", "threshold", U32(1), U32(0));
    check_limit(store(), "THRS", "threshold", U32(2), U32(3));
    check(samples::trust_store(&[Ann, Bob], 1, &[Bob]), "RVOK");
}
