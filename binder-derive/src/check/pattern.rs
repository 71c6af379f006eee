//! Checking a regular expression, and translating it for ECMAScript.

use std::fmt::Write;

use regex_syntax::hir::{Class, Hir, HirKind, Look};
use syn::{Error, LitStr};

use super::rule_model::Pattern;

/// The most ranges that the pattern may come to once its repetitions are written out. It keeps the
/// compiled form within some tens of megabytes.
const MAX_WEIGHT: usize = 1_000_000;

pub(super) fn read(pattern: &LitStr) -> syn::Result<Pattern> {
    let written = pattern.value();
    let invalid = |why: &dyn std::fmt::Display| {
        Error::new(pattern.span(), format!("invalid regular expression: {why}"))
    };
    let parse = |text: &str| {
        regex_syntax::parse(text).map_err(|error| match &error {
            regex_syntax::Error::Parse(error) => invalid(error.kind()),
            regex_syntax::Error::Translate(error) => invalid(error.kind()),
            _ => invalid(&error),
        })
    };
    let hir = parse(&written)?;
    if weight(&hir) > MAX_WEIGHT {
        return Err(invalid(&"its repetitions make it too large; leave the counting to `length`"));
    }
    let mut anchored = format!("^(?:{written})$");
    if parse(&anchored).is_err() {
        // With `(?x)`, a comment at the end takes the rest of the line.
        anchored = format!("^(?:{written}\n)$");
        parse(&anchored)?;
    }
    Ok(Pattern {
        written,
        anchored,
        ecmascript: ecmascript(&hir),
        matches_empty: matches_empty(&hir),
    })
}

fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        // These need a word character on one side.
        HirKind::Look(look) => !matches!(
            look,
            Look::WordAscii
                | Look::WordUnicode
                | Look::WordStartAscii
                | Look::WordEndAscii
                | Look::WordStartUnicode
                | Look::WordEndUnicode
        ),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(parts) => parts.iter().any(matches_empty),
        other => other.subs().iter().all(matches_empty),
    }
}

fn weight(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            weight(&repetition.sub).saturating_mul(copies as usize)
        }
        other => other.subs().iter().map(weight).fold(1, usize::saturating_add),
    }
}

/// The pattern for ECMAScript with the `v` flag, with no anchors added. It is written from the
/// parsed form, since `\d`, `\w`, `.` and flags mean other things there.
fn ecmascript(hir: &Hir) -> Option<String> {
    let all = |parts: &[Hir]| parts.iter().map(ecmascript).collect::<Option<Vec<_>>>();
    Some(match hir.kind() {
        HirKind::Empty => "(?:)".to_owned(),
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).ok()?.chars().map(|c| escaped(c, false)).collect()
        }
        HirKind::Class(class) => ecmascript_class(class)?,
        HirKind::Look(Look::Start) => "^".to_owned(),
        HirKind::Look(Look::End) => "$".to_owned(),
        HirKind::Look(_) => return None,
        HirKind::Capture(capture) => ecmascript(&capture.sub)?,
        HirKind::Concat(parts) => all(parts)?.concat(),
        HirKind::Alternation(parts) => format!("(?:{})", all(parts)?.join("|")),
        HirKind::Repetition(repetition) => {
            let once = ecmascript(&repetition.sub)?;
            let is_atom =
                matches!(repetition.sub.kind(), HirKind::Class(_) | HirKind::Alternation(_))
                    || once.chars().all(char::is_alphanumeric) && once.len() == 1;
            let once = if is_atom { once } else { format!("(?:{once})") };
            match (repetition.min, repetition.max) {
                (0, None) => format!("{once}*"),
                (1, None) => format!("{once}+"),
                (0, Some(1)) => format!("{once}?"),
                (min, None) => format!("{once}{{{min},}}"),
                (min, Some(max)) if min == max => format!("{once}{{{min}}}"),
                (min, Some(max)) => format!("{once}{{{min},{max}}}"),
            }
        }
    })
}

fn ecmascript_class(class: &Class) -> Option<String> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class()?,
    };
    if *regex_syntax::parse(r"\d").ok()?.kind() == HirKind::Class(Class::Unicode(class.clone())) {
        return Some(r"\p{Nd}".to_owned());
    }
    let mut text = String::from("[");
    for range in class.ranges() {
        text += &escaped(range.start(), true);
        if range.end() != range.start() {
            write!(text, "-{}", escaped(range.end(), true)).ok()?;
        }
    }
    Some(text + "]")
}

/// The `v` flag reserves most punctuation in a class, and refuses needless backslashes.
fn escaped(c: char, is_in_class: bool) -> String {
    match c {
        _ if c.is_ascii_alphanumeric() || matches!(c, '_' | ' ') => c.to_string(),
        _ if r"^$\.*+?()[]{}|/".contains(c) => format!("\\{c}"),
        _ if is_in_class && "&-!#%,:;<=>@`~".contains(c) => format!("\\{c}"),
        _ if c.is_ascii_graphic() => c.to_string(),
        _ => format!("\\u{{{:x}}}", u32::from(c)),
    }
}
