//! Picking out the values under one prefix.

use super::{Entry, NameKind, ValueKind, Values};
use crate::path::{Notation, Segments};

impl Values {
    /// The values whose names start with `prefix` and then `separator`, with both taken off.
    ///
    /// A form's markers and defaults follow their fields (`_ship.gift` becomes `_gift`), and a map
    /// named `prefix` gives its entries. With the separator `.`, `ship[city]` counts too.
    ///
    /// ```
    /// use binder_core::Values;
    ///
    /// let request = Values::from_urlencoded(b"ship.city=Oslo&bill.city=Lima&a!name=Ada");
    /// assert_eq!(request.narrow("ship", ".").get("city"), Some("Oslo"));
    /// assert_eq!(request.narrow("bill", ".").get("city"), Some("Lima"));
    /// assert_eq!(request.narrow("a", "!").get("name"), Some("Ada"));
    /// ```
    #[must_use]
    pub fn narrow(&self, prefix: &str, separator: &str) -> Self {
        let mut narrowed = Self {
            entries: Vec::new(),
            count: 0,
            is_one_object: false,
            prefix: format!("{}{prefix}{separator}", self.prefix),
            ..self.clone()
        };
        for index in self.top_level() {
            if self.reserved_at(index).is_some() {
                // A press keeps every struct of its request from saving.
                let entry = Entry { name_kind: NameKind::RESERVED, ..self.entries[index] };
                narrowed.copy(self, index, entry);
            } else {
                narrowed.keep_under(self, index, prefix, separator);
            }
        }
        narrowed
    }

    /// What [`narrow`](Self::narrow) took off the names, separators included.
    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    fn keep_under(&mut self, from: &Self, index: usize, prefix: &str, separator: &str) {
        let entry = from.entries[index];
        let name = from.text(entry.name);
        if entry.sent.kind == ValueKind::Map
            && let Some(rest) = prefix.strip_prefix(name)
        {
            for child in from.children(index) {
                match rest.strip_prefix(separator) {
                    _ if rest.is_empty() => self.copy(from, child, from.entries[child]),
                    // Each level uses up part of the prefix, which bounds the recursion.
                    Some(deeper) if deeper != prefix => {
                        self.keep_under(from, child, deeper, separator);
                    }
                    _ => {}
                }
            }
            return;
        }
        if entry.sent.kind == ValueKind::List && name == prefix {
            return self.copy(from, index, Entry { name_kind: NameKind::Unnamed, ..entry });
        }
        // Only the binder knows its marker prefixes, so a name is kept if any could precede it.
        let prefix_lens = match entry.name_kind {
            NameKind::Literal | NameKind::Unnamed => return,
            NameKind::Prefixed(prefix_len) => prefix_len..=prefix_len,
            NameKind::Path if entry.sent.is_from_form() => 0..=Self::MAX_PREFIX,
            NameKind::Path | NameKind::Undecodable => 0..=0,
        };
        for prefix_len in prefix_lens {
            let Some((head, tail)) = name.split_at_checked(prefix_len.into()) else { continue };
            if let Some(rest) = tail.strip_prefix(prefix).and_then(|rest| below(rest, separator)) {
                let name = self.store(&format!("{head}{rest}"));
                let name_kind =
                    if prefix_len == 0 { entry.name_kind } else { NameKind::Prefixed(prefix_len) };
                return self.copy(from, index, Entry { name, name_kind, ..entry });
            }
        }
    }

    /// The longest marker or default prefix, in bytes.
    pub(crate) const MAX_PREFIX: u8 = 16;

    fn copy(&mut self, from: &Self, index: usize, renamed: Entry) {
        let whole = &from.entries[index..=index + renamed.sent.inside()];
        self.entries.push(renamed);
        self.entries.extend_from_slice(&whole[1..]);
        self.count += whole.iter().filter(|entry| entry.sent.inside() == 0).count();
    }
}

/// The name that remains of `rest`, which followed the prefix.
fn below(rest: &str, separator: &str) -> Option<String> {
    if let Some(name) = rest.strip_prefix(separator) {
        return Some(name.to_owned());
    }
    if separator != "." || !rest.starts_with('[') {
        return None;
    }
    let mut segments = Segments::new(rest);
    Some(match segments.next()? {
        // Its quotes keep a key such as `_a` from being read as a marker.
        Ok(first)
            if first.notation == Notation::Quoted
                && !first.text.starts_with(char::is_alphanumeric) =>
        {
            rest.to_owned()
        }
        Ok(first) if first.is_plain_name() => format!("{}{}", first.text, segments.rest()),
        _ => rest.to_owned(),
    })
}
