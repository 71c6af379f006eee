//! Reading and writing a date or time by the tokens of a strftime pattern.

use super::format::Unreadable;
use super::moment::Moment;
use super::numerals::{
    number, read_fraction, read_offset, sign, starts_with_digit, write_fraction,
};
use super::pattern::{Token, Unit, split_first};

/// `%y` stands for this year and the 99 after it, as in POSIX.
const FIRST_SHORT_YEAR: i64 = 1969;

pub(super) struct Strftime<'p> {
    tokens: Vec<Token<'p>>,
}

impl<'p> Strftime<'p> {
    pub(super) fn new(pattern: &'p str) -> Self {
        let mut strftime = Self { tokens: Vec::new() };
        // Input arrives trimmed, so spaces at the ends could never match.
        strftime.add(pattern.trim());
        strftime
    }

    fn add(&mut self, mut pattern: &'p str) {
        while !pattern.is_empty()
            && let Some((token, rest)) = split_first(pattern)
        {
            match token {
                Token::Alias(longer) => self.add(longer),
                Token::Literal(literal) => self.add_literal(literal),
                token => self.tokens.push(token),
            }
            pattern = rest;
        }
    }

    fn add_literal(&mut self, mut literal: &'p str) {
        while !literal.is_empty() {
            let is_space = literal.starts_with(char::is_whitespace);
            let end = literal.find(|c: char| c.is_whitespace() != is_space);
            let run;
            (run, literal) = literal.split_at(end.unwrap_or(literal.len()));
            self.tokens.push(if is_space { Token::Space(run) } else { Token::Literal(run) });
        }
    }

    pub(super) fn read(&self, whole: &str) -> Result<Moment, Unreadable> {
        let (mut text, mut given) = (whole, [None; Unit::COUNT]);
        for (position, token) in self.tokens.iter().enumerate() {
            if let Token::Space(_) = token {
                let (before, next) =
                    (&whole[..whole.len() - text.len()], self.tokens.get(position + 1));
                text = after_space(before, text, next).ok_or(Unreadable::Mismatch)?;
            }
            let read = token.read(&mut text, self.touches_digits(position));
            if let Some((unit, value)) = read.ok_or(Unreadable::Mismatch)?
                && given[unit as usize].replace((unit, value)).is_some_and(|(_, old)| old != value)
            {
                return Err(Unreadable::Impossible);
            }
        }
        if !text.is_empty() {
            return Err(Unreadable::Mismatch);
        }
        Moment::of(&given).ok_or(Unreadable::Impossible)
    }

    /// Where the offset cannot be shown, the instant is kept by moving to UTC.
    pub(super) fn write(&self, moment: &Moment) -> String {
        let shows_offset = self.tokens.iter().any(|token| matches!(token, Token::Offset { .. }));
        self.spell(&if shows_offset && moment.offset.0 % 60 == 0 {
            *moment
        } else {
            moment.in_utc()
        })
    }

    /// Writes the moment's numbers as they are.
    pub(super) fn spell(&self, moment: &Moment) -> String {
        let tokens = self.tokens.iter().enumerate();
        tokens.map(|(position, token)| token.write(moment, self.touches_digits(position))).collect()
    }

    /// Whether only its width tells an token from its neighbour, as in `%Y%m%d`.
    fn touches_digits(&self, position: usize) -> bool {
        let is_digits = |token: Option<&Token<'_>>| {
            matches!(token, Some(Token::Number { .. } | Token::ShortYear))
        };
        is_digits(self.tokens[..position].last()) || is_digits(self.tokens.get(position + 1))
    }
}

