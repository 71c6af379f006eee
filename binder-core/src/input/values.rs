//! The input of one call: all its text in one buffer, and a flat list of entries that point into it.

use std::fmt::{self, Write};
use std::ops::Range;

use super::embedded::Embedded;
use super::{Dialect, Entry, NameKind, Object, Sent, Span, Value, ValueKind};
use crate::model::Source;
use crate::path::reserve_entries;

/// Named values to bind, in the order they were sent.
///
/// Pairs, maps and iterators convert into it, [`from_urlencoded`](Self::from_urlencoded) reads a
/// form, and any self-describing serde format deserializes into it.
///
/// ```
/// use binder_core::{Bindable, Binder, Values};
///
/// #[derive(Bindable)]
/// struct Server {
///     host: String,
///     port: u16,
/// }
///
/// let file: Values = serde_json::from_str(r#"{"host": "localhost", "port": 80}"#)?;
/// let values = file.overlay([("port", "8080")]);
///
/// let server = Binder::<Server>::new().construct(values).into_result()?;
/// assert_eq!((server.host.as_str(), server.port), ("localhost", 8080));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Values {
    pub(super) text: String,
    /// In document order: a list or map is followed by everything inside it.
    pub(super) entries: Vec<Entry>,
    pub(super) objects: Vec<Object>,
    /// The entries that count against the limit: all but lists and maps with something inside.
    pub(super) count: usize,
    /// What [`narrow`](Self::narrow) took off the names.
    pub(super) prefix: String,
    pub(super) top_layer: u16,
    /// The dialect of the values that are pushed from now on.
    pub(super) dialect: Dialect,
    /// No value's dialect is stricter.
    pub(super) strictest: Dialect,
    /// Whether the values are a form's, perhaps beside pairs such as a route's variables.
    pub(super) is_form: bool,
    /// Set when the text outgrew 32-bit offsets. A binder then refuses the call.
    pub(super) overflowed: bool,
    /// Whether the values are the members of one document's object, with nothing added.
    pub(super) is_one_object: bool,
    pub(super) embedded: Option<Box<Embedded>>,
}

impl Values {
    pub(crate) const MAX_TEXT: usize = u32::MAX as usize;

    /// No values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a value. The name is a path such as `items[0].qty`, and may repeat.
    pub fn push(&mut self, name: impl AsRef<str>, value: impl Into<Value>) {
        self.is_one_object = false;
        let name = self.store(name.as_ref());
        self.push_value(name, NameKind::Path, value.into());
    }

    /// Turns on the conventions of HTML forms: `_x` markers, `!x` defaults, blank options as
    /// `None`, and CRLF as LF.
    #[must_use]
    #[inline]
    pub fn into_form(self) -> Self {
        self.into_dialect(Dialect::Form)
    }

    /// Binds as `serde_json` reads: a value must have its field's type, every key is literal, and
    /// only an `Option` or a field with a default may be missing. Every error is still reported.
    ///
    /// ```
    /// use binder_core::{Bindable, Binder, Values};
    ///
    /// #[derive(Bindable)]
    /// struct Post {
    ///     title: String,
    ///     tags: Vec<String>,
    /// }
    ///
    /// let values: Values = serde_json::from_str(r#"{"title": 12, "tags": "a"}"#)?;
    /// let binder = Binder::<Post>::new();
    /// assert_eq!(binder.construct(&values).result().error_count(), 0);
    /// assert_eq!(binder.construct(values.into_strict()).result().error_count(), 2);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[must_use]
    pub fn into_strict(self) -> Self {
        self.into_dialect(Dialect::Strict)
    }

    #[inline]
    fn into_dialect(mut self, dialect: Dialect) -> Self {
        (self.dialect, self.strictest) = (dialect, dialect);
        self.is_form = dialect == Dialect::Form;
        self.apply_dialect(0);
        self
    }

