//! The syntax of a strftime pattern. It is all `const`, so that a fault can fail the build.

use super::unix::UnixTime;

/// What a pattern asks for. Only the last mixes specifiers and other text.
#[derive(Clone, Copy)]
pub(super) enum Spelling<'p> {
    Standard,
    Unix(UnixTime),
    Strftime(&'p str),
}

impl<'p> Spelling<'p> {
    pub(super) const fn of(pattern: &'p str) -> Self {
        match pattern.as_bytes() {
            b"%+" => Self::Standard,
            b"%s" => Self::Unix(UnixTime::Seconds),
            b"%s%.f" => Self::Unix(UnixTime::SecondsWithFraction),
            b"%s%3f" => Self::Unix(UnixTime::Milliseconds),
            _ => Self::Strftime(pattern),
        }
    }
}

/// What a type is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateKind {
    Date,
    Time,
    DateTime,
    Timestamp,
}

/// A number that a pattern can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Year,
    Month,
    Day,
    DayOfYear,
    WeekYear,
    Week,
    /// From 1 for Monday.
    Weekday,
    Hour,
    HourOfHalf,
    /// 1 before noon and 2 after.
    Half,
    Minute,
    Second,
    Nanosecond,
    Offset,
}

impl Unit {
    pub(super) const COUNT: usize = Self::Offset as usize + 1;

