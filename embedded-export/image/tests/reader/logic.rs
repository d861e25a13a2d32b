//! The logic's sections, and format version 2.

use pointwork_image::{Content, Payload, PayloadError, Refusal, StoredLogic};
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::samples::{self, interlocking};
use crate::write::*;

const NEGATED: u32 = 1;
const PREVIOUS: u32 = 2;
const LAST: u32 = 4;

/// The numbers of the sample's variables.
const INPUT: usize = 0;
const ORDER: usize = 1;
const GATE: usize = 2;
const TIMER: usize = 3;
const LATCH: usize = 4;

fn literal(variable: usize, flags: u32) -> Field {
    U32((variable as u32) << 3 | flags)
}

/// The sample interlocking has 2 sections, 2 devices and 3 entries.
#[rustfmt::skip]
fn with_logic(draft: PayloadDraft) -> PayloadDraft {
    draft
        .section("LOGI", "cycle steps memory", [[U32(250), U32(5 + 6), U32(5 + 4)]])
        .section("LVAR", "kind cold restart role subject detail delay end", [
            [U8(1), U8(0), U8(0), U8(1), U32(1), U32(0), U32(0), U32(0)],
            [U8(2), U8(0), U8(0), U8(4), U32(2), U32(0), U32(0), U32(0)],
            [U8(3), U8(0), U8(0), U8(12), U32(2), U32(0), U32(0), U32(2)],
            [U8(5), U8(0), U8(0), U8(31), U32(1), U32(0), U32(1200), U32(3)],
            [U8(4), U8(1), U8(2), U8(10), U32(1), U32(5), U32(0), U32(6)],
        ])
        .section("LLIT", "bits", [
            [literal(ORDER, 0)], [literal(LATCH, NEGATED | PREVIOUS | LAST)],
            [literal(INPUT, LAST)],
            [literal(GATE, LAST)], [literal(LATCH, PREVIOUS)], [literal(TIMER, NEGATED | LAST)],
        ])
}

fn sample() -> PayloadDraft {
    with_logic(interlocking())
}

fn variable_with(number: usize, field_name: &str, value: Field) -> PayloadDraft {
    sample().set_in("LVAR", number, field_name, value)
}

fn logic_of(payload: &[u8]) -> Option<StoredLogic<'_>> {
    let (_, Content::Interlocking(interlocking)) = Payload::open(payload).unwrap() else {
        panic!("it is an interlocking's payload");
    };
    interlocking.logic
}

fn in_version(version: u8, draft: &PayloadDraft) -> Vec<u8> {
    let mut payload = draft.bytes_without_copy();
    payload[4] = version;
    payload
}

fn bad_section(tag: &str) -> Option<Refusal> {
    Some(PayloadError::BadSection(tag.as_bytes().try_into().unwrap()).into())
}

#[track_caller]
fn assert_accepted(draft: PayloadDraft) {
    assert!(logic_of(&draft.bytes()).is_some());
}

#[track_caller]
fn assert_refused(draft: PayloadDraft, faulty_tag: &str) {
    assert_eq!(Payload::open(&draft.bytes()).err(), bad_section(faulty_tag));
}

#[test]
fn the_logic_reads_back() {
    let payload = sample().bytes();
    let StoredLogic { equations, needs, .. } = logic_of(&payload).unwrap();
    assert_eq!([needs.cycle_ms, needs.cycle_steps, needs.memory_bytes], [250, 11, 9]);
    let variables = equations.variables().map(|variable| {
        (variable.kind, variable.label.role, variable.label.subject, variable.label.detail)
    });
    assert_eq!(
        Vec::from_iter(variables),
        [
            (Kind::Input, Role::DetectedClear, 1, 0),
            (Kind::Order, Role::SetOrder, 2, 0),
            (Kind::Gate, Role::SetAccepted, 2, 0),
            (Kind::Timer { delay_ms: 1200 }, Role::ClearTimer, 1, 0),
            (Kind::Latch { is_on_when_cold: true, restart: Restart::Kept }, Role::Driven, 1, 5),
        ]
    );
    let terms = equations.terms(LATCH).map(|term| {
        Vec::from_iter(term.map(|read| (read.variable, read.is_negated, read.is_previous)))
    });
    assert_eq!(
        Vec::from_iter(terms),
        [vec![(GATE, false, false)], vec![(LATCH, false, true), (TIMER, true, false)]]
    );
}

#[test]
fn each_code_of_a_latch_has_its_meaning() {
    for (code, restart) in [(0, Restart::Off), (1, Restart::On)] {
        let payload = variable_with(LATCH, "cold", U8(0)).set("LVAR", "restart", U8(code)).bytes();
        let kind = logic_of(&payload).unwrap().equations.variable(LATCH).unwrap().kind;
        assert_eq!(kind, Kind::Latch { is_on_when_cold: false, restart });
    }
}

