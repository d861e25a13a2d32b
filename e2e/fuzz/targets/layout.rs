#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pointwork_fuzz::layout(bytes));
libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, max_size: usize, seed: u32| {
    pointwork_fuzz::mutate(bytes, size, max_size, seed)
});