impl Token<'_> {
    /// `None` if the text does not fit, and `Some(None)` for an token that is no unit.
    fn read(&self, text: &mut &str, touches_digits: bool) -> Option<Option<(Unit, i64)>> {
        // As in `9. 3. 2031` and `9:30 pm`, where the pattern has no spaces.
        let is_number = matches!(self, Self::Number { .. } | Self::ShortYear);
        if (is_number && !touches_digits) || matches!(self, Self::Name { .. }) {
            *text = text.trim_start();
        }
        Some(Some(match *self {
            Self::Space(_) => return Some(None),
            Self::Literal(literal) | Self::Alias(literal) => {
                return read_literal(text, literal).map(|()| None);
            }
            Self::Number { unit: unit @ (Unit::Year | Unit::WeekYear), .. } => {
                (unit, read_year(text, !touches_digits)?)
            }
            Self::Number { unit, width, is_padded } => {
                // `9:5` could be five past or fifty past.
                let is_exact =
                    touches_digits || (is_padded && matches!(unit, Unit::Minute | Unit::Second));
                (unit, number(text, if is_exact { width } else { 1 }..=width)?)
            }
            Self::ShortYear => (
                Unit::Year,
                FIRST_SHORT_YEAR + (number(text, 2..=2)? - FIRST_SHORT_YEAR).rem_euclid(100),
            ),
            Self::Name { unit, names, .. } => {
                let is_next = |name: &str| {
                    read_literal(text, name).or_else(|| read_literal(text, short(name)))
                };
                (
                    unit,
                    names.iter().copied().map(is_next).position(|read| read.is_some())? as i64 + 1,
                )
            }
            Self::Fraction => (Unit::Nanosecond, read_fraction(text)?.into()),
            Self::Offset { .. } => (Unit::Offset, read_offset(text)?.0.into()),
        }))
    }

    fn write(&self, moment: &Moment, touches_digits: bool) -> String {
        match *self {
            Self::Literal(text) | Self::Space(text) | Self::Alias(text) => text.to_owned(),
            Self::Number { unit: unit @ (Unit::Year | Unit::WeekYear), .. } => {
                write_year(moment.get(unit))
            }
            Self::Number { unit, width, is_padded } => {
                let width = if is_padded || touches_digits { width } else { 0 };
                format!("{:0width$}", moment.get(unit))
            }
            Self::ShortYear => match moment.get(Unit::Year) {
                year if (0..100).contains(&(year - FIRST_SHORT_YEAR)) => {
                    format!("{:02}", year % 100)
                }
                // In full it is refused on the way back, where cut short it would change its century.
                year => format!("{year:04}"),
            },
            Self::Name { unit, names, is_short } => {
                let name = names.get((moment.get(unit) - 1) as usize).copied().unwrap_or_default();
                if is_short { short(name) } else { name }.to_owned()
            }
            Self::Fraction => write_fraction(moment.clock.nanosecond),
            Self::Offset { has_colon } => {
                let (sign, minutes) =
                    (if moment.offset.0 < 0 { '-' } else { '+' }, moment.offset.0.abs() / 60);
                format!(
                    "{sign}{:02}{}{:02}",
                    minutes / 60,
                    if has_colon { ":" } else { "" },
                    minutes % 60
                )
            }
        }
    }
}

/// As in ISO 8601, more than four digits need a sign. Without one, a fifth is a slip of the finger.
fn read_year(text: &mut &str, may_be_long: bool) -> Option<i64> {
    match sign(text) {
        Some(sign) => Some(sign * number(text, 4..=if may_be_long { 6 } else { 4 })?),
        None => number(text, 4..=4),
    }
}

fn write_year(year: i64) -> String {
    if (0..=9999).contains(&year) { format!("{year:04}") } else { format!("{year:+05}") }
}

fn short(name: &str) -> &str {
    name.get(..3).unwrap_or(name)
}

/// Letters match in either case.
fn read_literal(text: &mut &str, literal: &str) -> Option<()> {
    let (start, rest) = text.split_at_checked(literal.len())?;
    start.eq_ignore_ascii_case(literal).then(|| *text = rest)
}

/// What is left of `text` after a pattern's space, which matches any number of any kind. It matches
/// none only if the text cannot be misread without it.
fn after_space<'t>(before: &str, text: &'t str, next: Option<&Token<'_>>) -> Option<&'t str> {
    let rest = text.trim_start();
    let spaces = &text[..text.len() - rest.len()];
    match next {
        // The second space is what a query string made of the offset's `+`.
        Some(Token::Offset { .. }) if spaces.ends_with("  ") && starts_with_digit(rest) => {
            Some(&text[spaces.len() - 1..])
        }
        _ if !spaces.is_empty() => Some(rest),
        // The dash in `Mar-2031` is no minus.
        Some(Token::Number { .. }) if !starts_with_digit(rest) => None,
        _ if before.ends_with(|c: char| c.is_ascii_digit()) && starts_with_digit(rest) => None,
        _ => Some(rest),
    }
}
