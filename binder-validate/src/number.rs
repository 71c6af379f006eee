//! Numbers of any type, and the literals that rules compare them with.

use std::cmp::Ordering;
use std::num::NonZero;

use binder_core::Argument;

/// A type that number literals in `range`, `one_of` and `multiple_of` fit: an integer, a `NonZero`,
/// a float, or with the feature `rust_decimal` a `Decimal`.
///
/// Name it as the bound of a generic field. It cannot be implemented outside this crate.
///
/// ```
/// use binder_core::{Bindable, Binder};
/// use binder_validate::Number;
///
/// #[derive(Bindable)]
/// struct Reading<T: Number> {
///     #[check(range(min = 0, max = 100))]
///     percent: T,
/// }
///
/// assert!(Binder::new().validate(&Reading { percent: 100.5 }).has_errors());
/// assert!(!Binder::new().validate(&Reading { percent: 100_u8 }).has_errors());
/// ```
#[diagnostic::on_unimplemented(
    message = "this rule needs a number, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "for `Decimal`, turn on the feature `rust_decimal` of `binder-validate`"
)]
pub trait Number {
    #[doc(hidden)]
    fn compare(&self, literal: &Literal) -> Option<Ordering>;

    /// `None` for NaN and the infinities.
    #[doc(hidden)]
    fn magnitude(&self) -> Option<Magnitude>;

    #[doc(hidden)]
    fn argument(&self) -> Argument;
}

/// A number as it was written in an attribute: `digits` divided by ten to the power of `scale`.
///
/// The derive keeps `digits` within 96 bits and `scale` within 28, and strips trailing zeros.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    /// The digits, with the sign.
    pub digits: i128,
    /// How many of them follow the decimal point.
    pub scale: u32,
    /// The nearest `f64`.
    pub double: f64,
    /// The nearest `f32`.
    pub single: f32,
}

impl Literal {
    #[inline]
    fn compare_whole(&self, whole: Option<i128>) -> Ordering {
        let Some(whole) = whole else { return Ordering::Greater };
        // What overflows is further from zero than any literal.
        (whole.checked_mul(10_i128.pow(self.scale)))
            .map_or_else(|| whole.cmp(&0), |scaled| scaled.cmp(&self.digits))
    }
}

/// The size of a number, exactly: `digits` times ten to the power of `exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    digits: u128,
    exponent: i32,
}

impl Magnitude {
    /// Reads what `{:e}` writes, which for a float is the shortest decimal that gives it back.
    fn of_scientific(text: &str) -> Option<Self> {
        let (digits, exponent) = text.trim_start_matches('-').split_once('e')?;
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        Some(Self {
            digits: [whole, fraction].concat().parse().ok()?,
            exponent: exponent.parse::<i32>().ok()? - i32::try_from(fraction.len()).ok()?,
        })
    }

    pub(crate) fn is_multiple_of(self, step: Self) -> bool {
        if self.digits == 0 || step.digits == 0 {
            return self.digits == 0;
        }
        let shift = self.exponent.abs_diff(step.exponent);
        if self.exponent <= step.exponent {
            let step = 10_u128.checked_pow(shift).and_then(|power| step.digits.checked_mul(power));
            return step.is_some_and(|step| self.digits.is_multiple_of(step));
        }
        // Each power of ten supplies a two and a five. The digits must supply the other factors.
        let rest = [2, 5].into_iter().fold(step.digits, |rest, prime| {
            (0..shift).fold(rest, |rest, _| if rest % prime == 0 { rest / prime } else { rest })
        });
        self.digits.is_multiple_of(rest)
    }
}

impl Number for Literal {
    fn compare(&self, literal: &Self) -> Option<Ordering> {
        self.double.compare(literal)
    }

    fn magnitude(&self) -> Option<Magnitude> {
        let exponent = -i32::try_from(self.scale).ok()?;
        Some(Magnitude { digits: self.digits.unsigned_abs(), exponent })
    }

    fn argument(&self) -> Argument {
        if self.scale == 0 { self.digits.into() } else { self.double.into() }
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $integer {
            #[inline]
            fn compare(&self, literal: &Literal) -> Option<Ordering> {
                Some(literal.compare_whole(i128::try_from(*self).ok()))
            }

            fn magnitude(&self) -> Option<Magnitude> {
                Some(Magnitude { digits: self.abs_diff(0) as u128, exponent: 0 })
            }

            fn argument(&self) -> Argument {
                (*self).into()
            }
        }

        #[diagnostic::do_not_recommend]
        impl Number for NonZero<$integer> {
            #[inline]
            fn compare(&self, literal: &Literal) -> Option<Ordering> {
                self.get().compare(literal)
            }

            fn magnitude(&self) -> Option<Magnitude> {
                self.get().magnitude()
            }

            fn argument(&self) -> Argument {
                self.get().into()
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($float:ty: $nearest:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $float {
            #[inline]
            fn compare(&self, literal: &Literal) -> Option<Ordering> {
                self.partial_cmp(&literal.$nearest)
            }

            fn magnitude(&self) -> Option<Magnitude> {
                Magnitude::of_scientific(&format!("{self:e}"))
            }

            fn argument(&self) -> Argument {
                (*self).into()
            }
        }
    )*};
}

floats!(f32: single, f64: double);

#[cfg(feature = "rust_decimal")]
#[diagnostic::do_not_recommend]
impl Number for rust_decimal::Decimal {
    fn compare(&self, literal: &Literal) -> Option<Ordering> {
        self.partial_cmp(&Self::try_from_i128_with_scale(literal.digits, literal.scale).ok()?)
    }

    fn magnitude(&self) -> Option<Magnitude> {
        let exponent = -i32::try_from(self.scale()).ok()?;
        Some(Magnitude { digits: self.mantissa().unsigned_abs(), exponent })
    }

    fn argument(&self) -> Argument {
        self.to_string().into()
    }
}
