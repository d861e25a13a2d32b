//! The cycles that a simulation may leave out.

use fastrand::Rng;
use pointwork_vital::logic::Kind::{self, Gate, Input, Order, Timer};

use crate::channel::{Channel, LATCH, name};

const CYCLE_MS: u32 = 100;

#[test]
fn it_is_quiet_until_the_next_timer_runs_out() {
    let [slow, quick] = [900, 400].map(|delay_ms| Timer { delay_ms });
    let mut channel = Channel::new(&[(Input, ""), (slow, "a"), (quick, "a")]);
    let quiet = [0, 150, 250, 500].map(|elapsed_ms| channel.cycle(elapsed_ms, None, "a"));
    assert_eq!(quiet, [400, 250, 500, u32::MAX]);
}

#[test]
fn it_is_not_quiet_after_an_order_or_the_change_of_a_latch() {
    let mut channel = Channel::new(&[(Input, ""), (Order, ""), (LATCH, "a")]);
    let cycles = [(None, ""), (None, "a"), (None, "a"), (Some('b'), "a"), (None, "")];
    let quiet = cycles.map(|(order, inputs)| channel.cycle(CYCLE_MS, order, inputs));
    assert_eq!(quiet, [u32::MAX, 0, u32::MAX, 0, 0]);
}

#[test]
fn leaving_out_quiet_cycles_gives_the_same_memory() {
    let (mut left_out, mut ended_by_timer) = (0, 0);
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut steady = Channel::new(&random_equations(&mut rng));
        let mut skipping = steady.clone();
        let (mut inputs, mut quiet_ms, mut waited_ms) = ("", 0, 0);
        for cycle in 0..200 {
            let order = (rng.u8(..30) == 0).then_some('c');
            let may_change = rng.u8(..15) == 0;
            if may_change {
                inputs = rng.choice(["", "a", "b", "ab"]).unwrap();
            }
            steady.cycle(CYCLE_MS, order, inputs);
            waited_ms += CYCLE_MS;
            if order.is_none() && !may_change && waited_ms < quiet_ms {
                assert_eq!(skipping.true_variables(), steady.true_variables(), "{seed}, {cycle}");
                left_out += 1;
                continue;
            }
            ended_by_timer += u32::from((1..=waited_ms).contains(&quiet_ms));
            quiet_ms = skipping.cycle(std::mem::take(&mut waited_ms), order, inputs);
            assert_eq!(
                (&skipping.values, &skipping.timers),
                (&steady.values, &steady.timers),
                "seed {seed}, cycle {cycle}"
            );
        }
    }
    assert!(left_out > 10_000 && ended_by_timer > 1000, "{left_out}, {ended_by_timer}");
}

/// The inputs `a` and `b`, the order `c`, and nine variables that read all that they may.
fn random_equations(rng: &mut Rng) -> Vec<(Kind, String)> {
    let mut kinds = vec![Input, Input, Order];
    for _ in 0..9 {
        let timer = Timer { delay_ms: rng.u32(..1500) };
        kinds.push(rng.choice([Gate, LATCH, timer]).unwrap());
    }
    let latches = kinds.iter().enumerate().filter(|(_, kind)| **kind == LATCH);
    let previous = Vec::from_iter(latches.map(|(number, _)| format!("{}'", name(number))));
    let with_equation = |(number, &kind): (usize, &Kind)| {
        let readable =
            Vec::from_iter((0..number).map(name).map(String::from).chain(previous.clone()));
        let mut equation = String::new();
        let literal_count = if matches!(kind, Input | Order) { 0 } else { rng.usize(1..5) };
        for _ in 0..literal_count {
            equation += rng.choice([" ", " !", "|", "|!"]).unwrap();
            equation += rng.choice(&readable).unwrap();
        }
        (kind, equation)
    };
    kinds.iter().enumerate().map(with_equation).collect()
}
