//! The pieces that every spelling shares: digits, fractions and offsets.
//!
//! Each reader moves `text` past what it has read.

use std::ops::RangeInclusive;

use super::Offset;

/// The digits of a fraction of a second that every date library holds.
const FRACTION_DIGITS: usize = 9;

/// No place is further ahead of UTC.
const EASTERNMOST: i64 = 14 * 3600;

pub(super) fn eat(text: &mut &str, any_of: &[char]) -> Option<()> {
    *text = text.strip_prefix(any_of)?;
    Some(())
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// Reads as many digits as `count` allows.
pub(super) fn number(text: &mut &str, count: RangeInclusive<usize>) -> Option<i64> {
    let digits;
    (digits, *text) =
        text.split_at(text.bytes().take(*count.end()).take_while(u8::is_ascii_digit).count());
    count.contains(&digits.len()).then(|| digits.parse().ok())?
}

pub(super) fn two_digits(text: &mut &str, max: u8) -> Option<u8> {
    number(text, 2..=2)?.try_into().ok().filter(|number| *number <= max)
}

pub(super) fn sign(text: &mut &str) -> Option<i64> {
    eat(text, &['+']).map(|()| 1).or_else(|| eat(text, &['-']).map(|()| -1))
}

/// A dot and any number of digits, in billionths; or nothing, which is zero.
pub(super) fn read_fraction(text: &mut &str) -> Option<u32> {
    if eat(text, &['.']).is_none() {
        return Some(0);
    }
    let before = text.len();
    let digits = number(text, 1..=FRACTION_DIGITS)? as u32;
    let missing = FRACTION_DIGITS - (before - text.len());
    *text = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some(digits * 10_u32.pow(missing as u32))
}

pub(super) fn write_fraction(billionths: u32) -> String {
    let fraction = format!(".{billionths:0FRACTION_DIGITS$}");
    fraction.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `Z`, or a sign and hours, with minutes and seconds that may follow, with colons or without.
pub(super) fn read_offset(text: &mut &str) -> Option<Offset> {
    if eat(text, &['Z', 'z']).is_some() {
        return Some(Offset(0));
    }
    // A query string turns a `+` that was not escaped into a space.
    let was_plus = eat(text, &[' ']).is_some();
    let sign = if was_plus { 1 } else { sign(text)? };
    let mut size = i64::from(two_digits(text, 25)?) * 3600;
    let has_colons = text.starts_with(':');
    for seconds in [60, 1] {
        let follows =
            if has_colons { eat(text, &[':']).is_some() } else { starts_with_digit(text) };
        if follows {
            size += i64::from(two_digits(text, 59)?) * seconds;
        }
    }
    // `14:30 16:00` is two times of day.
    (!was_plus || size <= EASTERNMOST).then_some(Offset((sign * size) as i32))
}
