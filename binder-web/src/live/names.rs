//! Picking the errors of the fields that a Precognition client names.
//!
//! A client clears an error only when it next names that very key. So each error goes under a name
//! that was sent: its own if there is one, and otherwise the nearest above or below it.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::iter;

use binder_core::__private::dotted;
use binder_core::BindingResult;

use crate::problem::with_prefix;
use crate::setup::without_options;

/// The spellings of one field, such as `a.1` and `a[01]`, that each get its errors. These three
/// keep an answer from growing as names times errors.
const MAX_SPELLINGS: usize = 4;

/// By how many bytes a name may be longer than the field's own, as an alias or `007` is.
const MAX_PADDING: usize = 128;

/// The rows for which one name with a `*` is told that it could not be checked.
const MAX_UNCHECKED_ROWS: usize = 256;

/// An error's path as a client writes it.
pub(super) fn dotted_path(prefix: &str, path: &str) -> String {
    match path {
        "" => dotted(prefix.strip_suffix('.').unwrap_or(prefix)),
        _ => dotted(&with_prefix(prefix, path)),
    }
}

/// The names of one request, for the result of one type.
pub(super) struct Names<'a> {
    result: &'a BindingResult,
    prefix: &'a str,
    /// Those with no `*` as they were sent, by their path.
    exact: BTreeMap<String, Vec<&'a str>>,
    wildcards: Vec<Wildcard>,
}

impl<'a> Names<'a> {
    pub(super) fn new(sent: &'a [String], result: &'a BindingResult, prefix: &'a str) -> Self {
        // A prefix may end in the middle of a step, so its spelling is taken from a whole name.
        let sample = dotted_path(prefix, "x");
        let start = sample.strip_suffix('x').unwrap_or(prefix);
        let mut names = Self { result, prefix, exact: BTreeMap::new(), wildcards: Vec::new() };
        for name in sent {
            // An alias or another letter case names the same field.
            let written = dotted(name);
            let own = written.strip_prefix(start).and_then(|own| result.canonical_path(own));
            let path = own.map(|own| dotted_path(prefix, &own));
            let path = path.filter(|path| written.len() <= path.len() + MAX_PADDING);
            let path = path.unwrap_or_else(|| written.clone());
            // Brackets may also be part of a map's key.
            if *name != written && *name != path {
                names.add(name, name, name.clone());
            }
            names.add(name, &written, path);
        }
        names
    }

    fn add(&mut self, name: &'a str, written: &str, path: String) {
        if name.contains('*') {
            self.wildcards.push(Wildcard::new(written, &path));
        } else {
            self.exact.entry(path).or_default().push(name);
        }
    }

    /// The message of each error that bears on a name, with its key.
    pub(super) fn errors(&self) -> Vec<(String, String)> {
        let (mut keyed, mut unchecked) = (Vec::new(), BTreeMap::new());
        for error in self.result.field_errors() {
            let keys = self.nearest(&dotted_path(self.prefix, error.field()));
            keyed.extend(keys.into_iter().map(|key| (key, error)));
            for path in self.result.left_unchecked_by(error) {
                unchecked.entry(dotted_path(self.prefix, &path)).or_insert(error);
            }
        }
        let answered: HashSet<_> = keyed.iter().map(|(key, _)| key.clone()).collect();
        keyed.extend(self.below(&unchecked).filter(|(key, _)| !answered.contains(key)));
        keyed.into_iter().map(|(key, error)| (key, error.message())).collect()
    }

    /// Whether [`errors`](Self::errors) could have a rule's error at this canonical path.
    pub(super) fn would_show(&self, field: &str) -> bool {
        let path = dotted_path(self.prefix, field);
        // The errors inside a secret map are reported on the map.
        let is_map =
            || self.result.field_type(field).and_then(|it| without_options(it).key()).is_some();
        !self.nearest(&path).is_empty() || (self.has_any_below(&path) && is_map())
    }