    /// Merges in `stronger`, which wins wherever both name the same field, in any spelling.
    ///
    /// Structs and maps merge field by field. A list sent as a whole replaces the weaker one.
    #[must_use]
    pub fn overlay(mut self, stronger: impl Into<Self>) -> Self {
        let stronger = stronger.into();
        let base = self.top_layer.saturating_add(1);
        self.top_layer = base.saturating_add(stronger.top_layer);
        self.is_one_object = match (self.entries.is_empty(), stronger.entries.is_empty()) {
            (true, _) => stronger.is_one_object,
            (_, is_empty) => is_empty && self.is_one_object,
        };
        self.is_form = (self.is_form || stronger.is_form)
            && self.strictest.max(stronger.strictest) < Dialect::Document;
        self.append(stronger, base);
        self
    }

    /// Says which part of a request all these values came from, for fields with
    /// `#[bind(from = "...")]`. Values with no source may bind to any field.
    #[must_use]
    pub fn with_source(mut self, source: Source) -> Self {
        for entry in &mut self.entries {
            entry.sent.source = Some(source);
        }
        self
    }

    /// The text of the first value with exactly this name, in the strongest layer that has one.
    pub fn get(&self, name: &str) -> Option<&str> {
        let named = self.visible().filter(|entry| self.text(entry.name) == name);
        let strongest = named.min_by_key(|entry| std::cmp::Reverse(entry.sent.layer))?;
        self.text_of(&strongest.sent)
    }

