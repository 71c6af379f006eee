//! The forms that HTML inputs and RFC 3339 use.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Clock, Day, Offset};

/// Parts that are written one after the other.
pub(crate) trait Written: Sized {
    #[cfg_attr(
        not(any(feature = "chrono", feature = "jiff", feature = "time")),
        allow(dead_code, reason = "only the date libraries' types report it")
    )]
    const FORM: &str;
    fn read(text: &mut &str) -> Option<Self>;
    fn write(&self) -> String;
}

pub(super) fn eat(text: &mut &str, any_of: &[char]) -> Option<()> {
    *text = text.strip_prefix(any_of)?;
    Some(())
}

fn digits<'t>(text: &mut &'t str, count: RangeInclusive<usize>) -> Option<&'t str> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    count.contains(&digits.len()).then_some(digits)
}

fn two_digits(text: &mut &str, max: u8) -> Option<u8> {
    digits(text, 2..=2)?.parse().ok().filter(|number| *number <= max)
}

fn after(separator: char, text: &mut &str, max: u8) -> Option<u8> {
    eat(text, &[separator])?;
    two_digits(text, max)
}

pub(super) fn sign(text: &mut &str) -> Option<i32> {
    eat(text, &['+']).map(|()| 1).or_else(|| eat(text, &['-']).map(|()| -1))
}

impl Written for Day {
    const FORM: &str = "2031-03-09";

    fn read(text: &mut &str) -> Option<Self> {
        let year = sign(text).unwrap_or(1) * digits(text, 4..=6)?.parse::<i32>().ok()?;
        Some(Self { year, month: after('-', text, 12)?, day: after('-', text, 31)? })
    }

    fn write(&self) -> String {
        let sign = if self.year < 0 { "-" } else { "" };
        format!("{sign}{:04}-{:02}-{:02}", self.year.abs(), self.month, self.day)
    }
}

impl Written for Clock {
    const FORM: &str = "14:30 or 14:30:15";

    fn read(text: &mut &str) -> Option<Self> {
        let (hour, minute) = (two_digits(text, 23)?, after(':', text, 59)?);
        let mut clock = Self { hour, minute, ..Self::default() };
        if text.starts_with(':') {
            clock.second = after(':', text, 59)?;
            if eat(text, &['.']).is_some() {
                clock.nanosecond = format!("{:0<9}", digits(text, 1..=9)?).parse().ok()?;
            }
        }
        Some(clock)
    }

    fn write(&self) -> String {
        let fraction = format!(".{:09}", self.nanosecond);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        format!("{:02}:{:02}:{:02}{fraction}", self.hour, self.minute, self.second)
    }
}

impl Written for (Day, Clock) {
    const FORM: &str = "2031-03-09T14:30";

    fn read(text: &mut &str) -> Option<Self> {
        let day = Day::read(text)?;
        eat(text, &['T', 't', ' '])?;
        Some((day, Clock::read(text)?))
    }

    fn write(&self) -> String {
        format!("{}T{}", self.0.write(), self.1.write())
    }
}

impl Written for ((Day, Clock), Offset) {
    const FORM: &str = "2031-03-09T14:30Z or 2031-03-09T14:30+01:00";

    fn read(text: &mut &str) -> Option<Self> {
        let civil = Written::read(text)?;
        if eat(text, &['Z', 'z']).is_some() {
            return Some((civil, Offset(0)));
        }
        let (sign, hours, minutes) = (sign(text)?, two_digits(text, 25)?, after(':', text, 59)?);
        let seconds = if text.starts_with(':') { after(':', text, 59)? } else { 0 };
        let [hours, minutes, seconds] = [hours, minutes, seconds].map(i32::from);
        Some((civil, Offset(sign * (hours * 3600 + minutes * 60 + seconds))))
    }

    fn write(&self) -> String {
        format!("{}{}", self.0.write(), self.1)
    }
}

impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { '-' } else { '+' }, self.0.abs());
        match (size / 3600, size / 60 % 60, size % 60) {
            (0, 0, 0) => f.write_str("Z"),
            (hours, minutes, 0) => write!(f, "{sign}{hours:02}:{minutes:02}"),
            (hours, minutes, seconds) => write!(f, "{sign}{hours:02}:{minutes:02}:{seconds:02}"),
        }
    }
}
