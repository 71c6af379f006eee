//! Turning text into values and back, through whichever converter is most specific.

mod choices;
mod clean;
mod date_format;
mod formatter;
mod inputs;
mod json;
mod keys;
mod number_format;
mod operands;
mod print;
mod registry;
mod split;
mod walk;

use std::borrow::Cow;

pub(crate) use clean::{clean, is_cleaned, takes_cleaning};
use date_format::DateFormat;
pub(crate) use formatter::Printing;
pub use formatter::{FormatContext, Formatter, formatter};
pub(crate) use inputs::Claim;
pub(crate) use keys::Finder;
pub use number_format::NumberFormat;
pub use registry::Converters;
pub(crate) use walk::{Part, Walker};

use crate::hints::{Hints, Locales};
pub(crate) use crate::model::as_parsed;
use crate::model::types::without_exponent;
use crate::model::{BoxError, Document, Flags, Layout, ScalarKind, Shape, Slot, StrictForm};
use crate::path::{Cursor, Step};

/// The converters and options of one call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion<'a> {
    pub(crate) converters: &'a Converters,
    /// They have the lists of choices.
    pub(crate) hints: &'a Hints,
    pub(crate) context: FormatContext<'a>,
    /// The binder's own locale, in which it spells map keys whatever the call's is.
    pub(crate) key_locales: Option<&'a Locales>,
    pub(crate) ignore_case: bool,
    /// The setting `split_lists`.
    pub(crate) split: Option<char>,
}

/// Who spelled a text, which decides whether the call's locale applies to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Writer {
    #[default]
    Person,
    /// It is a key, a path variable or a header.
    Program,
    /// It arrived as a number, which Rust or JSON spelled.
    Number,
}

/// The outcome of reading text into a slot.
type Parsed = Result<(), BoxError>;

#[derive(Debug, thiserror::Error)]
#[error("no variant has this name")]
struct NoSuchVariant;

#[derive(Debug, thiserror::Error)]
#[error("this type is not written as one piece of text")]
struct NotText;

