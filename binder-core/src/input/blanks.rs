//! Leaving the blank values out of a layer.

use std::collections::{HashMap, HashSet};

use super::{Entry, Span, ValueKind, Values};
use crate::path::{MAX_DEPTH, Segments};

impl Values {
    /// Leaves out each value that is empty or all white space, so that a weaker layer, a default
    /// or the stored value shows through.
    ///
    /// A blank stays where it holds a position: in an array, among the values of a repeated name
    /// that are not all blank, or at an index before one that is not. A `null` stays too.
    ///
    /// ```
    /// use binder_core::Values;
    ///
    /// let file = Values::from([("host", "localhost"), ("port", "8080")]);
    /// let environment = Values::from([("host", "example.com"), ("port", "")]);
    ///
    /// let values = file.overlay(environment.without_blanks());
    /// assert_eq!((values.get("host"), values.get("port")), (Some("example.com"), Some("8080")));
    /// ```
    #[must_use]
    pub fn without_blanks(mut self) -> Self {
        let is_kept = self.kept_without_blanks();
        let mut kept_before = vec![0];
        kept_before.extend(is_kept.iter().scan(0, |count, &is_kept| {
            *count += usize::from(is_kept);
            Some(*count)
        }));
        let kept = self.entries.iter().enumerate().filter(|(index, _)| is_kept[*index]);
        let entries = kept.map(|(index, &(mut entry))| {
            if entry.sent.inside() > 0 {
                let inside = self.inside(index);
                entry.sent.span = Span::new(0, kept_before[inside.end] - kept_before[inside.start]);
            }
            entry
        });
        self.entries = entries.collect();
        self.count = self.entries.iter().filter(|entry| entry.sent.inside() == 0).count();
        self
    }

    fn kept_without_blanks(&self) -> Vec<bool> {
        let mut is_kept = vec![true; self.entries.len()];
        let mut index = 0;
        while let Some(Entry { sent, .. }) = self.entries.get(index) {
            is_kept[index] =
                sent.kind != ValueKind::Text || !self.text(sent.span).trim().is_empty();
            index += 1 + if sent.kind == ValueKind::List { sent.inside() } else { 0 };
        }
        // A map of nothing but blanks would still make its struct.
        for (index, Entry { sent, .. }) in self.entries.iter().enumerate().rev() {
            if sent.kind == ValueKind::Map && sent.inside() > 0 {
                is_kept[index] = self.children(index).any(|child| is_kept[child]);
            }
        }

        // `rows[][a]` and `rows[][b]` add to one list, as a repeated `rows` does.
        let list_of = |index: usize| {
            let Entry { name, sent, .. } = self.entries[index];
            (sent.layer, self.text(name).split("[]").next())
        };
        let filled: HashSet<_> = self.top_level().filter(|&at| is_kept[at]).map(list_of).collect();
        for index in self.top_level().filter(|&index| filled.contains(&list_of(index))) {
            is_kept[index] = true;
        }
        self.keep_blank_rows(&mut is_kept);
        is_kept
    }

    /// Keeps a row that is all blank if a later one is not, since that one would move up.
    fn keep_blank_rows(&self, is_kept: &mut [bool]) {
        // Each path gets a number, which all its spellings share.
        let mut paths = HashMap::new();
        let mut rows = Vec::new();
        for entry in self.top_level() {
            let Entry { name, sent, .. } = self.entries[entry];
            let mut list = 0;
            for segment in Segments::new(self.text(name)).map_while(Result::ok).take(MAX_DEPTH) {
                // `[]` comes after every index.
                let index = if segment.text.is_empty() {
                    Some(u64::MAX)
                } else {
                    segment.text.parse().ok()
                };
                rows.extend(index.map(|index| (entry, (sent.layer, list), index)));
                let next = paths.len() + 1;
                list = *paths.entry((list, index.ok_or(segment.text))).or_insert(next);
            }
        }
        let (mut filled, mut last_filled) = (HashSet::new(), HashMap::new());
        for &(_, list, index) in rows.iter().filter(|(entry, ..)| is_kept[*entry]) {
            filled.insert((list, index));
            let last = last_filled.entry(list).or_insert(index);
            *last = index.max(*last);
        }
        for (entry, list, index) in rows {
            is_kept[entry] |= !filled.contains(&(list, index))
                && last_filled.get(&list).is_some_and(|last| index < *last);
        }
    }
}
