//! `Values::from_json` reads what `serde_json` reads, and refuses what it refuses.

#![no_main]

#[path = "../../tests/tests/properties/json/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    oracle::agrees_with_serde_json(bytes);
});
