//! How a locale writes numbers, and respelling them as Rust does.

use super::Subtags;
use super::cldr::find;
use super::cldr::numbers::{MINUS_SIGNS, SEPARATORS, SEPARATORS_OF, ZEROS};

/// These two are used for nothing else, so they mean the same in every locale.
const ARABIC_DECIMAL: char = '\u{66b}';
const ARABIC_GROUPING: char = '\u{66c}';

/// Separators that stand for each other, since a keyboard may have only one of them.
const LOOK_ALIKES: [&str; 4] = [" \u{a0}\u{202f}\u{2009}", "'’＇", ",，", ".．"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Separators {
    grouping: Option<char>,
    decimal: char,
    /// The digits in each group but the last: two in India.
    group_size: usize,
    last_group_size: usize,
}

impl Separators {
    /// As Rust writes numbers.
    pub(crate) const PLAIN: Self = Self::new(None, '.');

    /// The ways to write a number with points, commas and spaces.
    pub(crate) const COMMON: [Self; 5] = [
        Self::new(Some(','), '.'),
        Self::new(Some(','), '.').with_sizes(2, 3),
        Self::new(Some('.'), ','),
        Self::new(Some(' '), ','),
        Self::new(Some(' '), '.'),
    ];

    pub(crate) const fn new(grouping: Option<char>, decimal: char) -> Self {
        Self { grouping, decimal, group_size: 3, last_group_size: 3 }
    }

    pub(crate) const fn with_sizes(self, group_size: usize, last_group_size: usize) -> Self {
        Self { group_size, last_group_size, ..self }
    }

    pub(crate) const fn without_grouping(self) -> Self {
        Self { grouping: None, ..self }
    }

    pub(super) fn decimal(self) -> char {
        self.decimal
    }

    /// `None` for a language or script that CLDR lacks.
    pub(crate) fn of(locale: Subtags<'_>) -> Option<Self> {
        let (language, script, region) = (locale.language, locale.unusual_script(), locale.region);
        // Any other number may be a country that CLDR knows by its letters: 484 is `MX`.
        let may_inherit = region.len() < 3 || matches!(region, "001" | "150" | "419");
        let position = find(SEPARATORS_OF, &[language, script, region])
            .or_else(|| find(SEPARATORS_OF, &[language, script]).filter(|_| may_inherit))?;
        let mut separators = SEPARATORS[usize::from(position)];
        // Either apostrophe is read, and the typographic one is printed.
        separators.grouping = separators.grouping.map(|c| if c == '\'' { '’' } else { c });
        Some(separators)
    }

    /// Whether the two can be told from each other, and from the rest of a number.
    pub(crate) fn are_distinct(self) -> bool {
        let is_taken = |c: char| c.is_alphanumeric() || is_sign(c);
        let is_like_decimal = |c| looks_like(c, self.decimal);
        !is_taken(self.decimal) && !self.grouping.is_some_and(|c| is_taken(c) || is_like_decimal(c))
    }

    fn is_decimal(self, c: char) -> bool {
        Some(c) != self.grouping && (c == ARABIC_DECIMAL || looks_like(self.decimal, c))
    }

    fn is_grouping(self, c: char) -> bool {
        // Where apostrophes group digits, as in Switzerland, spaces are in use too.
        let stands_for = |own| looks_like(own, c) || (looks_like(own, '\'') && looks_like(' ', c));
        c == ARABIC_GROUPING || self.grouping.is_some_and(stands_for)
    }

    /// Respells a number as Rust reads it, if every separator is in its place.
    pub(crate) fn read(self, text: &str) -> Option<String> {
        let text = text.trim_matches(is_direction_mark);
        let sign = if text.starts_with(is_minus) { "-" } else { "" };
        let unsigned =
            text.strip_prefix(is_sign).unwrap_or(text).trim_start_matches(is_direction_mark);
        let (whole, fraction) = match unsigned.split_once(|c| self.is_decimal(c)) {
            Some(("", fraction)) => ("0", Some(fraction)),
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (unsigned, None),
        };
        let groups: Vec<_> =
            whole.split(|c| self.is_grouping(c)).map(digits).collect::<Option<_>>()?;
        if let [first, middle @ .., last] = &groups[..] {
            // A leading zero marks `0,500` as a fraction in another locale.
            let is_regular = first.len() <= self.group_size
                && !first.starts_with('0')
                && middle.iter().all(|group| group.len() == self.group_size)
                && last.len() == self.last_group_size;
            is_regular.then_some(())?;
        }
        Some(match fraction {
            Some(fraction) => format!("{sign}{}.{}", groups.concat(), digits(fraction)?),
            None => format!("{sign}{}", groups.concat()),
        })
    }

    /// Respells a number that Rust printed.
    pub(crate) fn write(self, plain: &str) -> String {
        let unsigned = plain.trim_start_matches('-');
        let (whole, rest) =
            unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        let mut text = plain[..plain.len() - unsigned.len()].to_owned();
        for (position, digit) in whole.char_indices() {
            let before_last = (whole.len() - position).checked_sub(self.last_group_size);
            let starts_group = position > 0
                && before_last.is_some_and(|left| left.is_multiple_of(self.group_size));
            text.extend(self.grouping.filter(|_| starts_group));
            text.push(digit);
        }
        text.extend(rest.chars().map(|c| if c == '.' { self.decimal } else { c }));
        text
    }
}

fn looks_like(a: char, b: char) -> bool {
    a == b || LOOK_ALIKES.iter().any(|set| set.contains(a) && set.contains(b))
}

/// CLDR's signs, the full-width and small ones, and the hyphens that word processors put in.
fn is_minus(c: char) -> bool {
    MINUS_SIGNS.contains(&c) || matches!(c, '\u{ff0d}' | '\u{fe63}' | '\u{2010}'..='\u{2013}')
}

fn is_sign(c: char) -> bool {
    is_minus(c) || matches!(c, '+' | '\u{ff0b}' | '\u{fe62}')
}

/// Right-to-left locales put these invisible characters around a sign or a whole number.
fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202c}' | '\u{2066}'..='\u{2069}')
}

/// One or more digits of any script, as ASCII.
fn digits(text: &str) -> Option<String> {
    let ascii = |c: char| {
        let zero = ZEROS[..ZEROS.partition_point(|zero| *zero <= c)].last()?;
        char::from_digit(u32::from(c) - u32::from(*zero), 10)
    };
    text.chars().map(ascii).collect::<Option<String>>().filter(|digits| !digits.is_empty())
}
