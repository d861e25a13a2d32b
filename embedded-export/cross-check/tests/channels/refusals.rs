//! Each rule of the format's page on the logic, broken in a real image.

use pointwork_checker::check_payload;
use pointwork_image::Payload;
use pointwork_vital::logic::{Detail, Kind, Role, Subject};

use crate::support::*;

const LOGIC_TAGS: [&[u8; 4]; 3] = [b"LOGI", b"LVAR", b"LLIT"];
const VERSION: usize = 4;

#[track_caller]
fn both_accept(payload: &[u8]) {
    assert_eq!(Payload::open(payload).err(), None);
    assert_eq!(check_payload(payload), Ok(()));
}

/// `place` is how the second channel's message goes on after its reason.
#[track_caller]
fn second_refuses(payload: &[u8], place: &str) {
    let message = check_payload(payload).unwrap_err().to_string();
    assert_eq!(message, format!("the second channel refuses it: bad-payload{place}"));
}

#[track_caller]
fn both_refuse(payload: &[u8], place: &str) {
    assert!(Payload::open(payload).is_err(), "the first channel accepts it");
    second_refuses(payload, place);
}

fn in_section(tag: &[u8; 4]) -> String {
    format!(", in section {}", tag.escape_ascii())
}

fn at(tag: &[u8; 4], record: usize) -> String {
    format!("{} at record {record}", in_section(tag))
}

fn remove_logic(parts: &mut Parts) {
    parts.sections.retain(|tag, _| !LOGIC_TAGS.contains(&tag));
}

#[test]
fn version_2_is_for_an_interlocking_with_logic() {
    let sound = interlocking_of(&example("figure-2"));
    assert_eq!((sound[VERSION], altered(&sound, |_| ())), (2, sound.clone()));
    both_accept(&sound);
    both_refuse(&altered(&sound, remove_logic), &in_section(b"LOGI"));
    for version in [0, 3] {
        both_refuse(&altered(&sound, |parts| parts.head[VERSION] = version), "");
    }
    both_refuse(&altered(&rbc(), |parts| parts.head[VERSION] = 2), "");
}

#[test]
fn the_logic_is_whole_or_absent_and_needs_the_control_table() {
    let sound = altered(&passing_loop(), |parts| parts.head[VERSION] = 1);
    both_accept(&altered(&sound, remove_logic));
    for tag in LOGIC_TAGS {
        both_refuse(&altered(&sound, |parts| drop(parts.sections.remove(tag))), &in_section(tag));
        both_refuse(&altered(&sound, |parts| parts.section(tag).push(0)), &in_section(tag));
    }
    let twice = altered(&sound, |parts| parts.section(b"LOGI").extend_from_within(..));
    both_refuse(&twice, &in_section(b"LOGI"));
    let table = [b"SECT", b"STRE", b"DEVC", b"SHNT", b"CTRL", b"SECN", b"LOCK", b"CNFL"];
    let without_table =
        altered(&sound, |parts| parts.sections.retain(|tag, _| !table.contains(&tag)));
    both_refuse(&without_table, &in_section(b"SECT"));
}

#[test]
fn only_an_interlocking_has_logic() {
    let mut logic = Parts::of(&passing_loop()).sections;
    logic.retain(|tag, _| LOGIC_TAGS.contains(&tag));
    second_refuses(&altered(&rbc(), |parts| parts.sections.extend(logic)), &in_section(b"LOGI"));
}

#[test]
fn the_stated_needs_are_exact() {
    let sound = passing_loop();
    let [steps, memory] = [4, 8].map(|offset| Parts::of(&sound).word(b"LOGI", offset));
    for (offset, value) in
        [(0, 0), (4, steps - 1), (4, steps + 1), (8, memory - 1), (8, memory + 1)]
    {
        both_refuse(
            &altered(&sound, |parts| parts.set_word(b"LOGI", offset, value)),
            &at(b"LOGI", 0),
        );
    }
}

#[test]
fn a_variables_settings_suit_its_kind() {
    let sound = passing_loop();
    let gate = first_where(&sound, |variable| variable.kind == Kind::Gate);
    let latch = first_where(&sound, |variable| matches!(variable.kind, Kind::Latch { .. }));
    let timer = first_where(&sound, |variable| matches!(variable.kind, Kind::Timer { .. }));
    for (variable, field, value) in [
        (gate, KIND, 0),
        (gate, KIND, 6),
        (latch, COLD, 2),
        (latch, RESTART, 3),
        (latch, DELAY, 1),
        (gate, COLD, 1),
        (gate, RESTART, 1),
        (gate, DELAY, 1),
        (timer, COLD, 1),
        (timer, RESTART, 2),
    ] {
        both_refuse(&with_field(&sound, variable, field, value), &at(b"LVAR", variable));
    }
}

