//! Filling in a message as Java's `MessageFormat` and Bean Validation do.
//!
//! The first has numbered placeholders and quotes with apostrophes. The second has named ones,
//! which may also be keys, and escapes with backslashes.

use std::borrow::Cow;
use std::cell::Cell;

use super::NumberStyle;
use crate::error::Shown;
use crate::hints::locale::Separators;
use crate::message::template::Arguments;

/// Ends keys that refer to each other in a circle, and choices nested without end.
const MOST_EXPANSIONS: u8 = 64;

/// The names and numbers that a message has in braces.
pub(in crate::message) fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    text.split('{').skip(1).filter_map(|after| after.split([',', '}']).next())
}

pub(in crate::message) struct Interpolator<'a> {
    named: &'a Arguments<'a>,
    numbered: Vec<Shown>,
    /// The entry under a key.
    entry: &'a dyn Fn(&str) -> Option<Cow<'a, str>>,
    separators: Separators,
    expansions: Cell<u8>,
}

impl<'a> Interpolator<'a> {
    pub(in crate::message) fn new(
        named: &'a Arguments<'a>,
        numbered: Vec<Shown>,
        entry: &'a dyn Fn(&str) -> Option<Cow<'a, str>>,
        separators: Separators,
    ) -> Self {
        Self { named, numbered, entry, separators, expansions: Cell::new(0) }
    }

    /// Fills in an entry. Spring takes apostrophes for quotes only if the message `has_arguments`.
    pub(in crate::message) fn fill(&self, text: &str, has_arguments: bool) -> String {
        let names = || placeholders(text);
        let uses_numbers = names().any(|name| name.parse::<usize>().is_ok());
        if uses_numbers || (has_arguments && names().all(|name| (self.named)(name).is_none())) {
            self.message_format(text)
        } else {
            self.bean_validation(text)
        }
    }

    /// What `{name}` stands for: an argument, or else the entry with that key.
    pub(in crate::message) fn value(&self, name: &str) -> Option<Shown> {
        (self.named)(name)
            .or_else(|| self.numbered.get(name.parse::<usize>().ok()?).cloned())
            .or_else(|| {
                let text = (self.entry)(name).filter(|_| self.may_expand())?;
                Some(self.fill(&text, false).into())
            })
    }

    fn may_expand(&self) -> bool {
        self.expansions.update(|count| count.saturating_add(1));
        self.expansions.get() <= MOST_EXPANSIONS
    }

    fn bean_validation(&self, text: &str) -> String {
        let (mut message, mut rest) = (String::new(), text);
        while let Some(at) = rest.find(['\\', '{']) {
            message.push_str(&rest[..at]);
            let (mark, after) = rest[at..].split_at(1);
            let name = &after[..after.find(['{', '}', '\\']).unwrap_or(after.len())];
            rest = if mark == "\\" && after.starts_with(['{', '}', '$', '\\']) {
                message.push_str(&after[..1]);
                &after[1..]
            } else if mark == "{"
                && let Some(later) = after[name.len()..].strip_prefix('}')
                && let Some(value) = self.value(name)
            {
                message.push_str(&value.to_string());
                later
            } else {
                message.push_str(mark);
                after
            };
        }
        message + rest
    }

    fn message_format(&self, pattern: &str) -> String {
        let (mut message, mut text) = (String::new(), Quoted::new(pattern));
        while let Some((c, is_quoted)) = text.next() {
            if c != '{' || is_quoted {
                message.push(c);
                continue;
            }
            let Some((inside, rest)) = split_at_closing_brace(text.rest) else {
                return message + "{" + text.rest;
            };
            message += &self.placeholder(inside).unwrap_or_else(|| format!("{{{inside}}}"));
            text.rest = rest;
        }
        message
    }

    fn placeholder(&self, inside: &str) -> Option<String> {
        let (name, kind, style) = split_placeholder(inside);
        let shown = self.value(name)?;
        let number = match (kind.to_ascii_lowercase().as_str(), style) {
            ("choice", _) => return self.choice(style, shown.value.to_string().parse().ok()?),
            ("" | "number", "") if shown.text.is_some() => None,
            ("", _) => Some(NumberStyle::GENERAL),
            ("number", _) => NumberStyle::parse(style),
            // A date is text by now.
            _ => None,
        };
        let styled = number.and_then(|style| style.write(&shown.value, self.separators));
        Some(styled.unwrap_or_else(|| shown.to_string()))
    }

    /// Chooses among `0#none|1#one|1<many`: the last whose limit is reached, or else the first.
    fn choice(&self, style: &str, number: f64) -> Option<String> {
        let (mut chosen, mut text) = (None, Quoted::new(style));
        while !text.rest.is_empty() {
            let (limit, relation) = text.until(&['#', '<', '≤']);
            let limit: f64 = limit.trim().replace('∞', "inf").parse().ok()?;
            let is_reached = if relation? == '<' { number > limit } else { number >= limit };
            let (branch, _) = text.until(&['|']);
            if is_reached || chosen.is_none() {
                chosen = Some(branch);
            }
        }
        let branch = chosen?;
        Some(if branch.contains('{') && self.may_expand() {
            self.message_format(&branch)
        } else {
            branch
        })
    }
}

/// The name, type and style in `1,number,#,##0`.
pub(super) fn split_placeholder(inside: &str) -> (&str, &str, &str) {
    let mut parts = inside.splitn(3, ',');
    let [name, kind, style] = [(); 3].map(|()| parts.next().unwrap_or_default());
    (name, kind.trim(), style)
}

/// The inside of a placeholder, and what follows it. `text` starts after the opening brace.
fn split_at_closing_brace(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut scan) = (1_usize, Quoted::new(text));
    while depth > 0 {
        match scan.next()? {
            ('{', false) => depth += 1,
            ('}', false) => depth -= 1,
            _ => {}
        }
    }
    Some((&text[..text.len() - scan.rest.len() - 1], scan.rest))
}

/// Each character, and whether it is between apostrophes. Two apostrophes give one.
struct Quoted<'t> {
    rest: &'t str,
    is_open: bool,
}

impl<'t> Quoted<'t> {
    fn new(rest: &'t str) -> Self {
        Self { rest, is_open: false }
    }

    /// The text up to one of `ends` that is not quoted, and that end.
    fn until(&mut self, ends: &[char]) -> (String, Option<char>) {
        let mut text = String::new();
        for (c, is_quoted) in self {
            if !is_quoted && ends.contains(&c) {
                return (text, Some(c));
            }
            text.push(c);
        }
        (text, None)
    }
}

impl Iterator for Quoted<'_> {
    type Item = (char, bool);

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(after) = self.rest.strip_prefix('\'') {
            self.rest = after;
            self.is_open ^= !after.starts_with('\'');
        }
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some((c, self.is_open))
    }
}
