//! `rust_decimal::Decimal`, which is read exactly or not at all.

use rust_decimal::Decimal;

use super::number::Scientific;
use super::scalar;
use crate::model::BoxError;

scalar!(Decimal, "Decimal", Number, parse: parse, filler: Self::ZERO);

#[derive(Debug, thiserror::Error)]
#[error("not a decimal number of at most 28 significant digits")]
struct NotADecimal;

fn parse(text: &str) -> Result<Decimal, BoxError> {
    // Reading the number here first keeps out what `Decimal` would let in, such as `1_000`.
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = Scientific::read(unsigned).ok_or(NotADecimal)?;
    let size = exact(&number).ok_or(NotADecimal)?;
    // Keep the scale that was typed, so that `19.90` is shown as `19.90` again.
    let as_typed = unsigned.split_once('.').filter(|_| !unsigned.contains(['e', 'E']));
    let mut value = if text.starts_with('-') && !size.is_zero() { -size } else { size };
    if let Some((_, fraction)) = as_typed {
        value.rescale(fraction.len().min(Decimal::MAX_SCALE as usize) as u32);
    }
    Ok(value)
}

fn exact(number: &Scientific) -> Option<Decimal> {
    let digits: i128 = number.digits.parse().ok()?;
    let shift = u32::try_from(number.exponent.unsigned_abs()).ok()?;
    let (mantissa, scale) = match number.exponent < 0 {
        true => (digits, shift),
        false => (digits.checked_mul(10_i128.checked_pow(shift)?)?, 0),
    };
    Decimal::try_from_i128_with_scale(mantissa, scale).ok()
}
