//! Shaping long telegrams of random user data, on one core.

use divan::Bencher;
use divan::counter::ItemsCount;
use pointwork_vital::balise::UserData;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

fn main() {
    divan::main();
}

#[divan::bench(sample_count = 30)]
fn long_telegrams(bencher: Bencher<'_, '_>) {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let telegrams = Vec::from_iter((0..2000).map(|_| {
        let mut bytes = [0; 104];
        random.fill_bytes(&mut bytes);
        UserData::from_bytes(&bytes).unwrap()
    }));
    let shape_all =
        || telegrams.iter().map(|telegram| u64::from(telegram.shape().unwrap().esb())).sum::<u64>();
    bencher.counter(ItemsCount::new(telegrams.len())).bench(shape_all);
}
