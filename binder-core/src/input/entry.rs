//! How one named value is stored.

use std::ops::Range;

use crate::convert::Writer;
use crate::model::{Source, StrictForm};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) name: Span,
    pub(crate) name_kind: NameKind,
    pub(crate) sent: Sent,
}

/// How to read an entry's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Path,
    /// One key, whatever characters it has.
    Literal,
    /// No name: an element of a list, or the target as a whole.
    Unnamed,
    /// The bytes were not text.
    Undecodable,
    /// A path that counts only if its first so many bytes are a marker or default prefix.
    Prefixed(u8),
}

impl NameKind {
    /// A name of `rows.rs` that `narrow` has kept. No prefix is empty, so it is never a marker.
    pub(super) const RESERVED: Self = Self::Prefixed(0);
}

/// A value and where it came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sent {
    pub(crate) kind: ValueKind,
    /// The text. For a list or map, `end` counts the entries inside; for an object, it is its index.
    pub(crate) span: Span,
    /// A higher layer overrides a lower one.
    pub(crate) layer: u16,
    pub(crate) role: Role,
    pub(crate) dialect: Dialect,
    /// Whether its name had `[]` where the index of its list would be.
    pub(crate) is_appended: bool,
    pub(crate) source: Option<Source>,
    pub(crate) cleaned: Cleaned,
}

/// The conventions by which a value is read, loosest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dialect {
    /// Markers, defaults, and one blank for every type.
    Form,
    #[default]
    Pairs,
    /// JSON and the like, whose values have types of their own.
    Document,
    /// A document whose values must have the types of their fields.
    Strict,
}

/// Whether the plan has run a `clean` function on a value, and what that left of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cleaned {
    No,
    Blank,
    Filled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueKind {
    Text,
    Bool,
    Number,
    /// A float too large to stand for an exact whole number.
    Rounded,
    /// Bytes that were not text; the span holds them with replacement characters.
    Undecodable,
    /// Text for a `json` field that the plan has found to be no JSON.
    NotJson,
    Null,
    Object,
    List,
    Map,
}

/// Why a form sent a value, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Role {
    Marker,
    Default,
    Value,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// Offsets fit because the buffer never grows past `Values::MAX_TEXT`.
    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Sent {
    #[inline]
    pub(crate) fn new(kind: ValueKind, span: Span, dialect: Dialect) -> Self {
        Self {
            kind,
            span,
            layer: 0,
            role: Role::Value,
            dialect,
            is_appended: false,
            source: None,
            cleaned: Cleaned::No,
        }
    }

    /// The same for a part of its text.
    pub(crate) fn part(self, span: Span) -> Self {
        if span == self.span { self } else { Self { span, cleaned: Cleaned::No, ..self } }
    }

    #[inline]
    pub(crate) fn is_from_form(&self) -> bool {
        self.dialect == Dialect::Form
    }

    #[inline]
    pub(crate) fn has_text(&self) -> bool {
        !matches!(self.kind, ValueKind::Null | ValueKind::Object | ValueKind::List | ValueKind::Map)
    }

    #[inline]
    pub(crate) fn is_structure(&self) -> bool {
        matches!(self.kind, ValueKind::List | ValueKind::Map)
    }

    #[inline]
    pub(crate) fn is_number(&self) -> bool {
        matches!(self.kind, ValueKind::Number | ValueKind::Rounded)
    }

    #[inline]
    pub(crate) fn writer(&self) -> Writer {
        match self.source {
            _ if self.is_number() => Writer::Number,
            Some(Source::Path | Source::Header) => Writer::Program,
            _ => Writer::Person,
        }
    }

    /// Whether it is the sort of value that strict input must send. What serde reads never is.
    #[inline]
    pub(crate) fn fits(&self, form: StrictForm) -> bool {
        matches!(
            (self.kind, form),
            (ValueKind::Text, StrictForm::Text | StrictForm::NumberOrText)
                | (
                    ValueKind::Number | ValueKind::Rounded,
                    StrictForm::Number | StrictForm::NumberOrText
                )
                | (ValueKind::Bool, StrictForm::Bool)
        )
    }

    /// How many entries follow that are inside this one.
    #[inline]
    pub(crate) fn inside(&self) -> usize {
        if self.is_structure() { self.span.end as usize } else { 0 }
    }

    /// Of two values for one field, the higher rank wins outright.
    pub(crate) fn rank(&self) -> (u16, Role) {
        (self.layer, self.role)
    }
}
