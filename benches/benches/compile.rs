//! The time to build a crate of 100 structs of 10 fields, each bound in a function of its own,
//! with Binder and with serde. Dependencies are built beforehand, and nothing is incremental.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use binder_benches::verdict;

const STRUCTS: usize = 100;
const ROUNDS: usize = 3;
const TYPES: [&str; 10] = [
    "String",
    "String",
    "String",
    "i64",
    "u32",
    "i32",
    "f64",
    "bool",
    "Option<String>",
    "Option<u32>",
];

struct Contender {
    name: &'static str,
    dependencies: String,
    derive: &'static str,
    /// An expression that binds `body` to a `T` and says whether that worked.
    bind: &'static str,
}

impl Contender {
    fn folder(&self) -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.name)
    }

    fn write(&self) {
        let mut source = "#![allow(dead_code)]\n".to_owned();
        let mut calls = String::new();
        for s in 0..STRUCTS {
            // The order differs from struct to struct, so that the compiler cannot merge them.
            let field =
                |f| format!("field_{s}_{f}: {},", TYPES[(f * [1, 3, 7, 9][s / 10 % 4] + s) % 10]);
            let fields: String = (0..TYPES.len()).map(field).collect();
            writeln!(source, "#[derive({})] struct S{s} {{ {fields} }}", self.derive).unwrap();
            // A function each, as handlers are. One huge function would be slow to optimize for serde.
            writeln!(
                source,
                "#[inline(never)] fn bind_{s}(body: &[u8]) -> bool {{ type T = S{s}; {} }}",
                self.bind
            )
            .unwrap();
            writeln!(calls, "bound += usize::from(bind_{s}(body));").unwrap();
        }
        let main = format!(
            "fn main() {{
                let body = std::env::args().nth(1).unwrap_or_default();
                let (body, mut bound) = (body.as_bytes(), 0);
                {calls}
                println!(\"{{bound}}\");
            }}"
        );
        let manifest = format!(
            "[package]\nname = \"{}\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{}",
            self.name, self.dependencies
        );
        fs::create_dir_all(self.folder().join("src")).unwrap();
        fs::write(self.folder().join("Cargo.toml"), manifest).unwrap();
        fs::write(self.folder().join("src/main.rs"), source + &main).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> String {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(self.folder())
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", self.folder().join("target"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Builds the dependencies, and checks that the program binds the one struct that is sent.
    fn prepare(&self, profile: &str) {
        self.write();
        let body: Vec<String> = (0..TYPES.len())
            .map(|f| format!("field_0_{f}={}", if TYPES[f] == "bool" { "true" } else { "1" }))
            .collect();
        assert_eq!(self.cargo(&["run", "--profile", profile, "--", &body.join("&")]), "1\n");
    }

    fn seconds_to_build(&self, profile: &str) -> f64 {
        self.write();
        let start = Instant::now();
        self.cargo(&["build", "--profile", profile]);
        start.elapsed().as_secs_f64()
    }
}

fn main() {
    let core = Path::new(env!("CARGO_MANIFEST_DIR")).join("../binder-core");
    let binder = Contender {
        name: "with-binder",
        dependencies: format!("binder-core = {{ path = {core:?} }}"),
        derive: "binder_core::Bindable",
        bind: "std::hint::black_box(binder_core::Binder::<T>::new()
                   .construct(binder_core::Values::from_urlencoded(body)).into_result()).is_ok()",
    };
    let serde = Contender {
        name: "with-serde",
        dependencies:
            "serde = { version = \"1\", features = [\"derive\"] }\nserde_urlencoded = \"0.7\""
                .into(),
        derive: "serde::Deserialize",
        bind: "std::hint::black_box(serde_urlencoded::from_bytes::<T>(body)).is_ok()",
    };

    println!("compile time");
    for (profile, most) in [("dev", 0.6), ("release", 1.0)] {
        let contenders = [&binder, &serde];
        contenders.iter().for_each(|contender| contender.prepare(profile));
        let rounds =
            (0..ROUNDS).map(|_| contenders.map(|contender| contender.seconds_to_build(profile)));
        let [ours, theirs] = rounds.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]).unwrap();
        let (ratio, verdict) = (ours / theirs, verdict(ours <= most * theirs));
        println!(
            "  {profile:<8} binder {ours:>6.2} s  serde {theirs:>6.2} s{ratio:>7.2}  at most {most}: {verdict}"
        );
    }

    let tree = binder.cargo(&[
        "tree",
        "--package",
        "binder-core",
        "--edges",
        "no-dev",
        "--prefix",
        "none",
    ]);
    let crates =
        tree.lines().map(|line| line.trim_end_matches(" (*)")).collect::<BTreeSet<_>>().len();
    println!("  binder-core brings {crates} crates  at most 12: {}", verdict(crates <= 12));
}