    fn has_any_below(&self, path: &str) -> bool {
        let (start, steps) = (format!("{path}."), steps(path));
        self.exact.range(start.clone()..).next().is_some_and(|(next, _)| next.starts_with(&start))
            || self.wildcards.iter().any(|wildcard| wildcard.fits(&steps))
    }

    /// The keys of the names for `path`, or else of those nearest above it.
    fn nearest(&self, path: &str) -> Vec<String> {
        let steps = steps(path);
        let exact = self_and_above(path).find_map(|above| self.exact.get_key_value(above));
        let exact = exact.into_iter().flat_map(|(above, sent)| {
            let depth = above.split('.').count();
            sent.iter().take(MAX_SPELLINGS).map(move |&name| (depth, name.to_owned()))
        });
        let matching =
            self.wildcards.iter().filter(|it| it.depth() <= steps.len() && it.fits(&steps));
        let found: BTreeSet<_> =
            exact.chain(matching.map(|it| (it.depth(), it.key(&steps)))).collect();
        let deepest = found.last().map(|(depth, _)| *depth);
        let nearest = found.into_iter().filter(|(depth, _)| Some(*depth) == deepest);
        nearest.map(|(_, key)| key).take(MAX_SPELLINGS).collect()
    }

    /// The keys of the names at or below one of `paths`, each with what that path maps to.
    fn below<V: Copy>(&self, paths: &BTreeMap<String, V>) -> impl Iterator<Item = (String, V)> {
        let exact = self.exact.iter().flat_map(|(path, sent)| {
            let value = self_and_above(path).find_map(|above| paths.get(above));
            sent.iter().filter_map(move |&name| Some((name.to_owned(), *value?)))
        });
        let wildcards = self.wildcards.iter().flat_map(|wildcard| {
            let below = paths.iter().filter_map(|(path, value)| {
                let steps = steps(path);
                let is_below = steps.len() <= wildcard.depth() && wildcard.fits(&steps);
                is_below.then(|| (wildcard.key(&steps), *value))
            });
            below.take(MAX_UNCHECKED_ROWS)
        });
        exact.chain(wildcards)
    }
}

/// A name in which each `*` stands for some text with no dot.
struct Wildcard {
    sent: Vec<String>,
    /// The same steps, spelled as errors are.
    steps: Vec<String>,
}

impl Wildcard {
    fn new(sent: &str, path: &str) -> Self {
        let split = |path: &str| path.split('.').map(str::to_owned).collect();
        Self { sent: split(sent), steps: split(path) }
    }

    fn depth(&self) -> usize {
        self.steps.len()
    }

    /// Whether the two agree as far as both go.
    fn fits(&self, steps: &[&str]) -> bool {
        self.steps.iter().zip(steps).all(|(pattern, step)| fits(pattern, step))
    }

    /// The name, with `steps` in place of its wildcards as far as they go.
    fn key(&self, steps: &[&str]) -> String {
        let filled = self.sent.iter().enumerate().map(|(depth, sent)| {
            steps.get(depth).filter(|_| sent.contains('*')).map_or(sent.as_str(), |step| step)
        });
        Vec::from_iter(filled).join(".")
    }
}

fn fits(pattern: &str, step: &str) -> bool {
    if pattern.len() > step.len() {
        return false;
    }
    let Some((first, others)) = pattern.split_once('*') else { return pattern == step };
    let mut pieces = others.split('*');
    let last = pieces.next_back().unwrap_or_default();
    let between = step.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let for_last_star = between.and_then(|between| {
        pieces.try_fold(between, |rest, piece| {
            Some(rest.strip_prefix(|_: char| true)?.split_once(piece)?.1)
        })
    });
    for_last_star.is_some_and(|text| !text.is_empty())
}

fn steps(path: &str) -> Vec<&str> {
    if path.is_empty() { Vec::new() } else { path.split('.').collect() }
}

/// `a.b`, `a`, and last the empty path.
fn self_and_above(path: &str) -> impl Iterator<Item = &str> {
    iter::successors(Some(path), |path| {
        (!path.is_empty()).then(|| path.rsplit_once('.').map_or("", |(above, _)| above))
    })
}
