//! The length of a text or a collection.

use binder_core::__private::{Collection, Html, Trial, Verdict};

use super::{Text, quoting};

/// What the length of a text is counted in.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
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
pub struct Limits(pub Option<usize>, pub Option<usize>);

/// The sentences for too few, too many, either, and not exactly so many.
type Sentences = [&'static str; 4];

const CHARACTERS: &Sentences = &["length.min", "length.max", "length.between", "length.equal"];
const BYTES: &Sentences =
    &["length.bytes.min", "length.bytes.max", "length.bytes.between", "length.bytes.equal"];
const ITEMS: &Sentences =
    &["length.items.min", "length.items.max", "length.items.between", "length.items.equal"];

impl Limits {
    #[inline]
    fn admit(self, length: usize) -> bool {
        self.0.is_none_or(|min| length >= min) && self.1.is_none_or(|max| length <= max)
    }

    #[cold]
    fn broken(self, trial: &Trial<'_>, [few, many, between, equal]: &Sentences) -> Verdict {
        let sentence = match self {
            Self(_, None) => few,
            Self(None, _) => many,
            Self(min, max) if min == max => equal,
            _ => between,
        };
        quoting(trial, sentence, [("min", self.0.map(Into::into)), ("max", self.1.map(Into::into))])
    }

    /// A browser counts UTF-16, which is never more than bytes and never less than graphemes.
    #[cold]
    fn describe(self, html: &Html, unit: Unit) {
        if let Some(min) = self.0.filter(|min| *min > 0) {
            html.set("required", "");
            if !matches!(unit, Unit::Bytes) {
                html.set("minlength", min);
            }
        }
        if let (Some(max), Unit::Chars | Unit::Bytes | Unit::Utf16) = (self.1, unit) {
            html.set("maxlength", max);
        }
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
    fn check(trial: &Trial<'_>, value: Option<&Self>, limits: Limits) -> Verdict;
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
    fn check(trial: &Trial<'_>, value: Option<&Self>, limits: Limits) -> Verdict {
        length_in(trial, value, limits, Unit::Chars)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Collection> HasLength<AsCollection> for T {
    fn check(trial: &Trial<'_>, value: Option<&Self>, limits: Limits) -> Verdict {
        if limits.admit(value?.view().count()) { None } else { limits.broken(trial, ITEMS) }
    }
}

/// Has so many characters or elements.
#[inline]
pub fn length<As, T: HasLength<As>>(
    trial: &Trial<'_>,
    value: Option<&T>,
    limits: Limits,
) -> Verdict {
    T::check(trial, value, limits)
}

/// Is text of so many units.
#[inline]
pub fn length_in(
    trial: &Trial<'_>,
    value: Option<&impl Text>,
    limits: Limits,
    unit: Unit,
) -> Verdict {
    if let Some(html) = trial.html() {
        limits.describe(html, unit);
    }
    let text = value?.text();
    let passes = match unit {
        // A character is one to four bytes, which settles most texts without counting.
        Unit::Chars => {
            (limits.admit(text.len()) && limits.admit(text.len().div_ceil(4)))
                || limits.admit(text.chars().count())
        }
        Unit::Bytes => limits.admit(text.len()),
        Unit::Utf16 => limits.admit(text.encode_utf16().count()),
        #[cfg(feature = "graphemes")]
        Unit::Graphemes => {
            limits.admit(unicode_segmentation::UnicodeSegmentation::graphemes(text, true).count())
        }
    };
    match (passes, unit) {
        (true, _) => None,
        (false, Unit::Bytes) => limits.broken(trial, BYTES),
        (false, _) => limits.broken(trial, CHARACTERS),
    }
}
