//! What `binder-web` needs to answer for some fields of a submission, and not for the rest.

use std::iter;

use super::field::declared_names;
use super::{Backing, Form, FormField, names};
use crate::check::elements_await;
use crate::error::{ErrorKind, FieldError};
use crate::model::{Field, Source};
use crate::path::{Component, Lookup, OwnedStep, Segments};
use crate::result::BindingResult;

/// `items[0].qty` as `items.0.qty`. A malformed path stays as it is.
pub fn dotted(path: &str) -> String {
    let segments = Segments::new(path).filter(|it| !it.is_ok_and(|segment| segment.is_append()));
    let texts: Result<Vec<_>, _> = segments.map(|it| it.map(|segment| segment.text)).collect();
    texts.map_or_else(|_| path.to_owned(), |texts| texts.join("."))
}

#[doc(hidden)]
impl Form {
    /// The field that has this [`id`](FormField::id).
    pub fn field_by_id(&self, id: &str) -> Option<FormField> {
        let root = FormField::root(self);
        let keys = names::keys_of_id(&self.prefix, id)?;
        let found = keys.iter().try_fold(root, |above, key| above.child(key));
        found.filter(|field| field.id() == id)
    }
}

#[doc(hidden)]
impl FormField {
    /// Whether only a part of the request other than its body can set it, and has not.
    pub fn is_pinned_and_unsent(&self) -> bool {
        self.submitted().is_none() && self.source().is_some_and(|it| it != Source::Body)
    }

    /// Whether an enum above it has another variant, so that input for it is dropped.
    pub fn is_in_other_variant(&self) -> bool {
        iter::successors(Some(self.clone()), Self::parent).any(|field| {
            let select = field.variant_select_id().and_then(|id| self.form.field_by_id(&id));
            let chosen = select.map(|it| it.text()).filter(|it| !it.is_empty());
            chosen.is_some_and(|it| !field.variants.is_empty() && !field.variants.contains(&&*it))
        })
    }
}

#[doc(hidden)]
impl BindingResult {
    /// The form with what was sent, and nothing of the value.
    pub fn submitted_form(&self) -> Form {
        self.form_over(Backing::None)
    }

    /// `path` as errors spell it, if it leads to a field.
    pub fn canonical_path(&self, path: &str) -> Option<String> {
        Some(self.look_up(path)?.path())
    }

    /// The paths at and below which `error` may have kept fields from being checked.
    pub fn left_unchecked_by(&self, error: &FieldError) -> Vec<String> {
        let path = error.field();
        match error.kind() {
            ErrorKind::UnknownKey | ErrorKind::DuplicateKey
                if error.location.field.is_some_and(Field::is_key) =>
            {
                vec![parent(path).to_owned()]
            }
            ErrorKind::UnknownField { .. } if path.is_empty() => Vec::new(),
            ErrorKind::Rejected if error.location.field.is_some_and(elements_await) => {
                vec![path.to_owned()]
            }
            // An error inside a secret map is reported on the map.
            ErrorKind::Rejected if error.code() != "required" && !error.location.is_secret => {
                Vec::new()
            }
            _ => self.chosen_by_tag(path).unwrap_or_else(|| vec![path.to_owned()]),
        }
    }

    /// The fields of an enum's variants, if `path` is its tag. A flattened enum has others beside it.
    fn chosen_by_tag(&self, path: &str) -> Option<Vec<String>> {
        let lookup = self.look_up(path)?;
        let OwnedStep::Tag(_, tagged) = lookup.last()? else { return None };
        let mut names = Vec::new();
        declared_names(tagged, &mut names);
        let beside_tag = |name| {
            let mut sibling = parent(path).to_owned();
            Component::declared(name).write(&mut sibling);
            sibling
        };
        Some(names.into_iter().map(beside_tag).collect())
    }

    fn look_up(&self, path: &str) -> Option<Lookup<'static>> {
        let finder = self.settings.conversion(&self.hints).finder();
        finder.find(Lookup::root(self.settings.root, None), path)
    }
}

fn parent(path: &str) -> &str {
    let (mut segments, mut end) = (Segments::new(path), 0);
    while segments.next().is_some_and(|segment| segment.is_ok()) && !segments.is_done() {
        end = path.len() - segments.rest().len();
    }
    &path[..end]
}
