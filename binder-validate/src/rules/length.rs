//! The length of a text or a collection.

use binder_core::__private::{Collection, RuleContext, Violation};
#[cfg(feature = "graphemes")]
use unicode_segmentation::UnicodeSegmentation;

use super::{Text, violation_with};

/// What the length of a text is counted in. Unlike `LengthUnit`, it depends on the features.
#[derive(Clone, Copy, Debug)]
pub enum TextUnit {
    /// Unicode scalar values.
    Chars,
    /// Bytes of UTF-8.
    Bytes,
    /// Code units of UTF-16, as JavaScript and Java count.
    Utf16,
    /// What a reader sees as one character.
    #[cfg(feature = "graphemes")]
    Graphemes,
}

/// The least and the greatest length.
#[derive(Clone, Copy, Debug)]
pub struct LengthBounds(pub Option<usize>, pub Option<usize>);

/// The sentences for too few, too many, either, and not exactly so many.
type Sentences = [&'static str; 4];

const CHARACTERS: &Sentences = &["length.min", "length.max", "length.between", "length.equal"];
const BYTES: &Sentences =
    &["length.bytes.min", "length.bytes.max", "length.bytes.between", "length.bytes.equal"];
const ITEMS: &Sentences =
    &["length.items.min", "length.items.max", "length.items.between", "length.items.equal"];

impl LengthBounds {
    #[inline]
    fn contains(self, length: usize) -> bool {
        self.0.is_none_or(|min| length >= min) && self.1.is_none_or(|max| length <= max)
    }

    #[cold]
    fn violation(
        self,
        cx: &RuleContext<'_>,
        [few, many, between, equal]: &Sentences,
    ) -> Option<Violation> {
        let sentence = match self {
            Self(_, None) => few,
            Self(None, _) => many,
            Self(min, max) if min == max => equal,
            _ => between,
        };
        violation_with(
            cx,
            sentence,
            [("min", self.0.map(Into::into)), ("max", self.1.map(Into::into))],
        )
    }
}

/// A type that has a length. `As` keeps the impls apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`length` needs text or a collection, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "for the size of a number, use `range`"
)]
pub trait HasLength<As> {
    /// Applies the rule.
    fn check(cx: &RuleContext<'_>, value: Option<&Self>, bounds: LengthBounds)
    -> Option<Violation>;
}

/// Counted in characters.
#[derive(Debug)]
pub struct AsText;

/// Counted in elements.
#[derive(Debug)]
pub struct AsCollection;

#[diagnostic::do_not_recommend]
impl<T: Text> HasLength<AsText> for T {
    #[inline]
    fn check(
        cx: &RuleContext<'_>,
        value: Option<&Self>,
        bounds: LengthBounds,
    ) -> Option<Violation> {
        length_in(cx, value, bounds, TextUnit::Chars)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Collection> HasLength<AsCollection> for T {
    fn check(
        cx: &RuleContext<'_>,
        value: Option<&Self>,
        bounds: LengthBounds,
    ) -> Option<Violation> {
        if bounds.contains(value?.view().count()) { None } else { bounds.violation(cx, ITEMS) }
    }
}

/// Has so many characters or elements.
#[inline]
pub fn length<As, T: HasLength<As>>(
    cx: &RuleContext<'_>,
    value: Option<&T>,
    bounds: LengthBounds,
) -> Option<Violation> {
    T::check(cx, value, bounds)
}

/// Is text of so many units.
#[inline]
pub fn length_in(
    cx: &RuleContext<'_>,
    value: Option<&impl Text>,
    bounds: LengthBounds,
    unit: TextUnit,
) -> Option<Violation> {
    let text = value?.text();
    let passes = match unit {
        // A character is one to four bytes, which settles most texts without counting.
        TextUnit::Chars => {
            (bounds.contains(text.len()) && bounds.contains(text.len().div_ceil(4)))
                || bounds.contains(text.chars().count())
        }
        TextUnit::Bytes => bounds.contains(text.len()),
        TextUnit::Utf16 => bounds.contains(text.encode_utf16().count()),
        #[cfg(feature = "graphemes")]
        TextUnit::Graphemes => bounds.contains(text.graphemes(true).count()),
    };
    match (passes, unit) {
        (true, _) => None,
        (false, TextUnit::Bytes) => bounds.violation(cx, BYTES),
        (false, _) => bounds.violation(cx, CHARACTERS),
    }
}
