#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pointwork_fuzz::frame(bytes));
