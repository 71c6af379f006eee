//! The grammar of a path.
//!
//! A path is a name or bracket followed by any number of `.name` and `[key]`. Brackets inside a
//! key must balance, unless the key is quoted. A key that contains `']` and `"]` both is fenced
//! like a raw string: `[#'...'#]`.

use std::num::IntErrorKind;

use crate::model::{ListShape, is_plain_name, is_punctuation};

/// An iterator over the segments of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segments<'a> {
    rest: &'a str,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    /// Nothing is read yet, so a name needs no dot.
    First,
    Later,
    /// All the text is one key.
    Literal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment<'a> {
    pub(crate) text: &'a str,
    pub(crate) notation: Notation,
}

/// How a segment was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Dot,
    Bracket,
    Quoted,
    /// A key of a structured format.
    Literal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadIndex {
    NotANumber,
    TooLarge,
}

impl<'a> Segments<'a> {
    #[inline]
    pub(crate) fn new(path: &'a str) -> Self {
        Self { rest: path, position: Position::First }
    }

    #[inline]
    pub(crate) fn literal(key: &'a str) -> Self {
        Self { rest: key, position: Position::Literal }
    }

    /// No segments at all. By contrast, the empty name has one, which is malformed.
    #[inline]
    pub(crate) fn none() -> Self {
        Self { rest: "", position: Position::Later }
    }

    /// A path that a program gives, where the empty one means "here".
    pub(crate) fn relative(path: &'a str) -> Self {
        if path.is_empty() { Self::none() } else { Self::new(path) }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.rest.is_empty() && self.position == Position::Later
    }

    pub(crate) fn is_first(&self) -> bool {
        self.position == Position::First
    }

    pub(crate) fn is_literal(&self) -> bool {
        self.position == Position::Literal
    }

    pub(crate) fn is_well_formed(mut self) -> bool {
        self.all(|segment| segment.is_ok())
    }

    /// The text that is still unread.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest
    }

    /// The first `len` bytes of the unread text.
    pub(crate) fn truncated(self, len: usize) -> Self {
        Self { rest: &self.rest[..len], ..self }
    }

    /// The longest name that [`pack`](Self::pack) has room for.
    pub(crate) const MAX_PACKED: usize = (u32::MAX >> 2) as usize;

    /// Its position as a number, from which [`unpack`](Self::unpack) restores it.
    pub(crate) fn pack(&self) -> u32 {
        (self.rest.len() as u32) << 2 | self.position as u32
    }

    /// Restores a position, given text that ends as its own did.
    pub(crate) fn unpack(packed: u32, name: &'a str) -> Self {
        let position = [Position::First, Position::Later, Position::Literal][packed as usize & 3];
        Self { rest: &name[name.len() - (packed >> 2) as usize..], position }
    }

    /// Skips `len` bytes, which must be whole segments.
    pub(crate) fn skip_bytes(self, len: usize) -> Self {
        match self.rest.get(len..) {
            Some(rest) if len > 0 => Self { rest, position: Position::Later },
            _ => self,
        }
    }
}

/// A malformed segment is not consumed, so stop at the first error.
impl<'a> Iterator for Segments<'a> {
    type Item = Result<Segment<'a>, Malformed>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let read = match (self.position, self.rest.as_bytes().first()) {
            (Position::Literal, _) => {
                Some((Segment { text: self.rest, notation: Notation::Literal }, ""))
            }
            (Position::Later, None) => return None,
            (_, Some(b'[')) => read_key(&self.rest[1..]),
            (Position::First, _) => read_name(self.rest),
            (Position::Later, Some(_)) => read_name(&self.rest[1..]),
        };
        let Some((segment, rest)) = read.filter(|(_, rest)| at_boundary(rest)) else {
            return Some(Err(Malformed));
        };
        *self = Self { rest, position: Position::Later };
        Some(Ok(segment))
    }
}

#[inline]
fn at_boundary(rest: &str) -> bool {
    matches!(rest.as_bytes().first(), None | Some(b'.' | b'['))
}

#[inline]
fn read_name(text: &str) -> Option<(Segment<'_>, &str)> {
    let (name, rest) = text.split_at(text.bytes().position(is_punctuation).unwrap_or(text.len()));
    (!name.is_empty()).then_some((Segment { text: name, notation: Notation::Dot }, rest))
}

/// Reads from just after a `[`.
#[inline]
fn read_key(text: &str) -> Option<(Segment<'_>, &str)> {
    if let Some(opening) = opening_quote(text) {
        return read_quoted(opening, &text[opening.len()..]);
    }
    let end = closing_bracket(text)?;
    Some((Segment { text: &text[..end], notation: Notation::Bracket }, &text[end + 1..]))
}

