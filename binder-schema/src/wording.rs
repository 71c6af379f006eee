//! The sentences for rules that no keyword can state. A description is Markdown.

use std::fmt::Display;
use std::ops::Bound;

use binder_core::{Argument, IpVersion, LengthUnit, Operand, RuleKind};

pub(crate) const FURTHER_CHECKS: &str = "Further checks apply.";

pub(crate) fn sentence(rule: &RuleKind, is_conditional: bool) -> String {
    match (demand(rule), is_conditional) {
        (None, _) => FURTHER_CHECKS.to_owned(),
        (Some(demand), false) => format!("Must {demand}."),
        (Some(demand), true) => format!("In some cases, must {demand}."),
    }
}

/// Tells a reader what the pattern for a trimmed length says.
pub(crate) fn trimmed_length(min: &Option<Operand>, max: &Option<Operand>) -> String {
    format!("Once trimmed, it has {} characters.", between(min, max))
}

/// A code span that shows `text` as it is, whatever backticks it has.
pub(crate) fn code(text: impl Display) -> String {
    let text = text.to_string().replace(['\n', '\r'], " ");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) =
        ("`".repeat(longest + 1), if longest > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{space}{text}{space}{fence}")
}

pub(crate) fn any_of(texts: impl IntoIterator<Item = impl Display>) -> String {
    texts.into_iter().map(code).collect::<Vec<_>>().join(" or ")
}

fn demand(rule: &RuleKind) -> Option<String> {
    let unless_present = |or_present: &bool, strictly: &str, loosely: &str| {
        (if *or_present { loosely } else { strictly }).to_owned()
    };
    Some(match rule {
        RuleKind::Accepted => "be true".to_owned(),
        RuleKind::Alphanumeric => "have only letters and digits".to_owned(),
        RuleKind::Ascii => "have only ASCII characters".to_owned(),
        RuleKind::Contains { text, .. } => format!("contain {}", operand(text)),
        RuleKind::ContentType { types, .. } => format!("have the media type {}", any_of(types)),
        RuleKind::CreditCard => "be a card number".to_owned(),
        RuleKind::Email => "be an email address".to_owned(),
        RuleKind::Equals { other, .. } => format!("equal the field {}", code(other)),
        RuleKind::Extension { extensions, .. } => {
            format!("have the extension {}", any_of(extensions))
        }
        RuleKind::FileSize { min, max, .. } => format!("have {} bytes", between(min, max)),
        RuleKind::Future { or_present, .. } => {
            unless_present(or_present, "be in the future", "not be in the past")
        }
        RuleKind::Ip { version: Some(IpVersion::V4), .. } => "be an IPv4 address".to_owned(),
        RuleKind::Ip { version: Some(IpVersion::V6), .. } => "be an IPv6 address".to_owned(),
        RuleKind::Ip { .. } => "be an IP address".to_owned(),
        RuleKind::Length { min, max, unit, .. } => {
            format!("have {} {}", between(min, max), counted(*unit))
        }
        RuleKind::MultipleOf { step, .. } => format!("be a multiple of {}", operand(step)),
        RuleKind::NotBlank => "have a visible character".to_owned(),
        RuleKind::OneOf { choices, .. } => format!("be {}", operand(choices)),
        RuleKind::Past { or_present, .. } => {
            unless_present(or_present, "be in the past", "not be in the future")
        }
        RuleKind::Pattern { regex, .. } => format!("match {} from start to end", code(regex)),
        RuleKind::Prefix { text, .. } => format!("start with {}", operand(text)),
        RuleKind::Range { min, max, .. } => format!("be {}", within(min.as_ref(), max.as_ref())),
        RuleKind::Required => "be given".to_owned(),
        RuleKind::Suffix { text, .. } => format!("end with {}", operand(text)),
        RuleKind::Unique => "have no value twice".to_owned(),
        RuleKind::Url { schemes, .. } if schemes.is_empty() => "be an absolute URL".to_owned(),
        RuleKind::Url { schemes, .. } => format!("be a URL with the scheme {}", any_of(schemes)),
        _ => return None,
    })
}

fn counted(unit: LengthUnit) -> &'static str {
    match unit {
        LengthUnit::Bytes => "bytes of UTF-8",
        LengthUnit::Utf16 => "code units of UTF-16",
        LengthUnit::Graphemes => "graphemes",
        LengthUnit::Elements => "entries",
        _ => "characters",
    }
}

fn between(min: &Option<Operand>, max: &Option<Operand>) -> String {
    let [min, max] = [min, max].map(|it| it.as_ref().map_or(Bound::Unbounded, Bound::Included));
    within(min, max)
}

fn within(min: Bound<&Operand>, max: Bound<&Operand>) -> String {
    let sides = [(min, "at least", "more than"), (max, "at most", "less than")];
    let sides = sides.into_iter().filter_map(|(bound, included, excluded)| match bound {
        Bound::Included(bound) => Some(format!("{included} {}", operand(bound))),
        Bound::Excluded(bound) => Some(format!("{excluded} {}", operand(bound))),
        Bound::Unbounded => None,
    });
    sides.collect::<Vec<_>>().join(" and ")
}

fn operand(operand: &Operand) -> String {
    match operand {
        Operand::Value(Argument::List(values)) => any_of(values),
        Operand::Value(Argument::Text(text)) => code(text),
        Operand::Value(value) => value.to_string(),
        Operand::Field(name) => format!("the field {}", code(name)),
        _ => "a value that the server works out".to_owned(),
    }
}