impl Conversion<'_> {
    /// The same, for text that `writer` spelled.
    #[inline]
    pub(crate) fn written_by(mut self, writer: Writer) -> Self {
        self.context.writer = writer;
        if writer == Writer::Program {
            (self.context.locales, self.context.printing) = (None, Printing::Grouped);
        }
        self
    }

    /// The same, for a map's key. Policy names keys once for all calls.
    fn for_keys(self) -> Self {
        let mut conversion = self.written_by(Writer::Program);
        conversion.context.locales = self.key_locales;
        conversion
    }

    /// What a formatter is told about the value at `at`.
    fn context_at(&self, at: &Cursor<'_>) -> FormatContext<'_> {
        match self.context.printing {
            _ if at.flags.has(Flags::KEY) => {
                let writer = self.context.writer.max(Writer::Program);
                FormatContext { writer, ..FormatContext::default() }
            }
            Printing::Grouped
                if matches!(at.step, Step::Index(_)) && self.declared_separator(at).is_some() =>
            {
                FormatContext { printing: Printing::Ungrouped, ..self.context }
            }
            _ => self.context,
        }
    }

    /// Reads `text` into `out`, as `shape`: the type at `at`, or one inside it.
    #[inline(always)]
    pub(crate) fn parse(
        &self,
        shape: &Shape,
        at: &Cursor<'_>,
        text: &str,
        out: &mut dyn Slot,
    ) -> Parsed {
        if self.converters.is_empty() && !at.flags.has(Flags::CONVERTS) {
            self.parse_built_in(shape, text, out)
        } else {
            self.parse_by_precedence(shape, at, text, out)
        }
    }

    #[inline(never)]
    fn parse_by_precedence(
        &self,
        shape: &Shape,
        at: &Cursor<'_>,
        text: &str,
        out: &mut dyn Slot,
    ) -> Parsed {
        if shape.own_choices().is_some() {
            return self.parse_choice(shape, text, out);
        }
        if let Some(formatter) = self.converters.at_path(shape, at) {
            return formatter.parse(text, &self.context_at(at), out);
        }
        let text = match self.converters.text_at_path(at) {
            Some(formatter) => Cow::Owned(formatter.parse(text, &self.context_at(at))?),
            None => Cow::Borrowed(text),
        };
        if let Some(converter) = field_converter(shape, at) {
            return (converter.parse)(&text, out);
        }
        if let Some(format) = DateFormat::of(shape, at) {
            return match self.context.is_number().then(|| without_exponent(&text)).flatten() {
                Some(digits) => format.parse(&digits, out),
                None => format.parse(&text, out),
            };
        }
        match self.converters.of_type(shape) {
            Some(formatter) => formatter.parse(&text, &self.context_at(at), out),
            None => self.parse_built_in(shape, &text, out),
        }
    }

    #[inline(always)]
    fn parse_built_in(&self, shape: &Shape, text: &str, out: &mut dyn Slot) -> Parsed {
        match &shape.layout {
            Layout::Scalar(scalar) => match scalar.strict {
                StrictForm::Opaque(opaque) => (opaque.read)(Document::untyped(text), out),
                _ => (scalar.parse)(text, out),
            },
            Layout::Choice(record) => {
                let variant = record.choose(text, self.ignore_case).ok_or(NoSuchVariant)?;
                record.put_unit(variant, out);
                Ok(())
            }
            _ => Err(NotText.into()),
        }
    }

    /// Whether a registered converter reads `shape`, which is not a leaf, from one text.
    #[inline]
    pub(crate) fn reads_whole(&self, shape: &Shape, at: &Cursor<'_>) -> bool {
        !self.converters.is_empty()
            && (self.converters.at_path(shape, at).is_some()
                || self.converters.of_type(shape).is_some())
            && !shape.holds_choices()
    }

    /// Whether the value at `at` is read from one text, by its type or by a converter.
    pub(crate) fn is_one_text(&self, at: &Cursor<'_>) -> bool {
        at.is_json()
            || at.shape.self_and_inner().any(|inner| inner.is_leaf() || self.reads_whole(inner, at))
    }

    /// Whether a form draws it as a file input: it is a file, or a list of them.
    pub(crate) fn is_file_input(&self, at: &Cursor<'_>) -> bool {
        let control = match &at.shape.innermost().layout {
            Layout::List(list) if !self.is_one_text(at) => list.element,
            _ => at.shape,
        };
        control.scalar_kind() == Some(ScalarKind::File)
    }

    /// Whether a converter for any type is registered at `at`.
    pub(crate) fn rewrites_text(&self, at: &Cursor<'_>) -> bool {
        self.converters.text_at_path(at).is_some()
    }

    /// Whether anything but its type decides how the value at `at` is spelled.
    pub(crate) fn is_custom(&self, at: &Cursor<'_>) -> bool {
        at.opened().flags.has(Flags::CONVERTS)
            || at.is_json()
            || self.rewrites_text(at)
            || at.shape.self_and_inner().any(|inner| self.reads_whole(inner, at))
    }
}

fn field_converter(shape: &Shape, at: &Cursor<'_>) -> Option<crate::model::FieldConverter> {
    at.owner?.converter.filter(|_| shape.is_leaf())
}

/// Trims everything but text, characters and what serde reads, and those too under `#[bind(trim)]`.
#[inline]
pub(crate) fn trim_for_type<'t>(shape: &Shape, at: &Cursor<'_>, text: &'t str) -> &'t str {
    let keeps_spaces = matches!(shape.scalar_kind(), Some(ScalarKind::Text | ScalarKind::Char))
        || shape.innermost().as_opaque().is_some();
    if keeps_spaces && !at.flags.has(Flags::TRIM) { text } else { trim(text) }
}

/// `str::trim`, without decoding characters when both ends are visible ASCII.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    if has_visible_ends(text) { text } else { text.trim() }
}

/// Whether there is plainly nothing to trim.
#[inline(always)]
pub(crate) fn has_visible_ends(text: &str) -> bool {
    let is_visible = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    is_visible(text.as_bytes().first()) && is_visible(text.as_bytes().last())
}
