//! Any text goes through every pass, and its output does not grow in a second run.
#![no_main]

#[allow(dead_code, reason = "each target uses one of the checks")]
#[path = "../../tests/properties/invariants.rs"]
mod invariants;

use invariants::{OPTION_SETS, assert_second_run_is_no_larger};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that a stylesheet serves as an input just as it is.
    let options = &OPTION_SETS[bytes.len() % OPTION_SETS.len()];
    _ = assert_second_run_is_no_larger(&String::from_utf8_lossy(bytes), options);
});
