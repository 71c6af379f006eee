//! Which form of a word goes with a number. The categories are those of Unicode's CLDR.

use crate::model::Argument;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Category {
    Zero,
    One,
    Two,
    Few,
    Many,
    Other,
}

impl Category {
    pub(super) fn named(name: &str) -> Option<Self> {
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

    /// It goes by the number as it is shown, so a decimal that arrives as text counts too.
    pub(super) fn of(number: &Argument, language: &str) -> Self {
        let shown = number.to_string();
        let unsigned = shown.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        match (whole.parse::<u128>(), language) {
            (Ok(0 | 1), "fr" | "pt") => Self::One,
            (Ok(count), _) if fraction.is_empty() => Self::of_count(count, language),
            _ => Self::Other,
        }
    }

    fn of_count(count: u128, language: &str) -> Self {
        let is_teen = (11..=14).contains(&(count % 100));
        match (language, count, count % 10) {
            ("id" | "ja" | "ko" | "ms" | "th" | "vi" | "zh", ..) => Self::Other,
            (_, 1, _) => Self::One,
            ("be" | "ru" | "uk", _, 1) if !is_teen => Self::One,
            ("be" | "pl" | "ru" | "uk", _, 2..=4) if !is_teen => Self::Few,
            ("be" | "pl" | "ru" | "uk", ..) => Self::Many,
            ("cs" | "sk", 2..=4, _) => Self::Few,
            ("ar", 0, _) => Self::Zero,
            ("ar", 2, _) => Self::Two,
            ("ar", ..) if (3..=10).contains(&(count % 100)) => Self::Few,
            ("ar", ..) if count % 100 >= 11 => Self::Many,
            _ => Self::Other,
        }
    }
}
