//! Integers and floats. Nothing is truncated, wrapped or guessed.

use std::num::{NonZero, ParseIntError};
use std::str::FromStr;

use super::scalar;
use crate::model::{BoxError, StrictForm, is_json_number};

macro_rules! integers {
    ($($int:ident $non_zero:ident)*) => {$(
        scalar!(
            $int, stringify!($int), Integer,
            parse: parse_integer,
            filler: 0,
            bounds: ($int::MIN as i128, $int::MAX as u128),
            strict: StrictForm::Number,
        );
        scalar!(
            NonZero<$int>, stringify!($non_zero), Integer,
            parse: parse_integer,
            bounds: (Self::MIN.get() as i128, Self::MAX.get() as u128),
            strict: StrictForm::Number,
        );
    )*};
}

integers! {
    i8 NonZeroI8 i16 NonZeroI16 i32 NonZeroI32 i64 NonZeroI64 i128 NonZeroI128 isize NonZeroIsize
    u8 NonZeroU8 u16 NonZeroU16 u32 NonZeroU32 u64 NonZeroU64 u128 NonZeroU128 usize NonZeroUsize
}

macro_rules! floats {
    ($($float:ident)*) => {$(
        scalar!(
            $float, stringify!($float), Number,
            parse: |text| {
                // Both numbers are exact in this type, so the division rounds correctly.
                if let Some((digits, divisor)) = short_decimal(text, Self::DIGITS) {
                    return Ok(digits as Self / divisor as Self);
                }
                let number: Self = text.parse()?;
                if number.is_finite() && (number != 0.0 || spells_zero(text)) {
                    Ok(number)
                } else {
                    Err(Box::new(NotRepresentable))
                }
            },
            same: |a, b| a.to_bits() == b.to_bits(),
            filler: 0.0,
            strict: StrictForm::Number,
        );
    )*};
}

floats!(f32 f64);

#[derive(Debug, thiserror::Error)]
#[error("not a finite number that the type can hold")]
struct NotRepresentable;

/// A text such as `19.90` as a fraction, if it has no sign or exponent and at most so many digits.
/// Most floats are like that, and the standard parser takes three times as long over them.
#[inline(always)]
fn short_decimal(text: &str, max_digits: u32) -> Option<(i64, i64)> {
    if text.len() > max_digits as usize || !text.as_bytes().first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut divisor) = (0, 0);
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => (digits, divisor) = (digits * 10 + i64::from(byte - b'0'), divisor * 10),
            b'.' if divisor == 0 => divisor = 1,
            _ => return None,
        }
    }
    Some((digits, divisor.max(1)))
}

/// Tells `0.0e5` from `1e-999`, which only rounds to zero.
fn spells_zero(text: &str) -> bool {
    let mut mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    !mantissa.any(|byte| matches!(byte, b'1'..=b'9'))
}

#[inline]
fn parse_integer<T: FromStr<Err = ParseIntError>>(text: &str) -> Result<T, BoxError> {
    text.parse::<T>().or_else(|error| match plain_digits(text) {
        Some(digits) => Ok(digits.parse()?),
        None => Err(error.into()),
    })
}

/// Whether `text` spells a whole number of any size.
pub(crate) fn is_whole_number(text: &str) -> bool {
    plain_digits(text).is_some()
}

/// More digits than any integer type has. Longer numbers are cut to this and still overflow.
const TOO_MANY_DIGITS: usize = 40;

/// Respells `1e3`, `5.0`, `0x1F` or `#1F` as a sign and decimal digits, if it is a whole number.
#[cold]
fn plain_digits(text: &str) -> Option<String> {
    if !text.starts_with(|c| matches!(c, '0'..='9' | '+' | '-' | '.' | '#')) {
        return None;
    }
    let (sign, unsigned) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let digits = match ["0x", "0X", "#"].iter().find_map(|mark| unsigned.strip_prefix(mark)) {
        Some(hex) => hex_digits(hex)?,
        None => decimal_digits(text.strip_prefix('+').unwrap_or(unsigned))?,
    };
    Some(if digits == "0" { digits } else { format!("{sign}{digits}") })
}

fn hex_digits(hex: &str) -> Option<String> {
    let valid = !hex.is_empty() && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    valid.then(|| match u128::from_str_radix(hex, 16) {
        Ok(number) => number.to_string(),
        Err(_) => "9".repeat(TOO_MANY_DIGITS),
    })
}

fn decimal_digits(text: &str) -> Option<String> {
    let Scientific { digits, exponent } = Scientific::read(text)?;
    let zeros = usize::try_from(exponent.min(TOO_MANY_DIGITS as i64)).ok()?;
    Some(digits + &"0".repeat(zeros))
}

/// Respells `1.5e3` as `1500`, if it has an exponent that a float could have.
pub(crate) fn without_exponent(text: &str) -> Option<String> {
    text.find(['e', 'E'])?;
    plain_decimal(text)
}

/// One spelling for all JSON numbers of the same value: `2.5` for `2.50` and `25e-1`.
pub(crate) fn shortest_decimal(text: &str) -> Option<String> {
    let plain = is_json_number(text).then(|| plain_decimal(text))??;
    Some(if plain == "-0" { "0".to_owned() } else { plain })
}

fn plain_decimal(text: &str) -> Option<String> {
    let (sign, unsigned) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let Scientific { digits, exponent } = Scientific::read(unsigned)?;
    let places = usize::try_from(exponent.unsigned_abs()).ok().filter(|places| *places <= 400)?;
    if exponent >= 0 {
        return Some(format!("{sign}{digits}{}", "0".repeat(places)));
    }
    let digits = format!("{digits:0>width$}", width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    Some(format!("{sign}{whole}.{fraction}"))
}

/// An unsigned decimal number as `digits` times ten to the `exponent`, with no needless zeros.
pub(super) struct Scientific {
    pub(super) digits: String,
    pub(super) exponent: i64,
}

impl Scientific {
    pub(super) fn read(text: &str) -> Option<Self> {
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, saturating_exponent(exponent)?),
            None => (text, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if !(is_digits(whole) && is_digits(fraction)) || whole.len() + fraction.len() == 0 {
            return None;
        }
        let digits = format!("{whole}{fraction}");
        let digits = digits.trim_end_matches('0');
        let exponent = exponent.saturating_add(whole.len() as i64 - digits.len() as i64);
        Some(match digits.trim_start_matches('0') {
            "" => Self { digits: "0".to_owned(), exponent: 0 },
            digits => Self { digits: digits.to_owned(), exponent },
        })
    }
}

fn saturating_exponent(text: &str) -> Option<i64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let size = digits.parse().unwrap_or(i64::MAX);
    (!digits.is_empty() && is_digits(digits)).then_some(if text.starts_with('-') {
        -size
    } else {
        size
    })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
