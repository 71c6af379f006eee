//! `allow` and `deny` decide as a naive glob does on the canonical path.

#![no_main]

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

#[derive(Bindable, Default, PartialEq)]
#[bind(default)]
struct Target {
    a: String,
    ab: String,
    map: BTreeMap<String, String>,
    rows: Vec<Self>,
    named: BTreeMap<String, Self>,
    next: Option<Box<Self>>,
}

/// The canonical path of a text field.
fn path(source: &mut Unstructured<'_>) -> Result<String> {
    let mut path = String::new();
    for _ in 0..source.int_in_range(0..=3)? {
        let steps = ["next.", "rows[0].", "rows[1].", "rows[10].", "named[a].", "named[Ab]."];
        path += source.choose(&steps)?;
    }
    Ok(path + source.choose(&["a", "ab", "map[a]", "map[A]", "map[aab]", "map[é]", "map[É]"])?)
}

/// A path with some stretches of it replaced by `*`.
fn pattern(source: &mut Unstructured<'_>) -> Result<String> {
    let mut pattern: Vec<char> = path(source)?.chars().collect();
    for _ in 0..source.int_in_range(0..=4)? {
        let start = source.int_in_range(0..=pattern.len())?;
        pattern.splice(start..source.int_in_range(start..=pattern.len())?, ['*']);
    }
    Ok(pattern.into_iter().collect())
}

/// In `m[*.a*]` the dot is part of a key, and so matches none between fields.
fn has_punctuation_in_a_key(pattern: &str) -> bool {
    let mut keys =
        pattern.match_indices('[').filter_map(|(at, _)| pattern[at + 1..].split_once(']'));
    keys.any(|(key, _)| key.contains(['.', '[']))
}

/// Writes a `*` in brackets as `?`, which in an allow list matches no dot.
fn confined(pattern: &str) -> String {
    let confine = |(number, piece): (usize, &str)| match piece.split_once(']') {
        Some((key, rest)) if number > 0 => format!("{}]{rest}", key.replace('*', "?")),
        _ => piece.to_owned(),
    };
    pattern.split('[').enumerate().map(confine).collect::<Vec<_>>().join("[")
}

fn glob(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once(['*', '?']) else { return pattern == text };
    let stops_at_dot = pattern[head.len()..].starts_with('?');
    text.strip_prefix(head).is_some_and(|rest| {
        let most = rest.find('.').filter(|_| stops_at_dot).unwrap_or(rest.len());
        (0..=most).filter_map(|skipped| rest.get(skipped..)).any(|rest| glob(tail, rest))
    })
}

fn writes(binder: &Binder<Target>, path: &str) -> bool {
    let mut target = Target::default();
    let result = binder.bind(&mut target, [(path, "x")]);
    let is_written = target != Target::default();
    assert!(!result.has_errors(), "{result:?}");
    assert_eq!(result.suppressed().len(), usize::from(!is_written), "{path}");
    assert_eq!(binder.is_writable(path), is_written, "{path}");
    is_written
}

fn check(mut source: Unstructured<'_>) -> Result<()> {
    let path = path(&mut source)?;
    if source.ratio(1, 4)? {
        // Any text at all: what it allows, it also denies.
        let text = String::from_utf8_lossy(source.take_rest());
        if Binder::builder().allow([&text]).build().is_ok_and(|binder| writes(&binder, &path)) {
            assert!(!writes(&Binder::builder().deny([&text]).build().unwrap(), &path), "{text}");
        }
        return Ok(());
    }

    let count = source.int_in_range(1..=3)?;
    let patterns = (0..count).map(|_| pattern(&mut source)).collect::<Result<Vec<_>>>()?;
    if patterns.iter().any(|pattern| has_punctuation_in_a_key(pattern)) {
        return Ok(());
    }

    // Allowing a map of plain values allows its entries.
    let map = path.rsplit_once('[').filter(|_| path.ends_with(']')).map_or(&*path, |(map, _)| map);
    let allows = |pattern: &String| [&*path, map].iter().any(|it| glob(&confined(pattern), it));
    // A confined star may leave a pattern no field to match.
    let fits = |pattern: &&String| Binder::<Target>::builder().allow([pattern]).build().is_ok();
    let (fitting, is_allowed) = (patterns.iter().filter(fits), patterns.iter().any(allows));
    let binder = Binder::builder().allow(fitting).build().unwrap();
    let is_written = patterns.iter().any(|pattern| fits(&pattern)) && writes(&binder, &path);
    assert_eq!(is_written, is_allowed, "allow {patterns:?}: {path}");

    // Deny ignores case, and covers what is below.
    let mut covering = path.match_indices(['.', '[']).map(|(end, _)| &path[..end]).chain([&*path]);
    let is_denied = covering.any(|path| {
        patterns.iter().any(|pattern| glob(&pattern.to_lowercase(), &path.to_lowercase()))
    });
    let binder = Binder::builder().deny(&patterns).build().unwrap();
    assert_eq!(writes(&binder, &path), !is_denied, "deny {patterns:?}: {path}");
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = check(Unstructured::new(bytes));
});
