//! What the macros say about mistakes, and where their output must still compile.
//!
//! To record new messages, run with `TRYBUILD=overwrite` and read the difference.

use std::process::Command;

mod hygiene;
mod quiet;

/// The compiler that the messages in `rustc/` were recorded with.
const RECORDED_WITH: &str = "rustc 1.95.";

fn is_the_recorded_compiler() -> bool {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().expect("rustc runs");
    version.stdout.starts_with(RECORDED_WITH.as_bytes())
}

#[test]
fn mistakes_get_clear_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/derive/mistakes/*/*.rs");
    if is_the_recorded_compiler() {
        cases.compile_fail("tests/derive/rustc/*/*.rs");
    } else {
        eprintln!("skipping the cases whose wording is that of {RECORDED_WITH}x");
    }
}