    /// Each top-level name with its text. Nulls, lists, maps and objects have no text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.visible().map(|entry| (self.text(entry.name), self.text_of(&entry.sent)))
    }

    /// The number of values, counting those inside lists and maps.
    pub fn len(&self) -> usize {
        self.count - (self.top_level().count() - self.visible().count())
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.visible().next().is_none()
    }

    /// The number of values, hidden ones included.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.count
    }

    /// The same without those that came in documents.
    #[inline]
    pub(crate) fn size_outside_documents(&self) -> usize {
        if self.strictest < Dialect::Document {
            return self.count;
        }
        let outside =
            self.top_level().filter(|&at| self.entries[at].sent.dialect < Dialect::Document);
        let entries = outside.flat_map(|at| &self.entries[at..self.inside(at).end]);
        entries.filter(|it| it.sent.dialect < Dialect::Document && it.sent.inside() == 0).count()
    }

    /// The dialect that decides what may be missing.
    #[inline]
    pub(crate) fn strictest(&self) -> Dialect {
        self.strictest
    }

    #[inline]
    pub(crate) fn has_layers(&self) -> bool {
        self.top_layer > 0
    }

    /// Whether silence may come from an input that a page has disabled.
    pub(crate) fn is_form(&self) -> bool {
        self.is_form
    }

    /// No values yet. Those that are pushed are a document's, until [`Self::end_document`].
    pub(super) fn begin_document() -> Self {
        Self { dialect: Dialect::Document, strictest: Dialect::Document, ..Self::new() }
    }

    pub(super) fn end_document(self) -> Self {
        let is_one_object = self.entries.first().is_some_and(|it| it.name_kind == NameKind::Path);
        Self { dialect: Dialect::Pairs, is_one_object, ..self }
    }

    /// The bytes of all names and texts.
    pub(crate) fn text_len(&self) -> usize {
        self.text.len()
    }

    /// One value for the target as a whole.
    pub(crate) fn whole(value: Value) -> Self {
        let mut values = Self::new();
        values.push_value(Span::default(), NameKind::Unnamed, value);
        values
    }

    pub(super) fn list(elements: impl Iterator<Item = Value>) -> Self {
        let mut values = Self::new();
        let list = values.begin(Span::default(), NameKind::Unnamed, ValueKind::List);
        for element in elements {
            values.push_value(Span::default(), NameKind::Unnamed, element);
        }
        values.end(list);
        values
    }

    #[inline(always)]
    pub(crate) fn text(&self, span: Span) -> &str {
        // Unlike indexing by a range, this is always inlined.
        self.text.split_at(span.end as usize).0.split_at(span.start as usize).1
    }

    /// The text that spans point into, for matching that need not mind character boundaries.
    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    #[inline]
    pub(crate) fn text_of(&self, sent: &Sent) -> Option<&str> {
        sent.has_text().then(|| self.text(sent.span))
    }

    /// The span of `part`, which must be a slice of this input's text.
    #[inline]
    pub(crate) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    pub(crate) fn object(&self, sent: &Sent) -> Option<&Object> {
        (sent.kind == ValueKind::Object).then(|| &self.objects[sent.span.end as usize])
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    /// The indexes of the entries in `range` that are not inside another in it.
    #[inline]
    pub(super) fn siblings(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let (entries, mut next) = (&self.entries[..range.end], range.start);
        std::iter::from_fn(move || {
            let index = next;
            next += 1 + entries.get(index)?.sent.inside();
            Some(index)
        })
    }

    pub(super) fn top_level(&self) -> impl Iterator<Item = usize> {
        self.siblings(0..self.sent_len())
    }

    /// The number of entries that were sent, which excludes those of embedded documents.
    #[inline]
    pub(crate) fn sent_len(&self) -> usize {
        self.embedded.as_ref().map_or(self.entries.len(), |embedded| embedded.start)
    }

    /// The range of the entries inside a list or map, at any depth.
    pub(crate) fn inside(&self, index: usize) -> Range<usize> {
        index + 1..index + 1 + self.entries[index].sent.inside()
    }

    /// The indexes of the entries directly inside a list or map.
    pub(crate) fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        self.siblings(self.inside(index))
    }

    fn visible(&self) -> impl Iterator<Item = &Entry> {
        let entries = self.top_level().map(|index| &self.entries[index]);
        // A name that only an unusual marker prefix would make relevant stays out of sight.
        entries.filter(|entry| match entry.name_kind {
            NameKind::Prefixed(prefix_len) => {
                prefix_len == 1 && self.text(entry.name).starts_with(['_', '!'])
            }
            _ => true,
        })
    }

    pub(super) fn reserve(&mut self, values: usize) {
        const TYPICAL_PAIR_BYTES: usize = 32;
        self.entries.reserve(values);
        self.text.reserve(values.saturating_mul(TYPICAL_PAIR_BYTES));
    }

    #[inline]
    pub(super) fn store(&mut self, text: &str) -> Span {
        self.store_with(|buffer| buffer.push_str(text))
    }

    pub(super) fn store_display(&mut self, value: impl fmt::Display) -> Span {
        // Writing to a `String` cannot fail.
        self.store_with(|buffer| _ = write!(buffer, "{value}"))
    }

    #[inline]
    fn store_with(&mut self, write: impl FnOnce(&mut String)) -> Span {
        let start = self.text.len();
        write(&mut self.text);
        if self.text.len() > Self::MAX_TEXT {
            self.text.truncate(start);
            self.overflowed = true;
        }
        Span::new(start, self.text.len())
    }

    #[inline]
    pub(super) fn push_entry(
        &mut self,
        name: Span,
        name_kind: NameKind,
        kind: ValueKind,
        span: Span,
    ) {
        let sent = Sent { layer: self.top_layer, ..Sent::new(kind, span, self.dialect) };
        self.entries.push(Entry { name, name_kind, sent });
        self.count += 1;
    }

    pub(super) fn push_value(&mut self, name: Span, name_kind: NameKind, value: Value) {
        let index = self.entries.len();
        let (kind, span) = match value {
            Value::Null => (ValueKind::Null, Span::default()),
            Value::Bool(value) => {
                (ValueKind::Bool, self.store(if value { "true" } else { "false" }))
            }
            Value::Number(number) if number.may_be_rounded() => {
                (ValueKind::Rounded, self.store_display(number))
            }
            Value::Number(number) => (ValueKind::Number, self.store_display(number)),
            Value::Text(text) => (ValueKind::Text, self.store(&text)),
            Value::Object(object) => {
                self.objects.push(object);
                (ValueKind::Object, Span::new(0, self.objects.len() - 1))
            }
            Value::Structure(structure) => {
                self.append(*structure.0, self.top_layer);
                if let Some(entry) = self.entries.get_mut(index) {
                    (entry.name, entry.name_kind) = (name, name_kind);
                }
                return self.apply_dialect(index);
            }
        };
        self.push_entry(name, name_kind, kind, span);
        self.apply_dialect(index);
    }

    /// Starts a list or map. The entries pushed until [`end`](Self::end) are inside it.
    pub(super) fn begin(&mut self, name: Span, name_kind: NameKind, kind: ValueKind) -> usize {
        self.push_entry(name, name_kind, kind, Span::default());
        self.entries.len() - 1
    }

    pub(super) fn end(&mut self, index: usize) {
        let inside = self.entries.len() - index - 1;
        self.entries[index].sent.span = Span::new(0, inside);
        self.count -= usize::from(inside > 0);
    }

    pub(super) fn append(&mut self, other: Self, base_layer: u16) {
        let offset = self.store(&other.text).start;
        self.overflowed |= other.overflowed;
        if self.overflowed {
            return;
        }
        let shift = |span: Span| Span { start: span.start + offset, end: span.end + offset };
        let first_object = self.objects.len();
        reserve_entries(&mut self.entries, other.entries.len());
        self.entries.extend(other.entries.into_iter().map(|mut entry| {
            entry.name = shift(entry.name);
            entry.sent.layer = entry.sent.layer.saturating_add(base_layer);
            if entry.sent.has_text() {
                entry.sent.span = shift(entry.sent.span);
            } else if entry.sent.kind == ValueKind::Object {
                entry.sent.span = Span::new(0, entry.sent.span.end as usize + first_object);
            }
            entry
        }));
        self.objects.extend(other.objects);
        self.count += other.count;
        self.strictest = self.strictest.max(other.strictest);
        if self.prefix.is_empty() {
            self.prefix = other.prefix;
        }
    }

    /// If this is a form or is strict, marks the entries from `first` on as its own.
    #[inline]
    pub(super) fn apply_dialect(&mut self, first: usize) {
        match self.dialect {
            Dialect::Form => self.apply_form_conventions(first),
            Dialect::Strict => {
                for entry in &mut self.entries[first..] {
                    entry.sent.dialect = Dialect::Strict;
                    if entry.name_kind == NameKind::Path {
                        entry.name_kind = NameKind::Literal;
                    }
                }
            }
            Dialect::Pairs | Dialect::Document => {}
        }
    }

    /// Turns CRLF into LF.
    #[inline]
    fn apply_form_conventions(&mut self, first: usize) {
        for index in first..self.entries.len() {
            let mut entry = self.entries[index];
            // A browser rewrites the line breaks in names too.
            entry.name = self.with_plain_line_ends(entry.name);
            if entry.sent.kind == ValueKind::Text {
                entry.sent.span = self.with_plain_line_ends(entry.sent.span);
            }
            entry.sent.dialect = Dialect::Form;
            self.entries[index] = entry;
        }
    }

    fn with_plain_line_ends(&mut self, span: Span) -> Span {
        let text = self.text(span);
        if text.contains("\r\n") { self.store(&text.replace("\r\n", "\n")) } else { span }
    }
}

/// Shows only how each name starts: which values and keys are secret is not known until they are
/// bound.
impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = |(name, _): (&str, _)| match name.split_once(['.', '[']) {
            Some((first, _)) => format!("{first}\u{2026}"),
            None => name.to_owned(),
        };
        f.write_str("Values ")?;
        f.debug_list().entries(self.iter().map(start)).finish()
    }
}
