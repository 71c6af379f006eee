//! Which form of a word goes with a number, by the plural rules of CLDR (UTS 35, part 3).

use super::Subtags;
use super::cldr::find;
use super::cldr::plurals::{PLURAL_RULES, PLURAL_RULES_OF};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    Zero,
    One,
    Two,
    Few,
    Many,
    Other,
}

impl Category {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "zero" => Self::Zero,
            "one" => Self::One,
            "two" => Self::Two,
            "few" => Self::Few,
            "many" => Self::Many,
            "other" => Self::Other,
            _ => return None,
        })
    }

    /// It goes by the number as it is shown, so `1.0` may differ from `1`. A language that CLDR
    /// lacks counts as English does.
    pub(crate) fn of(number: &str, tag: &str) -> Self {
        let Subtags { language, region, .. } = Subtags::of(tag);
        let position = [[language, region], [language, ""], ["en", ""]]
            .iter()
            .find_map(|subtags| find(PLURAL_RULES_OF, subtags));
        let category = position.zip(Operands::of(number)).and_then(|(position, operands)| {
            let rules = PLURAL_RULES[usize::from(position)];
            rules.iter().find(|(_, condition)| operands.satisfy(condition))
        });
        category.map_or(Self::Other, |(category, _)| *category)
    }
}

/// The digits of a number before and after its point.
struct Operands<'a> {
    whole: &'a str,
    fraction: &'a str,
}

impl<'a> Operands<'a> {
    fn of(number: &'a str) -> Option<Self> {
        let unsigned = number.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let are_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        (are_digits && !whole.is_empty()).then_some(Self { whole, fraction })
    }

    /// Tests a condition such as `v = 0 and i % 10 = 2..4 or f != 0`.
    fn satisfy(&self, condition: &str) -> bool {
        (condition.split(" or ")).any(|relations| {
            relations.split(" and ").all(|relation| self.holds(relation) == Some(true))
        })
    }

    fn holds(&self, relation: &str) -> Option<bool> {
        let (left, ranges) = relation.split_once("= ")?;
        let (left, is_negated) = (left.trim_end_matches([' ', '!']), left.ends_with('!'));
        let value = match left.split_once(" % ") {
            Some((name, modulus)) => self.get(name).map(|value| value % integer(modulus)),
            None => self.get(left),
        };
        let is_listed = ranges.split(',').any(|range| {
            let (least, most) = range.split_once("..").unwrap_or((range, range));
            value.is_some_and(|value| (integer(least)..=integer(most)).contains(&value))
        });
        Some(is_listed != is_negated)
    }

    /// `None` for an `n` that is not whole, which no range contains.
    fn get(&self, operand: &str) -> Option<u64> {
        let significant = self.fraction.trim_end_matches('0');
        match operand {
            "n" => significant.is_empty().then(|| integer(self.whole)),
            "i" => Some(integer(self.whole)),
            "v" => Some(self.fraction.len() as u64),
            "w" => Some(significant.len() as u64),
            "f" => Some(integer(self.fraction)),
            "t" => Some(integer(significant)),
            // `c` and `e` are the exponent of a compact number, such as 1.2M.
            _ => Some(0),
        }
    }
}

/// A huge number keeps its last digits and stays huge, which is all that a rule asks of it.
fn integer(digits: &str) -> u64 {
    const HUGE: u64 = 1_000_000_000_000;
    digits.bytes().fold(0, |value, digit| match value * 10 + u64::from(digit - b'0') {
        value @ ..HUGE => value,
        value => HUGE + value % HUGE,
    })
}
