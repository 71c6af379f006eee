//! JSON inside a text, for `#[bind(json)]`.
//!
//! Input cannot grow once the plan borrows it. So each text that may be meant for such a field is
//! read beforehand, and its entries are kept behind those that were sent.

use std::collections::BTreeMap;

use super::{Dialect, Entry, Sent, Span, ValueKind, Values};

/// Each level is a copy of the text of the one around it.
pub(crate) const MAX_JSON_IN_JSON: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Embedded {
    /// How many entries were sent.
    pub(super) start: usize,
    /// For each text that is JSON, the entry that holds the document.
    roots: BTreeMap<Span, usize>,
}

impl Values {
    /// Reads each text that is JSON, and whose name `is_wanted`.
    pub(crate) fn read_embedded(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let mut embedded = Embedded { start: self.entries.len(), roots: BTreeMap::new() };
        let mut unread = 0..self.entries.len();
        for _ in 0..MAX_JSON_IN_JSON {
            for index in unread.clone() {
                let Entry { name, sent, .. } = self.entries[index];
                if sent.kind == ValueKind::Text
                    && is_wanted(self.text(name))
                    && let Ok(mut document) = Self::from_whole_json(self.text(sent.span))
                {
                    for entry in &mut document.entries {
                        entry.sent.dialect = sent.dialect.max(Dialect::Document);
                        entry.sent.source = sent.source;
                    }
                    embedded.roots.insert(sent.span, self.entries.len());
                    self.append(document, sent.layer);
                }
            }
            unread = unread.end..self.entries.len();
        }
        self.embedded = Some(Box::new(embedded));
    }

    /// The entry of the document that a text was read as.
    pub(crate) fn embedded_in(&self, sent: &Sent) -> Option<usize> {
        self.embedded.as_ref()?.roots.get(&sent.span).copied()
    }
}
