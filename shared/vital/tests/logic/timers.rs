//! Timers, to the millisecond.

use pointwork_vital::logic::Kind::{Input, Timer};

use crate::channel::Channel;

fn timer(delay_ms: u32) -> Channel {
    Channel::new(&[(Input, ""), (Timer { delay_ms }, "a")])
}

#[test]
fn a_timer_counts_from_the_first_cycle_in_which_its_equation_holds() {
    let mut channel = timer(1200);
    let outcomes = [5000, 1199, 1, 1].map(|elapsed_ms| channel.after(elapsed_ms, "a"));
    assert_eq!(outcomes, ["a", "a", "ab", "ab"]);
}

#[test]
fn a_timer_starts_afresh_after_a_break() {
    let mut channel = timer(1200);
    let cycles = [(0, "a"), (1199, "a"), (1, ""), (1, "a"), (1199, "a"), (1, "a"), (0, "")];
    let outcomes = cycles.map(|(elapsed_ms, inputs)| channel.after(elapsed_ms, inputs));
    assert_eq!(outcomes, ["a", "a", "", "a", "a", "ab", ""]);
}

#[test]
fn a_timer_with_no_delay_follows_its_equation() {
    let mut channel = timer(0);
    assert_eq!(["a", ""].map(|inputs| channel.after(0, inputs)), ["ab", ""]);
}

#[test]
fn a_timer_that_has_run_out_does_not_wrap_round() {
    let mut channel = timer(1200);
    let outcomes = [0, u32::MAX, u32::MAX, 2].map(|elapsed_ms| channel.after(elapsed_ms, "a"));
    assert_eq!(outcomes, ["a", "ab", "ab", "ab"]);
}

#[test]
fn each_timer_has_a_count_of_its_own() {
    let [slow, quick] = [300, 100].map(|delay_ms| Timer { delay_ms });
    let mut channel = Channel::new(&[(Input, ""), (slow, "a"), (quick, "b")]);
    let outcomes = [0, 299, 1, 99, 1].map(|elapsed_ms| channel.after(elapsed_ms, "a"));
    assert_eq!(outcomes, ["a", "a", "ab", "ab", "abc"]);
}
