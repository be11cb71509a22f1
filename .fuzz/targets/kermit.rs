#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| tekwrap::harness::fuzz::kermit(data));
