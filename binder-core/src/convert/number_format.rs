//! Numbers with grouping and decimal separators.

use std::num::NonZero;

use super::{FormatContext, Formatter, Printing, Writer};
use crate::error::{ConfigError, ConfigFault, FormatError};
use crate::hints::locale::{self, Separators, Subtags};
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
pub struct NumberFormat {
    /// `None` follows the locale.
    fixed: Option<Separators>,
    is_lenient: bool,
}

/// The languages in which a point or comma may mean something else beside other digits than 0 to
/// 9: Khmer has `12,345.6` but `១២.៣៤៥,៦`.
const SEPARATORS_VARY_WITH_DIGITS: [&str; 4] = ["km", "mn", "ms", "oc"];

/// An exponent that changes nothing. It marks the point before it as a decimal one, in any locale.
const PORTABLE_SUFFIX: &str = "e0";

#[derive(Debug, thiserror::Error)]
enum NumberFault {
    #[error("not digits with this format's separators in their places")]
    Misplaced,
    #[error("the separator may mark decimals or thousands, and the locale does not say which")]
    Ambiguous,
}

impl NumberFormat {
    /// Follows [`Hints::number_locale`](crate::Hints::number_locale), with the separators of CLDR.
    ///
    /// With no locale, there is a decimal point and no grouping. So it is with one that CLDR
    /// lacks, but there `12.345` is refused, since it may mean twelve or twelve thousand.
    pub const fn localized() -> Self {
        Self { fixed: None, is_lenient: false }
    }

    /// The same separators in every locale. They must differ, and be no digit, letter or sign.
    pub fn fixed(grouping: Option<char>, decimal: char) -> Result<Self, ConfigError> {
        let separators = Separators::new(grouping, decimal);
        if !separators.are_distinct() {
            let requirement = "needs two different separators that are no digit, letter or sign";
            return Err(
                ConfigFault::OutOfRange { setting: "NumberFormat::fixed", requirement }.into()
            );
        }
        Ok(Self { fixed: Some(separators), is_lenient: false })
    }

    /// Also takes points, commas and spaces as other locales use them, where only one number fits.
    ///
    /// ```
    /// use binder_core::{Converters, NumberFormat};
    ///
    /// let converters = Converters::new().for_type::<f64>(NumberFormat::fixed(None, ',')?.lenient());
    /// assert_eq!(converters.convert::<f64>("1.50")?, 1.5);
    /// assert!(converters.convert::<f64>("1.500").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub const fn lenient(self) -> Self {
        Self { is_lenient: true, ..self }
    }

    /// The separators for a call, which are not always certain.
    fn style(self, context: &FormatContext<'_>, has_other_digits: bool) -> Style {
        let tag = context.number_locale().filter(|tag| self.fixed.is_none() && !tag.is_empty());
        let Some(tag) = tag.map(locale::canonical) else {
            return Style { separators: self.fixed.unwrap_or(Separators::PLAIN), is_certain: true };
        };
        let subtags = Subtags::of(&tag);
        let known = Separators::of(subtags);
        let may_vary = has_other_digits && SEPARATORS_VARY_WITH_DIGITS.contains(&subtags.language);
        Style {
            separators: known.unwrap_or(Separators::PLAIN),
            is_certain: known.is_some() && !may_vary,
        }
    }

    /// Respells a number that Rust printed.
    pub(super) fn write(self, plain: &str, context: &FormatContext<'_>) -> String {
        match (context.printing, self.fixed) {
            (Printing::Portable, None) if plain.contains('.') => [plain, PORTABLE_SUFFIX].concat(),
            (Printing::Portable, None) => plain.to_owned(),
            _ => self.style(context, false).write(plain, context.printing),
        }
    }

    fn read<T: Scalar + Bindable>(
        self,
        text: &str,
        context: &FormatContext<'_>,
    ) -> Result<T, BoxError> {
        if context.is_number() {
            return T::parse(text);
        }
        let plain = self.respell(text, context, T::SHAPE)?;
        T::parse(&plain)
            .map_err(|reason| FormatError::Value { shape: T::SHAPE, plain, reason }.into())
    }

    fn respell(
        self,
        text: &str,
        context: &FormatContext<'_>,
        shape: &Shape,
    ) -> Result<String, FormatError> {
        use NumberFault::{Ambiguous, Misplaced};
        if let Some(number) = text.strip_suffix(PORTABLE_SUFFIX)
            && self.fixed.is_none()
            && number.contains('.')
            && let Some(plain) = Separators::PLAIN.read(number)
        {
            return Ok(plain);
        }
        let style = self.style(context, text.chars().any(|c| !c.is_ascii() && c.is_numeric()));
        // No program writes a whole number as `2.000`, so the point may be a locale's grouping.
        let is_doubtful = context.writer == Writer::Program
            && self.fixed.is_none()
            && context.number_locale().is_none()
            && shape.scalar_kind() == Some(ScalarKind::Integer);
        let mut readings = match style.separators.read(text) {
            Some(plain) if style.is_certain && !is_doubtful => return Ok(plain),
            None if !self.is_lenient => Vec::new(),
            _ => readings(text),
        };
        let (sentence, example, fault) = match (readings.len(), shape.scalar_kind()) {
            (1, _) => return Ok(readings.remove(0)),
            (_, Some(ScalarKind::Integer)) => ("typeMismatch.integer.form", "1234", Misplaced),
            (0, _) => ("typeMismatch.number.form", "1234.5", Misplaced),
            _ => ("typeMismatch.number.ambiguous", "1.2340", Ambiguous),
        };
        let example = style.write(example, context.printing);
        Err(FormatError::Form { sentence, example, reason: fault.into() })
    }
}

#[derive(Clone, Copy, Debug)]
struct Style {
    separators: Separators,
    /// Whether they may settle a text that is another number in another locale.
    is_certain: bool,
}

impl Style {
    fn write(self, plain: &str, printing: Printing) -> String {
        if self.is_certain && printing != Printing::Ungrouped {
            return self.separators.write(plain);
        }
        let text = self.separators.without_grouping().write(plain);
        // A fourth decimal keeps `12.345` from looking like thousands.
        if !self.is_certain && readings(&text).len() > 1 { text + "0" } else { text }
    }
}

/// Each number that `text` may be, as Rust spells it.
fn readings(text: &str) -> Vec<String> {
    let mut readings: Vec<_> =
        Separators::COMMON.iter().filter_map(|other| other.read(text)).collect();
    readings.sort_unstable();
    readings.dedup();
    readings
}

macro_rules! formats {
    ($($number:ty),*) => {$(
        impl Formatter<$number> for NumberFormat {
            fn parse(&self, text: &str, context: &FormatContext<'_>) -> Result<$number, BoxError> {
                self.read(text, context)
            }

            fn print(&self, value: &$number, context: &FormatContext<'_>) -> String {
                self.write(&Scalar::print(value), context)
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
