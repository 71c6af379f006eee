//! Leaving the blank values out of a layer.

use std::collections::HashSet;

use super::{Entry, Span, ValueKind, Values};

impl Values {
    /// Leaves out each value that is empty or all white space, so that a weaker layer, a default
    /// or the stored value shows through.
    ///
    /// A blank stays where it holds a position: in an array, or among the values of a repeated
    /// name that are not all blank. A `null` stays too.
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
        is_kept
    }
}
