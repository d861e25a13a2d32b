use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{TARGETS, words};

/// A short stand-in for the fuzzer, which also keeps the targets and their seeds in working order.
#[test]
fn no_target_fails_on_its_seeds_with_a_few_words_changed() {
    for target in TARGETS {
        let seeds = (target.seeds)();
        let changes = prop::collection::vec(any::<u32>(), 0..4);
        let config = Config {
            cases: 150,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(&(any::<Index>(), changes), |(seed, changes)| {
            let mut bytes = seed.get(&seeds).clone();
            for change in changes {
                bytes = words::changed(&bytes, change).unwrap_or(bytes);
            }
            (target.run)(&bytes);
            Ok(())
        });
        assert!(outcome.is_ok(), "{}: {outcome:?}", target.name);
    }
}
