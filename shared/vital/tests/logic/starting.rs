//! Cold starts, restarts, and the memory that the logic needs.

use pointwork_vital::logic::Kind::{Gate, Input, Latch, Timer};
use pointwork_vital::logic::{Memory, NoRoom, Restart, Start};

use crate::channel::{Channel, LATCH};

/// An input, and then latches that follow it and restart off, on and kept.
fn latches(is_on_when_cold: bool) -> Channel {
    let [off, on, kept] = [Restart::Off, Restart::On, Restart::Kept]
        .map(|restart| Latch { is_on_when_cold, restart });
    Channel::new(&[(Input, ""), (off, "a"), (on, "a"), (kept, "a"), (Gate, "d'")])
}

#[test]
fn a_cold_start_gives_each_latch_its_cold_value() {
    for (is_on_when_cold, at_start, in_first_cycle) in [(false, "", ""), (true, "bcd", "e")] {
        let mut channel = latches(is_on_when_cold);
        channel.after(100, if is_on_when_cold { "" } else { "a" });
        channel.start(Start::Cold);
        assert_eq!(channel.true_variables(), at_start);
        assert_eq!(channel.after(100, ""), in_first_cycle);
    }
}

#[test]
fn a_restart_clears_sets_or_keeps_each_latch() {
    for (before, at_start, in_first_cycle) in [(["", "a"], "cd", "e"), (["a", ""], "c", "")] {
        let mut channel = latches(true);
        for inputs in before {
            channel.after(100, inputs);
        }
        channel.start(Start::Restart);
        assert_eq!(channel.true_variables(), at_start);
        assert_eq!(channel.after(100, ""), in_first_cycle);
    }
}

#[test]
fn both_starts_stop_the_timers() {
    for start in [Start::Cold, Start::Restart] {
        let mut channel = Channel::new(&[(Input, ""), (Timer { delay_ms: 500 }, "a")]);
        assert_eq!([0, 500].map(|elapsed_ms| channel.after(elapsed_ms, "a")), ["a", "ab"]);
        channel.start(start);
        let outcomes = [500, 499, 1].map(|elapsed_ms| channel.after(elapsed_ms, "a"));
        assert_eq!(outcomes, ["a", "a", "ab"]);
    }
}

fn with_a_timer() -> Channel {
    Channel::new(&[(Input, ""), (LATCH, "a | b'"), (Timer { delay_ms: 500 }, "a b")])
}

#[test]
fn the_needs_count_variables_literals_and_timers() {
    let channel = with_a_timer();
    assert_eq!((channel.logic().cycle_steps(), channel.logic().memory_bytes()), (3 + 4, 3 + 4));
}

#[test]
fn too_little_memory_is_refused_and_left_as_it_was() {
    let channel = with_a_timer();
    for (value_count, timer_count) in [(2, 1), (3, 0)] {
        let (mut values, mut timers) = (vec![1; value_count], vec![9; timer_count]);
        let memory = Memory { values: &mut values, timers: &mut timers };
        assert_eq!(channel.logic().start(memory, Start::Cold), Err(NoRoom));
        let memory = Memory { values: &mut values, timers: &mut timers };
        assert_eq!(channel.logic().cycle(memory, 100, None, |_| true), Err(NoRoom));
        assert_eq!((values, timers), (vec![1; value_count], vec![9; timer_count]));
    }
}

#[test]
fn spare_memory_is_left_alone() {
    let mut channel = with_a_timer();
    channel.values.push(0xA5);
    channel.timers.push(77);
    channel.start(Start::Cold);
    channel.cycle(100, None, "a");
    assert_eq!((channel.values[3], channel.timers[1]), (0xA5, 77));
}
