//! The second channel's evaluator by itself.

use pointwork_checker::logic::{CheckedPayload, Evaluator};
use pointwork_vital::logic::{Label, Role};

use crate::support::*;

fn start(payload: &[u8]) -> Evaluator<'_> {
    let checked = CheckedPayload::check(payload).unwrap();
    Evaluator::start(checked, checked.memory_size().unwrap()).unwrap()
}

#[test]
fn logic_that_does_not_fit_or_is_absent_is_refused() {
    let payload = passing_loop();
    let (checked, size) =
        (CheckedPayload::check(&payload).unwrap(), logic_of(&payload).memory_bytes());
    assert_eq!(checked.memory_size(), Some(size));
    assert!(Evaluator::start(checked, size).is_ok());
    assert_eq!(Evaluator::start(checked, size - 1).unwrap_err().reason(), "too-little-memory");

    let rbc = rbc();
    let checked = CheckedPayload::check(&rbc).unwrap();
    assert_eq!(checked.memory_size(), None);
    assert_eq!(Evaluator::start(checked, size).unwrap_err().reason(), "no-logic");
}

#[test]
fn each_variable_is_found_by_its_label() {
    let payload = passing_loop();
    let checked = CheckedPayload::check(&payload).unwrap();
    for (number, variable) in (0..).zip(logic_of(&payload).variables()) {
        let Label { role, subject, detail } = variable.label;
        assert_eq!(checked.find(role as u32, subject, detail), Some(number));
    }
    assert_eq!(checked.find(Role::Held as u32, 0, 1), None);
}

#[test]
fn nothing_is_true_before_a_cycle_or_after_a_wrong_order() {
    let payload = passing_loop();
    let count = logic_of(&payload).variable_count() as u32;
    let is_any_true = |evaluator: &Evaluator<'_>| (0..=count).any(|number| evaluator.value(number));
    let mut evaluator = start(&payload);
    for wrong_order in [first_with(&payload, Role::Held) as u32, count] {
        assert!(!is_any_true(&evaluator));
        evaluator.cycle(100, None, |_| true).unwrap();
        assert!(is_any_true(&evaluator) && !evaluator.value(count));
        let refusal = evaluator.cycle(100, Some(wrong_order), |_| true).unwrap_err();
        assert_eq!(refusal.reason(), "bad-argument");
        assert!(!is_any_true(&evaluator));
        assert_eq!(evaluator.cycle(100, None, |_| true).unwrap_err().reason(), "no-logic");
        evaluator.restart().unwrap();
    }
}

#[test]
fn a_timer_starts_at_zero_runs_out_at_its_delay_and_never_wraps() {
    let sound = passing_loop();
    let [input, timer] =
        [Role::DetectedClear, Role::ClearTimer].map(|role| first_with(&sound, role));
    // The timer's equation is reduced to one input, so that the test alone starts and stops it.
    let payload = altered(&sound, |parts| {
        for literal in parts.field(timer - 1, END)..parts.field(timer, END) {
            parts.set_word(b"LLIT", literal as usize * 4, (input as u32) << 3 | ENDS_TERM);
        }
    });
    let delay_ms = Parts::of(&payload).field(timer, DELAY);
    let mut evaluator = start(&payload);
    for (elapsed_ms, is_clear, has_run_out) in [
        (delay_ms, true, false),
        (delay_ms - 1, true, false),
        (1, true, true),
        (u32::MAX, true, true),
        (1, true, true),
        (1, false, false),
        (delay_ms, true, false),
    ] {
        evaluator.cycle(elapsed_ms, None, |_| is_clear).unwrap();
        assert_eq!(evaluator.value(timer as u32), has_run_out, "after {elapsed_ms} ms");
    }
}
