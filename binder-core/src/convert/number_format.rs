//! Numbers with grouping and decimal separators.

use std::num::NonZero;

use super::{FormatContext, Formatter};
use crate::error::{ConfigError, ConfigFault, FormatError};
use crate::hints::locale;
use crate::model::{Bindable, BoxError, Scalar, ScalarKind, Shape};

/// A [`Formatter`] for integers, floats and `Decimal`, as people write them: `1.234,5`.
///
/// Grouping is optional in input, but where it is used each group must have its size. So `1,50`
/// is 1.5 or an error, and never 150. Nothing is rounded on the way in or out.
///
/// ```
/// use binder_core::{Bindable, Binder, Hints, NumberFormat};
///
/// #[derive(Bindable)]
/// struct Parcel {
///     weight: f64,
/// }
///
/// let binder = Binder::<Parcel>::builder().convert::<f64>(NumberFormat::localized()).build()?;
/// let [german, english] = ["de", "en"].map(|tag| Hints::new().with_locale(tag));
///
/// assert_eq!(binder.construct_with([("weight", "1,50")], &german).into_result()?.weight, 1.5);
/// assert!(binder.construct_with([("weight", "1,50")], &english).result().has_errors());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NumberFormat(Option<Style>);

#[derive(Clone, Copy, Debug)]
struct Style {
    grouping: Option<char>,
    decimal: char,
    /// The digits in each group but the last, which has three: two in India.
    group_size: usize,
}

#[derive(Debug, thiserror::Error)]
#[error("not digits with this format's separators in their places")]
struct Misplaced;

impl NumberFormat {
    /// Follows the locale in the call's [`Hints`](crate::Hints). With none, or one that it does
    /// not know, there is a decimal point and no grouping.
    pub const fn localized() -> Self {
        Self(None)
    }

    /// The same separators in every locale. They must differ, and be no digit, letter or sign.
    pub fn fixed(grouping: Option<char>, decimal: char) -> Result<Self, ConfigError> {
        let style = Style::new(grouping, decimal);
        let is_taken = |c: char| c.is_alphanumeric() || matches!(c, '+' | '-' | MINUS);
        if style.groups_with(decimal) || grouping.is_some_and(is_taken) || is_taken(decimal) {
            let requirement = "needs two different separators that are no digit, letter or sign";
            return Err(
                ConfigFault::OutOfRange { setting: "NumberFormat::fixed", requirement }.into()
            );
        }
        Ok(Self(Some(style)))
    }

    fn style(self, context: &FormatContext<'_>) -> Style {
        self.0
            .unwrap_or_else(|| Style::of(&locale::canonical(context.locale().unwrap_or_default())))
    }

    fn read<T: Scalar + Bindable>(
        self,
        text: &str,
        context: &FormatContext<'_>,
    ) -> Result<T, BoxError> {
        if context.is_number() {
            return T::parse(text);
        }
        let style = self.style(context);
        let plain = style.plain(text).ok_or_else(|| style.refusal(T::SHAPE))?;
        T::parse(&plain)
            .map_err(|reason| FormatError::Value { shape: T::SHAPE, plain, reason }.into())
    }
}

const MINUS: char = '\u{2212}';

impl Style {
    const fn new(grouping: Option<char>, decimal: char) -> Self {
        Self { grouping, decimal, group_size: 3 }
    }

    fn of(tag: &str) -> Self {
        let region = tag.split('-').skip(1).find(|part| part.len() == 2 || *part == "419");
        match (locale::language(tag), region.unwrap_or_default()) {
            ("de" | "it", "CH" | "LI") => Self::new(Some('’'), '.'),
            ("en", "IN") | ("hi", _) => Self { group_size: 2, ..Self::new(Some(','), '.') },
            ("fr", _) => Self::new(Some('\u{202f}'), ','),
            ("de", "AT")
            | ("en", "ZA")
            | ("es", "CR")
            | ("pt", "PT")
            | (
                "bg" | "cs" | "et" | "fi" | "hu" | "lt" | "lv" | "nb" | "nn" | "no" | "pl" | "ru"
                | "sk" | "sv" | "uk",
                _,
            ) => Self::new(Some('\u{a0}'), ','),
            (
                "es",
                "419" | "CU" | "DO" | "GT" | "HN" | "MX" | "NI" | "PA" | "PE" | "PR" | "SV" | "US",
            )
            | ("en" | "he" | "ja" | "ko" | "ms" | "th" | "zh", _) => Self::new(Some(','), '.'),
            (
                "ca" | "da" | "de" | "el" | "es" | "hr" | "id" | "it" | "nl" | "pt" | "ro" | "sl"
                | "sr" | "tr" | "vi",
                _,
            ) => Self::new(Some('.'), ','),
            _ => Self::new(None, '.'),
        }
    }

