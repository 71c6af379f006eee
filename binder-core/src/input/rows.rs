//! The reserved names of row buttons, and the texts that are sent under them.
//!
//! Each name starts with a dot, which no path does. It has the page's whole name for a collection,
//! so that it can pass through `narrow` as it is.

use std::fmt::{self, Write};

use super::{Dialect, Entry, NameKind, Sent, ValueKind, Values};

/// The name of every row button.
pub(crate) const PRESS: &str = ".binder.press";
/// These two are followed by the name of a collection.
pub(crate) const STATE: &str = ".binder.rows.";
pub(crate) const NEW_KEY: &str = ".binder.key.";
/// This is followed by the name of a file input or a secret.
pub(crate) const REMINDER: &str = ".binder.again.";

/// What a reserved name is for.
#[derive(Clone, Copy)]
pub(crate) enum Reserved<'a> {
    Press,
    /// The [`RowState`] of the collection with this name.
    State(&'a str),
    /// The key that was typed for a new entry of the map with this name.
    NewKey(&'a str),
    /// The field with this name was filled in on an earlier page, and could not be drawn again.
    Reminder(&'a str),
}

/// What a [row button](crate::RowButton) does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RowAction {
    /// Adds a row after the last one.
    Add,
    /// Swaps a row with the one before it.
    MoveUp,
    /// Swaps a row with the one after it.
    MoveDown,
    /// Removes a row.
    Remove,
}

impl RowAction {
    const ALL: [Self; 4] = [Self::Add, Self::MoveUp, Self::MoveDown, Self::Remove];

    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::MoveUp => "move_up",
            Self::MoveDown => "move_down",
            Self::Remove => "remove",
        }
    }
}

/// The value of a button, as in `remove:2:items` or `add::items`.
pub(crate) struct Press<'a> {
    pub(crate) action: RowAction,
    /// An index or key.
    pub(crate) row: String,
    pub(crate) collection: &'a str,
}

impl<'a> Press<'a> {
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let (code, rest) = text.split_once(':')?;
        let (row, collection) = rest.split_once(':')?;
        let action = RowAction::ALL.into_iter().find(|action| action.code() == code)?;
        Some(Self { action, row: unescape(row)?, collection })
    }
}

impl fmt::Display for Press<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.action.code(), Escaped(&self.row), self.collection)
    }
}

/// What buttons have done to a collection, which a page carries until it is saved.
///
/// A list has all its rows in order: `3:2,0,+3` had three stored rows, of which 1 was removed and 2
/// moved up, and has a new one. A digest may follow the length: `3.9f2c:`. A map has only its changes: `:-old,+new`.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowState {
    /// How many rows a list had stored at the first press. `construct` cannot know.
    pub(crate) stored_len: Option<usize>,
    /// A hash of those rows, if nothing else identifies them.
    pub(crate) digest: Option<u32>,
    /// Each with its index or key.
    pub(crate) rows: Vec<(RowMark, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowMark {
    Kept,
    /// It is no stored row, whatever its index or key.
    Added,
    Removed,
}

impl RowState {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (stored, rows) = text.split_once(':')?;
        let (stored_len, digest) = match stored.split_once('.') {
            Some((len, digest)) => (len, Some(u32::from_str_radix(digest, 16).ok()?)),
            None => (stored, None),
        };
        let stored_len = if stored_len.is_empty() { None } else { Some(stored_len.parse().ok()?) };
        let row = |text: &str| match text.split_at_checked(1) {
            Some(("+", row)) => Some((RowMark::Added, unescape(row)?)),
            Some(("-", row)) => Some((RowMark::Removed, unescape(row)?)),
            _ => Some((RowMark::Kept, text.parse::<u64>().ok()?.to_string())),
        };
        let rows = rows.split_terminator(',').map(row).collect::<Option<_>>()?;
        Some(Self { stored_len, digest, rows })
    }

    /// The most rows that `text` can have, found without allocating.
    pub(crate) fn count_in(text: &str) -> usize {
        text.split(',').count()
    }

    /// Whether `text` puts any row on the page.
    pub(crate) fn has_rows_in(text: &str) -> bool {
        let rows = text.split_once(':').unwrap_or_default().1;
        rows.split_terminator(',').any(|row| !row.starts_with('-'))
    }

    /// Whether a stored row of a list is moved or removed.
    pub(crate) fn displaces_rows(&self) -> bool {
        let is_in_place = |position: usize| {
            let row = self.rows.get(position);
            row.is_some_and(|(mark, index)| *mark == RowMark::Kept && index.parse() == Ok(position))
        };
        !(0..self.stored_len.unwrap_or(0)).all(is_in_place)
    }

    pub(crate) fn marked(&self, wanted: RowMark) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(move |(mark, _)| *mark == wanted).map(|(_, row)| row.as_str())
    }
}

