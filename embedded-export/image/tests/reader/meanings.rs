//! The `MEAN` section, which says what each code stands for.

use pointwork_image::{CodeSubject, DeviceKind, Payload, PayloadError};
use pointwork_vital::interlocking::State::{Derailing, Left, Passable, Right};

use crate::samples;
use crate::write::*;

const ZONE: u8 = 3;
const STATION: u8 = 6;
const MACHINE: u8 = 9;

fn id(text: &str) -> Field {
    Bytes(pack(&[U32(text.len() as u32), Bytes(text.into())]))
}

fn entry(function: u8, fields: &[Field]) -> Vec<u8> {
    let fields = pack(fields);
    pack(&[U8(function), U32(fields.len() as u32), Bytes(fields)])
}

/// A CTC's payload with this many codes, numbered from 0, and these bytes in `MEAN`.
fn payload(code_count: u16, entries: Vec<u8>) -> Vec<u8> {
    let code = |number| [U8(2), U16(number), text(""), text(""), text(""), text("")];
    let draft = samples::ctc().section("CODE", "as in the sample", (0..code_count).map(code));
    draft.section("MEAN", "entries", [[Bytes(entries)]]).bytes()
}

/// The number, the function's letters and the subject of each code.
fn read(payload: &[u8]) -> Vec<(u16, &str, CodeSubject<'_>)> {
    let meanings = Payload::open(payload).unwrap().0.meanings().unwrap().unwrap().iter();
    meanings
        .map(|meaning| {
            (meaning.code.number.get(), meaning.function.abbreviation(), meaning.subject)
        })
        .collect()
}

#[track_caller]
fn check(entry: Vec<u8>, letters: &str, subject: CodeSubject<'_>) {
    assert_eq!(read(&payload(1, entry)), [(0, letters, subject)]);
}

#[track_caller]
fn check_refused(code_count: u16, entries: Vec<u8>) {
    let refusal = Payload::open(&payload(code_count, entries)).err();
    assert_eq!(refusal, Some(PayloadError::BadSection(*b"MEAN").into()));
}

#[test]
fn the_section_is_optional() {
    assert!(Payload::open(&samples::ctc().bytes()).unwrap().0.meanings().unwrap().is_none());
}

#[test]
fn the_station_a_section_a_signal_and_a_route() {
    for (function, letters) in [(6, "LOC"), (7, "CTC"), (8, "CMR"), (13, "CMC"), (14, "LMC")] {
        check(entry(function, &[]), letters, CodeSubject::Station);
    }
    check(entry(1, &[id("Süd, 1")]), "TC", CodeSubject::Section("Süd, 1"));
    for (function, letters) in [(4, "SIG"), (18, "RCC")] {
        check(entry(function, &[id("A")]), letters, CodeSubject::Signal("A"));
    }
    for (function, letters) in [(2, "TTC"), (5, "RTE"), (17, "RSC")] {
        let route = CodeSubject::Route { start: "A", end: "N", index: 300 };
        check(entry(function, &[id("A"), id("N"), U32(300)]), letters, route);
    }
}

#[test]
fn a_machine_with_its_normal_and_reverse_states() {
    let machine = |kind, normal, reverse| CodeSubject::Machine { id: "P1", kind, normal, reverse };
    let points = machine(DeviceKind::Points, Right, Left);
    let manuals_example = vec![0x09, 0x08, 0, 0, 0, 0x02, 0, 0, 0, 0x50, 0x31, 0x01, 0x02];
    check(manuals_example, "SNI", points);
    for (function, letters) in [(10, "SRN"), (11, "SNR"), (12, "SRI"), (15, "SNC"), (16, "SRC")] {
        check(entry(function, &[id("P1"), U8(1), U8(2)]), letters, points);
    }
    for (kind, normal, subject) in [
        (2, 1, machine(DeviceKind::SlipA, Left, Right)),
        (3, 1, machine(DeviceKind::SlipB, Left, Right)),
        (4, 3, machine(DeviceKind::Derailer, Passable, Derailing)),
        (4, 4, machine(DeviceKind::Derailer, Derailing, Passable)),
    ] {
        check(entry(MACHINE, &[id("P1"), U8(kind), U8(normal)]), "SNI", subject);
    }
}

#[test]
fn a_zone_with_its_sections() {
    let payload = payload(1, entry(ZONE, &[id("s1"), id("s2, s3")]));
    let [(0, "IZC", CodeSubject::Zone(zone))] = read(&payload)[..] else { panic!("it is no zone") };
    assert_eq!(Vec::from_iter(zone.section_ids()), ["s1", "s2, s3"]);
}

#[test]
fn an_unknown_function_is_skipped_with_its_code() {
    let payload = payload(2, [entry(0xEE, &[U16(7)]), entry(STATION, &[])].concat());
    assert_eq!(read(&payload), [(1, "LOC", CodeSubject::Station)]);
}

#[test]
fn there_is_exactly_one_whole_entry_for_each_code() {
    let signal = entry(4, &[id("A")]);
    check_refused(1, signal.repeat(2));
    check_refused(2, signal.clone());
    for length in 0..signal.len() {
        check_refused(1, signal[..length].into());
    }
}

#[test]
fn fields_that_do_not_fit_their_function_are_refused() {
    check_refused(1, entry(STATION, &[U8(0)]));
    check_refused(1, entry(ZONE, &[]));
    check_refused(1, entry(ZONE, &[id("s1"), U8(0)]));
    check_refused(1, entry(ZONE, &[U32(1), U8(0xFF)]));
    check_refused(1, entry(ZONE, &[U32(u32::MAX)]));
    for (kind, normal) in [(0, 1), (5, 6), (6, 1), (1, 0), (1, 3), (4, 1), (4, 7)] {
        check_refused(1, entry(MACHINE, &[id("P1"), U8(kind), U8(normal)]));
    }
}
