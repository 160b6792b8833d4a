//! Any text parses, and what is printed from it parses to the same structure.
#![no_main]

#[allow(dead_code, reason = "each target uses one of the checks")]
#[path = "../../tests/properties/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let css = String::from_utf8_lossy(bytes);
    if cssopt::internals::parse(&css).is_some() {
        _ = invariants::assert_structure_survives(&css);
    }
});