#[test]
fn the_equations_share_out_the_literals() {
    let sound = passing_loop();
    let (held, parts) = (first_with(&sound, Role::Held), Parts::of(&sound));
    let literal_count = parts.sections[b"LLIT"].len() / 4;
    for end in [parts.field(held - 1, END) - 1, literal_count as u32 + 1, u32::MAX] {
        both_refuse(&with_field(&sound, held, END, end), &at(b"LVAR", held));
    }
    let with_stray_literal = altered(&sound, |parts| {
        parts.section(b"LLIT").extend(ENDS_TERM.to_le_bytes());
        parts.set_word(b"LOGI", 4, parts.word(b"LOGI", 4) + 1);
    });
    both_refuse(&with_stray_literal, &at(b"LLIT", literal_count));

    let gate = first_with(&sound, Role::Clear);
    for (kind, role) in [(1, Role::DetectedClear), (2, Role::SetOrder)] {
        let with_equation = altered(&sound, |parts| {
            parts.set_field(gate, KIND, kind);
            parts.set_field(gate, ROLE, role as u32);
            parts.set_field(gate, SUBJECT, 0);
        });
        both_refuse(&with_equation, &at(b"LVAR", gate));
    }
}

#[test]
fn a_literal_reads_only_a_value_that_exists() {
    let sound = passing_loop();
    let held = first_with(&sound, Role::Held);
    let gate = first_where(&sound, |variable| variable.kind == Kind::Gate);
    let last_literal = at(b"LLIT", Parts::of(&sound).field(held, END) as usize - 1);
    let reading = |variable: usize, flags: u32| {
        altered(&sound, |parts| parts.change_literal(held, |_| (variable as u32) << 3 | flags))
    };
    both_accept(&reading(held - 1, ENDS_TERM));
    both_accept(&reading(held, PREVIOUS | ENDS_TERM));
    for (variable, flags) in [
        (held - 1, 0),
        (held, ENDS_TERM),
        (held + 1, ENDS_TERM),
        (gate, PREVIOUS | ENDS_TERM),
        (logic_of(&sound).variable_count(), PREVIOUS | ENDS_TERM),
    ] {
        both_refuse(&reading(variable, flags), &last_literal);
    }
}

#[test]
fn both_channels_know_the_same_roles_with_the_same_subjects_and_details() {
    let sound = passing_loop();
    let parts = Parts::of(&sound);
    let count = |tag: &[u8; 4], size: usize| (parts.sections[tag].len() / size) as u32;
    // Each role is tried on the last of its subjects.
    let last_device_kind = *parts.sections[b"DEVC"].last().unwrap();
    let state = [1, 1, 1, 3, 5][usize::from(last_device_kind) - 1];
    let stages = parts.word(b"CTRL", (count(b"CTRL", 81) as usize - 1) * 81 + 20);
    let [input, order, latch] =
        [Role::DetectedClear, Role::SetOrder, Role::Held].map(|role| first_with(&sound, role));
    for code in 0..=u8::MAX {
        let variable = match code {
            1..=3 | 7..=9 => input,
            4..=6 | 130..=139 => order,
            _ => latch,
        };
        let labelled = |subject, detail| {
            let mut parts = parts.clone();
            for (field, value) in [(ROLE, code.into()), (SUBJECT, subject), (DETAIL, detail)] {
                parts.set_field(variable, field, value);
            }
            parts.payload()
        };
        let place = at(b"LVAR", variable);
        let Some(role) = Role::from_code(code) else {
            both_refuse(&labelled(0, 0), &place);
            continue;
        };
        let subjects = match role.subject() {
            Subject::Section => count(b"SECT", 25),
            Subject::Device => count(b"DEVC", 21),
            Subject::Route => count(b"CTRL", 81),
            Subject::Signal => count(b"SIGN", 32),
            _ => 1,
        };
        let (right, wrong) = match role.detail() {
            Detail::None => (0, vec![1]),
            Detail::State => (state, vec![0, 7, (state + 2) % 6, state | 0x100]),
            Detail::StateAndNumber => (state | 0x100, vec![0x100, ((state + 2) % 6) | 0x100]),
            Detail::Stage => (stages - 1, vec![stages]),
            _ => (1000, vec![]),
        };
        both_accept(&labelled(subjects - 1, right));
        both_refuse(&labelled(subjects, right), &place);
        for detail in wrong {
            second_refuses(&labelled(subjects - 1, detail), &place);
        }
    }
}

#[test]
fn a_state_suits_its_device() {
    let sound = passing_loop();
    let detected = first_with(&sound, Role::Detected);
    for (kind, states) in [(1, [1, 2]), (2, [1, 2]), (3, [1, 2]), (4, [3, 4]), (5, [5, 6])] {
        for state in 1..=6 {
            let payload = altered(&sound, |parts| {
                let devices = parts.section(b"DEVC");
                let added = devices.len() / 21;
                devices.extend_from_within(..20);
                devices.push(kind);
                parts.set_field(detected, SUBJECT, added as u32);
                parts.set_field(detected, DETAIL, state);
            });
            if states.contains(&state) {
                both_accept(&payload);
            } else {
                second_refuses(&payload, &at(b"LVAR", detected));
            }
        }
    }
}

#[test]
fn a_role_has_its_kind() {
    let sound = passing_loop();
    let [input, order] = [Role::DetectedClear, Role::SetOrder].map(|role| first_with(&sound, role));
    for (variable, field, value) in [
        (input, KIND, 2),
        (input, KIND, 3),
        (order, KIND, 1),
        (order, KIND, 4),
        (input, ROLE, Role::Clear as u32),
        (order, ROLE, Role::Held as u32),
    ] {
        second_refuses(&with_field(&sound, variable, field, value), &at(b"LVAR", variable));
    }
}
