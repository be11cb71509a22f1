#![no_main]

use std::sync::LazyLock;

static EMULATION: LazyLock<String> =
    LazyLock::new(|| std::env::var("EMULATE").unwrap_or("vt320".to_owned()));

libfuzzer_sys::fuzz_target!(|data: &[u8]| tekwrap::harness::fuzz::terminal(&EMULATION, data));
