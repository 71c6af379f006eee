//! Number literals, read exactly so that one literal fits integers, floats and decimals.

use std::cmp::Ordering;
use std::fmt;

use syn::{Expr, ExprLit, ExprUnary, Lit, UnOp};

use crate::parse::ungrouped;

/// `digits` divided by ten to the power of `scale`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Number {
    pub(crate) digits: i128,
    pub(crate) scale: u32,
}

/// What a decimal type can hold.
const MAX_DIGITS: i128 = 1 << 96;
const MAX_SCALE: u32 = 28;

impl Number {
    pub(super) const ZERO: Self = Self { digits: 0, scale: 0 };

    /// A literal with no suffix. One that is too large or too fine is left to be an expression.
    pub(super) fn untyped(expr: &Expr) -> Option<Self> {
        Self::read(expr).and_then(|(number, is_typed)| (!is_typed).then_some(number))
    }

    /// A literal, with or without a suffix.
    pub(super) fn any(expr: &Expr) -> Option<Self> {
        Self::read(expr).map(|(number, _)| number)
    }

    fn read(expr: &Expr) -> Option<(Self, bool)> {
        let (text, suffix) = match ungrouped(expr) {
            Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
                let (number, is_typed) = Self::read(expr)?;
                return Some((Self { digits: -number.digits, ..number }, is_typed));
            }
            Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) => (int.base10_digits(), int.suffix()),
            Expr::Lit(ExprLit { lit: Lit::Float(float), .. }) => {
                (float.base10_digits(), float.suffix())
            }
            _ => return None,
        };
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut digits: i128 = [whole, fraction].concat().parse().ok()?;
        let mut scale =
            i64::try_from(fraction.len()).ok()? - i64::from(exponent.parse::<i16>().ok()?);
        while scale > 0 && digits % 10 == 0 {
            (digits, scale) = (digits / 10, scale - 1);
        }
        while scale < 0 {
            (digits, scale) = (digits.checked_mul(10)?, scale + 1);
        }
        let scale = u32::try_from(scale).ok().filter(|scale| *scale <= MAX_SCALE)?;
        (digits.abs() < MAX_DIGITS).then_some((Self { digits, scale }, !suffix.is_empty()))
    }

    /// The whole part, and the fraction at the greatest scale.
    fn parts(self) -> (i128, i128) {
        let one = 10_i128.pow(self.scale);
        (self.digits / one, self.digits % one * 10_i128.pow(MAX_SCALE - self.scale))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.parts().partial_cmp(&other.parts())
    }
}

/// Plain decimal notation, with every digit.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, scale) = (if self.digits < 0 { "-" } else { "" }, self.scale as usize);
        let digits = format!("{:01$}", self.digits.unsigned_abs(), scale + 1);
        let (whole, fraction) = digits.split_at(digits.len() - scale);
        write!(f, "{sign}{whole}{}{fraction}", if scale == 0 { "" } else { "." })
    }
}
