//! The options of a field with `#[bind(choices)]`.

use std::collections::HashSet;

use super::{Choice, FormField, names};
use crate::hints::Options;
use crate::model::Shape;

impl FormField {
    /// The list's options, and then the values that the field has though the list does not.
    pub(super) fn listed_choices(&self, leaf: &Shape) -> Vec<Choice> {
        let options = self.form.page.hints.choices(leaf).map(|list| list.options());
        let (id, values) = (self.id(), self.values());
        let selected: HashSet<&str> = values.iter().map(String::as_str).collect();
        let choice = |(text, label): (&str, &str)| Choice {
            value: text.to_owned(),
            label: label.to_owned(),
            id: names::choice_id(&id, text),
            is_selected: selected.contains(text),
        };

        // With no option for it, a browser would choose another. Text that was refused gets none.
        let is_accepted = self.submitted().is_some() && !self.has_errors();
        let is_unknown = options.is_none();
        let accepted = values.iter().filter(|_| is_accepted || is_unknown);
        let unlisted = self.stored_unlisted().into_iter().chain(accepted.map(|it| (&**it, &**it)));
        let mut seen = HashSet::new();
        let unlisted = unlisted.filter(|(text, _)| {
            !text.trim().is_empty()
                && options.is_none_or(|options| options.position(text).is_none())
                && seen.insert(*text)
        });
        options.into_iter().flat_map(Options::iter).chain(unlisted).map(choice).collect()
    }

    /// The texts and labels of the stored values that are no longer in the list.
    fn stored_unlisted(&self) -> Vec<(&str, &str)> {
        let is_stored = self.form.page.is_stored && !self.shows_defaults();
        let path = self.printed_at.filter(|_| is_stored);
        let rows = path.into_iter().flat_map(|path| self.snapshot.paths.children_in_order(path));
        path.into_iter().chain(rows).filter_map(|path| self.snapshot.unlisted(path)).collect()
    }
}
