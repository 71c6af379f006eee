//! Regular expressions in ECMAScript's syntax with the `u` flag, as JSON Schema reads them.
//!
//! Each is anchored. Escapes are those that other dialects know too, since many validators use
//! their own language's engine.

const ANY_TEXT: &str = r"[\s\S]*";

/// What `str::trim` removes.
const WHITE_SPACE: &str = r"\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000";

/// What the rule `not_blank` does not count.
const INVISIBLE: &str = concat!(
    r"\u0000- \u007f-\u00a0\u00ad\u034f\u061c\u115f\u1160\u1680\u17b4\u17b5\u180b-\u180f",
    r"\u2000-\u200f\u2028-\u202f\u205f-\u206f\u2800\u3000\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufffb",
    "\u{13430}-\u{1343f}\u{13441}\u{13442}\u{16fe4}\u{1bca0}-\u{1bca3}\u{1d159}\u{1d173}-\u{1d17a}",
    "\u{e0000}-\u{e0fff}",
);

pub(crate) const ASCII: &str = r"^[\u0000-\u007f]*$";
pub(crate) const WITHOUT_NUL: &str = r"^[^\u0000]*$";

pub(crate) fn not_white_space() -> String {
    format!("^{ANY_TEXT}[^{WHITE_SPACE}]{ANY_TEXT}$")
}

pub(crate) fn visible() -> String {
    format!("^{ANY_TEXT}[^{INVISIBLE}]{ANY_TEXT}$")
}

/// Matches a text that is one of `alternatives`, and none of `exceptions`.
pub(crate) fn whole(alternatives: &[String], exceptions: &[String]) -> String {
    let unless = match exceptions {
        [] => String::new(),
        _ => format!("(?!(?:{})$)", exceptions.join("|")),
    };
    match alternatives {
        [only] => format!("^{unless}{only}$"),
        _ => format!("^{unless}(?:{})$", alternatives.join("|")),
    }
}

/// Matches `parts` in order, with any text between them.
pub(crate) fn joined<'a>(parts: impl IntoIterator<Item = &'a str>, ignore_case: bool) -> String {
    let parts: Vec<_> = parts.into_iter().map(|part| literal(part, ignore_case)).collect();
    parts.join(ANY_TEXT)
}

/// Matches `text`. There are no flags, so each letter lists its cases.
pub(crate) fn literal(text: &str, ignore_case: bool) -> String {
    let one = |c: char| {
        let cases = [c.to_uppercase().collect::<String>(), c.to_lowercase().collect()];
        match cases.iter().all(|case| case.chars().count() == 1) && cases[0] != cases[1] {
            true if ignore_case => format!("[{}]", cases.concat()),
            _ => escaped(c),
        }
    };
    text.chars().map(one).collect()
}

/// Rewrites a pattern for the `v` flag, which escapes more punctuation than `u` allows.
pub(crate) fn from_v_flag(pattern: &str) -> String {
    let (mut rewritten, mut rest) = (String::new(), pattern);
    while let Some((before, escape)) = rest.split_once('\\') {
        rewritten += before;
        let mut after = escape.chars();
        match (code_point(escape), after.next()) {
            (Some((c, later)), _) => {
                rewritten += &escaped(c);
                after = later.chars();
            }
            (None, Some(c)) if "&!#%,:;<=>@`~".contains(c) => rewritten.push(c),
            (None, c) => rewritten.extend(['\\'].into_iter().chain(c)),
        }
        rest = after.as_str();
    }
    // An alternation comes in a group already.
    format!("^{rewritten}{rest}$")
}

/// Reads `u{1f600}`.
fn code_point(escape: &str) -> Option<(char, &str)> {
    let (digits, rest) = escape.strip_prefix("u{")?.split_once('}')?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}

/// No escape for a character past U+FFFF is known to all dialects, so it stands for itself.
fn escaped(c: char) -> String {
    match c {
        _ if r"^$\.*+?()[]{}|".contains(c) => format!("\\{c}"),
        ' '..='~' | '\u{10000}'.. => c.to_string(),
        _ => format!("\\u{:04x}", u32::from(c)),
    }
}
