//! What the build says about a rule that cannot work.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The compiler whose wording the cases in `ui/rustc` hold.
const RECORDED_WITH: &str = "rustc 1.95.";

#[test]
fn mistakes_are_compile_errors() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/rules/ui/pass/*.rs");
    cases.compile_fail("tests/rules/ui/derive/*.rs");
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().unwrap().stdout;
    if version.starts_with(RECORDED_WITH.as_bytes()) {
        cases.compile_fail("tests/rules/ui/rustc/*.rs");
    }
}

/// trybuild's cases have all of this crate's dependencies, so this one needs a crate of its own.
#[test]
fn without_the_crate_the_error_says_what_to_add() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("without-validate");
    let manifest = format!(
        "[package]\nname = 'without-validate'\nedition = '2024'\n[workspace]\n\
         [lib]\npath = 'lib.rs'\n[dependencies]\nbinder-core.path = {:?}\n",
        workspace.join("binder-core")
    );
    let source = "#[derive(binder_core::Bindable)] pub struct Form { #[check(email)] to: String }";
    fs::create_dir_all(&project).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::write(project.join("lib.rs"), source).unwrap();
    fs::copy(workspace.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--target-dir", "target"]).current_dir(&project);
    let report = String::from_utf8(cargo.output().unwrap().stderr).unwrap();
    assert!(report.contains("add `binder-validate` to `[dependencies]`"), "{report}");
    assert!(report.contains("due to 1 previous error"), "{report}");
}
