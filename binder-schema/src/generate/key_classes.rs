//! The keys that a binder's patterns and paths treat otherwise than the rest.

use std::cmp::Reverse;

use binder_core::Descriptor;
use serde_json::Value;

use super::names;
use crate::patterns;

/// Stands for a `*`, and for a key that the binder does not name.
const ANY_TEXT: &str = "\u{fffd}";

/// Patterns that overlap can make exponentially many classes. Past this, overlaps get none.
const MOST_CLASSES: usize = 128;

/// The keys that match all of `globs`, or `sample` alone if there are none.
pub(super) struct KeyClass {
    /// One of them.
    pub(super) sample: String,
    globs: Vec<String>,
    ignores_case: bool,
    pub(super) schema: Value,
}

impl KeyClass {
    /// A part of a pattern, or `None` if the sample is the only key.
    pub(super) fn spelling(&self) -> Option<String> {
        let Some((last, others)) = self.globs.split_last() else {
            return self.ignores_case.then(|| patterns::literal(&self.sample, true));
        };
        let spelled = |glob: &String| patterns::joined(glob.split('*'), self.ignores_case);
        let others: String = others.iter().map(|glob| format!("(?={}$)", spelled(glob))).collect();
        Some(others + &spelled(last))
    }

    fn has(&self, key: &str) -> bool {
        let fold = |text: &str| if self.ignores_case { text.to_lowercase() } else { text.into() };
        match &self.globs[..] {
            [] => fold(&self.sample) == fold(key),
            globs => globs.iter().all(|glob| matches(&fold(glob), &fold(key))),
        }
    }
}

/// The schema for most keys, and the classes of those that have another. A key belongs to the first
/// class that has it.
pub(super) fn classify(
    at: &Descriptor,
    mut schema_for: impl FnMut(&str) -> Value,
) -> (Value, Vec<KeyClass>) {
    let (usual, mut classes) = (schema_for(ANY_TEXT), Vec::new());
    let mut add_if_new = |classes: &mut Vec<KeyClass>, sample: String, globs: Vec<String>| {
        let schema = schema_for(&sample);
        if schema == *classes.iter().find(|it| it.has(&sample)).map_or(&usual, |it| &it.schema) {
            return false;
        }
        let other_case = Some(sample.to_uppercase()).filter(|upper| *upper != sample);
        let other_case = other_case.unwrap_or_else(|| sample.to_lowercase());
        let ignores_case = other_case != sample && schema_for(&other_case) == schema;
        classes.push(KeyClass { sample, globs, ignores_case, schema });
        // Narrower classes come first, and a refusal wins over any other pattern.
        classes
            .sort_by_key(|it| (!it.globs.is_empty(), Reverse(it.globs.len()), it.schema != true));
        true
    };

    let parts = at.named_parts();
    // A `*` may have begun in an earlier segment of the path.
    let tails = parts.iter().flat_map(|part| part.match_indices('*').map(|(at, _)| &part[at..]));
    let globs = parts.iter().map(String::as_str).filter(|part| part.contains('*'));
    let globs: Vec<_> = tails.chain(globs).collect();
    let mut waiting = vec![Vec::<String>::new()];
    while let Some(wider) = waiting.pop().filter(|_| classes.len() < MOST_CLASSES) {
        for glob in globs.iter().filter(|glob| wider.iter().all(|it| it != **glob)) {
            let both = [&wider[..], &[(*glob).to_owned()]].concat();
            if sample_of(&both).is_some_and(|it| add_if_new(&mut classes, it, both.clone())) {
                waiting.push(both);
            }
        }
    }

    // In quotes, a `*` is itself. A variant is named by its aliases too.
    for key in parts.iter().cloned().chain(names::of_keys(at).flatten().map(str::to_owned)) {
        add_if_new(&mut classes, key, Vec::new());
    }
    (usual, classes)
}

/// A key that matches each of `globs`, all of which have a `*`.
fn sample_of(globs: &[String]) -> Option<String> {
    let longest = |end: fn(&str) -> Option<&str>| {
        globs.iter().filter_map(|glob| end(glob)).max_by_key(|text| text.len())
    };
    let (start, end) = (longest(|it| it.split('*').next())?, longest(|it| it.rsplit('*').next())?);
    let inner = globs.iter().filter_map(|it| Some(it.split_once('*')?.1.rsplit_once('*')?.0));
    let pieces: Vec<_> = [start].into_iter().chain(inner).chain([end]).collect();
    let sample = pieces.join("*").replace('*', ANY_TEXT);
    globs.iter().all(|glob| matches(glob, &sample)).then_some(sample)
}

fn matches(glob: &str, text: &str) -> bool {
    let mut pieces = glob.split('*');
    let (start, end) = (pieces.next().unwrap_or_default(), pieces.next_back().unwrap_or_default());
    let inner = text.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    inner
        .and_then(|it| pieces.try_fold(it, |rest, piece| Some(rest.split_once(piece)?.1)))
        .is_some()
}