/// The position of the first `]` that has no `[` before it.
#[inline]
fn closing_bracket(text: &str) -> Option<usize> {
    let mut open = 1_usize;
    text.bytes().position(|byte| {
        open = open + usize::from(byte == b'[') - usize::from(byte == b']');
        open == 0
    })
}

#[inline]
fn opening_quote(text: &str) -> Option<&str> {
    let fence = text.bytes().position(|byte| byte != b'#')?;
    matches!(text.as_bytes()[fence], b'\'' | b'"').then(|| &text[..=fence])
}

fn closing_quote(opening: &str) -> String {
    opening.chars().rev().chain([']']).collect()
}

fn read_quoted<'a>(opening: &str, text: &'a str) -> Option<(Segment<'a>, &'a str)> {
    let closing = closing_quote(opening);
    text.match_indices(&closing)
        .map(|(end, _)| (&text[..end], &text[end + closing.len()..]))
        .find(|(_, rest)| at_boundary(rest))
        .map(|(text, rest)| (Segment { text, notation: Notation::Quoted }, rest))
}

impl<'a> Segment<'a> {
    pub(crate) fn literal(text: &'a str) -> Self {
        Self { text, notation: Notation::Literal }
    }

    /// Whether this is `[]`.
    #[inline]
    pub(crate) fn is_append(&self) -> bool {
        self.text.is_empty() && self.notation == Notation::Bracket
    }

    /// Whether it can be written after a dot.
    pub(crate) fn is_plain_name(&self) -> bool {
        is_plain_name(self.text)
    }

    /// Whether this is a field's name in a canonical path: a key would have no quotes.
    pub(crate) fn is_quoted_name(&self) -> bool {
        self.notation == Notation::Quoted && !self.is_plain_name() && is_bare_key(self.text)
    }

    /// The index, if this is one that `list` can have.
    pub(crate) fn index_in(&self, list: &ListShape) -> Option<u64> {
        self.index().ok().filter(|index| list.array_len().is_none_or(|len| *index < len))
    }

    #[inline]
    pub(crate) fn index(&self) -> Result<u64, BadIndex> {
        self.text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
            IntErrorKind::PosOverflow => BadIndex::TooLarge,
            _ => BadIndex::NotANumber,
        })
    }
}

/// One segment in its canonical spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Component<'a> {
    Name(&'a str),
    /// The name of a field or tag, in quotes.
    Quoted(&'a str),
    Index(u64),
    Key(&'a str),
    /// `[*]`, as opposed to the key `*`.
    Any,
}

impl<'a> Component<'a> {
    /// The name of a field or tag.
    #[inline]
    pub(crate) fn declared(name: &'a str) -> Self {
        if is_plain_name(name) { Self::Name(name) } else { Self::Quoted(name) }
    }

    /// A name where the text allows it, else a key.
    pub(crate) fn name_or_key(text: &'a str) -> Self {
        if is_plain_name(text) { Self::Name(text) } else { Self::Key(text) }
    }

    pub(crate) fn write(self, path: &mut String) {
        match self {
            Self::Name(name) => {
                if !path.is_empty() {
                    path.push('.');
                }
                path.push_str(name);
            }
            Self::Index(index) => {
                path.push('[');
                push_digits(index, path);
                path.push(']');
            }
            Self::Any => path.push_str("[*]"),
            Self::Key(key) if is_bare_key(key) => path.extend(["[", key, "]"]),
            Self::Key(text) | Self::Quoted(text) => {
                let (quote, fence) = quote_for(text);
                let fence = "#".repeat(fence);
                path.extend(["[", &fence, quote, text, quote, &fence, "]"]);
            }
        }
    }
}

/// `write!` would take a twentieth of the time of a form whose rows are all wrong.
fn push_digits(number: u64, text: &mut String) {
    if number >= 10 {
        push_digits(number / 10, text);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}

/// Whether `key` reads back as itself with no quotes.
fn is_bare_key(key: &str) -> bool {
    let balanced =
        || closing_bracket(key).is_none() && key.matches('[').count() == key.matches(']').count();
    !matches!(key, "" | "*") && opening_quote(key).is_none() && balanced()
}

/// The quote in which `text` reads back as itself, and how many `#`s must fence it.
pub(super) const fn quote_for(text: &str) -> (&'static str, usize) {
    let (mut ends_single, mut ends_double, mut run, mut longest_run) = (false, false, 0, 0);
    let mut bytes = text.as_bytes();
    while let [byte, later @ ..] = bytes {
        ends_single |= matches!(bytes, [b'\'', b']', ..]);
        ends_double |= matches!(bytes, [b'"', b']', ..]);
        run = if *byte == b'#' { run + 1 } else { 0 };
        if run > longest_run {
            longest_run = run;
        }
        bytes = later;
    }
    match (ends_single, ends_double) {
        (false, _) => ("'", 0),
        (true, false) => ("\"", 0),
        (true, true) => ("'", longest_run + 1),
    }
}
