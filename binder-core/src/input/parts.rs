//! Reading a list or map of the input as one piece.

use std::collections::HashSet;
use std::ops::Range;

use super::{Dialect, NameKind, Sent, Span, ValueKind, Values};
use crate::model::{Document, Token, Tokens};

impl Values {
    /// The value of an entry. For a list or map, it also tells where the entries inside are.
    #[inline]
    pub(crate) fn sent_at(&self, index: usize) -> Sent {
        let mut sent = self.entries[index].sent;
        if sent.is_structure() {
            sent.span.start = index as u32 + 1;
        }
        sent
    }

    /// The name of an entry. The input as a whole has none.
    pub(crate) fn name_at(&self, index: usize) -> (&str, NameKind) {
        let entry = self.entries.get(index);
        entry.map_or(("", NameKind::Unnamed), |entry| (self.text(entry.name), entry.name_kind))
    }

    /// All the input as one map, and the loosest dialect in it, unless it has a value with no name.
    pub(crate) fn as_map(&self) -> Option<Sent> {
        let mut entries = self.top_level().map(|index| &self.entries[index]);
        let (dialect, source) =
            entries.try_fold((self.strictest, None), |(dialect, _), entry| {
                (entry.name_kind != NameKind::Unnamed)
                    .then(|| (dialect.min(entry.sent.dialect), entry.sent.source))
            })?;
        Some(Sent { source, ..Sent::new(ValueKind::Map, Span::new(0, self.sent_len()), dialect) })
    }

    /// All the input as one object, if that is how it came.
    #[inline]
    pub(crate) fn as_one_object(&self) -> Option<Sent> {
        let first = self
            .entries
            .first()
            .filter(|it| self.is_one_object && it.sent.dialect >= Dialect::Document)?;
        Some(Sent { kind: ValueKind::Map, span: Span::new(0, self.sent_len()), ..first.sent })
    }

    /// The indexes of the entries directly inside a value from [`sent_at`](Self::sent_at).
    #[inline]
    pub(crate) fn parts_of(&self, sent: &Sent) -> impl Iterator<Item = usize> + use<'_> {
        self.siblings(sent.inside_range())
    }

    /// A value for serde to read.
    pub(crate) fn document(&self, sent: &Sent) -> Document<'_> {
        Document::new(self, self.token_of(sent))
    }

    /// Whether lists and maps are nested more than `most` deep in a value, itself included.
    pub(crate) fn is_deeper(&self, sent: &Sent, most: usize) -> bool {
        let mut parts = self.parts_of(sent);
        sent.inside() > 0
            && (most == 0 || parts.any(|at| self.is_deeper(&self.sent_at(at), most - 1)))
    }

    /// Whether a map at or inside a value has a key twice.
    pub(crate) fn has_repeated_key(&self, sent: &Sent) -> bool {
        let mut seen = HashSet::new();
        let mut is_repeat = |at: usize| {
            sent.kind == ValueKind::Map
                && !seen.insert((self.entries[at].sent.layer, self.name_at(at).0))
        };
        self.parts_of(sent).any(|at| is_repeat(at) || self.has_repeated_key(&self.sent_at(at)))
    }

    /// The key of a map whose only entry is `null`.
    pub(crate) fn sole_null_key(&self, map: &Sent) -> Option<&str> {
        match &self.entries[map.inside_range()] {
            [only] if only.sent.kind == ValueKind::Null => Some(self.text(only.name)),
            _ => None,
        }
    }

    /// The value's own text, or else each key and text inside it.
    pub(crate) fn texts_in(&self, sent: &Sent) -> impl Iterator<Item = &str> + use<'_> {
        let inside = self.entries[sent.inside_range()].iter();
        let texts =
            inside.flat_map(|entry| [Some(self.text(entry.name)), self.text_of(&entry.sent)]);
        texts.chain([self.text_of(sent)]).flatten()
    }

    /// A list of these texts, each as a form sends it.
    pub(crate) fn untyped_list<'t>(texts: impl Iterator<Item = &'t str>) -> Self {
        Self::list(texts.map(Into::into))
    }

    fn token_of(&self, sent: &Sent) -> Token<'_> {
        let text = self.text_of(sent).unwrap_or_default();
        match sent.kind {
            ValueKind::Text if sent.dialect < Dialect::Document => Token::Untyped(text),
            ValueKind::Text => Token::Text(text),
            ValueKind::Bool => Token::Bool(text == "true"),
            ValueKind::Number | ValueKind::Rounded => Token::Number(text),
            ValueKind::Null => Token::Null,
            ValueKind::List => Token::List(sent.inside_range()),
            ValueKind::Map => Token::Map(sent.inside_range()),
            ValueKind::Object
                if let Some(Ok(bytes)) =
                    self.object(sent).and_then(|it| Some(it.content()?.bytes())) =>
            {
                Token::Bytes(bytes)
            }
            ValueKind::Object | ValueKind::Undecodable | ValueKind::NotJson => Token::Unreadable,
        }
    }
}

impl Tokens for Values {
    fn token(&self, index: usize) -> (&str, Token<'_>) {
        (self.name_at(index).0, self.token_of(&self.sent_at(index)))
    }
}

impl Sent {
    /// The indexes of all entries inside a value from [`Values::sent_at`].
    #[inline]
    pub(crate) fn inside_range(&self) -> Range<usize> {
        if self.is_structure() {
            self.span.start as usize..self.span.start as usize + self.inside()
        } else {
            0..0
        }
    }
}
