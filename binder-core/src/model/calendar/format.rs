//! Respelling a date or time between a strftime pattern and RFC 3339.

use std::ops::RangeInclusive;

use super::Offset;
use super::iso::{Written, eat, sign};
use super::moment::Moment;
use super::pattern::{DateKind, Item, Unit, split_first};

/// `%y` stands for this year and the 99 after it, as in POSIX.
const FIRST_SHORT_YEAR: i64 = 1969;

/// A pattern in which [`fault_in`](super::fault_in) found no fault.
pub(crate) struct Format<'p> {
    items: Vec<Item<'p>>,
    date_kind: DateKind,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum FormatError {
    #[error("the text does not follow the field's format")]
    Mismatch,
    #[error("there is no such date or time")]
    Impossible,
}

impl<'p> Format<'p> {
    pub(crate) fn new(pattern: &'p str, date_kind: DateKind) -> Self {
        let mut format = Self { items: Vec::new(), date_kind };
        // Input arrives trimmed, so spaces at the ends could never match.
        format.add(pattern.trim());
        format
    }

    fn add(&mut self, mut pattern: &'p str) {
        while !pattern.is_empty()
            && let Some((item, rest)) = split_first(pattern)
        {
            match item {
                Item::Alias(longer) => self.add(longer),
                item => self.items.push(item),
            }
            pattern = rest;
        }
    }

    /// From the pattern's spelling to the standard one.
    pub(crate) fn read(&self, mut text: &str) -> Result<String, FormatError> {
        let mut given = [None; Unit::COUNT];
        for (position, item) in self.items.iter().enumerate() {
            let read = item.read(&mut text, self.touches_digits(position));
            if let Some((unit, value)) = read.ok_or(FormatError::Mismatch)?
                && given[unit as usize].replace((unit, value)).is_some_and(|(_, old)| old != value)
            {
                return Err(FormatError::Impossible);
            }
        }
        if !text.is_empty() {
            return Err(FormatError::Mismatch);
        }
        let Moment { day, clock, offset } = Moment::of(&given).ok_or(FormatError::Impossible)?;
        Ok(match self.date_kind {
            DateKind::Date => day.write(),
            DateKind::Time => clock.write(),
            DateKind::DateTime => (day, clock).write(),
            DateKind::Timestamp => ((day, clock), offset).write(),
        })
    }

    /// From the standard spelling to the pattern's.
    pub(crate) fn write(&self, mut iso: &str) -> Option<String> {
        let (iso, mut moment) = (&mut iso, Moment { offset: Offset(0), ..Moment::EXAMPLE });
        match self.date_kind {
            DateKind::Date => moment.day = Written::read(iso)?,
            DateKind::Time => moment.clock = Written::read(iso)?,
            DateKind::DateTime => (moment.day, moment.clock) = Written::read(iso)?,
            DateKind::Timestamp => {
                ((moment.day, moment.clock), moment.offset) = Written::read(iso)?;
            }
        }
        // Where the offset cannot be shown, the instant is kept by moving to UTC.
        let shows_offset = self.items.iter().any(|item| matches!(item, Item::Offset { .. }));
        Some(self.spell(&if shows_offset && moment.offset.0 % 60 == 0 {
            moment
        } else {
            moment.in_utc()
        }))
    }

    pub(crate) fn example(&self) -> String {
        self.spell(&Moment::EXAMPLE)
    }

    fn spell(&self, moment: &Moment) -> String {
        let items = self.items.iter().enumerate();
        items.map(|(position, item)| item.write(moment, self.touches_digits(position))).collect()
    }

    /// Whether only its width tells an item from its neighbour, as in `%Y%m%d`.
    fn touches_digits(&self, position: usize) -> bool {
        let is_digits =
            |item: Option<&Item<'_>>| matches!(item, Some(Item::Number { .. } | Item::ShortYear));
        is_digits(self.items[..position].last()) || is_digits(self.items.get(position + 1))
    }
}

impl Item<'_> {
    /// `None` if the text does not fit, and `Some(None)` for an item that is no unit.
    fn read(&self, text: &mut &str, touches_digits: bool) -> Option<Option<(Unit, i64)>> {
        Some(Some(match *self {
            Self::Literal(literal) | Self::Alias(literal) => {
                return read_literal(text, literal).map(|()| None);
            }
            Self::Number { unit: unit @ (Unit::Year | Unit::WeekYear), .. } => {
                let sign = if eat(text, &['-']).is_some() { -1 } else { 1 };
                (unit, sign * number(text, 4..=if touches_digits { 4 } else { 6 })?)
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
            Self::Fraction if eat(text, &['.']).is_none() => return Some(None),
            Self::Fraction => {
                let before = text.len();
                let fraction = number(text, 1..=9)?;
                (Unit::Nanosecond, fraction * 10_i64.pow(9 - (before - text.len()) as u32))
            }
            Self::Offset { .. } if eat(text, &['Z', 'z']).is_some() => (Unit::Offset, 0),
            Self::Offset { .. } => {
                let (sign, hours) = (sign(text)?, number(text, 2..=2)?);
                eat(text, &[':']);
                let minutes = number(text, 2..=2).filter(|minutes| *minutes < 60)?;
                (Unit::Offset, i64::from(sign) * (hours * 3600 + minutes * 60))
            }
        }))
    }

    fn write(&self, moment: &Moment, touches_digits: bool) -> String {
        match *self {
            Self::Literal(literal) | Self::Alias(literal) => literal.to_owned(),
            Self::Number { unit, width, is_padded } => {
                let (value, width) =
                    (moment.get(unit), if is_padded || touches_digits { width } else { 0 });
                format!("{}{:0width$}", if value < 0 { "-" } else { "" }, value.abs())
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
            Self::Fraction => {
                let fraction = format!(".{:09}", moment.clock.nanosecond);
                fraction.trim_end_matches('0').trim_end_matches('.').to_owned()
            }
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

fn short(name: &str) -> &str {
    name.get(..3).unwrap_or(name)
}

/// Letters match in either case, and a space matches one or more of any kind.
fn read_literal(text: &mut &str, literal: &str) -> Option<()> {
    let mut rest = *text;
    let mut is_after_space = false;
    for wanted in literal.chars() {
        rest = match wanted.is_whitespace() {
            true if is_after_space => rest,
            true => rest.strip_prefix(char::is_whitespace)?.trim_start(),
            false => rest.strip_prefix(|c: char| c.eq_ignore_ascii_case(&wanted))?,
        };
        is_after_space = wanted.is_whitespace();
    }
    *text = rest;
    Some(())
}

/// Reads as many digits as `count` allows.
fn number(text: &mut &str, count: RangeInclusive<usize>) -> Option<i64> {
    let digits;
    (digits, *text) =
        text.split_at(text.bytes().take(*count.end()).take_while(u8::is_ascii_digit).count());
    count.contains(&digits.len()).then(|| digits.parse().ok())?
}
