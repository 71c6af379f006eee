//! An instant as a count since the start of 1970.

use std::ops::Range;

use super::moment::Moment;
use super::numerals::{number, read_fraction, sign, write_fraction};

const BILLION: i128 = 1_000_000_000;

/// The years 0000 to 9999. A count beyond them was meant in a smaller unit.
const SECONDS: Range<i128> = -62_167_219_200..253_402_300_800;

/// What is counted. Each reads a fraction if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum UnixTime {
    Seconds,
    SecondsWithFraction,
    Milliseconds,
}

impl UnixTime {
    fn per_second(self) -> i128 {
        if self == Self::Milliseconds { 1000 } else { 1 }
    }

    pub(super) fn read(self, mut text: &str) -> Option<Moment> {
        let sign = i128::from(sign(&mut text).unwrap_or(1));
        let (whole, fraction) = (number(&mut text, 1..=18)?, read_fraction(&mut text)?);
        let billionths = sign * (i128::from(whole) * BILLION + i128::from(fraction));
        let nanoseconds = billionths.div_euclid(self.per_second());
        let (seconds, rest) = (nanoseconds.div_euclid(BILLION), nanoseconds.rem_euclid(BILLION));
        (text.is_empty() && SECONDS.contains(&seconds))
            .then(|| Moment::from_unix_seconds(seconds as i64, rest as u32))
    }

    pub(super) fn write(self, moment: &Moment) -> String {
        let nanoseconds =
            i128::from(moment.unix_seconds()) * BILLION + i128::from(moment.clock.nanosecond);
        if self != Self::SecondsWithFraction {
            return (nanoseconds * self.per_second()).div_euclid(BILLION).to_string();
        }
        let (sign, size) = (if nanoseconds < 0 { "-" } else { "" }, nanoseconds.abs());
        format!("{sign}{}{}", size / BILLION, write_fraction((size % BILLION) as u32))
    }
}
