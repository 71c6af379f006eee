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
pub(crate) const DECIMAL: &str = r"^[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?$";

/// RE2 and Go take no higher count in a repetition.
const MOST_REPETITIONS: u64 = 1000;

pub(crate) fn blank() -> String {
    format!("^[{WHITE_SPACE}]*$")
}

pub(crate) fn not_white_space() -> String {
    format!("^{ANY_TEXT}[^{WHITE_SPACE}]{ANY_TEXT}$")
}

pub(crate) fn invisible() -> String {
    format!("^[{INVISIBLE}]*$")
}

/// Matches a text of `min` to `max` characters, with any white space around it.
pub(crate) fn trimmed_length(min: u64, max: Option<u64>) -> Option<String> {
    if min > max.unwrap_or(min) || max.unwrap_or(min) > MOST_REPETITIONS {
        return None;
    }
    let (padding, end) = (format!("[{WHITE_SPACE}]*"), format!("[^{WHITE_SPACE}]"));
    let optional_if = |is_optional, part| if is_optional { format!("(?:{part})?") } else { part };
    let after_first = match max {
        Some(0) => return Some(blank()),
        Some(1) => String::new(),
        _ => {
            let most = max.map_or(String::new(), |max| (max - 2).to_string());
            optional_if(min < 2, format!(r"[\s\S]{{{},{most}}}{end}", min.saturating_sub(2)))
        }
    };
    Some(format!("^{padding}{}$", optional_if(min == 0, format!("{end}{after_first}{padding}"))))
}

/// Matches the plain spelling of each value of an integer type.
pub(crate) fn integer(min: i128, max: u128, has_zero: bool) -> String {
    let digits = max.to_string();
    let shorter = format!("[1-9][0-9]{{0,{}}}", digits.len().saturating_sub(2));
    let positive = format!("{shorter}|{}", up_to(digits.as_bytes(), b'1'));
    let zero = if has_zero { "0|" } else { "" };
    match min {
        0.. => format!("^(?:{zero}{positive})$"),
        _ => format!("^(?:{zero}-?(?:{positive})|{min})$"),
    }
}

/// Matches as many digits as `most` has, if they start with `least` or more and are no greater.
fn up_to(most: &[u8], least: u8) -> String {
    let class = |last: u8| match last == least {
        true => char::from(last).to_string(),
        false => format!("[{}-{}]", char::from(least), char::from(last)),
    };
    match most {
        [] => String::new(),
        [last] => class(*last),
        [first, rest @ ..] => {
            let same = format!("{}(?:{})", char::from(*first), up_to(rest, b'0'));
            match *first > least {
                true => format!("{}[0-9]{{{}}}|{same}", class(first - 1), rest.len()),
                false => same,
            }
        }
    }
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
