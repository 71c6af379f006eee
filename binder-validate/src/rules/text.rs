//! Rules on the characters of a text.

use binder_core::__private::{RuleContext, Violation};

use super::{ensure, violation_with};
use crate::unicode;

/// A type that the rules for text fit.
#[diagnostic::on_unimplemented(
    message = "this rule needs text, which `{Self}` is not",
    label = "does not fit the field's type",
    note = "text is any `AsRef<str>`; for the elements of a collection, put the rule in `each(...)`"
)]
pub trait Text {
    /// The text.
    fn text(&self) -> &str;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str>> Text for T {
    #[inline]
    fn text(&self) -> &str {
        self.as_ref()
    }
}

/// Has a character that is visible.
pub fn not_blank(_: &RuleContext<'_>, value: Option<&impl Text>) -> Option<Violation> {
    ensure(value?.text().chars().any(unicode::is_visible), "not_blank")
}

/// Has only ASCII characters.
pub fn ascii(_: &RuleContext<'_>, value: Option<&impl Text>) -> Option<Violation> {
    ensure(value?.text().is_ascii(), "ascii")
}

/// Has only letters and digits, of any script, and the letters' combining marks.
pub fn alphanumeric(_: &RuleContext<'_>, value: Option<&impl Text>) -> Option<Violation> {
    let text = value?.text();
    let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    ensure(is_plain || unicode::is_alphanumeric(text), "alphanumeric")
}

/// Has `part` in it.
pub fn contains(
    cx: &RuleContext<'_>,
    value: Option<&impl Text>,
    part: &impl Text,
) -> Option<Violation> {
    has_part(cx, value?.text().contains(part.text()), "contains", part.text())
}

/// Starts with `part`.
pub fn prefix(
    cx: &RuleContext<'_>,
    value: Option<&impl Text>,
    part: &impl Text,
) -> Option<Violation> {
    has_part(cx, value?.text().starts_with(part.text()), "prefix", part.text())
}

/// Ends with `part`.
pub fn suffix(
    cx: &RuleContext<'_>,
    value: Option<&impl Text>,
    part: &impl Text,
) -> Option<Violation> {
    has_part(cx, value?.text().ends_with(part.text()), "suffix", part.text())
}

fn has_part(
    cx: &RuleContext<'_>,
    passes: bool,
    sentence: &'static str,
    part: &str,
) -> Option<Violation> {
    if passes { None } else { violation_with(cx, sentence, [("text", Some(part.into()))]) }
}

/// Is 12 to 19 digits, perhaps grouped by spaces or hyphens, that pass Luhn's check.
pub fn credit_card(_: &RuleContext<'_>, value: Option<&impl Text>) -> Option<Violation> {
    ensure(is_card_number(value?.text()), "credit_card")
}

fn is_card_number(text: &str) -> bool {
    let (mut count, mut sum) = (0, 0);
    for c in text.chars().rev().filter(|c| !matches!(c, ' ' | '-')) {
        let Some(digit) = c.to_digit(10).filter(|_| count < 19) else { return false };
        let weighted = if count % 2 == 1 { digit * 2 } else { digit };
        sum += weighted / 10 + weighted % 10;
        count += 1;
    }
    // Nothing but zeros passes the check, and is no card.
    count >= 12 && sum > 0 && sum % 10 == 0
}
