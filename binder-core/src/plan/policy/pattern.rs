//! Patterns: paths in which `*` stands for any text, dots included.

use super::automaton::{Automaton, Case};
use crate::convert::Finder;
use crate::model::{Layout, Shape};
use crate::path::{Component, Cursor, Lookup, MAX_DEPTH, Notation, Segment, Segments};

pub(super) const DOT: u8 = 0xF8;
pub(super) const OPEN: u8 = 0xF9;
pub(super) const CLOSE: u8 = 0xFA;
pub(super) const STAR: u8 = 0xFB;
/// A `*` that does not match a dot.
pub(super) const INDEX_STAR: u8 = 0xFC;
/// The name of a field that is renamed to nothing.
pub(super) const EMPTY_NAME: u8 = 0xFD;
/// For deny, a dot in a field's name. It matches a pattern's dot, inside quotes or not.
pub(super) const DOT_IN_NAME: u8 = 0xFE;

/// Bounds the ways to read one text, which double with each quoted segment.
const MAX_READINGS: usize = 16;

/// Text, with the tokens above for its punctuation.
pub(super) type Pattern = Vec<u8>;

/// A pattern for picking out the canonical paths in a result.
#[derive(Debug)]
pub(crate) struct Matcher(Automaton);

impl Matcher {
    pub(crate) fn new(root: &'static Shape, finder: Finder<'_>, pattern: &str) -> Self {
        let quoted = finder.with_quotes(root, pattern);
        let spellings = [pattern].into_iter().chain(quoted.as_deref());
        let patterns: Vec<_> =
            spellings.flat_map(|pattern| canonical_patterns(root, finder, pattern)).collect();
        Self(Automaton::new(&patterns, Case::Exact).unwrap_or(Automaton::never()))
    }

    pub(crate) fn matches(&self, path: &str) -> bool {
        self.0.matches(path)
    }
}

/// Keeps each `*` in brackets from running on into a field, as an allow list needs: `v[*].name`
/// must not cover `v[0].parts[0].name`.
pub(super) fn confine_stars(pattern: &mut [u8]) {
    for after_open in pattern.split_mut(|token| *token == OPEN).skip(1) {
        let end = after_open.iter().position(|token| *token == CLOSE).unwrap_or(0);
        for star in after_open[..end].iter_mut().filter(|token| **token == STAR) {
            *star = INDEX_STAR;
        }
    }
}

/// The tokens of each reading of a path as it is spelled, with `*` as an ordinary character.
pub(super) fn tokens_of(path: &str) -> Vec<Vec<u8>> {
    with_rest(Vec::with_capacity(path.len()), Segments::new(path), b'*')
}

/// Respells a pattern canonically, as far as it can be followed through the shape.
pub(super) fn canonical_patterns(
    root: &'static Shape,
    finder: Finder<'_>,
    pattern: &str,
) -> Vec<Pattern> {
    let mut respeller = Respeller { finder, globs: Vec::new(), patterns: Vec::new() };
    let mut lookups = vec![Lookup::root(root, None)];
    let mut rest = Segments::new(pattern);
    for _ in 0..MAX_DEPTH {
        let mut after = rest;
        let Some(Ok(segment)) = after.next() else { break };
        lookups = respeller.advance(lookups, segment, rest, after);
        rest = after;
    }
    for lookup in &lookups {
        respeller.finish(respeller.tokens(lookup), rest);
    }
    respeller.patterns
}

struct Respeller<'a> {
    finder: Finder<'a>,
    /// The text of each segment that became a wildcard.
    globs: Vec<&'a str>,
    patterns: Vec<Pattern>,
}