impl fmt::Display for RowState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stored_len.iter().try_for_each(|len| write!(f, "{len}"))?;
        self.digest.iter().try_for_each(|digest| write!(f, ".{digest:x}"))?;
        f.write_char(':')?;
        for (position, (mark, row)) in self.rows.iter().enumerate() {
            let sign = match mark {
                RowMark::Kept => "",
                RowMark::Added => "+",
                RowMark::Removed => "-",
            };
            write!(f, "{}{sign}{}", if position == 0 { "" } else { "," }, Escaped(row))?;
        }
        Ok(())
    }
}

/// A key with `%` escapes for the separators, and for the control characters that a browser rewrites.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '%' | ',' | ':' | '\0'..' ' => write!(f, "%{:02X}", u32::from(c)),
            _ => f.write_char(c),
        })
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut plain = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        plain.push(u8::from_str_radix(digits, 16).ok().filter(u8::is_ascii)?.into());
        plain.push_str(rest);
    }
    Some(plain)
}

impl Values {
    /// What the entry at `index` is for, if its name is reserved. Plain pairs count as well as a
    /// form, or a handler that has parsed the body itself would save on a press.
    #[inline]
    pub(crate) fn reserved_at(&self, index: usize) -> Option<Reserved<'_>> {
        let entry = self.entries.get(index)?;
        let is_candidate = self.bytes().get(entry.name.start as usize) == Some(&b'.')
            && entry.sent.dialect < Dialect::Document
            && matches!(entry.name_kind, NameKind::Path | NameKind::RESERVED);
        if !is_candidate {
            return None;
        }
        let name = self.text(entry.name);
        (name == PRESS)
            .then_some(Reserved::Press)
            .or_else(|| name.strip_prefix(STATE).map(Reserved::State))
            .or_else(|| name.strip_prefix(NEW_KEY).map(Reserved::NewKey))
            .or_else(|| name.strip_prefix(REMINDER).map(Reserved::Reminder))
    }

    /// Each reserved name with its text, in the order sent.
    pub(crate) fn reserved(&self) -> impl Iterator<Item = (Reserved<'_>, &str)> {
        self.siblings(0..self.entries.len())
            .filter_map(|index| Some((self.reserved_at(index)?, self.reserved_text(index))))
    }

    /// Bytes that are no text count as none, which is a malformed state or press.
    pub(crate) fn reserved_text(&self, index: usize) -> &str {
        let sent = &self.entries[index].sent;
        if sent.kind == ValueKind::Text { self.text(sent.span) } else { "" }
    }

    /// The value of the button that was pressed.
    pub(crate) fn press(&self) -> Option<&str> {
        self.reserved().find(|(name, _)| matches!(name, Reserved::Press)).map(|(_, text)| text)
    }

    /// The path that a page's name has in these values, unless it is under another prefix.
    pub(crate) fn path_of<'n>(&self, name: &'n str) -> Option<&'n str> {
        name.strip_prefix(&self.prefix).or_else(|| {
            let rest = name.strip_prefix(self.prefix.strip_suffix('.')?)?;
            (rest.is_empty() || rest.starts_with('[')).then_some(rest)
        })
    }

    /// Overrides what was sent under a reserved name.
    pub(crate) fn push_reserved(&mut self, name: &str, text: &str) {
        let (name, span) = (self.store(name), self.store(text));
        let sent = Sent::new(ValueKind::Text, span, Dialect::Form);
        self.entries.push(Entry { name, name_kind: NameKind::RESERVED, sent });
        self.count += 1;
    }
}