    const fn bit(self) -> u16 {
        1 << self as u16
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'p> {
    Literal(&'p str),
    /// White space. The syntax leaves it inside a literal.
    Space(&'p str),
    /// Short for another pattern.
    Alias(&'static str),
    Number {
        unit: Unit,
        width: usize,
        is_padded: bool,
    },
    ShortYear,
    /// The names of 1, 2 and so on, in full or by their first three letters.
    Name {
        unit: Unit,
        names: &'static [&'static str],
        is_short: bool,
    },
    /// A dot and the fraction of a second, if there is one.
    Fraction,
    Offset {
        has_colon: bool,
    },
}

const MONTHS: &[&str] = &[
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: &[&str] =
    &["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The first token of a pattern that is not empty, and the rest. `None` for an unknown specifier.
pub(super) const fn split_first(pattern: &str) -> Option<(Token<'_>, &str)> {
    let (token, length) = match pattern.as_bytes() {
        [b'%', b'.', b'f', ..] => (Token::Fraction, 3),
        [b'%', b':', b'z', ..] => (Token::Offset { has_colon: true }, 3),
        [b'%', b'-', letter, ..] => match specifier(*letter) {
            Some(Token::Number { unit, width: width @ ..=3, .. }) => {
                (Token::Number { unit, width, is_padded: false }, 3)
            }
            _ => return None,
        },
        [b'%', letter, ..] if let Some(token) = specifier(*letter) => (token, 2),
        [b'%', ..] => return None,
        bytes => {
            let mut length = 0;
            while length < bytes.len() && bytes[length] != b'%' {
                length += 1;
            }
            (Token::Literal(pattern.split_at(length).0), length)
        }
    };
    Some((token, pattern.split_at(length).1))
}

const fn specifier(letter: u8) -> Option<Token<'static>> {
    const fn number(unit: Unit, width: usize) -> Token<'static> {
        Token::Number { unit, width, is_padded: true }
    }
    Some(match letter {
        b'Y' => number(Unit::Year, 4),
        b'y' => Token::ShortYear,
        b'm' => number(Unit::Month, 2),
        b'B' | b'b' => Token::Name { unit: Unit::Month, names: MONTHS, is_short: letter == b'b' },
        b'd' => number(Unit::Day, 2),
        b'e' => Token::Alias("%-d"),
        b'j' => number(Unit::DayOfYear, 3),
        b'G' => number(Unit::WeekYear, 4),
        b'V' => number(Unit::Week, 2),
        b'u' => number(Unit::Weekday, 1),
        b'A' | b'a' => {
            Token::Name { unit: Unit::Weekday, names: WEEKDAYS, is_short: letter == b'a' }
        }
        b'H' => number(Unit::Hour, 2),
        b'I' => number(Unit::HourOfHalf, 2),
        b'p' => Token::Name { unit: Unit::Half, names: &["AM", "PM"], is_short: false },
        b'M' => number(Unit::Minute, 2),
        b'S' => number(Unit::Second, 2),
        b'z' => Token::Offset { has_colon: false },
        b'F' => Token::Alias("%Y-%m-%d"),
        b'R' => Token::Alias("%H:%M"),
        b'T' => Token::Alias("%H:%M:%S"),
        b'%' => Token::Literal("%"),
        _ => return None,
    })
}

/// The set of units that a pattern shows.
#[derive(Clone, Copy)]
struct Units(u16);

impl Units {
    const fn of(mut pattern: &str) -> Option<Self> {
        let mut bits = 0;
        while !pattern.is_empty() {
            let Some((token, rest)) = split_first(pattern) else { return None };
            bits |= match token {
                Token::Alias(longer) if let Some(units) = Self::of(longer) => units.0,
                Token::Literal(_) | Token::Space(_) | Token::Alias(_) => 0,
                Token::Number { unit, .. } | Token::Name { unit, .. } => unit.bit(),
                Token::ShortYear => Unit::Year.bit(),
                Token::Fraction => Unit::Nanosecond.bit(),
                Token::Offset { .. } => Unit::Offset.bit(),
            };
            pattern = rest;
        }
        Some(Self(bits))
    }

    const fn has(self, unit: Unit) -> bool {
        self.0 & unit.bit() != 0
    }

    const fn has_any_from(self, first: Unit, last: Unit) -> bool {
        self.0 & (last.bit() * 2 - first.bit()) != 0
    }

    /// Whether they name a year, a month, a week or a day, and nothing that floats free of it.
    const fn fix_a_date(self) -> bool {
        if self.has(Unit::Year)
            && (self.has(Unit::DayOfYear) || (self.has(Unit::Month) && self.has(Unit::Day)))
        {
            return true;
        }
        if self.has(Unit::WeekYear) && self.has(Unit::Week) {
            return self.has(Unit::Weekday) || !self.has_any_from(Unit::Year, Unit::DayOfYear);
        }
        self.has(Unit::Year) && !self.has_any_from(Unit::Day, Unit::Weekday)
    }

    const fn fix_a_time(self) -> bool {
        (self.has(Unit::Hour) || (self.has(Unit::HourOfHalf) && self.has(Unit::Half)))
            && (self.has(Unit::Minute) || !self.has(Unit::Second))
            && (self.has(Unit::Second) || !self.has(Unit::Nanosecond))
    }
}

/// Why `pattern` cannot read and write a type that `holds` this, if it cannot.
pub(crate) const fn fault_in(pattern: &str, date_kind: DateKind) -> Option<&'static str> {
    match (Spelling::of(pattern), date_kind) {
        (Spelling::Standard, _) | (Spelling::Unix(_), DateKind::Timestamp) => return None,
        (Spelling::Unix(_), _) => {
            return Some("`format` counts from 1970, but the field is not an instant");
        }
        (Spelling::Strftime(_), _) => {}
    }
    let Some(units) = Units::of(pattern) else {
        return Some(
            "`format` has an unknown specifier; it knows %Y %y %m %b %B %d %e %j %G %V %u %a %A \
             %H %I %p %M %S %.f %z %:z %F %R %T %%, and `-` for no padding, as in %-d; and as a \
             whole pattern %+, %s, %s%.f or %s%3f",
        );
    };
    let shows_time = units.has_any_from(Unit::Hour, Unit::Nanosecond);
    Some(match date_kind {
        DateKind::Date if shows_time => "`format` shows a time of day, but the field is a date",
        DateKind::Time if units.has_any_from(Unit::Year, Unit::Weekday) => {
            "`format` shows a date, but the field is a time of day"
        }
        DateKind::Date | DateKind::Time | DateKind::DateTime if units.has(Unit::Offset) => {
            "`format` shows an offset, but the field has none"
        }
        DateKind::Date | DateKind::DateTime | DateKind::Timestamp if !units.fix_a_date() => {
            "`format` does not fix a date; use %Y with %m and %d, or with %m or %j, or %G with %V"
        }
        _ if (shows_time || matches!(date_kind, DateKind::Time)) && !units.fix_a_time() => {
            "`format` does not fix a time; use %H, or %I with %p, and then %M, %S and %.f as needed"
        }
        _ => return None,
    })
}