    /// Keyboards have neither the narrow space nor the curly apostrophe, so look-alikes count.
    fn groups_with(self, c: char) -> bool {
        self.grouping.is_some_and(|own| {
            let both_in = |set: &str| set.contains(own) && set.contains(c);
            own == c || both_in(" \u{a0}\u{202f}\u{2009}") || both_in("'’")
        })
    }

    /// Respells a number as Rust reads it.
    fn plain(self, text: &str) -> Option<String> {
        let sign = if text.starts_with(['-', MINUS]) { "-" } else { "" };
        let unsigned = text.strip_prefix(['+', '-', MINUS]).unwrap_or(text);
        let (whole, fraction) = match unsigned.split_once(self.decimal) {
            Some(("", fraction)) => ("0", Some(fraction)),
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (unsigned, None),
        };
        let groups: Vec<_> =
            whole.split(|c| self.groups_with(c)).map(digits).collect::<Option<_>>()?;
        if let [first, middle @ .., last] = &groups[..] {
            // A leading zero marks `0,500` as a fraction in another locale.
            let is_regular = first.len() <= self.group_size
                && !first.starts_with('0')
                && middle.iter().all(|group| group.len() == self.group_size)
                && last.len() == 3;
            is_regular.then_some(())?;
        }
        Some(match fraction {
            Some(fraction) => format!("{sign}{}.{}", groups.concat(), digits(fraction)?),
            None => format!("{sign}{}", groups.concat()),
        })
    }

    /// Respells a number that Rust printed.
    fn write(self, plain: &str) -> String {
        let unsigned = plain.trim_start_matches('-');
        let (whole, rest) =
            unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        let mut text = plain[..plain.len() - unsigned.len()].to_owned();
        for (position, digit) in whole.char_indices() {
            let left = whole.len() - position;
            let starts_group =
                position > 0 && left >= 3 && (left - 3).is_multiple_of(self.group_size);
            text.extend(self.grouping.filter(|_| starts_group));
            text.push(digit);
        }
        text.extend(rest.chars().map(|c| if c == '.' { self.decimal } else { c }));
        text
    }

    fn refusal(self, shape: &Shape) -> FormatError {
        let (sentence, example) = match shape.scalar_kind() {
            Some(ScalarKind::Integer) => ("typeMismatch.integer.form", "1234"),
            _ => ("typeMismatch.number.form", "1234.5"),
        };
        FormatError::Form { sentence, example: self.write(example), reason: Misplaced.into() }
    }
}

/// One or more ASCII, Arabic, Persian, Devanagari or full-width digits, as ASCII.
fn digits(text: &str) -> Option<String> {
    const ZEROS: [char; 5] = ['0', '\u{660}', '\u{6f0}', '\u{966}', '\u{ff10}'];
    let ascii = |c: char| {
        ZEROS.iter().find_map(|&zero| char::from_digit(u32::from(c).checked_sub(zero.into())?, 10))
    };
    text.chars().map(ascii).collect::<Option<String>>().filter(|digits| !digits.is_empty())
}

macro_rules! formats {
    ($($number:ty),*) => {$(
        impl Formatter<$number> for NumberFormat {
            fn parse(&self, text: &str, context: &FormatContext<'_>) -> Result<$number, BoxError> {
                self.read(text, context)
            }

            fn print(&self, value: &$number, context: &FormatContext<'_>) -> String {
                self.style(context).write(&Scalar::print(value))
            }
        }
    )*};
}

macro_rules! formats_integers {
    ($($integer:ty)*) => {
        formats!($($integer, NonZero<$integer>),*);
    };
}

formats_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
formats!(f32, f64);
#[cfg(feature = "rust_decimal")]
formats!(rust_decimal::Decimal);
