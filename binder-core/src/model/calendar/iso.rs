//! The forms that HTML inputs and RFC 3339 use.

use std::fmt;

use super::numerals::{eat, number, read_fraction, read_offset, sign, two_digits, write_fraction};
use super::{Clock, Day, Offset, WrongForm};

/// Parts that are written one after the other.
pub(crate) trait Written: Sized {
    const EXAMPLE: &str;
    fn read(text: &mut &str) -> Option<Self>;
    fn write(&self) -> String;
}

/// Reads a text that has nothing after its parts.
pub(crate) fn read_all<T: Written>(mut text: &str) -> Result<T, WrongForm> {
    T::read(&mut text).filter(|_| text.is_empty()).ok_or_else(|| {
        let example = T::EXAMPLE;
        WrongForm { example, reason: format!("expected the form {example}").into() }
    })
}

fn after(separator: char, text: &mut &str, max: u8) -> Option<u8> {
    eat(text, &[separator])?;
    two_digits(text, max)
}

impl Written for Day {
    const EXAMPLE: &str = "2031-12-24";

    fn read(text: &mut &str) -> Option<Self> {
        // HTML's date input sends a long year with no sign.
        let year = (sign(text).unwrap_or(1) * number(text, 4..=6)?).try_into().ok()?;
        Some(Self { year, month: after('-', text, 12)?, day: after('-', text, 31)? })
    }

    fn write(&self) -> String {
        let sign = if self.year < 0 { "-" } else { "" };
        format!("{sign}{:04}-{:02}-{:02}", self.year.abs(), self.month, self.day)
    }
}

impl Written for Clock {
    const EXAMPLE: &str = "18:30";

    fn read(text: &mut &str) -> Option<Self> {
        let (hour, minute) = (two_digits(text, 23)?, after(':', text, 59)?);
        let mut clock = Self { hour, minute, ..Self::default() };
        if text.starts_with(':') {
            clock.second = after(':', text, 59)?;
            clock.nanosecond = read_fraction(text)?;
        }
        Some(clock)
    }

    fn write(&self) -> String {
        let fraction = write_fraction(self.nanosecond);
        format!("{:02}:{:02}:{:02}{fraction}", self.hour, self.minute, self.second)
    }
}

impl Written for (Day, Clock) {
    const EXAMPLE: &str = "2031-12-24T18:30";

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
    const EXAMPLE: &str = "2031-12-24T18:30:45+01:00";

    fn read(text: &mut &str) -> Option<Self> {
        Some((Written::read(text)?, read_offset(text)?))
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