#[test]
fn version_1_may_have_logic_and_version_2_must() {
    assert!(logic_of(&in_version(1, &interlocking())).is_none());
    for version in [1, 2] {
        let payload = in_version(version, &sample());
        assert!(logic_of(&payload).is_some());
        assert_eq!(Payload::read(&payload).unwrap().format_version(), version.into());
    }
    assert_eq!(Payload::open(&in_version(2, &interlocking())).err(), bad_section("LOGI"));
    let unknown = Payload::open(&in_version(3, &sample())).err();
    assert_eq!(unknown, Some(PayloadError::UnknownVersion(3).into()));
}

#[test]
fn version_2_is_only_for_an_interlocking() {
    for draft in samples::all().into_iter().filter(|draft| draft.kind != interlocking().kind) {
        for draft in [with_logic(draft.clone()), draft] {
            let refusal = Payload::open(&in_version(2, &draft)).err();
            assert_eq!(refusal, Some(PayloadError::UnknownVersion(2).into()), "{}", draft.kind);
        }
    }
}

#[test]
fn the_three_sections_come_together_and_with_the_control_table() {
    for tag in ["LOGI", "LVAR", "LLIT"] {
        assert_refused(sample().without(tag), tag);
    }
    assert_refused(sample().without("LOGI").without("LVAR"), "LOGI");
    assert_refused(sample().without("LOGI").without("LLIT"), "LOGI");
    assert_refused(sample().without("CTRL"), "LVAR");
}

#[test]
fn a_section_that_ends_within_a_record() {
    for (tag, faulty_tag) in [("LOGI", "LOGI"), ("LVAR", "LVAR"), ("LLIT", "LVAR")] {
        assert_refused(sample().edit(tag, |records| records.push(vec![U8(0)])), faulty_tag);
    }
    assert_refused(sample().edit("LOGI", Vec::clear), "LOGI");
    assert_refused(sample().edit("LOGI", |records| records.extend_from_within(..)), "LOGI");
}

#[test]
fn needs_that_are_not_those_of_the_equations() {
    let wrong = [("cycle", 0), ("steps", 10), ("steps", 12), ("memory", 8), ("memory", 10)];
    for (field_name, value) in wrong {
        assert_refused(sample().set("LOGI", field_name, U32(value)), "LOGI");
    }
}

#[test]
fn a_code_that_is_not_listed() {
    for (field_name, code) in [("kind", 0), ("kind", 6), ("role", 0), ("role", 7)] {
        assert_refused(variable_with(GATE, field_name, U8(code)), "LVAR");
    }
    assert_refused(variable_with(LATCH, "cold", U8(2)), "LVAR");
    assert_refused(variable_with(LATCH, "restart", U8(3)), "LVAR");
}

#[test]
fn a_setting_of_another_kind_of_variable() {
    for number in [INPUT, ORDER, GATE, TIMER] {
        assert_refused(variable_with(number, "cold", U8(1)), "LVAR");
        assert_refused(variable_with(number, "restart", U8(1)), "LVAR");
    }
    for number in [INPUT, ORDER, GATE, LATCH] {
        assert_refused(variable_with(number, "delay", U32(1)), "LVAR");
    }
}

#[test]
fn a_subject_that_does_not_exist() {
    // Then each kind of subject has a count of its own.
    let two_more_devices = |records: &mut Vec<_>| records.extend_from_within(..);
    let (section, route, device, station) = (32, 12, 84, 255);
    for (role, count) in [(section, 2), (route, 3), (device, 4), (station, 1)] {
        let draft = variable_with(GATE, "role", U8(role)).edit("DEVC", two_more_devices);
        assert_accepted(draft.clone().set_in("LVAR", GATE, "subject", U32(count - 1)));
        assert_refused(draft.set_in("LVAR", GATE, "subject", U32(count)), "LVAR");
    }
}

#[test]
fn equations_that_do_not_divide_the_literals() {
    assert_refused(variable_with(TIMER, "end", U32(1)), "LVAR");
    assert_refused(variable_with(LATCH, "end", U32(7)), "LVAR");
    assert_refused(variable_with(LATCH, "end", U32(4)), "LVAR");
    assert_refused(sample().set("LLIT", "bits", literal(TIMER, NEGATED)), "LVAR");
}

#[test]
fn an_input_or_an_order_with_literals() {
    for (kind, role) in [(1, 1), (2, 4)] {
        let draft = variable_with(GATE, "kind", U8(kind)).set_in("LVAR", GATE, "role", U8(role));
        assert_refused(draft.set_in("LVAR", GATE, "subject", U32(0)), "LVAR");
    }
}

#[test]
fn a_literal_whose_value_does_not_exist_yet() {
    let timer_reads =
        |variable, flags| sample().set_in("LLIT", 2, "bits", literal(variable, flags));
    assert_accepted(timer_reads(GATE, LAST));
    assert_accepted(timer_reads(LATCH, PREVIOUS | LAST));
    for variable in [TIMER, LATCH, LATCH + 1] {
        assert_refused(timer_reads(variable, LAST), "LVAR");
    }
    for variable in [INPUT, ORDER, GATE, TIMER, LATCH + 1] {
        assert_refused(timer_reads(variable, PREVIOUS | LAST), "LVAR");
    }
}
