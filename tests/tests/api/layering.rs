//! The modules of the core, and of the derive, import only those listed before them.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            vec![path.with_extension("rs")].into_iter().filter(|file| file.exists()).collect()
        }
    }
}

/// Each `crate::name` outside a comment in which `name` is not an earlier module or this one.
fn upward_imports(package: &str) -> Vec<String> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src");
    let lib = fs::read_to_string(src.join("lib.rs")).unwrap();
    let modules: Vec<&str> =
        lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(modules.len() > 3, "{package} lists its modules in lib.rs");

    let mut found = Vec::new();
    for (position, module) in modules.iter().enumerate() {
        for file in sources(&src.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for rest in code.flat_map(|line| line.split("crate::").skip(1)) {
                let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                if !modules[..=position].contains(&name) {
                    found.push(format!("{}: crate::{rest}", file.display()));
                }
            }
        }
    }
    found
}

#[test]
fn no_module_imports_a_later_one() {
    assert_eq!(upward_imports("binder-core"), [""; 0]);
    assert_eq!(upward_imports("binder-derive"), [""; 0]);
}