impl<'a> Respeller<'a> {
    /// Follows `segment`, and writes out the pattern of each path that cannot take it.
    fn advance(
        &mut self,
        lookups: Vec<Lookup<'static>>,
        segment: Segment<'a>,
        with_segment: Segments<'_>,
        after: Segments<'_>,
    ) -> Vec<Lookup<'static>> {
        if segment.notation == Notation::Quoted || !segment.text.contains('*') {
            let next = self.finder.advance_keeping(usize::MAX, lookups.clone(), segment);
            if next.is_empty() {
                lookups.iter().for_each(|lookup| self.finish(self.tokens(lookup), with_segment));
            }
            return next;
        }
        let mut collections = Vec::new();
        for lookup in lookups.into_iter().map(Lookup::into_content) {
            let mut tokens = self.tokens(&lookup);
            let is_indexed = match lookup.shape().innermost().layout {
                Layout::List(_) | Layout::Tuple(_) => true,
                Layout::Map(_) => !lookup.with_cursor(|at| at.has_bare_keys()),
                _ => false,
            };
            let is_open_ended = segment.notation == Notation::Dot && segment.text.ends_with('*');
            if !is_indexed && lookup.shape().takes_any_name() {
                // A flattened map writes a key in brackets if it is no plain name.
                let mut bracketed = tokens.clone();
                write_key(&mut bracketed, segment.text, STAR);
                bracketed.pop_if(|_| is_open_ended && after.is_done());
                self.finish(bracketed, after);
            }
            if !is_indexed || (is_open_ended && tokens.is_empty()) {
                write_name(&mut tokens, segment.text, STAR);
            } else if is_open_ended && after.is_done() {
                // `items.*` is everything below `items`, as `customer.*` is.
                tokens.push(OPEN);
                write_text(&mut tokens, segment.text, STAR);
            } else if lookup.shape().innermost().element().is_some() {
                collections.push(lookup);
                continue;
            } else {
                write_key(&mut tokens, segment.text, STAR);
            }
            self.finish(tokens, after);
        }
        self.globs.push(segment.text);
        self.finder.advance_keeping(
            usize::MAX,
            collections,
            Segment { text: "*", notation: Notation::Bracket },
        )
    }

    fn finish(&mut self, tokens: Pattern, rest: Segments<'_>) {
        self.patterns.extend(with_rest(tokens, rest, STAR));
    }

    fn tokens(&self, lookup: &Lookup<'_>) -> Pattern {
        lookup.with_cursor(|at| {
            let cursors: Vec<&Cursor<'_>> = at.upwards().collect();
            let mut globs = self.globs.iter();
            let mut tokens = Pattern::new();
            for segment in cursors.iter().rev().filter_map(|cursor| cursor.component()) {
                match segment {
                    Component::Any => write_key(&mut tokens, globs.next().unwrap_or(&"*"), STAR),
                    Component::Name(name) | Component::Quoted(name) => {
                        write_name(&mut tokens, name, b'*');
                    }
                    Component::Key(key) => write_key(&mut tokens, key, b'*'),
                    Component::Index(at) => write_key(&mut tokens, &at.to_string(), b'*'),
                }
            }
            tokens
        })
    }
}

/// Adds segments as they are spelled, and a malformed remainder byte by byte. A quoted segment may
/// be a key or a field, so there is a reading for each.
fn with_rest(tokens: Vec<u8>, mut segments: Segments<'_>, star: u8) -> Vec<Vec<u8>> {
    let mut readings = vec![tokens];
    while let Some(Ok(segment)) = segments.next() {
        let may_be_field = segment.notation == Notation::Quoted && !segment.is_plain_name();
        let mut as_field = if may_be_field && readings.len() < MAX_READINGS {
            readings.clone()
        } else {
            Vec::new()
        };
        as_field.iter_mut().for_each(|tokens| write_name(tokens, segment.text, b'*'));
        for tokens in &mut readings {
            match segment.notation {
                Notation::Dot => write_name(tokens, segment.text, star),
                Notation::Bracket => write_key(tokens, segment.text, star),
                Notation::Quoted | Notation::Literal => write_key(tokens, segment.text, b'*'),
            }
        }
        readings.append(&mut as_field);
    }
    for tokens in &mut readings {
        tokens.extend(segments.rest().bytes().map(|byte| match byte {
            b'.' => DOT,
            b'[' => OPEN,
            b']' => CLOSE,
            b'*' => star,
            other => other,
        }));
    }
    readings
}

fn write_name(tokens: &mut Vec<u8>, name: &str, star: u8) {
    if !tokens.is_empty() {
        tokens.push(DOT);
    }
    tokens.extend(name.is_empty().then_some(EMPTY_NAME));
    write_text(tokens, name, star);
}

fn write_key(tokens: &mut Vec<u8>, key: &str, star: u8) {
    tokens.push(OPEN);
    write_text(tokens, key, star);
    tokens.push(CLOSE);
}

fn write_text(tokens: &mut Vec<u8>, text: &str, star: u8) {
    tokens.extend(text.bytes().map(|byte| if byte == b'*' { star } else { byte }));
}
